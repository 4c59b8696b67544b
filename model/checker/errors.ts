/** The machine or the options cannot be explored soundly. The message names the place and the cause. */
export class ModelError extends Error {
  override readonly name = 'ModelError';
}

export const MUTATION = 'the context was changed in place. Guards, assigners, predicates and symmetry must copy it';

export const IMPURITY =
  'the same state gave two different results. Put choices in events, not in random numbers, ' +
  'clocks or outer variables, and keep the context to plain data';

export const CHANCE = 'the step depends on the clock or on Math.random(). Put the time or the choice in an event';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
