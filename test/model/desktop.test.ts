import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { check } from '../../model/checker/check.js';
import { FLOW_FAIR } from '../../model/composed/checks.js';
import { desktop, ECHO_TICKS, LOCK_TICKS } from '../../model/composed/specification.js';

/** `flow-fair` at 2 Hz, with these bounds and parts of the repair changed. */
const variant = (bounds, repair) =>
  desktop({ ...FLOW_FAIR, hz: 2, ...bounds, repair: { ...FLOW_FAIR.repair, ...repair } });
const brokenIn = async (options) => (await check(options)).violations.map(({ name }) => name);

test('a further batch job lengthens the wait for the lock only without inheritance', async () => {
  const waitTicks = async (batchJobs, inheritance) => {
    const { worstCases } = await check(variant({ batchJobs, lock: { maxHoldTicks: 1 } }, { inheritance }));
    return worstCases[LOCK_TICKS].cost;
  };
  assert.is(await waitTicks(2, true), await waitTicks(1, true));
  assert.ok((await waitTicks(2, false)) > (await waitTicks(1, false)));
});

test('the bounds also hold when the indexer has to wait for vi', async () => {
  const { ok, neverTaken } = await check(variant({ maxStageTicks: 2, lock: { maxHoldTicks: 1 } }));
  assert.ok(ok);
  assert.equal(
    neverTaken.filter((transition) => /^desktop\.(key|indexer)/.test(transition)),
    [],
  );
});

test('without answers, a key that outlasts its loan misses the bound', async () => {
  assert.equal(await brokenIn(variant({ maxStageTicks: 2 }, { answers: false })), [ECHO_TICKS]);
});

test('without input first, X and the xterm wait for the game', async () => {
  const { steps } = variant({});
  const broken = await brokenIn({ ...variant({ hz: 5 }, { inputFirstTicks: undefined }), steps });
  assert.equal(broken.sort(), Object.keys(steps).sort());
});

test.run();
