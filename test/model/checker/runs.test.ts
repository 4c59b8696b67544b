// Liveness and worst cases on random graphs, against oracles that share no idea with the checker's.
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assign, createMachine } from 'xstate';
import { check } from '../../../model/checker/check.js';

const RUNS = Number(process.env.CHECKER_RUNS ?? 500);
const NODES = [0, 1, 2, 3, 4, 5];
const EVENTS = [
  { type: 'a', k: 0 },
  { type: 'a', k: 1 },
  { type: 'b', k: 2 },
  { type: 'c', k: 3 },
];

const row = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
const node = fc.constantFrom(...NODES);
const graphs = row(row(fc.option(node, { freq: 2 }), EVENTS.length), NODES.length);

function machineOf(graph) {
  const target = ({ context, event }) => graph[context.at][event.k];
  return createMachine({
    context: { at: 0 },
    on: { '*': { guard: (args) => target(args) !== null, actions: assign({ at: target }) } },
  });
}

function closure(starts, successors) {
  const seen = new Set(starts);
  for (const item of seen) for (const next of successors(item)) seen.add(next);
  return [...seen];
}

const targetsOf = (graph, at) => graph[at].filter((target) => target !== null);
const reachable = (graph) => closure([0], (at) => targetsOf(graph, at));
const covers = (entry, event) => entry === event.type || entry.k === event.k;

function visit(graph, events, start = 0) {
  const nodes = [start];
  for (const { k } of events) nodes.push(graph[nodes.at(-1)][k]);
  assert.not(nodes.includes(null), 'the path takes a disabled event');
  return nodes;
}

/** The constraints, as bits, that taking `event` at `at` satisfies. */
function satisfied(graph, fair, at, event) {
  const isEnabled = (entry) => EVENTS.some((other) => covers(entry, other) && graph[at][other.k] !== null);
  return fair.reduce((bits, entry, bit) => bits | (Number(covers(entry, event) || !isEnabled(entry)) << bit), 0);
}

/** Searches pairs of a node and the constraints met so far for a way back to the node with all of them met. */
function starves(graph, from, to, fair) {
  const starts = reachable(graph).filter((at) => from.includes(at) && !to.includes(at));
  const waiting = closure(starts, (at) => targetsOf(graph, at).filter((target) => !to.includes(target)));
  const steps = (pair) => {
    const [at, bits] = [pair % 8, pair >> 3];
    const staying = EVENTS.filter(({ k }) => waiting.includes(graph[at][k]));
    return staying.map((event) => graph[at][event.k] + 8 * (bits | satisfied(graph, fair, at, event)));
  };
  const allMet = 8 * (2 ** fair.length - 1);
  return waiting.some((at) => targetsOf(graph, at).length === 0 || closure(steps(at), steps).includes(at + allMet));
}

test('leadsTo agrees with a naive oracle, and each lasso is a real, fair run', async () => {
  const seen = { holds: 0, loop: 0, deadEnd: 0, savedByFairness: 0 };
  const someNodes = fc.subarray(NODES, { minLength: 1, maxLength: 3 });
  const fairness = fc.subarray(['a', 'b', 'c', EVENTS[0], EVENTS[1]]);
  const property = fc.asyncProperty(graphs, someNodes, someNodes, fairness, async (graph, from, to, fair) => {
    const leadsTo = { p: { from: (s) => from.includes(s.context.at), to: (s) => to.includes(s.context.at) } };
    const { ok, violations } = await check({ machine: machineOf(graph), events: EVENTS, leadsTo, weaklyFair: fair });
    assert.is(ok, !starves(graph, from, to, fair));
    if (ok) {
      seen[starves(graph, from, to, []) ? 'savedByFairness' : 'holds']++;
      return;
    }

    const [{ path, cycle }] = violations;
    const stem = visit(graph, path);
    const loop = visit(graph, cycle, stem.at(-1));
    const sinceLastTo = stem.slice(stem.findLastIndex((at) => to.includes(at)) + 1);
    assert.ok(sinceLastTo.some((at) => from.includes(at)));
    assert.not(loop.some((at) => to.includes(at)));
    assert.is(loop.at(-1), loop[0]);
    seen[cycle.length > 0 ? 'loop' : 'deadEnd']++;
    if (cycle.length === 0) return assert.equal(targetsOf(graph, loop[0]), []);
    const met = cycle.reduce((bits, event, step) => bits | satisfied(graph, fair, loop[step], event), 0);
    assert.is(met, 2 ** fair.length - 1);
  });
  await fc.assert(property, { seed: 1, numRuns: RUNS });
  for (const [outcome, count] of Object.entries(seen)) assert.ok(count >= 5, `${outcome} arose ${count} times`);
});

/** Tries every set of nodes as the one that a run visits for ever, by all the edges among them. */
function starvesStrongly(graph, to, weak, strong) {
  const waiting = closure(to.includes(0) ? [] : [0], (at) => targetsOf(graph, at).filter((next) => !to.includes(next)));
  const sets = waiting.reduce((all, at) => [...all, ...all.map((set) => [...set, at])], [[]]).slice(1);
  const isFairLoop = (set) => {
    const inner = (at) => targetsOf(graph, at).filter((next) => set.includes(next));
    const hops = set.flatMap((at) => EVENTS.filter(({ k }) => set.includes(graph[at][k])).map((event) => [at, event]));
    return set.every((at) => closure(inner(at), inner).length === set.length) && isFair(graph, hops, weak, strong);
  };
  return waiting.some((at) => targetsOf(graph, at).length === 0) || sets.some(isFairLoop);
}

function isFair(graph, hops, weak, strong) {
  const meets = (entry) => hops.map(([at, event]) => satisfied(graph, [entry], at, event) === 1);
  const takes = (entry) => hops.some(([, event]) => covers(entry, event));
  return (
    weak.every((entry) => meets(entry).includes(true)) &&
    strong.every((entry) => takes(entry) || !meets(entry).includes(false))
  );
}

test('strong fairness agrees with brute force, and each lasso is strongly fair', async () => {
  const seen = { loop: 0, savedByStrength: 0 };
  const fairness = fc.subarray(['a', 'b', 'c', EVENTS[0], EVENTS[1]]);
  const goals = fc.subarray(NODES.slice(1), { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(graphs, goals, fairness, fairness, async (graph, to, weaklyFair, stronglyFair) => {
    const leadsTo = { p: { from: (s) => s.context.at === 0, to: (s) => to.includes(s.context.at) } };
    const { ok, violations } = await check({
      machine: machineOf(graph),
      events: EVENTS,
      leadsTo,
      weaklyFair,
      stronglyFair,
    });
    assert.is(ok, !starvesStrongly(graph, to, weaklyFair, stronglyFair));
    if (ok && starves(graph, [0], to, [...weaklyFair, ...stronglyFair])) seen.savedByStrength++;
    if (ok || violations[0].cycle.length === 0) return;

    const [{ path, cycle, states, cycleStates }] = violations;
    const nodes = visit(graph, [...path, ...cycle]);
    assert.equal(
      [...states, ...cycleStates].map(({ context }) => context.at),
      nodes,
    );
    assert.is(nodes.at(-1), nodes[path.length]);
    assert.ok(
      isFair(
        graph,
        cycle.map((event, step) => [nodes[path.length + step], event]),
        weaklyFair,
        stronglyFair,
      ),
    );
    seen.loop++;
  });
  await fc.assert(property, { seed: 1, numRuns: RUNS });
  for (const [outcome, count] of Object.entries(seen)) assert.ok(count >= 5, `${outcome} arose ${count} times`);
});

/** The best walk of at most so many steps. If more steps still add to it, there is no bound. */
function costliest(graph, inside, costs) {
  const within = (steps) => {
    let best = NODES.map(() => 0);
    const via = (at, k) => (inside.includes(at) && graph[at][k] !== null ? costs[at][k] + best[graph[at][k]] : 0);
    for (let step = 0; step < steps; step++) best = NODES.map((at) => Math.max(...EVENTS.map(({ k }) => via(at, k))));
    return Math.max(...reachable(graph).map((at) => best[at]));
  };
  return within(300) > within(NODES.length) ? Infinity : within(NODES.length);
}

test('worst cases agree with a naive oracle, and each stretch costs what it says', async () => {
  const seen = { bounded: 0, unbounded: 0 };
  const costTables = row(row(fc.constantFrom(0, 0, 0, 1, 2.5), EVENTS.length), NODES.length);
  const property = fc.asyncProperty(graphs, fc.subarray(NODES), costTables, async (graph, inside, costs) => {
    const query = {
      while: (s) => inside.includes(s.context.at),
      cost: ({ k }, s) => costs[s.context.at][k],
      atMost: 2,
    };
    const result = await check({ machine: machineOf(graph), events: EVENTS, worstCases: { wait: query } });
    const { cost, path, stretch } = result.worstCases.wait;
    assert.is(cost, costliest(graph, inside, costs));
    assert.is(result.ok, cost <= 2);

    const nodes = visit(graph, stretch, visit(graph, path).at(-1));
    assert.ok(nodes.slice(0, -1).every((at) => inside.includes(at)));
    const paid = stretch.reduce((sum, { k }, step) => sum + costs[nodes[step]][k], 0);
    if (cost === Infinity) assert.ok(paid > 0 && nodes[0] === nodes.at(-1));
    else assert.is(paid, cost);
    if (cost > 0) seen[cost === Infinity ? 'unbounded' : 'bounded']++;
  });
  await fc.assert(property, { seed: 1, numRuns: RUNS });
  assert.ok(seen.bounded > 20 && seen.unbounded > 20, JSON.stringify(seen));
});

test.run();
