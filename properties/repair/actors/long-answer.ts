import fc, { type Arbitrary } from 'fast-check';
import { formatDuration } from '../../../scenarios/format/duration.js';
import type { ScenarioStep, ScenarioTask } from '../../../scenarios/format/scenario.js';
import { type Actor, rarely } from '../../generators/actor.js';
import { window } from '../../generators/screen.js';
import { milliseconds, text } from '../../generators/times.js';
import { tenths } from './parts.js';

/** The ways to hand work to a helper: what the client does, and what the helper does before the work. */
const HANDOVERS: ((helper: string) => [ScenarioStep[], Pick<ScenarioTask, 'template' | 'loop'>, ScenarioStep[]])[] = [
  (helper) => [[{ send: helper }], {}, [{ receive: helper }]],
  (helper) => [[{ release: helper }], {}, [{ acquire: helper }]],
  (helper) => [[{ fork: helper }, { reap: true }], { template: true, loop: false }, []],
  (helper) => [[{ fork: helper }], { template: true, loop: false }, []],
  (helper) => [[{ send: helper }, { receive: 'begun' }], {}, [{ receive: helper }, { send: 'begun' }]],
];

/**
 * A key starts work that outlasts a debt. The client hands a part on, perhaps waits for the helper, and
 * computes too. It writes a log all along, which shows at which tick its debt stops being passed on.
 */
export const longAnswer: Arbitrary<Actor> = fc
  .record({
    window,
    keyAt: milliseconds(1, 900),
    gap: rarely(4, milliseconds(1, 2000)),
    handover: fc.constantFrom(...HANDOVERS),
    helperWork: milliseconds(100, 2500),
    piece: tenths(10, 40),
  })
  .map(({ keyAt, gap, ...job }) => (stage) => {
    const [name, helper, logger] = [`viewer${stage.id}`, `converter${stage.id}`, `logger${stage.id}`];
    const [handing, kind, taking] = job.handover(helper);
    const computing = { repeat: { times: 1000, steps: [{ run: text(job.piece, stage) }, { send: logger }] } };
    const timesNs = gap ? [keyAt(stage), keyAt(stage) + gap(stage)] : [keyAt(stage)];
    return {
      tasks: [
        { name, window: job.window, steps: [{ receive: 'input' }, ...handing, computing] },
        { name: helper, ...kind, steps: [...taking, { run: text(job.helperWork, stage) }] },
        { name: logger, steps: [{ poll: logger }, { sleep: '300ms' }] },
      ],
      input: timesNs.map((atNs) => ({ to: name, at: formatDuration(atNs) })),
      stepsPerSecond: 80,
    };
  });
