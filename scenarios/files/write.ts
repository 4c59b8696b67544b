import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { explainFileError } from './file-error.js';

/**
 * Writes a whole file or leaves the old one alone, making its folder if need be. A link is written through, and a file
 * that exists keeps its permissions. Throws an InputError if the path cannot be written.
 */
export function writeFileAtomic(path: string, text: string | Iterable<string>): void {
  const chunks = typeof text === 'string' ? [text] : text;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device such as /dev/stdout must not be replaced.
    if (existing && !existing.isFile()) writeChunks(openSync(path, 'w'), chunks, false);
    else replaceFile(existing ? realpathSync(path) : path, chunks, existing?.mode);
  } catch (error) {
    throw explainFileError(error, `Cannot write ${path}`);
  }
}

function replaceFile(path: string, chunks: Iterable<string>, mode: number | undefined): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.schedcheck-${randomBytes(6).toString('hex')}.tmp`);
  const descriptor = openSync(draft, 'wx', mode);
  try {
    writeChunks(descriptor, chunks, true);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

function writeChunks(descriptor: number, chunks: Iterable<string>, flush: boolean): void {
  try {
    for (const chunk of chunks) writeFileSync(descriptor, chunk);
    if (flush) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
