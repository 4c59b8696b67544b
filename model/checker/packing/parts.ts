import { types } from 'node:util';
import { ModelError } from '../errors.js';

const CHANGING_METHODS = 'push|pop|shift|unshift|splice|sort|reverse|fill|add|set|delete|clear';
const PRIVATE_FIELD = /\.#|__private|_classPrivate|\.get\(this\)/;
const CHANGES_PRIVATE_FIELD = changePattern(String.raw`\bthis\.#[\w$]+`);
const KNOWN_BUILT_INS = [Object, Array, Map, Set, Date, RegExp, Error, Object.getPrototypeOf(Int8Array)];

const opacityByPrototype = new WeakMap<object, boolean>();

/** Finds in source text a change in place to `start`, or to anything reached from it. */
export function changePattern(start: string): RegExp {
  const place = String.raw`${start}(?:\??\.[\w$]+|\[[^\]]*\])*`;
  const after = String.raw`\s*(?:(?:[-+*/%|&^?]{1,2})?=(?![=>])|\+\+|--)|\??\.(?:${CHANGING_METHODS})\(`;
  return new RegExp(String.raw`${place}(?:${after})|(?:\+\+|--|\bdelete\s)\s*${place}`);
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function isOrdinaryField(owner: object, key: string | symbol): boolean {
  const field = Object.getOwnPropertyDescriptor(owner, key)!;
  return typeof key === 'string' && key !== '__proto__' && field.enumerable === true && 'value' in field;
}

/** Whether an object literal of its entries would be just the same. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return false;
  return !Object.hasOwn(value, 'constructor') && Reflect.ownKeys(value).every((key) => isOrdinaryField(value, key));
}

/** Whether an array literal of its items would be just the same. */
export function isList(value: unknown): value is unknown[] {
  if (!Array.isArray(value) || Object.getPrototypeOf(value) !== Array.prototype) return false;
  for (let index = 0; index < value.length; index++) if (!(index in value)) return false;
  return Object.values(value).length === value.length && Object.getOwnPropertySymbols(value).length === 0;
}

function hidesState(prototype: object | null): boolean {
  if (prototype === null || KNOWN_BUILT_INS.some((kind) => kind.prototype === prototype)) return false;
  let hides = opacityByPrototype.get(prototype);
  if (hides === undefined) {
    const { constructor: kind, ...methods } = Object.getOwnPropertyDescriptors(prototype) as PropertyDescriptorMap;
    const { value: owner } = kind as PropertyDescriptor;
    const methodsText = Object.values(methods).map((method) => String(method.value ?? Reflect.get(method, 'set')));
    if (owner === WeakMap || owner === WeakSet || CHANGES_PRIVATE_FIELD.test(methodsText.join('\n'))) {
      throw new ModelError(
        `the context holds a ${owner.name}, which can change in ways that cannot be seen. Use plain data`,
      );
    }
    const isNative =
      String(owner).includes('[native code]') && !(prototype instanceof Error) && !('BYTES_PER_ELEMENT' in prototype);
    hides = hidesState(Object.getPrototypeOf(prototype)) || isNative || PRIVATE_FIELD.test(String(owner));
    opacityByPrototype.set(prototype, hides);
  }
  return hides;
}

/** Whether it cannot be seen into, like an actor or an instance with private fields. Such are compared by identity. */
export function isOpaque(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === Array.prototype) return false;
  if (value instanceof ArrayBuffer) return false;
  return ('sessionId' in value && 'getSnapshot' in value) || hidesState(prototype);
}

/** What a built-in object holds apart from its fields. */
export function contentsOf(value: object): unknown[] {
  if (types.isMap(value)) return [...Map.prototype.entries.call(value)].flat();
  if (types.isSet(value)) return [...Set.prototype.values.call(value)];
  if (types.isDate(value)) return [value.getTime()];
  if (types.isRegExp(value)) return [value.source, value.flags];
  return value instanceof ArrayBuffer ? [...new Uint8Array(value)] : [];
}

/** An object's own keys. The stack of an error tells only where the checker was. */
export function keysOf(value: object): (string | symbol)[] {
  const keys = Reflect.ownKeys(value);
  return value instanceof Error ? keys.filter((key) => key !== 'stack') : keys;
}

/** All the values that an object holds. */
export function partsOf(value: object): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (isOpaque(value)) return [];
  const fields = keysOf(value).map((key) => Reflect.get(value, key));
  return Object.getPrototypeOf(value) === Object.prototype ? fields : [...contentsOf(value), ...fields];
}
