// Rivals that give the CPU up often, which a scheduler may reward or punish without end.
import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioStep } from '../../scenarios/format/scenario.js';
import { type Actor, perSecond, weighted } from './actor.js';
import { FOR_EVER } from './loads.js';
import type { Scheduling } from './scheduling.js';
import { milliseconds, shortBurst, text } from './times.js';

/** Two tasks that wake each other, so that one of them has always just woken. */
export function pingPong(scheduling: Arbitrary<Scheduling>): Arbitrary<Actor> {
  const work = weighted([1, shortBurst], [3, milliseconds(2, 9)]);
  return fc.record({ scheduling, work }).map((pair) => (stage) => {
    const [ping, pong] = [`ping${stage.id}`, `pong${stage.id}`];
    const run = { run: text(pair.work, stage) };
    return {
      tasks: [
        { name: ping, ...pair.scheduling, steps: [run, { send: pong }, { receive: ping }] },
        { name: pong, ...pair.scheduling, steps: [{ receive: pong }, run, { send: ping }] },
      ],
      stepsPerSecond: perSecond(3, pair.work(stage)),
    };
  });
}

/** Yields or naps many times in a row, as in a spin lock, and then only computes. */
export function spinThenHog(scheduling: Arbitrary<Scheduling>): Arbitrary<Actor> {
  const giveUp = fc.constantFrom<ScenarioStep[]>({ yield: true }, { yield: true }, { disk: '20us' });
  return fc.record({ scheduling, giveUp, times: fc.integer({ min: 10, max: 600 }) }).map((spinner) => ({ id }) => {
    const spin = { repeat: { times: spinner.times, steps: [{ run: '20us' }, spinner.giveUp] } };
    return {
      tasks: [{ name: `spinner${id}`, ...spinner.scheduling, loop: false, steps: [spin, FOR_EVER] }],
      stepsPerSecond: 100,
    };
  });
}
