import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertProperties, PropertyError, simulate } from '../../../properties/index.js';
import { fewTasks, holds, rejection, scheduler, schedulingClass } from './toys.js';

test('it resolves when the properties hold', async () => {
  assert.is(
    await assertProperties(scheduler('mine'), { properties: [holds, 'work-conservation'], runs: 10 }),
    undefined,
  );
  assert.is(
    await assertProperties(schedulingClass('top', { above: 'fifo' }), { properties: [holds], runs: 3 }),
    undefined,
  );
});

test('it rejects with the shrunk scenario', async () => {
  const error = await rejection(assertProperties('linux-2.4', { properties: ['fifo-before-rr'] }));
  assert.instance(error, PropertyError);
  assert.match(error.message, /^fifo-before-rr on linux-2.4, run \d+ with seed 1: [^]*tasks:/);
  assert.is(simulate(error.counterexamples[0]).tasks.length, 2);
});

test('it refuses options that would check nothing', async () => {
  const refusal = async (options) =>
    (await rejection(assertProperties('flow', { properties: [fewTasks], ...options }))).message;
  assert.match(await refusal({ runs: 0 }), /runs must be/);
  assert.match(await refusal({ properties: [] }), /properties is empty/);
  assert.match(await refusal({ run: 5 }), /Did you mean "runs"/);
});

test.run();
