// The rules of eq. 8.1, §8.2 and §8.3.3. They take only types from the machine, so that a bug in it cannot hide.
import type { Behaviour } from '../behaviour.js';
import type { StepRules } from '../specification.js';
import type { DecayBounds, DecayContext, DecayEvent } from './machine.js';

const STEPS: StepRules<DecayContext, DecayEvent> = {
  'changes add up until their second ends': ({ context: was }, event, { context: now }) => {
    if (event.type === 'change') return now.changes === was.changes + event.amount;
    return now.changes === (event.type === 'second' ? 0 : was.changes);
  },
  "each second averages the rating with that second's changes": ({ context: was }, { type }, { context: now }) =>
    type !== 'second' || now.rating === (was.rating + was.changes) >> 1,
  'exec clears a rating, and nothing else changes it': ({ context: was }, { type }, { context: now }) =>
    type === 'second' || now.rating === (type === 'exec' ? 0 : was.rating),
  'an edge gains 1 at each signal, and is halved only after the ranking': ({ context: was }, { type }, after) => {
    if (type === 'signal') return after.context.weight === was.weight + 1;
    return after.context.weight === (type === 'ranked' ? was.weight >> 1 : was.weight);
  },
  'each ranking begins at the top, and goes down a level at a time': ({ context: was }, { type }, after) => {
    if (type === 'descend') return after.context.level === was.level + 1;
    return after.context.level === 0;
  },
  'a ranking follows each second, before anything more is counted': (_, { type }, { value }) =>
    value === (type === 'second' || type === 'descend' ? 'ranking' : 'counting'),
  'quiet seconds are counted while anything is left to decay': ({ context: was }, { type }, { context: now }) => {
    if (type === 'ranked') return now.quietSeconds === (now.rating + now.weight > 0 ? was.quietSeconds + 1 : 0);
    return now.quietSeconds === (type === 'change' || type === 'signal' ? 0 : was.quietSeconds);
  },
};

export function decayBehaviour(bounds: Required<DecayBounds>): Behaviour<DecayContext, DecayEvent> {
  return {
    start: {
      value: 'counting',
      context: { changes: 0, rating: 0, weight: 0, quietSeconds: 0, level: 0, quantumMs: 200 },
    },
    canHappen({ value, context }, event) {
      if (event.type === 'ranked') return value === 'ranking';
      if (event.type === 'descend') return value === 'ranking' && context.level < bounds.maxLevel;
      if (value !== 'counting') return false;
      if (event.type === 'change') return context.changes + event.amount <= bounds.maxChanges;
      return event.type !== 'signal' || context.weight < bounds.maxWeight;
    },
    steps: STEPS,
  };
}
