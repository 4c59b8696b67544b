import { inspect } from 'node:util';
import type { StateValue } from 'xstate';
import { formatEvents } from './format-events.js';
import { fingerprint } from './packing/fingerprint.js';
import { isList, isRecord } from './packing/parts.js';
import type { RunState, Violation } from './types.js';

const MAX_ROWS = 40;

function formatValue(value: unknown): string {
  const text = inspect(value, { depth: 4, breakLength: Infinity, compact: true });
  return value instanceof Error ? String(value) : text.replaceAll(/\n\s*at .*/g, '');
}

/** The active leaves, such as `busy.left.on`. */
function leavesOf(value: StateValue | undefined, path: readonly string[] = []): string[] {
  if (typeof value === 'string') return [[...path, value].join('.')];
  const entries = Object.entries(value ?? {});
  if (entries.length === 0) return path.length > 0 ? [path.join('.')] : [];
  return entries.flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
}

function changesIn(before: unknown, after: unknown, place: string): string[] {
  if (fingerprint(before) === fingerprint(after)) return [];
  if (isList(before) && isList(after) && before.length === after.length) {
    const changes = after.flatMap((item, at) => changesIn(before[at], item, `${place}[${at}]`));
    if (changes.length === 1 || after.some((item) => typeof item === 'object')) return changes;
  }
  if (isRecord(before) && isRecord(after) && Object.keys(before).every((key) => key in after)) {
    return Object.entries(after).flatMap(([key, field]) => {
      const inner = place === '' ? key : `${place}.${key}`;
      return key in before ? changesIn(before[key], field, inner) : `${inner}: ${formatValue(field)}`;
    });
  }
  return [`${place || 'context'}: ${formatValue(after)}`];
}

function describeChange(before: RunState, after: RunState): string {
  const left = leavesOf(before.value);
  const entered = leavesOf(after.value).filter((leaf) => !left.includes(leaf));
  return [...entered.map((leaf) => `→ ${leaf}`), ...changesIn(before.context, after.context, '')].join(', ');
}

/** A counterexample as rows of an event and what it changed. The middle of a long one is folded into one row. */
export function formatRun({
  path,
  states,
  cycle = [],
  cycleStates = [],
}: Violation): [event: string, change: string][] {
  const events = [...path, ...cycle];
  const all = [{ value: {}, context: {} }, ...states, ...cycleStates];
  const row = (label: string, from: number, to: number): [string, string] => [
    label,
    describeChange(all[from]!, all[to]!),
  ];
  const rows = [row('at first', 0, 1)];
  for (let at = 0; at < events.length; at++) {
    const mark = at >= path.length ? '↻ ' : '';
    const foldedCount = at === MAX_ROWS / 2 ? events.length - MAX_ROWS : 0;
    const label = foldedCount > 1 ? `… ${foldedCount} more …` : mark + formatEvents([events[at]!]);
    const from = at + 1;
    if (foldedCount > 1) at += foldedCount - 1;
    rows.push(row(label, from, at + 2));
  }
  return rows;
}
