import { decayMachine, ticksAt } from '../../model/decay/machine.js';
import type { DecayBounds, DecayContext, DecayEvent } from '../../model/decay/machine.js';
import { benchProcess } from './bench-cpu.js';
import type { Binding, Components, Subject } from './binding.js';

const RATES_HZ = [50, 100, 1000, 1024, 20_000];

/** The changes go to one process as input and to the other as output, so that neither rating can stand in for the other. */
const typist = benchProcess(0);
const painter = benchProcess(1);

function decaySubject({ Ratings, DependencyGraph, levelQuantumTicks }: Components): Subject<DecayEvent> {
  const ratings = new Ratings();
  const graph = new DependencyGraph();
  let unreported = 0;
  let level = 0;
  return {
    apply(event) {
      if (event.type === 'change') unreported += event.amount;
      if (event.type === 'signal') graph.recordWake(typist, painter);
      if (event.type === 'exec') for (const process of [typist, painter]) ratings.exec(process);
      if (event.type === 'descend') level += 1;
      if (event.type === 'second') {
        ratings.add(typist, unreported, 0);
        ratings.add(painter, 0, unreported);
        ratings.average();
        unreported = 0;
      }
      if (event.type === 'ranked') {
        graph.halve();
        level = 0;
      }
    },
    view: () => ({
      input: ratings.averages.get(typist)?.inputEvents ?? 0,
      output: ratings.averages.get(painter)?.outputPixels ?? 0,
      weights: graph.edges().map((edge) => edge.weight),
      quantaTicks: RATES_HZ.map((hz) => levelQuantumTicks(level, hz)),
    }),
  };
}

/** The decay machine against `Ratings`, `DependencyGraph` and the ladder of quanta. */
export function decayBinding(components: Components, bounds: DecayBounds): Binding<DecayContext, DecayEvent> {
  return {
    machine: decayMachine(bounds),
    create: () => decaySubject(components),
    expected: ({ context }) => ({
      input: context.rating,
      output: context.rating,
      weights: context.weight > 0 ? [context.weight] : [],
      quantaTicks: RATES_HZ.map((hz) => ticksAt(hz, context.quantumMs)),
    }),
  };
}
