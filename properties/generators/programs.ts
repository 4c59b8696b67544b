import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioStep, ScenarioTask } from '../../scenarios/format/scenario.js';
import { type Actor, defined, listOf, perSecond, rarely, type Stage, weighted } from './actor.js';
import type { Scheduling } from './scheduling.js';
import { burst, pause, start, text } from './times.js';

/** Steps that make sense together, such as a lock and its unlock. */
export type Phrase = (stage: Stage) => ScenarioStep[];

/** Shared by all programs in a workload, so that they meet. */
const channel = fc.constantFrom('pipe', 'log');

export function fixed(...choices: ScenarioStep[][]): Arbitrary<Phrase> {
  return fc.constantFrom(...choices).map((steps) => () => steps);
}

const timing: Arbitrary<Phrase> = fc
  .tuple(fc.constantFrom('sleep', 'disk', 'timer', 'run', 'spin'), pause)
  .map(([kind, time]) => (stage) => [{ [kind]: text(time, stage) } as ScenarioStep]);

const alarm: Arbitrary<Phrase> = fc
  .tuple(pause, fc.constantFrom(0, 0.25, 1))
  .map(([time, share]) => (stage) => [{ alarm: text(time, stage) }, { runForAlarm: share }, { pause: true }]);

const messaging: Arbitrary<Phrase> = fc
  .tuple(fc.constantFrom('send', 'receive', 'poll'), channel)
  .map(([kind, name]) => () => [{ [kind]: name } as ScenarioStep]);

const criticalSection: Arbitrary<Phrase> = burst.map((time) => (stage) => [
  { lock: 'mutex' },
  { run: text(time, stage) },
  { unlock: 'mutex' },
]);

const synchronisingOrExit = fixed(
  [{ signal: 'ready' }],
  [{ broadcast: 'ready' }],
  [{ lock: 'mutex' }, { wait: { condition: 'ready', mutex: 'mutex' } }, { unlock: 'mutex' }],
  [{ release: 'tokens' }],
  [{ exit: true }],
  [{ acquire: 'tokens' }],
  [{ barrier: { name: 'meeting', parties: 2 } }],
);

function phrase(scheduling: Arbitrary<Scheduling>): Arbitrary<Phrase> {
  const setClass: Arbitrary<Phrase> = scheduling.map((chosen) => () => [{ setClass: { class: 'other', ...chosen } }]);
  return weighted(
    [5, timing],
    [3, fixed([{ yield: true }])],
    [4, messaging],
    [2, criticalSection],
    [2, synchronisingOrExit],
    [1, alarm],
    [2, setClass],
  );
}

/** A task of arbitrary steps, perhaps a thread of a shared process, which may end by becoming another program. */
export function program(scheduling: Arbitrary<Scheduling>): Arbitrary<Actor> {
  const fields = {
    scheduling,
    work: burst,
    phrases: listOf(phrase(scheduling), { maxLength: 4 }),
    process: rarely(3, fc.constantFrom('app', 'tool')),
    loop: rarely(4, fc.integer({ min: 1, max: 20 })),
    execs: rarely(8, listOf(phrase(scheduling), { maxLength: 2 })),
    tokens: rarely(4, fc.integer({ min: 1, max: 3 })),
    start,
  };
  return fc.record(fields).map((task) => (stage) => {
    const stepsOf = (phrases: Phrase[]): ScenarioStep[] => [
      { run: text(task.work, stage) },
      ...phrases.flatMap((steps) => steps(stage)),
    ];
    const steps = stepsOf(task.phrases);
    const { process, loop } = task;
    const tasks: ScenarioTask[] = [
      defined({ name: `task${stage.id}`, process, ...task.scheduling, start: task.start(stage), loop, steps }),
    ];
    if (task.execs) {
      steps.push({ exec: `image${stage.id}` });
      tasks.push({ name: `image${stage.id}`, template: true, steps: stepsOf(task.execs) });
    }
    const semaphores = task.tokens === undefined ? undefined : { tokens: task.tokens };
    return { tasks, semaphores, stepsPerSecond: perSecond(steps.length, task.work(stage)) };
  });
}
