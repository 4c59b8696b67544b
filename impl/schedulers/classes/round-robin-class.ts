import type { AdmitContext, TaskContext, TickContext } from '../../scheduler.js';
import type { Task } from '../../task.js';
import { FifoClass } from './fifo-class.js';

/** POSIX SCHED_RR: FIFO, except that a task goes behind its equals when its slice is used up. */
export class RoundRobinClass extends FifoClass {
  constructor(private readonly quantumTicks: (task: Task) => number) {
    super();
  }

  admit({ task, parent, cpu }: AdmitContext): void {
    task.quantumTicks = this.quantumTicks(task);
    task.counterTicks = parent ? Math.ceil(parent.counterTicks / 2) : task.quantumTicks;
    if (parent) this.tick({ task: parent, ticks: task.counterTicks, cpu });
  }

  tick({ task, ticks, cpu }: TickContext): void {
    task.counterTicks -= ticks;
    if (task.counterTicks > 0) return;
    task.counterTicks = task.quantumTicks;
    this.yield({ task, cpu });
    cpu.reschedule();
  }

  override quietTicks({ task }: TaskContext): number {
    return task.counterTicks;
  }
}
