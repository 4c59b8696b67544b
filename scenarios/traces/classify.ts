import { SECOND_NS } from '../../impl/machine/clock.js';
import { DependencyGraph, EDGE_SLOTS, type EdgeChange } from '../../impl/graph/dependency-graph.js';
import { rankProcesses } from '../../impl/graph/search.js';
import type { Process } from '../../impl/task.js';
import { findDisplayServer } from './display-server.js';
import { schedulingOf } from './priority.js';
import { processesOf, type TracedProcess } from './processes.js';
import type { Recording, TracedTask, Wake } from './recording.js';

export interface Named {
  readonly pid: number;
  readonly name: string;
}

/** A process that at least one search reached. */
export interface InteractiveProcess extends Named {
  /** The least that any search found. An edge is 2 long (§8.3.2). */
  readonly distance: number;
  /** The pids from the display server to this process, at that distance. */
  readonly path: readonly number[];
  /** How many searches reached it. */
  readonly searches: number;
  /** All its threads are real-time, so they would keep their class. */
  readonly realTime: boolean;
  readonly threads: readonly Named[];
}

export interface Classification {
  readonly displayServer: Named;
  /** Traces carry no input or pixel counts, so nobody gets a shortcut. */
  readonly rankedBy: 'distance';
  readonly searches: number;
  readonly processes: number;
  /** Nearest first, the display server included. */
  readonly interactive: readonly InteractiveProcess[];
  readonly edgeSlots: number;
  readonly edgesAllocated: number;
  /** Edges that were recycled because an array was full. */
  readonly overflows: number;
  /** Whose arrays those were, the most often first. */
  readonly overflowed: readonly (Named & { readonly overflows: number })[];
  readonly warnings: readonly string[];
}

/** A traced process as the graph wants it, with what the replay learns about it. */
interface Node extends Process {
  readonly traced: TracedProcess;
  overflows: number;
  searches: number;
  nearest: { distance: number; path: readonly number[] } | undefined;
}

/** Runs the scheduler's own graph and search over a trace's wake-ups: each second, and once more at its end. */
export function classifyTrace(
  recording: Recording,
  { displayServer, edgeSlots = EDGE_SLOTS }: { displayServer?: string; edgeSlots?: number } = {},
): Classification {
  const processes = processesOf(recording.tasks);
  const { server, warnings } = findDisplayServer(recording, processes, displayServer);
  const replay = new Replay(processes, server, edgeSlots);
  for (const wake of recording.wakes) replay.recordWake(wake);
  replay.finish(recording.spanNs);

  const overflowed = replay.nodes
    .filter(({ overflows }) => overflows > 0)
    .map(({ traced, overflows }) => ({ ...named(traced), overflows }));
  return {
    displayServer: named(server),
    rankedBy: 'distance',
    searches: replay.searches,
    processes: processes.length,
    interactive: replay.nodes.flatMap(asInteractive).sort((a, b) => a.distance - b.distance),
    edgeSlots,
    edgesAllocated: replay.edgesAllocated,
    overflows: overflowed.reduce((sum, { overflows }) => sum + overflows, 0),
    overflowed: overflowed.sort((a, b) => b.overflows - a.overflows),
    warnings: [...recording.warnings, ...warnings],
  };
}

class Replay {
  readonly nodes: readonly Node[];
  searches = 0;
  edgesAllocated = 0;
  private readonly graph: DependencyGraph;
  private readonly nodeOfTask = new Map<TracedTask, Node>();
  private readonly server: Node;
  /** The latest first. */
  private readonly exits: { node: Node; atNs: number }[];
  private nextSecondNs = SECOND_NS;
  private currentWakee: Node | undefined;

  constructor(processes: readonly TracedProcess[], server: TracedProcess, edgeSlots: number) {
    this.graph = new DependencyGraph(edgeSlots, (change) => this.count(change));
    this.nodes = processes.map((traced, id) => toNode(traced, id, traced === server));
    this.server = this.nodes[processes.indexOf(server)]!;
    for (const node of this.nodes) for (const thread of node.traced.threads) this.nodeOfTask.set(thread, node);
    this.exits = this.nodes.map((node) => ({ node, atNs: exitNs(node.traced) })).filter(({ atNs }) => atNs < Infinity);
    this.exits.sort((a, b) => b.atNs - a.atNs);
  }

  recordWake({ atNs, wakee, waker }: Wake): void {
    if (!waker) return;
    this.advanceTo(atNs);
    this.currentWakee = this.nodeOfTask.get(wakee)!;
    this.graph.recordWake(this.currentWakee, this.nodeOfTask.get(waker)!);
  }

  finish(endNs: number): void {
    this.advanceTo(endNs);
    this.search();
  }

  private advanceTo(atNs: number): void {
    for (; this.nextSecondNs < atNs; this.nextSecondNs += SECOND_NS) {
      this.removeExited(this.nextSecondNs);
      this.search();
      this.graph.halve();
    }
    this.removeExited(atNs);
  }

  private removeExited(beforeNs: number): void {
    for (let exit = this.exits.at(-1); exit && exit.atNs < beforeNs; exit = this.exits.at(-1)) {
      this.graph.remove(exit.node);
      this.exits.pop();
    }
  }

  private search(): void {
    this.searches++;
    const paths = new Map<Process | undefined, readonly number[]>();
    const ranks = rankProcesses(this.graph, this.server, new Map(), 'both').sort((a, b) => a.distance - b.distance);
    for (const { process, distance, via } of ranks) {
      const node = this.nodes[process.id]!;
      const path = [...(paths.get(via) ?? []), node.traced.pid];
      paths.set(process, path);
      node.searches++;
      if (!node.nearest || distance < node.nearest.distance) node.nearest = { distance, path };
    }
  }

  private count({ from, to, weight, cause }: EdgeChange): void {
    if (cause === 'wake' && weight === 1) this.edgesAllocated++;
    // Room is made either among the wakee's outgoing edges or among the waker's incoming ones.
    if (cause === 'recycle') this.nodes[(from === this.currentWakee ? from : to).id]!.overflows++;
  }
}

function toNode(traced: TracedProcess, id: number, isDisplayServer: boolean): Node {
  const process: Process = { id, name: traced.name, tasks: [], isDisplayServer, hasFocus: false };
  return { ...process, traced, overflows: 0, searches: 0, nearest: undefined };
}

/** A process has surely gone only when its main thread and all others that the trace shows have exited. */
function exitNs({ pid, threads }: TracedProcess): number {
  if (!threads.some((thread) => thread.pid === pid)) return Infinity;
  return threads.reduce((latest, thread) => Math.max(latest, thread.exitNs ?? Infinity), 0);
}

function asInteractive({ traced, nearest, searches }: Node): InteractiveProcess[] {
  if (!nearest) return [];
  const realTime = traced.threads.every((thread) => schedulingOf(thread).class !== undefined);
  return [{ ...named(traced), ...nearest, searches, realTime, threads: traced.threads.map(named) }];
}

function named({ pid, name }: Named): Named {
  return { pid, name };
}
