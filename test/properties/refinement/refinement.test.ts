import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { defineClass } from '../../../impl/scheduler.js';
import { FifoClass } from '../../../impl/schedulers/classes/fifo-class.js';
import { flowParts, FlowScheduler } from '../../../impl/schedulers/flow-scheduler.js';
import { flow } from '../../../impl/schedulers/flow.js';
import { builtInSchedulers } from '../../../impl/schedulers/index.js';
import { workloadAt } from '../../../properties/generators/index.js';
import { judge } from '../../../properties/judge.js';
import { refinement } from '../../../properties/refinement/index.js';
import { compileScenario } from '../../../scenarios/format/compile.js';
import { faultyParts } from '../conformance/faulty-parts.js';

const workloads = [];
const workload = (index) =>
  (workloads[index] ??= compileScenario(workloadAt(refinement.workloads, { classes: [] }, 1, index).value));

function firstViolation(scheduler) {
  for (let index = 0; index < 1000; index++) {
    const [{ violation }] = judge(workload(index), scheduler, [refinement]);
    if (violation) return violation;
  }
  return undefined;
}

test('flow refines the models, and every premise is met', () => {
  const reached = new Set();
  for (let index = 0; index < 200; index++) {
    const [judgement] = judge(workload(index), flow, [refinement]);
    assert.is(judgement.violation?.message, undefined);
    for (const premise of judgement.reached) reached.add(premise);
  }
  assert.equal(reached, new Set(refinement.premises));
});

for (const [model, faults] of Object.entries(faultyParts)) {
  for (const [fault, parts] of Object.entries(faults)) {
    test(`the ${model} model objects when ${fault}`, () => {
      const faulty = { ...flow, create: (setup) => new FlowScheduler(setup, { ...flowParts, ...parts }) };
      assert.is(firstViolation(faulty)?.kind, model);
    });
  }
}

test('a task may yield at the very instant of a ranking', () => {
  const tasks = [{ name: 'polite', count: 2, steps: [{ run: '10ms' }, { yield: true }] }];
  const [{ violation }] = judge(compileScenario({ duration: '10s', options: { quantumMs: 1000 }, tasks }), flow, [
    refinement,
  ]);
  assert.is(violation?.message, undefined);
});

test('other schedulers do not refine them', () => {
  for (const name of ['linux-2.4', 'flow-fair']) {
    assert.ok(firstViolation(builtInSchedulers.find((scheduler) => scheduler.name === name)), name);
  }
});

test('a run is followed until a task enters a class that the models lack', () => {
  const urgent = defineClass({ name: 'urgent', position: { above: 'fifo' }, create: () => new FifoClass() });
  const tasks = [
    { name: 'hog', count: 2, steps: [{ run: '1s' }] },
    { name: 'guest', class: 'urgent', start: '500ms', steps: [{ run: '1ms' }, { sleep: '1ms' }] },
  ];
  const [{ violation, reached }] = judge(compileScenario({ duration: '2s', tasks }), flow.withClasses([urgent]), [
    refinement,
  ]);
  assert.is(violation, undefined);
  assert.equal(reached, ['an epoch ended']);
});

test.run();
