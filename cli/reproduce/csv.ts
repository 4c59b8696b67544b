import type { Chart } from '../../scenarios/experiments/experiment.js';
import type { Row } from '../../scenarios/experiments/rows.js';

type Cell = string | number | boolean | null | undefined;

/** RFC 4180, with plain line feeds. */
function csv(lines: readonly (readonly Cell[])[]): string {
  const field = (cell: Cell): string => {
    const text = String(cell ?? '');
    return /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return lines.map((line) => `${line.map(field).join(',')}\n`).join('');
}

export function rowsCsv(rows: readonly Row[]): string {
  return csv([
    ['source', 'quantity', 'published', 'simulated', 'unit', 'min', 'max', 'role', 'within', 'reason'],
    ...rows.map(({ source, quantity, published, simulated, unit, accepted, role, within, reason }) => {
      return [source, quantity, published, simulated, unit, accepted.min, accepted.max, role, within, reason];
    }),
  ]);
}

export function chartCsv({ x, y, legend, data }: Chart): string {
  const titles = { panel: 'panel', label: 'label', series: legend, x: x.title, y: y.title };
  const fields = (['panel', 'label', 'series', 'x', 'y'] as const).filter((field) => data[0]?.[field] !== undefined);
  return csv([titles, ...data].map((line) => fields.map((field) => line[field])));
}
