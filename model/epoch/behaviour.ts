// The rules of §3.3 and §8.3.3. They take only types from the machine, so that a bug in its helpers cannot hide.
import { agreeExcept, areEqual, type Behaviour } from '../behaviour.js';
import { NOBODY } from '../lists.js';
import type { StepRules } from '../specification.js';
import type { State } from '../stepper.js';
import type { EpochBounds, EpochEvent } from './machine.js';
import type { EpochContext } from './rules.js';

type EpochState = State<EpochContext>;
type Rules = StepRules<EpochContext, EpochEvent>;

export const ticksLeft = ({ counters }: EpochContext, task: number): number => counters[task] ?? 0;
export const isMember = ({ quanta }: EpochContext, task: number): boolean => quanta[task] !== 0;
export const isSpent = (context: EpochContext): boolean =>
  context.queue.every((task) => ticksLeft(context, task) === 0);

/** The most that a counter can build up to. Under carry-over, that is the least fixed point of c/2 + Q. */
export function mostTicks(quantumTicks: number, carryOver: boolean): number {
  return carryOver && quantumTicks > 0 ? 2 * quantumTicks - 1 : quantumTicks;
}

/** A `pick`, or a tick that finds the decision still open, with somebody to choose. */
function isChoice({ value, context }: EpochState, { type }: EpochEvent): boolean {
  return value === 'deciding' && (type === 'pick' || type === 'tick') && context.queue.length > 0;
}

/** The counters that a choice was made by: those after it, with the tick that may have followed given back. */
function countersAtChoice({ type }: EpochEvent, { counters, current }: EpochContext): readonly number[] {
  return type === 'tick' ? counters.map((ticks, task) => (task === current ? ticks + 1 : ticks)) : counters;
}

function firstWithMost(tasks: readonly number[], counters: readonly number[]): number | undefined {
  return tasks.find((task) => tasks.every((rival) => counters[rival]! <= counters[task]!));
}

function canHappen({ value, context }: EpochState, event: EpochEvent): boolean {
  switch (event.type) {
    case 'wake':
      return isMember(context, event.task) && !context.queue.includes(event.task);
    case 'block':
    case 'preempt':
      return context.current !== NOBODY;
    case 'yield':
      return value === 'running';
    case 'pick':
      return value === 'deciding';
    case 'tick':
      if (value === 'running') return (event.ticks ?? 1) <= ticksLeft(context, context.current);
      return (event.ticks ?? 1) === 1 && context.queue.length > 0;
    case 'fork':
      return value === 'running' && !isMember(context, event.task);
    case 'join':
      return !isMember(context, event.task);
    case 'retune':
    case 'leave':
      return isMember(context, event.task);
  }
}

function losesCpu({ current }: EpochContext, event: EpochEvent): boolean {
  return event.type === 'block' || event.type === 'preempt' || (event.type === 'leave' && event.task === current);
}

const WHO_RUNS: Rules = {
  'the queue holds the runnable members in order of arrival': ({ context: was }, event, { context: now }) => {
    if (event.type === 'wake') return areEqual(now.queue, [...was.queue, event.task]);
    const gone = event.type === 'block' ? was.current : event.type === 'leave' ? event.task : NOBODY;
    return areEqual(now.queue, gone === NOBODY ? was.queue : was.queue.filter((task) => task !== gone));
  },
  'the largest counter is chosen, the earliest among equals': (before, event, { context: now }) =>
    !isChoice(before, event) || now.current === firstWithMost(now.queue, countersAtChoice(event, now)),
  'a task that yields is passed over if another has ticks left': ({ context: was }, { type }, { context: now }) => {
    if (type !== 'yield') return true;
    const others = was.queue.filter((task) => task !== was.current && ticksLeft(was, task) > 0);
    return now.current === (firstWithMost(others, was.counters) ?? was.current);
  },
  'between decisions a task keeps the CPU until it blocks, leaves or is preempted': (before, event, after) =>
    isChoice(before, event) ||
    event.type === 'yield' ||
    after.context.current === (losesCpu(before.context, event) ? NOBODY : before.context.current),
};

const WHEN_TO_DECIDE: Rules = {
  'a waking task preempts just if its counter is larger': ({ value, context: was }, event, after) => {
    if (event.type !== 'wake') return true;
    const waits = value === 'running' && ticksLeft(was, event.task) <= ticksLeft(was, was.current);
    return after.value === (waits ? 'running' : 'deciding');
  },
  'otherwise a decision is due just when the holder goes or has no ticks left': (before, event, after) => {
    if (event.type === 'wake') return true;
    if (losesCpu(before.context, event)) return after.value === 'deciding';
    if (before.value === 'running' || isChoice(before, event)) {
      return after.value === (ticksLeft(after.context, after.context.current) > 0 ? 'running' : 'deciding');
    }
    return after.value === (event.type === 'pick' ? 'idle' : before.value);
  },
};

function allotment(carryOver: boolean): Rules {
  return {
    'an epoch lasts while a runnable member has ticks left': (before, event, after) =>
      !isChoice(before, event) ||
      isSpent(before.context) ||
      areEqual(countersAtChoice(event, after.context), before.context.counters),
    'a new epoch gives every member its quantum, and with carry-over half of what it had': (before, event, after) => {
      if (!isChoice(before, event) || !isSpent(before.context)) return true;
      const { counters, quanta } = before.context;
      const due = quanta.map((ticks, task) => ticks + (carryOver ? counters[task]! >> 1 : 0));
      return areEqual(countersAtChoice(event, after.context), due);
    },
    'the running task alone pays for each tick': ({ value, context: was }, event, { context: now }) =>
      event.type !== 'tick' ||
      value !== 'running' ||
      (ticksLeft(now, was.current) === ticksLeft(was, was.current) - (event.ticks ?? 1) &&
        agreeExcept(was.counters, now.counters, was.current)),
    'a fork makes no ticks: the child gets the larger half, and the same quantum': (before, event, after) => {
      if (event.type !== 'fork') return true;
      const [was, now] = [before.context, after.context];
      const [parentTicks, childTicks] = [ticksLeft(now, was.current), ticksLeft(now, event.task)];
      return (
        parentTicks + childTicks === ticksLeft(was, was.current) &&
        [0, 1].includes(childTicks - parentTicks) &&
        now.quanta[event.task] === was.quanta[was.current]
      );
    },
    'a task joins with a full quantum, or with what it brings up to that': (_, event, { context: now }) =>
      event.type !== 'join' ||
      (now.quanta[event.task] === event.quantumTicks &&
        ticksLeft(now, event.task) === Math.min(event.quantumTicks, event.broughtTicks ?? Infinity)),
    'a member with a new quantum keeps its counter, up to what that could build up': (before, event, after) => {
      if (event.type !== 'retune') return true;
      const { task, quantumTicks } = event;
      const keptTicks = Math.min(ticksLeft(before.context, task), mostTicks(quantumTicks, carryOver));
      return after.context.quanta[task] === quantumTicks && ticksLeft(after.context, task) === keptTicks;
    },
    'a task that leaves keeps nothing': (_, event, { context: now }) =>
      event.type !== 'leave' || (!isMember(now, event.task) && ticksLeft(now, event.task) === 0),
    'nothing else changes a counter or a quantum': (before, event, { context: now }) => {
      const was = before.context;
      const subject = event.type !== 'wake' && 'task' in event ? event.task : NOBODY;
      if (!agreeExcept(was.quanta, now.quanta, subject)) return false;
      if (event.type === 'tick' || isChoice(before, event)) return true;
      return agreeExcept(was.counters, now.counters, subject, event.type === 'fork' ? was.current : NOBODY);
    },
  };
}

export function epochBehaviour({ quanta, carryOver = true }: EpochBounds): Behaviour<EpochContext, EpochEvent> {
  return {
    start: { value: 'idle', context: { counters: quanta, quanta, queue: [], current: NOBODY } },
    canHappen,
    steps: { ...WHO_RUNS, ...WHEN_TO_DECIDE, ...allotment(carryOver) },
  };
}
