import { OutOfMemory, type Budget } from '../budget.js';
import { fingerprint } from './fingerprint.js';

const MAX_MAP_ENTRIES = 2 ** 24 - 1;
const ENTRY_BYTES = 64;
/** An object is kept beside its fingerprint, and takes several times the room. */
const BYTES_PER_CHARACTER = 6;
/** A Map takes -0 for 0. */
const NEGATIVE_ZERO = Symbol('-0');

/** Numbers the distinct values of one place in the context, for those that are not small integers. */
export class ValueTable {
  readonly values: unknown[] = [];
  private readonly idByPrimitive = new Map<unknown, number>();
  private readonly idByFingerprint = new Map<unknown, number>();

  constructor(private readonly budget: Budget) {}

  idOf(value: unknown): number {
    if (typeof value !== 'object' || value === null) {
      const key = Object.is(value, -0) ? NEGATIVE_ZERO : value;
      return this.idByPrimitive.get(key) ?? this.add(this.idByPrimitive, key, value);
    }
    const key = fingerprint(value);
    return this.idByFingerprint.get(key) ?? this.add(this.idByFingerprint, key, value);
  }

  private add(ids: Map<unknown, number>, key: unknown, value: unknown): number {
    if (ids.size === MAX_MAP_ENTRIES) throw new OutOfMemory('too many distinct values');
    this.budget.claimHeap(ENTRY_BYTES + (typeof key === 'string' ? key.length * BYTES_PER_CHARACTER : 0));
    ids.set(key, this.values.length);
    return this.values.push(value) - 1;
  }
}
