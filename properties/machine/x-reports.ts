import type { Process } from '../../impl/task.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { Connections } from './connections.js';
import { inWords, matches } from './expected.js';
import { entryOf } from './programs.js';

const BOTH = 'a client was reported with input and output';

/** §8.1.1 */
export const xReports = defineProperty({
  name: 'x-reports',
  summary: 'Each second X reports exactly the events and pixels of every live local client that had any',
  workloads: machineWorkload,
  premises: [BOTH],
  watch(run) {
    type Report = { readonly client: Process; inputEvents: number; outputPixels: number };
    const counts = new Map<Process, Report>();
    const countsOf = (client: Process): Report =>
      entryOf(counts, client, () => ({ client, inputEvents: 0, outputPixels: 0 }));
    const { open } = new Connections(run, {
      onOpen: ({ process }) => counts.delete(process),
    });
    const reports: Report[] = [];
    run.on('deliver', ({ clients }) => clients.forEach((client) => (countsOf(client).inputEvents += 1)));
    run.on(
      'drawn',
      ({ client, pixels, via }) => via !== 'dri' && pixels > 0 && (countsOf(client).outputPixels += pixels),
    );
    run.on('report', ({ client, inputEvents, outputPixels }) => reports.push({ client, inputEvents, outputPixels }));
    run.on('second', () => {
      const rated = [...open.values()].filter(({ spec, process }) => !spec.remote && process.tasks.length > 0);
      const due = rated.flatMap(({ process }) => counts.get(process) ?? []);
      if (due.some(({ inputEvents, outputPixels }) => inputEvents > 0 && outputPixels > 0)) run.reached(BOTH);
      if (!matches(due, reports)) run.fail(`X reported ${inWords(reports)} and not ${inWords(due)}`);
      counts.clear();
      reports.length = 0;
    });
  },
});
