import type { ReserveTerms } from '../contract.js';
import type { Cpu } from '../scheduler.js';
import type { Task } from '../task.js';

export const RESERVE_CLASS = 'reserve';

/** One tick in twenty, which leaves a game 95%. */
const INTERACTIVE_TICKS_PER_SLICE = 19;

export function reserveTerms(hz: number): ReserveTerms {
  const tickMs = 1000 / hz;
  return { from: 'interactive', runtimeMs: tickMs, periodMs: (INTERACTIVE_TICKS_PER_SLICE + 1) * tickMs };
}

/**
 * OTHER's guaranteed share. For every 19 ticks' time that INTERACTIVE computes while OTHER has work, the OTHER task that
 * has waited longest runs ahead of INTERACTIVE until the next tick. It stays in OTHER's queue, and its counter is not
 * used. Both sides count in CPU time: a child that lives for less than a tick is never billed, and a slice may be lost
 * to overheads or to a higher class.
 */
export class Reserve {
  holder: Task | undefined = undefined;
  /** OTHER's runnable tasks, least recently served first. */
  private readonly line = new Set<Task>();
  private readonly tickNs: number;
  private readonly dueAtNs: number;
  private owedNs = 0;
  private isDue = false;
  private lastTick = 0;
  private holderStartNs = 0;
  /** The CPU time of the running task that has been counted. */
  private countedNs = 0;

  constructor(hz: number) {
    this.tickNs = Math.ceil(1e9 / hz);
    this.dueAtNs = INTERACTIVE_TICKS_PER_SLICE * this.tickNs;
  }

  /** Counts what the running task has computed. Call it before anything changes. */
  count({ running }: Cpu): void {
    if (!running) return;
    const usedNs = running.cpuNs - this.countedNs;
    this.countedNs = running.cpuNs;
    if (running === this.holder) this.owedNs = Math.max(0, this.owedNs - INTERACTIVE_TICKS_PER_SLICE * usedNs);
    else if (running.class === 'interactive' && this.line.size > 0) {
      this.owedNs = Math.min(this.owedNs + usedNs, this.dueAtNs + this.tickNs);
    }
  }

  /** The holder is in OTHER again until `pick` returns it. */
  beginDecision(cpu: Cpu): void {
    this.count(cpu);
    this.suspend(cpu);
    // No `tick` comes while the CPU is idle, and the next bill must not be taken for the clock ticks that were missed.
    this.lastTick = cpu.tick;
  }

  /** The task is about to get the CPU. */
  countFrom(task: Task): void {
    this.countedNs = task.cpuNs;
  }

  /** Also for a task that has just been served. */
  sendToBack(task: Task): void {
    this.line.delete(task);
    this.line.add(task);
  }

  remove(task: Task, cpu: Cpu): void {
    this.giveUp(task, cpu);
    this.line.delete(task);
  }

  /** A holder that blocks, yields or leaves has had its slice. */
  giveUp(task: Task, cpu: Cpu): void {
    if (task !== this.holder) return;
    this.sendToBack(task);
    this.owedNs = 0;
    this.endSlice(cpu);
  }

  /** Slices begin and end on clock ticks, but none ends before its holder has computed. */
  tick(cpu: Cpu): void {
    if (cpu.tick === this.lastTick) return;
    this.lastTick = cpu.tick;
    if (this.holder && this.holder.cpuNs > this.holderStartNs) {
      this.sendToBack(this.holder);
      this.endSlice(cpu);
      cpu.reschedule();
    } else if (!this.holder && !this.isDue && this.owedNs >= this.dueAtNs) {
      this.isDue = true;
      cpu.reschedule();
    }
  }

  quietTicks(isInteractive: boolean): number {
    const leftNs = this.dueAtNs - this.owedNs;
    if (this.holder || (leftNs <= 0 && !this.isDue)) return 1;
    return isInteractive && this.line.size > 0 ? Math.ceil(leftNs / this.tickNs) : Infinity;
  }

  /** The task whose slice it is: one that a higher class interrupted, or the next in line if a slice is due. */
  pick(cpu: Cpu): Task | undefined {
    if (this.isDue) {
      this.isDue = false;
      [this.holder] = this.line;
      if (this.holder) this.holderStartNs = this.holder.cpuNs;
      else this.owedNs = 0;
    }
    if (this.holder) cpu.setClass(this.holder, RESERVE_CLASS);
    return this.holder;
  }

  private suspend(cpu: Cpu): void {
    if (this.holder) cpu.setClass(this.holder, 'other');
  }

  private endSlice(cpu: Cpu): void {
    this.suspend(cpu);
    this.holder = undefined;
  }
}
