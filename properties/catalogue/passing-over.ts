import type { LoggedTask } from '../../impl/log/events.js';
import { isRealTime } from '../../scenarios/format/compile.js';
import type { Reserve } from '../contracts/declared.js';
import type { Run, Span } from '../property.js';
import { tickNsOf } from './bounds.js';
import { STANDARD_ORDER, TaskClasses } from './task-classes.js';
import { withClass } from './words.js';

const PRIORITIES_PER_CLASS = 100;
const MOST_CLASSES = 1000;

/** The log's stack only places further classes; the standard ones are held to the thesis's order. */
function mergedOrder(logged: readonly string[]): string[] {
  const order = [...STANDARD_ORDER];
  logged.forEach((name, index) => {
    if (!order.includes(name)) order.splice(index === 0 ? 0 : order.indexOf(logged[index - 1]!) + 1, 0, name);
  });
  return order;
}

/** Whether a class gives time up to the reserve. */
export function fundsReserve({ from }: Reserve, className: string): boolean {
  return from === 'interactive' ? className === 'interactive' : isRealTime(className);
}

/** Whether a class has a claim on the reserve. */
export function drawsOnReserve({ from }: Reserve, className: string): boolean {
  return from === 'interactive' ? className === 'other' : !isRealTime(className);
}

/** Tells, for each span in turn, whether the reserve has paid for its running task to be out of order. */
function reserveAccount(run: Run, reserve: Reserve, classes: TaskClasses): (span: Span, isAhead: boolean) => boolean {
  const tickNs = tickNsOf(run);
  const runtimeNs = Math.ceil(reserve.runtimeNs / tickNs) * tickNs;
  const ratio = runtimeNs / Math.max(tickNs, reserve.periodNs - runtimeNs);
  // The end of one period's runtime may touch the start of the next's.
  const mostNs = 2 * runtimeNs;
  let [leftNs, lastNs] = [mostNs, 0];
  return ({ running, toNs, cpuNs, billedTicks }, isAhead) => {
    // A scheduler may go by the clock, or by what it bills the higher classes.
    const billedNs = fundsReserve(reserve, classes.of(running!)) ? billedTicks * tickNs : 0;
    leftNs =
      Math.min(mostNs, leftNs + ratio * Math.max(toNs - lastNs - (isAhead ? cpuNs : 0), billedNs)) -
      (isAhead ? cpuNs : 0);
    lastNs = toNs;
    return leftNs >= 0;
  };
}

/** Runnable tasks of one class, real-time priority and label. The lower the rank, the more important. */
interface Level {
  readonly rank: number;
  readonly className: string;
  count: number;
}

/** Fails the run when a task runs while one that outranks it waits, beyond what a declared reserve allows. */
export function forbidPassingOver(run: Run, premise: string): void {
  const classes = new TaskClasses(run);
  const { reserve } = run.declared;
  const isPaidFor = reserve && reserveAccount(run, reserve, classes);
  let order = STANDARD_ORDER;
  const tasks: LoggedTask[] = [];
  const levelsById: Level[] = [];
  const isRunnable: boolean[] = [];
  /** Best first, so that a span needs no scan of the tasks. */
  const levels: Level[] = [];

  function levelOf(task: LoggedTask): Level {
    const depthOf = (name: string): number => order.indexOf(order.includes(name) ? name : 'other');
    const className = classes.of(task);
    const priority = isRealTime(className) ? task.rtPriority : 0;
    // Among equals, a scheduler is held to its own labels too.
    const rank = ((depthOf(className) + 1) * PRIORITIES_PER_CLASS - priority) * MOST_CLASSES + depthOf(task.class);
    const known = levels.find((level) => level.rank === rank && level.className === className);
    if (known) return known;
    const level = { rank, className, count: 0 };
    levels.push(level);
    levels.sort((a, b) => a.rank - b.rank);
    return level;
  }

  function count(task: LoggedTask, change: number): void {
    isRunnable[task.id] = change > 0;
    levelsById[task.id]!.count += change;
  }

  function refile({ task }: { task: LoggedTask }): void {
    const wasRunnable = isRunnable[task.id];
    if (wasRunnable) count(task, -1);
    levelsById[task.id] = levelOf(task);
    if (wasRunnable) count(task, 1);
  }

  run.on('stack', (stack) => {
    order = mergedOrder(stack.classes);
    for (const task of tasks) refile({ task });
  });
  run.on('spawn', ({ task }) => {
    tasks.push(task);
    isRunnable.push(false);
    refile({ task });
  });
  run.on('wake', ({ task, wasRunnable }) => wasRunnable || count(task, 1));
  run.on('block', ({ task }) => count(task, -1));
  run.on('exit', ({ task }) => count(task, -1));
  run.on('class', refile);
  run.on('setparam', refile);
  run.whileTimePasses((span) => {
    const { running, waiting } = span;
    if (!running) return;
    const own = levelsById[running.id]!;
    if (waiting.length > 0 && own !== levelsById[waiting[0]!.id]) run.reached(premise);
    let best = levels.find((level) => level.count > 0)!;
    if (reserve && isPaidFor) {
      const isAhead = drawsOnReserve(reserve, own.className) && fundsReserve(reserve, best.className);
      if (isPaidFor(span, isAhead) && isAhead) {
        best = levels.find((level) => level.count > 0 && !fundsReserve(reserve, level.className))!;
      }
    }
    if (own.rank === best.rank) return;
    const passed = waiting.find((task) => levelsById[task.id] === best)!;
    const message = `${withClass(running, own.className)} ran while ${withClass(passed, best.className)} waited`;
    run.fail(message, { tasks: [passed, running], kind: 'passed over' });
  });
}
