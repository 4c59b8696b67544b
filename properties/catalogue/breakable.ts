// A bound that no run was long enough to break proves nothing.
import type { Declared } from '../contracts/declared.js';
import type { Run } from '../property.js';
import { inMs } from './words.js';

/** A run with less rivalry than this is short by any measure, so its scheduler's declarations are not to blame. */
const LONG_RIVALRY_NS = 1e9;

export function breakableIn(className: string): string {
  return `a run was long enough to break the bound in class ${className}`;
}

/** The plug-ins' classes, or else OTHER. FIFO promises its members nothing. */
export function breakableInOwnClasses({ ownClasses }: Declared): string[] {
  const rotating = ownClasses.filter((name) => name !== 'fifo');
  return (rotating.length > 0 ? rotating : ['other']).map(breakableIn);
}

export interface Exposure {
  readonly className: string;
  /** How far the measure could have gone in this run. */
  readonly rivalryNs: number;
  readonly boundNs: number;
  /** What the scheduler declared that went into the bound, such as `quantum`. */
  readonly declaration?: string | undefined;
}

export function noteExposure(run: Run, { className, rivalryNs, boundNs, declaration }: Exposure): void {
  if (rivalryNs > boundNs) run.reached(breakableIn(className));
  else if (declaration !== undefined && rivalryNs >= LONG_RIVALRY_NS) {
    const reason = `the declared ${declaration} puts it at ${inMs(boundNs)}, where rivals ran for ${inMs(rivalryNs)}`;
    run.missed(breakableIn(className), reason);
  }
}
