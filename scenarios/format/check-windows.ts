// Only a process that is connected to X can talk to it.
import { connects, type Step, type TaskSpec } from '../../impl/workload.js';
import type { PathOf } from './check-names.js';
import { ScenarioError } from './problem.js';
import { quote } from './spelling.js';
import { forEachStep } from './walk.js';

const X_STEPS = new Set<Step['kind']>(['draw', 'sync', 'raise', 'focus', 'move', 'receiveInput', 'pollInput']);
const ADD_WINDOW = 'Add "window: { x: 0, y: 0, width: 640, height: 480 }" to the task.';

export function checkWindows(tasks: readonly TaskSpec[], pathOf: PathOf): void {
  const owners = connectionsByProcess(tasks, pathOf);
  const templates = new Map(tasks.filter((task) => task.template).map((task) => [task.name, task]));
  // Each task that can run with no window, and the one that it descends from. The loop also visits what it adds.
  const unconnected = new Map(
    tasks.filter((task) => !task.template && !owners.has(task.process)).map((task) => [task, task]),
  );
  const checked = new Set<readonly Step[]>();
  for (const [task, ancestor] of unconnected) {
    if (checked.has(task.steps)) continue;
    checked.add(task.steps);
    forEachStep(task.steps, (step, where) => {
      const template = 'template' in step ? templates.get(step.template) : undefined;
      if (template && !connects(template) && !unconnected.has(template)) unconnected.set(template, ancestor);
      if (!X_STEPS.has(step.kind) && !(step.kind === 'showFrame' && step.drawing)) return;
      const origin = task === ancestor ? '' : ` when ${quote(ancestor.name)} starts it`;
      const problem = `this step talks to X, but ${quote(task.name)} has no window${origin}. ${ADD_WINDOW}`;
      throw new ScenarioError(pathOf(task, ...where()), problem);
    });
  }
}

function connectionsByProcess(tasks: readonly TaskSpec[], pathOf: PathOf): Map<string, TaskSpec> {
  const owners = new Map<string, TaskSpec>();
  for (const task of tasks) {
    if (task.remote && !connects(task)) {
      throw new ScenarioError(pathOf(task, 'remote'), `belongs on the task that has the window. ${ADD_WINDOW}`);
    }
    if (task.template || !connects(task)) continue;
    const owner = owners.get(task.process);
    if (owner) {
      const problem = `the threads of process ${quote(task.process)} share one connection to X, which ${quote(owner.name)} has. Keep window and listens on one of them.`;
      throw new ScenarioError(pathOf(task, task.window ? 'window' : 'listens'), problem);
    }
    owners.set(task.process, task);
  }
  return owners;
}
