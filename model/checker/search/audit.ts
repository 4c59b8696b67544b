import { messageOf, ModelError } from '../errors.js';
import type { Move } from '../machine/control.js';
import type { State, Successor, System } from '../machine/system.js';
import { fingerprint, orderedFingerprint } from '../packing/fingerprint.js';
import type { Questions } from '../questions.js';

export const MUTATION = 'the context was changed in place. Guards, assigners, predicates and symmetry must copy it';

const AUDITED_FIRST_STATES = 32;
const AUDIT_SPACING = 1.25;

/** The first states are all audited; after them, a few each time that the count doubles. */
export function nextAudited(state: number): number {
  return state < AUDITED_FIRST_STATES ? state + 1 : Math.floor(state * AUDIT_SPACING);
}

function failedOn(move: Move, cause: unknown): ModelError {
  const problem = cause instanceof ModelError ? cause.message : `a guard or action threw: ${messageOf(cause)}`;
  return new ModelError(`On ${JSON.stringify(move.event.type)}, ${problem}`, { cause });
}

/** Spot checks, too slow for every state, of what the search takes on trust. */
export class Auditor {
  constructor(
    private readonly system: System,
    private readonly questions: Questions,
  ) {}

  /** Throws unless each move is pure. Returns the successors. */
  checkPurity(state: State): Successor[] {
    const before = fingerprint(state.context);
    const outcome = (next: State | undefined): string => fingerprint([next?.control.id, next?.context]);
    return this.system.movesOf(state.control).flatMap((move) => {
      try {
        const next = this.system.take(state, move);
        if (fingerprint(state.context) !== before) throw new ModelError(MUTATION);
        if (outcome(next) !== outcome(this.system.take(state, move))) {
          throw new ModelError(
            'the same state gave two different results. Put choices in events, not in random numbers, ' +
              'clocks or outer variables, and keep the context to plain data',
          );
        }
        return next ?? [];
      } catch (cause) {
        throw failedOn(move, cause);
      }
    });
  }

  /** Throws unless `stored`, which the search keeps in place of `actual`, behaves as it does. */
  checkStandIn(actual: State, stored: State): void {
    if (orderedFingerprint(actual.context) === orderedFingerprint(stored.context)) return;
    const expected = this.behaviour(actual);
    if (expected === undefined || expected === this.behaviour(stored)) return;
    const contexts = `${JSON.stringify(actual.context)} and ${JSON.stringify(stored.context)}`;
    throw new ModelError(
      fingerprint(actual.context) === fingerprint(stored.context)
        ? `The contexts ${contexts} differ only in the order of their keys, yet behave differently. Use an array or Map`
        : `symmetry treats ${contexts} as one, but the machine, a predicate, a cost or the fairness tells them apart, ` +
            'or it does not map all renamings to the same context',
    );
  }

  /** Undefined if something throws, which the search reports with its path when it gets there. */
  private behaviour(state: State): string | undefined {
    const { questions, system } = this;
    try {
      const isOutside = questions.within?.(state.control.snapshot(state.context)) === false;
      const steps = (isOutside ? [] : system.successors(state)).map(
        (next) => `${questions.describeStep(state, next.eventIndex, next)} ${questions.identify(next)}`,
      );
      return [questions.identify(state), questions.describeState(state), ...[...new Set(steps)].sort()].join('\n');
    } catch {
      return undefined;
    }
  }
}
