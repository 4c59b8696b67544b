import { NOBODY, upTo } from '../lists.js';
import type { Progress, Specification, Stretch } from '../specification.js';
import { stackMachine, type StackBounds, type StackEvent } from './machine.js';
import { classOf, isOutranked, isWaiting, rankIn, standing, type StackContext, type Standing } from './rules.js';

export type StackSpecification = Specification<StackContext, StackEvent>;

export interface StackScope extends StackBounds {
  /** Standings that task 0 may move to at any moment. With any, it may also be forked anew. */
  readonly moves?: readonly Standing[];
}

function stackEvents({ tasks, moves = [] }: StackScope): StackEvent[] {
  return [
    ...upTo(tasks.length).map((task): StackEvent => ({ type: 'wake', task })),
    { type: 'block' },
    { type: 'yield' },
    { type: 'reschedule' },
    ...[NOBODY, ...upTo(tasks.length)].map((task): StackEvent => ({ type: 'pick', task })),
    { type: 'tick' },
    ...moves.map((to): StackEvent => ({ type: 'move', task: 0, ...to })),
    ...(moves.length > 0 ? [{ type: 'fork', task: 0 } as const] : []),
  ];
}

/** The stack's invariants. The scope needs two RR tasks of one priority, and a task in a lower class. */
export function stackSafety(scope: StackScope): StackSpecification {
  return {
    machine: stackMachine(scope),
    events: stackEvents(scope),
    always: {
      'nobody runs while a higher class or priority waits': ({ value, context }) =>
        value !== 'running' || context.queue.every((task) => rankIn(context, task) <= rankIn(context, context.current)),
      'no RR task runs while a FIFO task waits': ({ value, context }) =>
        value !== 'running' ||
        classOf(context, context.current) !== 'rr' ||
        context.queue.every((task) => classOf(context, task) !== 'fifo'),
      'the running task is runnable': ({ value, context }) =>
        value !== 'running' || context.queue.includes(context.current),
      'the CPU idles only when nobody is runnable': ({ value, context }) =>
        value !== 'idle' || context.queue.length === 0,
      'an RR turn is never empty and never above the quantum': ({ context }) =>
        context.slices.every(
          (ticks, task) => classOf(context, task) !== 'rr' || (ticks > 0 && ticks <= scope.rrQuantumTicks),
        ),
    },
    sometimes: {
      'a running task is preempted': ({ value, context }) =>
        value === 'deciding' && context.current !== NOBODY && isOutranked(context, context.current),
      'every task is runnable': ({ context }) => context.queue.length === scope.tasks.length,
    },
  };
}

/** The ticks billed to the task's own class and priority while it waits. */
function waitAmongEquals(task: number): Stretch<StackContext, StackEvent> {
  return {
    while: ({ context }) => isWaiting(context, task),
    cost: (event, { value, context }) =>
      event.type === 'tick' && value === 'running' && rankIn(context, context.current) === rankIn(context, task)
        ? 1
        : 0,
  };
}

function getsToRun(task: number, excusedIfOutranked: boolean): Progress<StackContext> {
  return {
    from: ({ context }) => isWaiting(context, task),
    to: ({ context }) => context.current === task || (excusedIfOutranked && isOutranked(context, task)),
  };
}

/**
 * The invariants, and that no task outside FIFO starves while nothing higher is runnable. The scope may have only one
 * task in each class that runs by epochs: what happens among several is the epoch allocator's to prove.
 */
export function stackLiveness(scope: StackBounds): StackSpecification {
  const watched = upTo(scope.tasks.length).filter((task) => scope.tasks[task]?.class !== 'fifo');
  const roundRobin = watched.filter((task) => scope.tasks[task]?.class === 'rr');
  const nameOf = (task: number): string => `${scope.tasks[task]?.class} task ${task}`;
  return {
    ...stackSafety(scope),
    weaklyFair: ['tick'],
    leadsTo: Object.fromEntries(
      watched.map((task) => [`${nameOf(task)} runs unless outranked`, getsToRun(task, true)]),
    ),
    worstCases: Object.fromEntries(roundRobin.map((task) => [`ticks that task ${task} waits`, waitAmongEquals(task)])),
  };
}

export const FIFO_RUNS = 'a FIFO task runs unless outranked';
export const OTHER_RUNS = 'an OTHER task runs whatever is above it';

/** What the stack does not promise: progress within FIFO, and progress below a busy class. */
export function stackStarvation(): StackSpecification {
  const tasks = [standing('fifo', 1), standing('fifo', 1), standing('interactive'), standing('other')];
  const scope = { tasks, rrQuantumTicks: 1 };
  const [fifoTask, otherTask] = [0, 3];
  return {
    machine: stackMachine(scope),
    events: stackEvents(scope),
    weaklyFair: ['tick'],
    leadsTo: {
      [FIFO_RUNS]: getsToRun(fifoTask, true),
      [OTHER_RUNS]: getsToRun(otherTask, false),
    },
  };
}
