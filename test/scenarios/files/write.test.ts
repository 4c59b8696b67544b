import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeFileAtomic } from '../../../scenarios/files/write.js';
import { scratch } from '../../support/cli.js';
import { refusal } from '../format/samples.js';

test('writes text, pieces or a stream, making the folder', () => {
  const path = join(scratch(), 'new', 'a');
  for (const content of ['ab', ['a', 'b'], (write) => ['a', 'b'].forEach((chunk) => write(chunk))]) {
    writeFileAtomic(path, content);
    assert.is(readFileSync(path, 'utf8'), 'ab');
  }
});

test('a failure half way leaves the old file, and nothing else', () => {
  const folder = scratch({ a: 'old' });
  const fail = (write) => {
    write('new');
    throw new RangeError('stopped');
  };
  assert.throws(() => writeFileAtomic(join(folder, 'a'), fail), /stopped/);
  assert.equal(readdirSync(folder), ['a']);
  assert.is(readFileSync(join(folder, 'a'), 'utf8'), 'old');
});

test('writes through a link, and keeps the permissions', () => {
  const folder = scratch({ a: 'old' });
  chmodSync(join(folder, 'a'), 0o600);
  symlinkSync('a', join(folder, 'link'));
  writeFileAtomic(join(folder, 'link'), 'new');
  assert.ok(lstatSync(join(folder, 'link')).isSymbolicLink());
  assert.is(readFileSync(join(folder, 'a'), 'utf8'), 'new');
  assert.is(statSync(join(folder, 'a')).mode & 0o777, 0o600);
});

test('a path that cannot be written is bad input', () => {
  const folder = scratch({ a: '' });
  assert.match(
    refusal(() => writeFileAtomic(folder, '')),
    /Cannot write .*it is a folder/,
  );
  assert.match(
    refusal(() => writeFileAtomic(join(folder, 'a', 'b'), '')),
    /part of its path is a file/,
  );
});

test.run();
