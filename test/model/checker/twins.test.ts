import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { check } from '../../../model/checker/check.js';
import { edgesAtHub } from '../../../model/edges/specification.js';
import { epochSafety } from '../../../model/epoch/specification.js';
import { epochChart } from '../../bench/checker/epoch-chart.mjs';
import { LARGE_EPOCH, SMALL_EDGES, SMALL_EPOCH } from '../../bench/checker/twins.js';

for (const twin of [SMALL_EPOCH, SMALL_EDGES, LARGE_EPOCH]) {
  test(`${twin.name} has the states and transitions that SPIN counts on its twin`, async () => {
    const model = twin.model === 'epoch' ? epochSafety(twin.bounds) : edgesAtHub({ ...twin.bounds, symmetric: false });
    const { ok, states, transitions } = await check(model);
    assert.equal(
      { ok, states, transitions },
      { ok: true, states: twin.spin.states, transitions: twin.spin.transitions },
    );
  });
}

test('so has the epoch model written as parallel regions', async () => {
  const { ok, states, transitions } = await check(epochChart(SMALL_EPOCH.bounds));
  assert.equal([ok, states, transitions], [true, SMALL_EPOCH.spin.states, SMALL_EPOCH.spin.transitions]);
});

test.run();
