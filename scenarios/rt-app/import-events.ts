import { formatDuration } from '../format/duration.js';
import { name, whole, word } from '../format/scalars.js';
import type { Duration, ScenarioStep } from '../format/scenario.js';
import type { Entry } from './entry.js';

/** What the events of one thread need to know of the whole file. */
export interface EventContext {
  /** The thread's own name, which a bare `suspend` stands for. */
  readonly thread: string;
  /** Counts one more mention of a barrier. The result's `parties` is final once the whole file has been read. */
  mentionBarrier(name: string): { name: string; parties: number };
  /** The template that a `fork` event starts. */
  templateFor(event: Entry): string;
}

// rt-app keeps microseconds in a C int.
const microseconds = whole(0, 2 ** 31 - 1);
const timerMode = word(['relative', 'absolute']);

export function readMicroseconds(entry: Entry): Duration {
  return formatDuration(entry.read(microseconds) * 1000);
}

type Importer = (event: Entry, context: EventContext) => ScenarioStep[];

/** Keys match by prefix, so `runtime` stands before `run` and `memrun` before `mem`. */
const importers: Record<string, Importer> = {
  runtime: (event) => [{ spin: readMicroseconds(event) }],
  run: (event) => [{ run: readMicroseconds(event) }],
  sleep: (event) => [{ sleep: readMicroseconds(event) }],
  timer: importTimer,
  yield: () => [{ yield: true }],
  lock: (event) => [{ lock: event.read(name) }],
  unlock: (event) => [{ unlock: event.read(name) }],
  signal: (event) => [{ signal: event.read(name) }],
  broad: (event) => [{ broadcast: event.read(name) }],
  wait: (event) => [{ wait: readWait(event) }],
  sync: (event) => {
    const wait = readWait(event);
    return [{ signal: wait.condition }, { wait }];
  },
  resume: (event) => {
    const pair = event.read(name);
    return [{ lock: pair }, { broadcast: pair }, { unlock: pair }];
  },
  // The meaning until May 2025, which rt-app's own examples need: the value names the condition.
  suspend: (event, { thread }) => {
    const pair = event.isBlank ? thread : event.read(name);
    return [{ lock: pair }, { wait: { condition: pair, mutex: pair } }, { unlock: pair }];
  },
  barrier: (event, context) => [{ barrier: context.mentionBarrier(event.read(name)) }],
  sem_post: (event) => [{ release: event.read(name) }],
  sem_wait: (event) => [{ acquire: event.read(name) }],
  fork: (event, context) => [{ fork: { template: context.templateFor(event), thread: true } }],
  memrun: leaveOut('the memory event memrun'),
  mem: leaveOut('the memory event mem'),
  iorun: leaveOut('the I/O event iorun'),
};

export const EVENT_NAMES = Object.keys(importers);

export function eventName(entry: Entry): string | undefined {
  return EVENT_NAMES.find((event) => entry.word.startsWith(event));
}

export function importEvent(event: Entry, context: EventContext): ScenarioStep[] {
  return importers[eventName(event) ?? '']?.(event, context) ?? [];
}

function leaveOut(what: string): Importer {
  return (event) => {
    event.warn(`${what} has no stated duration, and is left out. Add a run for its cost.`);
    return [];
  };
}

function readWait(event: Entry): { condition: string; mutex: string } {
  event.allowOnly(['ref', 'mutex']);
  return { condition: event.required('ref').read(name), mutex: event.required('mutex').read(name) };
}

function importTimer(event: Entry): ScenarioStep[] {
  event.allowOnly(['ref', 'period', 'mode']);
  const period = readMicroseconds(event.required('period'));
  const ref = event.optional('ref')?.read(name);
  const mode = event.optional('mode')?.read(timerMode);
  if (ref === undefined) event.warn('the timer has no ref, and is taken to be private to its thread.');
  return [{ timer: { period, ...(ref !== undefined && { name: ref }), ...(mode && { mode }) } }];
}
