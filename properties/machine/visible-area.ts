import type { Process } from '../../impl/task.js';
import type { Rectangle } from '../../impl/x/requests.js';
import type { Run } from '../property.js';

/** A half-open range of pixels. */
export type Extent = readonly [from: number, to: number];

/** What the user can see of one window, until the next change to any. */
export interface View {
  readonly bounds: Rectangle;
  /** The visible pixels of a box in the window's coordinates. */
  pixelsIn(across: Extent, down: Extent): number;
}

const acrossOf = ({ x, width }: Rectangle): Extent => [x, x + width];
const downOf = ({ y, height }: Rectangle): Extent => [y, y + height];

function common(a: Extent, b: Extent, c: Extent): Extent {
  return [Math.max(a[0], b[0], c[0]), Math.min(a[1], b[1], c[1])];
}

/** The extent, cut at every end of the others that falls inside it. */
function pieces([from, to]: Extent, others: readonly Extent[]): Extent[] {
  if (from >= to) return [];
  const cuts = [...new Set(others.flat())].filter((cut) => cut > from && cut < to).sort((a, b) => a - b);
  return [from, ...cuts].map((start, index) => [start, cuts[index] ?? to]);
}

function includes([from, to]: Extent, [start]: Extent): boolean {
  return from <= start && start < to;
}

function overlap(a: Extent, b: Extent): boolean {
  return a[0] < b[1] && b[0] < a[1];
}

/** Apart from X's own clipping: the covers' edges cut the box into cells, each of which shows wholly or not at all. */
function uncoveredPixels(across: Extent, down: Extent, windows: readonly Rectangle[]): number {
  if (across[0] >= across[1] || down[0] >= down[1]) return 0;
  const covers = windows.filter((window) => overlap(acrossOf(window), across) && overlap(downOf(window), down));
  if (covers.length === 0) return (across[1] - across[0]) * (down[1] - down[0]);
  let pixels = 0;
  for (const column of pieces(across, covers.map(acrossOf))) {
    const hidden = covers.filter((cover) => includes(acrossOf(cover), column)).map(downOf);
    for (const row of pieces(down, hidden)) {
      if (!hidden.some((extent) => includes(extent, row))) pixels += (column[1] - column[0]) * (row[1] - row[0]);
    }
  }
  return pixels;
}

/** Follows the window events. The result gives the same view of a process's window until something changes. */
export function watchViews(run: Run): (client: Process) => View | undefined {
  const { screen } = run.workload;
  const windows = new Map<Process, { bounds: Rectangle; layer: number }>();
  const views = new Map<Process, View>();
  run.on('window', ({ client, change, bounds, layer }) => {
    if (change === 'focus') return;
    if (change === 'close') windows.delete(client);
    else windows.set(client, { bounds, layer });
    views.clear();
  });
  return (client) => {
    const window = windows.get(client);
    if (!window || views.has(client)) return views.get(client);
    const { bounds, layer } = window;
    const covers = [...windows.values()].filter((other) => other.layer > layer).map((other) => other.bounds);
    const pixelsIn: View['pixelsIn'] = ([left, right], [top, bottom]) =>
      uncoveredPixels(
        common([bounds.x + left, bounds.x + right], acrossOf(bounds), [0, screen.width]),
        common([bounds.y + top, bounds.y + bottom], downOf(bounds), [0, screen.height]),
        covers,
      );
    return views.set(client, { bounds, pixelsIn }).get(client);
  };
}
