import { inspect } from 'node:util';
import type { AnyEventObject } from 'xstate';

const MAX_SHOWN = 60;

function formatEvent({ type, ...fields }: AnyEventObject): string {
  const shown = Object.entries(fields).map(([key, value]) => `${key}: ${inspect(value, { breakLength: Infinity })}`);
  return shown.length === 0 ? type : `${type}(${shown.join(', ')})`;
}

/** A path on one line, such as `wake(task: 1), tick ×200`. The middle of a very long one is left out. */
export function formatEvents(events: readonly AnyEventObject[]): string {
  const runs: { text: string; count: number }[] = [];
  for (const event of events) {
    const text = formatEvent(event);
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  if (runs.length > MAX_SHOWN) {
    const hidden = runs.splice(MAX_SHOWN / 2, runs.length - MAX_SHOWN);
    const hiddenCount = hidden.reduce((sum, { count }) => sum + count, 0);
    runs.splice(MAX_SHOWN / 2, 0, { text: `… ${hiddenCount} more …`, count: 1 });
  }
  return runs.map(({ text, count }) => (count === 1 ? text : `${text} ×${count}`)).join(', ');
}
