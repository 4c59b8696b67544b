import { tmpdir } from 'node:os';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readLines } from '../../../scenarios/traces/lines.js';
import { refusal, saved } from './samples.js';

async function linesOf(path) {
  const lines = [];
  for await (const batch of readLines(path, 1e9)) lines.push(...batch);
  return lines;
}

// Lines of changing length put the ends of chunks inside characters and between CR and LF.
const LINES = Array.from({ length: 30_000 }, (_, index) => (index % 3 === 0 ? `task é${index}€` : ''));
const utf16 = (text) => Buffer.from(text, 'utf16le');
const ENCODINGS = {
  'UTF-8': (text) => text,
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16LE': utf16,
  'UTF-16LE with a mark': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(text).swap16(),
  'UTF-16BE with a mark': (text) => utf16(`\ufeff${text}`).swap16(),
};

for (const [name, encode] of Object.entries(ENCODINGS)) {
  test(`${name} gives the same lines with any line ending, plain or gzipped`, async () => {
    for (const ending of ['\n', '\r\n', '\r']) {
      const content = encode(LINES.join(ending));
      assert.ok((await linesOf(saved(content))).join('|') === LINES.join('|'));
      assert.ok((await linesOf(saved(gzipSync(content)))).join('|') === LINES.join('|'));
    }
  });
}

test('a CRLF across two chunks is one line ending', async () => {
  assert.is((await linesOf(saved(`x${'\r\n'.repeat(100_000)}`))).length, 100_001);
});

test('an overlong line is cut, and the next is whole', async () => {
  assert.equal(await linesOf(saved(`${'x'.repeat(500_000)}\nnext`)), ['x'.repeat(1024), 'next']);
});

test('a binary file is refused with the command that makes it text', async () => {
  for (const [bytes, message] of [
    ['\x17\x08\x44tracing6\0', /trace-cmd report -t -i \S+ > trace.txt/],
    ['PERFILE2h\0\0\0', /perf script --ns -i/],
    ['\n\x2a\x32\x28\0\x01', /traceconv systrace/],
    ['capturing trace... done\nTRACE:\nx\x9c\xed', /compressed atrace/],
    ['\xfd7zXZ\0', /xz -dc/],
    ['(\xb5/\xfd\0', /zstd -dc/],
    ['BZh9', /bzip2 -dc/],
    ['PK\x03\x04', /unzip/],
    [`trace.txt${'\0'.repeat(248)}ustar`, /tar -xf/],
    ['\x7fELF\0', /a binary file/],
  ]) {
    assert.match(await refusal(linesOf(saved(Buffer.from(bytes, 'latin1')))), message);
    assert.match(await refusal(linesOf(saved(gzipSync(Buffer.from(bytes, 'latin1'))))), message);
  }
  assert.match(await refusal(linesOf(saved('PERFILE2', "it's; $x.data"))), /-i '.*it'\\''s; \$x.data' >/);
});

test('a file that cannot be read is refused with the cause', async () => {
  const packed = gzipSync(LINES.join('\n'));
  assert.match(await refusal(linesOf('no-such-trace.txt')), /no-such-trace.txt: there is no such file/);
  assert.match(await refusal(linesOf(tmpdir())), /a folder/);
  assert.match(await refusal(linesOf(saved(packed.subarray(0, 5000)))), /ends early/);
  assert.match(await refusal(linesOf(saved(packed.fill(255, 20, 90)))), /damaged/);
});

test.run();
