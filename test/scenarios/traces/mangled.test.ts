import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { simulate } from '../../../scenarios/simulate.js';
import { buildScenario } from '../../../scenarios/traces/build-scenario.js';
import { classifyTrace } from '../../../scenarios/traces/classify.js';
import { readTrace } from '../../../scenarios/traces/read-trace.js';
import { DIALECTS, printTrace, saved, TYPING } from './samples.js';

const SCRAPS = ['', '\n', '\r', '\0', ' ', '-', ':', '[', '0', '7', '-1', '9'.repeat(400), 'é', '\x1b[2J', ' pid=0'];
const edit = fc.record({
  at: fc.noBias(fc.nat(1e6)),
  length: fc.oneof(fc.nat(2), fc.nat(200)),
  // A number stands for a copy of another part of the file.
  insert: fc.oneof(fc.constantFrom(...SCRAPS), fc.string({ unit: 'binary', maxLength: 4 }), fc.noBias(fc.nat(1e6))),
});
const edits = fc.array(edit, { minLength: 1, maxLength: 8 });

function mangle(bytes, { at, length, insert }) {
  const start = at % (bytes.length + 1);
  const added =
    typeof insert === 'string' ? Buffer.from(insert) : bytes.subarray(insert % bytes.length).subarray(0, 300);
  return Buffer.concat([bytes.subarray(0, start), added, bytes.subarray(start + length)]);
}

/** Either a refusal that names the file, or a valid scenario in which every task gets all its CPU time. */
async function outcomeOf(bytes) {
  const path = saved(bytes, 'mangled.txt');
  let recording;
  try {
    recording = await readTrace(path, { untilNs: 10e9 });
  } catch (error) {
    if (error.name !== 'InputError' || !error.message.startsWith(path)) throw error;
    return 'refused';
  }
  const ran = new Map(simulate(buildScenario(recording).scenario).tasks.map(({ name, cpuNs }) => [name, cpuNs]));
  for (const { name, pid, cpuNs } of recording.tasks) assert.is(ran.get(`${name}-${pid}`), cpuNs);
  assert.is(classifyTrace(recording, { displayServer: '*' }).interactive[0].distance, 0);
  return 'imported';
}

async function outcomesOfMangling(bytes) {
  const outcomes = new Set();
  const property = fc.asyncProperty(edits, async (changes) => {
    outcomes.add(await outcomeOf(changes.reduce(mangle, bytes)));
  });
  await fc.assert(property, { seed: 7, numRuns: Number(process.env.MANGLED_RUNS ?? 60) });
  return outcomes;
}

for (const dialect of Object.keys(DIALECTS)) {
  test(`mangled ${dialect} gives a scenario that finishes, or a clear error`, async () => {
    assert.ok((await outcomesOfMangling(Buffer.from(printTrace(TYPING, dialect)))).has('imported'));
  });
}

test('so do mangled gzip and UTF-16', async () => {
  assert.ok((await outcomesOfMangling(gzipSync(printTrace(TYPING)))).has('refused'));
  assert.ok((await outcomesOfMangling(Buffer.from(`\ufeff${printTrace(TYPING)}`, 'utf16le'))).has('imported'));
});

test.run();
