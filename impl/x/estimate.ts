import { pixelsWithin, type Region } from './region.js';
import type { Arc, DrawRequest, Font, Point, Rectangle } from './requests.js';

const FIXED_FONT: Font = { width: 6, ascent: 11, descent: 2 };
const FULL_CIRCLE = 360 * 64;

/** Counts the visible pixels of a box given in the window's coordinates. */
type Clip = (box: Rectangle) => number;

/**
 * §8.1.4: the screen pixels that a request is estimated to change. Rectangles are clipped exactly; any other shape is
 * scaled by the visible share of its bounding box, rounding down. `visible` is the window's `visibleRegion`.
 */
export function estimatePixels(request: DrawRequest, window: Rectangle, visible: Region): number {
  const clip: Clip = ({ x, y, width, height }) =>
    pixelsWithin(visible, { x: window.x + x, y: window.y + y, width, height });

  switch (request.type) {
    case 'ClearArea':
      // In the X protocol a zero width or height extends to the window's edge.
      return clip({
        x: request.x,
        y: request.y,
        width: request.width || window.width - request.x,
        height: request.height || window.height - request.y,
      });
    case 'CopyArea':
    case 'CopyPlane':
    case 'PutImage':
      return clip(request);
    case 'PolyFillRectangle':
      return sum(request.rectangles, clip);
    case 'PolyPoint':
      return sum(request.points, ({ x, y }) => clip({ x, y, width: 1, height: 1 }));
    case 'PolyRectangle':
      return sum(request.rectangles, (rectangle) => frame(rectangle, strokeWidth(request), clip));
    case 'PolyLine':
      return sumOverPath(request.points, (from, to) => line(from, to, strokeWidth(request), clip));
    case 'PolySegment':
      return sum(request.segments, ({ x1, y1, x2, y2 }) =>
        line({ x: x1, y: y1 }, { x: x2, y: y2 }, strokeWidth(request), clip),
      );
    case 'FillPoly':
      return polygon(request.points, clip);
    case 'PolyArc':
    case 'PolyFillArc':
      return sum(request.arcs, (shape) => arc(shape, clip));
    case 'PolyText8':
    case 'PolyText16':
    case 'ImageText8':
    case 'ImageText16':
      return clip(characterBoxes(request, request.text, request.font ?? FIXED_FONT));
  }
}

/** Width 0 asks for the server's one-pixel line. */
function strokeWidth(request: { readonly lineWidth?: number }): number {
  return Math.max(1, request.lineWidth ?? 0);
}

function frame({ x, y, width, height }: Rectangle, stroke: number, clip: Clip): number {
  const half = Math.floor(stroke / 2);
  const outer = { x: x - half, y: y - half, width: width + stroke, height: height + stroke };
  const inner = { x: outer.x + stroke, y: outer.y + stroke, width: width - stroke, height: height - stroke };
  return clip(outer) - clip(inner);
}

function line(from: Point, to: Point, stroke: number, clip: Clip): number {
  const path = boundingBox([from, to]);
  const length = Math.sqrt(path.width ** 2 + path.height ** 2);
  if (length === 0) return 0;
  // The stroke widens the box at right angles to the line, so a horizontal or vertical line fills its box.
  const extraWidth = Math.ceil((stroke * path.height) / length);
  const extraHeight = Math.ceil((stroke * path.width) / length);
  const box = {
    x: path.x - Math.floor(extraWidth / 2),
    y: path.y - Math.floor(extraHeight / 2),
    width: path.width + extraWidth,
    height: path.height + extraHeight,
  };
  return visibleShare(Math.floor(length * stroke), box, clip);
}

/** The shoelace formula, which is the true area of a polygon that does not cross itself. */
function polygon(points: readonly Point[], clip: Clip): number {
  const closed = [...points, ...points.slice(0, 1)];
  const twiceArea = Math.abs(sumOverPath(closed, (from, to) => from.x * to.y - to.x * from.y));
  return visibleShare(Math.floor(twiceArea / 2), boundingBox(points), clip);
}

/** Figure 8.3: the box of the whole ellipse, times the share of a circle that the arc sweeps. */
function arc(shape: Arc, clip: Clip): number {
  const sweep = Math.min(Math.abs(shape.angle2), FULL_CIRCLE);
  return visibleShare(Math.floor((shape.width * shape.height * sweep) / FULL_CIRCLE), shape, clip);
}

function characterBoxes(baseline: Point, text: string, font: Font): Rectangle {
  return {
    x: baseline.x,
    y: baseline.y - font.ascent,
    width: Array.from(text).length * font.width,
    height: font.ascent + font.descent,
  };
}

function visibleShare(pixels: number, box: Rectangle, clip: Clip): number {
  return pixels === 0 ? 0 : Math.floor((pixels * clip(box)) / (box.width * box.height));
}

function boundingBox(points: readonly Point[]): Rectangle {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x);
    bottom = Math.max(bottom, y);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function sum<Shape>(shapes: readonly Shape[], measure: (shape: Shape) => number): number {
  return shapes.reduce((total, shape) => total + measure(shape), 0);
}

function sumOverPath(points: readonly Point[], measure: (from: Point, to: Point) => number): number {
  return points.reduce((total, to, index) => {
    const from = points[index - 1];
    return from ? total + measure(from, to) : total;
  }, 0);
}
