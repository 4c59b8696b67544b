import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioTask } from '../../../scenarios/format/scenario.js';
import { type Actor, defined, rarely, type Stage, weighted } from '../actor.js';
import { fixed, type Phrase } from '../programs.js';
import { ordinary, type Scheduling } from '../scheduling.js';
import { text } from '../times.js';
import { inTurn, units } from './grid.js';
import { delay, joined, repeated, requesting, timed } from './phrases.js';

export const STEPS_PER_MEMBER_SECOND = 25;

/** A task without its name. */
export type Member = (stage: Stage) => Omit<ScenarioTask, 'name'>;

/** Steps that are mostly from one theme. One of them always takes time, so that the loop does. */
export function body(theme: Arbitrary<Phrase>, scheduling: Arbitrary<Scheduling>): Arbitrary<Phrase> {
  const phrase = weighted(
    [16, theme],
    [3, delay],
    [1, requesting(scheduling)],
    [1, repeated(joined(theme, repeated(delay, 2)), 3)],
  );
  const rest = weighted([5, timed(['sleep'], 1, 16)], [3, timed(['run'], 1, 4)], [1, timed(['sleep'], 40, 500)]);
  return fc.tuple(fc.array(phrase, { minLength: 1, maxLength: 4 }), rest, fc.nat(4)).map(
    ([phrases, pause, place]) =>
      (stage) =>
        phrases.toSpliced(place, 0, pause).flatMap((each) => each(stage)),
  );
}

/** A task that starts early or late, and may end. */
export function member(
  steps: Arbitrary<Phrase>,
  scheduling: Arbitrary<Scheduling>,
  loop: Arbitrary<number | undefined> = weighted([7, fc.integer({ min: 1, max: 25 })], [1, fc.constant(undefined)]),
): Arbitrary<Member> {
  const start = inTurn(weighted([7, units(0, 8)], [1, units(0, 200)]));
  return fc.record({ steps, scheduling: weighted([3, ordinary], [1, scheduling]), loop, start }).map(
    (task) => (stage) =>
      defined({
        ...task.scheduling,
        start: text(task.start, stage),
        loop: task.loop,
        steps: task.steps(stage),
      }),
  );
}

/** Tasks that meet at the same timers, channels or locks, some as threads of one process. */
export function team(theme: Arbitrary<Phrase>, scheduling: Arbitrary<Scheduling>): Arbitrary<Actor> {
  const each = fc.tuple(member(body(theme, scheduling), scheduling), rarely(4, fc.constant('team')));
  const sizes = { capacity: fc.integer({ min: 1, max: 3 }), slots: fc.nat(2) };
  return fc.record({ members: fc.array(each, { minLength: 3, maxLength: 6 }), ...sizes }).map((chosen) => (stage) => ({
    tasks: chosen.members.map(([task, process], index) =>
      defined({ name: `task${stage.id}.${index + 1}`, process, ...task(stage) }),
    ),
    channels: { narrow: { capacity: chosen.capacity } },
    semaphores: { slots: chosen.slots },
    stepsPerSecond: STEPS_PER_MEMBER_SECOND * chosen.members.length,
  }));
}

/** Starts the group's template of this name, as a process or as a thread. */
export function forking(name: string): Arbitrary<Phrase> {
  return fc.constantFrom(false, false, true).map((thread) => ({ id }) => [{ fork: { template: name + id, thread } }]);
}

export function becoming(name: string): Arbitrary<Phrase> {
  return fc.constant(({ id }) => [{ exec: name + id }]);
}

/** Few enough passes that a task which forks in each has a few dozen children. */
export const fewPasses = fc.integer({ min: 1, max: 10 });

/** Parents, children and grandchildren that fork, reap, exec and exit in any order. */
export function family(scheduling: Arbitrary<Scheduling>): Arbitrary<Actor> {
  const reap = fixed([{ reap: true }]);
  const ending = weighted([2, becoming('leaf')], [1, fixed([{ exit: true }])]);
  const parent = member(
    body(weighted([3, forking('child')], [4, joined(forking('child'), reap)], [3, reap], [1, ending]), scheduling),
    scheduling,
    fewPasses,
  );
  const child = body(weighted([2, forking('leaf')], [2, reap], [1, ending], [2, delay]), scheduling);
  const leaf = body(weighted([2, delay], [1, reap]), scheduling);
  return fc
    .record({ parents: fc.array(parent, { minLength: 1, maxLength: 2 }), child, leaf })
    .map((chosen) => (stage) => ({
      tasks: [
        ...chosen.parents.map((task, index) => ({ name: `parent${stage.id}.${index + 1}`, ...task(stage) })),
        { name: `child${stage.id}`, template: true, loop: false, steps: chosen.child(stage) },
        { name: `leaf${stage.id}`, template: true, loop: false, steps: chosen.leaf(stage) },
      ],
      stepsPerSecond: STEPS_PER_MEMBER_SECOND,
    }));
}
