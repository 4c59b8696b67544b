import { whole } from '../format/scalars.js';
import type { ScenarioStep } from '../format/scenario.js';
import { suggest } from '../format/spelling.js';
import type { Entry } from './entry.js';
import { EVENT_NAMES, eventName, importEvent, readMicroseconds, type EventContext } from './import-events.js';
import { readParameters, readPolicy, type Parameters, type Policy } from './import-policy.js';

/** One entry of rt-app's `tasks`. */
export interface Thread {
  readonly parameters: Parameters;
  readonly delay: string;
  readonly loops: number | 'forever';
  readonly steps: ScenarioStep[];
}

const PHASE_SETTINGS = ['loop', 'policy', 'priority'];
const THREAD_SETTINGS = [...PHASE_SETTINGS, 'instance', 'delay', 'phases'];
const OBSOLETE_KEYS = ['exec', 'lock_order'];

const deadline = (key: string): string =>
  `${key} (SCHED_DEADLINE, or a custom slice) is not simulated, and is ignored.`;
const NOT_HONOURED = new Map([
  ['cpus', 'CPU affinity (cpus) is ignored: all threads share the one simulated CPU.'],
  ['taskgroup', 'taskgroup is ignored: control groups are not simulated.'],
  ['util_min', 'util_min is ignored: the simulated CPU has one speed.'],
  ['util_max', 'util_max is ignored: the simulated CPU has one speed.'],
  ['nodes_membind', 'nodes_membind is ignored: memory is not simulated.'],
  ...['dl-runtime', 'dl-period', 'dl-deadline', 'period', 'deadline'].map((key) => [key, deadline(key)] as const),
]);

const loopCount = whole(-1, 2 ** 31 - 1);

export function importThread(entry: Entry, defaultPolicy: Policy, context: EventContext): Thread {
  const obsolete = entry.members().find(({ word }) => OBSOLETE_KEYS.includes(word));
  if (obsolete) {
    throw obsolete.error("belongs to rt-app's obsolete grammar (exec, lock_order). Write events: run, lock, timer, …");
  }
  const policy = readPolicy(entry.optional('policy'), defaultPolicy);
  const phases = entry.optional('phases');
  const delay = entry.optional('delay');
  const events = eventsOf(entry, THREAD_SETTINGS);
  for (const event of phases ? events : []) {
    event.warn(event.word === 'runtime' ? deadline('runtime') : 'events beside phases are ignored, as in rt-app.');
  }
  const steps = phases ? importPhases(phases, policy, context) : importEvents(entry, events, context);
  const loops = readLoops(entry, -1);
  if (steps.length === 0 && loops === 'forever') {
    throw entry.error('would loop for ever with nothing left that takes simulated time. Add a run or a sleep.');
  }
  const parameters = readParameters(policy, entry.optional('priority'));
  return { parameters, delay: delay ? readMicroseconds(delay) : '0s', loops, steps };
}

function readLoops(entry: Entry, byDefault: number): number | 'forever' {
  const loops = entry.optional('loop')?.read(loopCount) ?? byDefault;
  return loops === -1 ? 'forever' : loops;
}

/** The events among the keys of a thread or a phase. Warns of every other key that will have no effect. */
function eventsOf(entry: Entry, settings: readonly string[]): Entry[] {
  return entry.members().filter((member) => {
    if (settings.includes(member.word)) return false;
    if (eventName(member)) return true;
    const problem = NOT_HONOURED.get(member.word);
    if (problem) member.warn(problem);
    else member.warnUnknown([...settings, ...EVENT_NAMES, ...NOT_HONOURED.keys()]);
    return false;
  });
}

function importEvents(owner: Entry, events: readonly Entry[], context: EventContext): ScenarioStep[] {
  if (events.length > 0) return events.flatMap((event) => importEvent(event, context));
  if (owner.members().some(({ word }) => word === 'steps' || word === 'app')) {
    throw owner.error('looks like a scenario\'s task. There, tasks is a list: "tasks": [{ "name": …, "steps": … }].');
  }
  const slip = owner.members().find(({ word }) => !THREAD_SETTINGS.includes(word) && !NOT_HONOURED.has(word));
  throw (
    slip?.error(`unknown event. ${suggest(slip.word, EVENT_NAMES)}`) ??
    owner.error('has no event. Add one, such as "run": 1000.')
  );
}

function importPhases(phases: Entry, threadPolicy: Policy, context: EventContext): ScenarioStep[] {
  if (phases.members().length === 0) throw phases.error('is empty. Add a phase with an event.');
  let policy = threadPolicy;
  return phases.members().flatMap((phase): ScenarioStep[] => {
    const steps = importEvents(phase, eventsOf(phase, PHASE_SETTINGS), context);
    const times = readLoops(phase, 1);
    const [newPolicy, priority] = [phase.optional('policy'), phase.optional('priority')];
    policy = readPolicy(newPolicy, policy);
    const change = newPolicy || priority ? [{ setClass: readParameters(policy, priority) }] : [];
    return [...change, ...(times === 1 ? steps : [{ repeat: { times, steps } }])];
  });
}
