import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioStep, ScenarioTask } from '../../scenarios/format/scenario.js';
import { type Actor, defined, oneIn, rarely, weighted } from './actor.js';
import type { Scheduling } from './scheduling.js';
import { drawing, type Typist, window } from './screen.js';
import { burst, shortBurst, start, text } from './times.js';

export const anyDepth = weighted(
  [8, fc.constant(1)],
  [3, fc.constant(0)],
  [3, fc.integer({ min: 2, max: 3 })],
  [2, fc.integer({ min: 4, max: 10 })],
);

/** Enough priority levels to reach the floor of the quanta. */
export const greatDepth = fc.integer({ min: 7, max: 10 });

/** A terminal and the processes behind it. Each key goes down the chain and, usually, an echo comes back. */
export function terminal(
  depth: Arbitrary<number>,
  typist: Arbitrary<Typist>,
  scheduling: Arbitrary<Scheduling>,
): Arbitrary<Actor> {
  return fc
    .record({
      window,
      drawing,
      typist,
      depth,
      work: weighted([4, shortBurst], [1, burst]),
      echoes: oneIn(5).map((isOneWay) => !isOneWay),
      /** The first process behind the terminal is a thread of it. */
      threaded: oneIn(5),
      /** What the last process does besides: write to the shared log, or fork a command. */
      errand: rarely(3, fc.constantFrom('log', 'fork')),
      /** The last process may ask for a class, as an audio thread does. */
      lastScheduling: rarely(4, scheduling),
      start,
    })
    .map((chain) => (stage) => {
      const name = `xterm${stage.id}`;
      const down = (level: number): string => `keys${stage.id}.${level}`;
      const up = (level: number): string => `echo${stage.id}.${level}`;
      const command = `command${stage.id}`;
      const errands = { log: [{ send: 'log' }], fork: [{ fork: command }, { reap: true as const }] };
      const onward = (level: number): ScenarioStep[] => {
        if (level < chain.depth) return [{ send: down(level) }, ...(chain.echoes ? [{ receive: up(level) }] : [])];
        return [{ run: text(chain.work, stage) }, ...(chain.errand ? errands[chain.errand] : [])];
      };
      const steps = [{ receive: 'input' }, ...onward(0), { draw: chain.drawing }];
      const tasks: ScenarioTask[] = [defined({ name, window: chain.window, start: chain.start(stage), steps })];
      for (let level = 1; level <= chain.depth; level++) {
        const answer = chain.echoes ? [{ send: up(level - 1) }] : [];
        tasks.push(
          defined({
            name: level === 1 ? `vi${stage.id}` : `filter${stage.id}.${level}`,
            process: chain.threaded && level === 1 ? name : undefined,
            ...(level === chain.depth && chain.lastScheduling),
            steps: [{ receive: down(level - 1) }, { run: '100us' }, ...onward(level), ...answer],
          }),
        );
      }
      if (chain.errand === 'fork') tasks.push({ name: command, template: true, loop: false, steps: [{ run: '8ms' }] });
      const { input, eventsPerSecond } = chain.typist(name, stage);
      return { tasks, input, stepsPerSecond: eventsPerSecond * 6 * (chain.depth + 1) };
    });
}
