// Whatever a file holds, the outcome is a scenario that runs, or an InputError that says where.
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { InputError } from '../../../impl/errors.js';
import { decodeText } from '../../../scenarios/files/decode.js';
import { formatScenario } from '../../../scenarios/files/format.js';
import { parseScenario } from '../../../scenarios/files/load.js';
import { exportRtApp } from '../../../scenarios/rt-app/export.js';
import { simulate } from '../../../scenarios/simulate.js';
import { everyStep, everyStepText, rtAppText } from '../format/samples.js';

const RUNS = Number(process.env.MANGLED_RUNS ?? 150);

const junk = fc.oneof(
  fc.constantFrom(...'{ } [ ] , : " \' # & * ! | > - ? /* */ // \\ % << --- \n \t \0 é'.split(' ')),
  fc.constantFrom('0', '-1', '0.5', '1e999', '99999999999999999999', 'null', 'true', '[]', '{}', '""', '"0s"', '.nan'),
  fc.constantFrom('__proto__', 'constructor', 'X', 'input', 'run', 'loop', 'phases', 'fork', 'instance', 'child'),
);
const edit = fc.record({
  how: fc.constantFrom('word', 'value', 'insert', 'dropLine', 'copyLine', 'cut'),
  at: fc.noBias(fc.nat()),
  junk,
});

function apply(text: string, { how, at, junk: inserted }): string {
  const replace = (pattern: RegExp, by: (found: string) => string) => {
    const matches = [...text.matchAll(pattern)];
    const match = matches[at % matches.length];
    return match ? text.slice(0, match.index) + by(match[0]) + text.slice(match.index + match[0].length) : text;
  };
  if (how === 'word') return replace(/[\w.]+/g, () => inserted);
  if (how === 'value') return replace(/(?<=: )("[^"]*"|[\w.-]+|\{[^{}]*\})/g, () => inserted);
  if (how === 'insert') return replace(/./g, (character) => inserted + character);
  if (how === 'cut') return text.slice(0, at % (text.length + 1));
  return replace(/.*\n/g, (line) => (how === 'copyLine' ? line + line : ''));
}

function tryFile(bytes: Buffer): 'ran' | 'refused' {
  let scenario;
  try {
    scenario = parseScenario(decodeText(bytes, 'file').text, 'file').scenario;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    assert.match(error.message, /^file:(\d+:\d+:)? \S.{0,600}$/);
    assert.not.match(error.message, /Invalid input|Too (small|big)|\[object /);
    return 'refused';
  }
  assert.equal(parseScenario(formatScenario(scenario), 'file').scenario, { ...scenario, version: 1 });
  assert.is(parseScenario(exportRtApp(scenario).text, 'file').format, 'rt-app');
  try {
    simulate({ ...scenario, duration: '60ms', warmup: '0s' });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return 'ran';
}

const samples = { YAML: everyStepText, JSON: JSON.stringify(everyStep, undefined, 1), 'rt-app': rtAppText };
for (const [format, text] of Object.entries(samples)) {
  test(`mangled ${format}`, () => {
    const outcomes = new Set();
    const survives = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      outcomes.add(tryFile(Buffer.from(edits.reduce(apply, text))));
    });
    fc.assert(survives, { seed: 1, numRuns: RUNS, includeErrorInReport: true });
    assert.is(outcomes.size, 2, 'some files must run, and some be refused');
  });
}

test('random bytes and random JSON', () => {
  const content = fc.oneof(
    fc.uint8Array(),
    fc.json(),
    fc.string(),
    fc.json().map((json) => `{"tasks":{"a":${json}}}`),
  );
  const isRefused = fc.property(content, (bytes) => assert.is(tryFile(Buffer.from(bytes)), 'refused'));
  fc.assert(isRefused, { seed: 1, numRuns: RUNS * 3, includeErrorInReport: true });
});

test.run();
