import fc, { type Arbitrary } from 'fast-check';
import { SECOND_NS } from '../../impl/machine/clock.js';
import { formatDuration } from '../../scenarios/format/duration.js';
import { rarely, type Stage, weighted } from './actor.js';

export const MICROSECOND_NS = 1000;
export const MILLISECOND_NS = 1_000_000;

/** A time that may depend on the clock rate. */
export type Time = (stage: Stage) => number;

export function text(time: Time, stage: Stage): string {
  return formatDuration(time(stage));
}

export function milliseconds(min: number, max: number): Arbitrary<Time> {
  return fc.integer({ min, max }).map((count) => () => count * MILLISECOND_NS);
}

const partOfMillisecond: Arbitrary<Time> = fc
  .integer({ min: 1, max: 19 })
  .map((count) => () => count * 50 * MICROSECOND_NS);

/** Whole ticks, or a nanosecond to either side. */
const nearTicks: Arbitrary<Time> = fc.tuple(fc.integer({ min: 1, max: 6 }), fc.constantFrom(0, -1, 1)).map(
  ([ticks, nudgeNs]) =>
    (stage) =>
      ticks * stage.tickNs + nudgeNs,
);

export const shortBurst = weighted([3, partOfMillisecond], [1, nearTicks], [1, milliseconds(1, 8)]);

/** From a sliver of a tick to several quanta. */
export const burst = weighted(
  [3, milliseconds(1, 30)],
  [2, partOfMillisecond],
  [2, nearTicks],
  [2, milliseconds(30, 250)],
);

export const pause = weighted([4, milliseconds(2, 60)], [1, nearTicks], [2, milliseconds(60, 1200)]);

/** A second's boundary, or just to either side of it: the search runs there. */
const nearSecond: Arbitrary<Time> = fc
  .tuple(fc.integer({ min: 1, max: 3 }), fc.constantFrom(0, -1, 1), fc.constantFrom('ns', 'input', 'tick'))
  .map(([second, side, by]) => ({ tickNs }) => {
    const distanceNs = { ns: 1, input: 20 * MICROSECOND_NS, tick: tickNs }[by];
    return second * SECOND_NS + side * distanceNs;
  });

export const moment = weighted([3, milliseconds(0, 3500)], [2, nearSecond], [1, nearTicks]);

/** Most tasks are there from the beginning. */
export const start: Arbitrary<(stage: Stage) => string | undefined> = rarely(3, moment).map(
  (time) => (stage) => time && text(time, stage),
);
