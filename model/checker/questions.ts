import { isDeepStrictEqual } from 'node:util';
import type { AnyEventObject, AnyMachineSnapshot, MachineContext } from 'xstate';
import { messageOf, ModelError } from './errors.js';
import type { State } from './machine/system.js';
import { fingerprint } from './packing/fingerprint.js';
import type { CheckOptions } from './types.js';

type Test = (snapshot: AnyMachineSnapshot) => boolean;

/** Bits that the search sets for each state, for each question about whole runs. */
export const INSIDE = 1;
export const START = 2;

/** A search for the first state in which `test` gives `wanted`. */
export interface StateQuestion {
  readonly name: string;
  readonly test: Test;
  /** The user's own function, which `test` wraps. */
  readonly predicate: Test;
  readonly wanted: boolean;
}

type StepTest = (before: AnyMachineSnapshot, event: AnyEventObject, after: AnyMachineSnapshot) => boolean;

/** A search for the first transition of which `test` is false. */
export interface StepQuestion {
  readonly name: string;
  readonly test: StepTest;
  /** The user's own function, which `test` wraps. */
  readonly predicate: StepTest;
}

/** One entry of `weaklyFair` or `stronglyFair`. */
export interface Fairness {
  /** A 1 for each event that it covers. */
  readonly members: Uint8Array;
  readonly isStrong: boolean;
}

/** A question about the runs that stay among the states marked {@link INSIDE}. */
export interface RunQuestion {
  readonly name: string;
  mark(snapshot: AnyMachineSnapshot): number;
}

export interface CostQuestion extends RunQuestion {
  readonly atMost: number;
  cost(event: AnyEventObject, before: AnyMachineSnapshot): number;
}

function guarded<Given extends unknown[]>(
  place: string,
  predicate: (...given: Given) => unknown,
): (...given: Given) => boolean {
  return (...given) => {
    let answer: unknown;
    try {
      answer = predicate(...given);
    } catch (cause) {
      throw new ModelError(`${place} threw: ${messageOf(cause)}`, { cause });
    }
    if (typeof answer === 'boolean') return answer;
    if (answer instanceof Promise) throw new ModelError(`${place} is async, and must return a boolean`);
    return Boolean(answer);
  };
}

function costQuestion(name: string, query: NonNullable<CheckOptions['worstCases']>[string]): CostQuestion {
  const holds = guarded(`worstCases.${name}.while`, query.while);
  return {
    name,
    atMost: query.atMost ?? Infinity,
    mark: (snapshot) => (holds(snapshot) ? INSIDE | START : 0),
    cost(event, before) {
      let cost: number;
      try {
        cost = query.cost ? query.cost(event, before) : 1;
      } catch (cause) {
        throw new ModelError(`worstCases.${name}.cost threw on ${event.type}: ${messageOf(cause)}`, { cause });
      }
      if (Number.isFinite(cost) && cost >= 0) return cost;
      throw new ModelError(`worstCases.${name}.cost gave ${cost} for ${event.type}, not a finite number of 0 or more`);
    },
  };
}

function fairEvents(option: string, entry: string | AnyEventObject, events: readonly AnyEventObject[]): Uint8Array {
  const fields = Object.entries(typeof entry === 'string' ? { type: entry } : entry);
  const members = Uint8Array.from(events, (event) =>
    Number(fields.every(([key, value]) => isDeepStrictEqual(event[key], value))),
  );
  if (!members.includes(1)) throw new ModelError(`${option}: ${JSON.stringify(entry)} matches none of \`events\`.`);
  return members;
}

function hasSameKeys(a: object, b: object): boolean {
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => key in b);
}

/** The user's predicates, in the form that the search asks them. */
export class Questions {
  readonly always: StateQuestion[];
  readonly sometimes: StateQuestion[];
  readonly steps: StepQuestion[];
  readonly within: Test | undefined;
  readonly leadsTo: RunQuestion[];
  readonly worstCases: CostQuestion[];
  readonly fairness: Fairness[];
  readonly deadlockFree: boolean;
  readonly symmetry: ((context: MachineContext) => MachineContext) | undefined;
  private readonly events: readonly AnyEventObject[];

  constructor(options: CheckOptions) {
    const stateQuestions = (option: 'always' | 'sometimes'): StateQuestion[] =>
      Object.entries(options[option] ?? {}).map(([name, predicate]) => ({
        name,
        test: guarded(`${option}.${name}`, predicate),
        predicate,
        wanted: option === 'sometimes',
      }));
    this.always = stateQuestions('always');
    this.sometimes = stateQuestions('sometimes');
    this.steps = Object.entries(options.steps ?? {}).map(([name, predicate]) => ({
      name,
      test: guarded(`steps.${name}`, predicate),
      predicate,
    }));
    this.within = options.within && guarded('within', options.within);
    this.leadsTo = Object.entries(options.leadsTo ?? {}).map(([name, query]) => {
      const from = guarded(`leadsTo.${name}.from`, query.from);
      const to = guarded(`leadsTo.${name}.to`, query.to);
      return { name, mark: (snapshot) => (to(snapshot) ? 0 : INSIDE) | (from(snapshot) ? START : 0) };
    });
    this.worstCases = Object.entries(options.worstCases ?? {}).map(([name, query]) => costQuestion(name, query));
    this.events = options.events;
    this.fairness = (['weaklyFair', 'stronglyFair'] as const).flatMap((option) =>
      (options[option] ?? []).map((entry) => ({
        members: fairEvents(option, entry, this.events),
        isStrong: option === 'stronglyFair',
      })),
    );
    this.deadlockFree = options.deadlockFree ?? false;
    this.symmetry = options.symmetry;
  }

  /** The one context that is stored for all those symmetric to this one. */
  canonical(context: MachineContext): MachineContext {
    if (!this.symmetry) return context;
    let canonical: unknown;
    try {
      canonical = this.symmetry(context);
    } catch (cause) {
      throw new ModelError(`symmetry threw: ${messageOf(cause)}`, { cause });
    }
    if (typeof canonical !== 'object' || canonical === null) throw new ModelError('symmetry must return a context');
    if (canonical !== context && !hasSameKeys(canonical, context))
      throw new ModelError('symmetry must return a whole context, with the same keys');
    return canonical;
  }

  /** Equal for two states exactly if the search stores them as one. */
  identify({ control, context }: State): string {
    return `${control.id} ${fingerprint(this.canonical(context))}`;
  }

  /** All that the questions can tell about a state. */
  describeState({ control, context }: State): string {
    const snapshot = control.snapshot(context);
    const answers = [...this.always, ...this.sometimes].map(({ test }) => test(snapshot));
    const marks = [...this.leadsTo, ...this.worstCases].map((question) => question.mark(snapshot));
    return [...answers, ...marks, this.within?.(snapshot)].join();
  }

  /** All that the questions can tell about taking an event in a state. */
  describeStep({ control, context }: State, eventIndex: number, next: State): string {
    const snapshot = control.snapshot(context);
    const event = this.events[eventIndex]!;
    const costs = this.worstCases.map((question) => (question.mark(snapshot) ? question.cost(event, snapshot) : 0));
    const answers = this.steps.map(({ test }) => test(snapshot, event, next.control.snapshot(next.context)));
    return [...this.fairness.map(({ members }) => members[eventIndex]), ...costs, ...answers].join();
  }
}
