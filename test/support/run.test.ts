import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const runner = fileURLToPath(new URL('run.ts', import.meta.url));
const passing = "test('a', () => {});";

function statusOf(source) {
  const folder = mkdtempSync(join(tmpdir(), 'schedcheck-'));
  const file = join(folder, 'sample.mjs');
  writeFileSync(file, `import { test } from '${import.meta.resolve('uvu')}';\n${source}`);
  const env = { ...process.env, LIVE_HANDLE_GRACE_MS: '100' };
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', runner, source ? file : folder], { env });
  rmSync(folder, { recursive: true });
  return status;
}

test('the test runner fails wherever uvu alone would pass or hang', () => {
  assert.is(statusOf(`${passing} test.run();`), 0);
  const mistakes = [
    '',
    passing,
    `test.before(() => { throw new Error(); }); ${passing} test.run();`,
    "test('a', () => { throw 'text'; }); test.run();",
    `await new Promise(() => {}); ${passing} test.run();`,
    `${passing} test.only('b', () => {}); test.run();`,
    `${passing} test.run(); ${passing}`,
    `setInterval(() => {}, 1000); ${passing} test.run();`,
  ];
  for (const mistake of mistakes) assert.is(statusOf(mistake), 1, mistake);
});

test.run();
