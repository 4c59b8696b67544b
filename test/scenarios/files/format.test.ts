import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatScenario } from '../../../scenarios/files/format.js';
import { parseScenario } from '../../../scenarios/files/load.js';
import { everyStep } from '../format/samples.js';

const reload = (scenario) => parseScenario(formatScenario(scenario), 'a.yaml');

test('writes compact YAML with the version first', () => {
  const tasks = [{ steps: [{ run: '1ms' }], class: 'rr', name: 'a', nice: undefined }];
  assert.is(
    formatScenario({ tasks, duration: '1s' }),
    'version: 1\nduration: 1s\ntasks:\n  - { name: a, class: rr, steps: [ { run: 1ms } ] }\n',
  );
});

test('every field round-trips', () => {
  assert.equal(reload(everyStep).scenario, everyStep);
});

test('so does any text, and it never reaches a terminal raw', () => {
  const tricky = [
    'true',
    'null',
    '~',
    '007',
    '1e3',
    '<<',
    '- a',
    'a: b',
    '#',
    ' a ',
    '\r\n',
    'e\u0301',
    '\u212b',
    '\x1b[2J',
    '\u009b',
    '\ufeff',
    '\ud800',
    '---',
  ];
  const text = fc.oneof(
    fc.constantFrom(...tricky),
    fc.string({ unit: 'binary', minLength: 1 }),
    fc.string({ minLength: 1 }),
  );
  const names = text.filter((name) => !['X', 'idle', 'input', '__proto__'].includes(name));
  const roundTrips = fc.property(names, (name) => {
    const tasks = [{ name, steps: [{ run: '1ms' }, { send: name }] }];
    const scenario = {
      version: 1 as const,
      description: name.repeat(9),
      duration: '1s',
      tasks,
      channels: { [name]: { capacity: 1 } },
    };
    assert.equal(reload(scenario).scenario, scenario);
    assert.not.match(formatScenario(scenario).replaceAll('\n', ''), /\p{Cc}/u);
  });
  fc.assert(roundTrips, { seed: 1, numRuns: 300, examples: tricky.map((name) => [name]) });
});

test('a very large scenario is written as JSON', () => {
  const steps = Array.from({ length: 20_001 }, (_, index) => ({ run: `${index + 1}ns` }));
  const scenario = {
    version: 1,
    duration: '1s',
    tasks: [
      { name: 'e\u0301', steps },
      { name: '},{"name":', app: 'stresser' },
    ],
  };
  assert.equal(reload(scenario), { scenario, warnings: [], format: 'json' });
});

test.run();
