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

/** The text, its pieces, or a function that writes the pieces as they come. */
export type FileContent = string | Iterable<string> | ((write: (chunk: string) => void) => void);

/**
 * Writes a whole file or leaves the old one alone, making its folder if need be. A link is written through, and a file
 * that exists keeps its permissions. Throws an InputError if the path cannot be written.
 */
export function writeFileAtomic(path: string, content: FileContent): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device such as /dev/stdout must not be replaced.
    if (existing && !existing.isFile()) writeChunks(openSync(path, 'w'), content, false);
    else replaceFile(existing ? realpathSync(path) : path, content, existing?.mode);
  } catch (error) {
    throw explainFileError(error, `Cannot write ${path}`);
  }
}

function replaceFile(path: string, content: FileContent, mode: number | undefined): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.schedcheck-${randomBytes(6).toString('hex')}.tmp`);
  const descriptor = openSync(draft, 'wx', mode);
  try {
    writeChunks(descriptor, content, true);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

function writeChunks(descriptor: number, content: FileContent, flush: boolean): void {
  try {
    const write = (chunk: string): void => writeFileSync(descriptor, chunk);
    if (typeof content === 'function') content(write);
    else if (typeof content === 'string') write(content);
    else for (const chunk of content) write(chunk);
    if (flush) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
