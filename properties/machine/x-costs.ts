import type { Process } from '../../impl/task.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { Connections } from './connections.js';
import { watchEstimates } from './estimates.js';

const IMAGE = 'X drew a visible image';

export const xCosts = defineProperty({
  name: 'x-costs',
  summary: "X computes exactly what the scenario's costs say for each event, request and visible pixel",
  workloads: machineWorkload,
  premises: [IMAGE],
  watch(run) {
    const { inputNs, requestNs, pixelNs, imagePixelNs } = run.workload.x;
    const connections = new Connections(run, {});
    const pixelsOf = watchEstimates(run);
    function requestCostNs(client: Process): number {
      const drawing = connections.open.get(client)?.requests[0]?.drawing;
      if (!drawing) return requestNs;
      const pixels = pixelsOf(client, drawing.request);
      if (drawing.request.type !== 'PutImage') return requestNs + pixels * pixelNs;
      if (pixels > 0) run.reached(IMAGE);
      return requestNs + pixels * (drawing.via === 'shm' ? imagePixelNs : 2 * imagePixelNs);
    }
    let leftNs = 0;
    run.on('serve', ({ client }) => (leftNs = client ? requestCostNs(client) : inputNs));
    run.on('served', () => leftNs > 0 && run.fail(`X finished a job ${leftNs} ns too soon`, { kind: 'short' }));
    run.on('elapse', ({ task, cpuNs }) => {
      if (task?.process.isDisplayServer) leftNs -= cpuNs;
      if (leftNs < 0)
        run.fail(`X computed ${-leftNs} ns more than its job costs`, { tasks: task && [task], kind: 'long' });
    });
  },
});
