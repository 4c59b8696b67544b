import type { Budget } from '../budget.js';
import { INSIDE, START } from '../questions.js';
import type { Graph } from '../search/graph.js';

/** One transition of the stored graph. */
export interface Hop {
  readonly from: number;
  readonly edge: number;
}

const NONE = -1;

/** The expanded states that one question marked as inside, and the edges among them. */
export class Region {
  /** For each state reached from a start, its strongly connected component, named by one of its members. */
  readonly component: Int32Array;
  private readonly order: Int32Array;
  private readonly low: Int32Array;
  private readonly cursor: Int32Array;
  private readonly caller: Int32Array;
  private readonly pending: Int32Array;

  constructor(
    readonly graph: Graph,
    private readonly marks: Uint8Array,
    private readonly budget: Budget,
  ) {
    const perState = (): Int32Array => budget.allocate(Int32Array, graph.stateCount);
    this.component = perState().fill(NONE);
    this.order = perState();
    this.low = perState();
    this.cursor = perState();
    this.caller = perState();
    this.pending = perState();
  }

  release(): void {
    this.budget.release(this.component, this.order, this.low, this.cursor, this.caller, this.pending);
  }

  contains(state: number): boolean {
    return state < this.graph.stateCount && (this.marks[state]! & INSIDE) !== 0;
  }

  isStart(state: number): boolean {
    return this.marks[state] === (INSIDE | START);
  }

  /**
   * Tarjan's algorithm, without recursion. Visits each component that a start can reach, after all that it leads
   * to. Its members are `states[first]` up to `states[end]`; the first names it. Call this once.
   */
  forEachComponent(visit: (states: Int32Array, first: number, end: number) => void): void {
    const { component, order, low, cursor, caller, pending } = this;
    const { firstEdge, targets, stateCount } = this.graph;
    let visitedCount = 0;
    let pendingCount = 0;
    const enter = (state: number, from: number): number => {
      order[state] = low[state] = ++visitedCount;
      cursor[state] = firstEdge[state]!;
      caller[state] = from;
      return (pending[pendingCount++] = state);
    };

    for (let start = 0; start < stateCount; start++) {
      if (!this.isStart(start) || order[start] !== 0) continue;
      for (let state = enter(start, NONE); state !== NONE;) {
        if (cursor[state]! < firstEdge[state + 1]!) {
          const target = targets[cursor[state]!++]!;
          if (!this.contains(target)) continue;
          if (order[target] === 0) state = enter(target, state);
          else if (component[target] === NONE) low[state] = Math.min(low[state]!, order[target]!);
          continue;
        }
        const parent = caller[state]!;
        if (low[state] === order[state]) {
          const end = pendingCount;
          do component[pending[--pendingCount]!] = state;
          while (pending[pendingCount] !== state);
          visit(pending, pendingCount, end);
        } else low[parent] = Math.min(low[parent]!, low[state]!);
        state = parent;
      }
    }
    order.fill(0);
  }

  /** The first start from which a goal can be reached, and a shortest walk there. One must exist. */
  walkFromStart(isGoal: (state: number) => boolean): { start: number; hops: Hop[] } {
    for (let start = 0; start < this.graph.stateCount; start++) {
      const hops = this.isStart(start) && this.order[start] === 0 && this.walk(start, isGoal, () => true);
      if (!hops) continue;
      this.order.fill(0);
      return { start, hops };
    }
    throw new Error('No walk from a start reaches its goal.');
  }

  /** A shortest walk to a goal, through states that it may `pass`. If there is none, later walks shun what it saw. */
  private walk(start: number, isGoal: (state: number) => boolean, pass: (state: number) => boolean): Hop[] | undefined {
    // The components are known by now, so their working arrays are free.
    const { order: seen, cursor: edgeInto, caller: previous, pending: queue } = this;
    const { firstEdge, targets } = this.graph;
    let queued = 0;
    queue[queued++] = start;
    seen[start] = 1;
    let head = 0;
    while (!isGoal(queue[head]!)) {
      const state = queue[head++]!;
      for (let edge = firstEdge[state]!; edge < firstEdge[state + 1]!; edge++) {
        const target = targets[edge]!;
        if (!this.contains(target) || seen[target] === 1 || !pass(target)) continue;
        seen[target] = 1;
        edgeInto[target] = edge;
        previous[target] = state;
        queue[queued++] = target;
      }
      if (head === queued) return undefined;
    }
    const hops: Hop[] = [];
    for (let state = queue[head]!; state !== start; state = previous[state]!) {
      hops.push({ from: previous[state]!, edge: edgeInto[state]! });
    }
    for (let index = 0; index < queued; index++) seen[queue[index]!] = 0;
    return hops.reverse();
  }

  /** A shortest walk that stays in the component of `start`. One must exist. */
  walkInComponent(start: number, isGoal: (state: number) => boolean): Hop[] {
    return this.walk(start, isGoal, (state) => this.component[state] === this.component[start])!;
  }

  /** Where a walk from `start` ends. */
  endOf(start: number, hops: readonly Hop[]): number {
    return hops.length === 0 ? start : this.graph.targets[hops.at(-1)!.edge]!;
  }
}
