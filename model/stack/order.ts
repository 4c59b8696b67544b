import type { StackContext, Standing } from './rules.js';

/** Table 8.2, from the top. The machine has a list of its own, which this one is here to judge. */
const DEPTHS = { fifo: 0, rr: 1, kthread: 2, interactive: 3, other: 4, idle: 5 };

/** Who goes before whom according to §8.3.1, whatever the machine's ranks say. */
export interface Order {
  readonly rankOf: (standing: Standing) => number;
  readonly standingOf: (context: StackContext, task: number) => Standing;
  readonly isAbove: (context: StackContext, task: number, other: number) => boolean;
  /** Whether a runnable task stands above this one. */
  readonly isOutranked: (context: StackContext, task: number) => boolean;
}

/** The machine's ranks serve only as names for these standings. They are never compared. */
export function orderAmong(standings: readonly Standing[], rankOf: Order['rankOf']): Order {
  const byRank = new Map(standings.map((standing) => [rankOf(standing), standing]));
  const standingOf: Order['standingOf'] = ({ ranks }, task) => {
    const standing = byRank.get(ranks[task]!);
    if (!standing) throw new Error(`task ${task} has a rank, ${ranks[task]}, that no task was given`);
    return standing;
  };
  const isAbove: Order['isAbove'] = (context, task, other) => {
    const one = standingOf(context, task);
    const two = standingOf(context, other);
    return one.class === two.class ? one.rtPriority > two.rtPriority : DEPTHS[one.class] < DEPTHS[two.class];
  };
  const isOutranked: Order['isOutranked'] = (context, task) =>
    context.queue.some((other) => isAbove(context, other, task));
  return { rankOf, standingOf, isAbove, isOutranked };
}
