import type { Task } from './task.js';

/** Whether the task is blocked with nothing to do, as opposed to in the middle of something. */
export function awaitsWork({ blockedOn, inbox }: Task): boolean {
  return blockedOn !== undefined && blockedOn === inbox;
}

/** These tasks and everyone whom they wait for, directly or through others. */
export function withAwaited(tasks: Iterable<Task>): Set<Task> {
  const reached = new Set(tasks);
  for (const { blockedOn } of reached) for (const supplier of blockedOn?.suppliers() ?? []) reached.add(supplier);
  return reached;
}
