import type { AnyEventObject, AnyMachineSnapshot } from 'xstate';
import type { StepQuestion } from '../questions.js';
import { Source } from '../source.js';

type Screen = StepQuestion['test'];

/** A quick test, true of nearly all transitions, that every predicate plainly holds. */
function compileScreen(open: readonly StepQuestion[]): Screen {
  const source = new Source();
  const tests = open.map(({ predicate }) => `${source.constant(predicate)}(before, event, after) === true`);
  return source.compile<Screen>(`function screen(before, event, after) {
    try { return ${[...tests, 'true'].join(' && ')}; } catch { return false; }
  }`);
}

/** Looks for the first transition that breaks each of the `steps`. */
export class StepWatch {
  /** The state that this transition leaves. */
  readonly firstState = new Map<StepQuestion, number>();
  isWatching: boolean;
  private isUneventful: Screen;

  constructor(private open: readonly StepQuestion[]) {
    this.isWatching = open.length > 0;
    this.isUneventful = compileScreen(open);
  }

  examine(state: number, before: AnyMachineSnapshot, event: AnyEventObject, after: AnyMachineSnapshot): void {
    if (this.isUneventful(before, event, after)) return;
    const broken = this.open.filter(({ test }) => !test(before, event, after));
    if (broken.length === 0) return;
    for (const question of broken) this.firstState.set(question, state);
    this.open = this.open.filter((question) => !broken.includes(question));
    this.isWatching = this.open.length > 0;
    this.isUneventful = compileScreen(this.open);
  }
}
