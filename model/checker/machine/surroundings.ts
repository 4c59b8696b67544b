// Two steps taken in the same millisecond agree even if they read the clock, and so do most that draw a rare chance.
// To show that a step depends on either, it is taken with the clock and the dice far off.

/** What a step finds when it looks outside. */
export interface Surroundings {
  readonly clockShiftMs: number;
  readonly random: number;
}

/** Decades, and no whole number of weeks, days, hours or seconds. */
const FAR_MS = 1_234_567_890_123;

export const EXTREMES: readonly Surroundings[] = [
  { clockShiftMs: -FAR_MS, random: 0 },
  { clockShiftMs: FAR_MS, random: 1 - Number.EPSILON },
];

const RealDate = Date;
const { now } = Date;
const { random } = Math;

let current: Surroundings | undefined;
let looks = 0;

function shiftedNow(): number {
  looks++;
  return now() + (current?.clockShiftMs ?? 0);
}

function loadedRandom(): number {
  looks++;
  return current?.random ?? random();
}

const ShiftedDate = new Proxy(RealDate, {
  construct: (kind, args, made) => Reflect.construct(kind, args.length > 0 ? args : [Date.now()], made) as Date,
});

const SWAPS: readonly [owner: object, key: string, real: unknown, standIn: unknown][] = [
  [Math, 'random', random, loadedRandom],
  [RealDate, 'now', now, shiftedNow],
  [globalThis, 'Date', RealDate, ShiftedDate],
  [RealDate.prototype, 'constructor', RealDate, ShiftedDate],
];

/** Runs a step in the given surroundings, or else the real ones. It is synchronous, so no other code sees the swap. */
export function runIn<Result>(
  surroundings: Surroundings | undefined,
  step: () => Result,
): { result: Result; hasLooked: boolean } {
  // A clock or dice that the user has fixed stay as they are.
  const swaps = SWAPS.filter(([owner, key, real]) => Reflect.get(owner, key) === real);
  const looksBefore = looks;
  current = surroundings;
  for (const [owner, key, , standIn] of swaps) Reflect.set(owner, key, standIn);
  try {
    return { result: step(), hasLooked: looks > looksBefore };
  } finally {
    for (const [owner, key, real] of swaps) Reflect.set(owner, key, real);
    current = undefined;
  }
}
