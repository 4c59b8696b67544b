import { ModelError } from '../errors.js';
import type { Constants } from './identity.js';
import { contentsOf, isList, isObject, isOpaque, keysOf } from './parts.js';

const MAX_DEPTH = 1000;

const objectIds = new WeakMap<object, number>();
const symbolIds = new Map<symbol, number>();
let lastId = 0;

function identity(value: object | symbol): string {
  const ids = (typeof value === 'symbol' ? symbolIds : objectIds) as Map<object | symbol, number>;
  if (!ids.has(value)) ids.set(value, ++lastId);
  return `@${ids.get(value)}`;
}

/** Given when it counts which objects a value holds. */
interface Sharing {
  readonly constants: Constants;
  readonly met: Map<object, number>;
}

function printItems(items: readonly unknown[], sharing: Sharing | undefined, depth: number): string {
  let text = '';
  for (const item of items) text += `${print(item, sharing, depth + 1)},`;
  return text;
}

function printObject(value: object, sharing: Sharing | undefined, depth: number): string {
  if (depth > MAX_DEPTH) throw new ModelError(`The context refers to itself, or is over ${MAX_DEPTH} levels deep.`);
  if (isOpaque(value) || sharing?.constants.has(value)) return identity(value);
  if (sharing?.met.has(value)) return `^${sharing.met.get(value)}`;
  sharing?.met.set(value, sharing.met.size);
  if (isList(value)) return `[${printItems(value, sharing, depth)}]`;

  const prototype: object | null = Object.getPrototypeOf(value);
  const keys = sharing ? Object.keys(value) : Object.keys(value).sort();
  const allKeys = keysOf(value);
  const hiddenKeys = allKeys.length === keys.length ? [] : allKeys.filter((key) => !keys.includes(key as string));
  const printFields = (some: (string | symbol)[]): string => {
    let text = '';
    for (const key of some)
      text += `${print(key, undefined, 0)}=${print(Reflect.get(value, key), sharing, depth + 1)},`;
    return text;
  };
  const fields = `{${printFields(keys)};${printFields(hiddenKeys)}}`;
  if (prototype === Object.prototype) return fields;
  return `${prototype ? identity(prototype) : ''}(${printItems(contentsOf(value), sharing, depth)})${fields}`;
}

function print(value: unknown, sharing: Sharing | undefined, depth: number): string {
  switch (typeof value) {
    case 'string':
      return `"${value.length}:${value}`;
    case 'bigint':
      return `${value}n`;
    case 'function':
    case 'symbol':
      return identity(value);
    case 'object':
      return value === null ? 'null' : printObject(value, sharing, depth);
    default:
      return Object.is(value, -0) ? '-0' : String(value as number | boolean | undefined);
  }
}

/**
 * A string that two values share only if they hold the same data. The order of an object's keys does not
 * count; that of a Set or Map does. What cannot be seen into is compared by identity.
 */
export function fingerprint(value: unknown): string {
  return print(value, undefined, 0);
}

/** Like {@link fingerprint}, but so that no code can tell the two values apart, even with `===` or `Object.keys`. */
export function exactFingerprint(value: unknown, constants: Constants): string {
  return print(value, { constants, met: new Map() }, 0);
}

/** The same for two objects whose fields are identical. */
export function shallowFingerprint(value: object): string {
  const fields = keysOf(value).map((key) => [key, Reflect.get(value, key)]);
  return fields
    .map(([key, field]) => fingerprint(key) + (isObject(field) ? identity(field) : `=${fingerprint(field)}`))
    .sort()
    .join();
}
