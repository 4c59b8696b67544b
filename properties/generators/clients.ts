import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioStep } from '../../scenarios/format/scenario.js';
import { type Actor, defined, oneIn, perSecond, rarely, weighted } from './actor.js';
import { drawing, typist, window } from './screen.js';
import { milliseconds, moment, shortBurst, start, text } from './times.js';

/** Draws through X and never blocks. */
export const game: Arbitrary<Actor> = fc
  .record({ window, drawing, frame: milliseconds(10, 200), start: rarely(5, moment) })
  .map((play) => (stage) => {
    const steps = [{ run: text(play.frame, stage) }, { draw: play.drawing }];
    return {
      tasks: [
        defined({ name: `game${stage.id}`, window: play.window, start: play.start && text(play.start, stage), steps }),
      ],
      stepsPerSecond: perSecond(4, play.frame(stage)),
    };
  });

/** Draws past X and never blocks, so only its input gives it away. */
export const directGame: Arbitrary<Actor> = fc
  .record({ window, typist, frame: milliseconds(10, 200), start })
  .map((play) => (stage) => {
    const name = `quake${stage.id}`;
    const draw = { draw: { type: 'ClearArea', x: 0, y: 0, width: 0, height: 0, via: 'dri' } } as const;
    const steps = [{ poll: 'input' }, { run: text(play.frame, stage) }, draw];
    const { input, eventsPerSecond } = play.typist(name, stage);
    return {
      tasks: [defined({ name, window: play.window, start: play.start(stage), steps })],
      input,
      stepsPerSecond: perSecond(2, play.frame(stage)) + 3 * eventsPerSecond,
    };
  });

const windowHabit = fc.constantFrom<ScenarioStep[]>(
  { sync: true },
  { raise: true },
  { focus: true },
  { move: { x: 256, y: 192 } },
  { move: { x: 2000, y: 0 } },
);

/** Redraws now and then. It may be remote, flood its socket, rearrange windows, or close. */
export const animation: Arbitrary<Actor> = fc
  .record({
    window,
    drawing,
    work: shortBurst,
    gap: weighted([3, milliseconds(20, 400)], [1, milliseconds(400, 2500)]),
    floods: oneIn(10),
    habit: rarely(3, windowHabit),
    remote: rarely(8, fc.constant(true)),
    loop: rarely(5, fc.integer({ min: 1, max: 10 })),
    start: rarely(2, moment),
  })
  .map(({ remote, loop, floods, habit, ...clock }) => (stage) => {
    const times = floods ? 20 : 1;
    const draw = { draw: clock.drawing };
    const steps = [
      { run: text(clock.work, stage) },
      floods ? { repeat: { times, steps: [draw] } } : draw,
      ...(habit ? [habit] : []),
      { sleep: text(clock.gap, stage) },
    ];
    const startsAt = clock.start && text(clock.start, stage);
    return {
      tasks: [defined({ name: `clock${stage.id}`, window: clock.window, remote, loop, start: startsAt, steps })],
      stepsPerSecond: perSecond(3 + 3 * times, clock.gap(stage)),
    };
  });

/** About as many visible, drawing clients as X has edge slots. */
export const crowd: Arbitrary<Actor> = fc
  .record({ count: fc.integer({ min: 11, max: 16 }), gap: milliseconds(200, 900) })
  .map(({ count, gap }) => (stage) => ({
    tasks: Array.from({ length: count }, (_, index) => ({
      name: `meter${stage.id}.${index + 1}`,
      window: { x: 20 * index, y: 20 * stage.id, width: 20, height: 20 },
      steps: [{ draw: { type: 'ClearArea', x: 0, y: 0, width: 10, height: 10 } as const }, { sleep: text(gap, stage) }],
    })),
    stepsPerSecond: perSecond(4 * count, gap(stage)),
  }));

export const windowManager: Arbitrary<Actor> = fc.constant((stage) => ({
  tasks: [{ name: `wm${stage.id}`, listens: true, steps: [{ receive: 'input' }, { run: '50us' }] }],
  stepsPerSecond: 30,
}));

/** The user types into one window, clicks on another and types on. */
export const focusChange: Arbitrary<Actor> = fc
  .record({
    first: window,
    second: window,
    drawing,
    at: moment,
    rate: fc.integer({ min: 2, max: 20 }),
    work: shortBurst,
  })
  .map((user) => (stage) => {
    const [left, right] = [`left${stage.id}`, `right${stage.id}`];
    const draw = { draw: user.drawing };
    return {
      tasks: [
        { name: right, window: user.second, steps: [{ receive: 'input' }, { run: text(user.work, stage) }, draw] },
        { name: left, window: user.first, steps: [{ poll: 'input' }, { run: '60ms' }, draw] },
      ],
      input: [{ rate: user.rate }, { to: right, click: true, at: text(user.at, stage) }],
      stepsPerSecond: 70 + 5 * user.rate,
    };
  });

/** A decoder and a display thread with frames between them. */
export const player: Arbitrary<Actor> = fc
  .record({ window, drawing, fps: fc.constantFrom(10, 25), decode: milliseconds(1, 45) })
  .map(({ fps, decode, ...screen }) => (stage) => {
    const movie = `movie${stage.id}`;
    const show = [{ awaitFrame: movie }, { showFrame: { movie, draw: screen.drawing } }];
    return {
      tasks: [
        { name: `display${stage.id}`, process: movie, window: screen.window, steps: show },
        { name: `decoder${stage.id}`, process: movie, steps: [{ decodeFrame: { movie, run: text(decode, stage) } }] },
      ],
      movies: { [movie]: { fps } },
      stepsPerSecond: 8 * fps,
    };
  });
