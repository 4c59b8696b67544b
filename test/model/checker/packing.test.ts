import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assign, createMachine } from 'xstate';
import { check } from '../../../model/checker/check.js';

/** Explores a machine that can move between any two of the values. Returns the value that each state came back with. */
async function storedForms(values, options = {}) {
  const seen = [];
  const machine = createMachine({
    context: { value: values[0] },
    on: { set: { actions: assign({ value: ({ event }) => values[event.index] }) } },
  });
  const events = values.map((_, index) => ({ type: 'set', index }));
  const { states } = await check({ machine, events, always: { a: (s) => seen.push(s.context.value) > 0 }, ...options });
  // The audits that follow the search ask about some states again.
  return seen.slice(0, states);
}

class Secret {
  #value;
  label = 'secret';
  constructor(value) {
    this.#value = value;
  }
  reveal() {
    return this.#value;
  }
}

class Path extends Array {}

class Point {
  x = 1;
}

test('values that differ are never merged, and come back as they were', async () => {
  const numbers = [0, -0, 1, -1, 1e-300, 0.1, 2 ** 29, 2 ** 31, -(2 ** 31), 2 ** 32, 2 ** 53, NaN, Infinity, 1n];
  const scalars = ['1', '', 'null', null, undefined, true, false, Symbol('a'), Symbol('a'), () => 1, () => 1];
  const lists = [
    [],
    [0],
    [0, 0],
    [1, null],
    [0, 0.5],
    Array(1),
    Path.of(0),
    [undefined],
    [null],
    ['a,b'],
    ['a', 'b'],
    [[]],
    [[], []],
    new Uint8Array([0]),
  ];
  const records = [{ a: undefined }, { b: undefined }, {}, { a: 1 }, { 'a"]; //': 1 }, { x: 1 }, new Point()];
  const sets = [new Set(), new Set([1, 2]), new Set([2, 1]), new Map(), new Map([[1, 2]]), new Map([[1, 3]])];
  const others = [
    new Date(0),
    new Date(1),
    new Secret(1),
    new Secret(2),
    /a/,
    /b/,
    new Error('a'),
    new Error('b'),
    new TypeError('a'),
  ];
  const groups = [numbers, scalars, lists, records, sets, others];
  for (const values of [...groups, groups.flat(), [{ x: 1 }, new Point()], [-8, 7, 1e-300], [{ 'a"]; //': 1 }]]) {
    assert.equal(await storedForms(values), values);
  }
});

test('the order of keys makes no new state', async () => {
  const values = [
    { a: 1, b: 2 },
    { b: 2, a: 1 },
  ];
  assert.is((await storedForms(values)).length, 1);
  assert.is((await storedForms([null, ...values])).length, 2);
});

test('generated values survive every widening of the layout', async () => {
  const small = fc.integer({ min: -40, max: 300 });
  const record = fc.record(
    { n: small, on: fc.boolean(), tag: fc.constantFrom('x', 'y', null) },
    { noNullPrototype: true },
  );
  const kinds = [
    fc.integer(),
    fc.array(small),
    fc.array(record),
    fc.array(fc.array(small)),
    fc.array(small, { size: 'large' }),
  ];
  const lists = fc.oneof(
    ...[...kinds, fc.oneof(...kinds)].map((kind) => fc.uniqueArray(kind, { minLength: 1, selector: JSON.stringify })),
  );
  await fc.assert(
    fc.asyncProperty(lists, async (values) => assert.equal(await storedForms(values), values)),
    { seed: 1, numRuns: 100 },
  );
});

test('a wrong packing hint changes nothing', async () => {
  assert.equal(await storedForms([3, -900, 70_000], { ranges: { value: [0, 3] } }), [3, -900, 70_000]);
});

test('a field that turns from integers to strings late keeps all earlier states apart', async () => {
  const machine = createMachine({
    context: { n: 0 },
    on: { up: { actions: assign({ n: ({ context: { n } }) => (n === 'top' ? 7 : n === 5000 ? 'top' : n + 1) }) } },
  });
  assert.is((await check({ machine, events: [{ type: 'up' }] })).states, 5002);
});

test.run();
