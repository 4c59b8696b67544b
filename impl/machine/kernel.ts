import { blame, SchedulerFault } from '../errors.js';
import type { EventLog } from '../log/event-log.js';
import type { BlockCause, WakeCause } from '../log/events.js';
import type { Cpu, CpuContext, DequeueContext, Scheduler, SchedulerEvent } from '../scheduler.js';
import { SCHEDULER_EVENT_TYPES } from '../scheduler.js';
import type { Blocker, Task } from '../task.js';
import type { Clock } from './clock.js';
import { type SchedulingParameters, Thread } from './thread.js';

type Hook = keyof Scheduler;
type Arguments<Name extends Hook> = Omit<Parameters<NonNullable<Scheduler[Name]>>[0], 'cpu'>;

/** Moves threads between blocked, runnable and running. It is the only caller of the scheduler, and its `Cpu`. */
export class Kernel implements Cpu {
  running: Thread | undefined = undefined;
  needsPick = false;
  /** Kernel time that must pass before any thread computes. */
  overheadLeftNs = 0;
  /** The hook that is executing, so that an exception can be traced to it. */
  private hook: Hook | 'a timer' | undefined = undefined;
  private hasYielded = false;

  constructor(
    readonly clock: Clock,
    readonly events: EventLog,
    private readonly scheduler: Scheduler,
    private readonly schedulerName: string,
    private readonly switchNs: number,
  ) {}

  get nowNs(): number {
    return this.clock.nowNs;
  }

  get tick(): number {
    return this.clock.tick;
  }

  reschedule(): void {
    this.needsPick = true;
  }

  setClass(task: Task, to: string): void {
    const from = task.class;
    if (from === to) return;
    this.events.flush();
    (task as Thread).class = to;
    this.events.emit({ type: 'class', atNs: this.nowNs, task, from, to });
  }

  spend(overheadNs: number): void {
    if (!(overheadNs >= 0)) throw new Error(`cannot spend ${overheadNs} ns`);
    this.overheadLeftNs += Math.round(overheadNs);
  }

  log(event: SchedulerEvent): void {
    if (!SCHEDULER_EVENT_TYPES.includes(event.type)) throw new Error(`only the machine logs ${event.type} events`);
    this.events.emit(event);
  }

  fireTimer(onFire: (context: CpuContext) => void): void {
    this.events.emit({ type: 'timer', atNs: this.nowNs });
    this.hook = 'a timer';
    onFire({ cpu: this });
    this.hook = undefined;
  }

  /** Calls one of the rarer hooks. The frequent ones are spelled out below, which lets them be inlined. */
  notify<Name extends Hook>(name: Name, details: Arguments<Name>): void {
    const hook = this.scheduler[name] as ((context: unknown) => void) | undefined;
    this.hook = name;
    hook?.call(this.scheduler, { ...details, cpu: this });
    this.hook = undefined;
  }

  /** `try_to_wake_up` (§8.2.1): the thread may be runnable already. */
  wake(task: Thread, waker: Thread | undefined, cause: WakeCause): void {
    const wasRunnable = task.state === 'runnable';
    this.events.emitTo(this.events.listeners.wake, { type: 'wake', atNs: this.nowNs, task, waker, cause, wasRunnable });
    const context = { cpu: this, task, waker, cause };
    if (waker) {
      this.hook = 'signal';
      this.scheduler.signal?.(context);
    }
    if (!wasRunnable) {
      task.state = 'runnable';
      task.blockedOn = undefined;
      if (!this.running) this.needsPick = true;
      this.hook = 'enqueue';
      this.scheduler.enqueue(context);
    }
    this.hook = undefined;
  }

  block(task: Thread, cause: BlockCause, dueNs?: number, blocker?: Blocker): void {
    if (blocker && blocker === task.inbox) this.reportWorkDone(task);
    task.blockedOn = blocker;
    this.events.emitTo(this.events.listeners.block, { type: 'block', atNs: this.nowNs, task, cause, dueNs });
    task.state = 'blocked';
    this.dequeue(task, 'block');
  }

  /** Something has been queued in `queue`, which is the inbox of some of its readers. */
  announceWork(queue: Blocker, readers: Iterable<Thread>, sender: Thread): void {
    if (!this.scheduler.workArrived) return;
    for (const task of readers) if (task.inbox === queue) this.notify('workArrived', { task, sender });
  }

  pollInVain(task: Thread, queue: Blocker): void {
    if (queue !== task.inbox) return;
    this.events.emit({ type: 'drained', atNs: this.nowNs, task });
    this.reportWorkDone(task);
  }

  exit(task: Thread): void {
    task.state = 'dead';
    task.process.tasks.splice(task.process.tasks.indexOf(task), 1);
    this.events.emit({ type: 'exit', atNs: this.nowNs, task });
    this.dequeue(task, 'exit');
    this.notify('release', { task });
  }

  yield(task: Thread): void {
    this.events.emit({ type: 'yield', atNs: this.nowNs, task });
    this.notify('yield', { task });
    this.hasYielded = true;
    this.needsPick = true;
  }

  setParameters(task: Thread, change: Partial<SchedulingParameters>): void {
    this.dequeue(task, 'move');
    const { policy: previousPolicy, nice: previousNice } = task;
    task.policy = change.class ?? task.policy;
    const isRealTime = task.policy === 'fifo' || task.policy === 'rr';
    const isStandard = ['kthread', 'other', 'idle'].includes(task.policy);
    task.rtPriority = isStandard ? 0 : Math.max(isRealTime ? 1 : 0, change.rtPriority ?? task.rtPriority);
    task.nice = change.nice ?? task.nice;
    this.events.emit({ type: 'setparam', atNs: this.nowNs, task });
    if (task.policy !== previousPolicy) this.setClass(task, task.policy);
    this.notify('setparam', { task, previousNice });
    if (task.policy === previousPolicy) this.notify('niceChanged', { task, previousNice });
    this.notify('enqueue', { task, waker: undefined, cause: 'move' });
  }

  bill(task: Thread, ticks: number): void {
    this.hook = 'tick';
    this.scheduler.tick?.({ cpu: this, task, ticks });
    this.hook = undefined;
  }

  quietTicks(task: Thread): number {
    this.hook = 'quietTicks';
    const ticks = this.scheduler.quietTicks?.({ cpu: this, task }) ?? 1;
    this.hook = undefined;
    return ticks > 1 ? Math.floor(ticks) : 1;
  }

  pick(): void {
    this.events.flush();
    const previous = this.running;
    this.hook = 'pick';
    const next = this.scheduler.pick({ cpu: this, previous }) ?? undefined;
    this.hook = undefined;
    assertRunnable(this.schedulerName, next);
    this.running = next;
    if (next !== previous) this.overheadLeftNs += this.switchNs;
    this.events.emitTo(this.events.listeners.pick, { type: 'pick', atNs: this.nowNs, previous, next });
    if (this.scheduler.preempted && previous?.state === 'runnable' && previous !== next && !this.hasYielded) {
      this.hook = 'preempted';
      this.scheduler.preempted({ cpu: this, task: previous, by: next });
      this.hook = undefined;
    }
    this.needsPick = this.hasYielded = false;
  }

  /** What to report for an exception that ended the run. */
  explain(error: unknown): unknown {
    return this.hook ? blame(this.schedulerName, this.hook, error) : error;
  }

  private reportWorkDone(task: Thread): void {
    this.hook = 'workDone';
    this.scheduler.workDone?.({ cpu: this, task });
    this.hook = undefined;
  }

  private dequeue(task: Thread, reason: DequeueContext['reason']): void {
    this.hook = 'dequeue';
    this.scheduler.dequeue({ cpu: this, task, reason });
    this.hook = undefined;
    this.needsPick = true;
  }
}

export function assertRunnable(culprit: string, task: Task | undefined): asserts task is Thread | undefined {
  if (task === undefined) return;
  if (!(task instanceof Thread)) throw new SchedulerFault(culprit, 'picked something that is not a task');
  if (task.state !== 'runnable') throw new SchedulerFault(culprit, `picked ${task.name}, which is ${task.state}`);
}
