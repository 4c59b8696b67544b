import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../impl/errors.js';
import { LIMITS } from '../format/limits.js';
import { explainFileError } from './file-error.js';

const CHUNK_BYTES = 1 << 16;

export function inMebibytes(bytes: number): string {
  return `${bytes / 2 ** 20} MiB`;
}

/** Reads a file or a pipe, giving up as soon as it is known to be over the limit. */
export function readBytes(path: string): Buffer {
  try {
    const descriptor = openSync(path, 'r');
    try {
      const bytes = readUpToLimit(descriptor);
      if (bytes) return bytes;
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw explainFileError(error, `Cannot read ${path}`);
  }
  const mend = 'If it is a trace, use "schedcheck import".';
  throw new InputError(`${path}: the file is over the limit of ${inMebibytes(LIMITS.fileBytes)}. ${mend}`);
}

function readUpToLimit(descriptor: number): Buffer | undefined {
  const { size } = fstatSync(descriptor);
  if (size > LIMITS.fileBytes) return undefined;
  const chunks: Buffer[] = [];
  for (let total = 0; total <= LIMITS.fileBytes;) {
    const chunk = Buffer.allocUnsafe(Math.max(CHUNK_BYTES, size - total));
    const length = readSync(descriptor, chunk);
    if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, length));
    total += length;
  }
  return undefined;
}
