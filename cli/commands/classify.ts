import { type Classification, classifyTrace } from '../../scenarios/traces/classify.js';
import { readTrace } from '../../scenarios/traces/read-trace.js';
import { labelOf } from '../../scenarios/traces/recording.js';
import { parseTimeWindow, type TimeWindowFlags } from '../../scenarios/traces/time-window.js';
import { print, printJson, warn } from '../terminal/output.js';
import { table } from '../terminal/table.js';
import { counted, safe } from '../terminal/text.js';

const HUBS_SHOWN = 5;

interface ClassifyFlags extends TimeWindowFlags {
  readonly displayServer?: string;
  readonly edgeSlots?: number;
  readonly json?: boolean;
}

export async function run(trace: string, flags: ClassifyFlags): Promise<void> {
  const result = classifyTrace(await readTrace(trace, parseTimeWindow(flags)), flags);
  for (const warning of result.warnings) warn(warning);
  if (flags.json) return printJson(result);

  const { interactive, processes, displayServer } = result;
  print(
    `${interactive.length} of ${counted(processes, 'process', 'processes')} would be interactive, ` +
      `with ${safe(labelOf(displayServer))} as the display server.`,
  );
  print('A trace has no input or pixel counts, so they are ranked by distance alone (2 for each edge).\n');
  print(`${ranking(result)}\n`);
  print(overflows(result));
}

function ranking({ interactive, searches }: Classification): string {
  const names = new Map(interactive.map(({ pid, name }) => [pid, safe(name)]));
  const rows = interactive.map((process) => [
    String(process.distance),
    String(process.pid),
    `${safe(process.name)}${process.realTime ? ' (stays real-time)' : ''}`,
    `${process.searches}/${searches}`,
    process.path.map((pid) => names.get(pid)).join(' – '),
  ]);
  return table(rows, { header: ['distance', 'pid', 'name', 'searches', 'path'], right: [0, 1, 3] });
}

function overflows({ edgeSlots, edgesAllocated, overflows: count, overflowed }: Classification): string {
  const summary = `The ${edgeSlots} slots overflowed ${counted(count, 'time')} in ${counted(edgesAllocated, 'new edge')}`;
  const hubs = overflowed.slice(0, HUBS_SHOWN).map((hub) => `${safe(labelOf(hub))} (${hub.overflows})`);
  return count === 0 ? `${summary}.` : `${summary}, most often at ${hubs.join(', ')}.`;
}
