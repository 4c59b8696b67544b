import type { DependencyGraph, Edge } from '../../impl/graph/dependency-graph.js';
import { edgesMachine, type EdgesBounds, type EdgesContext, type EdgesEvent } from '../../model/edges/machine.js';
import { upTo } from '../../model/lists.js';
import { benchProcess } from './bench-cpu.js';
import type { Binding } from './binding.js';

function describe(from: number, to: number, weight: number): string {
  return `${from}→${to}×${weight}`;
}

function oldestFirst(edges: Edge[]): string[] {
  return edges.sort((a, b) => a.serial - b.serial).map(({ from, to, weight }) => describe(from.id, to.id, weight));
}

/** The edges machine against a `DependencyGraph`, whose outgoing and incoming arrays must each hold exactly its edges. */
export function edgesBinding(
  createGraph: () => DependencyGraph,
  bounds: EdgesBounds & { readonly processes: number },
): Binding<EdgesContext, EdgesEvent> {
  const processes = upTo(bounds.processes).map(benchProcess);
  return {
    machine: edgesMachine(bounds),
    create() {
      const graph = createGraph();
      return {
        apply(event) {
          if (event.type === 'signal') graph.recordWake(processes[event.from]!, processes[event.to]!);
          if (event.type === 'halve') graph.halve();
          if (event.type === 'exit') graph.remove(processes[event.process]!);
        },
        view: () => ({
          outgoing: oldestFirst(processes.flatMap((process) => graph.outgoing(process))),
          incoming: oldestFirst(processes.flatMap((process) => graph.incoming(process))),
        }),
      };
    },
    expected({ context }) {
      const edges = context.edges.map(({ from, to, weight }) => describe(from, to, weight));
      return { outgoing: edges, incoming: edges };
    },
  };
}
