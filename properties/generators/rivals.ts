// Tasks that try the ways in which a scheduler may lose count of turns or of service.
import fc, { type Arbitrary } from 'fast-check';
import { formatDuration } from '../../scenarios/format/duration.js';
import type { ScenarioStep } from '../../scenarios/format/scenario.js';
import { type Actor, defined, listOf, oneIn, perSecond, rarely, weighted } from './actor.js';
import { FOR_EVER } from './loads.js';
import type { Scheduling } from './scheduling.js';
import { MICROSECOND_NS, shortBurst, text, type Time } from './times.js';

const sliver = fc.constantFrom(100, 10, 500).map((count) => count * MICROSECOND_NS);

/** Wakes as a turn ends: each turn, every few turns or twice in one, and perhaps a tick early or late. */
export function wakerInPhase(scheduling: Arbitrary<Scheduling>, slice: Time): Arbitrary<Actor> {
  const turns = weighted([4, fc.constant(1)], [2, fc.constantFrom(2, 3, 0.5)]);
  const offsetTicks = weighted([3, fc.constant(0)], [1, fc.constantFrom(-1, 1)]);
  const work = weighted<Time>([3, sliver.map((workNs) => () => workNs)], [1, shortBurst]);
  return fc.record({ scheduling, turns, offsetTicks, work, sleeps: oneIn(4) }).map((waker) => (stage) => {
    const periodNs = Math.ceil(waker.turns * slice(stage));
    const period = formatDuration(periodNs);
    const start = waker.offsetTicks === 0 ? undefined : formatDuration(slice(stage) + waker.offsetTicks * stage.tickNs);
    const steps = [waker.sleeps ? { sleep: period } : { timer: period }, { run: text(waker.work, stage) }];
    return {
      tasks: [defined({ name: `waker${stage.id}`, ...waker.scheduling, start, steps })],
      stepsPerSecond: perSecond(3, periodNs),
    };
  });
}

/** Computes for about a turn, mostly a little less, and then gives the CPU up for a moment. */
export function turnFiller(scheduling: Arbitrary<Scheduling>, slice: Time): Arbitrary<Actor> {
  const spareHalfTicks = fc.constantFrom(1, 2, 3, 4, 0, -1);
  const stop = fc.constantFrom('disk', 'sleep', 'yield');
  return fc.record({ scheduling, spareHalfTicks, stop, sliver }).map((filler) => (stage) => {
    const workNs = Math.ceil(Math.max(slice(stage) / 2, slice(stage) - (filler.spareHalfTicks * stage.tickNs) / 2));
    const rest = { [filler.stop]: filler.stop === 'yield' || formatDuration(filler.sliver) } as ScenarioStep;
    return {
      tasks: [{ name: `filler${stage.id}`, ...filler.scheduling, steps: [{ run: formatDuration(workNs) }, rest] }],
      stepsPerSecond: perSecond(2, workNs),
    };
  });
}

/** Is away for long, asleep or not yet started, and then computes without a break, for ever or for as long again. */
export function lateHog(scheduling: Arbitrary<Scheduling>, absence: Arbitrary<Time>): Arbitrary<Actor> {
  const style = fc.constantFrom('sleeps once', 'sleeps again', 'starts late');
  return fc.record({ scheduling, absence, style, firstWork: rarely(2, shortBurst) }).map((hog) => (stage) => {
    const away = text(hog.absence, stage);
    const first = hog.firstWork ? [{ run: text(hog.firstWork, stage) }] : [];
    const script = {
      'sleeps once': { steps: [...first, { sleep: away }, FOR_EVER] },
      'sleeps again': { steps: [...first, { sleep: away }, { run: away }] },
      'starts late': { start: away, steps: [FOR_EVER] },
    }[hog.style];
    return { tasks: [{ name: `sleeper${stage.id}`, ...hog.scheduling, ...script }], stepsPerSecond: 10 };
  });
}

const anyNice = weighted([2, fc.constantFrom(0, 19, -20, 1)], [1, fc.integer({ min: -20, max: 19 })]);

/** Computes under one nice value after another, once or in a cycle. It may sleep, or visit another class, meanwhile. */
export function renicer(home: Scheduling, elsewhere: Arbitrary<Scheduling>, stay: Arbitrary<Time>): Arbitrary<Actor> {
  const phase = fc.record({ nice: anyNice, stay, sleeps: oneIn(5), visits: rarely(6, elsewhere) });
  const phases = listOf(phase, { minLength: 1, maxLength: 3 });
  return fc.record({ phases, settles: fc.boolean() }).map((plan) => (stage) => {
    const steps = plan.phases.flatMap(({ nice, sleeps, visits, ...times }): ScenarioStep[] => [
      { setClass: visits ? { class: 'other', ...visits } : { nice } },
      sleeps ? { sleep: text(times.stay, stage) } : { run: text(times.stay, stage) },
      ...(visits ? [{ setClass: { class: 'other', ...home } }] : []),
    ]);
    if (plan.settles) steps.push({ setClass: { nice: home.nice ?? 0 } }, FOR_EVER);
    const cycleNs = plan.phases.reduce((sum, { stay: time }) => sum + time(stage), 0);
    return {
      tasks: [{ name: `renicer${stage.id}`, ...home, steps }],
      stepsPerSecond: plan.settles ? 10 : perSecond(steps.length, cycleNs),
    };
  });
}
