import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { schedcheck, scratch } from '../../support/cli.js';

test('a folder that cannot be made is bad input', () => {
  const result = schedcheck(['reproduce', '--out', 'taken', '--json'], { cwd: scratch({ taken: 'a file' }) });
  assert.is(result.status, 2);
  assert.match(result.json().error, /Cannot write taken/);
});

test.run();
