import fc, { type Arbitrary } from 'fast-check';
import type { Draw } from '../../scenarios/format/scenario.js';
import { defined, listOf, rarely, weighted } from './actor.js';

/** Often a round number, so that shapes meet the edges of windows and of each other. */
function pixels(min: number, max: number): Arbitrary<number> {
  const tens = fc.integer({ min: min / 10, max: max / 10 }).map((count) => 10 * count);
  return fc.oneof(tens, fc.integer({ min, max }));
}

export const coordinate = pixels(-20, 70);
const extent = weighted([5, pixels(0, 80)], [1, fc.constant(0)]);
const angle = fc.integer({ min: -30_000, max: 30_000 });
const lineWidth = rarely(2, fc.integer({ min: 0, max: 9 }));
const point = { x: coordinate, y: coordinate };
const rectangle = { ...point, width: extent, height: extent };
const metric = fc.integer({ min: 0, max: 12 });

function record<Fields extends object>(model: { [Key in keyof Fields]: Arbitrary<Fields[Key]> }): Arbitrary<Fields> {
  return fc.record<Fields>(model).map(defined);
}

function several<Shape>(shape: Arbitrary<Shape>, maxLength: number): Arbitrary<Shape[]> {
  return listOf(shape, { minLength: 1, maxLength });
}

const points = several(record(point), 5);
const rectangles = several(record(rectangle), 3);
const segments = several(record({ x1: coordinate, y1: coordinate, x2: coordinate, y2: coordinate }), 3);
const arcs = several(record({ ...rectangle, angle1: angle, angle2: angle }), 2);

const request: Arbitrary<Draw> = weighted<Draw>(
  [3, record({ type: fc.constant('ClearArea'), ...rectangle })],
  [1, record({ type: fc.constantFrom('CopyArea', 'CopyPlane'), ...rectangle })],
  [2, record({ type: fc.constant('PutImage'), ...rectangle, via: rarely(2, fc.constant('shm' as const)) })],
  [3, record({ type: fc.constantFrom('PolyPoint', 'FillPoly'), points })],
  [2, record({ type: fc.constant('PolyLine'), points, lineWidth })],
  [2, record({ type: fc.constant('PolySegment'), segments, lineWidth })],
  [2, record({ type: fc.constant('PolyRectangle'), rectangles, lineWidth })],
  [1, record({ type: fc.constant('PolyFillRectangle'), rectangles })],
  [1, record({ type: fc.constant('PolyArc'), arcs, lineWidth })],
  [1, record({ type: fc.constant('PolyFillArc'), arcs, arcMode: rarely(2, fc.constantFrom('Chord', 'PieSlice')) })],
  [
    2,
    record({
      type: fc.constantFrom('PolyText8', 'PolyText16', 'ImageText8', 'ImageText16'),
      ...point,
      text: fc.constantFrom('a', 'hello', 'né 𝄞'),
      font: rarely(2, record({ width: metric, ascent: metric, descent: metric })),
    }),
  ],
);

/** Any of the 16 requests, under 100 pixels across and near the window's top left corner, now and then through DRI. */
export const smallDrawing: Arbitrary<Draw> = weighted(
  [9, request],
  [1, request.map((drawing): Draw => ({ ...drawing, via: 'dri' }))],
);
