import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { schedcheck, scratch } from '../../support/cli.js';
import { hog } from '../../support/machine.js';

test('a ready scenario can be given by name', () => {
  const { status, json } = schedcheck(['replay', 'vi-in-xterm', '--property', 'dispatch-latency', '--json'], {
    cwd: scratch(),
  });
  assert.equal([status, json().violation], [0, null]);
});

test("a line break in a task's name does not start a line of the report", () => {
  const tasks = [hog('a\n::error::b', { class: 'fifo' }), hog('c', { class: 'rr', rtPriority: 2 })];
  const cwd = scratch({ 'a.json': JSON.stringify({ scheduler: 'linux-2.4', duration: '1ms', tasks }) });
  const { status, stdout } = schedcheck(['replay', 'a.json', '--property', 'fifo-before-rr'], { cwd });
  assert.is(status, 1);
  assert.match(stdout, /::error::b \(FIFO\) waited/);
  assert.not.match(stdout, /^\s*::error/m);
});

test.run();
