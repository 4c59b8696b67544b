import type { LoggedTask, LogReader } from '../../impl/log/events.js';

export type Activity = 'asleep' | 'waiting' | 'running' | 'gone';

/** Tells of each change in what a task does. Several may fall in one instant; the last one holds. */
export function followActivity(
  log: LogReader,
  listener: (task: LoggedTask, activity: Activity, atNs: number) => void,
): void {
  let running: LoggedTask | undefined;
  const leave = (task: LoggedTask, activity: Activity, atNs: number): void => {
    if (task === running) running = undefined;
    listener(task, activity, atNs);
  };
  log.on('wake', ({ task, wasRunnable, atNs }) => {
    if (!wasRunnable) listener(task, 'waiting', atNs);
  });
  log.on('block', ({ task, atNs }) => leave(task, 'asleep', atNs));
  log.on('exit', ({ task, atNs }) => leave(task, 'gone', atNs));
  log.on('pick', ({ next, atNs }) => {
    if (next === running) return;
    if (running) listener(running, 'waiting', atNs);
    running = next;
    if (next) listener(next, 'running', atNs);
  });
}
