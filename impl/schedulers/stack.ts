import type {
  AdmitContext,
  Cpu,
  CpuContext,
  DequeueContext,
  NiceContext,
  PickContext,
  PreemptContext,
  Scheduler,
  SchedulingClass,
  SecondContext,
  StackContext,
  TaskContext,
  TickContext,
  WakeContext,
} from '../scheduler.js';
import type { Task } from '../task.js';

/** A place in the stack. `create` is called each time that the class is inserted. */
export interface ClassSlot {
  readonly name: string;
  create(): SchedulingClass;
}

export interface Layer {
  readonly name: string;
  /** 0 is the top. */
  readonly depth: number;
  readonly hooks: SchedulingClass;
}

/** Takes the tasks whose class is not in the stack. */
const FALLBACK_CLASS = 'other';

/** The stacked scheduler (§8.3.1): the first class that has a runnable task decides. */
export class StackedScheduler implements Scheduler {
  protected layers: Layer[] = [];
  private readonly layersByTaskId: (Layer | undefined)[] = [];
  private readonly tasks = new Set<Task>();

  constructor(
    private readonly slots: readonly ClassSlot[],
    lateClasses: readonly string[] = [],
  ) {
    for (const { name } of slots) if (!lateClasses.includes(name)) this.insertLayer(name);
  }

  boot({ cpu }: CpuContext): void {
    this.logStack(cpu);
  }

  admit(context: AdmitContext): void {
    const { task, parent, cpu } = context;
    const layer = parent ? this.layerOf(parent) : this.layerNamed(task.class);
    this.tasks.add(task);
    this.layersByTaskId[task.id] = layer;
    layer.hooks.admit?.(context);
    cpu.setClass(task, layer.name);
  }

  release(context: TaskContext): void {
    this.layerOf(context.task).hooks.release?.(context);
    this.tasks.delete(context.task);
  }

  enqueue(context: WakeContext): void {
    const { task, cpu } = context;
    const layer = this.layerOf(task);
    layer.hooks.enqueue(context);
    if (cpu.running && this.preempts(layer, cpu.running)) cpu.reschedule();
  }

  dequeue(context: DequeueContext): void {
    this.layerOf(context.task).hooks.dequeue(context);
  }

  tick(context: TickContext): void {
    this.layerOf(context.task).hooks.tick?.(context);
  }

  quietTicks(context: TaskContext): number {
    return this.layerOf(context.task).hooks.quietTicks?.(context) ?? 1;
  }

  yield(context: TaskContext): void {
    this.layerOf(context.task).hooks.yield?.(context);
  }

  preempted(context: PreemptContext): void {
    this.layerOf(context.task).hooks.preempted?.(context);
  }

  pick(context: PickContext): Task | undefined {
    for (const layer of this.layers) {
      const task = layer.hooks.pick(context);
      if (task) return task;
    }
    return undefined;
  }

  second(context: SecondContext): void {
    for (const layer of this.layers) layer.hooks.second?.(context);
  }

  setparam(context: NiceContext): void {
    const { task, cpu } = context;
    const layer = this.layerOf(task);
    if (layer.hooks.niceChanged && layer.name === task.class) layer.hooks.niceChanged(context);
    else this.transfer(task, task.class, cpu);
  }

  changeStack({ action, class: name, cpu }: StackContext): void {
    const layer = this.findLayer(name);
    if (action === 'insert' && !layer) {
      this.insertLayer(name);
      this.logStack(cpu);
      for (const task of this.tasks) if (task.policy === name) this.move(task, name, cpu);
    }
    if (action === 'remove' && layer) {
      this.layers = this.layers.filter((other) => other !== layer);
      this.logStack(cpu);
      for (const task of this.tasks) if (this.layerOf(task) === layer) this.move(task, FALLBACK_CLASS, cpu);
    }
  }

  /** Puts a task, runnable or not, in another class. */
  protected move(task: Task, name: string, cpu: Cpu): void {
    const isRunnable = task.state === 'runnable';
    if (isRunnable) this.dequeue({ task, cpu, reason: 'move' });
    this.transfer(task, name, cpu);
    if (isRunnable) this.enqueue({ task, cpu, waker: undefined, cause: 'move' });
    if (task === cpu.running) cpu.reschedule();
  }

  protected preempts(woken: Layer, running: Task): boolean {
    return woken.depth < this.layerOf(running).depth;
  }

  protected layerOf(task: Task): Layer {
    return this.layersByTaskId[task.id]!;
  }

  protected findLayer(name: string): Layer | undefined {
    return this.layers.find((layer) => layer.name === name);
  }

  protected classNames(): string[] {
    return this.layers.map((layer) => layer.name);
  }

  private layerNamed(name: string): Layer {
    return this.findLayer(name) ?? this.findLayer(FALLBACK_CLASS)!;
  }

  /** The class event comes last, so that it shows the counter that the new class gave. */
  private transfer(task: Task, name: string, cpu: Cpu): void {
    const from = this.layerOf(task);
    const to = this.layerNamed(name);
    from.hooks.release?.({ task, cpu });
    this.layersByTaskId[task.id] = to;
    to.hooks.admit?.({ task, cpu, parent: undefined, from: from.name });
    cpu.setClass(task, to.name);
  }

  private insertLayer(name: string): void {
    const depth = this.slots.findIndex((slot) => slot.name === name);
    const slot = this.slots[depth];
    if (slot) this.layers = [...this.layers, { name, depth, hooks: slot.create() }].sort((a, b) => a.depth - b.depth);
  }

  private logStack(cpu: Cpu): void {
    cpu.log({ type: 'stack', atNs: cpu.nowNs, classes: this.classNames() });
  }
}
