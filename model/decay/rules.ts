import { forced, initialState, stepper } from '../stepper.js';
import { decayMachine, ticksAt, type DecayContext, type DecayEvent } from './machine.js';

const machine = decayMachine();
const step = stepper(machine);
const START = initialState(machine);

/** Runs the unbounded decay machine for a few steps, from a second that begins with these values. */
function after(start: Partial<DecayContext>, events: readonly DecayEvent[]): DecayContext {
  const first = { value: START.value, context: { ...START.context, ...start } };
  return events.reduce((state, event) => forced(step, state, event), first).context;
}

/** What the machine makes of a rating when a second with so many changes ends. */
export function nextRating(rating: number, changes: number): number {
  return after({ rating, changes }, [{ type: 'second' }]).rating;
}

/** What the machine leaves of an edge's weight when a second ends. */
export function nextWeight(weight: number): number {
  return after({ weight }, [{ type: 'second' }, { type: 'ranked' }]).weight;
}

/** The quantum that the machine offers at a level. */
export function levelQuantumTicks(level: number, hz: number): number {
  const descents = Array.from({ length: level }, (): DecayEvent => ({ type: 'descend' }));
  return ticksAt(hz, after({}, [{ type: 'second' }, ...descents]).quantumMs);
}
