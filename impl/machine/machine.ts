import { WorkloadError } from '../errors.js';
import type { Workload } from '../workload.js';
import type { System } from './actions.js';
import type { Thread } from './thread.js';

const MAX_STEPS_AT_ONE_INSTANT = 1_000_000;
/** A step every 50 ns is far beyond any real program, and would look like a hang. */
const MAX_STEPS_IN_A_SECOND = 20_000_000;

export interface Pacing {
  readonly billsExactly: boolean;
  readonly skipsTicks: boolean;
}

/** The main loop: runs the chosen thread's steps, and moves time to the next moment at which anything can change. */
export class Machine {
  private nextSecondTick: number;
  private warmAtNs: number;
  private stepsThisSecond = 0;

  constructor(
    private readonly workload: Workload,
    private readonly system: System,
    private readonly pacing: Pacing,
  ) {
    this.nextSecondTick = workload.hz;
    this.warmAtNs = workload.warmupNs;
  }

  run(): void {
    const { kernel, resources } = this.system;
    const { clock } = kernel;
    let isTick = true;
    while (clock.nowNs < this.workload.durationNs) {
      this.takeInterrupts(isTick);
      this.runSteps();
      isTick = this.advance();
    }
    for (const movie of resources.movies.values()) movie.finish();
    kernel.events.emit({ type: 'end', atNs: clock.nowNs });
  }

  private takeInterrupts(isTick: boolean): void {
    const { kernel, timers, devices, x } = this.system;
    const { nowNs, tick } = kernel.clock;
    if (nowNs === this.warmAtNs) {
      this.warmAtNs = Infinity;
      kernel.events.emit({ type: 'warm', atNs: nowNs });
    }
    if (isTick) {
      kernel.overheadLeftNs += this.workload.overheads.tickNs;
      const { running } = kernel;
      if (running && this.isBetweenSteps(running) && running.upcoming().role === 'sleep') running.step(kernel);
      if (tick === this.nextSecondTick) {
        this.nextSecondTick += this.workload.hz;
        this.stepsThisSecond = 0;
        const reports = x.report();
        kernel.events.emit({ type: 'second', atNs: nowNs });
        kernel.notify('second', { reports });
      }
      timers.agenda.runDue(tick);
    }
    devices.agenda.runDue(nowNs);
  }

  private isBetweenSteps(thread: Thread): boolean {
    return thread.workLeftNs === 0 && thread.spinUntilNs <= this.system.kernel.nowNs;
  }

  /** Returns once time has to pass. */
  private runSteps(): void {
    const { kernel, timers } = this.system;
    for (let steps = 0; ; steps++) {
      if (kernel.needsPick) kernel.pick();
      const thread = kernel.running;
      if (!thread || kernel.overheadLeftNs > 0) return;
      const { alarm } = thread;
      if (alarm?.firedNs !== undefined) timers.deliverAlarm(thread, alarm.dueNs, alarm.firedNs);
      if (!this.isBetweenSteps(thread)) return;
      if (steps > MAX_STEPS_AT_ONE_INSTANT) {
        throw new WorkloadError(`task ${thread.name} is in a loop of steps that takes no time; add a run or a sleep`);
      }
      if (++this.stepsThisSecond > MAX_STEPS_IN_A_SECOND) {
        const limit = `the limit of ${MAX_STEPS_IN_A_SECOND.toLocaleString('en-US')} steps in a simulated second`;
        throw new WorkloadError(`task ${thread.name} goes past ${limit}; use fewer, longer steps`);
      }
      thread.step(kernel);
    }
  }

  /** Returns whether it stopped at a tick. */
  private advance(): boolean {
    const { kernel, timers } = this.system;
    const { clock, running } = kernel;
    const stopNs = this.nextStopNs();
    const nextTickNs = clock.timeOfNs(clock.tick + 1);
    if (stopNs < nextTickNs) {
      this.passTime(stopNs, 0);
      return false;
    }
    let tick = clock.tick + 1;
    if (this.pacing.skipsTicks && clock.nowNs + kernel.overheadLeftNs <= nextTickNs) {
      tick = Math.min(clock.tickAtOrBefore(stopNs), timers.agenda.nextDue, this.nextSecondTick);
      if (running && tick > clock.tick + 1) tick = Math.min(tick, clock.tick + kernel.quietTicks(running));
      kernel.overheadLeftNs += (tick - clock.tick - 1) * this.workload.overheads.tickNs;
    }
    this.passTime(clock.timeOfNs(tick), tick - clock.tick);
    return true;
  }

  /** The earliest that anything but a tick can need attention. */
  private nextStopNs(): number {
    const { kernel, devices } = this.system;
    const stopNs = Math.min(this.workload.durationNs, this.warmAtNs, devices.agenda.nextDue);
    const thread = kernel.running;
    if (!thread) return stopNs;
    const resumeNs = kernel.nowNs + kernel.overheadLeftNs;
    if (thread.alarm?.firedNs !== undefined) return Math.min(stopNs, resumeNs);
    return Math.min(stopNs, Math.max(resumeNs + thread.workLeftNs, thread.spinUntilNs));
  }

  private passTime(toNs: number, clockTicks: number): void {
    const { kernel } = this.system;
    const { clock, running } = kernel;
    const overheadNs = Math.min(kernel.overheadLeftNs, toNs - clock.nowNs);
    const cpuNs = toNs - clock.nowNs - overheadNs;
    kernel.overheadLeftNs -= overheadNs;
    clock.nowNs = toNs;
    clock.tick += clockTicks;
    if (!running) return kernel.events.elapse(toNs, undefined, 0, overheadNs, 0);

    running.cpuNs += cpuNs;
    running.workLeftNs = Math.max(0, running.workLeftNs - cpuNs);
    let billedTicks = clockTicks;
    if (this.pacing.billsExactly) {
      billedTicks = Math.floor((running.unbilledNs + cpuNs) / clock.tickNs);
      running.unbilledNs += cpuNs - billedTicks * clock.tickNs;
    }
    kernel.events.elapse(toNs, running, cpuNs, overheadNs, billedTicks);
    if (billedTicks > 0 || clockTicks > 0) kernel.bill(running, billedTicks);
  }
}
