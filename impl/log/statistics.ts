import type { Workload } from '../workload.js';
import type { EventOf, LoggedTask, LogReader } from './events.js';
import { Histogram, type LatencySummary } from './histogram.js';

export interface TaskResult {
  name: string;
  /** At the end of the run; `interactive` once promoted. */
  class: string;
  /** In ticks, while interactive. */
  quantum: number | null;
  cpuNs: number;
  billedTicks: number;
  /** Dispatch latency (§6.3.1). The 99th percentile is at most 1% high. */
  latencyNs: LatencySummary;
  /** As X estimates and clips them, so nothing for DRI. */
  pixelsDrawn: number;
  /** For a task that shows a movie. */
  frames?: { shown: number; dropped: number };
}

/** All figures cover the time after the warm-up; `schedule` covers the whole run. */
export interface SimulationResult {
  durationNs: number;
  idleNs: number;
  /** Ticks, switches and classification. With `idleNs` and every `cpuNs` it adds up to `durationNs`. */
  overheadNs: number;
  /** The scenario's tasks in its order, then X, then forked children. */
  tasks: TaskResult[];
  schedule?: [name: string, ns: number][];
}

const NOT_WAITING = -1;

class Account {
  cpuNs = 0;
  billedTicks = 0;
  pixelsDrawn = 0;
  waitingSinceNs = NOT_WAITING;
  frames: TaskResult['frames'] = undefined;
  readonly latency = new Histogram();

  constructor(readonly task: Pick<LoggedTask, 'name' | 'class' | 'quantumTicks'>) {}

  result(): TaskResult {
    const { task, cpuNs, billedTicks, pixelsDrawn, frames } = this;
    const quantum = task.class === 'interactive' ? task.quantumTicks : null;
    const latencyNs = this.latency.summary();
    const result = { name: task.name, class: task.class, quantum, cpuNs, billedTicks, latencyNs, pixelsDrawn };
    return frames ? { ...result, frames } : result;
  }
}

/** Sums up a run from its log. */
export class Statistics {
  private readonly accounts: Account[] = [];
  private readonly schedule: SimulationResult['schedule'];
  private isWarm = false;
  private idleNs = 0;
  private overheadNs = 0;

  constructor(
    private readonly workload: Workload,
    keepSchedule: boolean,
  ) {
    this.schedule = keepSchedule ? [] : undefined;
  }

  readonly observe = (log: LogReader): void => {
    log.on('warm', () => (this.isWarm = true));
    log.on('spawn', ({ task }) => this.accounts.push(new Account(task)));
    log.on('elapse', (event) => this.elapse(event));
    log.on('wake', ({ task, wasRunnable, atNs }) => {
      if (!wasRunnable) this.accountOf(task).waitingSinceNs = atNs;
    });
    log.on('pick', ({ previous, next, atNs }) => {
      if (previous !== next && previous?.state === 'runnable') this.accountOf(previous).waitingSinceNs = atNs;
      if (next) this.endWait(this.accountOf(next), atNs);
    });
    log.on('drawn', ({ task, pixels, via }) => {
      if (this.isWarm && via !== 'dri') this.accountOf(task).pixelsDrawn += pixels;
    });
    log.on('frame', ({ task, dueNs, shown }) => {
      const frames = (this.accountOf(task).frames ??= { shown: 0, dropped: 0 });
      if (dueNs >= this.workload.warmupNs) frames[shown ? 'shown' : 'dropped'] += 1;
    });
    log.on('end', ({ atNs }) => this.accounts.forEach((account) => this.endWait(account, atNs)));
  };

  result(): SimulationResult {
    const { workload, idleNs, overheadNs, schedule } = this;
    // A name keeps its first place in a Map, so tasks that never started stay in the list.
    const byName = new Map<string, Account>();
    for (const spec of workload.tasks) {
      if (!spec.template) byName.set(spec.name, new Account({ name: spec.name, class: spec.class, quantumTicks: 0 }));
    }
    for (const account of this.accounts) byName.set(account.task.name, account);
    const tasks = [...byName.values()].map((account) => account.result());
    const result = { durationNs: workload.durationNs - workload.warmupNs, idleNs, overheadNs, tasks };
    return schedule ? { ...result, schedule } : result;
  }

  private accountOf(task: LoggedTask): Account {
    return this.accounts[task.id]!;
  }

  private elapse({ task, fromNs, atNs, cpuNs, overheadNs, billedTicks }: EventOf<'elapse'>): void {
    if (this.schedule) {
      const name = task?.name ?? 'idle';
      const last = this.schedule.at(-1);
      if (last?.[0] === name) last[1] += atNs - fromNs;
      else this.schedule.push([name, atNs - fromNs]);
    }
    if (!this.isWarm) return;
    this.overheadNs += overheadNs;
    if (!task) {
      this.idleNs += atNs - fromNs - overheadNs;
      return;
    }
    const account = this.accountOf(task);
    account.cpuNs += cpuNs;
    account.billedTicks += billedTicks;
  }

  private endWait(account: Account, atNs: number): void {
    if (account.waitingSinceNs === NOT_WAITING) return;
    if (this.isWarm) account.latency.add(atNs - Math.max(account.waitingSinceNs, this.workload.warmupNs));
    account.waitingSinceNs = NOT_WAITING;
  }
}
