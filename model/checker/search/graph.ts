import type { Budget } from '../budget.js';
import type { Batch } from './batch.js';

/** The transitions between stored states. Kept only when a question is about whole runs. */
export class Graph {
  /** The edges of state `s` are those from `firstEdge[s]` up to `firstEdge[s + 1]`. */
  firstEdge = new Int32Array(1);
  targets = new Int32Array(0);
  /** Indices into the list of events. */
  events: Uint8Array | Int32Array;
  /** States below this have all their edges here; the others have none. */
  stateCount = 0;

  constructor(
    private readonly budget: Budget,
    eventCount: number,
  ) {
    this.events = eventCount <= 256 ? new Uint8Array(0) : new Int32Array(0);
  }

  /** Takes from the batch the edges of all further states below `stateCount`. */
  append(batch: Batch, stateCount: number): void {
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
}
