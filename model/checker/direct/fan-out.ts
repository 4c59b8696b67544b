import type { AnyEventObject, MachineContext } from 'xstate';
import type { Control } from '../machine/control.js';
import type { Move } from '../machine/stimuli.js';
import { Source } from '../source.js';
import type { Runner } from './runner.js';

/** Receives a state's successors one by one. */
export interface Sink {
  accept(context: MachineContext, eventIndex: number, event: AnyEventObject): void;
}

/** Tries some moves in a control that is on the direct path. */
export type FanOut = (control: Control, context: MachineContext, sink: Sink) => void;

/** The loop over the moves, written out for each run of one type, so that each call has one target. */
export function compileFanOut(moves: readonly Move[], runner: Runner): FanOut {
  const runs: Move[][] = [];
  for (const move of moves) {
    if (runs.at(-1)?.[0]!.event.type === move.event.type) runs.at(-1)!.push(move);
    else runs.push([move]);
  }
  const source = new Source();
  const loops = runs.map(
    (run) => `
    for (let at = 0; at < ${run.length}; at++) {
      const { event, eventIndex } = ${source.constant(run)}[at];
      const choice = ${source.constant(runner.selectors.of(run[0]!.event.type))}(control, context, event);
      if (choice === none) continue;
      const next = ${source.constant(runner)}.run(choice, context, event);
      if (next !== undefined) sink.accept(next, eventIndex, event);
    }`,
  );
  // An event that selects nothing may still enable an `always` transition.
  return source.compile<FanOut>(`function fanOut(control, context, sink) {
    const none = control.configuration.eager.length === 0 ? control.choice : undefined;
    ${loops.join('')}
  }`);
}
