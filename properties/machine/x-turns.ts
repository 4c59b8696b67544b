import type { Process } from '../../impl/task.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { type Connection, Connections } from './connections.js';

const INPUT_FIRST = 'input and a request waited for X together';
const CLIENTS_MET = 'two clients waited for X together';

export const xTurns = defineProperty({
  name: 'x-turns',
  summary: 'X serves input first and then one request of each client in turn, and sleeps only with nothing to do',
  workloads: machineWorkload,
  premises: [INPUT_FIRST, CLIENTS_MET],
  watch(run) {
    /** The clients with requests. The first stays first while X works for it. */
    const line = new Set<Connection>();
    const { waitingInput } = new Connections(run, {
      onRequest: (connection, _, outcome) => outcome === 'queued' && line.add(connection),
      onServed(connection) {
        line.delete(connection);
        if (connection.requests.length > 0) line.add(connection);
      },
    });
    const nameOf = (client: Process | undefined): string => client?.name ?? 'the device';
    let job: { readonly client: Process | undefined } | undefined;
    run.on('serve', (event) => {
      const [first, second] = line;
      if (first && waitingInput.length > 0) run.reached(INPUT_FIRST);
      if (second) run.reached(CLIENTS_MET);
      const due = job ? job.client : waitingInput.length > 0 ? undefined : first?.process;
      if (job || event.client !== due)
        run.fail(`X turned to ${nameOf(event.client)} in ${nameOf(due)}'s turn`, { kind: 'order' });
      job = event;
    });
    run.on('served', ({ client }) => {
      if (!job || job.client !== client)
        run.fail(`X finished a job for ${nameOf(client)} that it had not begun`, { kind: 'order' });
      job = undefined;
    });
    run.on('block', ({ task }) => {
      if (!task.process.isDisplayServer || line.size + waitingInput.length === 0) return;
      run.fail('X went to sleep with work to do', { tasks: [task], kind: 'asleep' });
    });
  },
});
