import type { LoggedTask } from '../../impl/log/events.js';
import type { Process } from '../../impl/task.js';
import { connects, type TaskSpec } from '../../impl/workload.js';
import type { Run } from '../property.js';
import { templateOf } from '../catalogue/templates.js';

/** Tells through which local client a task gets its input: its own process, or the one that it was forked from. */
export function watchConnections(run: Run): (task: LoggedTask) => Process | undefined {
  const connecting = run.workload.tasks.filter(connects);
  const declarations = new Map<Process, TaskSpec>();
  const clients: (Process | undefined)[] = [];

  function connect(task: LoggedTask, spec: TaskSpec | undefined): void {
    if (!spec) return;
    declarations.set(task.process, spec);
    clients[task.id] = task.process;
  }

  function load(task: LoggedTask, template: string): void {
    const spec = connecting.find(({ name }) => name === template);
    if (!declarations.has(task.process)) connect(task, spec);
  }

  run.on('spawn', ({ task, parent }) => {
    clients.push(parent && clients[parent.id]);
    // A child is named <template>#<number>.
    if (parent) return load(task, templateOf(task));
    const specs = connecting.filter(({ template, process }) => !template && process === task.process.name);
    connect(task, specs.find(({ window }) => window) ?? specs.at(-1));
  });
  run.on('exec', ({ task, template }) => load(task, template));
  return (task) => {
    const client = clients[task.id];
    return client && !declarations.get(client)!.remote ? client : undefined;
  };
}
