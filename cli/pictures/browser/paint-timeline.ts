import { formatInstant, roundStep } from '../time.js';
import type { Track } from './lanes.js';
import { eachMark } from './paint-lane.js';
import { AXIS_HEIGHT, LANE_HEIGHT, type Surface } from './surface.js';
import type { View } from './view.js';

export const LABEL_SPACING = 90;

export function paintGrid(surface: Surface, view: View): void {
  const stepNs = roundStep((view.lengthNs * LABEL_SPACING) / view.width);
  for (let atNs = Math.ceil(view.fromNs / stepNs) * stepNs; atNs <= view.toNs; atNs += stepNs) {
    const x = Math.round(view.xOf(atNs));
    surface.box('line', x, AXIS_HEIGHT - 5, 1, surface.height, 0.7);
    const align = x > surface.width - LABEL_SPACING / 3 ? 'right' : 'center';
    surface.text(formatInstant(atNs, stepNs, view.toNs), x, 10, { align });
  }
}

export function paintInput(surface: Surface, input: Track<string>, view: View): void {
  const y = AXIS_HEIGHT + LANE_HEIGHT / 2 + 1;
  surface.text('input', 0, y, { font: 'italic 13px' });
  eachMark(input, view, (x) => surface.text('▼', x, y, { colour: 'ink', align: 'center' }));
}

/** Tints a stretch of time, and names it if there is room. */
export function paintBand(
  surface: Surface,
  view: View,
  colour: string,
  fromNs: number,
  toNs: number,
  label = '',
): void {
  const left = view.clippedXOf(fromNs);
  const width = view.clippedXOf(toNs) - left;
  surface.box(colour, left, AXIS_HEIGHT, width, surface.height, 0.1);
  if (width > LABEL_SPACING) surface.text(label, left + width / 2, AXIS_HEIGHT + 8, { colour, align: 'center' });
}

export function paintRule(surface: Surface, view: View, colour: string, atNs: number): void {
  if (atNs < view.fromNs || atNs > view.toNs) return;
  surface.box(colour, Math.round(view.xOf(atNs)), AXIS_HEIGHT - 5, 1, surface.height);
}

export function paintBackground(surface: Surface, view: View): void {
  const { fromNs, toNs, durationNs, warmupNs, violation } = view.recording;
  paintGrid(surface, view);
  paintBand(surface, view, 'muted', 0, fromNs, 'not recorded');
  paintBand(surface, view, 'muted', toNs, durationNs, 'not recorded');
  if (warmupNs > 0) paintRule(surface, view, 'kthread', warmupNs);
  if (!violation) return;
  paintBand(surface, view, 'failed', violation.sinceNs, violation.atNs);
  paintRule(surface, view, 'failed', violation.sinceNs);
  paintRule(surface, view, 'failed', violation.atNs);
}

/** The whole run in small: its load, its violation, and a frame around the stretch on screen. */
export function paintOverview(surface: Surface, view: View): void {
  const { load, durationNs, violation } = view.recording;
  const { height } = surface;
  const xOf = (atNs: number): number => Math.round(view.left + (atNs / durationNs) * view.width);
  const peak = Math.max(1, ...load);
  surface.text('whole run', 0, 11, { font: 'italic 13px' });
  surface.text(`runnable tasks, 0 to ${Math.ceil(peak)}`, 0, 27, { maxWidth: view.left - 10 });
  surface.box('page', view.left, 0, view.width, height);
  load.forEach((runnable, part) => {
    const left = xOf((part / load.length) * durationNs);
    const right = xOf(((part + 1) / load.length) * durationNs);
    surface.box('muted', left, height, right - left, -(runnable / Math.ceil(peak)) * (height - 6), 0.3);
  });
  const left = xOf(view.fromNs);
  const width = Math.max(2, xOf(view.toNs) - left);
  surface.box('accent', left, 0, width, height, 0.15);
  for (const y of [0, height - 1]) surface.box('accent', left, y, width, 1);
  for (const x of [left, left + width - 1]) surface.box('accent', x, 0, 1, height);
  if (!violation) return;
  const sinceX = xOf(violation.sinceNs);
  surface.box('failed', sinceX - 1, height - 7, xOf(violation.atNs) - sinceX + 3, 6);
}
