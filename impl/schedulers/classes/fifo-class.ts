import type { SchedulingClass, TaskContext, WakeContext } from '../../scheduler.js';
import type { Task } from '../../task.js';

/** POSIX SCHED_FIFO: the highest priority runs, in order of arrival, and a preempted task keeps its place. */
export class FifoClass implements SchedulingClass {
  readonly queue: Task[] = [];

  enqueue({ task, cpu }: WakeContext): void {
    this.insert(task);
    const { running } = cpu;
    if (running?.class === task.class && task.rtPriority > running.rtPriority) cpu.reschedule();
  }

  dequeue({ task }: TaskContext): void {
    this.remove(task);
  }

  quietTicks(_context: TaskContext): number {
    return Infinity;
  }

  yield({ task }: TaskContext): void {
    this.remove(task);
    this.insert(task);
  }

  pick(): Task | undefined {
    return this.queue.length > 0 ? this.queue[0] : undefined;
  }

  /** Behind its equals. */
  protected insert(task: Task): void {
    this.queue.splice(this.queue.findLastIndex((queued) => queued.rtPriority >= task.rtPriority) + 1, 0, task);
  }

  private remove(task: Task): void {
    this.queue.splice(this.queue.indexOf(task), 1);
  }
}
