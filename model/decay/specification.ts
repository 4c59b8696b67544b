import type { Specification } from '../specification.js';
import { decayMachine, LEAST_QUANTUM_MS, TOP_QUANTUM_MS } from './machine.js';
import type { DecayBounds, DecayContext, DecayEvent } from './machine.js';

export type DecaySpecification = Specification<DecayContext, DecayEvent>;

/** How often an amount can be halved before it is 0. */
function halvingsOf(amount: number): number {
  return 32 - Math.clz32(amount);
}

/** Changes come one at a time, so every count up to `maxChanges` a second is covered. */
export function decay(bounds: Required<DecayBounds>): DecaySpecification {
  const lifeSeconds = halvingsOf(Math.max(bounds.maxChanges - 1, bounds.maxWeight >> 1));
  return {
    machine: decayMachine(bounds),
    events: [
      { type: 'change', amount: 1 },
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
        context.quantumMs === Math.max(LEAST_QUANTUM_MS, Math.floor(TOP_QUANTUM_MS / 2 ** context.level)),
    },
    sometimes: {
      'something lasts for the whole logarithm': ({ context }) => context.quietSeconds === lifeSeconds,
      'an edge is ranked without any rating': ({ value, context }) =>
        value === 'ranking' && context.weight > 0 && context.rating === 0,
      'the least quantum is reached': ({ context }) => context.quantumMs === LEAST_QUANTUM_MS,
    },
  };
}
