// A workload is mutated by changing the random choices that it was generated from, and never its text. The result is
// one that its generator could have made by chance, so it keeps whatever that generator guarantees.
import { Arbitrary, Random, type Stream, type Value } from 'fast-check';
import { randomStream, seededGenerator } from '../../impl/machine/random.js';

interface Draw {
  readonly min: number;
  readonly max: number;
  readonly value: number;
}

/** The choices behind one value, with those of its parts kept apart. Plain data, so that it can cross threads. */
export interface Choices {
  readonly draws: Draw[];
  readonly parts: Choices[];
}

/** How many of its parent's draws a mutation changes, on average. Most draws matter little, so several go at once. */
const CHANGED_DRAWS = [3, 6, 12];
const MOST_CHANGED_SHARE = 0.5;
/** A new value is at an end of its range this often, since long, many and rare are found there. */
const EXTREME_SHARE = 0.4;

function countDraws({ draws, parts }: Choices): number {
  return parts.reduce((sum, part) => sum + countDraws(part), draws.length);
}

/** Records its choices. Given a parent's, it repeats most of them. */
export class Chooser extends Random {
  readonly choices: Choices = { draws: [], parts: [] };
  private current = this.choices;
  private readonly chance: () => number;
  private readonly changedShare: number = 0;

  constructor(
    seed: number,
    stream: number,
    private parent?: Choices,
  ) {
    super(seededGenerator(seed, stream));
    this.chance = randomStream(~seed, stream);
    if (!parent) return;
    const changedDraws = CHANGED_DRAWS[Math.floor(this.chance() * CHANGED_DRAWS.length)]!;
    this.changedShare = Math.min(MOST_CHANGED_SHARE, changedDraws / countDraws(parent));
  }

  override nextInt(min = -(2 ** 31), max = 2 ** 31 - 1): number {
    const { draws } = this.current;
    const old = this.parent?.draws[draws.length];
    const value = old?.min === min && old.max === max ? this.inherit(old) : super.nextInt(min, max);
    draws.push({ min, max, value });
    return value;
  }

  /** However many choices `generate` makes, those after it stay in step with the parent's. */
  apart<Result>(generate: () => Result): Result {
    const { current, parent } = this;
    this.parent = parent?.parts[current.parts.length];
    current.parts.push((this.current = { draws: [], parts: [] }));
    const result = generate();
    this.current = current;
    this.parent = parent;
    return result;
  }

  private inherit({ min, max, value }: Draw): number {
    if (this.chance() >= this.changedShare) return value;
    if (this.chance() >= EXTREME_SHARE) return super.nextInt(min, max);
    return this.chance() < 0.25 ? min : max;
  }
}

class Apart<Generated> extends Arbitrary<Generated> {
  constructor(private readonly inner: Arbitrary<Generated>) {
    super();
  }

  generate(random: Random, biasFactor: number | undefined): Value<Generated> {
    if (!(random instanceof Chooser)) return this.inner.generate(random, biasFactor);
    return random.apart(() => this.inner.generate(random, biasFactor));
  }

  canShrinkWithoutContext(value: unknown): value is Generated {
    return this.inner.canShrinkWithoutContext(value);
  }

  shrink(value: Generated, context: unknown): Stream<Value<Generated>> {
    return this.inner.shrink(value, context);
  }
}

/** The same values, for an arbitrary whose number of choices varies: a mutation inside it then moves nothing outside. */
export function apart<Generated>(arbitrary: Arbitrary<Generated>): Arbitrary<Generated> {
  return new Apart(arbitrary);
}
