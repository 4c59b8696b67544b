import { InputError } from '../../impl/errors.js';
import { labelOf, type Recording, type TracedTask } from './recording.js';

const NAMES_SUGGESTED = 8;

/**
 * The tasks that match any of the patterns; all of them if there is none. A pattern is a pid, a thread group's id, or
 * a name (with or without `-pid`) in which `*` stands for any text and case does not matter.
 */
export function selectTasks(recording: Recording, patterns: readonly string[]): readonly TracedTask[] {
  if (patterns.length === 0) return recording.tasks;
  const selected = new Set(patterns.flatMap((pattern) => findTasks(recording, pattern, '--task')));
  return recording.tasks.filter((task) => selected.has(task));
}

/** The tasks that match one pattern, given to `flag`. None is an error. */
export function findTasks(recording: Recording, pattern: string, flag: string): TracedTask[] {
  const found = recording.tasks.filter((task) => matches(task, pattern.trim().toLowerCase()));
  if (found.length > 0) return found;
  throw new InputError(`${recording.path}: ${flag} ${pattern} matches no task. ${describeBusiest(recording)}`);
}

export function describeBusiest({ tasks }: Recording): string {
  const busiest = tasks.toSorted((a, b) => b.cpuNs - a.cpuNs).slice(0, NAMES_SUGGESTED);
  return `The busiest are ${busiest.map(labelOf).join(', ')}.`;
}

function matches(task: TracedTask, pattern: string): boolean {
  if (/^\d+$/.test(pattern)) return [task.pid, task.tgid].includes(Number(pattern));
  return [task.name, labelOf(task)].some((name) => matchesWildcards(name.toLowerCase(), pattern));
}

function matchesWildcards(name: string, pattern: string): boolean {
  const [prefix = '', ...parts] = pattern.split('*');
  const suffix = parts.pop();
  if (suffix === undefined) return name === pattern;
  if (!name.startsWith(prefix)) return false;
  let position = prefix.length;
  for (const part of parts) {
    const found = name.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return name.slice(position).endsWith(suffix);
}
