// What the programs are written in. Each guard and assigner is given a name, for the diagram.
import { assign } from 'xstate';
import { NOBODY, replaced } from '../../lists.js';
import { announce, type Action, type On } from '../region.js';
import { NAMES } from '../state.js';

function named<Rule extends object>(name: string, rule: Rule): Rule {
  return Object.defineProperty(rule, 'name', { value: name });
}

export const decide = announce({ type: 'decide' });
/** Blocks with nothing more to do. */
export const rest = announce({ type: 'block', on: NOBODY });

export function waitFor(task: number): Action {
  return announce({ type: 'block', on: task });
}

export function wake(task: number, waker: number, brings?: 'input' | 'request'): Action {
  return announce({ type: 'wake', task, waker, brings });
}

/** A device or a timer wakes the task, which makes no edge. */
export function wakeByItself(task: number): Action {
  return wake(task, NOBODY);
}

/** Gives the task a piece of work that takes from one tick to so many. */
export function begin(task: number, ticks: number): Action {
  return assign(({ context }) => ({ workTicks: replaced(context.workTicks, task, ticks) }));
}

export function runs(task: number): (on: On<'work'>) => boolean {
  return named(`${NAMES[task]} runs`, ({ event }: On<'work'>) => event.task === task);
}

export function finishes(task: number): (on: On<'work'>) => boolean {
  return named(`${NAMES[task]} finishes`, ({ event }: On<'work'>) => event.task === task && event.finishes);
}

export function isWoken(task: number): (on: On<'wake'>) => boolean {
  return named(`${NAMES[task]} is woken`, ({ event }: On<'wake'>) => event.task === task);
}

export function findsLockTaken(task: number): (on: On<'work'>) => boolean {
  const isTaken = ({ context: { lockOwner }, event }: On<'work'>): boolean =>
    event.task === task && lockOwner !== NOBODY && lockOwner !== task;
  return named(`${NAMES[task]} finds the lock taken`, isTaken);
}

/** The task finishes while the other waits for its lock. */
export function handsOver(task: number): (on: On<'work'>) => boolean {
  const isAwaited = ({ context, event }: On<'work'>): boolean =>
    event.task === task && event.finishes && context.isLockAwaited;
  return named(`${NAMES[task]} finishes, the lock awaited`, isAwaited);
}
