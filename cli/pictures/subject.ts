import { PluginFault } from '../../impl/errors.js';
import type { LoggedTask, Observer } from '../../impl/log/events.js';
import { runMachine } from '../../impl/machine/run.js';
import type { SchedulerDefinition } from '../../impl/scheduler.js';
import type { Workload } from '../../impl/workload.js';
import type { Violation } from '../../properties/property.js';

/** A run to be pictured. Runs are deterministic, so each picture plays it afresh, knowing where the violation lies. */
export interface Subject {
  readonly title: string;
  readonly workload: Workload;
  readonly scheduler: SchedulerDefinition;
  readonly violation?: Violation;
  /** The command that repeats the run. */
  readonly command?: string;
}

/** Plays the run. If its violation is that the scheduler broke down, the picture ends there. */
export function play({ workload, scheduler, violation }: Subject, observers: readonly Observer[]): void {
  try {
    runMachine(workload, scheduler, observers);
  } catch (error) {
    if (!violation || !(error instanceof PluginFault)) throw error;
  }
}

/** `FIFO, priority 1`; `OTHER, nice 5`; `INTERACTIVE`. */
export function standingOf(task: LoggedTask): string {
  const name = task.class.toUpperCase();
  if (task.rtPriority > 0) return `${name}, priority ${task.rtPriority}`;
  return task.nice === 0 ? name : `${name}, nice ${task.nice}`;
}
