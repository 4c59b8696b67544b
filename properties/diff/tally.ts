import type { Scenario } from '../../scenarios/format/scenario.js';
import { type Change, largeChanges, type Line } from './change.js';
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
  };
}

/** Adds one workload. Jitter is dear, so it is spent only on changes from `leastSize` up that would lead the tally. */
export function withWorkload(
  tally: Tally,
  versions: Both<Version>,
  workload: Numbered,
  rule: Rule,
  leastSize = 0,
): Tally {
  const failing = (difference: Difference): Tally['worst'] => ({ ...workload, difference, size: difference.size });
  try {
    const pair = new Pair(versions, workload.scenario);
    const difference = differenceOf(pair, rule, Math.max(leastSize, tally.worst?.size ?? 0));
    const gain = gainOf(pair, rule, Math.max(leastSize, tally.best?.size ?? 0));
    return added(tally, {
      runs: 1,
      differing: firstParting(pair.schedules) ? 1 : 0,
      classes: [...pair.classes],
      lastLines: pair.lines,
      worst: difference && failing(difference),
      best: gain && { ...workload, ...gain },
    });
  } catch (error) {
    return added(tally, { ...NOTHING, runs: 1, worst: failing(breakdownAsDifference(error, rule)) });
  }
}

function gainOf(pair: Pair, rule: Rule, leastSize: number): Change | undefined {
  if (rule === 'exact') return undefined;
  const candidates = largeChanges(pair.lines, 'gain', rule).filter(({ size }) => size >= leastSize);
  return pair.surviving(candidates, 'gain', rule);
}
