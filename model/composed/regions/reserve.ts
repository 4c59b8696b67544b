import { assign } from 'xstate';
import { appended, without } from '../../lists.js';
import { dispatching, isInteractive, type On, type Region, type Update } from '../region.js';
import type { DesktopContext } from '../state.js';

/** OTHER's runnable tasks: those that were in line, and behind them the newcomers. */
function lineIn({ dispatcher, line }: DesktopContext): number[] {
  const { queue } = dispatcher.epochs.other!.context;
  return [...line.filter((task) => queue.includes(task)), ...queue.filter((task) => !line.includes(task))];
}

function lineUp({ context }: On): Update {
  return { line: lineIn(context) };
}

/** Only a whole tick costs a task its place. If being picked did, a brief gap could starve it. */
function account({ context, event: { task } }: On<'charge'>): Update {
  if (isInteractive(context, task)) return { owedTicks: context.owedTicks + (context.line.length > 0 ? 1 : 0) };
  const line = lineIn(context);
  return { line: line.includes(task) ? appended(without(line, task), task) : line };
}

export function isSliceDue(context: DesktopContext, afterTicks: number): boolean {
  return context.owedTicks >= afterTicks && lineIn(context).length > 0;
}

export function beginSlice({ context }: On): Update {
  const [longestWaiter, ...others] = lineIn(context) as [number, ...number[]];
  return {
    owedTicks: 0,
    line: [...others, longestWaiter],
    ...dispatching(context, (cpu) => cpu.impose(longestWaiter)),
  };
}

/** Counts the ticks that INTERACTIVE takes while OTHER has work, and keeps OTHER's tasks in line for their slices. */
export function reserve(): Region {
  return { on: { charge: { actions: assign(account) }, decide: { actions: assign(lineUp) } } };
}
