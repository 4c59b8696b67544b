import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { builtInSchedulers } from '../../../impl/schedulers/index.js';
import { builtInProperties } from '../../../properties/catalogue/index.js';
import { anyWorkload, workloadAt } from '../../../properties/generators/index.js';
import { judge } from '../../../properties/judge.js';
import { compileScenario } from '../../../scenarios/format/compile.js';
import { hog, scheduler, WINDOW } from '../../support/machine.js';

test('every claim names a property', () => {
  const names = builtInProperties.map(({ name }) => name);
  assert.equal(
    builtInSchedulers.flatMap(({ claims }) => claims.filter((claim) => !names.includes(claim))),
    [],
  );
});

test('X is recognised by an exchange with the user, like anyone else', () => {
  const dispatchLatency = builtInProperties.filter(({ name }) => name === 'dispatch-latency');
  const violationWith = (fields) => {
    const tasks = [hog('client', { window: WINDOW }), hog('hog', { count: fields.input ? 1 : 30 })];
    return judge(compileScenario({ duration: '2s', tasks, ...fields }), scheduler('linux-2.4'), dispatchLatency)[0]
      .violation;
  };
  assert.not.ok(violationWith({}));
  assert.ok(violationWith({ input: [{ rate: 8 }] }));
});

// The gate covers the default options.
const readings = [{ carryOver: false }, { traversal: 'dependencies' }, { edgeSlots: 3 }, { quantumMs: 5 }];

for (const options of readings) {
  test(`the claims of flow hold with ${JSON.stringify(options)}`, () => {
    const flow = scheduler('flow');
    const claimed = builtInProperties.filter(({ name }) => flow.claims.includes(name));
    for (let index = 0; index < 60; index++) {
      const workload = compileScenario({ ...workloadAt(anyWorkload, { classes: [] }, 7, index).value, options });
      assert.equal(
        judge(workload, flow, claimed).flatMap(({ violation }) => violation ?? []),
        [],
        `workload ${index}`,
      );
    }
  });
}

test.run();
