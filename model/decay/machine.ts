import { assign, setup } from 'xstate';
import { half } from '../lists.js';
import type { FlatMachine } from '../stepper.js';

/** One process's rating, one of its edges, and the quantum that is on offer while processes are ranked. */
export interface DecayContext {
  /** The input events, or the pixels, of the present second. */
  readonly changes: number;
  readonly rating: number;
  readonly weight: number;
  /** The seconds that have ended since the last change or signal, as long as anything is left to decay. */
  readonly quietSeconds: number;
  readonly level: number;
  /** The quantum of that level. The thesis gives it in ticks at 1000 Hz. */
  readonly quantumMs: number;
}

export type DecayEvent =
  | { type: 'change'; amount: number }
  | { type: 'signal' }
  | { type: 'second' }
  /** The ranking goes on to the next distinct priority. */
  | { type: 'descend' }
  | { type: 'ranked' }
  /** The process becomes another program, which has earned nothing yet. */
  | { type: 'exec' };

/** The limits keep the model finite. By default there are none. */
export interface DecayBounds {
  readonly maxChanges?: number;
  readonly maxWeight?: number;
  readonly maxLevel?: number;
}

export type DecayMachine = FlatMachine<DecayContext, DecayEvent>;

/** §8.3.3. */
const TOP_QUANTUM_MS = 200;
const LEAST_QUANTUM_MS = 2;
const LEAST_HALVED_MS = 4;
const MS_PER_SECOND = 1000;

/** The same duration at another clock rate, and at least one tick. */
export function ticksAt(hz: number, durationMs: number): number {
  return Math.max(1, Math.floor((durationMs * hz) / MS_PER_SECOND));
}

const amountOf = (event: DecayEvent): number => (event.type === 'change' ? event.amount : 0);

/**
 * The three things that halve (Etsion 2002, eq. 8.1, §8.2 and §8.3.3), in the order of each second: ratings are
 * averaged, processes are ranked and given quanta, and only then do edges decay.
 */
export function decayMachine(bounds: DecayBounds = {}): DecayMachine {
  const { maxChanges = Infinity, maxWeight = Infinity, maxLevel = Infinity } = bounds;
  return setup({
    types: { context: {} as DecayContext, events: {} as DecayEvent },
    guards: {
      changesInBounds: ({ context, event }) => context.changes + amountOf(event) <= maxChanges,
      weightInBounds: ({ context }) => context.weight < maxWeight,
      halvable: ({ context }) => context.level < maxLevel && context.quantumMs >= LEAST_HALVED_MS,
      levelInBounds: ({ context }) => context.level < maxLevel,
    },
    actions: {
      accumulate: assign(({ context, event }) => ({ changes: context.changes + amountOf(event), quietSeconds: 0 })),
      strengthen: assign(({ context }) => ({ weight: context.weight + 1, quietSeconds: 0 })),
      average: assign(({ context }) => ({ rating: half(context.rating + context.changes), changes: 0 })),
      halveQuantum: assign(({ context }) => ({ level: context.level + 1, quantumMs: half(context.quantumMs) })),
      leastQuantum: assign(({ context }) => ({ level: context.level + 1, quantumMs: LEAST_QUANTUM_MS })),
      halveWeight: assign(({ context }) => ({ weight: half(context.weight) })),
      nextSecond: assign(({ context }) => ({
        quietSeconds: context.rating + context.weight > 0 ? context.quietSeconds + 1 : 0,
        level: 0,
        quantumMs: TOP_QUANTUM_MS,
      })),
      clearRating: assign(() => ({ rating: 0 })),
    },
  }).createMachine({
    id: 'decay',
    context: { changes: 0, rating: 0, weight: 0, quietSeconds: 0, level: 0, quantumMs: TOP_QUANTUM_MS },
    initial: 'counting',
    states: {
      counting: {
        on: {
          change: { guard: 'changesInBounds', actions: 'accumulate' },
          signal: { guard: 'weightInBounds', actions: 'strengthen' },
          exec: { actions: 'clearRating' },
          second: { actions: 'average', target: 'ranking' },
        },
      },
      ranking: {
        on: {
          descend: [
            { guard: 'halvable', actions: 'halveQuantum' },
            { guard: 'levelInBounds', actions: 'leastQuantum' },
          ],
          ranked: { actions: ['halveWeight', 'nextSecond'], target: 'counting' },
        },
      },
    },
  });
}
