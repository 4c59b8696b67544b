import type { MovieSpec } from '../workload.js';
import { SECOND_NS } from './clock.js';
import type { Kernel } from './kernel.js';
import type { Thread } from './thread.js';
import { WaitQueue } from './wait-queue.js';

/** Frames between a decoder and a viewer. §5.5: a frame is never shown early, nor over half a frame late. */
export class Movie {
  viewer: Thread | undefined = undefined;
  private nextToDecode = 0;
  /** Every earlier frame has been shown or dropped. */
  private nextToShow = 0;
  private readonly decoding = new Map<Thread, { frame: number; beganNs: number }>();
  private lastDecodingNs = 0;
  private readonly decoded: number[] = [];
  readonly decoders: WaitQueue;
  readonly viewers: WaitQueue;
  private readonly halfFrameNs: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly name: string,
    private readonly spec: MovieSpec,
  ) {
    this.decoders = new WaitQueue(kernel, 'movie', name);
    this.viewers = new WaitQueue(kernel, 'movie', name);
    this.halfFrameNs = SECOND_NS / spec.framesPerSecond / 2;
  }

  beginDecoding(thread: Thread): boolean {
    if (this.decoded.length >= this.spec.bufferFrames) return this.decoders.wait(thread);
    const beganNs = this.kernel.nowNs;
    // Judged by when the frame will be ready, or a slow decoder would finish nothing but late frames.
    const readyNs = beganNs + Math.min(this.lastDecodingNs, this.spec.bufferFrames * 2 * this.halfFrameNs);
    while (this.isLate(this.nextToDecode, readyNs)) this.nextToDecode += 1;
    this.decoding.set(thread, { frame: this.nextToDecode++, beganNs });
    return true;
  }

  finishDecoding(thread: Thread): void {
    const { frame, beganNs } = this.decoding.get(thread)!;
    this.lastDecodingNs = this.kernel.nowNs - beganNs;
    this.decoded.push(frame);
    if (this.decoding.size > 1) this.decoded.sort((a, b) => a - b);
    this.viewers.wakeAll(thread);
  }

  /** When the oldest decoded frame is due. With none, the thread blocks until there is one. */
  awaitDecoded(thread: Thread): number | undefined {
    const frame = this.decoded[0];
    if (frame !== undefined) return this.dueNs(frame);
    this.viewers.wait(thread);
    return undefined;
  }

  /** Whether there is a frame to draw now. */
  takeDueFrame(thread: Thread): boolean {
    const { decoded } = this;
    this.dropLateFrames(thread);
    while (decoded.length > 0 && decoded[0]! < this.nextToShow) decoded.shift();
    const isDue = decoded[0] === this.nextToShow && this.dueNs(this.nextToShow) <= this.kernel.nowNs;
    if (isDue) {
      decoded.shift();
      this.settleFrame(thread, true);
    }
    if (decoded.length < this.spec.bufferFrames) this.decoders.wakeOne(thread);
    return isDue;
  }

  /** A viewer that is starved never gets to count its losses. */
  finish(): void {
    if (this.viewer && this.viewer.state !== 'dead') this.dropLateFrames(this.viewer);
  }

  private dropLateFrames(viewer: Thread): void {
    while (this.isLate(this.nextToShow, this.kernel.nowNs)) this.settleFrame(viewer, false);
  }

  private settleFrame(task: Thread, shown: boolean): void {
    const dueNs = this.dueNs(this.nextToShow++);
    this.kernel.events.emit({ type: 'frame', atNs: this.kernel.nowNs, task, movie: this.name, dueNs, shown });
  }

  private isLate(frame: number, atNs: number): boolean {
    return atNs > this.dueNs(frame) + this.halfFrameNs;
  }

  private dueNs(frame: number): number {
    return this.spec.startNs + Math.floor((frame * SECOND_NS) / this.spec.framesPerSecond);
  }
}
