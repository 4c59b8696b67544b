// What the thesis took from KLogger and `simulate` does not report. Both meters leave out the warm-up.
import type { EventOf, LoggedTask, LogReader } from '../../impl/log/events.js';

/** §5.4: the time from being scheduled to the next scheduling decision, and what was billed for it. */
export interface Quantum {
  readonly lengthNs: number;
  readonly billedTicks: number;
  /** §6.4: the task blocked, or woke the one that displaced it. */
  readonly isVoluntary: boolean;
}

export class QuantumMeter {
  /** By task name. */
  readonly quanta = new Map<string, Quantum[]>();
  private lastWake: EventOf<'wake'> | undefined = undefined;
  private pickedAtNs = 0;
  private billedTicks = 0;

  constructor(private readonly warmupNs: number) {}

  readonly observe = (log: LogReader): void => {
    log.on('elapse', ({ billedTicks }) => (this.billedTicks += billedTicks));
    log.on('wake', (wake) => {
      if (!wake.wasRunnable) this.lastWake = wake;
    });
    log.on('pick', ({ previous, next, atNs }) => {
      if (previous) this.endQuantum(previous, next, atNs);
      this.pickedAtNs = atNs;
      this.billedTicks = 0;
    });
  };

  private endQuantum(task: LoggedTask, next: LoggedTask | undefined, atNs: number): void {
    const { lastWake, pickedAtNs, billedTicks } = this;
    if (pickedAtNs < this.warmupNs || atNs === pickedAtNs) return;
    const wokeSuccessor = lastWake?.atNs === atNs && lastWake.waker === task && lastWake.task === next;
    const isVoluntary = task.state !== 'runnable' || wokeSuccessor;
    const quanta = this.quanta.get(task.name) ?? [];
    quanta.push({ lengthNs: atNs - pickedAtNs, billedTicks, isVoluntary });
    this.quanta.set(task.name, quanta);
  }
}

interface Wait {
  readonly name: string;
  /** Infinity while the task is not waiting. */
  sinceNs: number;
  totalNs: number;
}

/** The time that each task is runnable, but not running. */
export class WaitMeter {
  private readonly waitsByTaskId: Wait[] = [];

  constructor(private readonly warmupNs: number) {}

  readonly observe = (log: LogReader): void => {
    const waits = this.waitsByTaskId;
    log.on('spawn', ({ task }) => (waits[task.id] = { name: task.name, sinceNs: Infinity, totalNs: 0 }));
    log.on('wake', ({ task, wasRunnable, atNs }) => {
      if (!wasRunnable) waits[task.id]!.sinceNs = atNs;
    });
    log.on('pick', ({ previous, next, atNs }) => {
      if (previous?.state === 'runnable') waits[previous.id]!.sinceNs = atNs;
      if (next) this.endWait(waits[next.id]!, atNs);
    });
    log.on('end', ({ atNs }) => waits.forEach((wait) => this.endWait(wait, atNs)));
  };

  waitedNs(taskName: string): number {
    return this.waitsByTaskId.find((wait) => wait?.name === taskName)?.totalNs ?? 0;
  }

  private endWait(wait: Wait, atNs: number): void {
    wait.totalNs += Math.max(0, atNs - Math.max(wait.sinceNs, this.warmupNs));
    wait.sinceNs = Infinity;
  }
}
