import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { schedcheck, scratch } from '../../support/cli.js';

test('a folder that cannot be made is bad input', () => {
  const result = schedcheck(['reproduce', '--out', 'taken', '--json'], { cwd: scratch({ taken: 'a file' }) });
  assert.is(result.status, 2);
  assert.match(result.json().error, /Cannot write taken/);
});

const moduleUrl = (path) => new URL(`../../../scenarios/experiments/${path}`, import.meta.url).href;

// One experiment has every kind of row, and takes a fraction of the time.
const keepOneExperiment = `
  import { consumption } from '${moduleUrl('consumption.ts')}';
  import { experiments } from '${moduleUrl('index.ts')}';
  experiments.splice(0, Infinity, consumption);`;

test('--json prints one document, whose rows have the documented fields', () => {
  const cwd = scratch({ 'one.mjs': keepOneExperiment });
  const env = { NODE_OPTIONS: `--import ${import.meta.resolve('tsx')} --import ./one.mjs` };
  const result = schedcheck(['reproduce', '--out', 'out', '--json'], { cwd, env });
  assert.is(result.status, 0, result.stderr);
  const { rows, ...rest } = result.json();
  assert.equal(rest, { ok: true });
  const fields = ['source', 'quantity', 'published', 'simulated', 'unit', 'accepted', 'role', 'within'];
  for (const row of rows) {
    assert.equal(Object.keys(row), row.within ? fields : [...fields, 'reason']);
    const { min, max } = row.accepted;
    assert.type(row.simulated, 'number');
    assert.is(row.within, row.simulated >= (min ?? -Infinity) && row.simulated <= (max ?? Infinity), row.quantity);
  }
  const kinds = (of) => new Set(rows.map(of));
  assert.equal(
    kinds(({ role }) => role),
    new Set(['calibrated', 'predicted', 'extrapolated']),
  );
  assert.equal(
    kinds(({ within }) => within),
    new Set([true, false]),
  );
  assert.equal(
    kinds(({ published }) => typeof published),
    new Set(['number', 'string']),
  );
  assert.ok(kinds(({ accepted }) => accepted.max).has(null));
});

test.run();
