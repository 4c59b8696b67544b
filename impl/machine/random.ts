import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

const GOLDEN_RATIO_32 = 0x9e3779b1;
// Neighbouring seeds start out alike.
const DISCARDED_OUTPUTS = 8;

/** Numbers in [0, 1). Each stream of a seed is separate, so one task's draws do not shift another's. */
export function randomStream(seed: number, stream: number): () => number {
  const generator = xoroshiro128plus(Math.imul(Math.imul(seed, GOLDEN_RATIO_32) + stream, GOLDEN_RATIO_32));
  for (let output = 0; output < DISCARDED_OUTPUTS; output++) generator.next();
  return () => uniformFloat64(generator);
}
