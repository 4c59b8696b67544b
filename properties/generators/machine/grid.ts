import fc, { type Arbitrary } from 'fast-check';
import { formatDuration } from '../../../scenarios/format/duration.js';
import type { Time as ScenarioTime } from '../../../scenarios/format/scenario.js';
import { type Stage, weighted } from '../actor.js';
import { MILLISECOND_NS, text, type Time } from '../times.js';

/** Four units make a whole number of ticks, near 10 ms. Times on such a grid often fall on one instant. */
export function unitNs({ tickNs }: Stage): number {
  return (Math.ceil((10 * MILLISECOND_NS) / tickNs) * tickNs) / 4;
}

/** Whole units, and now and then a nanosecond more or less. */
export function units(min: number, max: number): Arbitrary<Time> {
  const nudgeNs = weighted([14, fc.constant(0)], [1, fc.constantFrom(1, -1)]);
  return fc.tuple(fc.integer({ min, max }), nudgeNs).map(
    ([count, byNs]) =>
      (stage) =>
        Math.max(0, Math.floor(count * unitNs(stage)) + byNs),
  );
}

/** Groups come one after another, so that one run tries many. */
const UNITS_BETWEEN_GROUPS = 120;

/** A time from the beginning of the group's turn. */
export function inTurn(time: Arbitrary<Time>): Arbitrary<Time> {
  return time.map((since) => (stage) => (stage.id - 1) * UNITS_BETWEEN_GROUPS * unitNs(stage) + since(stage));
}

/** A step's time. A range may be so narrow that both of its ends are drawn. */
export function stepTime(min: number, max: number): Arbitrary<(stage: Stage) => ScenarioTime> {
  const widthNs = weighted([10, fc.constant(0)], [1, fc.constantFrom(1, 2, 3 * MILLISECOND_NS)]);
  return fc.tuple(units(min, max), widthNs).map(([time, byNs]) => (stage) => {
    const least = text(time, stage);
    return byNs === 0 ? least : { min: least, max: formatDuration(time(stage) + byNs) };
  });
}
