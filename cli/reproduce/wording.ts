import { type Row, tally } from '../../scenarios/experiments/rows.js';

export const ROW_HEADER = ['source', 'quantity', 'published', 'simulated', 'accepted', 'role'];
export const NUMBER_COLUMNS = [2, 3, 4];

function figure(value: number): string {
  return value.toLocaleString('en-US', value >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

function withUnit(text: string, unit: string): string {
  return ['', '%', '×'].includes(unit) ? text + unit : `${text} ${unit}`;
}

function range({ min, max }: Row['accepted']): string {
  if (min === null) return `≤ ${figure(max ?? Infinity)}`;
  return max === null ? `≥ ${figure(min)}` : `${figure(min)}–${figure(max)}`;
}

/** Plain text, under `ROW_HEADER`. */
export function rowCells({ source, quantity, published, simulated, unit, accepted, role }: Row): string[] {
  const stated =
    typeof published === 'string'
      ? published
      : withUnit(published.toLocaleString('en-US', { maximumFractionDigits: 4 }), unit);
  return [source, quantity, stated, withUnit(figure(simulated), unit), range(accepted), role];
}

export function summarise(rows: readonly Row[]): string {
  const predicted = tally(rows, 'predicted');
  const calibrated = tally(rows, 'calibrated');
  const extrapolated = tally(rows, 'extrapolated');
  const percent = Math.floor((100 * predicted.within) / predicted.rows);
  return (
    `${predicted.within} of ${predicted.rows} predictions (${percent}%) are within tolerance, ` +
    `and ${calibrated.within} of ${calibrated.rows} calibrated rows. ` +
    `So are ${extrapolated.within} of ${extrapolated.rows} extrapolated rows, on cases that the thesis never measured.`
  );
}
