import type { Budget } from '../budget.js';
import type { Batch } from './batch.js';

/** The transitions between stored states. Kept only when a question is about whole runs. */
export class Graph {
  /** The edges of state `s` are those from `firstEdge[s]` up to `firstEdge[s + 1]`. */
  firstEdge = new Int32Array(1);
  targets = new Int32Array(0);
  /** Indices into the list of events. */
  events: Uint8Array | Int32Array = new Uint8Array(0);
  /** States below this have all their edges here; the others have none. */
  stateCount = 0;

  constructor(private readonly budget: Budget) {}

  /** Takes from the batch the edges of all further states below `stateCount`. */
  append(batch: Batch, stateCount: number, eventCount: number): void {
    if (eventCount > 2 ** 8 && this.events instanceof Uint8Array) {
      const narrow = this.events;
      (this.events = this.budget.allocate(Int32Array, narrow.length)).set(narrow);
      this.budget.release(narrow);
    }
    let edge = this.firstEdge[this.stateCount]!;
    this.firstEdge = this.budget.extend(this.firstEdge, stateCount + 1);
    this.targets = this.budget.extend(this.targets, edge + batch.size);
    this.events = this.budget.extend(this.events, edge + batch.size);
    let entry = 0;
    for (let state = this.stateCount; state < stateCount; state++) {
      for (; entry < batch.size && batch.parents[entry] === state; entry++, edge++) {
        this.targets[edge] = batch.states[entry]!;
        this.events[edge] = batch.events[entry]!;
      }
      this.firstEdge[state + 1] = edge;
    }
    this.stateCount = stateCount;
  }

  /** A copy with only the edges of some events. */
  keeping(isKept: (eventIndex: number) => boolean): Graph {
    const { budget, stateCount } = this;
    const kept = new Graph(budget);
    kept.stateCount = stateCount;
    kept.firstEdge = budget.allocate(Int32Array, stateCount + 1);
    kept.targets = budget.allocate(Int32Array, this.firstEdge[stateCount]!);
    kept.events = budget.allocate(Int32Array, kept.targets.length);
    let count = 0;
    for (let state = 0; state < stateCount; state++) {
      for (let edge = this.firstEdge[state]!; edge < this.firstEdge[state + 1]!; edge++) {
        if (!isKept(this.events[edge]!)) continue;
        kept.targets[count] = this.targets[edge]!;
        kept.events[count++] = this.events[edge]!;
      }
      kept.firstEdge[state + 1] = count;
    }
    return kept;
  }
}
