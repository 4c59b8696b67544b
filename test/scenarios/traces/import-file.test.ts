import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { importFile } from '../../../scenarios/traces/import-file.js';
import { parseTimeWindow } from '../../../scenarios/traces/time-window.js';
import { printTrace, refusal, saved, TYPING } from './samples.js';

const RT_APP = '\n/* one thread */ { "tasks": { "t": { "run": 1000, "sleep": 1000, } }, "global": { "duration": 1 } }';

test('the content, not the name, tells a trace from an rt-app file', async () => {
  assert.is((await importFile(saved(printTrace(TYPING), 'trace.json'))).format, 'ftrace');
  const { format, scenario } = await importFile(saved(Buffer.from(`\ufeff${RT_APP}`, 'utf16le')));
  assert.equal([format, scenario.tasks.length], ['rt-app', 1]);
});

test('other JSON, and flags that would have no effect, are refused', async () => {
  const scenario = '{"duration": "1s", "tasks": [{"name": "a", "steps": [{"run": "1ms"}]}]}';
  assert.match(await refusal(importFile(saved(scenario))), /a scenario already/);
  assert.match(await refusal(importFile(saved('{\n"traceEvents": []}'))), /jq -r \.systemTraceEvents/);
  assert.match(await refusal(importFile(saved(RT_APP), { fromNs: 1 })), /are for traces/);
});

test('a bad time names its flag', () => {
  assert.equal(parseTimeWindow({ from: '1.5 ms' }), { fromNs: 1_500_000, untilNs: undefined });
  assert.throws(() => parseTimeWindow({ until: '3' }), /--until: 3 has no unit/);
});

test.run();
