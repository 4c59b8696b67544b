import type { EventOf, LoggedTask, LogReader } from '../../impl/log/events.js';

/** §5.4: the time from being scheduled to the next scheduling decision, and what was billed for it. */
export interface Quantum {
  readonly lengthNs: number;
  readonly billedTicks: number;
  /** §6.4: the task blocked, or woke the one that displaced it. */
  readonly isVoluntary: boolean;
}

export interface Reading {
  readonly quanta: Quantum[];
  /** Runnable, but not running. */
  waitedNs: number;
}

/** Measures what the thesis took from KLogger and `simulate` does not report, after the warm-up. */
export class Meter {
  /** By task name. */
  readonly readings = new Map<string, Reading>();
  private readonly waitingSinceNs = new Map<LoggedTask, number>();
  private lastWake: EventOf<'wake'> | undefined = undefined;
  private pickedAtNs = 0;
  private billedTicks = 0;

  constructor(private readonly warmupNs: number) {}

  readonly observe = (log: LogReader): void => {
    log.on('elapse', ({ billedTicks }) => (this.billedTicks += billedTicks));
    log.on('wake', (wake) => {
      if (wake.wasRunnable) return;
      this.lastWake = wake;
      this.waitingSinceNs.set(wake.task, wake.atNs);
    });
    log.on('pick', ({ previous, next, atNs }) => {
      if (previous) this.endQuantum(previous, next, atNs);
      if (previous?.state === 'runnable') this.waitingSinceNs.set(previous, atNs);
      if (next) this.endWait(next, atNs);
      this.pickedAtNs = atNs;
      this.billedTicks = 0;
    });
    log.on('end', ({ atNs }) => this.waitingSinceNs.forEach((_, task) => this.endWait(task, atNs)));
  };

  private endQuantum(task: LoggedTask, next: LoggedTask | undefined, atNs: number): void {
    const { lastWake, pickedAtNs, billedTicks } = this;
    if (pickedAtNs < this.warmupNs || atNs === pickedAtNs) return;
    const wokeSuccessor = lastWake?.atNs === atNs && lastWake.waker === task && lastWake.task === next;
    const isVoluntary = task.state !== 'runnable' || wokeSuccessor;
    this.readingOf(task).quanta.push({ lengthNs: atNs - pickedAtNs, billedTicks, isVoluntary });
  }

  private endWait(task: LoggedTask, atNs: number): void {
    const sinceNs = Math.max(this.waitingSinceNs.get(task) ?? atNs, this.warmupNs);
    this.readingOf(task).waitedNs += Math.max(0, atNs - sinceNs);
    this.waitingSinceNs.delete(task);
  }

  private readingOf({ name }: LoggedTask): Reading {
    let reading = this.readings.get(name);
    if (!reading) this.readings.set(name, (reading = { quanta: [], waitedNs: 0 }));
    return reading;
  }
}
