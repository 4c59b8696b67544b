import { type Lane, RUNNING, Track } from './lanes.js';
import { BAR_HEIGHT, paintRunning } from './paint-lane.js';
import { LANE_HEIGHT, type Surface } from './surface.js';
import type { View } from './view.js';

export const MIN_NAMED_WIDTH = 44;

/** Who holds the CPU; undefined while it idles. */
export type Holders = Track<Lane | undefined>;

export function holdersOf(lanes: readonly Lane[], endNs: number): Holders {
  const turns: { lane: Lane; fromNs: number; toNs: number }[] = [];
  for (const lane of lanes) {
    const { timesNs, values } = lane.activity;
    values.forEach((code, index) => {
      if (code === RUNNING) turns.push({ lane, fromNs: timesNs[index]!, toNs: timesNs[index + 1] ?? endNs });
    });
  }
  const gapsNs: number[] = [];
  const values: (Lane | undefined)[] = [];
  let lastNs = 0;
  // An idle spell follows each turn, mostly of no length.
  for (const { lane, fromNs, toNs } of turns.sort((a, b) => a.fromNs - b.fromNs)) {
    gapsNs.push(fromNs - lastNs, toNs - fromNs);
    values.push(lane, undefined);
    lastNs = toNs;
  }
  return new Track({ gapsNs, values });
}

/** Each pixel shows the task that runs at its middle. */
export function paintCpu(surface: Surface, holders: Holders, view: View, top: number): void {
  const bottom = top + LANE_HEIGHT - 5;
  surface.text('on the CPU', 0, top + LANE_HEIGHT / 2 + 1, { font: 'italic 13px' });
  let x = Math.round(view.clippedXOf(view.recording.fromNs));
  while (x < view.left + view.width) {
    const startNs = view.timeAt(x + 0.5);
    const index = holders.indexAt(startNs);
    const width = Math.max(1, Math.round(view.clippedXOf(holders.timesNs[index + 1] ?? Infinity)) - x);
    const lane = holders.values[index];
    if (lane) paintRunning(surface, lane, view, { startNs, x, width: width > 6 ? width - 1 : width, bottom });
    if (lane && width >= MIN_NAMED_WIDTH) {
      const style = { colour: 'card', align: 'center', maxWidth: width - 6 } as const;
      surface.text(lane.name, x + width / 2, bottom - BAR_HEIGHT / 2 + 0.5, style);
    }
    x += width;
  }
}
