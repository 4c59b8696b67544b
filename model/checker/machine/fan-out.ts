import type { MachineContext } from 'xstate';
import { Source } from '../source.js';
import type { Move } from './control.js';

/** Receives a state's successors one by one. */
export interface Sink {
  accept(context: MachineContext, eventIndex: number): void;
}

/** Tries all of one control's moves. */
export type FanOut = (context: MachineContext, sink: Sink) => void;

export function loopingFanOut(moves: readonly Move[]): FanOut {
  return (context, sink) => {
    for (const { step, event, eventIndex } of moves) {
      const next = step(context, event);
      if (next !== undefined) sink.accept(next, eventIndex);
    }
  };
}

/** The same with the loop written out, so that each call has one target. */
export function unrolledFanOut(moves: readonly Move[]): FanOut {
  const source = new Source();
  const tries = moves.map(
    ({ step, event, eventIndex }) => `
      next = ${source.constant(step)}(context, ${source.constant(event)});
      if (next !== undefined) sink.accept(next, ${eventIndex});`,
  );
  return source.compile<FanOut>(`function fanOut(context, sink) { let next; ${tries.join('')} }`);
}
