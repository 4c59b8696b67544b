import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DependencyGraph } from '../../../impl/graph/dependency-graph.js';
import { Interactivity } from '../../../impl/graph/interactivity.js';
import { Ratings } from '../../../impl/graph/ratings.js';
import { shortcutsOf } from '../../../impl/graph/shortcuts.js';

const [x, a, b, c, d] = ['X', 'a', 'b', 'c', 'd'].map((name, id) => ({ id, name }));

function tracker(traversal, wakes) {
  const interactivity = new Interactivity(new DependencyGraph(), new Ratings(), traversal);
  interactivity.setDisplayServer(x);
  for (const [wakee, waker] of wakes) interactivity.recordWake(wakee, waker);
  return interactivity;
}

const ranksOf = (interactivity) =>
  interactivity.classify().map((rank) => `${rank.process.name} ${rank.distance}-${rank.shortcut} L${rank.level}`);

test("the shell of §8.3.2 inherits its terminal's shortcut of 6", () => {
  const interactivity = tracker('both', [
    [a, x],
    [b, a],
    [c, x],
  ]);
  interactivity.update(a, 8, 0);
  assert.equal(ranksOf(interactivity), ['X 0-0 L0', 'a 2-6 L1', 'b 4-6 L2', 'c 2-0 L3']);
  assert.equal(
    [x, a, b, c, d].map((process) => interactivity.priority(process)),
    [255, 252, 250, 246, 0],
  );
});

test('shortcuts add up, and ties go to the older process', () => {
  const ratings = new Map([d, c, b, a].map((process) => [process, { inputEvents: 1, outputPixels: 1 }]));
  assert.equal(
    [a, b, c, d].map((process) => shortcutsOf(ratings).get(process)),
    [8, 8, 4, 3],
  );
});

test('of several shortest paths the one with the largest shortcut counts', () => {
  const interactivity = tracker('both', [
    [a, x],
    [b, x],
    [c, a],
    [c, b],
  ]);
  interactivity.update(b, 8, 0);
  assert.ok(ranksOf(interactivity).includes('c 4-6 L2'));
});

test('each traversal reaches its own set', () => {
  const reached = (traversal) => {
    const interactivity = tracker(traversal, [
      [a, x],
      [b, a],
      [b, c],
    ]);
    interactivity.update(d, 8, 0);
    return interactivity
      .classify()
      .map((rank) => rank.process.name)
      .sort()
      .join();
  };
  assert.equal(['both', 'dependencies', 'one-way'].map(reached), ['X,a,b,c', 'X,d', 'X,a,b,d']);
});

test("a child has its parent's priority until the next search; exec clears a rating; exit clears all", () => {
  const interactivity = tracker('both', [[a, x]]);
  interactivity.update(a, 8, 0);
  interactivity.classify();
  interactivity.fork(a, b);
  assert.is(interactivity.priority(b), interactivity.priority(a));
  interactivity.exec(a);
  assert.equal(ranksOf(interactivity), ['X 0-0 L0', 'a 2-0 L1']);
  interactivity.release(a);
  assert.equal([interactivity.isInteractive(a), interactivity.graph.edges()], [false, []]);
});

test.run();
