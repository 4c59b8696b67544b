import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DependencyGraph } from '../../../impl/graph/dependency-graph.js';
import { StackedScheduler } from '../../../impl/schedulers/stack.js';
import { check } from '../../../model/checker/check.js';
import { edgesAtHub } from '../../../model/edges/specification.js';
import { checkOptions } from '../../../model/specification.js';
import { edgesBinding } from '../../../properties/conformance/edges.js';
import { checkEveryTransition } from '../../../properties/conformance/every-transition.js';
import { conformanceChecks } from '../../../properties/conformance/index.js';
import { faultyParts } from './faulty-parts.js';

const run = (name, components) => conformanceChecks.find((one) => one.name === name).run({ seed: 1, components });

for (const { name } of conformanceChecks) {
  test(`${name}: the real components conform`, () => {
    const { ok, runs, message } = run(name);
    assert.ok(ok, message);
    assert.ok(runs > 0);
  });
}

for (const [model, faults] of Object.entries(faultyParts)) {
  for (const [fault, components] of Object.entries(faults)) {
    test(`${model}: both methods notice when ${fault}`, () => {
      for (const method of ['transitions', 'sequences']) {
        const { ok, message } = run(`${model}-${method}`, components);
        assert.not.ok(ok, method);
        assert.match(message, /^after .*, the model has .* but the implementation has /);
      }
    });
  }
}

test('a stack that does not preempt lower classes is caught', () => {
  class Meek extends StackedScheduler {
    preempts() {
      return false;
    }
  }
  assert.match(run('stack-transitions', { StackedScheduler: Meek }).message, /"phase":"deciding".*"phase":"running"/);
});

test('a wrong default of slots shows only at the real constants', () => {
  class Narrow extends DependencyGraph {
    constructor(slots = 11) {
      super(slots);
    }
  }
  assert.ok(run('edges-transitions', { DependencyGraph: Narrow }).ok);
  assert.not.ok(run('edges-sequences', { DependencyGraph: Narrow }).ok);
});

test('the component really takes every transition that the checker counts', async () => {
  const bounds = { slots: 2, peers: 3, processes: 4, maxWeight: 2, symmetric: false };
  const binding = edgesBinding(() => new DependencyGraph(bounds.slots), bounds);
  const taken = new Set();
  let stateKey;
  const spy = {
    ...binding,
    expected(state) {
      stateKey = JSON.stringify([state.value, state.context]);
      return binding.expected(state);
    },
    create() {
      const subject = binding.create();
      const apply = (event) => {
        taken.add(stateKey + JSON.stringify(event));
        subject.apply(event);
      };
      return { apply, view: () => subject.view() };
    },
  };
  const { summary } = checkEveryTransition(spy, edgesAtHub(bounds).events);
  const { states, transitions } = await check(checkOptions(edgesAtHub(bounds)));
  assert.is(taken.size, transitions);
  assert.match(summary, `all ${transitions} transitions of ${states} states`);
});

test.run();
