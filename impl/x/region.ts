import type { Rectangle, Size } from './requests.js';

/** An area of the screen, as rectangles in screen coordinates that neither overlap nor are empty. */
export type Region = readonly Rectangle[];

/** The part of `window` that is on the screen and under none of the windows `above` it. */
export function visibleRegion(window: Rectangle, above: readonly Rectangle[], screen: Size): Region {
  let region: Region = [intersection(window, { x: 0, y: 0, ...screen })].filter(hasArea);
  for (const cover of above) region = region.flatMap((part) => subtract(part, cover));
  return region;
}

/** How many pixels of `box`, in screen coordinates, lie in `region`. */
export function pixelsWithin(region: Region, box: Rectangle): number {
  let pixels = 0;
  for (const part of region) {
    const shared = intersection(part, box);
    pixels += shared.width * shared.height;
  }
  return pixels;
}

function hasArea({ width, height }: Rectangle): boolean {
  return width > 0 && height > 0;
}

function intersection(a: Rectangle, b: Rectangle): Rectangle {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  return {
    x,
    y,
    width: Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x),
    height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y),
  };
}

function subtract(part: Rectangle, cover: Rectangle): Rectangle[] {
  const hole = intersection(part, cover);
  if (!hasArea(hole)) return [part];
  const holeRight = hole.x + hole.width;
  const holeBottom = hole.y + hole.height;
  const top = { ...part, height: hole.y - part.y };
  const bottom = { ...part, y: holeBottom, height: part.y + part.height - holeBottom };
  const left = { ...hole, x: part.x, width: hole.x - part.x };
  const right = { ...hole, x: holeRight, width: part.x + part.width - holeRight };
  return [top, bottom, left, right].filter(hasArea);
}
