import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioStep } from '../../../scenarios/format/scenario.js';
import { defined, rarely, weighted } from '../actor.js';
import { fixed, type Phrase } from '../programs.js';
import type { Scheduling } from '../scheduling.js';
import { text } from '../times.js';
import { stepTime, units } from './grid.js';

export function timed(kinds: readonly string[], min: number, max: number): Arbitrary<Phrase> {
  return fc
    .tuple(fc.constantFrom(...kinds), stepTime(min, max))
    .map(([kind, time]) => (stage) => [{ [kind]: time(stage) } as ScenarioStep]);
}

export function joined(...parts: Arbitrary<Phrase>[]): Arbitrary<Phrase> {
  return fc.tuple(...parts).map((phrases) => (stage) => phrases.flatMap((phrase) => phrase(stage)));
}

export function repeated(body: Arbitrary<Phrase>, maxTimes: number): Arbitrary<Phrase> {
  return fc
    .tuple(body, fc.integer({ min: 0, max: maxTimes }))
    .map(([phrase, times]) => (stage) => [{ repeat: { times, steps: phrase(stage) } }]);
}

function naming(kinds: readonly string[], names: readonly string[]): Arbitrary<Phrase> {
  return fixed(...kinds.flatMap((kind) => names.map((name) => [{ [kind]: name } as ScenarioStep])));
}

export const delay = weighted([4, timed(['run', 'sleep'], 0, 5)], [2, timed(['spin', 'disk'], 0, 5)]);

const timer: Arbitrary<Phrase> = fc
  .record({
    period: units(0, 12),
    name: rarely(2, fc.constantFrom('shared', 'unique', 'unique2')),
    mode: rarely(2, fc.constantFrom('absolute', 'relative')),
  })
  .map((chosen) => (stage) => [{ timer: defined({ ...chosen, period: text(chosen.period, stage) }) }]);

const alarm = timed(['alarm'], 0, 10);
const forAlarm = fixed(...[1, 0.5, 1 / 3, 0].map((runForAlarm) => [{ runForAlarm }]), [{ pause: true }]);

export const timing = weighted(
  [3, timer],
  [3, joined(alarm, forAlarm, forAlarm)],
  [1, alarm],
  [1, forAlarm],
  [3, delay],
);

export const messaging = weighted(
  [5, naming(['send', 'receive'], ['narrow', 'wide'])],
  [2, naming(['poll'], ['narrow', 'wide'])],
  [1, repeated(naming(['send'], ['narrow']), 3)],
);

const wait: ScenarioStep = { wait: { condition: 'ready', mutex: 'door' } };

export const locking = weighted(
  [4, joined(fixed([{ lock: 'door' }]), delay, fixed([{ unlock: 'door' }]))],
  [3, fixed([{ lock: 'door' }, wait, { unlock: 'door' }], [wait, { unlock: 'door' }])],
  [3, naming(['signal', 'broadcast'], ['ready'])],
  // Its owner never lets go of this one.
  [1, fixed([{ lock: 'abandoned' }, { exit: true }])],
);

export const counting = weighted(
  [3, joined(fixed([{ acquire: 'slots' }]), delay, fixed([{ release: 'slots' }]))],
  [3, naming(['acquire', 'release'], ['slots', 'jobs'])],
);

export function meeting(parties: number): Arbitrary<Phrase> {
  return fc.constant(({ id }) => [{ barrier: { name: `meeting${id}`, parties } }]);
}

/** A yield, or a request for a class, a priority, a nice or several of them. */
export function requesting(scheduling: Arbitrary<Scheduling>): Arbitrary<Phrase> {
  const partial = fc.constantFrom<Scheduling[]>(
    { nice: 3 },
    { rtPriority: 7 },
    { class: 'rr' },
    { class: 'fifo' },
    { class: 'other' },
  );
  return weighted(
    [1, fixed([{ yield: true }])],
    [2, fc.oneof(partial, scheduling).map((setClass) => () => [{ setClass }])],
  );
}
