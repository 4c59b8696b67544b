import type { EventObject } from 'xstate';
import type { CheckOptions } from './checker/types.js';
import type { FlatMachine, State } from './stepper.js';

/** A question about one state. */
export type Question<Context> = (state: State<Context>) => boolean;

export type Questions<Context> = Record<string, Question<Context>>;

/** A question about one step. */
export type StepRule<Context, Event> = (before: State<Context>, event: Event, after: State<Context>) => boolean;

export type StepRules<Context, Event> = Record<string, StepRule<Context, Event>>;

export interface Progress<Context> {
  readonly from: Question<Context>;
  readonly to: Question<Context>;
}

export interface Stretch<Context, Event> {
  readonly while: Question<Context>;
  readonly cost: (event: Event, before: State<Context>) => number;
  readonly atMost?: number;
}

/** A flat machine, its environment and what is asked of it: the checker's options, with their types spelled out. */
export interface Specification<Context, Event extends EventObject> {
  readonly machine: FlatMachine<Context, Event>;
  readonly events: readonly Event[];
  readonly always?: Questions<Context>;
  readonly steps?: StepRules<Context, Event>;
  readonly sometimes?: Questions<Context>;
  readonly leadsTo?: Record<string, Progress<Context>>;
  readonly weaklyFair?: readonly Event['type'][];
  readonly worstCases?: Record<string, Stretch<Context, Event>>;
  readonly symmetry?: (context: Context) => Context;
}

/** One model at one size. */
export interface ModelCheck {
  readonly name: string;
  /** What the verdict covers, in one sentence. */
  readonly bounds: string;
  readonly options: CheckOptions;
  /** The properties that are expected to be violated. The check fails if one of them holds. */
  readonly refutes: readonly string[];
}

/** Chooses a bound by the depth of the search. */
export type Sized = <Bound>(quick: Bound, thorough: Bound) => Bound;

/** What `check` takes. None of the models may deadlock. */
export function checkOptions<Context, Event extends EventObject>(model: Specification<Context, Event>): CheckOptions {
  return { ...model, deadlockFree: true };
}
