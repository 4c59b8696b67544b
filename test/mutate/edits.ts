import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** One line of a compiled file, changed. */
export interface Edit {
  readonly file: string;
  /** From 1. */
  readonly line: number;
  readonly before: string;
  readonly after: string;
}

/** Each turns into the other. */
const PAIRS = [
  ['<', '<='],
  ['>', '>='],
  ['===', '!=='],
  ['+', '-'],
  ['+=', '-='],
  ['&&', '||'],
  ['Math.min', 'Math.max'],
  ['Math.floor', 'Math.ceil'],
];
const PARTNERS = new Map([...PAIRS, ...PAIRS.map((pair) => pair.toReversed())] as [string, string][]);

const TOKEN = /(?<= )[-+<>=!&|]+(?= )|Math\.\w+/g;
const NOT_LOGIC = /^(import|export \{|throw|\/\/|\/?\*)/;
const WHOLE_CALL = /^(?!super\()[\w.?[\]]+\(.*\);$/;

/** The line with one operator changed, in every way, and without its call if that is all it has. */
export function variantsOf(text: string): string[] {
  const statement = text.trim();
  if (NOT_LOGIC.test(statement)) return [];
  const swapped = [...text.matchAll(TOKEN)].flatMap(({ 0: token, index }) => {
    const partner = PARTNERS.get(token);
    return partner === undefined ? [] : text.slice(0, index) + partner + text.slice(index + token.length);
  });
  return WHOLE_CALL.test(statement) ? [...swapped, ';'] : swapped;
}

export function editsIn(folder: string, files: RegExp): Edit[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return names
    .filter((file) => file.endsWith('.js') && files.test(file))
    .flatMap((file) => {
      const lines = readFileSync(join(folder, file), 'utf8').split('\n');
      return lines.flatMap((before, index) =>
        variantsOf(before).map((after) => ({ file, line: index + 1, before, after })),
      );
    });
}

export function describeEdit({ file, line, before, after }: Edit): string {
  return `${file}:${line}  ${before.trim()}  →  ${after.trim()}`;
}
