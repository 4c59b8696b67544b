import { isUtf8 } from 'node:buffer';
import { InputError } from '../../impl/errors.js';
import { errorAt } from './source.js';

const SNIFFED_BYTES = 4096;

/** The indentation, dashes and key before a value. Text pasted from a web page has no-break spaces there. */
const LINE_START = /^[ \u00a0-]*(?:(?:"\w+"|\w+):\u00a0)?/gm;

/** Binary files that people mistake for scenarios, by their first bytes. */
const SIGNATURES: [start: string, advice: string][] = [
  ['\x17\x08Dtracing', 'a binary trace. Run "trace-cmd report FILE > trace.txt", then "schedcheck import trace.txt"'],
  ['PERFILE2', 'a binary trace. Run "perf script -i FILE > trace.txt", then "schedcheck import trace.txt"'],
  ['\x1f\x8b', 'compressed. Unpack it with gunzip or, if it is a trace, use "schedcheck import"'],
  ['PK\x03\x04', 'a zip archive or an office document. Save the scenario as plain text'],
  ['{\\rtf', 'rich text. Save the scenario as plain text'],
  ['\xff\xfe\0\0', 'UTF-32. Save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32. Save it as UTF-8'],
];

/** The text of a file in UTF-8 or UTF-16, or else in Windows-1252, which is a guess and so gets a warning. */
export function decodeText(bytes: Buffer, file: string): { text: string; warnings: string[] } {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const signature = SIGNATURES.find(([start]) => head.toString('latin1').startsWith(start));
  if (signature) throw new InputError(`${file}: this file is ${signature[1]}.`);
  const encoding = utf16Order(head) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) throw new InputError(`${file}: this is a binary file, not a scenario in YAML or JSON.`);
  if (encoding.startsWith('utf-16') && text.includes('\ufffd')) {
    throw new InputError(`${file}: this UTF-16 file is damaged or cut short. Save it again, as UTF-8.`);
  }
  const guessed = encoding === 'windows-1252';
  if (guessed) refuseDamagedUtf8(bytes, file);
  return { text, warnings: guessed ? [`${file}: not UTF-8, so read as Windows-1252. Check any accented names.`] : [] };
}

/** A file that is UTF-8 but for some bytes is in no code page, and reading it as one would garble all its accents. */
function refuseDamagedUtf8(bytes: Buffer, file: string): void {
  const text = bytes.toString('utf8');
  if (!/[\u0080-\ufffc]/.test(text)) return;
  const problem = 'this is not UTF-8, though other parts of the file are. Retype it, or save the whole file as UTF-8.';
  throw errorAt({ file, text }, text.indexOf('\ufffd'), problem);
}

function utf16Order(head: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = head;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // With no byte-order mark, the ASCII character that any scenario starts with gives the order away.
  if (first !== 0 && second === 0) return 'utf-16le';
  return first === 0 && second ? 'utf-16be' : undefined;
}

/** Removes what cannot be seen: the byte-order mark, and the kind of line end, of layout space and of accent. */
export function normaliseText(text: string): string {
  const plain = text
    .replace(/^\ufeff+/, '')
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)))
    .normalize('NFC');
  return plain.includes('\u00a0') ? plain.replace(LINE_START, (start) => start.replaceAll('\u00a0', ' ')) : plain;
}
