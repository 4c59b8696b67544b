/** Successors wait here to be looked up together, so that their cache misses overlap. */
export class Batch {
  size = 0;
  words: Int32Array;
  readonly parents: Int32Array;
  readonly events: Int32Array;
  readonly hashes: Int32Array;
  /** The number of each successor, once the store has looked it up. */
  readonly states: Int32Array;

  constructor(readonly capacity: number) {
    this.words = new Int32Array(capacity);
    this.parents = new Int32Array(capacity);
    this.events = new Int32Array(capacity);
    this.hashes = new Int32Array(capacity);
    this.states = new Int32Array(capacity);
  }

  /** Empties the batch and makes room for states of `width` words. */
  reset(width: number): void {
    this.size = 0;
    if (this.words.length < this.capacity * width) this.words = new Int32Array(this.capacity * width);
  }
}
