export const SECOND_NS = 1e9;

/** Converts between ticks and time. Tick k falls at ⌊k·10⁹/hz⌋ ns, so no rate drifts and every second is a tick. */
export class Clock {
  nowNs = 0;
  /** The last tick at or before now. */
  tick = 0;
  /** The longest distance between two ticks. */
  readonly tickNs: number;
  private readonly isEven: boolean;

  constructor(readonly hz: number) {
    this.tickNs = Math.ceil(SECOND_NS / hz);
    this.isEven = SECOND_NS % hz === 0;
  }

  timeOfNs(tick: number): number {
    if (this.isEven) return tick * this.tickNs;
    // Whole seconds are split off to keep the product below 2^53.
    return Math.floor(tick / this.hz) * SECOND_NS + Math.floor(((tick % this.hz) * SECOND_NS) / this.hz);
  }

  tickAtOrAfter(timeNs: number): number {
    if (this.isEven) return Math.ceil(timeNs / this.tickNs);
    return Math.floor(timeNs / SECOND_NS) * this.hz + Math.ceil(((timeNs % SECOND_NS) * this.hz) / SECOND_NS);
  }

  tickAtOrBefore(timeNs: number): number {
    return this.tickAtOrAfter(timeNs + 1) - 1;
  }
}
