import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatLength, formatStretch } from '../../../cli/pictures/time.js';

test('rounds a length before it chooses the unit', () => {
  const lengths = [0, 999, 1234, 999_980_000, 43e9].map(formatLength);
  assert.equal(lengths, ['0 ns', '999 ns', '1.23 µs', '1 s', '43 s']);
});

test('tells the ends of a short, late stretch apart', () => {
  assert.is(formatStretch(2e9, 2e9 + 40), '2 s to 2.00000004 s');
});

test.run();
