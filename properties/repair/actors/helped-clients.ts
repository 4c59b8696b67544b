import fc, { type Arbitrary } from 'fast-check';
import { formatDuration } from '../../../scenarios/format/duration.js';
import type { ScenarioStep, ScenarioTask } from '../../../scenarios/format/scenario.js';
import { type Actor, defined, rarely } from '../../generators/actor.js';
import { window } from '../../generators/screen.js';
import { milliseconds, text } from '../../generators/times.js';
import { DRAW, tie, work } from './parts.js';

/** A client that asks an IDLE server, which may hand the work to a child, change its class, or be done. */
export const idleService: Arbitrary<Actor> = fc
  .record({
    window,
    work,
    ties: fc.array(tie, { maxLength: 2 }),
    inbox: fc.constantFrom<ScenarioStep[][]>([{ receive: 'input' }], [{ sleep: '150ms' }, { poll: 'input' }]),
    keysPerSecond: fc.constantFrom(1, 4, 9),
    loop: rarely(3, fc.integer({ min: 1, max: 10 })),
  })
  .map((service) => (stage) => {
    const [name, server] = [`browser${stage.id}`, `cache${stage.id}`];
    const run = { run: text(service.work, stage) };
    const serving = [{ receive: server }, run, ...service.ties.flatMap((steps) => steps(stage)), { send: name }];
    return {
      tasks: [
        { name, window: service.window, steps: [...service.inbox, { send: server }, { receive: name }, DRAW] },
        defined<ScenarioTask>({ name: server, class: 'idle', loop: service.loop, steps: serving }),
        { name: `child${stage.id}`, template: true, loop: false, steps: [run] },
      ],
      input: [{ to: name, rate: service.keysPerSecond }],
      stepsPerSecond: 20 * service.keysPerSecond,
    };
  });

/** Two clients of different rank, one typed at for a while, need a lock that a batch job holds across searches. */
export const longLock: Arbitrary<Actor> = fc
  .record({ window, hold: milliseconds(300, 3000), gap: milliseconds(50, 500), keyAt: milliseconds(0, 2500) })
  .map((users) => (stage) => {
    const [editor, lock] = [`notes${stage.id}`, `index${stage.id}`];
    const use = [{ lock }, { run: '1ms' }, { unlock: lock }];
    const drawing = [
      { repeat: { times: 4, steps: [DRAW] } },
      { sync: true as const },
      { sleep: text(users.gap, stage) },
    ];
    const holding = [{ lock }, { run: text(users.hold, stage) }, { unlock: lock }, { sleep: text(users.gap, stage) }];
    return {
      tasks: [
        { name: editor, window: users.window, steps: [{ receive: 'input' }, ...use] },
        { name: `monitor${stage.id}`, window: users.window, steps: [...drawing, ...use] },
        { name: `scanner${stage.id}`, steps: holding },
      ],
      input: [{ to: editor, at: text(users.keyAt, stage) }],
      stepsPerSecond: 60,
    };
  });

/** A helper is lent INTERACTIVE, and then a real-time task holds the CPU until the helper's edge may have decayed. */
export const stalledHelper: Arbitrary<Actor> = fc
  .record({ window, stall: milliseconds(1800, 2600), helperWork: milliseconds(150, 1500) })
  .map((chain) => (stage) => {
    const [name, helper] = [`mailer${stage.id}`, `speller${stage.id}`];
    const stalling = [{ sleep: '240ms' }, { run: text(chain.stall, stage) }];
    return {
      tasks: [
        {
          name,
          window: chain.window,
          steps: [DRAW, { sync: true }, { send: helper }, { sleep: '1000s' }],
          start: '200ms',
        },
        { name: helper, steps: [{ receive: helper }, { run: text(chain.helperWork, stage) }] },
        { name: `burner${stage.id}`, class: 'fifo', loop: false, steps: stalling },
      ],
      stepsPerSecond: 10,
    };
  });

/** A client wakes a helper just as its loan runs out, or a tick before. */
export const lateHandover: Arbitrary<Actor> = fc.constantFrom(0, 1).map((earlyTicks) => ({ id, tickNs }) => {
  const helper = `printer${id}`;
  const loanNs = (Math.floor(200e6 / tickNs) - earlyTicks) * tickNs;
  const steps: ScenarioStep[] = [{ sync: true }, { run: formatDuration(loanNs) }, { send: helper }];
  return {
    tasks: [
      { name: `writer${id}`, listens: true, loop: false, steps },
      { name: helper, steps: [{ receive: helper }, { run: '1ms' }] },
    ],
    stepsPerSecond: 5,
  };
});
