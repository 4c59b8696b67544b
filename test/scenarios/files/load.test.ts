import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadScenario, parseScenario } from '../../../scenarios/files/load.js';
import { LIMITS } from '../../../scenarios/format/limits.js';
import { scratch } from '../../support/cli.js';
import { everyStep, everyStepText, refusal, rtAppText } from '../format/samples.js';

const load = (content: string | Uint8Array, name = 'a.yaml') => loadScenario(join(scratch({ [name]: content }), name));
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const json = JSON.stringify(everyStep, undefined, 2);

const ways: Record<string, (text: string) => string | Uint8Array> = {
  'byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'one decomposed accent': (text) => text.replace('é', 'e\u0301'),
  'no-break spaces from a web page': (text) => text.replace(/^ +/gm, (indent) => '\u00a0'.repeat(indent.length)),
  'no-break spaces after keys': (text) => text.replace(/^( *(?:- )?"?\w+"?:) /gm, '$1\u00a0'),
  'upper-case keys': (text) =>
    text.replace(/\b(tasks|run|duration|rtPriority|type|priority)(?="?:)/g, (key) => key.toUpperCase()),
  'other case in words': (text) =>
    text.replace(/\b(rr|fifo|stresser)\b/g, (word) => word.toUpperCase()).replace('SCHED_FIFO', 'sched_fifo'),
  'spaces before units': (text) => text.replace(/(\d)ms/g, '$1 Ms').replace(/(\d)us/g, '$1µs'),
  'quoted numbers': (text) => text.replace(/: (-?[\d.]+)(?=[,\s])/g, ': "$1"'),
};

test("files as people save and type them give the clean file's result", () => {
  for (const text of [everyStepText, json, rtAppText]) {
    const clean = load(text);
    for (const [way, save] of Object.entries(ways)) assert.equal(load(save(text)), clean, way);
  }
});

test('a legacy code page is read, with a warning', () => {
  const { scenario, warnings } = load(Buffer.from(everyStepText.replace('200us', '200µs'), 'latin1'));
  assert.equal(scenario, everyStep);
  assert.match(warnings.join(), /read as Windows-1252/);
});

test('the content decides the format', () => {
  const formats = [everyStepText, json, `// note\n${json}`, rtAppText, '{duration: 1s, tasks: []}'].map(
    (text) => parseScenario(text, 'file').format,
  );
  assert.equal(formats, ['yaml', 'json', 'json', 'rt-app', 'yaml']);
  assert.equal(parseScenario(`// note\n${json.replace(/\n}$/, ',}')}`, 'a.json').scenario, everyStep);
});

test('anchors, merges and names that look like numbers work', () => {
  const text = 'duration: 1s\ntasks:\n- &a {name: 007, nice: +1, steps: [run: 1ms]}\n- {<<: *a, name: 1.10}';
  const task = { nice: 1, steps: [{ run: '1ms' }] };
  assert.equal(parseScenario(text, 'a.yaml').scenario.tasks, [
    { ...task, name: '007' },
    { ...task, name: '1.10' },
  ]);
});

const head = 'duration: 1s\ntasks:\n  - name: a\n    steps:\n';
const bomb = ['a0: &a0 [x, x, x, x, x, x, x, x, x, x]'];
for (let level = 1; level < 10; level++) bomb.push(`a${level}: &a${level} [${`*a${level - 1}, `.repeat(10)}]`);

const refused: [name: string, content: string | Uint8Array, message: RegExp][] = [
  [
    'a.yaml',
    `${head}      - run: 1ms\n      - Sleep: 5\n`,
    /a\.yaml:6:9: tasks\[0\]\.steps\[1\]\.Sleep: 5 has no unit/,
  ],
  ['a.yaml', `${head}      - run: 1,5ms\n`, /a\.yaml:5:9: .*decimal comma.*Write 1\.5ms/],
  ['a.yaml', `${head}      - { run: 1,5ms }\n`, /a\.yaml:5:9: .*decimal comma.*Write 1\.5ms/],
  ['a.yaml', `${head}      - { run:1ms }\n`, /a\.yaml:5:9: .*Write "run: 1ms"/],
  ['a.yaml', `${head}      - run: 1ms\n        run: 2ms\n`, /a\.yaml:6:9: "run" is given twice/],
  ['a.yaml', `${head}\t- run: 1ms\n`, /a\.yaml:5:1: a tab indents/],
  ['a.yaml', `${head}      - run: !!js/function 1ms\n`, /a\.yaml:5:\d+: this is not valid YAML/],
  ['a.yaml', `${head}      - run: *gone\n`, /a\.yaml:5:14: "\*gone" needs/],
  ['a.yaml', 'duration: 1s\ntasks: &t [*t]', /a\.yaml:2:12: "\*t" needs a complete value/],
  ['a.yaml', 'duration: 1s\ntasks: []\n---\nhz: 100', /a\.yaml:3:1: a second document/],
  ['a.yaml', 'Duration: 1s\nTasks:\n  - Steps: []', /a\.yaml:3:5: tasks\[0\]\.name: is missing/],
  ['a.yaml', '```yaml\nduration: 1s\n```', /a\.yaml:1:1: this is a Markdown code fence/],
  ['a.yaml', Buffer.concat([Buffer.from('# é\n# '), Buffer.from([0xe9])]), /a\.yaml:2:3: this is not UTF-8/],
  ['a.yaml', ' \n', /the file is empty/],
  ['a.yaml', '# nothing', /a\.yaml:1:1: a scenario is a mapping/],
  [
    'a.json',
    '{"duration": "1s",\n"tasks": [{"name": "a", "steps": []},\n{"name": "b", "nice": 99}]}',
    /a\.json:3:15: tasks\[1\]\.nice/,
  ],
  ['a.json', '{"duration": "1s",\n"duration": "2s", "tasks": []}', /a\.json:2:1: "duration" is given twice/],
  ['a.json', '{"duration": "1s",\n"tasks": [', /a\.json:2:11: .*the file ends/],
  ['a.json', '{"duration": "1s"\n"tasks": []}', /a\.json:2:1: .*expected a comma or }/],
  ['a.json', '{"seed": 1,5}', /a\.json:1:12: .*decimal point/],
  ['a.json', '{“duration”: 1}', /straight double quotes/],
  ['a.yaml', bomb.join('\n'), /a\.yaml:6:\d+: aliases expand to over the limit/],
  ['a.yaml', `tasks: ${'['.repeat(100_000)}`, /a\.yaml:1:72: .*nests more than 64/],
  ['a.yaml', `${'- '.repeat(100_000)}x`, /nests more than 64/],
  ['a.json', `{"tasks": ${'['.repeat(100_000)}${']'.repeat(100_000)}}`, /nests more than 64/],
  ['a.yaml', `${everyStepText}#${'x'.repeat(LIMITS.yamlBytes)}`, /over the limit of 2 MiB/],
  ['a.json', `{"tasks": [${'{},'.repeat(LIMITS.containers)}`, /over the limit of 10,000,000 lists and mappings/],
  ['t.txt', '# tracer: nop\n#\n', /this is a trace.*schedcheck import/],
  ['t.dat', Buffer.from('\x17\x08Dtracing6\0', 'latin1'), /trace-cmd report/],
  ['perf.data', Buffer.from('PERFILE2h\0\0'), /perf script/],
  ['a.gz', gzipSync(everyStepText), /compressed/],
  ['a.bin', Buffer.from([1, 2, 0, 0, 200]), /binary file/],
  ['a.yaml', utf16(`\ufeff${everyStepText}`).subarray(0, 101), /damaged or cut short/],
];

test('a fault is reported with its file, line and cause', () => {
  for (const [name, content, message] of refused) {
    const actual = refusal(() => load(content, name));
    assert.match(actual, message, `${actual} does not match ${message}`);
  }
});

test('a file that is missing, a folder or too large is refused', () => {
  const folder = scratch({ huge: '' });
  truncateSync(join(folder, 'huge'), LIMITS.fileBytes + 1);
  assert.match(
    refusal(() => loadScenario(join(folder, 'gone'))),
    /Cannot read .*gone: there is no such file/,
  );
  assert.match(
    refusal(() => loadScenario(folder)),
    /it is a folder/,
  );
  assert.match(
    refusal(() => loadScenario(join(folder, 'huge'))),
    /over the limit of 256 MiB/,
  );
});

test.run();
