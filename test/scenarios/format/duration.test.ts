import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatDuration, parseDurationNs } from '../../../scenarios/format/duration.js';
import { refusal } from './samples.js';

test('reads every unit exactly, however it is typed', () => {
  for (const text of [
    '1.5ms',
    '1.5 ms',
    '1.5\u00a0MS',
    '1500us',
    '1500µs',
    '1500μs',
    '1500ΜS',
    '.0015s',
    '1500000ns',
  ]) {
    assert.is(parseDurationNs(text), 1_500_000, text);
  }
  assert.is(parseDurationNs('4.35ms'), 4_350_000);
  assert.is(parseDurationNs('9007199.254740991s'), Number.MAX_SAFE_INTEGER);
  assert.is(parseDurationNs('0'), 0);
});

test('writes the largest unit', () => {
  assert.equal([0, 999, 1000, 1_500_000, 1e10 + 1].map(formatDuration), [
    '0s',
    '999ns',
    '1us',
    '1.5ms',
    '10.000000001s',
  ]);
  assert.throws(() => formatDuration(0.5), /whole nanoseconds/);
});

test('round-trips', () => {
  const roundTrips = fc.property(fc.maxSafeNat(), (ns) => assert.is(parseDurationNs(formatDuration(ns)), ns));
  fc.assert(roundTrips, { seed: 1, numRuns: 2000 });
});

test('refuses what is ambiguous, with the mend', () => {
  const cases = {
    '5': /no unit\. Write 5ms, 5us/,
    '1,5ms': /decimal comma.*Write 1\.5ms\./,
    '1,500us': /Write 1\.500us or 1500us/,
    '2m': /2ms or 120s/,
    '3 msec': /Did you mean 3ms/,
    '-1ms': /negative/,
    '0.5ns': /whole nanoseconds/,
    '9007200s': /too long/,
    ms: /not a duration/,
    '1 000ms': /not a duration/,
  };
  for (const [text, message] of Object.entries(cases))
    assert.match(
      refusal(() => parseDurationNs(text)),
      message,
    );
});

test.run();
