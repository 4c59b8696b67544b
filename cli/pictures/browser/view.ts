import type { Recording } from '../recording.js';

export const MIN_VIEW_NS = 100;

/** The stretch of time on screen, and the pixels that it is spread over. */
export class View {
  fromNs = 0;
  toNs = 0;
  left = 0;
  width = 1;

  constructor(readonly recording: Recording) {}

  get lengthNs(): number {
    return this.toNs - this.fromNs;
  }

  xOf(atNs: number): number {
    return this.left + ((atNs - this.fromNs) / this.lengthNs) * this.width;
  }

  /** Like `xOf`, but never off the sides. */
  clippedXOf(atNs: number): number {
    return this.xOf(Math.min(this.toNs, Math.max(this.fromNs, atNs)));
  }

  timeAt(x: number): number {
    return this.fromNs + ((x - this.left) / this.width) * this.lengthNs;
  }

  /** Shows as nearly this stretch as the run allows. */
  show(fromNs: number, toNs: number): void {
    const { durationNs } = this.recording;
    const lengthNs = Math.min(durationNs, Math.max(MIN_VIEW_NS, toNs - fromNs));
    this.fromNs = Math.max(0, Math.min(durationNs - lengthNs, (fromNs + toNs - lengthNs) / 2));
    this.toNs = this.fromNs + lengthNs;
  }

  /** Scales the stretch shown, keeping `fixedNs` where it is. */
  zoom(factor: number, fixedNs = this.fromNs + this.lengthNs / 2): void {
    const scale = Math.max(factor, MIN_VIEW_NS / this.lengthNs);
    this.show(fixedNs - (fixedNs - this.fromNs) * scale, fixedNs + (this.toNs - fixedNs) * scale);
  }

  move(byNs: number): void {
    this.show(this.fromNs + byNs, this.toNs + byNs);
  }

  /** Shows the violation, or without one all that was recorded. */
  reset(): void {
    const { violation, fromNs, toNs, durationNs } = this.recording;
    if (!violation) return this.show(fromNs, toNs);
    const { sinceNs, atNs } = violation;
    const marginNs = atNs > sinceNs ? (atNs - sinceNs) / 2 : 20e6;
    this.show(Math.max(0, sinceNs - marginNs), Math.min(durationNs, atNs + marginNs));
  }
}
