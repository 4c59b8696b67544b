import { areEqual, getsToRun, heldTo, isWaiting } from '../behaviour.js';
import { NOBODY, upTo } from '../lists.js';
import type { Questions, Specification, Stretch } from '../specification.js';
import { epochBehaviour, isMember, isSpent, mostTicks, ticksLeft } from './behaviour.js';
import { epochMachine, type EpochBounds, type EpochEvent } from './machine.js';
import { quantumTicksAtNice, type EpochContext } from './rules.js';

export type EpochSpecification = Specification<EpochContext, EpochEvent>;

/** All that a fixed set of tasks can do, at any moment. */
export function epochEvents(taskCount: number): EpochEvent[] {
  const wakes = upTo(taskCount).map((task): EpochEvent => ({ type: 'wake', task }));
  return [...wakes, { type: 'block' }, { type: 'yield' }, { type: 'preempt' }, { type: 'pick' }, { type: 'tick' }];
}

/** Tasks also join, fork, leave, and change to any of these quanta. */
export function membershipEvents(taskCount: number, quanta: readonly number[]): EpochEvent[] {
  const broughtChoices = [0, Math.max(...quanta)];
  return upTo(taskCount).flatMap((task): EpochEvent[] => [
    { type: 'fork', task },
    { type: 'leave', task },
    ...quanta.flatMap((quantumTicks): EpochEvent[] => [
      { type: 'retune', task, quantumTicks },
      { type: 'join', task, quantumTicks },
      ...broughtChoices.map((broughtTicks): EpochEvent => ({ type: 'join', task, quantumTicks, broughtTicks })),
    ]),
  ]);
}

function invariants(carryOver: boolean): Questions<EpochContext> {
  return {
    'counters stay bounded': ({ context }) =>
      context.quanta.every((ticks, task) => ticksLeft(context, task) <= mostTicks(ticks, carryOver)),
    'only members are queued, once each': ({ context }) =>
      context.queue.every((task, place) => isMember(context, task) && context.queue.indexOf(task) === place),
    'the running task is runnable': ({ value, context }) =>
      value !== 'running' || context.queue.includes(context.current),
    'the class idles only when nobody is runnable': ({ value, context }) =>
      value !== 'idle' || (context.queue.length === 0 && context.current === NOBODY),
    'the running task has ticks left': ({ value, context }) =>
      value !== 'running' || ticksLeft(context, context.current) > 0,
  };
}

const WITNESSES: Questions<EpochContext> = {
  'an epoch ends while a sleeper has ticks left': ({ context }) =>
    context.queue.length > 0 && isSpent(context) && context.counters.some((ticks) => ticks > 0),
  'a task waits with nothing left': ({ value, context }) =>
    value === 'running' && context.queue.some((task) => isWaiting(context, task) && ticksLeft(context, task) === 0),
};

/** The allocator's invariants alone, for a fixed set of tasks. */
export function epochSafety(bounds: EpochBounds): EpochSpecification {
  return {
    machine: epochMachine(bounds),
    events: epochEvents(bounds.quanta.length),
    always: invariants(bounds.carryOver ?? true),
    sometimes: WITNESSES,
  };
}

/** The ticks billed to others while the task waits. A tick in `deciding` is left out: it repeats `pick`, `tick`. */
function waitOf(task: number): Stretch<EpochContext, EpochEvent> {
  return {
    while: ({ context }) => isWaiting(context, task),
    cost: (event, before) => (event.type === 'tick' && before.value === 'running' ? 1 : 0),
  };
}

/** A rival can spend all that it holds, and then one refill. */
function waitLimitTicks({ quanta, carryOver = true }: EpochBounds, task: number): number {
  const rivals = quanta.filter((_, other) => other !== task);
  return rivals.reduce((sum, ticks) => sum + mostTicks(ticks, carryOver) + ticks, 0);
}

/** The invariants and the rules, and that no task starves as long as the class is billed. */
export function epochLiveness(bounds: EpochBounds): EpochSpecification {
  const watched = upTo(bounds.quanta.length);
  return {
    ...heldTo(epochBehaviour(bounds), epochSafety(bounds)),
    weaklyFair: ['tick'],
    leadsTo: Object.fromEntries(watched.map((task) => [`task ${task} gets to run`, getsToRun(task)])),
    worstCases: Object.fromEntries(
      watched.map((task) => [
        `ticks that task ${task} waits`,
        { ...waitOf(task), atMost: waitLimitTicks(bounds, task) },
      ]),
    ),
  };
}

/** §3.3: at 100 Hz, Linux allots 6 ticks at nice 0 and 11 at the best nice. The worst gets the one tick that is left. */
export function epochByNice(): EpochSpecification {
  const [hz, baseMs] = [100, 50];
  const specification = epochLiveness({ quanta: [-20, 0, 19].map((nice) => quantumTicksAtNice(nice, hz, baseMs)) });
  return {
    ...specification,
    always: {
      ...specification.always,
      'a quantum shrinks as nice grows': ({ context }) => areEqual(context.quanta, [11, 6, 1]),
    },
  };
}

export const FIRST_TASK_RUNS = 'task 0 gets to run';

/** Without the rule that refills the counters, so that the first in the queue wins every decision at 0 ticks. */
export function epochWithoutRefill(quanta: readonly number[]): EpochSpecification {
  const { machine, events } = epochSafety({ quanta, refill: (counterTicks) => counterTicks });
  return { machine, events, weaklyFair: ['tick'], leadsTo: { [FIRST_TASK_RUNS]: getsToRun(0) } };
}

/** Without the assumption that ticks are billed to the class: rivals may always step aside before the tick (§5.4). */
export function epochUnbilled(bounds: EpochBounds): EpochSpecification {
  const { machine, events } = epochSafety(bounds);
  return { machine, events, weaklyFair: ['pick'], leadsTo: { [FIRST_TASK_RUNS]: getsToRun(0) } };
}

export interface MembershipBounds {
  readonly taskCount: number;
  /** The quanta that tasks join with and change to. */
  readonly quanta: readonly number[];
  readonly carryOver: boolean;
  /** The clock may also bill so many ticks at once. */
  readonly batchTicks: number;
}

/** The invariants and the rules while tasks come, go, fork and change quanta. */
export function epochMembership({ taskCount, quanta, carryOver, batchTicks }: MembershipBounds): EpochSpecification {
  const bounds = { quanta: upTo(taskCount).map(() => 0), carryOver };
  return heldTo(epochBehaviour(bounds), {
    ...epochSafety(bounds),
    events: [...epochEvents(taskCount), ...membershipEvents(taskCount, quanta), { type: 'tick', ticks: batchTicks }],
  });
}
