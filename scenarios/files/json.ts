import { visit } from 'jsonc-parser';
import { LIMITS } from '../format/limits.js';
import { grouped, type Path } from '../format/problem.js';
import { quote } from '../format/spelling.js';
import type { JsonNode } from './json-tree.js';
import { errorAt, sameKey, type Parsed, type Source } from './source.js';

/**
 * The quick way, for imported traces of millions of steps. Undefined for what needs the careful reader: anything but
 * strict JSON, repeated keys (JSON.parse would drop them) and deep nesting.
 */
export function parseStrictJson(source: Source): Parsed | undefined {
  const { text } = source;
  const keys = countWrittenKeys(source);
  if (keys === undefined) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  return countKeys(value) === keys ? { value, offsetOf: (path) => findOffset(text, path) } : undefined;
}

export function fromJsonTree(root: JsonNode, source: Source): Parsed {
  return { value: toValue(root, source), offsetOf: (path) => findOffset(source.text, path) };
}

function toValue(node: JsonNode, source: Source): unknown {
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'array') return node.items.map((item) => toValue(item, source));
  const entries = new Map<string, unknown>();
  for (const { key, offset, value } of node.members) {
    if (entries.has(key)) throw errorAt(source, offset, `${quote(key)} is given twice. Keep one.`);
    if (!value) throw errorAt(source, offset, `${quote(key)} has no value. Add a colon and one.`);
    entries.set(key, toValue(value, source));
  }
  return Object.fromEntries(entries);
}

function countWrittenKeys(source: Source): number | undefined {
  const { text } = source;
  let containers = 0;
  let keys = 0;
  let depth = 0;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') inString = !inString;
    else if (character === '\\') index++;
    else if (inString) continue;
    else if (character === ':') keys++;
    else if (character === '{' || character === '[') {
      depth++;
      containers++;
    } else if (character === '}' || character === ']') depth--;
    if (depth > LIMITS.nesting) return undefined;
    if (containers > LIMITS.containers) {
      throw errorAt(source, index, `the file is over the limit of ${grouped(LIMITS.containers)} lists and mappings.`);
    }
  }
  return keys;
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return items.reduce<number>((sum, item) => sum + countKeys(item), Array.isArray(value) ? 0 : items.length);
}

/** Streams through the text, so that no tree of a large file is ever held. */
function findOffset(text: string, wanted: Path): number {
  let best = { length: 0, offset: 0 };
  const consider = (path: Path, offset: number): void => {
    const isCloser = path.length > best.length && path.length <= wanted.length;
    if (isCloser && path.every((key, index) => sameKey(key, wanted[index]))) best = { length: path.length, offset };
  };
  const onValue = (offset: number, _length: number, _line: number, _column: number, path: () => Path): void =>
    consider(path(), offset);
  visit(text, {
    onObjectBegin: onValue,
    onArrayBegin: onValue,
    onLiteralValue: (_value, ...place) => onValue(...place),
    onObjectProperty: (key, offset, _length, _line, _column, path) => consider([...path(), key], offset),
  });
  return best.offset;
}
