import type { MachineContext } from 'xstate';
import { OutOfMemory, type Budget } from '../budget.js';
import type { Layout } from '../packing/layout.js';
import { bitsFor } from '../packing/shape.js';
import type { Batch } from './batch.js';

const MAX_LOAD = 0.6;
const MIN_TABLE_BITS = 9;
const MAX_TABLE_BITS = 30;

function hashOf(words: Int32Array, at: number, width: number): number {
  let hash = 0;
  for (let word = 0; word < width; word++) {
    hash = Math.imul(hash ^ words[at + word]!, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash, 0x85ebca6b);
}

export function sameWords(a: Int32Array, aAt: number, b: Int32Array, bAt: number, width: number): boolean {
  for (let word = 0; word < width; word++) if (a[aAt + word] !== b[bAt + word]) return false;
  return true;
}

/** Every state met so far, packed whole and numbered in the order met. Hashes only speed the look-up. */
export class StateStore {
  count = 0;
  words = new Int32Array(0);
  /** The state from which each was first reached. */
  parents = new Int32Array(0);
  /**
   * Open addressing. The top `tableBits` of a hash choose the slot. An entry holds a state's number plus one in
   * its low `tableBits`, and the rest of the hash above them, which spares most comparisons of whole states.
   */
  private table = new Int32Array(1 << MIN_TABLE_BITS);
  private tableBits = MIN_TABLE_BITS;
  /** Keeps the compiler from dropping the reads that warm the cache. */
  protected prefetched = 0;

  constructor(
    public layout: Layout,
    private readonly budget: Budget,
    private readonly maxStates: number,
  ) {}

  controlOf(state: number): number {
    return this.layout.codec.control(this.words, state * this.layout.codec.width);
  }

  contextOf(state: number): MachineContext {
    return this.layout.codec.context(this.words, state * this.layout.codec.width);
  }

  /** Numbers the batch's states, adding the new ones. Returns how many it did before the store was full. */
  add(batch: Batch): number {
    const { width } = this.layout.codec;
    this.reserve(this.count + batch.size, width);
    const { table, tableBits, words, parents } = this;
    const { size, hashes, states, words: incoming } = batch;
    const shift = 32 - tableBits;
    const mask = table.length - 1;

    for (let entry = 0; entry < size; entry++) hashes[entry] = hashOf(incoming, entry * width, width);
    // A loop with no branch to mispredict lets the cache misses overlap.
    let prefetched = 0;
    for (let entry = 0; entry < size; entry++) prefetched |= table[hashes[entry]! >>> shift]!;
    this.prefetched = prefetched;

    for (let entry = 0; entry < size; entry++) {
      const tag = hashes[entry]! << tableBits;
      const at = entry * width;
      let slot = hashes[entry]! >>> shift;
      let state = (table[slot]! & mask) - 1;
      while (state >= 0 && !((table[slot]! & ~mask) === tag && sameWords(words, state * width, incoming, at, width))) {
        slot = (slot + 1) & mask;
        state = (table[slot]! & mask) - 1;
      }
      if (state < 0) {
        if (this.count >= this.maxStates) return entry;
        state = this.count++;
        table[slot] = tag | (state + 1);
        parents[state] = batch.parents[entry]!;
        for (let word = 0; word < width; word++) words[state * width + word] = incoming[at + word]!;
      }
      states[entry] = state;
    }
    return size;
  }

  /** Repacks every state in a layout that also admits the given one. The states keep their numbers. */
  admit(control: number, context: MachineContext): void {
    let layout = this.layout.admitting(control, context);
    if (layout === this.layout) return;
    for (;;) {
      const words = this.budget.allocate(Int32Array, this.parents.length * layout.codec.width);
      const misfit = this.repack(layout, words);
      if (misfit === undefined) {
        this.budget.release(this.words);
        this.words = words;
        this.layout = layout;
        this.table.fill(0);
        return this.fillTable();
      }
      // A place that has just begun to number its values finds out here how many the old states hold.
      this.budget.release(words);
      layout = layout.admitting(this.controlOf(misfit), this.contextOf(misfit));
    }
  }

  /** Frees the look-up table. No state can be added afterwards. */
  seal(): void {
    this.budget.release(this.table);
    this.table = new Int32Array(0);
  }

  private repack({ codec }: Layout, words: Int32Array): number | undefined {
    for (let state = 0; state < this.count; state++) {
      if (!codec.pack(this.controlOf(state), this.contextOf(state), words, state * codec.width)) return state;
    }
    return undefined;
  }

  private fillTable(): void {
    const { table, tableBits, words, count } = this;
    const { width } = this.layout.codec;
    for (let state = 0; state < count; state++) {
      const hash = hashOf(words, state * width, width);
      let slot = hash >>> (32 - tableBits);
      while (table[slot] !== 0) slot = (slot + 1) & (table.length - 1);
      table[slot] = (hash << tableBits) | (state + 1);
    }
  }

  private reserve(count: number, width: number): void {
    this.parents = this.budget.extend(this.parents, count);
    this.words = this.budget.extend(this.words, count * width);
    while (count > this.table.length * MAX_LOAD) {
      if (this.tableBits === MAX_TABLE_BITS) throw new OutOfMemory('too many states to number');
      const old = this.table;
      this.table = this.budget.allocate(
        Int32Array,
        Math.min(old.length * this.budget.growthFactor(old), 2 ** MAX_TABLE_BITS),
      );
      this.tableBits = bitsFor(this.table.length - 1);
      this.budget.release(old);
      this.fillTable();
    }
  }
}
