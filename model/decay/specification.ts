import { heldTo } from '../behaviour.js';
import type { Specification } from '../specification.js';
import { decayBehaviour } from './behaviour.js';
import { decayMachine, ticksAt } from './machine.js';
import type { DecayBounds, DecayContext, DecayEvent } from './machine.js';
import { levelQuantumTicks, nextRating, nextWeight } from './rules.js';

export type DecaySpecification = Specification<DecayContext, DecayEvent>;

/** §8.3.3, spelled out. Every level below these has the last. */
const LADDER_MS = [200, 100, 50, 25, 12, 6, 3, 2];
const LEAST_MS = 2;
const RATES_HZ = [10, 100, 1000, 1024];

/** The whole ticks that fit into the duration, or 1 if none does. */
function fitsInto(ticks: number, hz: number, durationMs: number): boolean {
  const missingTicks = (durationMs * hz) / 1000 - ticks;
  return Number.isInteger(ticks) && ticks >= 1 && missingTicks < 1 && (missingTicks >= 0 || ticks === 1);
}

/** How often an amount can be halved before it is 0. */
function halvingsOf(amount: number): number {
  return 32 - Math.clz32(amount);
}

/** Changes may come one at a time, so every count up to `maxChanges` a second is covered. */
export function decay(bounds: Required<DecayBounds>): DecaySpecification {
  const lifeSeconds = halvingsOf(Math.max(bounds.maxChanges - 1, bounds.maxWeight >> 1));
  return heldTo(decayBehaviour(bounds), {
    machine: decayMachine(bounds),
    events: [
      { type: 'change', amount: 1 },
      { type: 'change', amount: 3 },
      { type: 'signal' },
      { type: 'second' },
      { type: 'descend' },
      { type: 'ranked' },
      { type: 'exec' },
    ],
    always: {
      'a rating stays below the busiest second': ({ context }) => context.rating < bounds.maxChanges,
      'ratings and edges die out in logarithmic time': ({ context }) => context.quietSeconds <= lifeSeconds,
      'a level has half the quantum of the one above, down to 2': ({ context }) =>
        context.quantumMs === (LADDER_MS[context.level] ?? LEAST_MS),
      'a quantum lasts as long at any clock rate, in whole ticks and at least one': ({ context: { quantumMs } }) =>
        RATES_HZ.every((hz) => fitsInto(ticksAt(hz, quantumMs), hz, quantumMs)),
      'the other models get the same ratings, weights and quanta from this one': ({ context }) =>
        nextRating(context.rating, context.changes) === (context.rating + context.changes) >> 1 &&
        nextWeight(context.weight) === context.weight >> 1 &&
        RATES_HZ.every((hz) => fitsInto(levelQuantumTicks(context.level, hz), hz, context.quantumMs)),
    },
    sometimes: {
      'something lasts for the whole logarithm': ({ context }) => context.quietSeconds === lifeSeconds,
      'an edge is ranked without any rating': ({ value, context }) =>
        value === 'ranking' && context.weight > 0 && context.rating === 0,
      'the least quantum is reached': ({ context }) => context.quantumMs === LEAST_MS,
    },
  });
}
