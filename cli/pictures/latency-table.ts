import { counted } from '../terminal/text.js';
import { escapeHtml } from './html.js';
import { BINS_PER_DECADE, binStartNs, type Waits } from './latency-recorder.js';
import { formatLength } from './time.js';

const OPEN_ROWS = 12;
const WIDTH = 520;
const HEIGHT = 26;
const MIN_BAR_HEIGHT = 2;

/** Bin 0 stands apart from the logarithmic scale. */
function leftOf(bin: number, bins: number): number {
  return (WIDTH * (bin === 0 ? 0 : bin + 1)) / (bins + 3);
}

function decades(bins: number): number[] {
  return Array.from({ length: Math.ceil(bins / BINS_PER_DECADE) }, (_, decade) => 1 + decade * BINS_PER_DECADE);
}

function axis(bins: number): string {
  const labels = decades(bins).map(
    (bin) =>
      `<text x="${leftOf(bin, bins).toFixed(1)}" y="14" text-anchor="middle">${formatLength(binStartNs(bin))}</text>`,
  );
  return `<svg width="${WIDTH}" height="18"><text x="2" y="14">0</text>${labels.join('')}</svg>`;
}

function distribution(waits: Waits, bins: number): string {
  const tallest = Math.max(...Array.from(waits.bins, (count = 0) => count));
  const width = (WIDTH / (bins + 3) - 1).toFixed(1);
  const rules = decades(bins).map((bin) => `M${leftOf(bin, bins).toFixed(1)} 0v${HEIGHT}`);
  const bars = waits.bins.map((count = 0, bin) => {
    const height = Math.max(MIN_BAR_HEIGHT, Math.round((HEIGHT * count) / tallest));
    const range = `${formatLength(binStartNs(bin))} to ${formatLength(binStartNs(bin + 1))}`;
    const box = `x="${leftOf(bin, bins).toFixed(1)}" y="${HEIGHT - height}" width="${width}" height="${height}"`;
    return `<rect ${box}><title>${counted(count, 'wait')} of ${range}</title></rect>`;
  });
  return `<svg width="${WIDTH}" height="${HEIGHT}"><path d="${rules.join('')}"/>${bars.join('')}</svg>`;
}

function row(waits: Waits, bins: number, isInvolved: boolean): string {
  const { task, cpuNs, count, histogram, maxNs } = waits;
  const latencies = [histogram.quantileNs(0.5), histogram.quantileNs(0.99), maxNs];
  const figures = [formatLength(cpuNs), count.toLocaleString('en-US'), ...latencies.map(formatLength)];
  const cells = figures.map((figure) => `<td class="number">${figure}</td>`).join('');
  const heading = `<th scope="row" class="task${isInvolved ? ' failed' : ''}">${escapeHtml(task.name)}</th>`;
  return `<tr>${heading}${cells}<td>${distribution(waits, bins)}</td></tr>`;
}

function table(rows: readonly string[], bins: number): string {
  const headings = ['CPU time', 'Waits', 'Median', '99%', 'Longest'].map((text) => `<th class="number">${text}</th>`);
  const head = `<thead><tr><th>Task</th>${headings.join('')}<th>${axis(bins)}</th></tr></thead>`;
  return `<div class="scroll"><table class="latency">${head}<tbody>${rows.join('\n')}</tbody></table></div>`;
}

/** A row for each task: those involved in the violation first. Later rows are folded away. */
export function latencyTable(all: readonly Waits[], involved: readonly string[], maxRows: number): string {
  const isInvolved = ({ task }: Waits): boolean => involved.includes(task.name);
  const ranked = all
    .filter((waits) => waits.count > 0 || waits.cpuNs > 0)
    .sort((a, b) => Number(isInvolved(b)) - Number(isInvolved(a)));
  if (ranked.length === 0) return '<p class="muted">No task ran or waited.</p>';
  const shown = ranked.slice(0, maxRows);
  const longest = Math.max(2, ...shown.map((waits) => waits.bins.length));
  const bins = 2 + Math.ceil((longest - 1) / BINS_PER_DECADE) * BINS_PER_DECADE;
  const rows = shown.map((waits) => row(waits, bins, isInvolved(waits)));
  const parts = [table(rows.slice(0, OPEN_ROWS), bins)];
  if (rows.length > OPEN_ROWS) {
    const summary = `<summary>${counted(rows.length - OPEN_ROWS, 'more task')}</summary>`;
    parts.push(`<details>${summary}${table(rows.slice(OPEN_ROWS), bins)}</details>`);
  }
  if (ranked.length > maxRows) {
    parts.push(`<p class="muted">Not listed: ${counted(ranked.length - maxRows, 'further task')}.</p>`);
  }
  return parts.join('\n');
}
