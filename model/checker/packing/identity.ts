import { isObject, isList, isOpaque, keysOf, partsOf } from './parts.js';

/** Every object that can be reached from a value, itself included. */
export function objectsIn(value: unknown, found = new Set<object>()): Set<object> {
  if (!isObject(value) || found.has(value)) return found;
  found.add(value);
  for (const part of partsOf(value)) objectsIn(part, found);
  return found;
}

function hasSameForm(value: object, copy: object): boolean {
  if (Array.isArray(value)) return isList(value);
  const [keys, copied] = [keysOf(value), keysOf(copy)];
  const hasSameKeys = keys.length === copied.length && keys.every((key, at) => key === copied[at]);
  return hasSameKeys && Object.getPrototypeOf(value) === Object.getPrototypeOf(copy);
}

/** The objects known to exist outside the context, such as a module's constants and the payloads of listed events. */
export class Constants {
  private readonly known = new WeakSet<object>();

  has(value: object): boolean {
    return this.known.has(value);
  }

  /**
   * Takes two results of the same step. An object that is in both, and was not `inherited` from the state before,
   * was not made by the step. Returns whether the results hold the same data.
   */
  learn(inherited: ReadonlySet<object>, first: unknown, second: unknown, met = new Set<object>()): boolean {
    if (!isObject(first) || !isObject(second)) return Object.is(first, second);
    if (first === second) {
      if (!inherited.has(first) && !this.known.has(first)) for (const part of objectsIn(first)) this.known.add(part);
      return true;
    }
    if (met.has(first)) return true;
    met.add(first);
    const [parts, others] = [partsOf(first), partsOf(second)];
    let isSame = parts.length === others.length && !isOpaque(first);
    for (let at = 0; at < parts.length; at++) isSame = this.learn(inherited, parts[at], others[at], met) && isSame;
    return isSame;
  }

  /** Whether no code could tell a value from a copy that holds the same data. */
  isTrueCopy(value: unknown, copy: unknown, copies = new Map<object, object>(), used = new Set<object>()): boolean {
    if (!isObject(value) || !isObject(copy)) return Object.is(value, copy);
    if (this.known.has(value) || this.known.has(copy)) return value === copy;
    if (copies.has(value) || used.has(copy)) return copies.get(value) === copy;
    copies.set(value, copy);
    used.add(copy);
    if (value !== copy && !hasSameForm(value, copy)) return false;
    const [parts, copied] = [partsOf(value), partsOf(copy)];
    return parts.every((part, at) => this.isTrueCopy(part, copied[at], copies, used));
  }
}
