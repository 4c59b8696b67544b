import type { MachineContext } from 'xstate';
import { Source } from '../source.js';
import { bitsFor, type Shape } from './shape.js';
import type { ValueTable } from './value-table.js';

const WORD_BITS = 32;
/** The first variable of the generated code, which holds the context itself. */
const ROOT = 'v0';
const COMPARED_VALUES = 4;
/** Up to this size of source, a list of varying length is unpacked with one literal for each length. */
const MAX_LITERALS_SOURCE = 6000;

/** Moves states in and out of `width` 32-bit words. Packing returns false if the state does not fit the shape. */
export interface Codec {
  readonly width: number;
  /** How many of each word's bits are used, from the lowest. */
  readonly bits: readonly number[];
  pack(control: number, context: MachineContext, into: Int32Array, at: number): boolean;
  /** Like `pack`, but copies the bits of each part that `context` shares with `parent`, packed in `from`. */
  packChange(
    control: number,
    context: MachineContext,
    into: Int32Array,
    at: number,
    parent: MachineContext,
    from: Int32Array,
    fromAt: number,
    hasInitialKeys: boolean,
  ): boolean;
  control(words: Int32Array, at: number): number;
  context(words: Int32Array, at: number): MachineContext;
}

/** Generated code for one place: statements that pack it into `w0`, `w1`…, and an expression that reads it back. */
interface Code {
  readonly pack: string;
  readonly unpack: string;
}

interface Slot {
  readonly word: number;
  readonly mask: number;
}

class CodecWriter {
  readonly source = new Source();
  readonly usedBits: number[] = [0];
  private readonly slots: Slot[] = [];
  private variableCount = 0;

  /** Packs `expression`, or copies its bits if it is the very object that the parent state has in that place. */
  place(shape: Shape, expression: string, inParent: string): Code {
    const name = `v${this.variableCount++}`;
    const parent = `${name}InParent`;
    const firstSlot = this.slots.length;
    const { pack, unpack } = this.value(shape, name, parent);
    const declaration = `const ${name} = ${expression};`;
    if (shape.kind === 'integer' || shape.kind === 'boolean') return { pack: declaration + pack, unpack };
    // 0 and -0 are `===`, but are not the same.
    const isShared = `${parent} !== undefined && ${name} === ${parent}${shape.kind === 'table' ? ` && ${name} !== 0` : ''}`;
    const copy = this.copySlotsSince(firstSlot);
    return { pack: `${declaration} const ${parent} = ${inParent}; if (${isShared}) {${copy}} else {${pack}}`, unpack };
  }

  /** A whole number from 0 to `2 ** bits - 1`. It never straddles two words. */
  bits(bits: number, expression: string): Code {
    if (bits === 0) return { pack: `if ((${expression}) !== 0) return false;`, unpack: '0' };
    let word = this.usedBits.findIndex((used) => used + bits <= WORD_BITS);
    if (word < 0) word = this.usedBits.push(0) - 1;
    const shift = this.usedBits[word]!;
    const max = 2 ** bits - 1;
    this.usedBits[word] = shift + bits;
    this.slots.push({ word, mask: max << shift });
    return {
      pack: `{ const n = ${expression}; if ((n & ${max}) !== n) return false; w${word} |= n << ${shift}; }`,
      unpack: `((w${word} >> ${shift}) & ${max})`,
    };
  }

  private value(shape: Shape, name: string, parent: string): Code {
    switch (shape.kind) {
      case 'unseen':
        return { pack: 'return false;', unpack: 'undefined' };
      case 'boolean': {
        const { pack, unpack } = this.bits(1, `${name} === true ? 1 : ${name} === false ? 0 : -1`);
        return { pack, unpack: `(${unpack} === 1)` };
      }
      case 'integer': {
        const offset = this.bits(bitsFor(shape.max - shape.min), `${name} - (${shape.min})`);
        // Subtracting could round a tiny fraction away, so wholeness is tested first.
        const whole = `if (typeof ${name} !== 'number' || (${name} | 0) !== ${name} || Object.is(${name}, -0)) return false;`;
        return { pack: whole + offset.pack, unpack: `(${offset.unpack} + (${shape.min}))` };
      }
      case 'table': {
        const { pack, unpack } = this.bits(shape.bits, this.idIn(shape.table, name));
        return { pack, unpack: `${this.source.constant(shape.table.values)}[${unpack}]` };
      }
      case 'kept': {
        const objects = this.source.constant(shape.objects);
        const { pack, unpack } = this.bits(
          shape.bits,
          `${name} === ${this.source.constant(shape.objects[0])} ? 0 : ${objects}.indexOf(${name})`,
        );
        return { pack, unpack: `${objects}[${unpack}]` };
      }
      case 'list':
        return this.list(shape, name, parent);
      case 'record':
        return this.record(shape.fields, name, parent);
    }
  }

  /** Most tables hold a few strings, and comparing with each beats a look-up. */
  private idIn(table: ValueTable, name: string): string {
    const shortcuts = table.values
      .slice(0, COMPARED_VALUES)
      .map((value, id) =>
        Object(value) === value || value === 0 ? '' : `${name} === ${this.source.constant(value)} ? ${id} : `,
      );
    return `${shortcuts.join('')}${this.source.constant(table)}.idOf(${name})`;
  }

  private list({ item, minLength, maxLength }: Shape & { kind: 'list' }, name: string, parent: string): Code {
    const length = this.bits(bitsFor(maxLength - minLength), `${name}.length - ${minLength}`);
    const items = Array.from({ length: maxLength }, (_, index) =>
      this.place(item, `${name}[${index}]`, `${parent}?.length > ${index} ? ${parent}[${index}] : undefined`),
    );
    const pack = [
      `if (!Array.isArray(${name}) || ${name}.constructor !== Array || ${name}.length > ${maxLength}) return false;`,
      // Only a table would take a hole for `undefined`.
      item.kind === 'table' ? `for (let at = 0; at < ${name}.length; at++) if (!(at in ${name})) return false;` : '',
      length.pack,
      ...items.map((code, index) => (index < minLength ? code.pack : `if (${name}.length > ${index}) {${code.pack}}`)),
    ].join('\n');

    const unpacked = items.map((code) => code.unpack);
    const literal = (count: number): string => `[${unpacked.slice(0, count).join()}]`;
    let unpack = literal(maxLength);
    if (minLength === maxLength) return { pack, unpack };
    if (unpack.length * maxLength > MAX_LITERALS_SOURCE) {
      return { pack, unpack: `${unpack}.slice(0, ${length.unpack} + ${minLength})` };
    }
    for (let count = maxLength - 1; count >= minLength; count--) {
      unpack = `${length.unpack} === ${count - minLength} ? ${literal(count)} : ${unpack}`;
    }
    return { pack, unpack: `(${unpack})` };
  }

  private record(fields: ReadonlyMap<string, Shape>, name: string, parent: string): Code {
    const keys = [...fields.keys()].map((key) => JSON.stringify(key));
    const codes = [...fields.values()].map((field, index) =>
      this.place(field, `${name}[${keys[index]}]`, `${parent}?.[${keys[index]}]`),
    );
    const isForeign = keys.map((key) => `key !== ${key}`).join(' && ') || 'true';
    const requireKeys = `{
      if (typeof ${name} !== 'object' || ${name} === null || ${name}.constructor !== Object) return false;
      let count = 0;
      for (const key in ${name}) { if (${isForeign}) return false; count++; }
      if (count !== ${keys.length}) return false;
    }`;
    const pack = [
      name === ROOT ? `if (!hasInitialKeys) ${requireKeys}` : requireKeys,
      ...codes.map((code) => code.pack),
    ];
    const unpack = codes.map((code, index) => `${keys[index]}: ${code.unpack}`);
    return { pack: pack.join('\n'), unpack: `{ ${unpack.join()} }` };
  }

  private copySlotsSince(firstSlot: number): string {
    const masks = new Map<number, number>();
    for (const { word, mask } of this.slots.slice(firstSlot)) masks.set(word, (masks.get(word) ?? 0) | mask);
    return [...masks].map(([word, mask]) => `w${word} |= from[fromAt + ${word}] & ${mask};`).join(' ');
  }
}

export function compileCodec(controlBits: number, contextShape: Shape): Codec {
  const writer = new CodecWriter();
  const control = writer.bits(controlBits, 'control');
  const context = writer.place(contextShape, 'context', 'parent');
  const eachWord = (write: (word: number) => string): string => writer.usedBits.map((_, word) => write(word)).join(' ');
  const load = eachWord((word) => `const w${word} = words[at + ${word}];`);
  const pack = `
    ${eachWord((word) => `let w${word} = 0;`)}
    ${control.pack}
    ${context.pack}
    ${eachWord((word) => `into[at + ${word}] = w${word};`)}
    return true;`;
  return writer.source.compile<Codec>(`{
    width: ${writer.usedBits.length},
    bits: [${writer.usedBits.join()}],
    pack(control, context, into, at) { const parent = undefined, hasInitialKeys = false; ${pack} },
    packChange(control, context, into, at, parent, from, fromAt, hasInitialKeys) { ${pack} },
    control(words, at) { ${load} return ${control.unpack}; },
    context(words, at) { ${load} return ${context.unpack}; },
  }`);
}
