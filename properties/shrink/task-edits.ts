import { formatDuration, parseDurationNs } from '../../scenarios/format/duration.js';
import { expandScenario } from '../../scenarios/format/expand.js';
import type { Scenario, ScenarioTask } from '../../scenarios/format/scenario.js';
import { chunkStarts, type Edit, replaced } from './edit.js';
import { changeSteps, leafSteps, resourcesOf, withoutLooseEnds, withoutResources } from './references.js';

function without(scenario: Scenario, start: number, size = 1): Scenario {
  return withoutLooseEnds({ ...scenario, tasks: scenario.tasks.toSpliced(start, size) });
}

/** Each chunk goes alone, and then with the steps by which others would wait for it in vain. */
export function deleteTasks(scenario: Scenario, size: number): Edit[] {
  return chunkStarts(scenario.tasks.length, size).flatMap((start) => [
    () => without(scenario, start, size),
    () => withoutResources(without(scenario, start, size), resourcesOf(scenario.tasks.slice(start, start + size))),
  ]);
}

/** Takes a link out of a chain: whoever heard from the task now hears from the one that it heard from. */
export function bypassTasks(scenario: Scenario): Edit[] {
  return scenario.tasks.map((task, index) => () => {
    const sources = new Map<string, string>();
    let heard: string | undefined;
    for (const step of leafSteps(task.steps)) {
      if ('receive' in step) heard = step.receive;
      else if ('send' in step && heard !== undefined) sources.set(step.send, heard);
    }
    return changeSteps(without(scenario, index), (step) =>
      'receive' in step ? { receive: sources.get(step.receive) ?? step.receive } : step,
    );
  });
}

export function lowerCounts(scenario: Scenario): Edit[] {
  return scenario.tasks.flatMap((task, index): Edit[] => {
    const { count, ...single } = task;
    if (count === undefined) return [];
    const lower = [...new Set([2, Math.ceil(count / 2), count - 1])].filter((each) => each > 1 && each < count);
    // Others may know the only copy by its numbered name.
    const variants = [
      single,
      { ...single, name: `${task.name}-1` },
      ...lower.map((each) => ({ ...task, count: each })),
    ];
    return variants.map((variant) => () => withoutLooseEnds(replaced(scenario, ['tasks', index], variant)));
  });
}

const LONGER_RUN_FACTOR = 10;

/** A few rivals for long can do what many did briefly, so a count may go down only once the work is longer. */
export function tradeCountsForWork(scenario: Scenario): Edit[] {
  const longer = changeSteps(scenario, (step) =>
    'run' in step && typeof step.run === 'string'
      ? { run: formatDuration(LONGER_RUN_FACTOR * parseDurationNs(step.run)) }
      : step,
  );
  return lowerCounts(longer);
}

/** Writes an application out as its threads, but only to delete one of them. */
export function deleteAppThreads(scenario: Scenario): Edit[] {
  return scenario.tasks.flatMap((task, index) => {
    if (task.app === undefined) return [];
    const { tasks, movies, channels } = expandScenario({ ...scenario, tasks: [task] });
    const withWindow = tasks.find((thread) => thread.task.window)?.task.name ?? task.name;
    const written: Scenario = {
      ...scenario,
      tasks: scenario.tasks.toSpliced(index, 1, ...tasks.map((thread) => thread.task)),
      input: (scenario.input ?? []).map((input) => (input.to === task.name ? { ...input, to: withWindow } : input)),
      movies: Object.fromEntries(movies),
      channels: Object.fromEntries(channels),
    };
    return tasks.map((_, thread) => () => without(written, index + thread));
  });
}

function behaviourOf(task: ScenarioTask): string {
  return JSON.stringify({ ...task, name: undefined, count: undefined });
}

/** Neighbours that differ in name alone read better as one task with a count. */
export function foldTwins(scenario: Scenario): Edit[] {
  return scenario.tasks.slice(1).flatMap((second, index) => {
    const first = scenario.tasks[index]!;
    const count = (first.count ?? 1) + (second.count ?? 1);
    if (behaviourOf(first) !== behaviourOf(second)) return [];
    return () => ({ ...scenario, tasks: scenario.tasks.toSpliced(index, 2, { ...first, count }) });
  });
}
