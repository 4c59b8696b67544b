import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioStep } from '../../../scenarios/format/scenario.js';
import { type Stage, weighted } from '../../generators/actor.js';
import type { Scheduling } from '../../generators/scheduling.js';
import { milliseconds, text, type Time } from '../../generators/times.js';

/** In tenths of a tick, since the rules count ticks whatever the clock rate. */
export function tenths(min: number, max: number): Arbitrary<Time> {
  return fc.integer({ min, max }).map((count) => (stage) => Math.floor((count * stage.tickNs) / 10));
}

export const work = weighted(
  [4, tenths(1, 10)],
  [4, tenths(10, 60)],
  [2, tenths(60, 400)],
  [1, milliseconds(200, 1500)],
);

export const scheduling = weighted<Scheduling>(
  [10, fc.constant({})],
  [2, fc.constantFrom({ nice: 19 }, { nice: -10 })],
  [3, fc.constant({ class: 'idle' })],
  [1, fc.constantFrom({ class: 'kthread' }, { class: 'fifo' }, { class: 'rr' })],
);

export const DRAW: ScenarioStep = { draw: { type: 'ClearArea', x: 0, y: 0, width: 10, height: 10 } };

/** Steps that tie a task to others. All actors use the same names, so that they meet; each has a template `child`. */
export const tie = fc.tuple(fc.constantFrom('a', 'b'), work, scheduling).chain(([name, time, chosen]) => {
  const run = (stage: Stage): ScenarioStep => ({ run: text(time, stage) });
  return weighted<(stage: Stage) => ScenarioStep[]>(
    [5, fc.constant(() => [{ send: name }])],
    [1, fc.constant(() => [{ receive: name }])],
    [5, fc.constant((stage) => [{ lock: name }, run(stage), { unlock: name }])],
    [1, fc.constant((stage) => [{ lock: 'a' }, { lock: 'b' }, run(stage), { unlock: 'b' }, { unlock: 'a' }])],
    [2, fc.constant(() => [{ release: 'jobs' }])],
    [2, fc.constant(() => [{ yield: true }])],
    [3, fc.constant((stage) => [{ sleep: text(time, stage) }])],
    [1, fc.constant((stage) => [{ disk: text(time, stage) }])],
    [2, fc.constant(({ id }) => [{ fork: `child${id}` }, { reap: true }])],
    [2, fc.constant((stage) => [{ fork: `child${stage.id}` }, run(stage), { reap: true }])],
    [1, fc.constant(({ id }) => [{ fork: { template: `child${id}`, thread: true } }, { reap: true }])],
    [
      2,
      fc.constant((stage) => [
        { setClass: { class: 'other', ...chosen } },
        run(stage),
        { setClass: { class: 'other' } },
      ]),
    ],
  );
});
