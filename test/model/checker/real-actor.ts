// A real xstate actor in a world that the test controls: any pending timer may fire, and any promise settle.
import { inspect, isDeepStrictEqual } from 'node:util';
import { createActor } from 'xstate';

export function printState({ value, context }) {
  return inspect([value, context], { depth: null, sorted: true, breakLength: Infinity }).replaceAll(
    /\n\s+at .*?(?=\n|$)/g,
    '',
  );
}

export class RealActor {
  private readonly timers = new Set();

  constructor(private readonly world) {
    world.calls.length = 0;
    let scheduled;
    const clock = {
      setTimeout: (fire) => {
        const timer = { fire, event: scheduled };
        this.timers.add(timer);
        return timer;
      },
      clearTimeout: (timer) => this.timers.delete(timer),
    };
    this.actor = createActor(world.machine, { clock });
    const { scheduler } = this.actor.system;
    const { schedule } = scheduler;
    scheduler.schedule = (source, target, event, ...rest) => schedule(source, target, (scheduled = event), ...rest);
    this.actor.subscribe({ error() {} });
    this.actor.start();
  }

  get snapshot() {
    return this.actor.getSnapshot();
  }

  /** What the clock and the invoked actors can do now, as `{ event, happen, isOptional }`. */
  pending() {
    if (this.snapshot.status !== 'active') return [];
    const firings = [...this.timers].map((timer) => ({
      event: timer.event,
      happen: () => this.timers.delete(timer) && timer.fire(),
    }));
    const open = this.world.calls.filter(({ self }) => self.getSnapshot().status === 'active');
    const results = open.flatMap(({ self, resolve, reject }) =>
      [...this.world.events, ...this.world.unlisted]
        .filter(({ type }) => type.endsWith(`.actor.${self.id}`))
        .map((event) => ({
          event,
          isOptional: !resolve,
          happen: () => ('output' in event ? resolve(event.output) : reject(event.error)),
        })),
    );
    return [...firings, ...results];
  }

  options() {
    if (this.snapshot.status !== 'active') return [];
    const outside = this.world.events.filter(({ type }) => !type.startsWith('xstate.'));
    return [...this.pending(), ...outside.map((event) => ({ event, happen: () => this.actor.send(event) }))];
  }

  async take({ happen }) {
    happen();
    // A promise's actor hears of its result in the next microtask.
    await Promise.resolve();
  }
}

/**
 * Whether a real actor can go through these events and states, and end as `accepts` wants. Equal events may come
 * from different timers or from outside, so each of the `choices` among them is tried.
 */
export async function canReplay(world, events, states, accepts = () => true) {
  for (const untried = [[]]; untried.length > 0;) {
    const choices = untried.pop();
    const real = new RealActor(world);
    for (let step = 0; printState(real.snapshot) === printState(states[step]); step++) {
      if (step === events.length && accepts(real)) return true;
      const options = real.options().filter(({ event }) => isDeepStrictEqual(event, events[step]));
      if (options.length === 0) break;
      if (step === choices.length) {
        for (let other = options.length - 1; other > 0; other--) untried.push([...choices, other]);
        choices.push(0);
      }
      await real.take(options[choices[step]]);
    }
  }
  return false;
}
