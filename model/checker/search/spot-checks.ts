import { inspect } from 'node:util';
import { OutOfMemory } from '../budget.js';
import { StartOver } from '../care.js';
import { IMPURITY, messageOf, ModelError, MUTATION } from '../errors.js';
import type { Move } from '../machine/stimuli.js';
import type { State, Successor, System } from '../machine/system.js';
import { fingerprint } from '../packing/fingerprint.js';
import type { Questions } from '../questions.js';

const FIRST_CHECKED_STATES = 32;
const SPACING = 1.25;

/** The first states are all checked; after them, a few each time that the count doubles. */
export function nextChecked(state: number): number {
  return state < FIRST_CHECKED_STATES ? state + 1 : Math.floor(state * SPACING);
}

/** Whether the checker threw it to steer the search, rather than to blame the model. */
export function isSignal(error: unknown): boolean {
  return error instanceof StartOver || error instanceof OutOfMemory;
}

export function failedOn(move: Move, cause: unknown): unknown {
  if (isSignal(cause)) return cause;
  const problem = cause instanceof ModelError ? cause.message : `a guard or action threw: ${messageOf(cause)}`;
  return new ModelError(`On ${JSON.stringify(move.event.type)}, ${problem}`, { cause });
}

/** Checks, too slow for every state, of what the search takes on trust. */
export class SpotChecks {
  constructor(
    private readonly system: System,
    private readonly questions: Questions,
  ) {}

  /** Throws unless each move is pure, and does what xstate's interpreter does. Returns the successors. */
  checkMoves(state: State): Successor[] {
    const { system } = this;
    const before = fingerprint(state.context);
    const outcome = (next: State | undefined): string => fingerprint([next?.control.id, next?.context]);
    return system.movesOf(state.control).flatMap((move) => {
      try {
        const next = system.takeWatched(state, move);
        if (fingerprint(state.context) !== before) throw new ModelError(MUTATION);
        const first = outcome(next);
        if (first !== outcome(system.take(state, move))) throw new ModelError(IMPURITY);
        if (!next || !state.control.choice || first === outcome(system.take(state, move, 'interpreter')))
          return next ?? [];
        throw new StartOver({ keepsObjects: true });
      } catch (cause) {
        throw failedOn(move, cause);
      }
    });
  }

  /** Throws unless the state behaves as does the one that the symmetry puts in its place. */
  checkSymmetry(actual: State): void {
    const canonical = { control: actual.control, context: this.questions.canonical(actual.context) };
    if (fingerprint(actual.context) === fingerprint(canonical.context)) return;
    const expected = this.behaviour(actual);
    if (expected === undefined || expected === this.behaviour(canonical)) return;
    const contexts = [actual, canonical].map(({ context }) =>
      inspect(context, { depth: null, breakLength: Infinity, compact: true }),
    );
    throw new ModelError(
      `symmetry treats ${contexts.join(' and ')} as one, but the machine, a predicate, a cost or the fairness tells ` +
        'them apart, or it does not map all renamings to the same context',
    );
  }

  /** All that the search could learn from a state. Undefined if something throws. */
  behaviour(state: State): string | undefined {
    const { questions, system } = this;
    try {
      const steps = (questions.isWithin(state) ? system.successors(state) : []).map(
        (next) => `${questions.describeStep(state, next)} ${questions.identify(next)}`,
      );
      return [questions.identify(state), questions.describeState(state), ...[...new Set(steps)].sort()].join('\n');
    } catch (error) {
      if (isSignal(error)) throw error;
      return undefined;
    }
  }
}
