import { assign, raise } from 'xstate';
import { isEpochOver } from '../../epoch/rules.js';
import { NOBODY, replaced } from '../../lists.js';
import { announce, dispatching, isRunnable, runningIn } from '../region.js';
import type { Action, On, Region, Setting, Update } from '../region.js';
import type { InnerEvent } from '../state.js';
import { beginSlice, isSliceDue } from './reserve.js';

const asleep = ({ context, event }: On<'wake'>): boolean => !isRunnable(context, event.task);
const idle = ({ context, event }: On<'tick'>): boolean => runningIn(context) === NOBODY && event.finishes;
const due = ({ context }: On): boolean => context.dispatcher.stack.value === 'deciding';

function withinWork({ context, event }: On<'tick'>): boolean {
  return event.finishes || (context.workTicks[runningIn(context)] ?? 0) > 1;
}

function dueInInteractive(on: On): boolean {
  return due(on) && on.context.dispatcher.epochs.interactive!.context.queue.length > 0;
}

function interactiveEpochOver(on: On): boolean {
  return due(on) && isEpochOver(on.context.dispatcher.epochs.interactive!.context);
}

const enqueue = ({ context, event }: On<'wake'>): Update => dispatching(context, (cpu) => cpu.wake(event.task));
const dequeue = ({ context }: On): Update => dispatching(context, (cpu) => cpu.block());
const bill = ({ context }: On): Update => dispatching(context, (cpu) => cpu.tick(1));
const reschedule = ({ context }: On): Update => dispatching(context, (cpu) => cpu.reschedule());
const pick = ({ context }: On): Update => dispatching(context, (cpu) => cpu.pick());

function progress({ context, event }: On<'tick'>): Update {
  const task = runningIn(context);
  return { workTicks: replaced(context.workTicks, task, event.finishes ? 0 : context.workTicks[task]! - 1) };
}

function work({ context, event }: On<'tick'>): InnerEvent {
  return { type: 'work', task: runningIn(context), finishes: event.finishes };
}

function chosen(isNewEpoch: boolean): Action {
  return announce({ type: 'chosen', isNewEpoch });
}

/** The stack and epoch machines. During a slice of the reserve they neither bill nor decide. */
export function cpu({ repair }: Setting): Region {
  const afterTicks = repair?.reserveAfterTicks;
  const sliceDue = (on: On): boolean => isSliceDue(on.context, afterTicks!);
  const byRank: Region = {
    on: {
      tick: [
        { guard: idle, actions: raise(work) },
        { guard: withinWork, actions: [assign(bill), assign(progress), raise(work)] },
      ],
      block: { actions: assign(dequeue) },
      decide: [
        { guard: interactiveEpochOver, actions: [assign(pick), chosen(true)] },
        { guard: dueInInteractive, actions: [assign(pick), chosen(false)] },
        { guard: due, actions: assign(pick) },
      ],
      tickEnds: afterTicks === undefined ? [] : { guard: sliceDue, actions: assign(beginSlice), target: 'inReserve' },
    },
  };
  const inReserve: Region = {
    on: {
      tick: { guard: withinWork, actions: [assign(progress), raise(work)] },
      block: { actions: assign(dequeue), target: 'byRank' },
      tickEnds: { actions: assign(reschedule), target: 'byRank' },
    },
  };
  return {
    initial: 'byRank',
    on: { wake: { guard: asleep, actions: assign(enqueue) } },
    states: afterTicks === undefined ? { byRank } : { byRank, inReserve },
  };
}

/** Says what follows each tick's work. Listed last, it speaks after the programs have woken and blocked. */
export function clock({ hz }: Setting): Region {
  const lastOfSecond = ({ context }: On): boolean => context.tickOfSecond === hz - 1;
  const advance = ({ context }: On): Update => ({ tickOfSecond: (context.tickOfSecond + 1) % hz });
  const charge = ({ event }: On<'work'>): InnerEvent => ({ type: 'charge', task: event.task });
  const ending = [announce({ type: 'tickEnds' }), announce({ type: 'decide' })];
  return {
    on: {
      work: [
        { guard: lastOfSecond, actions: [assign(advance), raise(charge), announce({ type: 'second' }), ...ending] },
        { actions: [assign(advance), raise(charge), ...ending] },
      ],
    },
  };
}
