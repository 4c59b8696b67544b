import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../impl/errors.js';
import { explainFileError } from '../files/file-error.js';
import { explainBinary } from './binary.js';

const HEAD_BYTES = 1024;
/** No scheduler event comes near this; the scripts in a systrace page run to megabytes a line. */
const MAX_LINE_LENGTH = 1024;

type Chunks = AsyncIterable<Buffer>;

/**
 * The lines of a text file or pipe, in batches, in constant memory. Takes gzip, UTF-8 and UTF-16 with or without a
 * byte-order mark, and any line ending. Overlong lines are cut short.
 */
export async function* readLines(path: string, maxBytes: number): AsyncGenerator<string[]> {
  const file = createReadStream(path);
  try {
    const stored = await peek(file);
    const { head, chunks } = isGzip(stored.head) ? await peek(gunzip(stored.chunks)) : stored;
    const encoding = utf16Encoding(head);
    const binary = encoding ? undefined : explainBinary(head, path);
    if (binary) throw new InputError(`${path}: ${binary}`);
    yield* splitLines(limit(chunks, maxBytes, path), encoding ?? 'utf-8');
  } catch (error) {
    throw asInputError(error, path);
  } finally {
    file.destroy();
  }
}

async function peek(source: Chunks): Promise<{ head: Buffer; chunks: Chunks }> {
  const iterator = source[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < HEAD_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* whole(): Chunks {
    yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head: start.subarray(0, HEAD_BYTES), chunks: whole() };
}

function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

function gunzip(chunks: Chunks): Chunks {
  // Errors reach whoever reads the result, so the callback has nothing to do.
  return pipeline(Readable.from(chunks), createGunzip({ chunkSize: 1 << 16 }), () => {});
}

/** Without a byte-order mark, UTF-16 shows by the zero half of each of its first, ASCII, characters. */
function utf16Encoding(head: Buffer): string | undefined {
  const zeros = Array.from(head.subarray(0, 8), (byte) => (byte === 0 ? '0' : '1')).join('');
  if ((head[0] === 0xff && head[1] === 0xfe && head[2] !== 0) || zeros === '10101010') return 'utf-16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || zeros === '01010101') return 'utf-16be';
  return undefined;
}

async function* limit(chunks: Chunks, maxBytes: number, path: string): Chunks {
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > maxBytes) {
      throw new InputError(`${path}: over the limit of ${maxBytes / 1e6} MB of text. Stop earlier with --until.`);
    }
    yield chunk;
  }
}

async function* splitLines(chunks: Chunks, encoding: string): AsyncGenerator<string[]> {
  const decoder = new TextDecoder(encoding);
  let unfinished = '';
  let endedInReturn = false;
  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    const restOfLineEnd = endedInReturn && text.startsWith('\n') ? 1 : 0;
    endedInReturn = text.endsWith('\r');
    const lines = (unfinished + text.slice(restOfLineEnd)).split(/\r\n?|\n/).map(cutShort);
    unfinished = lines.pop() ?? '';
    yield lines;
  }
  yield [unfinished + decoder.decode()];
}

function cutShort(line: string): string {
  return line.length > MAX_LINE_LENGTH ? line.slice(0, MAX_LINE_LENGTH) : line;
}

function asInputError(error: unknown, path: string): unknown {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  if (code === 'Z_BUF_ERROR') return new InputError(`${path}: the gzip data ends early. zcat recovers what there is.`);
  if (code.startsWith('Z_')) return new InputError(`${path}: the gzip data is damaged.`);
  return explainFileError(error, `Cannot read ${path}`);
}
