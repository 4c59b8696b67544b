import type { Scenario } from '../../scenarios/format/scenario.js';
import { type Change, type Direction, largeChanges, type Line } from './change.js';
import { breakdownAsDifference, type Difference, differenceOf, firstParting, type Rule } from './difference.js';
import { Pair } from './pair.js';
import type { Both, Version } from './versions.js';

/** A workload and its place in the search. */
export interface Numbered {
  readonly index: number;
  readonly scenario: Scenario;
}

/** What some workloads showed. Tallies add up in the order of their workloads. */
export interface Tally {
  readonly runs: number;
  /** Workloads whose schedules differ at all. */
  readonly differing: number;
  /** The classes that tasks were in. */
  readonly classes: readonly string[];
  /** How the tasks of the last workload fared. */
  readonly lastLines: readonly Line[];
  readonly worst?: Numbered & { readonly size: number; readonly difference: Difference };
  readonly best?: Numbered & Change;
  /** The largest loss, whether or not it survives jitter. */
  readonly unjittered?: Numbered & Change;
}

export const NOTHING: Tally = { runs: 0, differing: 0, classes: [], lastLines: [] };

/** Nothing that comes later can be worse. */
export function isSettled({ worst }: Tally): boolean {
  return worst?.size === Infinity;
}

function larger<Sized extends { readonly size: number }>(earlier?: Sized, later?: Sized): Sized | undefined {
  return later && later.size > (earlier?.size ?? 0) ? later : earlier;
}

export function added(earlier: Tally, later: Tally): Tally {
  return {
    runs: earlier.runs + later.runs,
    differing: earlier.differing + later.differing,
    classes: [...new Set([...earlier.classes, ...later.classes])],
    lastLines: later.lastLines,
    worst: larger(earlier.worst, later.worst),
    best: larger(earlier.best, later.best),
    unjittered: larger(earlier.unjittered, later.unjittered),
  };
}

/** The size of a loss and of a gain. */
export type Sizes = Readonly<Record<Direction, number>>;

/** What a change must reach to lead the tally, and at least `least`. */
export function leadOf({ worst, best }: Tally, least: Sizes = { loss: 0, gain: 0 }): Sizes {
  return { loss: Math.max(least.loss, worst?.size ?? 0), gain: Math.max(least.gain, best?.size ?? 0) };
}

/** Of one workload. Jitter is dear, so changes smaller than `least` are passed over. */
export function tallyOf(versions: Both<Version>, workload: Numbered, rule: Rule, least = leadOf(NOTHING)): Tally {
  const failing = (difference: Difference): Tally['worst'] => ({ ...workload, difference, size: difference.size });
  try {
    const pair = new Pair(versions, workload.scenario);
    const difference = differenceOf(pair, rule, least.loss);
    const gain = rule === 'exact' ? undefined : pair.largestSurviving('gain', rule, least.gain);
    const [loss] = rule === 'exact' ? [] : largeChanges(pair.lines, 'loss', rule);
    return {
      runs: 1,
      differing: firstParting(pair.schedules) ? 1 : 0,
      classes: [...pair.classes],
      lastLines: pair.lines,
      worst: difference && failing(difference),
      best: gain && { ...workload, ...gain },
      unjittered: loss && { ...workload, ...loss },
    };
  } catch (error) {
    return { ...NOTHING, runs: 1, worst: failing(breakdownAsDifference(error, rule)) };
  }
}
