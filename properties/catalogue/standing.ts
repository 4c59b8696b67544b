import type { LoggedTask } from '../../impl/log/events.js';
import type { Run } from '../property.js';
import { withClass } from './words.js';

/** Table 8.2. */
const STANDARD_ORDER = ['fifo', 'rr', 'kthread', 'interactive', 'other', 'idle'];
const PRIORITIES_PER_CLASS = 100;

/** A one-tick pass ahead of INTERACTIVE, which `flow-fair` gives to OTHER tasks in turn. */
export const RESERVE = 'reserve';

/** The log's stack only places further classes; the standard ones are held to the thesis's order. */
function mergedOrder(logged: readonly string[]): string[] {
  const order = [...STANDARD_ORDER];
  logged.forEach((name, index) => {
    if (!order.includes(name)) order.splice(index === 0 ? 0 : order.indexOf(logged[index - 1]!) + 1, 0, name);
  });
  return order;
}

/** Tells whether a class is out of the stack now. Only the scenario can take it out: a scheduler's word is not enough. */
export function watchAbsence(run: Run, name: string): () => boolean {
  let isAbsent = false;
  if (run.workload.stackChanges.some((change) => change.class === name)) {
    run.on('stack', ({ classes }) => (isAbsent = !classes.includes(name)));
  }
  return () => isAbsent;
}

/** Fails the run when time passes while a task that outranks the running one, by class or priority, waits. */
export function forbidPassingOver(run: Run, premise: string): void {
  let order = STANDARD_ORDER;
  const tasks: LoggedTask[] = [];
  /** By task id; the lower, the more important. */
  const standings: number[] = [];
  const isCounted: boolean[] = [];
  /** How many runnable tasks have each standing that has occurred, best first, so that a span needs no scan. */
  const levels: { readonly standing: number; count: number }[] = [];

  function count(task: LoggedTask, change: number): void {
    const standing = standings[task.id]!;
    isCounted[task.id] = change > 0;
    for (const level of levels) if (level.standing === standing) return void (level.count += change);
    levels.push({ standing, count: change });
    levels.sort((a, b) => a.standing - b.standing);
  }

  function refile({ task }: { task: LoggedTask }): void {
    const wasCounted = isCounted[task.id];
    if (wasCounted) count(task, -1);
    const depth = order.indexOf(order.includes(task.class) ? task.class : 'other');
    const priority = task.class === 'fifo' || task.class === 'rr' ? task.rtPriority : 0;
    standings[task.id] = (depth + 1) * PRIORITIES_PER_CLASS - priority;
    if (wasCounted) count(task, 1);
  }

  run.on('stack', ({ classes }) => {
    order = mergedOrder(classes);
    for (const task of tasks) refile({ task });
  });
  run.on('spawn', ({ task }) => {
    tasks.push(task);
    isCounted.push(false);
    refile({ task });
  });
  run.on('wake', ({ task, wasRunnable }) => wasRunnable || count(task, 1));
  run.on('block', ({ task }) => count(task, -1));
  run.on('exit', ({ task }) => count(task, -1));
  run.on('class', refile);
  run.on('setparam', refile);
  run.whileTimePasses(({ running, waiting }) => {
    if (!running || waiting.length === 0) return;
    const standing = standings[running.id]!;
    if (standing !== standings[waiting[0]!.id]) run.reached(premise);
    const best = levels.find((level) => level.count > 0)!.standing;
    if (standing === best) return;
    const passed = waiting.find((task) => standings[task.id] === best)!;
    run.fail(`${withClass(running)} ran while ${withClass(passed)} waited`, {
      tasks: [passed, running],
      kind: 'passed over',
    });
  });
}

/** Fails the run when time passes with a task waiting and none running. */
export function forbidIdling(run: Run, premise: string): void {
  run.whileTimePasses(({ running, waiting }) => {
    const task = waiting.length > 0 ? waiting[0] : undefined;
    if (running ?? task) run.reached(premise);
    if (task && !running) run.fail(`the CPU was idle while ${task.name} waited`, { tasks: [task], kind: 'idle' });
  });
}
