import { withAwaited } from '../awaited.js';
import type { Process, Task } from '../task.js';

/** Who works for the user, and at which level. */
export interface Lending {
  readonly levels: ReadonlyMap<Process, number>;
  /** The tasks that someone interactive waits for. */
  readonly awaited: ReadonlySet<Task>;
}

/**
 * Guo's idea (§1.2): whoever an interactive task waits for runs on its behalf. The search sees a dependency only once
 * a wake-up has happened, which is too late for a task that is still waiting for it.
 */
export class Answers {
  /** The tasks that owe the user an answer, with the ticks for which that still counts. */
  private readonly owedTicks = new Map<Task, number>();
  /** Blocked in the middle of their work, on something that another task holds or supplies. */
  private readonly blocked = new Set<Task>();
  /** For each blocked task that owes an answer: those who work for it, and whose time it pays for. */
  private readonly workers = new Map<Task, Set<Task>>();

  constructor(private readonly answerTicks: number) {}

  /** Only X starts a fresh debt, so two tasks cannot keep each other's alive. Returns whether `task` owes anything. */
  pass(sender: Task, task: Task): boolean {
    const ticks = sender.process.isDisplayServer ? this.answerTicks : this.owedTicks.get(sender);
    if (ticks === undefined || task.policy === 'idle') return false;
    this.owedTicks.set(task, Math.max(ticks, this.owedTicks.get(task) ?? 0));
    return true;
  }

  settle(task: Task): void {
    this.owedTicks.delete(task);
  }

  block(task: Task): void {
    const { blockedOn, inbox } = task;
    if (blockedOn && blockedOn !== inbox && blockedOn.kind !== 'x' && task.policy !== 'idle') this.blocked.add(task);
  }

  wake(task: Task): void {
    this.blocked.delete(task);
  }

  bill(task: Task, ticks: number): void {
    for (const [debtor, leftTicks] of this.owedTicks) {
      if (debtor !== task && !this.workers.get(debtor)?.has(task)) continue;
      if (leftTicks > ticks) this.owedTicks.set(debtor, leftTicks - ticks);
      else this.owedTicks.delete(debtor);
    }
  }

  /** `ownLevel` is that of a process which is interactive in its own right. A debt to the user gives the top level. */
  lend(ownLevel: (process: Process) => number | undefined): Lending {
    const levels = new Map<Process, number>();
    const awaited = new Set<Task>();
    for (const { process } of this.owedTicks.keys()) levels.set(process, 0);
    this.workers.clear();
    for (const waiter of this.blocked) {
      const level = this.owedTicks.has(waiter) ? 0 : ownLevel(waiter.process);
      if (level === undefined) continue;
      const workers = withAwaited([waiter]);
      workers.delete(waiter);
      this.workers.set(waiter, workers);
      for (const worker of workers) {
        awaited.add(worker);
        levels.set(worker.process, Math.min(level, levels.get(worker.process) ?? level));
      }
    }
    return { levels, awaited };
  }
}
