import type { Run } from '../property.js';

const SECOND_NS = 1_000_000_000n;

/** Tick k falls at ⌊k·10⁹/hz⌋ ns. It is worked out in big integers, apart from the machine's own clock. */
export class Ticks {
  private readonly hz: bigint;

  constructor({ workload }: Run) {
    this.hz = BigInt(workload.hz);
  }

  timeNs(tick: number): number {
    return Number((BigInt(tick) * SECOND_NS) / this.hz);
  }

  /** The number of ticks before a time, which is also the first tick at or after it. */
  before(timeNs: number): number {
    return Number((BigInt(timeNs) * this.hz + SECOND_NS - 1n) / SECOND_NS);
  }

  roundUpNs(timeNs: number): number {
    return this.timeNs(this.before(timeNs));
  }

  fallsAt(timeNs: number): boolean {
    return this.roundUpNs(timeNs) === timeNs;
  }
}
