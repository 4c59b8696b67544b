import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { tightensLoop } from '../../../properties/shrink/pace.js';

const sleeping = (sleep) => ({ duration: '1s', tasks: [{ name: 'a', steps: [{ sleep }] }] });

test('a candidate whose range has lost its upper end is turned down, without a crash', () => {
  assert.ok(tightensLoop(sleeping({ min: '100ms', max: '200ms' }), sleeping({ min: '100ms' })));
});

test.run();
