import type { Packed } from './recording.js';

/** Values in order of time. */
export class Series<Value> {
  private readonly timesNs: number[] = [];
  private readonly values: Value[] = [];

  constructor(
    /** A `state` holds until the next one; an `event` is over at once. */
    private readonly kind: 'state' | 'event',
  ) {}

  get length(): number {
    return this.values.length;
  }

  add(atNs: number, value: Value): void {
    if (this.kind === 'state') {
      if (this.timesNs.at(-1) === atNs) {
        this.timesNs.pop();
        this.values.pop();
      }
      if (this.values.at(-1) === value) return;
    }
    this.timesNs.push(atNs);
    this.values.push(value);
  }

  /** Forgets all before `fromNs` but the state that holds then, and returns how many values lie after it. */
  trim(fromNs: number): number {
    const past = this.timesNs.findLastIndex((atNs) => atNs <= fromNs) + 1;
    const after = this.length - past;
    const dropped = this.kind === 'state' ? past - 1 : this.timesNs.findLastIndex((atNs) => atNs < fromNs) + 1;
    this.timesNs.splice(0, dropped);
    this.values.splice(0, dropped);
    return after;
  }

  pack(): Packed<Value> {
    return { gapsNs: this.timesNs.map((atNs, index) => atNs - (this.timesNs[index - 1] ?? 0)), values: this.values };
  }
}
