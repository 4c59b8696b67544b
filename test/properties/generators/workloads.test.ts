import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { anyWorkload, desktopWorkload, workloadAt } from '../../../properties/generators/index.js';
import { validateScenario } from '../../../scenarios/format/validate.js';

const sample = (workloads, count, classes = []) =>
  Array.from({ length: count }, (_, index) => workloadAt(workloads, { classes }, 3, index).value);

test('a workload depends on its seed and number alone', () => {
  const at = (seed, index) => workloadAt(anyWorkload, { classes: [] }, seed, index).value;
  assert.equal(at(3, 17), sample(anyWorkload, 18)[17]);
  assert.not.equal(at(3, 17), at(4, 17));
  assert.not.equal(at(3, 17), at(3 + 2 ** 32, 17));
});

test('every workload is a valid scenario, and between them they use every step', () => {
  const scenarios = [...sample(anyWorkload, 400), ...sample(desktopWorkload, 200)];
  scenarios.forEach((scenario) => validateScenario(scenario));
  const used = new Set(scenarios.flatMap(({ tasks }) => tasks.flatMap(({ steps }) => steps.flatMap(Object.keys))));
  const steps = `run spin sleep disk timer alarm runForAlarm pause yield exit reap sync send receive poll lock unlock wait signal
    broadcast acquire release barrier fork exec setClass draw raise focus move decodeFrame awaitFrame showFrame repeat`;
  assert.equal(
    steps.split(/\s+/).filter((step) => !used.has(step)),
    [],
  );
});

test('desktops run at 1000 Hz', () => {
  assert.equal([...new Set(sample(desktopWorkload, 50).map(({ hz }) => hz))], [1000]);
});

test('tasks ask for plug-in classes', () => {
  const users = sample(anyWorkload, 50, ['mine']).filter(({ tasks }) => tasks.some((task) => task.class === 'mine'));
  assert.ok(users.length >= 10);
});

test.run();
