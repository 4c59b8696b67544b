/** What the thesis says of a quantity, and which simulated values count as agreeing. */
export interface Expectation {
  /** The thesis's number, or the gist of its statement. */
  readonly published: number | string;
  readonly unit: string;
  readonly min: number;
  readonly max: number;
}

/**
 * `calibrated`: the number went into a model, follows from one that did, or a model was adjusted to it.
 * `extrapolated`: the thesis never measured this case, which is held to what it says of another.
 */
export type Role = 'calibrated' | 'predicted' | 'extrapolated';

export interface Claim {
  readonly source: string;
  readonly quantity: string;
  readonly role: Role;
  readonly expected: Expectation;
  readonly measure: () => number;
}

export interface Axis {
  readonly title: string;
  readonly log?: boolean;
  readonly domain?: readonly [number, number];
}

export interface Datum {
  readonly x: number | string;
  readonly y: number | string;
  readonly series?: number | string;
  readonly panel?: string;
  /** For the data file only. */
  readonly label?: string;
}

/** A plot, apart from how it is drawn. */
export interface Chart {
  /** `bars` has names along y. `grid` has names along both axes, and a percentage as its series. */
  readonly kind: 'lines' | 'steps' | 'points' | 'bars' | 'grid';
  readonly x: Axis;
  readonly y: Axis;
  /** What the series are. */
  readonly legend?: string;
  readonly data: readonly Datum[];
}

export interface Figure {
  /** Names its files. */
  readonly name: string;
  readonly title: string;
  readonly chart: () => Chart;
}

export interface Experiment {
  readonly title: string;
  readonly setup: string;
  readonly claims: readonly Claim[];
  readonly figures: readonly Figure[];
}

export function predicted(source: string, quantity: string, expected: Expectation, measure: () => number): Claim {
  return { source, quantity, role: 'predicted', expected, measure };
}

export function calibrated(source: string, quantity: string, expected: Expectation, measure: () => number): Claim {
  return { source, quantity, role: 'calibrated', expected, measure };
}

export function extrapolated(source: string, quantity: string, expected: Expectation, measure: () => number): Claim {
  return { source, quantity, role: 'extrapolated', expected, measure };
}
