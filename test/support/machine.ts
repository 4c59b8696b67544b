import { builtInSchedulers } from '../../impl/schedulers/index.js';
import { simulate } from '../../scenarios/simulate.js';

export const MS = 1e6;
export const WINDOW = { x: 0, y: 0, width: 100, height: 100 };
export const DRAW = { draw: { type: 'ClearArea', x: 0, y: 0, width: 10, height: 10 } };

export const hog = (name, fields = {}) => ({ name, steps: [{ run: '1s' }], ...fields });
export const once = (name, steps, fields = {}) => ({ name, loop: false, steps, ...fields });
export const windowAt = (x) => ({ ...WINDOW, x });
export const scheduler = (name) => builtInSchedulers.find((definition) => definition.name === name);

/** An event with names in place of its live tasks and processes, and its time in milliseconds. */
export function plain({ atNs, ...event }) {
  const named = (value) => (Array.isArray(value) ? value.map(named) : (value?.name ?? value));
  const fields = Object.entries(event).map(([key, value]) => [
    key,
    key === 'ranks'
      ? value.map((rank) => ({ ...rank, process: rank.process.name, via: rank.via?.name }))
      : named(value),
  ]);
  return { ...Object.fromEntries(fields), atMs: atNs / MS };
}

/** Simulates a scenario, and keeps its log and its schedule in milliseconds. */
export function play(scenario, options = {}) {
  const log = [];
  const observers = [(reader) => reader.onAny((event) => log.push(plain(event)))];
  const result = simulate(scenario, { schedule: true, observers, ...options });
  return {
    ...result,
    scheduleMs: result.schedule.map(([name, ns]) => `${name} ${ns / MS}`).join(', '),
    task: (name) => result.tasks.find((task) => task.name === name),
    events: (type, where = {}) =>
      log.filter((event) => event.type === type && Object.entries(where).every(([key, value]) => event[key] === value)),
  };
}
