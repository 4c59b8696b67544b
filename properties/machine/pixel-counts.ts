import type { Drawing } from '../../impl/workload.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { Connections } from './connections.js';
import { watchEstimates } from './estimates.js';

const VISIBLE = 'a drawing could be seen';

/** §8.1.4 */
export const pixelCounts = defineProperty({
  name: 'pixel-counts',
  summary: "Each drawing's pixels equal a second estimate, clipped to what can be seen of its window",
  workloads: machineWorkload,
  premises: [VISIBLE],
  watch(run) {
    const pixelsOf = watchEstimates(run);
    let drawing: Drawing | undefined;
    new Connections(run, {
      onRequest: (_, request) => (drawing = request.drawing),
      onServed: (_, request) => (drawing = request.drawing),
    });
    run.on('drawn', ({ task, client, pixels }) => {
      const duePixels = drawing ? pixelsOf(client, drawing.request) : 0;
      if (duePixels > 0) run.reached(VISIBLE);
      if (pixels === duePixels) return;
      run.fail(`${task.name}'s ${drawing?.request.type} counts ${pixels} pixels and not ${duePixels}`, {
        tasks: [task],
      });
    });
  },
});
