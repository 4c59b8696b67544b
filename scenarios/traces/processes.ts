import type { TracedTask } from './recording.js';

/** A thread group. Where a trace has no thread group ids, each task is one by itself. */
export interface TracedProcess {
  readonly pid: number;
  /** The main thread's name, or the first thread's if the main one does not appear. */
  readonly name: string;
  readonly threads: readonly TracedTask[];
}

/** Groups tasks into processes, by rising pid. */
export function processesOf(tasks: readonly TracedTask[]): TracedProcess[] {
  const byPid = new Map<number, { pid: number; name: string; threads: TracedTask[] }>();
  for (const task of tasks) {
    const pid = task.tgid ?? task.pid;
    const process = byPid.get(pid) ?? { pid, name: task.name, threads: [] };
    if (task.pid === pid) process.name = task.name;
    process.threads.push(task);
    byPid.set(pid, process);
  }
  return [...byPid.values()].sort((a, b) => a.pid - b.pid);
}
