import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { columnsOf } from '../../../../cli/pictures/browser/graph.js';

test('lays out what X does not reach beyond what it does, from the busiest process outwards', () => {
  const node = { name: '', isInvolved: false, inputEvents: 0, outputPixels: 0 };
  const nodes = [{ ...node, hops: 0 }, { ...node, hops: 1 }, node, node, node, node];
  const edges = [
    [1, 0, 1],
    [2, 3, 1],
    [3, 4, 1],
  ] as const;
  assert.equal(columnsOf({ atNs: 0, nodes, edges, nodesLeftOut: 0 }), [0, 1, 3, 2, 3, 2]);
});

test.run();
