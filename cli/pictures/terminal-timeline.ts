import { colour } from '../terminal/colour.js';
import { counted, displayWidth, safe } from '../terminal/text.js';
import { Columns, type Grid, type Row } from './columns.js';
import { play, type Subject } from './subject.js';
import { formatInstant, formatLength, roundStep } from './time.js';

const MAX_COLUMNS = 60;
const MAX_ROWS = 8;
const MAX_NAME_WIDTH = 20;
const MAX_STANDINGS = 3;
const COLUMNS_PER_LABEL = 10;
const TICKS_AROUND_AN_INSTANT = 10;
const BARS = '▁▂▃▄▅▆▇█';
const LEGEND = '█ running   ▁▄ part of the time   · waiting';

type Line = [name: string, cells: string, note?: string];

function gridFor({ workload, violation }: Subject): Grid {
  const { sinceNs = 0, atNs = workload.durationNs } = violation ?? {};
  const marginNs = atNs > sinceNs ? (atNs - sinceNs) / 8 : (TICKS_AROUND_AN_INSTANT * 1e9) / workload.hz;
  const earliestNs = Math.max(0, sinceNs - marginNs);
  const latestNs = Math.min(workload.durationNs, atNs + marginNs);
  const columnNs = roundStep((latestNs - earliestNs) / MAX_COLUMNS);
  const end = Math.max(1, Math.ceil(latestNs / columnNs));
  // Columns to spare go to what led up to the violation.
  const columns = Math.min(end, MAX_COLUMNS);
  return { fromNs: (end - columns) * columnNs, columnNs, columns };
}

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function merged(rows: readonly Row[]): Row {
  const add = (key: 'runningNs' | 'waitingNs'): number[] =>
    rows[0]![key].map((_, column) => total(rows.map((row) => row[key][column]!)));
  const name = counted(rows.length, 'other');
  return { name, isForeground: false, standings: [], runningNs: add('runningNs'), waitingNs: add('waitingNs') };
}

/** The tasks involved, or else some from the foreground; then those that ran most; then one row for all the rest. */
function chosenRows(rows: readonly Row[], involved: readonly string[]): Row[] {
  const named = involved.flatMap((name) => rows.filter((row) => row.name === name));
  const foreground = rows.filter(({ isForeground }) => isForeground).slice(0, MAX_ROWS / 2);
  const first = named.length === 0 && rows.length > MAX_ROWS ? foreground : named;
  const others = rows.filter((row) => !first.includes(row));
  if (rows.length <= MAX_ROWS) return [...first, ...others];
  const ranked = [...first, ...others.sort((a, b) => total(b.runningNs) - total(a.runningNs))];
  return [...ranked.slice(0, MAX_ROWS - 1), merged(ranked.slice(MAX_ROWS - 1))];
}

function cellsOf({ runningNs, waitingNs }: Row, { columnNs }: Grid): string {
  const cells = runningNs.map((ranNs, column) => {
    // However short a burst, it gets the lowest bar; only a whole column gets the full one.
    if (ranNs > 0) return BARS[Math.floor((ranNs / columnNs) * (BARS.length - 1))];
    return waitingNs[column]! > 0 ? '·' : ' ';
  });
  return cells.join('').replace(/·+/g, (dots) => colour.yellow(dots));
}

function axisOf({ fromNs, columnNs, columns }: Grid): string {
  const stepNs = COLUMNS_PER_LABEL * columnNs;
  const toNs = fromNs + columns * columnNs;
  let axis = '';
  for (let atNs = Math.ceil(fromNs / stepNs) * stepNs; atNs <= toNs; atNs += stepNs) {
    const column = (atNs - fromNs) / columnNs;
    if (axis === '' || column > axis.length) axis = `${axis.padEnd(column)}|${formatInstant(atNs, stepNs, toNs)}`;
  }
  return axis;
}

function markOf(sinceNs: number, atNs: number, { fromNs, columnNs, columns }: Grid): string {
  const first = Math.min(columns - 1, Math.max(0, Math.floor((sinceNs - fromNs) / columnNs)));
  const end = Math.min(columns, Math.ceil((atNs - fromNs) / columnNs));
  return ' '.repeat(first) + colour.red('^'.repeat(Math.max(1, end - first)));
}

/** Numbered copies differ in their ends, so a long name loses its middle. */
function shortened(name: string): string {
  const characters = Array.from(safe(name));
  if (characters.length <= MAX_NAME_WIDTH) return characters.join('');
  const half = MAX_NAME_WIDTH / 2;
  return `${characters.slice(0, half - 1).join('')}…${characters.slice(-half).join('')}`;
}

function describe({ standings }: Row): string {
  if (standings.length <= MAX_STANDINGS) return safe(standings.join(' → '));
  const distinct = [...new Set(standings)];
  return safe(distinct.slice(0, MAX_STANDINGS).join(' ⇄ ')) + (distinct.length > MAX_STANDINGS ? ' ⇄ …' : '');
}

function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - displayWidth(text)));
}

function linesOf(subject: Subject, grid: Grid): Line[] {
  const involved = subject.violation?.tasks ?? [];
  const columns = new Columns(grid, involved);
  play(subject, columns.observe);
  const lines = chosenRows(columns.finish(), involved).map((row): Line => [
    shortened(row.name),
    cellsOf(row, grid),
    describe(row),
  ]);
  if (columns.hasInput.includes(true)) {
    lines.push(['', columns.hasInput.map((has) => (has ? '↑' : ' ')).join(''), 'input']);
  }
  return lines;
}

/**
 * A few lines that show the time around the violation, or the whole run if there is none. Other runs of the same
 * scenario go below on the same axis, and then each has its title.
 */
export function terminalTimeline(subject: Subject, ...below: Subject[]): string {
  const { violation } = subject;
  const grid = gridFor(subject);
  const lines: Line[] = [['', colour.dim(axisOf(grid))]];
  for (const run of [subject, ...below]) {
    if (below.length > 0) lines.push(['', colour.bold(safe(run.title))]);
    lines.push(...linesOf(run, grid));
  }
  if (violation) lines.push(['', markOf(violation.sinceNs, violation.atNs, grid), 'violation']);
  lines.push(['', colour.dim(`${LEGEND}   1 column = ${formatLength(grid.columnNs)}`)]);

  const nameWidth = Math.max(...lines.map(([name]) => displayWidth(name)));
  return lines
    .map(([name, cells, note = '']) => `${padded(name, nameWidth)}  ${padded(cells, grid.columns)}  ${note}`.trimEnd())
    .join('\n');
}
