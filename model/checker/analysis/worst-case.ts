import type { Budget } from '../budget.js';
import type { Hop, Region } from './region.js';

/** The costliest walk in a region. If `cost` is infinite, `hops` is a loop that costs something. */
export interface Costliest {
  readonly cost: number;
  readonly start: number;
  readonly hops: readonly Hop[];
}

/** Gives, for a state, the cost of each event there. */
export type Costs = (state: number) => (eventIndex: number) => number;

/**
 * Within a component every edge is on a loop, so either all are free or there is no bound. Between components
 * the graph has no loops, and the longest path follows from those already visited. Undefined for an empty region.
 */
export function findCostliest(region: Region, costsAt: Costs, budget: Budget): Costliest | undefined {
  const { firstEdge, targets, events, stateCount } = region.graph;
  const { component } = region;
  const worst = budget.allocate(Float64Array, stateCount);
  const exitState = budget.allocate(Int32Array, stateCount);
  const exitEdge = budget.allocate(Int32Array, stateCount);
  const worstFrom = (state: number): number => (region.contains(state) ? worst[component[state]!]! : 0);
  let costlyLoop: Hop | undefined;

  region.forEachComponent((states, first, end) => {
    const name = states[first]!;
    for (let index = first; index < end; index++) {
      const state = states[index]!;
      const costOf = costsAt(state);
      for (let edge = firstEdge[state]!; edge < firstEdge[state + 1]!; edge++) {
        const cost = costOf(events[edge]!);
        const target = targets[edge]!;
        if (component[target] === name) {
          if (cost > 0 && state < (costlyLoop?.from ?? Infinity)) costlyLoop = { from: state, edge };
        } else if (cost + worstFrom(target) > worst[name]!) {
          worst[name] = cost + worstFrom(target);
          exitState[name] = state;
          exitEdge[name] = edge;
        }
      }
    }
  });
  budget.release(worst, exitState, exitEdge);

  if (costlyLoop) {
    const start = costlyLoop.from;
    const back = region.walkInComponent(targets[costlyLoop.edge]!, (state) => state === start);
    return { cost: Infinity, start, hops: [costlyLoop, ...back] };
  }

  let start: number | undefined;
  for (let state = 0; state < stateCount; state++) {
    if (region.contains(state) && (start === undefined || worstFrom(state) > worstFrom(start))) start = state;
  }
  if (start === undefined) return undefined;

  const hops: Hop[] = [];
  for (let here = start; worstFrom(here) > 0; here = region.endOf(start, hops)) {
    const exit = { from: exitState[component[here]!]!, edge: exitEdge[component[here]!]! };
    for (const hop of region.walkInComponent(here, (state) => state === exit.from)) hops.push(hop);
    hops.push(exit);
  }
  return { cost: worstFrom(start), start, hops };
}
