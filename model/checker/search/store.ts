import type { MachineContext } from 'xstate';
import type { Budget } from '../budget.js';
import { ModelError } from '../errors.js';
import type { Layout } from '../packing/layout.js';
import type { Batch } from './batch.js';

const MAX_LOAD = 0.75;
const MIN_TABLE_BITS = 8;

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
  /** Open addressing over pairs: a state's number plus one, then its hash, whose top bits choose the slot. */
  private table = new Int32Array(2 << MIN_TABLE_BITS);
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
    const { table, words, parents } = this;
    const { size, hashes, states, words: incoming } = batch;
    const shift = 32 - this.tableBits;
    const mask = table.length - 1;

    for (let entry = 0; entry < size; entry++) hashes[entry] = hashOf(incoming, entry * width, width);
    let prefetched = 0;
    for (let entry = 0; entry < size; entry++) prefetched |= table[(hashes[entry]! >>> shift) << 1]!;
    this.prefetched = prefetched;

    for (let entry = 0; entry < size; entry++) {
      const hash = hashes[entry]!;
      const at = entry * width;
      let slot = (hash >>> shift) << 1;
      let state = table[slot]! - 1;
      while (state >= 0 && !(table[slot + 1] === hash && sameWords(words, state * width, incoming, at, width))) {
        slot = (slot + 2) & mask;
        state = table[slot]! - 1;
      }
      if (state < 0) {
        if (this.count >= this.maxStates) return entry;
        state = this.count++;
        table[slot] = state + 1;
        table[slot + 1] = hash;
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
    if (!layout.codec.pack(control, context, new Int32Array(layout.codec.width), 0)) {
      throw new ModelError('The context holds an object that changes as it is read. Keep it to plain data.');
    }
    for (;;) {
      const words = this.budget.allocate(Int32Array, this.parents.length * layout.codec.width);
      const misfit = this.repack(layout, words);
      if (misfit === undefined) {
        this.budget.release(this.words);
        this.words = words;
        this.layout = layout;
        return this.rehash();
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

  private rehash(): void {
    const { width } = this.layout.codec;
    this.table.fill(0);
    for (let state = 0; state < this.count; state++) this.link(state + 1, hashOf(this.words, state * width, width));
  }

  private reserve(count: number, width: number): void {
    this.parents = this.budget.extend(this.parents, count);
    this.words = this.budget.extend(this.words, count * width);
    while (count > (this.table.length / 2) * MAX_LOAD) {
      const old = this.table;
      this.table = this.budget.allocate(Int32Array, old.length * 2);
      this.tableBits++;
      for (let slot = 0; slot < old.length; slot += 2) if (old[slot] !== 0) this.link(old[slot]!, old[slot + 1]!);
      this.budget.release(old);
    }
  }

  private link(statePlusOne: number, hash: number): void {
    const { table } = this;
    let slot = (hash >>> (32 - this.tableBits)) << 1;
    while (table[slot] !== 0) slot = (slot + 2) & (table.length - 1);
    table[slot] = statePlusOne;
    table[slot + 1] = hash;
  }
}
