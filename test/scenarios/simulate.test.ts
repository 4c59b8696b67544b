import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { simulate } from '../../scenarios/simulate.js';
import { hog } from '../support/machine.js';

const scenario = { duration: '1ms', tasks: [hog('a')] };

test('the schedule comes only on request', () => {
  assert.not.ok('schedule' in simulate(scenario));
  assert.equal(simulate(scenario, { schedule: true }).schedule, [['a', 1e6]]);
});

test('an option that would be ignored is refused', () => {
  assert.throws(() => simulate(scenario, { scheduler: 'linux-2.4' }), /no option "scheduler".*goes in the scenario/);
  assert.throws(() => simulate(scenario, { plugins: [{}] }), /plugins\[0\] is not from defineScheduler/);
});

test.run();
