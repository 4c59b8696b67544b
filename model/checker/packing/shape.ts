import type { Budget } from '../budget.js';
import { fingerprint } from './fingerprint.js';
import { KeptObjects } from './kept.js';
import { isList, isObject, isRecord } from './parts.js';
import { ValueTable } from './value-table.js';

/** What has been seen so far at one place in a state, and so how many bits that place needs. */
export type Shape =
  | { readonly kind: 'unseen' }
  | { readonly kind: 'boolean' }
  | { readonly kind: 'integer'; readonly min: number; readonly max: number }
  | { readonly kind: 'table'; readonly table: ValueTable; readonly bits: number }
  /** A few objects that all differ in their data, each stored by reference, so that `===` still finds it. */
  | { readonly kind: 'kept'; readonly objects: object[]; readonly prints: Set<string>; readonly bits: number }
  | { readonly kind: 'list'; readonly item: Shape; readonly minLength: number; readonly maxLength: number }
  | { readonly kind: 'record'; readonly fields: ReadonlyMap<string, Shape> };

export type Ranges = Readonly<Record<string, readonly [min: number, max: number]>>;

export const UNSEEN: Shape = { kind: 'unseen' };

const MAX_MAGNITUDE = 2 ** 29;
const MAX_DEPTH = 8;
const MAX_KEPT_OBJECTS = 64;
/** Beyond this many slots a list is cheaper to number whole than to lay out. */
const MAX_LIST_SLOTS = 256;

/** The bits that hold any of 0 to `max`. */
export function bitsFor(max: number): number {
  return 32 - Math.clz32(max);
}

export function isPackableInteger(value: unknown): value is number {
  return Number.isInteger(value) && !Object.is(value, -0) && Math.abs(value as number) < MAX_MAGNITUDE;
}

function slotsOf(shape: Shape): number {
  if (shape.kind === 'list') return 1 + shape.maxLength * slotsOf(shape.item);
  if (shape.kind === 'record') return [...shape.fields.values()].reduce((sum, field) => sum + slotsOf(field), 1);
  return 1;
}

/** Every widening repacks all stored states, so a range at least doubles when it grows. */
function widenInteger(min: number, max: number, value: number): Shape {
  if (value >= min && value <= max) return { kind: 'integer', min, max };
  const lowest = Math.min(min, value);
  const newMin = lowest >= 0 ? 0 : -(2 ** bitsFor(-lowest - 1));
  const newMax = newMin + 2 ** bitsFor(Math.max(max, value) - newMin) - 1;
  return { kind: 'integer', min: newMin, max: Math.min(newMax, MAX_MAGNITUDE) };
}

/** Grows shapes to admit new values. A widened shape still admits all that it did before. */
export class Widener {
  readonly kept = new KeptObjects();

  constructor(
    private readonly budget: Budget,
    private readonly ranges: Ranges,
  ) {}

  widen(shape: Shape, value: unknown, path: readonly string[] = [], depth = 0): Shape {
    if (shape.kind === 'unseen' && isObject(value))
      return this.widen({ kind: 'kept', objects: [], prints: new Set(), bits: 0 }, value);
    if (shape.kind !== 'kept') return this.widenByValue(shape, value, path, depth);
    if (isObject(value) && this.keep(shape, value)) return { ...shape, bits: bitsFor(shape.objects.length - 1) };
    return [...shape.objects, value].reduce<Shape>(
      (wider, held) => this.widenByValue(wider, held, path, depth),
      UNSEEN,
    );
  }

  /** An object that a step makes afresh is refused the second time, when the step is repeated for the new layout. */
  private keep({ objects, prints }: Shape & { kind: 'kept' }, value: object): boolean {
    if (objects.includes(value)) return true;
    const print = fingerprint(value);
    if (prints.has(print) || objects.length === MAX_KEPT_OBJECTS) return false;
    prints.add(print);
    objects.push(value);
    this.kept.watch(value);
    return true;
  }

  private widenByValue(shape: Shape, value: unknown, path: readonly string[], depth: number): Shape {
    const structured = depth < MAX_DEPTH ? this.widenInKind(shape, value, path, depth + 1) : undefined;
    if (structured) return structured;
    const table = shape.kind === 'table' ? shape.table : new ValueTable(this.budget);
    const neededBits = bitsFor(table.idOf(value));
    if (shape.kind === 'table' && neededBits <= shape.bits) return shape;
    return { kind: 'table', table, bits: neededBits < 4 ? neededBits : neededBits + 2 };
  }

  private widenInKind(shape: Shape, value: unknown, path: readonly string[], depth: number): Shape | undefined {
    const isNew = shape.kind === 'unseen';
    if (typeof value === 'boolean') return isNew || shape.kind === 'boolean' ? { kind: 'boolean' } : undefined;
    if (isPackableInteger(value)) {
      if (shape.kind === 'integer') return widenInteger(shape.min, shape.max, value);
      const name = path.join('.');
      const [min, max] = Object.hasOwn(this.ranges, name) ? this.ranges[name]! : [value, value];
      return isNew ? widenInteger(min, max, value) : undefined;
    }
    if (isList(value)) return this.widenList(shape, value, path, depth);
    if (isRecord(value)) return this.widenRecord(shape, value, path, depth);
    return undefined;
  }

  private widenList(shape: Shape, items: unknown[], path: readonly string[], depth: number): Shape | undefined {
    if (shape.kind !== 'list' && shape.kind !== 'unseen') return undefined;
    const old = shape.kind === 'list' ? shape : { item: UNSEEN, minLength: items.length, maxLength: items.length };
    let item = old.item;
    for (const value of items) item = this.widen(item, value, path, depth);
    const minLength = items.length === old.minLength ? old.minLength : 0;
    const maxLength = items.length > old.maxLength ? items.length + (items.length >> 3) : old.maxLength;
    return maxLength * slotsOf(item) > MAX_LIST_SLOTS ? undefined : { kind: 'list', item, minLength, maxLength };
  }

  private widenRecord(
    shape: Shape,
    record: Record<string, unknown>,
    path: readonly string[],
    depth: number,
  ): Shape | undefined {
    if (shape.kind !== 'record' && shape.kind !== 'unseen') return undefined;
    const keys = Object.keys(record);
    const old = shape.kind === 'record' ? shape.fields : new Map(keys.map((key) => [key, UNSEEN]));
    if (keys.length !== old.size || !keys.every((key) => old.has(key))) return undefined;
    const fields = new Map<string, Shape>();
    for (const [key, field] of old) fields.set(key, this.widen(field, record[key], [...path, key], depth));
    return { kind: 'record', fields };
  }
}
