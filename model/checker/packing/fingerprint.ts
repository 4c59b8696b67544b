import { ModelError } from '../errors.js';

const MAX_DEPTH = 1000;

const objectIds = new WeakMap<object, number>();
const symbolIds = new Map<symbol, number>();
const hidesFieldsByPrototype = new WeakMap<object, boolean>();
let lastId = 0;

function identity(value: object | symbol): string {
  const ids = (typeof value === 'symbol' ? symbolIds : objectIds) as Map<object | symbol, number>;
  if (!ids.has(value)) ids.set(value, ++lastId);
  return `@${ids.get(value)}`;
}

/** Whether instances may have `#private` fields, which nothing outside the class can compare. */
function hidesFields(prototype: object | null): boolean {
  if (prototype === null || prototype === Object.prototype) return false;
  let hides = hidesFieldsByPrototype.get(prototype);
  if (hides === undefined) {
    hides = /\.#|__private|__classPrivate/.test(String(prototype.constructor));
    hides ||= hidesFields(Object.getPrototypeOf(prototype));
    hidesFieldsByPrototype.set(prototype, hides);
  }
  return hides;
}

function printItems(items: Iterable<unknown>, sortKeys: boolean, depth: number): string {
  const parts: string[] = [];
  for (const item of items) parts.push(print(item, sortKeys, depth + 1));
  return parts.join();
}

function printObject(value: object, sortKeys: boolean, depth: number): string {
  if (depth > MAX_DEPTH) throw new ModelError(`The context refers to itself, or is over ${MAX_DEPTH} levels deep.`);
  if (Array.isArray(value)) return `[${printItems(value, sortKeys, depth)}]`;
  if (value instanceof Set) return `Set(${printItems(value, sortKeys, depth)})`;
  if (value instanceof Map) return `Map(${printItems(value, sortKeys, depth)})`;
  if (value instanceof Date) return `Date(${value.getTime()})`;

  const prototype: object | null = Object.getPrototypeOf(value);
  const isInstance = prototype !== null && prototype !== Object.prototype;
  const keys = Object.keys(value);
  if (isInstance && (keys.length === 0 || hidesFields(prototype))) return identity(value);
  if (sortKeys) keys.sort();
  const fields = value as Record<string, unknown>;
  const parts = keys.map((key) => `${key.length}:${key}=${print(fields[key], sortKeys, depth + 1)}`);
  return `${isInstance ? identity(prototype) : ''}{${parts.join()}}`;
}

function print(value: unknown, sortKeys: boolean, depth: number): string {
  switch (typeof value) {
    case 'string':
      return `"${value.length}:${value}`;
    case 'bigint':
      return `${value}n`;
    case 'function':
    case 'symbol':
      return identity(value);
    case 'object':
      return value === null ? 'null' : printObject(value, sortKeys, depth);
    default:
      return String(value as number | boolean | undefined);
  }
}

/**
 * A string that two values share only if they hold the same data. The order of an object's keys does not
 * count; that of a Set or Map does. What cannot be seen into is compared by identity.
 */
export function fingerprint(value: unknown): string {
  return print(value, true, 0);
}

/** Like {@link fingerprint}, but the order of keys counts too. */
export function orderedFingerprint(value: unknown): string {
  return print(value, false, 0);
}
