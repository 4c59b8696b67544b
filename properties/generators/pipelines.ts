import fc, { type Arbitrary } from 'fast-check';
import { type Actor, defined, perSecond, rarely } from './actor.js';
import { FOR_EVER } from './loads.js';
import { ordinary } from './scheduling.js';
import { drawing, typist, window } from './screen.js';
import { milliseconds, pause, start, text } from './times.js';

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
