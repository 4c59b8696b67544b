// The mappings, lists and alternatives of a scenario, with messages that give the cause and the mend.
import { z } from 'zod';
import { explainComma } from './duration.js';
import { grouped } from './problem.js';
import { expected, refuse } from './scalars.js';
import { quote, sameWord, suggest } from './spelling.js';

export type Mapping = Record<string, unknown>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && Symbol.iterator in value === false;
}

/** A mapping with these keys, in any letter case, and no others. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const known = Object.keys(shape);
  return z.preprocess((value, context) => {
    if (!isMapping(value)) return refuse(context, expected(`a mapping (${known.join(', ')})`, value));
    if (Object.keys(value).every((key) => Object.hasOwn(shape, key) && value[key] !== undefined)) return value;
    const respelt: Mapping = {};
    for (const [typed, item] of Object.entries(value)) {
      if (item === undefined) continue;
      const key = sameWord(typed, known);
      if (key === undefined) {
        return refuse(context, explainStrayKey(value, typed) ?? `unknown key. ${suggest(typed, known)}`, [typed]);
      }
      if (Object.hasOwn(respelt, key)) return refuse(context, `${quote(key)} is given twice. Keep one.`, [typed]);
      respelt[key] = item;
    }
    return respelt;
  }, z.strictObject(shape));
}

/** Inside braces, YAML reads `run: 1,5ms` and `run:1ms` as keys without a value. */
export function explainStrayKey(mapping: Mapping, key: string): string | undefined {
  if (mapping[key] !== null) return undefined;
  if (/^\w+:\S/.test(key)) return `a space must follow the colon. Write ${quote(key.replace(':', ': '))}.`;
  if (!/^\d{1,20}\s?\p{L}{0,2}$/u.test(key)) return undefined;
  const numbers = Object.values(mapping).filter((value) => typeof value === 'number');
  if (numbers.length === 1) return explainComma(`${numbers[0]},${key}`);
  return 'a comma has split a number in two. Write a decimal point, and do not group thousands.';
}

/** `id` names it in the JSON Schema. Unlike zod's arrays it stops at the first fault, however long the list. */
export function list<Item>(id: string, item: z.ZodType<Item>, maxLength: number): z.ZodType<Item[]> {
  return defined(
    id,
    () => z.array(item).max(maxLength),
    (value, context) => readList(value, maxLength, context, (each, index) => readPart(item, each, context, [index])),
  );
}

export function readList<Item>(
  value: unknown,
  maxLength: number,
  context: z.RefinementCtx,
  readItem: (item: unknown, index: number) => Item,
): Item[] {
  if (!Array.isArray(value)) return refuse(context, expected('a list, with "- " before each item', value));
  if (value.length > maxLength) {
    return refuse(context, `has ${grouped(value.length)} items. The limit is ${grouped(maxLength)}.`);
  }
  const items = [];
  for (let index = 0; index < value.length && context.issues.length === 0; index++) {
    items.push(readItem(value[index], index));
  }
  return items;
}

/** A mapping whose keys are the user's own names. */
export function named<Item>(item: z.ZodType<Item>): z.ZodType<Record<string, Item>> {
  return z.preprocess(
    (value, context) => {
      if (!isMapping(value)) return refuse(context, expected('a mapping from names to values', value));
      if (Object.hasOwn(value, '__proto__')) return refuse(context, 'is reserved. Choose another name.', ['__proto__']);
      return Object.fromEntries(Object.entries(value).filter(([, entry]) => entry !== undefined));
    },
    z.record(z.string(), item),
  );
}

/** What the JSON Schema says for each value that is read by `defined`. */
export const definitions = new Map<string, () => z.ZodType>();

/**
 * A value of several forms. A zod union would try them all, which is slow and leaves no single cause to report, so
 * `read` picks the form that was meant. `published` is the same thing as a union.
 */
export function defined<Output>(
  id: string,
  published: () => z.ZodType,
  read: (value: unknown, context: z.RefinementCtx) => Output,
): z.ZodType<Output> {
  definitions.set(id, published);
  return z.preprocess(read, z.any().meta({ $ref: `#/definitions/${id}` }));
}

/** Reads `value` as part of a larger one, reporting its first fault. */
export function readPart<Output>(
  schema: z.ZodType<Output>,
  value: unknown,
  context: z.RefinementCtx,
  path: PropertyKey[] = [],
): Output {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  return refuse(context, issue?.message ?? result.error.message, [...path, ...(issue?.path ?? [])]);
}

/** A value with a short form, and a long form that is a mapping. */
export function shortOrLong<Short, Long>(
  id: string,
  short: z.ZodType<Short>,
  long: z.ZodType<Long>,
): z.ZodType<Short | Long> {
  return defined(
    id,
    () => z.union([short, long]),
    (value, context) => readPart<Short | Long>(isMapping(value) ? long : short, value, context),
  );
}
