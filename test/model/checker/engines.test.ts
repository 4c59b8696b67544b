import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assign, createMachine } from 'xstate';
import { check } from '../../../model/checker/check.js';
import { explore } from '../../../model/checker/explore.js';
import { EVENTS, flatMachines, richMachines } from './generated-machines.js';
import { exploreNaively, keyOf, run } from './naive.js';

const RUNS = Number(process.env.CHECKER_RUNS ?? 50);
const SMALL_STATES = 250;

async function reach(machine, engine) {
  const keys = new Set();
  const always = { noted: (snapshot) => keys.add(keyOf(snapshot)) !== undefined };
  const sometimes = { deep: ({ context }) => context.n === 2 && context.list.length > 0 };
  const result = await explore({ machine, events: EVENTS, always, sometimes, maxStates: SMALL_STATES }, engine);
  return { result, keys: [...keys] };
}

for (const [kind, machines] of Object.entries({ flat: flatMachines, 'nested and parallel': richMachines })) {
  test(`on generated ${kind} machines, both engines reach the states that xstate does`, async () => {
    let comparedStates = 0;
    const property = fc.asyncProperty(machines, async (machine) => {
      const fast = await reach(machine, 'fastest');
      assert.equal(fast, await reach(machine, 'interpreter'));
      if (!fast.result.complete) return;

      const naive = exploreNaively(machine, EVENTS);
      assert.equal(fast.keys, [...naive.depths.keys()]);
      assert.is(fast.result.transitions, naive.transitions);
      assert.is(fast.result.deadlocks.count, naive.deadlocks);
      const nearest = naive.snapshots.find(({ context }) => context.n === 2 && context.list.length > 0);
      const path = fast.result.witnesses.deep;
      assert.is(path && keyOf(run(machine, path).at(-1)), nearest && keyOf(nearest));
      assert.is(path?.length, nearest && naive.depths.get(keyOf(nearest)));
      comparedStates += naive.depths.size;
    });
    await fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
    assert.ok(comparedStates > RUNS * 10, `only ${comparedStates} states were compared`);
  });
}

test('a flat machine never reaches the interpreter', async () => {
  const machine = createMachine({
    context: { n: 0 },
    initial: 'off',
    states: {
      off: { on: { flip: 'on' } },
      on: { entry: assign(({ context }) => ({ n: (context.n + 1) % 5 })), on: { flip: 'off' } },
    },
  });
  machine.transition = () => assert.unreachable();
  assert.is((await check({ machine, events: [{ type: 'flip' }] })).states, 10);
});

test.run();
