import type { Step, TaskSpec } from '../../impl/workload.js';
import { quote } from '../format/spelling.js';
import { exportEvents, semaphoreFor, toMicroseconds, type EventState } from './export-events.js';
import { loopValue, MAX_UNROLLED_EVENTS, Phases, phasesToJson, type RtPolicy } from './export-phases.js';

/** What a thread has at some point of its life, and a child inherits. */
export interface Inheritance {
  readonly class: string;
  readonly rtPriority: number;
  readonly nice: number;
  readonly window: string;
}

export interface ExportContext extends Pick<EventState, 'workload' | 'bounded'> {
  readonly templates: ReadonlyMap<string, TaskSpec>;
  /** Whether a forked thread must announce its end. */
  readonly reaps: boolean;
  approximate(what: string, task: string): void;
  /** Throws once the file has grown too large. */
  countEvents(events: number): void;
  /** Asks for a thread that runs this template, and gives its name in the file. */
  fork(template: TaskSpec, inheritance: Inheritance): string;
}

const MAX_EXEC_DEPTH = 8;

export function threadJson(policy: RtPolicy, phases: Phases, loops = 1, delayUs = 0): object {
  if (phases.list.length === 0) phases.add(['run', 0]);
  const delay = delayUs > 0 && { delay: delayUs };
  return { cpus: [0], ...policy, ...delay, loop: loopValue(loops), phases: phasesToJson(phases.list) };
}

/** Translates one task, following its class, its alarm and its last fork through the steps. */
export class ThreadExporter {
  private readonly state: EventState;
  private execDepth = 0;

  constructor(
    private readonly task: TaskSpec,
    private current: Inheritance,
    private readonly context: ExportContext,
  ) {
    const { workload, bounded } = context;
    const approximate = (what: string): void => context.approximate(what, task.name);
    const { window } = current;
    this.state = { workload, bounded, window, approximate, alarmNs: 0, alarmLeftNs: 0, lastForked: undefined };
  }

  toJson(): object {
    const { task } = this;
    const policy = this.policy();
    const body = this.translate(task.steps);
    this.context.countEvents(body.size);
    const loops = body.ended ? 1 : task.loops;
    if (loops > 1) body.ensureTakesTime();
    if (!task.template) {
      return threadJson(
        policy,
        body,
        loops,
        toMicroseconds(task.startNs, (what) => this.state.approximate(what)),
      );
    }
    if (!this.context.reaps || loops === Infinity) return { instance: 0, ...threadJson(policy, body, loops) };
    const whole = new Phases();
    this.addLoop(whole, body, loops);
    whole.add(['sem_post', semaphoreFor.exit(task.name)]);
    return { instance: 0, ...threadJson(policy, whole) };
  }

  private translate(steps: readonly Step[]): Phases {
    const phases = new Phases();
    for (const step of steps) {
      if (phases.ended) break;
      this.addStep(phases, step);
    }
    return phases;
  }

  private addStep(phases: Phases, step: Step): void {
    switch (step.kind) {
      case 'repeat':
        if (step.times > 0) this.addLoop(phases, this.translate(step.steps), step.times);
        return;
      case 'exit':
        phases.ended = true;
        return;
      case 'exec':
        return this.addExec(phases, step.template);
      case 'fork':
        return this.addFork(phases, step.template);
      case 'setClass': {
        const { kind: _kind, ...change } = step;
        this.current = { ...this.current, ...change };
        return phases.changePolicy(this.policy());
      }
      default:
        for (const event of exportEvents(step as Parameters<typeof exportEvents>[0], this.state)) phases.add(event);
    }
  }

  private addLoop(phases: Phases, body: Phases, times: number): void {
    if (!phases.addLoop(body, times)) return;
    this.state.approximate(`Nested loops are unrolled, and cut short at about ${MAX_UNROLLED_EVENTS} events.`);
  }

  private addExec(phases: Phases, name: string): void {
    const template = this.context.templates.get(name);
    if (template && this.execDepth++ < MAX_EXEC_DEPTH) {
      this.state.approximate("After exec, the same thread goes on with the template's steps.");
      this.addLoop(phases, this.translate(template.steps), template.loops);
    } else {
      this.state.approximate(`A chain of exec ends after ${MAX_EXEC_DEPTH}.`);
    }
    phases.ended = true;
  }

  private addFork(phases: Phases, name: string): void {
    const template = this.context.templates.get(name);
    if (!template) return;
    this.state.approximate("A fork starts a thread in its first parent's class; rt-app allows 1024 of each template.");
    this.state.lastForked = name;
    phases.add(['fork', this.context.fork(template, this.current)]);
  }

  private policy(): RtPolicy {
    const { class: name, rtPriority, nice } = this.current;
    if (name === 'fifo' || name === 'rr') return { policy: `SCHED_${name.toUpperCase()}`, priority: rtPriority || 1 };
    if (name === 'idle') return { policy: 'SCHED_IDLE', priority: nice };
    if (name === 'other') return { policy: 'SCHED_OTHER', priority: nice };
    const priority = name === 'kthread' ? -20 : nice;
    this.state.approximate(`Class ${quote(name)} becomes SCHED_OTHER${name === 'kthread' ? ' at nice -20' : ''}.`);
    return { policy: 'SCHED_OTHER', priority };
  }
}
