import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { levelsOf } from '../../model/composed/classification.js';
import { levelQuantumTicks } from '../../model/decay/rules.js';

const [X, XTERM, VI, LOGGER, BATCH] = [0, 1, 2, 3, 4];
const woke = (waker, wakee) => ({ from: wakee, to: waker, weight: 1 });
const editing = [woke(X, XTERM), woke(XTERM, VI), woke(VI, XTERM), woke(XTERM, X)];
const ratings = [{ process: XTERM, input: 8, output: 600 }];

test('typing into vi in an xterm gives X, xterm and vi 200, 100 and 50 ticks', () => {
  const levels = levelsOf({ server: X, edges: editing, ratings, traversal: 'both' });
  assert.equal(
    [X, XTERM, VI].map((process) => levelQuantumTicks(levels.get(process), 1000)),
    [200, 100, 50],
  );
});

test('a job that shares a log daemon with vi is reached only by turning round', () => {
  const edges = [...editing, woke(VI, LOGGER), woke(BATCH, LOGGER)];
  const reached = (traversal) => [...levelsOf({ server: X, edges, ratings, traversal }).keys()].sort((a, b) => a - b);
  assert.equal(reached('both'), [X, XTERM, VI, LOGGER, BATCH]);
  assert.equal(reached('one-way'), [X, XTERM, VI, LOGGER]);
  assert.equal(reached('dependencies'), [X, XTERM, VI]);
});

/** §8.3.2's four rules, one process at a time. The older process wins a tie. */
function shortcutOf(process, rated) {
  const own = rated.find((rating) => rating.process === process) ?? { input: 0, output: 0 };
  const ahead = (by) =>
    rated.filter((other) => other[by] > own[by] || (other[by] === own[by] && other.process < process)).length;
  const forOutput = own.output > 0 ? 1 + (ahead('output') < 3 ? 1 : 0) : 0;
  return forOutput + (own.input > 0 ? 2 + (ahead('input') < 2 ? 4 : 0) : 0);
}

/** Every path from X that visits nobody twice. */
function pathsAlong(leadsTo, processes, path = [X]) {
  const onward = processes.filter((next) => !path.includes(next) && leadsTo(path.at(-1), next));
  return [path, ...onward.flatMap((next) => pathsAlong(leadsTo, processes, [...path, next]))];
}

/** Eq. 8.2 by trying every path, with no search. */
function scoreOf(process, processes, { edges, ratings: rated, traversal }) {
  const dependsOn = (one, other) => edges.some(({ from, to }) => from === one && to === other);
  const wakes = (one, other) => dependsOn(other, one);
  const orRated = (leadsTo) => (one, other) => leadsTo(one, other) || (one === X && shortcutOf(other, rated) > 0);
  const ways = {
    both: [(one, other) => dependsOn(one, other) || wakes(one, other)],
    'one-way': [orRated(dependsOn), orRated(wakes)],
    dependencies: [orRated(dependsOn)],
  }[traversal];
  const scores = ways.flatMap((leadsTo) => {
    const paths = pathsAlong(leadsTo, processes).filter((path) => path.at(-1) === process);
    return paths
      .filter((path) => paths.every((other) => other.length >= path.length))
      .map((path) => 2 * (path.length - 1) - Math.max(...path.map((stop) => shortcutOf(stop, rated))));
  });
  return process === X ? -Infinity : Math.min(...scores);
}

test('levels follow distance less the largest shortcut on a shortest path', () => {
  const processes = [0, 1, 2, 3, 4, 5];
  const anyone = fc.constantFrom(...processes);
  const rating = fc.record({ process: fc.integer({ min: 1, max: 5 }), input: fc.nat(2), output: fc.nat(2) });
  const evidence = fc.record({
    edges: fc.array(fc.record({ from: anyone, to: anyone }), { maxLength: 10, size: 'max' }),
    ratings: fc.uniqueArray(rating, { selector: ({ process }) => process, maxLength: 5, size: 'max' }),
    traversal: fc.constantFrom('both', 'one-way', 'dependencies'),
  });
  const agrees = (given) => {
    const scores = processes.map((process) => scoreOf(process, processes, given));
    const levels = levelsOf({ server: X, ...given });
    assert.equal(
      processes.map((process) => levels.get(process)),
      scores.map((score) => (score === Infinity ? undefined : new Set(scores.filter((other) => other < score)).size)),
    );
  };
  fc.assert(fc.property(evidence, agrees), { seed: 1, numRuns: 1000 });
});

test.run();
