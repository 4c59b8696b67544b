import fc, { type Arbitrary } from 'fast-check';
import { formatDuration } from '../../scenarios/format/duration.js';
import type { ScenarioStep } from '../../scenarios/format/scenario.js';
import { type Actor, defined, oneIn, perSecond, rarely, weighted } from './actor.js';
import type { Scheduling } from './scheduling.js';
import { burst, MICROSECOND_NS, milliseconds, pause, shortBurst, start, text } from './times.js';

export const FOR_EVER: ScenarioStep = { run: '1000s' };

/** Tasks that only compute. */
export function hogs(scheduling: Arbitrary<Scheduling>, maxCount: number): Arbitrary<Actor> {
  const count = weighted(
    [4, fc.constant(undefined)],
    [3, fc.integer({ min: 2, max: 3 })],
    [1, fc.integer({ min: 2, max: maxCount })],
  );
  return fc.record({ scheduling, count, start }).map((hog) => (stage) => ({
    tasks: [
      defined({
        name: `hog${stage.id}`,
        count: hog.count,
        ...hog.scheduling,
        start: hog.start(stage),
        steps: [FOR_EVER],
      }),
    ],
    stepsPerSecond: 10,
  }));
}

/** Tasks that compute and then wait for a timer or the disk. */
export function periodic(scheduling: Arbitrary<Scheduling>, work = burst): Arbitrary<Actor> {
  const waitsFor = fc.constantFrom('sleep', 'timer', 'disk');
  return fc
    .record({ scheduling, work, pause, waitsFor, start, count: rarely(4, fc.constant(2)) })
    .map((task) => (stage) => {
      const steps = [{ run: text(task.work, stage) }, { [task.waitsFor]: text(task.pause, stage) } as ScenarioStep];
      const { count } = task;
      return {
        tasks: [defined({ name: `job${stage.id}`, count, ...task.scheduling, start: task.start(stage), steps })],
        stepsPerSecond: perSecond(2 * (count ?? 1), Math.max(task.work(stage), task.pause(stage))),
      };
    });
}

/** Equals that pass the CPU on by yielding. */
export function yielders(scheduling: Arbitrary<Scheduling>): Arbitrary<Actor> {
  return fc.record({ scheduling, work: burst, count: fc.integer({ min: 2, max: 3 }) }).map((group) => (stage) => {
    const steps: ScenarioStep[] = [{ run: text(group.work, stage) }, { yield: true }];
    return {
      tasks: [{ name: `yielder${stage.id}`, count: group.count, ...group.scheduling, steps }],
      stepsPerSecond: perSecond(3, group.work(stage)),
    };
  });
}

/** Runs for most of each tick, and sleeps across the tick itself (§5.4). */
export function tickDodger(scheduling: Arbitrary<Scheduling>): Arbitrary<Actor> {
  return fc
    .record({ scheduling, tenths: fc.integer({ min: 5, max: 9 }), loop: fc.integer({ min: 20, max: 300 }) })
    .map(({ scheduling: chosen, tenths, loop }) => ({ id, tickNs }) => {
      const steps = [{ run: formatDuration(Math.floor((tickNs * tenths) / 10)) }, { sleep: '1ns' }];
      return { tasks: [{ name: `dodger${id}`, ...chosen, loop, steps }], stepsPerSecond: 100 };
    });
}

/** The opposite: runs only across each tick, and so shields everyone else from being billed. */
export const tickStraddler: Arbitrary<Actor> = fc.integer({ min: 100, max: 6000 }).map((times) => ({ id, tickNs }) => {
  const beat = [{ run: '20us' }, { disk: formatDuration(tickNs - 20 * MICROSECOND_NS) }];
  const steps = [{ disk: formatDuration(tickNs - 10 * MICROSECOND_NS) }, { repeat: { times, steps: beat } }];
  return {
    tasks: [{ name: `straddler${id}`, class: 'fifo', rtPriority: 99, loop: false, steps }],
    stepsPerSecond: 200,
  };
});

/** A relay's links pile up if nobody is billed. Any faster, and they could pass the machine's limit on live children. */
const LEAST_RELAY_WORK_NS = 200 * MICROSECOND_NS;

/** A parent with a stream of short-lived children, or a relay in which each child forks the next. */
export function forker(scheduling: Arbitrary<Scheduling>): Arbitrary<Actor> {
  const style = fc.constantFrom('reap', 'sleep', 'relay');
  const work = weighted([3, milliseconds(2, 40)], [1, shortBurst]);
  return fc
    .record({ scheduling, style, work, gap: milliseconds(5, 80), thread: oneIn(4), start })
    .map((parent) => (stage) => {
      const template = `child${stage.id}`;
      const fork = { fork: parent.thread ? { template, thread: true } : template };
      const isRelay = parent.style === 'relay';
      const run = { run: formatDuration(Math.max(parent.work(stage), isRelay ? LEAST_RELAY_WORK_NS : 0)) };
      const between: ScenarioStep = parent.style === 'reap' ? { reap: true } : { sleep: text(parent.gap, stage) };
      const head = { name: `parent${stage.id}`, ...parent.scheduling, start: parent.start(stage) };
      return {
        tasks: [
          defined(
            isRelay ? { ...head, loop: false, steps: [fork] } : { ...head, steps: [{ run: '100us' }, fork, between] },
          ),
          { name: template, template: true, loop: false, steps: isRelay ? [run, fork] : [run] },
        ],
        stepsPerSecond: perSecond(8, (parent.style === 'sleep' ? parent.gap : parent.work)(stage)),
      };
    });
}

/** A server that is woken by, and perhaps answers, more peers than an edge array holds. */
export const hub: Arbitrary<Actor> = fc
  .record({ count: fc.integer({ min: 10, max: 16 }), gap: milliseconds(150, 1500), answers: fc.boolean() })
  .map(({ count, gap, answers }) => (stage) => {
    const [request, answer] = [`request${stage.id}`, `answer${stage.id}`];
    const sleep = { sleep: { min: '100ms', max: text(gap, stage) } };
    return {
      tasks: [
        {
          name: `server${stage.id}`,
          steps: [{ receive: request }, { run: '100us' }, ...(answers ? [{ send: answer }] : [])],
        },
        {
          name: `peer${stage.id}`,
          count,
          steps: [sleep, { send: request }, ...(answers ? [{ receive: answer }] : [])],
        },
      ],
      stepsPerSecond: perSecond(8 * count, gap(stage)),
    };
  });
