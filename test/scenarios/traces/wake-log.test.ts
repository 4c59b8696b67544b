import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { WakeLog } from '../../../scenarios/traces/wake-log.js';

test('gives back what was pushed, across blocks', () => {
  const wakes = Array.from({ length: 10_000 }, (_, index) => ({
    atNs: 2 ** 45 + index,
    wakee: { pid: index },
    wakeeCpuNs: 2 * index,
    sleptNs: 3 * index,
    waker: index % 2 === 0 ? { pid: index + 1 } : undefined,
    wakerCpuNs: 5 * index,
  }));
  const log = new WakeLog();
  for (const wake of wakes) log.push(wake);
  assert.equal([log.length, ...log], [wakes.length, ...wakes]);
});

test.run();
