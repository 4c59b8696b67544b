import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hog, near, runOn, window } from './support.js';

test('the focus triples the quantum, on a workstation only', () => {
  const tasks = [hog('plain'), hog('focused', { window })];
  near(runOn('windows-nt', '4s', tasks).focused.share, 0.75, 0.02);
  near(runOn('windows-nt', '4s', tasks, { options: { edition: 'server' } }).focused.share, 0.5, 0.02);
});

test('a starved thread gets a double quantum after three seconds', () => {
  const { low } = runOn('windows-nt', '4s', [hog('normal'), hog('low', { nice: 19 })]);
  assert.equal([low.waitMs, low.turnsMs], [3000, [40]]);
});

test('input lifts a thread above a high-priority hog for a double quantum', () => {
  const editor = { name: 'editor', window, steps: [{ receive: 'input' }, { run: '1s' }] };
  const tasks = [editor, hog('high', { nice: -10, start: '10ms' })];
  const { turnsMs } = runOn('windows-nt', '1s', tasks, { input: [{ to: 'editor', at: '100ms' }] }).editor;
  near(turnsMs.at(-1), 120, 1);
});

test('the disk gives a boost and a timer none', () => {
  const waitMs = (block) => runOn('windows-nt', '100ms', [{ name: 'io', steps: [block] }, hog('hog')]).io.waitMs;
  assert.equal([waitMs({ disk: '5ms' }), waitMs({ sleep: '5ms' })], [0, 15]);
});

test.run();
