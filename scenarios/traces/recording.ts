import type { TraceFormat } from './parse-line.js';

/** A thread in a trace. */
export interface TracedTask {
  readonly pid: number;
  /** The last name that it had. */
  name: string;
  /** Its thread group, where the trace tells. */
  tgid: number | undefined;
  cpuNs: number;
  /** When it exited, if it did and its pid was not used again. */
  exitNs: number | undefined;
  /** Its CPU time under each kernel priority that it was seen with. */
  readonly cpuNsByPriority: Map<number, number>;
}

/** The end of a sleep, or an attempt to wake a task that was not asleep. CPU times are totals up to that moment. */
export interface Wake {
  readonly atNs: number;
  readonly wakee: TracedTask;
  readonly wakeeCpuNs: number;
  readonly sleptNs: number;
  /** Undefined for an interrupt, and where the trace shows no wake-up. */
  readonly waker: TracedTask | undefined;
  readonly wakerCpuNs: number;
}

/** The part of a trace to keep, counted from its first scheduler event. */
export interface TimeWindow {
  readonly fromNs?: number;
  readonly untilNs?: number;
}

/** What a trace says about scheduling. Times count from the start of the part that was kept. */
export interface Recording {
  readonly path: string;
  readonly format: TraceFormat;
  readonly spanNs: number;
  readonly cpus: number;
  /** By pid, without the idle tasks. */
  readonly tasks: readonly TracedTask[];
  /** In the order of the trace. */
  readonly wakes: Iterable<Wake>;
  readonly switches: number;
  /** A `sched_waking` and its `sched_wakeup` count once. A new task's first wake-up does not count. */
  readonly wakeups: number;
  readonly warnings: readonly string[];
}

/** The name under which ftrace and the imported scenario show a task. */
export function labelOf({ name, pid }: { readonly name: string; readonly pid: number }): string {
  return `${name}-${pid}`;
}
