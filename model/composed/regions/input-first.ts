import { assign } from 'xstate';
import { appended, replaced } from '../../lists.js';
import { dispatching, isInteractive, isRunnable, runningIn } from '../region.js';
import type { On, Region, Update } from '../region.js';
import { X, type DesktopContext, type Place } from '../state.js';

function placeOf({ front }: DesktopContext, task: number): Place | undefined {
  return front.find((place) => place.task === task);
}

function frontWithout({ front }: DesktopContext, task: number): Place[] {
  return front.filter((place) => place.task !== task);
}

const anyoneInFront = ({ context }: On): boolean => context.front.length > 0;
const holderInFront = ({ context }: On): boolean => placeOf(context, runningIn(context)) !== undefined;
const isNewEpoch = ({ event }: On<'chosen'>): boolean => event.isNewEpoch;
const byMember = ({ context, event }: On<'charge'>): boolean => isInteractive(context, event.task);

function leaveFront({ context }: On): Update {
  return { front: frontWithout(context, runningIn(context)) };
}

function dropDemoted({ context }: On): Update {
  return { front: context.front.filter(({ task }) => isInteractive(context, task)) };
}

function forgetServed({ context }: On): Update {
  return { served: context.served.map(() => false) };
}

/** A turn is one tick, so a decision follows. X's place never runs out. */
function endTurn({ context, event: { task } }: On<'charge'>): Update {
  const served = replaced(context.served, task, true);
  if (context.front.length === 0) return { served };
  const leftTicks = (placeOf(context, task)?.ticks ?? 0) - (task === X ? 0 : 1);
  const others = frontWithout(context, task);
  const front = leftTicks > 0 ? appended(others, { task, ticks: leftTicks }) : others;
  return { served, front, ...dispatching(context, (cpu) => cpu.reschedule()) };
}

/**
 * Those in front pay from their counters, and so lose their places when they have no ticks left. X then ends the
 * epoch instead, once every runnable member has had a tick of it.
 */
function runFront({ context }: On): Update {
  const { counters, queue } = context.dispatcher.epochs.interactive!.context;
  const first = context.front.findIndex(({ task }) => task === X || counters[task]! > 0);
  if (first < 0) return { front: [] };
  const front = context.front.slice(first);
  const { task } = front[0]!;
  const turn = counters[task]! > 0 ? task : queue.find((member) => counters[member]! > 0 && !context.served[member]);
  if (turn !== undefined) return { front, ...dispatching(context, (cpu) => cpu.impose(turn)) };
  const renewed = dispatching(context, (cpu) => {
    cpu.imposeEpoch(X);
    cpu.impose(X);
  });
  return { front, served: context.served.map(() => false), ...renewed };
}

/** In INTERACTIVE, X and the tasks that a key has just woken go first, a tick each in turn. */
export function inputFirst(mostTicks: number): Region {
  /** X has a place whenever it is runnable. Its input gives one, and any other task passes on what it has left. */
  function ticksInFront({ context, event: { task, waker, brings } }: On<'wake'>): number {
    if (task === X || brings === 'input') return mostTicks;
    return waker === X ? 0 : (placeOf(context, waker)?.ticks ?? 0);
  }
  const earnsPlace = (on: On<'wake'>): boolean => !isRunnable(on.context, on.event.task) && ticksInFront(on) > 0;

  /** This very event may have promoted the task, which a guard would not see. */
  function joinFront(on: On<'wake'>): Update {
    const { context, event } = on;
    if (!isInteractive(context, event.task)) return {};
    const front = appended(context.front, { task: event.task, ticks: ticksInFront(on) });
    return { front, ...dispatching(context, (cpu) => cpu.reschedule()) };
  }

  return {
    on: {
      wake: { guard: earnsPlace, actions: assign(joinFront) },
      block: { guard: holderInFront, actions: assign(leaveFront) },
      charge: { guard: byMember, actions: assign(endTurn) },
      second: { guard: anyoneInFront, actions: assign(dropDemoted) },
      chosen: [
        { guard: isNewEpoch, actions: [assign(forgetServed), assign(runFront)] },
        { guard: anyoneInFront, actions: assign(runFront) },
      ],
    },
  };
}
