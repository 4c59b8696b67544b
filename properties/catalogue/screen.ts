import type { Process } from '../../impl/task.js';
import { connects, type TaskSpec } from '../../impl/workload.js';
import { type View, watchViews } from '../machine/visible-area.js';
import type { Run } from '../property.js';
import { templateOf } from './templates.js';

/** Follows the window events. The result tells whether any of a process's window can be seen now. */
export function watchScreen(run: Run): (client: Process) => boolean {
  const viewOf = watchViews(run);
  const known = new WeakMap<View, boolean>();
  return (client) => {
    const view = viewOf(client);
    if (!view) return false;
    if (!known.has(view)) known.set(view, view.pixelsIn([0, Infinity], [0, Infinity]) > 0);
    return known.get(view)!;
  };
}

/** Tells whether a process is a client over TCP, which X cannot rate (§8.1.2). Its first connection decides. */
export function watchRemoteClients(run: Run): (client: Process) => boolean {
  const connecting = run.workload.tasks.filter(connects);
  if (!connecting.some((spec) => spec.remote)) return () => false;
  const isRemote = new WeakMap<Process, boolean>();
  function connect(process: Process, matches: (spec: TaskSpec) => boolean): void {
    const spec = isRemote.has(process) ? undefined : connecting.find(matches);
    if (spec) isRemote.set(process, spec.remote);
  }
  run.on('spawn', ({ task, parent }) => {
    const { process } = task;
    if (parent) connect(process, (spec) => spec.name === templateOf(task));
    else connect(process, (spec) => !spec.template && spec.process === process.name);
  });
  run.on('exec', ({ task, template }) => connect(task.process, (spec) => spec.name === template));
  return (client) => isRemote.get(client) ?? false;
}
