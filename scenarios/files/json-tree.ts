// JSON as people write it, and as rt-app reads it: comments, trailing commas, repeated keys and keys with no value.
import { createScanner, type JSONScanner } from 'jsonc-parser';
import { LIMITS } from '../format/limits.js';
import { quote } from '../format/spelling.js';
import { errorAt, type Source } from './source.js';

export interface JsonMember {
  readonly key: string;
  readonly offset: number;
  /** Undefined for a bare key. */
  readonly value: JsonNode | undefined;
}

export type JsonNode = { readonly offset: number } & (
  | { readonly kind: 'object'; readonly members: readonly JsonMember[] }
  | { readonly kind: 'array'; readonly items: readonly JsonNode[] }
  | { readonly kind: 'scalar'; readonly value: string | number | boolean | null }
);

const LITERALS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export function parseJsonTree(source: Source): JsonNode {
  return new TreeReader(source).readDocument();
}

// jsonc-parser's own parser takes a bare key for an error, so this one is built on its scanner.
class TreeReader {
  private readonly scanner: JSONScanner;
  /** As written; empty at the end of the text. */
  private token = '';

  constructor(private readonly source: Source) {
    this.scanner = createScanner(source.text, false);
    this.advance();
  }

  readDocument(): JsonNode {
    const root = this.readValue(1);
    if (this.token !== '') throw this.unexpected('the end of the file');
    return root;
  }

  private get offset(): number {
    return this.scanner.getTokenOffset();
  }

  private advance(): void {
    do {
      this.scanner.scan();
      this.token = this.source.text.slice(this.offset, this.scanner.getPosition());
      if (this.scanner.getTokenError()) throw errorAt(this.source, this.offset, explainBadToken(this.token));
    } while (/^(\s+$|\/\/|\/\*)/.test(this.token));
  }

  private take(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private readValue(depth: number): JsonNode {
    const { offset, token } = this;
    if (token !== '{' && token !== '[') return { kind: 'scalar', offset, value: this.readScalar() };
    if (depth > LIMITS.nesting) {
      throw errorAt(this.source, offset, `the file nests more than ${LIMITS.nesting} levels deep. Flatten it.`);
    }
    this.advance();
    if (token === '[') return { kind: 'array', offset, items: this.readUntil(']', () => this.readValue(depth + 1)) };
    return { kind: 'object', offset, members: this.readUntil('}', () => this.readMember(depth + 1)) };
  }

  private readUntil<Item>(close: string, readItem: () => Item): Item[] {
    const items = [];
    while (!this.take(close)) {
      items.push(readItem());
      if (!this.take(',') && this.token !== close) throw this.unexpected(`a comma or ${close}`);
    }
    return items;
  }

  private readMember(depth: number): JsonMember {
    if (!this.token.startsWith('"')) throw this.unexpected('a key in double quotes');
    const { offset } = this;
    const key = this.scanner.getTokenValue();
    this.advance();
    if (this.token === ',' || this.token === '}') return { key, offset, value: undefined };
    if (!this.take(':')) throw this.unexpected('a colon');
    return { key, offset, value: this.readValue(depth) };
  }

  private readScalar(): string | number | boolean | null {
    let value: string | number | boolean | null | undefined = LITERALS.get(this.token.toLowerCase());
    if (this.token.startsWith('"')) value = this.scanner.getTokenValue();
    if (/^-?\d/.test(this.token)) value = Number(this.token);
    if (value === undefined) throw this.unexpected('a value');
    this.advance();
    return value;
  }

  private unexpected(wanted: string): Error {
    const before = this.source.text.slice(Math.max(0, this.offset - 2), this.offset + 1);
    let mend = '';
    if (/^\d,\d$/.test(before))
      mend = ' A comma has split a number: write a decimal point, and do not group thousands.';
    else if (/^['‘’“”„]/.test(this.token)) mend = ' Use straight double quotes.';
    else if (/^(NaN|Infinity)/.test(this.token)) mend = ' Write a finite number.';
    else if (/^\p{L}/u.test(this.token)) mend = ' Put text in double quotes.';
    const found = this.token === '' ? 'the file ends' : `found ${quote(this.token)}`;
    return errorAt(this.source, this.offset, `this is not valid JSON: expected ${wanted}, but ${found}.${mend}`);
  }
}

function explainBadToken(token: string): string {
  if (token.startsWith('/*')) return 'this comment never ends. Close it with */.';
  if (token.startsWith('"')) return 'this text is not valid JSON. Close it on the same line, and escape \\ and tabs.';
  return `${quote(token)} is not a number.`;
}
