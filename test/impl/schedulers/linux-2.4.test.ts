import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { simulate } from '../../../scenarios/simulate.js';

const recorded = readFileSync(new URL('linux-2.4.8-schedules.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test('reproduces all 120 schedules recorded from the 2.4.8 kernel, to the tick', () => {
  assert.is(recorded.length, 120);
  for (const { id, hz, ticks, tasks, schedule } of recorded) {
    const tickNs = 1e9 / hz;
    const time = (count) => `${count * tickNs}ns`;
    const scenario = {
      scheduler: 'linux-2.4',
      hz,
      duration: time(ticks),
      tasks: tasks.map(({ name, policy, nice, rtPriority, start, steps }) => ({
        name,
        class: policy,
        nice,
        ...(rtPriority > 0 && { rtPriority }),
        start: time(start),
        steps: steps.map((step) => (step.run ? { run: time(step.run) } : { sleep: time(step.sleep) })),
      })),
    };
    const simulated = simulate(scenario, { schedule: true }).schedule.map(([name, ns]) => [name, ns / tickNs]);
    assert.equal(simulated, schedule, id);
  }
});

test.run();
