import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { printTrace, saved, TYPING } from '../../scenarios/traces/samples.js';
import { schedcheck } from '../../support/cli.js';

const trace = saved(printTrace(TYPING));

test('prints paths and overflows, and says how it ranks', () => {
  const { stdout } = schedcheck(['classify', trace]);
  assert.match(stdout, /3 of 4 processes would be interactive, with Xorg-100 as the display server/);
  assert.match(stdout, /by distance alone/);
  assert.match(stdout, /4 +300 .* Xorg – Web Content – rs:main Q:Reg-1/);
  assert.match(stdout, /12 slots overflowed 0 times in 3 new edges/);
});

test('takes the display server by pid, and prints JSON', () => {
  const { interactive } = schedcheck(['classify', trace, '--display-server', '200', '--json']).json();
  assert.equal(
    interactive.map(({ pid, name, distance }) => [pid, name, distance]),
    [
      [200, 'Web Content', 0],
      [100, 'Xorg', 2],
      [300, 'rs:main Q:Reg-1', 2],
    ],
  );
});

test.run();
