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

test.run();
