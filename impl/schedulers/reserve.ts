import type { Cpu } from '../scheduler.js';
import type { Task } from '../task.js';

export const RESERVE_CLASS = 'reserve';

/** One tick in twenty, which leaves a game 95%. */
const INTERACTIVE_TICKS_PER_SLICE = 19;

/**
 * OTHER's guaranteed share. For every 19 ticks that INTERACTIVE takes while OTHER has work, the OTHER task that has
 * waited longest runs ahead of INTERACTIVE until the next tick. It stays in OTHER's queue, and its counter is not used.
 */
export class Reserve {
  holder: Task | undefined = undefined;
  /** OTHER's runnable tasks, least recently served first. */
  private readonly line = new Set<Task>();
  private owedTicks = 0;
  private isDue = false;
  private lastTick = 0;

  /** Also for a task that has just been served. */
  sendToBack(task: Task): void {
    this.line.delete(task);
    this.line.add(task);
  }

  remove(task: Task, cpu: Cpu): void {
    this.line.delete(task);
    if (task === this.holder) this.endSlice(cpu);
  }

  /** Slices begin and end on clock ticks, so that none is too short to be of use. */
  tick(interactiveTicks: number, cpu: Cpu): void {
    if (this.line.size > 0) this.owedTicks += interactiveTicks;
    if (cpu.tick === this.lastTick) return;
    this.lastTick = cpu.tick;
    if (this.holder) {
      this.endSlice(cpu);
      cpu.reschedule();
    } else if (!this.isDue && this.owedTicks >= INTERACTIVE_TICKS_PER_SLICE) {
      this.isDue = true;
      cpu.reschedule();
    }
  }

  quietTicks(isInteractive: boolean): number {
    const leftTicks = INTERACTIVE_TICKS_PER_SLICE - this.owedTicks;
    if (this.holder || (leftTicks <= 0 && !this.isDue)) return 1;
    return isInteractive && this.line.size > 0 ? leftTicks : Infinity;
  }

  /** The task that gets a slice now, if one is due. */
  beginSlice(cpu: Cpu): Task | undefined {
    if (!this.isDue) return undefined;
    this.isDue = false;
    this.owedTicks = 0;
    this.lastTick = cpu.tick;
    [this.holder] = this.line;
    if (!this.holder) return undefined;
    this.sendToBack(this.holder);
    cpu.setClass(this.holder, RESERVE_CLASS);
    return this.holder;
  }

  endSlice(cpu: Cpu): void {
    if (this.holder) cpu.setClass(this.holder, 'other');
    this.holder = undefined;
  }
}
