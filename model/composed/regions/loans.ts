import { assign } from 'xstate';
import { replaced } from '../../lists.js';
import { isRunnable, type On, type Region, type Setting, type Update } from '../region.js';
import { X } from '../state.js';

function byLender({ context, event: { task, waker } }: On<'wake'>): boolean {
  return task !== X && (waker === X || (context.loanTicks[waker] ?? 0) > 0);
}

function holdsLoan({ context, event }: On<'charge'>): boolean {
  return (context.loanTicks[event.task] ?? 0) > 0;
}

function spendLoan({ context: { loanTicks }, event: { task } }: On<'charge'>): Update {
  return { loanTicks: replaced(loanTicks, task, loanTicks[task]! - 1) };
}

function endSleepersLoans({ context }: On): Update {
  return { loanTicks: context.loanTicks.map((ticks, task) => (isRunnable(context, task) ? ticks : 0)) };
}

/** X lends INTERACTIVE for a top quantum to whomever it wakes, and a holder passes on what it has left. */
export function loans({ topQuantumTicks }: Setting): Region {
  function lend({ context, event: { task, waker } }: On<'wake'>): Update {
    const lentTicks = waker === X ? topQuantumTicks : context.loanTicks[waker]!;
    return { loanTicks: replaced(context.loanTicks, task, Math.max(lentTicks, context.loanTicks[task]!)) };
  }
  return {
    on: {
      wake: { guard: byLender, actions: assign(lend) },
      charge: { guard: holdsLoan, actions: assign(spendLoan) },
      second: { actions: assign(endSleepersLoans) },
    },
  };
}
