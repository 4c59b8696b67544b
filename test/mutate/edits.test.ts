import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { variantsOf } from './edits.js';

test('each operator of a line is changed by itself', () => {
  assert.equal(variantsOf('if (a <= b && Math.min(c, d) === e)'), [
    'if (a < b && Math.min(c, d) === e)',
    'if (a <= b || Math.min(c, d) === e)',
    'if (a <= b && Math.max(c, d) === e)',
    'if (a <= b && Math.min(c, d) !== e)',
  ]);
});

test('a call is also left out, unless the constructor needs it', () => {
  assert.equal(variantsOf('    this.queue?.add(a + 1);'), ['    this.queue?.add(a - 1);', ';']);
  assert.equal(variantsOf('    super(a);'), []);
});

test('comments, arrows and assignments are left alone', () => {
  assert.equal(['// a + b', ' * a < b', 'const f = (a) => a >> 1;'].flatMap(variantsOf), []);
});

test.run();
