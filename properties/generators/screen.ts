import fc, { type Arbitrary } from 'fast-check';
import { SECOND_NS } from '../../impl/machine/clock.js';
import type { Rectangle } from '../../impl/x/requests.js';
import { formatDuration } from '../../scenarios/format/duration.js';
import type { Draw, ScenarioInput } from '../../scenarios/format/scenario.js';
import { type Stage, weighted } from './actor.js';
import { smallDrawing } from './drawings.js';
import { MICROSECOND_NS, MILLISECOND_NS, moment, text } from './times.js';

/** Quarters of the screen, which cover each other exactly or not at all, and a few that overlap in other ways. */
export const window: Arbitrary<Rectangle> = weighted<Rectangle>(
  [
    8,
    fc
      .record({ x: fc.constantFrom(0, 512), y: fc.constantFrom(0, 384) })
      .map(({ x, y }) => ({ x, y, width: 500, height: 380 })),
  ],
  [2, fc.constantFrom({ x: 300, y: 200, width: 400, height: 300 }, { x: 900, y: 700, width: 300, height: 200 })],
  [1, fc.constant({ x: 0, y: 0, width: 1024, height: 768 })],
);

const typicalDrawing: Arbitrary<Draw> = fc.constantFrom<Draw[]>(
  { type: 'ClearArea', x: 0, y: 0, width: 10, height: 10 },
  { type: 'ImageText8', x: 10, y: 20, text: 'a' },
  { type: 'PolyFillRectangle', rectangles: [{ x: 0, y: 0, width: 300, height: 200 }] },
  { type: 'PutImage', x: 0, y: 0, width: 352, height: 288, via: 'shm' },
  { type: 'PolySegment', segments: [{ x1: 0, y1: 0, x2: 600, y2: 100 }] },
  { type: 'PolyFillArc', arcs: [{ x: 50, y: 50, width: 80, height: 80, angle1: 0, angle2: 11520 }] },
);

export const drawing = weighted([4, typicalDrawing], [1, smallDrawing]);

export interface Typing {
  readonly input: ScenarioInput[];
  /** Averaged over a long run. */
  readonly eventsPerSecond: number;
}

export type Typist = (to: string, stage: Stage) => Typing;

const singleKey: Arbitrary<Typist> = moment.map((at) => (to, stage) => ({
  input: [{ to, at: text(at, stage) }],
  eventsPerSecond: 0,
}));

export const steady: Arbitrary<Typist> = fc.integer({ min: 1, max: 12 }).map((rate) => (to) => ({
  input: [{ to, rate }],
  eventsPerSecond: rate,
}));

const spell: Arbitrary<Typist> = fc
  .record({ from: moment, rate: fc.constantFrom(8, 100, 1000, 100_000), events: fc.integer({ min: 2, max: 40 }) })
  .map(({ from, rate, events }) => (to, stage) => ({
    input: [{ to, rate, from: text(from, stage), until: formatDuration(from(stage) + (events * SECOND_NS) / rate) }],
    eventsPerSecond: events / 5,
  }));

/** An event just before every tick, so that X is the task that each tick bills. */
const storm: Arbitrary<Typist> = fc.integer({ min: 50, max: 6000 }).map((lengthMs) => (to, { tickNs }) => {
  const [from, until] = [
    formatDuration(tickNs - 10 * MICROSECOND_NS),
    formatDuration(tickNs + lengthMs * MILLISECOND_NS),
  ];
  return { input: [{ to, rate: Math.min(1000, Math.round(SECOND_NS / tickNs)), from, until }], eventsPerSecond: 50 };
});

export const typist = weighted([16, singleKey], [15, steady], [8, spell], [1, storm]);
