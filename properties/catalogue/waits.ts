import type { LoggedTask } from '../../impl/log/events.js';
import type { Run } from '../property.js';

export interface Wait<Mark> {
  readonly task: LoggedTask;
  readonly sinceNs: number;
  readonly mark: Mark;
}

export interface WaitRules<Mark> {
  /** Notes the state of things as a wait begins. Undefined means that this wait does not matter. */
  begin(task: LoggedTask): Mark | undefined;
  /** Called when a wait ends, and for those still open each second and when the run ends. */
  check(wait: Wait<Mark>): void;
}

/** Follows each task from entering the run queue, or being preempted, to running (§6.3.1), at a fixed cost an event. */
export class Waits<Mark> {
  openCount = 0;
  private readonly open: (Wait<Mark> | undefined)[] = [];
  /** Of the tasks that are runnable and not running. */
  private readonly isWaiting: boolean[] = [];

  constructor(
    run: Run,
    private readonly rules: WaitRules<Mark>,
  ) {
    run.on('spawn', () => {
      this.open.push(undefined);
      this.isWaiting.push(false);
    });
    run.on('wake', ({ task, wasRunnable, atNs }) => {
      if (!wasRunnable) this.enter(task, atNs);
    });
    run.on('pick', ({ previous, next, atNs }) => {
      if (previous !== next && previous?.state === 'runnable') this.enter(previous, atNs);
      if (!next) return;
      this.isWaiting[next.id] = false;
      this.close(next);
    });
    const checkAll = (): void => this.open.forEach((wait) => wait && rules.check(wait));
    run.on('second', checkAll);
    run.on('end', checkAll);
  }

  /** Something that `begin` depends on has changed: judges the wait so far, and starts afresh. */
  restart(task: LoggedTask, atNs: number): void {
    this.close(task);
    this.reconsider(task, atNs);
  }

  private reconsider(task: LoggedTask, sinceNs: number): void {
    if (!this.isWaiting[task.id] || this.open[task.id]) return;
    const mark = this.rules.begin(task);
    if (mark === undefined) return;
    this.open[task.id] = { task, sinceNs, mark };
    this.openCount += 1;
  }

  private enter(task: LoggedTask, atNs: number): void {
    this.isWaiting[task.id] = true;
    this.reconsider(task, atNs);
  }

  private close(task: LoggedTask): void {
    const wait = this.open[task.id];
    if (!wait) return;
    this.open[task.id] = undefined;
    this.openCount -= 1;
    this.rules.check(wait);
  }
}
