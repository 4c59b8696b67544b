import fc, { type Arbitrary } from 'fast-check';
import { type Actor, defined, rarely, weighted } from '../actor.js';
import { smallDrawing } from '../drawings.js';
import type { Phrase } from '../programs.js';
import type { Scheduling } from '../scheduling.js';
import { text } from '../times.js';
import { inTurn, stepTime, units } from './grid.js';
import { body, member, STEPS_PER_MEMBER_SECOND } from './members.js';
import { joined } from './phrases.js';
import { smallWindow } from './x-clients.js';

const decode: Arbitrary<Phrase> = weighted([4, stepTime(1, 8)], [1, stepTime(8, 60)]).map((time) => (stage) => [
  { decodeFrame: { movie: `movie${stage.id}`, run: time(stage) } },
]);

const awaitFrame: Arbitrary<Phrase> = fc.constant(({ id }) => [{ awaitFrame: `movie${id}` }]);

const show: Arbitrary<Phrase> = rarely(2, smallDrawing).map((draw) => ({ id }) => [
  { showFrame: defined({ movie: `movie${id}`, draw }) },
]);

/** Decoders that keep up or fall behind, and viewers that wait for each frame or look now and then. */
export function cinema(scheduling: Arbitrary<Scheduling>): Arbitrary<Actor> {
  const decoder = member(weighted([2, decode], [1, body(decode, scheduling)]), scheduling);
  const viewer = member(body(weighted([3, joined(awaitFrame, show)], [1, show]), scheduling), scheduling);
  const fields = {
    decoders: fc.array(decoder, { minLength: 1, maxLength: 3 }),
    viewers: fc.array(viewer, { minLength: 1, maxLength: 2 }),
    window: smallWindow,
    fps: fc.constantFrom(25, 50, 10, 30),
    start: inTurn(units(0, 40)),
    buffer: weighted([3, fc.integer({ min: 1, max: 3 })], [1, fc.constant(undefined)]),
  };
  return fc.record(fields).map(({ decoders, viewers, window, fps, start, buffer }) => (stage) => {
    const process = `player${stage.id}`;
    const tasks = [
      ...viewers.map((task, index) => ({
        name: `viewer${stage.id}.${index + 1}`,
        process,
        ...(index === 0 && { window }),
        ...task(stage),
      })),
      ...decoders.map((task, index) => ({ name: `decoder${stage.id}.${index + 1}`, ...task(stage) })),
    ];
    const movie = defined({ fps, start: text(start, stage), buffer });
    return { tasks, movies: { [`movie${stage.id}`]: movie }, stepsPerSecond: STEPS_PER_MEMBER_SECOND * tasks.length };
  });
}
