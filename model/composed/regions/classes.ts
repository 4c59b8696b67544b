import { assign } from 'xstate';
import { NOBODY } from '../../lists.js';
import { dispatching, INTERACTIVE, OTHER, type On, type Region, type Setting, type Update } from '../region.js';
import type { DesktopContext } from '../state.js';

/** By task, the quantum in INTERACTIVE that its debt, rank or loan gives it, or that of a task waiting for it; else 0. */
function claimsIn({ owes, rankedTicks, loanTicks, waitsFor }: DesktopContext, topTicks: number): number[] {
  const claims = rankedTicks.map((ticks, task) =>
    owes[task] || (ticks === 0 && loanTicks[task]! > 0) ? topTicks : ticks,
  );
  // These programs cannot deadlock, so every chain of waits has an end.
  claims.forEach((ticks, waiter) => {
    for (let task = waitsFor[waiter]!; task !== NOBODY; task = waitsFor[task]!)
      claims[task] = Math.max(claims[task]!, ticks);
  });
  return claims;
}

/** Moves tasks between OTHER and INTERACTIVE. A repair promotes at once; only a search demotes or lowers a quantum. */
export function classes({ topQuantumTicks, otherQuantumTicks, repair }: Setting): Region {
  function promote({ context }: On): Update {
    const claims = claimsIn(context, topQuantumTicks);
    const { quanta } = context.dispatcher.epochs.interactive!.context;
    if (claims.every((ticks, task) => ticks <= quanta[task]!)) return {};
    return dispatching(context, (cpu) =>
      claims.forEach((ticks, task) => {
        if (ticks > 0 && quanta[task] === 0) cpu.move(task, INTERACTIVE, ticks);
        else if (ticks > quanta[task]!) cpu.retune(task, ticks);
      }),
    );
  }

  function reclassify({ context }: On): Update {
    const { quanta } = context.dispatcher.epochs.interactive!.context;
    return dispatching(context, (cpu) =>
      claimsIn(context, topQuantumTicks).forEach((ticks, task) => {
        if (ticks === quanta[task]) return;
        if (ticks === 0) cpu.move(task, OTHER, otherQuantumTicks);
        else if (quanta[task] === 0) cpu.move(task, INTERACTIVE, ticks);
        else cpu.retune(task, ticks);
      }),
    );
  }

  return {
    on: {
      second: { actions: assign(reclassify) },
      ...(repair && { wake: { actions: assign(promote) }, block: { actions: assign(promote) } }),
    },
  };
}
