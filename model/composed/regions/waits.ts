import { assign } from 'xstate';
import { NOBODY, replaced } from '../../lists.js';
import { runningIn, type On, type Region, type Update } from '../region.js';

function bringsDebt({ context, event: { waker, brings } }: On<'wake'>): boolean {
  return brings === 'input' || (brings === 'request' && context.owes[waker]!);
}

function debtorIsDone({ context, event }: On<'block'>): boolean {
  return event.on === NOBODY && context.owes[runningIn(context)]!;
}

const owe = ({ context, event }: On<'wake'>): Update => ({ owes: replaced(context.owes, event.task, true) });
const endDebt = ({ context }: On): Update => ({ owes: replaced(context.owes, runningIn(context), false) });

/** Input makes a task owe an answer until it has nothing more to do, and its requests pass the debt on. */
export function answers(): Region {
  return {
    on: {
      wake: { guard: bringsDebt, actions: assign(owe) },
      block: { guard: debtorIsDone, actions: assign(endDebt) },
    },
  };
}

const onSomeone = ({ event }: On<'block'>): boolean => event.on !== NOBODY;
const wasWaiting = ({ context, event }: On<'wake'>): boolean => context.waitsFor[event.task] !== NOBODY;

function beginWait({ context, event }: On<'block'>): Update {
  return { waitsFor: replaced(context.waitsFor, runningIn(context), event.on) };
}

function endWait({ context, event }: On<'wake'>): Update {
  return { waitsFor: replaced(context.waitsFor, event.task, NOBODY) };
}

/** Keeps track of who waits for whom, so that a waiter's claim to INTERACTIVE can be passed along. */
export function inheritance(): Region {
  return {
    on: {
      block: { guard: onSomeone, actions: assign(beginWait) },
      wake: { guard: wasWaiting, actions: assign(endWait) },
    },
  };
}
