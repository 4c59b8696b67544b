import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioStep, ScenarioTask } from '../../scenarios/format/scenario.js';
import { type Actor, defined, oneIn, perSecond, rarely, weighted } from './actor.js';
import { FOR_EVER } from './loads.js';
import { ordinary } from './scheduling.js';
import { drawing, typist, window } from './screen.js';
import { burst, milliseconds, pause, shortBurst, start, text } from './times.js';

/** Deep enough at times to reach the floor of the quanta. */
const depth = weighted(
  [8, fc.constant(1)],
  [3, fc.constant(0)],
  [3, fc.integer({ min: 2, max: 3 })],
  [2, fc.integer({ min: 4, max: 10 })],
);

/** A terminal and the processes behind it. Each key goes down the chain and, usually, an echo comes back. */
export const terminal: Arbitrary<Actor> = fc
  .record({
    window,
    drawing,
    typist,
    depth,
    work: weighted([4, shortBurst], [1, burst]),
    echoes: oneIn(5).map((isOneWay) => !isOneWay),
    /** The first process behind the terminal is a thread of it. */
    threaded: oneIn(5),
    /** What the last process does besides: write to the shared log, or fork a command. */
    errand: rarely(3, fc.constantFrom('log', 'fork')),
    start,
  })
  .map((chain) => (stage) => {
    const name = `xterm${stage.id}`;
    const down = (level: number): string => `keys${stage.id}.${level}`;
    const up = (level: number): string => `echo${stage.id}.${level}`;
    const command = `command${stage.id}`;
    const errands = { log: [{ send: 'log' }], fork: [{ fork: command }, { reap: true as const }] };
    const onward = (level: number): ScenarioStep[] => {
      if (level < chain.depth) return [{ send: down(level) }, ...(chain.echoes ? [{ receive: up(level) }] : [])];
      return [{ run: text(chain.work, stage) }, ...(chain.errand ? errands[chain.errand] : [])];
    };
    const steps = [{ receive: 'input' }, ...onward(0), { draw: chain.drawing }];
    const tasks: ScenarioTask[] = [defined({ name, window: chain.window, start: chain.start(stage), steps })];
    for (let level = 1; level <= chain.depth; level++) {
      const answer = chain.echoes ? [{ send: up(level - 1) }] : [];
      tasks.push(
        defined({
          name: level === 1 ? `vi${stage.id}` : `filter${stage.id}.${level}`,
          process: chain.threaded && level === 1 ? name : undefined,
          steps: [{ receive: down(level - 1) }, { run: '100us' }, ...onward(level), ...answer],
        }),
      );
    }
    if (chain.errand === 'fork') tasks.push({ name: command, template: true, loop: false, steps: [{ run: '8ms' }] });
    const { input, eventsPerSecond } = chain.typist(name, stage);
    return { tasks, input, stepsPerSecond: eventsPerSecond * 6 * (chain.depth + 1) };
  });

/** A client that draws what a busy worker, with no window of its own, computes. */
export const renderer: Arbitrary<Actor> = fc
  .record({ window, drawing, work: milliseconds(10, 300), capacity: rarely(2, fc.integer({ min: 1, max: 3 })), start })
  .map(({ capacity, work, ...viewer }) => (stage) => {
    const frames = `frames${stage.id}`;
    return defined({
      tasks: [
        { name: `viewer${stage.id}`, window: viewer.window, steps: [{ receive: frames }, { draw: viewer.drawing }] },
        defined({
          name: `worker${stage.id}`,
          start: viewer.start(stage),
          steps: [{ run: text(work, stage) }, { send: frames }],
        }),
      ],
      channels: capacity === undefined ? undefined : { [frames]: { capacity } },
      stepsPerSecond: perSecond(6, work(stage)),
    });
  });

/** An editor and a batch job that both write to the log daemon. */
export const sharedLog: Arbitrary<Actor> = fc
  .record({ window, typist, work: milliseconds(20, 400), scheduling: ordinary, rest: rarely(3, pause) })
  .map((users) => (stage) => {
    const name = `editor${stage.id}`;
    const { input, eventsPerSecond } = users.typist(name, stage);
    const rest = users.rest ? [{ sleep: text(users.rest, stage) }] : [];
    return {
      tasks: [
        { name, window: users.window, steps: [{ receive: 'input' }, { run: '200us' }, { send: 'log' }] },
        { name: `syslog${stage.id}`, steps: [{ receive: 'log' }, { run: '100us' }] },
        {
          name: `batch${stage.id}`,
          ...users.scheduling,
          steps: [{ run: text(users.work, stage) }, { send: 'log' }, ...rest],
        },
      ],
      input,
      stepsPerSecond: 6 * eventsPerSecond + perSecond(4, users.work(stage)),
    };
  });

/** A client with a second thread that only computes. */
export const threadedClient: Arbitrary<Actor> = fc
  .record({ window, drawing, typist, start })
  .map((client) => (stage) => {
    const name = `office${stage.id}`;
    const { input, eventsPerSecond } = client.typist(name, stage);
    return {
      tasks: [
        { name, window: client.window, steps: [{ receive: 'input' }, { run: '500us' }, { draw: client.drawing }] },
        defined({ name: `speller${stage.id}`, process: name, start: client.start(stage), steps: [FOR_EVER] }),
      ],
      input,
      stepsPerSecond: 5 * eventsPerSecond,
    };
  });
