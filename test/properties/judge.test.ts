import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { anyWorkload } from '../../properties/generators/index.js';
import { judge } from '../../properties/judge.js';
import { defineProperty } from '../../properties/property.js';
import { compileScenario } from '../../scenarios/format/compile.js';
import { hog, MS, scheduler } from '../support/machine.js';

const workload = compileScenario({ duration: '200ms', tasks: [hog('a'), hog('b'), hog('c')] });
const judgeWith = (...watchers) =>
  judge(
    workload,
    scheduler('flow'),
    watchers.map((watch, index) => defineProperty({ name: `p${index}`, workloads: anyWorkload, watch })),
  );

test('a span lists the waiting tasks, longest-waiting first', () => {
  const spans = [];
  judgeWith((run) =>
    run.whileTimePasses(({ running, waiting }) => spans.push([running, ...waiting].map((task) => task.name).join(''))),
  );
  assert.equal(spans, ['abc', 'bca', 'cab', 'abc']);
});

test('the first violation counts, and does not stop the other properties', () => {
  const [failed, passed] = judgeWith(
    (run) =>
      run.whileTimePasses(
        ({ running }) => running.name !== 'a' && run.fail(`${running.name} ran`, { tasks: [running] }),
      ),
    (run) => run.on('end', () => run.reached('the end')),
  );
  assert.equal(failed.violation, {
    property: 'p0',
    kind: '',
    message: 'b ran',
    sinceNs: 51 * MS,
    atNs: 102 * MS,
    tasks: ['b'],
  });
  assert.equal(passed, { property: 'p1', violation: undefined, reached: ['the end'] });
});

test('a property that throws is named, even from inside a hook of the scheduler', () => {
  assert.throws(
    () =>
      judgeWith(
        () => {},
        (run) => run.on('epoch', () => JSON.parse('')),
      ),
    /^p1 threw/,
  );
  assert.throws(() => judgeWith((run) => run.on('wakes', () => {})), /^p0 threw: there is no event "wakes"/);
});

test.run();
