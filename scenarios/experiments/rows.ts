import type { Claim, Role } from './experiment.js';
import { KNOWN_MISSES } from './misses.js';

/** A published value beside the simulated one. */
export interface Row {
  readonly source: string;
  readonly quantity: string;
  /** The thesis's number, or the gist of its statement. */
  readonly published: number | string;
  readonly simulated: number;
  readonly unit: string;
  /** The simulated values that agree; null is no limit. */
  readonly accepted: { readonly min: number | null; readonly max: number | null };
  readonly role: Role;
  readonly within: boolean;
  /** Why it probably misses, if it is known to. */
  readonly reason?: string;
}

export interface Tally {
  readonly rows: number;
  readonly within: number;
}

const rounded = (value: number): number => Number(value.toPrecision(6));
const limit = (value: number): number | null => (Number.isFinite(value) ? rounded(value) : null);

export function judgeClaim({ source, quantity, role, expected, measure }: Claim): Row {
  const { published, unit, min, max } = expected;
  const simulated = measure();
  const within = simulated >= min && simulated <= max;
  const reason = KNOWN_MISSES.find(({ quantities }) => quantities.includes(quantity))?.reason;
  const accepted = { min: limit(min), max: limit(max) };
  const row = { source, quantity, published, simulated: rounded(simulated), unit, accepted, role, within };
  return within || reason === undefined ? row : { ...row, reason };
}

/** A row that used to hold, and no longer does. */
export function isNewMiss({ within, reason }: Row): boolean {
  return !within && reason === undefined;
}

export function tally(rows: readonly Row[], role: Role): Tally {
  const chosen = rows.filter((row) => row.role === role);
  return { rows: chosen.length, within: chosen.filter(({ within }) => within).length };
}
