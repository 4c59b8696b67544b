import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget } from '../../../model/checker/budget.js';
import { Layout } from '../../../model/checker/packing/layout.js';
import { Widener } from '../../../model/checker/packing/shape.js';
import { Batch } from '../../../model/checker/search/batch.js';
import { StateStore } from '../../../model/checker/search/store.js';

/** A store whose states fill one word and three bits of a second. */
function twoWordStore(numbersAll) {
  const budget = new Budget();
  const store = new StateStore(
    new Layout(new Widener(budget, { a: [0, 2 ** 29 - 1], b: [0, 7], c: [0, 7] })),
    budget,
    Infinity,
    numbersAll,
  );
  for (let count = 0; count < 2; count++) store.admit(0, { a: 0, b: 0, c: 0 });
  assert.equal(store.layout.codec.bits, [32, 3]);
  const batch = new Batch(1);
  batch.reset(2);
  const add = (context) => {
    assert.ok(store.layout.codec.pack(0, context, batch.words, 0));
    batch.size = 1;
    store.add(batch);
  };
  return { store, add };
}

const contexts = Array.from({ length: 8192 }, (_, n) => ({ a: (n >> 6) * 4_000_037, b: n & 7, c: (n >> 3) & 7 }));

for (const numbersAll of [false, true]) {
  test(`each state is stored once, with entries that are ${numbersAll ? 'numbered' : 'exact'}`, () => {
    const { store, add } = twoWordStore(numbersAll);
    for (const context of [...contexts, ...contexts]) add(context);
    assert.equal(
      Array.from({ length: store.count }, (_, state) => store.contextOf(state)),
      contexts,
    );
  });
}

test('a table too crowded for exact entries is refilled with numbered ones', () => {
  const { store, add } = twoWordStore(false);
  for (const context of contexts.slice(0, 4000)) add(context);
  store.table.fill(-1);
  for (const context of contexts) add(context);
  assert.is(store.count, contexts.length);
});

test.run();
