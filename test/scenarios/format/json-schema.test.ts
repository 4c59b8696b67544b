import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { scenarioJsonSchema } from '../../../scenarios/format/json-schema.js';
import { STEP_NAMES } from '../../../scenarios/format/step-schema.js';
import { LIMITS } from '../../../scenarios/format/limits.js';
import { everyStep } from './samples.js';

const read = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const published = JSON.parse(read('scenarios/scenario.schema.json'));

test('the published schema is current', () => {
  assert.equal(published, JSON.parse(JSON.stringify(scenarioJsonSchema())), 'run "npm run schema"');
});

test('it takes a full scenario, and finds faults down in the steps', () => {
  const schema = z.fromJSONSchema(published);
  const fits = (step) => schema.safeParse({ duration: '1s', tasks: [{ name: 'a', steps: [step] }] }).success;
  assert.ok(schema.safeParse(everyStep).success);
  assert.ok(fits({ repeat: { times: 2, steps: [{ run: '1.5 ms' }] } }));
  assert.not.ok(fits({ repeat: { times: 2, steps: [{ run: '5' }] } }));
  assert.not.ok(fits({ draw: { type: 'PutImage' } }));
});

test('the manual lists every key, step and limit', () => {
  const manual = read('docs/scenarios.md');
  const { properties, definitions } = published;
  const keys = [properties, definitions.tasks.items.properties, definitions.input.items.properties].flatMap(
    Object.keys,
  );
  assert.equal(
    [...keys, ...STEP_NAMES].filter((key) => !manual.includes(`\`${key}`)),
    [],
  );
  const stated = Object.entries(LIMITS).map(([name, limit]) =>
    name.endsWith('Bytes') ? `${limit / 2 ** 20} MiB` : limit.toLocaleString('en-US'),
  );
  assert.equal(
    stated.filter((limit) => !manual.includes(`| ${limit} `)),
    [],
  );
});

test.run();
