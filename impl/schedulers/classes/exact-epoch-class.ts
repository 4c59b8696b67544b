import { EpochClass } from './epoch-class.js';

/**
 * A child's share under exact billing, where a task that lives for less than a tick pays nothing. With the larger half,
 * a relay of such tasks could hand one tick on for ever, and the epoch would never end.
 */
export function smallerHalf(parentTicks: number): number {
  return Math.floor(parentTicks / 2);
}

/** KTHREAD, OTHER and IDLE for `flow-fair`. */
export class ExactEpochClass extends EpochClass {
  protected override childTicks(parentTicks: number): number {
    return smallerHalf(parentTicks);
  }
}
