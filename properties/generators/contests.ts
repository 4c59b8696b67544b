// A few tasks of one class that compete for long. With so few, bounds are tight and a lost turn shows.
import fc, { type Arbitrary } from 'fast-check';
import type { Scenario } from '../../scenarios/format/scenario.js';
import type { GeneratorContext } from '../property.js';
import { type Actor, listOf, weighted } from './actor.js';
import { assemble } from './assemble.js';
import { pingPong, spinThenHog } from './handovers.js';
import { FOR_EVER, forker, periodic, yielders } from './loads.js';
import { lateHog, renicer, turnFiller, wakerInPhase } from './rivals.js';
import { anyScheduling, contestedScheduling, type Scheduling } from './scheduling.js';
import type { Settings } from './settings.js';
import { burst, MILLISECOND_NS, milliseconds, shortBurst, type Time } from './times.js';

/** Those of Linux's schedulers, sched_ext, Go, the BSDs, Windows and common RTOSes. */
const USUAL_SLICES_MS = [20, 10, 50, 100, 1, 3, 4, 5, 6, 24, 30, 200];

const above = fc.constantFrom<Scheduling[]>({ class: 'fifo', rtPriority: 50 }, { class: 'rr', rtPriority: 50 });

/** A turn in whole ticks. Some schedulers add one, as Linux 2.4 does. */
function anySlice({ slicesMs = [] }: GeneratorContext): Arbitrary<Time> {
  const usual = fc.tuple(fc.constantFrom(...USUAL_SLICES_MS), fc.constantFrom(0, 0, 1));
  const declared = slicesMs.map((sliceMs) => fc.tuple(fc.constant(sliceMs), fc.constantFrom(0, 0, 0, 0, 0, 1)));
  const slice = declared.length > 0 ? weighted([5, fc.oneof(...declared)], [1, usual]) : usual;
  return slice.map(([sliceMs, extraTicks]) => ({ tickNs }) => {
    return (Math.ceil((sliceMs * MILLISECOND_NS) / tickNs) + extraTicks) * tickNs;
  });
}

function steadyHogs(scheduling: Scheduling): Arbitrary<Actor> {
  return fc.constantFrom(1, 1, 2, 2, 2, 3).map((count) => ({ id }) => ({
    tasks: [{ name: `hog${id}`, ...(count > 1 && { count }), ...scheduling, steps: [FOR_EVER] }],
    stepsPerSecond: 10,
  }));
}

function against(home: Scheduling, rival: Arbitrary<Actor>): Arbitrary<Actor[]> {
  const rivals = weighted([3, fc.tuple(rival)], [2, listOf(rival, { minLength: 2, maxLength: 3 })]);
  return fc
    .tuple(steadyHogs(home), rivals, fc.boolean())
    .map(([hogs, others, hogsLast]) => (hogsLast ? [...others, hogs] : [hogs, ...others]));
}

/** Mostly an equal, and now and then of another weight. */
function peerOf(home: Scheduling): Arbitrary<Scheduling> {
  return weighted([5, fc.constant(home)], [1, fc.integer({ min: -20, max: 19 }).map((nice) => ({ ...home, nice }))]);
}

/** Seconds of it, against rivals that keep time with the slice. */
export function contest(
  context: GeneratorContext,
  settings: Arbitrary<Settings>,
  hz: Arbitrary<number>,
): Arbitrary<Scenario> {
  const elsewhere = anyScheduling(context.classes);
  const actors = fc.tuple(contestedScheduling(context), anySlice(context)).chain(([home, slice]) => {
    const peer = peerOf(home);
    const rival = weighted(
      [6, wakerInPhase(above, slice)],
      [2, wakerInPhase(peer, slice)],
      [4, turnFiller(peer, slice)],
      [4, lateHog(peer, milliseconds(100, 2500))],
      [4, renicer(home, elsewhere, weighted([1, burst], [1, milliseconds(100, 1500)]))],
      [2, periodic(peer, shortBurst)],
      [1, lateHog(above, milliseconds(1, 1000))],
      [1, forker(peer)],
      [1, yielders(peer)],
      [2, pingPong(peer)],
      [2, spinThenHog(peer)],
    );
    return against(home, rival);
  });
  return assemble({ actors, settings, hz, longestMs: fc.integer({ min: 2500, max: 6000 }), shortestMs: 500 });
}

/** Minutes of it, for what builds up slowly or overflows. Rivals seldom act and the clock is mostly slow, so it is cheap. */
export function longContest(context: GeneratorContext, settings: Arbitrary<Settings>): Arbitrary<Scenario> {
  const elsewhere = anyScheduling(context.classes);
  const long = milliseconds(5000, 100_000);
  const actors = contestedScheduling(context).chain((home) => {
    const peer = peerOf(home);
    const rival = weighted(
      [4, lateHog(peer, long)],
      [2, renicer(home, elsewhere, long)],
      [1, wakerInPhase(peer, () => 1000 * MILLISECOND_NS)],
    );
    return against(home, rival);
  });
  const hz = fc.constantFrom(100, 50, 100, 1000);
  return assemble({ actors, settings, hz, longestMs: fc.integer({ min: 70_000, max: 240_000 }), shortestMs: 70_000 });
}
