import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { dispatchRow } from '../../../../impl/schedulers/survey/solaris.js';
import { hog, runOn, window } from './support.js';

test('the dispatch table has the published rows', () => {
  const rows = [0, 11, 34, 35, 44, 45, 46, 47, 48, 49, 58, 59].map((level) =>
    Object.values(dispatchRow(level)).join(' '),
  );
  const published =
    '200 0 50 50,160 1 51 51,80 24 53 53,80 25 54 54,40 34 55 55,40 35 56 56,40 36 57 57,40 37 58 58,40 38 58 58,40 39 58 59,40 48 58 59,20 49 59 59';
  assert.equal(rows, published.split(','));
});

test('quanta grow as a hog sinks, and are short again after the lift at each second', () => {
  const { a } = runOn('solaris', '1300ms', [hog('a'), hog('b')]);
  assert.equal(a.turnsMs.slice(0, 3), [120, 160, 200]);
  assert.ok(a.turnsMs.slice(3).includes(40));
});

test('the focus is worth ten levels', () => {
  const tasks = [hog('plain'), hog('focused', { window })];
  assert.is(runOn('solaris', '120ms', tasks).plain.share, 0);
  assert.is(runOn('solaris', '120ms', tasks, { options: { focusBoost: 0 } }).plain.share, 1);
});

test('a sleeper comes back above a hog', () => {
  const sleeper = { name: 'sleeper', steps: [{ sleep: '1500ms' }, { run: '1ms' }] };
  assert.is(runOn('solaris', '2s', [sleeper, hog('hog')]).sleeper.waitMs, 0);
});

test.run();
