import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioStep } from '../../../scenarios/format/scenario.js';
import { type Actor, perSecond } from '../../generators/actor.js';
import { text } from '../../generators/times.js';
import { DRAW, tenths, work } from './parts.js';

const SCREEN = { x: 0, y: 0, width: 1024, height: 768 };

/** Keeps X so busy that it spends its counter, beside a client whose last children are born without ticks. */
export const flood: Arbitrary<Actor> = fc
  .record({ frame: tenths(1, 10), work, children: fc.constantFrom(1, 8) })
  .map(({ children: times, ...game }) => (stage) => {
    const child = `tile${stage.id}`;
    const image: ScenarioStep = { draw: { type: 'PutImage', ...SCREEN } };
    const brood = [
      { repeat: { times, steps: [{ fork: child }] } },
      { repeat: { times, steps: [{ reap: true as const }] } },
    ];
    return {
      tasks: [
        { name: `tiler${stage.id}`, window: SCREEN, steps: [DRAW, ...brood, { sleep: '100ms' }] },
        { name: child, template: true, loop: false, steps: [{ run: text(game.work, stage) }] },
        { name: `flood${stage.id}`, window: SCREEN, steps: [{ run: text(game.frame, stage) }, image] },
      ],
      stepsPerSecond: 600,
    };
  });

/** Above INTERACTIVE, and woken between ticks, so that it interrupts slices. */
export const interrupter: Arbitrary<Actor> = fc
  .record({ className: fc.constantFrom('kthread', 'fifo'), work: tenths(1, 25), gap: tenths(40, 150) })
  .map((task) => (stage) => {
    const steps = [{ run: text(task.work, stage) }, { disk: text(task.gap, stage) }];
    return {
      tasks: [{ name: `driver${stage.id}`, class: task.className, steps }],
      stepsPerSecond: perSecond(3, task.gap(stage)),
    };
  });

/** A game beside one batch job that comes and goes between ticks, so that the reserve counts parts of ticks. */
export const gameAndCopy: Arbitrary<Actor> = fc
  .record({ frame: tenths(100, 400), work: tenths(1, 30), gap: tenths(10, 200) })
  .map((pair) => (stage) => ({
    tasks: [
      { name: `chess${stage.id}`, window: SCREEN, steps: [{ poll: 'input' }, DRAW, { run: text(pair.frame, stage) }] },
      { name: `copy${stage.id}`, steps: [{ run: text(pair.work, stage) }, { disk: text(pair.gap, stage) }] },
    ],
    input: [{ to: `chess${stage.id}`, at: '0s' }],
    stepsPerSecond: perSecond(6, pair.frame(stage)) + perSecond(1, 3 * stage.tickNs),
  }));
