import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { JumpableRandomGenerator } from 'pure-rand/types/JumpableRandomGenerator';

const GOLDEN_RATIO_32 = 0x9e3779b1;
// Neighbouring seeds start out alike.
const DISCARDED_OUTPUTS = 8;

/** Each stream of a seed is separate, so one user's draws do not shift another's. */
export function seededGenerator(seed: number, stream: number): JumpableRandomGenerator {
  const foldedSeed = seed ^ Math.imul(Math.floor(seed / 2 ** 32), GOLDEN_RATIO_32);
  const generator = xoroshiro128plus(Math.imul(Math.imul(foldedSeed, GOLDEN_RATIO_32) + stream, GOLDEN_RATIO_32));
  for (let output = 0; output < DISCARDED_OUTPUTS; output++) generator.next();
  return generator;
}

/** Numbers in [0, 1). */
export function randomStream(seed: number, stream: number): () => number {
  const generator = seededGenerator(seed, stream);
  return () => uniformFloat64(generator);
}
