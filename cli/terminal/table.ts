import { colour } from './colour.js';
import { displayWidth } from './text.js';

export interface TableLayout {
  readonly header?: readonly string[];
  /** The indices of the columns that are aligned to the right. */
  readonly right?: readonly number[];
}

/** Lines up cells, which may be coloured. Users' text must have been through `safe`. */
export function table(rows: readonly (readonly string[])[], { header, right = [] }: TableLayout = {}): string {
  const lines = header ? [header.map((title) => colour.bold(title)), ...rows] : rows;
  const widths: number[] = [];
  for (const line of lines) {
    line.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell))));
  }
  const pad = (cell: string, column: number): string => {
    const padding = ' '.repeat((widths[column] ?? 0) - displayWidth(cell));
    return right.includes(column) ? padding + cell : cell + padding;
  };
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n');
}
