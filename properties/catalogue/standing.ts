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

/** Fails the run when time passes while a task that outranks the running one, by class or priority, waits. */
export function forbidPassingOver(run: Run, premise: string): void {
  let order = STANDARD_ORDER;
  /** By task id; the lower, the more important. */
  const standings: number[] = [];
  /** Runnable tasks at each standing, so that the best is known without a scan. */
  const counts = new Map<number, number>();
  const counted = new Set<LoggedTask>();
  let best = Infinity;

  function leave({ task }: { task: LoggedTask }): void {
    if (!counted.delete(task)) return;
    const standing = standings[task.id]!;
    const count = counts.get(standing)! - 1;
    counts.set(standing, count);
    if (count > 0 || standing !== best) return;
    best = Infinity;
    for (const [other, otherCount] of counts) if (otherCount > 0 && other < best) best = other;
  }

  function join(task: LoggedTask): void {
    const depth = order.indexOf(task.class);
    const priority = task.class === 'fifo' || task.class === 'rr' ? task.rtPriority : 0;
    const standing = (depth < 0 ? order.indexOf('other') : depth) * PRIORITIES_PER_CLASS - priority;
    standings[task.id] = standing;
    counted.add(task);
    counts.set(standing, (counts.get(standing) ?? 0) + 1);
    best = Math.min(best, standing);
  }

  function refile({ task }: { task: LoggedTask }): void {
    if (!counted.has(task)) return;
    leave({ task });
    join(task);
  }

  run.on('stack', ({ classes }) => {
    order = mergedOrder(classes);
    for (const task of Array.from(counted)) refile({ task });
  });
  run.on('spawn', () => standings.push(0));
  run.on('wake', ({ task, wasRunnable }) => wasRunnable || join(task));
  run.on('block', leave);
  run.on('exit', leave);
  run.on('class', refile);
  run.on('setparam', refile);
  run.whileTimePasses(({ running, waiting }) => {
    if (!running || waiting.length === 0) return;
    const standing = standings[running.id]!;
    if (standing !== standings[waiting[0]!.id]) run.reached(premise);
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
