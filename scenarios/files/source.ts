import { InputError } from '../../impl/errors.js';
import type { Path } from '../format/problem.js';

/** The text of a file, with the name to use in messages. */
export interface Source {
  readonly file: string;
  readonly text: string;
}

/** A file's content, and the way back from a field to where it was written. */
export interface Parsed {
  readonly value: unknown;
  /** The offset of the field or, if it is missing, of the nearest one around it. Keys match in any letter case. */
  offsetOf(path: Path): number;
}

/** `file:line:column`, which editors and terminals can follow. */
export function placeOf({ file, text }: Source, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return `${file}:${line}:${offset - lineStart + 1}`;
}

export function errorAt(source: Source, offset: number, problem: string): InputError {
  return new InputError(`${placeOf(source, offset)}: ${problem}`);
}

export function sameKey(written: string | number, wanted: string | number | undefined): boolean {
  return String(written).trim().toLowerCase() === String(wanted).trim().toLowerCase();
}
