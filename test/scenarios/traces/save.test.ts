import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadScenario } from '../../../scenarios/files/load.js';
import { saveImported } from '../../../scenarios/traces/save.js';
import { saved } from './samples.js';

for (const [steps, name, start] of [
  [3, 'short.yaml', 'version'],
  [3, 'short.json', '{'],
  [40_001, 'long.yaml', '{'],
]) {
  test(`${name} loads back the same`, () => {
    const long = {
      name: 'a "b": #c',
      steps: Array.from({ length: steps }, (_, ns) => ({ run: `${(ns % 999) + 1}ns` })),
    };
    const scenario = { version: 1, duration: '1s', tasks: [long, { name: 'é', steps: [{ run: '1ms' }] }] };
    const path = saved('', name);
    saveImported(path, scenario);
    assert.ok(readFileSync(path, 'utf8').startsWith(start));
    assert.equal(loadScenario(path).scenario, scenario);
  });
}

test.run();
