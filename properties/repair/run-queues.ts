import type { LoggedTask } from '../../impl/log/events.js';
import type { Run } from '../property.js';

/** The class that a task is queued in. `reserve` only labels an OTHER task during its slice. */
export function queueNameOf(task: LoggedTask): string {
  return task.class === 'reserve' ? 'other' : task.class;
}

export function isRelabelling({ from, to }: { from: string; to: string }): boolean {
  return from === 'reserve' || to === 'reserve';
}

export interface QueueListener {
  joined(task: LoggedTask, className: string): void;
  left(task: LoggedTask, className: string): void;
}

/** Each class's runnable tasks, in order of arrival. To change class or parameters is to leave and arrive again. */
export class RunQueues {
  /** The classes, highest first. */
  stack: readonly string[] = [];
  private readonly queues = new Map<string, Set<LoggedTask>>();
  private readonly classNames: (string | undefined)[] = [];
  private readonly listeners: QueueListener[] = [];

  constructor(run: Run) {
    let woken: LoggedTask | undefined;
    run.on('stack', ({ classes }) => (this.stack = classes));
    run.on('wake', ({ task, wasRunnable }) => {
      if (!wasRunnable) this.arrive((woken = task));
    });
    run.on('class', (change) => {
      if (isRelabelling(change) || this.classNames[change.task.id] === undefined) return;
      this.arrive(change.task);
      // A wake-up is logged before it takes effect, so the threads that it promotes arrive before the woken one.
      if (woken?.state === 'blocked' && this.classNames[woken.id] !== undefined) this.arrive(woken);
    });
    run.on('setparam', ({ task }) => this.arrive(task));
    run.on('block', ({ task }) => this.leave(task));
    run.on('exit', ({ task }) => this.leave(task));
  }

  listen(listener: QueueListener): void {
    this.listeners.push(listener);
  }

  of(className: string): ReadonlySet<LoggedTask> {
    return this.queueOf(className);
  }

  /** 0 is the top, and a class that is out of the stack is below all. */
  depthOf(className: string): number {
    const depth = this.stack.indexOf(className);
    return depth < 0 ? Infinity : depth;
  }

  private queueOf(className: string): Set<LoggedTask> {
    let queue = this.queues.get(className);
    if (!queue) this.queues.set(className, (queue = new Set()));
    return queue;
  }

  private arrive(task: LoggedTask): void {
    this.leave(task);
    const className = queueNameOf(task);
    this.classNames[task.id] = className;
    this.queueOf(className).add(task);
    for (const listener of this.listeners) listener.joined(task, className);
  }

  private leave(task: LoggedTask): void {
    const className = this.classNames[task.id];
    if (className === undefined) return;
    this.classNames[task.id] = undefined;
    this.queueOf(className).delete(task);
    for (const listener of this.listeners) listener.left(task, className);
  }
}
