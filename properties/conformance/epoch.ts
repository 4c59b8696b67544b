import type { EpochClass } from '../../impl/schedulers/classes/epoch-class.js';
import { InteractiveClass } from '../../impl/schedulers/classes/interactive-class.js';
import { epochMachine, type EpochEvent } from '../../model/epoch/machine.js';
import type { EpochContext } from '../../model/epoch/rules.js';
import { BenchCpu, benchTask, type BenchTask } from './bench-cpu.js';
import type { Binding, Components, Subject } from './binding.js';

export interface EpochSetting {
  readonly class: 'interactive' | 'other';
  readonly quanta: readonly number[];
  readonly carryOver: boolean;
}

class EpochSubject implements Subject<EpochEvent> {
  private readonly quanta: number[];
  private readonly tasks: BenchTask[];
  private readonly allocator: EpochClass;
  private readonly cpu: BenchCpu;

  constructor(components: Components, setting: EpochSetting) {
    const Allocator = setting.class === 'interactive' ? components.InteractiveClass : components.EpochClass;
    this.quanta = [...setting.quanta];
    this.tasks = this.quanta.map((_, id) => benchTask(id, setting.class));
    this.allocator = new Allocator({
      name: setting.class,
      carryOver: setting.carryOver,
      quantumTicks: (task) => this.quanta[task.id]!,
    });
    this.cpu = new BenchCpu(this.allocator);
    for (const task of this.tasks) {
      if (this.quanta[task.id] !== 0) this.allocator.admit({ cpu: this.cpu, task, parent: undefined });
    }
  }

  apply(event: EpochEvent): void {
    const { cpu } = this;
    if ('task' in event) return this.applyTo(this.tasks[event.task]!, event);
    if (event.type === 'block') cpu.block();
    if (event.type === 'preempt') cpu.vacate();
    if (event.type === 'yield') cpu.yield();
    if (event.type === 'pick' || event.type === 'yield') cpu.pick();
    if (event.type === 'tick') cpu.bill(event.ticks);
  }

  view(): unknown {
    const { allocator, cpu, tasks } = this;
    return {
      phase: cpu.phase,
      counters: tasks.map((task) => (allocator.members.has(task) ? task.counterTicks : 0)),
      quanta: tasks.map((task) => (allocator.members.has(task) ? task.quantumTicks : 0)),
      queue: allocator.queue.tasks().map((task) => task.id),
      current: cpu.current,
    };
  }

  private applyTo(task: BenchTask, event: EpochEvent): void {
    const { allocator, cpu } = this;
    if ('quantumTicks' in event) this.quanta[task.id] = event.quantumTicks;
    if (event.type === 'wake') cpu.wake(task);
    if (event.type === 'fork') allocator.admit({ cpu, task, parent: cpu.running });
    if (event.type === 'retune' && allocator instanceof InteractiveClass) allocator.requantize(task);
    if (event.type === 'join') {
      // A promoted task must get a full quantum however little it brings.
      const isMoved = event.broughtTicks !== undefined || allocator instanceof InteractiveClass;
      task.counterTicks = event.broughtTicks ?? 0;
      allocator.admit({ cpu, task, parent: undefined, from: isMoved ? 'idle' : undefined });
    }
    if (event.type === 'leave') {
      if (task.state === 'runnable') cpu.block(task);
      allocator.release({ cpu, task });
    }
  }
}

/** Only INTERACTIVE retunes its members, and only the other classes let a task bring its counter. */
export function occursIn(className: EpochSetting['class'], event: EpochEvent): boolean {
  return className === 'interactive' ? !('broughtTicks' in event) : event.type !== 'retune';
}

/** The epoch machine against `EpochClass` or `InteractiveClass`. */
export function epochBinding(components: Components, setting: EpochSetting): Binding<EpochContext, EpochEvent> {
  return {
    machine: epochMachine(setting),
    create: () => new EpochSubject(components, setting),
    expected: ({ value, context }) => ({ phase: value, ...context }),
  };
}
