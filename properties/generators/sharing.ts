import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioStep, ScenarioTask } from '../../scenarios/format/scenario.js';
import { type Actor, defined, oneIn, perSecond, rarely, weighted } from './actor.js';
import { ordinary, type Scheduling } from './scheduling.js';
import { drawing, typist, window } from './screen.js';
import { burst, milliseconds, pause, shortBurst, start, text } from './times.js';

/** One way in which a task's work comes to depend on others. */
interface Dependency {
  /** The steps by which a task has `work` done. */
  use(work: ScenarioStep[]): ScenarioStep[];
  /** The tasks that it takes, for a user that has `work` done. */
  helpers?(work: ScenarioStep[]): ScenarioTask[];
  readonly semaphores?: Record<string, number>;
  readonly channels?: Record<string, { capacity: number }>;
}

const DEPENDENCIES = {
  mutex: (name) => ({ use: (work) => [{ lock: name }, ...work, { unlock: name }] }),
  semaphore: (name) => ({ use: (work) => [{ acquire: name }, ...work, { release: name }], semaphores: { [name]: 1 } }),
  server: (name) => ({
    use: () => [{ send: name }, { receive: `${name}.reply` }],
    helpers: (work) => [{ name, steps: [{ receive: name }, ...work, { send: `${name}.reply` }] }],
  }),
  child: (name) => ({
    use: () => [{ fork: name }, { reap: true }],
    helpers: (work) => [{ name, template: true, loop: false, steps: work }],
  }),
  'full channel': (name) => ({
    use: () => [{ send: name }, { send: name }],
    helpers: (work) => [{ name, steps: [{ receive: name }, ...work] }],
    channels: { [name]: { capacity: 1 } },
  }),
  condition: (name) => ({
    use: () => [{ lock: name }, { wait: { condition: name, mutex: name } }, { unlock: name }],
    helpers: (work) => [{ name, steps: [...work, { broadcast: name }, { sleep: '20ms' }] }],
  }),
  barrier: (name) => ({
    use: () => [{ barrier: { name, parties: 2 } }],
    helpers: (work) => [{ name, steps: [{ barrier: { name, parties: 2 } }, ...work] }],
  }),
} satisfies Record<string, (name: string) => Dependency>;

type Kind = keyof typeof DEPENDENCIES;

const kind = weighted<Kind>(
  [3, fc.constant('mutex')],
  [2, fc.constant('server')],
  [4, fc.constantFrom(...(Object.keys(DEPENDENCIES) as Kind[]))],
);

const background = weighted<Scheduling>([4, ordinary], [1, fc.constant({ class: 'idle' })]);

/**
 * An editor whose answer needs a lock, a server or a child that a batch job uses too. The batch job's work there may
 * depend in turn on a second one, and the editor may be a terminal with the real editor behind it.
 */
export const sharedResource: Arbitrary<Actor> = fc
  .record({
    window,
    drawing,
    typist,
    outer: kind,
    inner: rarely(3, kind),
    ownWork: weighted([5, shortBurst], [1, milliseconds(100, 900)]),
    batchWork: weighted([2, burst], [3, milliseconds(200, 2500)]),
    rest: pause,
    scheduling: background,
    count: rarely(4, fc.integer({ min: 2, max: 4 })),
    isBehindTerminal: oneIn(4),
    start,
  })
  .map((users) => (stage) => {
    const name = `editor${stage.id}`;
    const outer: Dependency = DEPENDENCIES[users.outer](`db${stage.id}`);
    const inner: Dependency | undefined = users.inner && DEPENDENCIES[users.inner](`store${stage.id}`);
    const long = [{ run: text(users.batchWork, stage) }];
    const slow = inner ? [{ run: '1ms' }, ...inner.use(long)] : long;
    const batchJob = (jobName: string, steps: ScenarioStep[]): ScenarioTask =>
      defined({
        name: `${jobName}${stage.id}`,
        ...users.scheduling,
        count: users.count,
        start: users.start(stage),
        steps: [...steps, { run: '1ms' }, { sleep: text(users.rest, stage) }],
      });
    const answer = [...outer.use([{ run: '200us' }]), { run: text(users.ownWork, stage) }];
    const [keys, echo] = [`keys${stage.id}`, `echo${stage.id}`];
    const handling = users.isBehindTerminal ? [{ send: keys }, { receive: echo }] : answer;
    const { input, eventsPerSecond } = users.typist(name, stage);
    return defined({
      tasks: [
        batchJob('indexer', outer.use(slow)),
        ...(outer.helpers?.(slow) ?? []),
        ...(inner ? [batchJob('backup', inner.use(long)), ...(inner.helpers?.(long) ?? [])] : []),
        { name, window: users.window, steps: [{ receive: 'input' }, ...handling, { draw: users.drawing }] },
        ...(users.isBehindTerminal
          ? [{ name: `vi${stage.id}`, steps: [{ receive: keys }, ...answer, { send: echo }] }]
          : []),
      ],
      input,
      channels: { ...outer.channels, ...inner?.channels },
      semaphores: { ...outer.semaphores, ...inner?.semaphores },
      stepsPerSecond: 12 * eventsPerSecond + perSecond(8, users.batchWork(stage) + users.rest(stage)),
    });
  });
