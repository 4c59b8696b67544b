import { CST, isAlias, isMap, isNode, isScalar, isSeq, Lexer, parseDocument } from 'yaml';
import type { Node, Scalar, YAMLError, YAMLMap } from 'yaml';
import { isMapping, type Mapping } from '../format/containers.js';
import { LIMITS } from '../format/limits.js';
import { grouped, type Path } from '../format/problem.js';
import { quote } from '../format/spelling.js';
import { errorAt, sameKey, type Parsed, type Source } from './source.js';

const TOO_DEEP = `the file nests more than ${LIMITS.nesting} levels deep. Flatten it.`;
const CHECK_LAYOUT = 'Check the indentation, and quote any text that holds ": ".';
const MENDS: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'a tab indents this line, which YAML does not allow. Use spaces.',
  MULTIPLE_DOCS: 'a second document starts here. Keep one scenario in a file.',
  BLOCK_AS_IMPLICIT_KEY: `a key is where YAML expects none. ${CHECK_LAYOUT}`,
  MULTILINE_IMPLICIT_KEY: `this is not "key: value". Put a colon and a space after the key.`,
  RESOURCE_EXHAUSTION: TOO_DEEP,
};

export function parseYaml(source: Source): Parsed {
  refuseDeepNesting(source);
  // The library's own test for repeated keys takes quadratic time.
  const document = parseDocument(source.text, { prettyErrors: false, uniqueKeys: false, schema: 'core' });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const message = fault.message.slice(0, 200).replace(/\p{Cc}/gu, ' ');
    throw errorAt(source, fault.pos[0], MENDS[fault.code] ?? `this is not valid YAML: ${message}.`);
  }
  const converter = new Converter(source);
  const value = converter.convert(document.contents, 1);
  return { value, offsetOf: (path) => converter.offsetOf(document.contents, path, 0) };
}

/** The parser would work through a million open brackets, or dashes on one line, before it failed. */
function refuseDeepNesting(source: Source): void {
  let brackets = 0;
  let dashes = 0;
  let offset = 0;
  for (const token of new Lexer().lex(source.text)) {
    if (token === '[' || token === '{') brackets++;
    if (token === ']' || token === '}') brackets--;
    if (token === '-' || token === '?') dashes++;
    else if (!token.startsWith(' ')) dashes = 0;
    if (brackets + dashes > LIMITS.nesting) throw errorAt(source, offset, TOO_DEEP);
    if (token !== CST.SCALAR && token !== CST.DOCUMENT && token !== CST.FLOW_END) offset += token.length;
  }
}

function startOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}

function keyText(key: unknown): string | undefined {
  return isScalar(key) ? (key.source ?? String(key.value)) : undefined;
}

/** `007` and `1.10` stay as they were typed, in case they are names; a field that wants a number reads them as one. */
function scalarValue({ value, source }: Scalar): unknown {
  return typeof value === 'number' && source !== undefined && String(value) !== source ? source : value;
}

/** Turns nodes into plain values, counting what aliases add without expanding them. */
class Converter {
  private readonly anchors = new Map<string, { node: Node; value: unknown; size: number }>();
  private readonly targets = new Map<Node, Node>();
  private values = 0;
  private aliasedValues = 0;

  constructor(private readonly source: Source) {}

  convert(node: unknown, depth: number): unknown {
    if (!isNode(node)) return null;
    if (isAlias(node)) return this.follow(node, node.source);
    if (depth > LIMITS.nesting && !isScalar(node)) throw this.error(node, TOO_DEEP);
    const before = this.values++;
    let value: unknown;
    if (isScalar(node)) value = scalarValue(node);
    else if (isMap(node)) value = this.convertMap(node, depth);
    else value = node.items.map((item) => this.convert(item, depth + 1));
    if (node.anchor) this.anchors.set(node.anchor, { node, value, size: this.values - before });
    return value;
  }

  offsetOf(node: unknown, [key, ...rest]: Path, around: number): number {
    if (key === undefined) return around;
    const target = isAlias(node) ? this.targets.get(node) : node;
    if (isSeq(target) && typeof key === 'number') {
      return this.offsetOf(target.items[key], rest, startOf(target.items[key]) ?? around);
    }
    if (!isMap(target)) return around;
    const pair =
      target.items.find((item) => keyText(item.key) === key) ??
      target.items.find((item) => sameKey(keyText(item.key) ?? '', key));
    return pair ? this.offsetOf(pair.value, rest, startOf(pair.key) ?? around) : around;
  }

  private follow(alias: Node, name: string): unknown {
    const anchor = this.anchors.get(name);
    if (!anchor)
      throw this.error(alias, `${quote(`*${name}`)} needs a complete value marked ${quote(`&${name}`)} before it.`);
    this.targets.set(alias, anchor.node);
    this.values += anchor.size;
    this.aliasedValues += anchor.size;
    if (this.aliasedValues <= LIMITS.aliasedValues) return anchor.value;
    const limit = grouped(LIMITS.aliasedValues);
    throw this.error(alias, `aliases expand to over the limit of ${limit} values. Use count and repeat instead.`);
  }

  private convertMap(map: YAMLMap, depth: number): unknown {
    const entries = new Map<string, unknown>();
    const merged: Mapping[] = [];
    for (const pair of map.items) {
      const key = keyText(pair.key);
      if (key === undefined) throw this.error(pair.key ?? map, 'a key must be plain text. Check the brackets here.');
      if (entries.has(key))
        throw this.error(pair.key, `${quote(key)} is given twice. Keep one, or begin a new item with "- ".`);
      const value = this.convert(pair.value, depth + 1);
      const isMerge = key === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN';
      if (isMerge) merged.push(...this.mappingsIn(value, pair.key));
      else entries.set(key, value);
    }
    // The mapping's own keys win, and then the earlier of those merged.
    return Object.fromEntries([...merged.reverse().flatMap((mapping) => Object.entries(mapping)), ...entries]);
  }

  private mappingsIn(value: unknown, key: unknown): Mapping[] {
    const mappings: unknown[] = [value].flat();
    if (mappings.every(isMapping)) return mappings;
    throw this.error(key, '"<<" merges mappings only. Give it an alias of one.');
  }

  private error(node: unknown, problem: string): Error {
    return errorAt(this.source, startOf(node) ?? 0, problem);
  }
}
