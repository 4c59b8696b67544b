import { z } from 'zod';
import { defined, fields, isMapping, list, readPart } from './containers.js';
import { expected, refuse, text, whole, word } from './scalars.js';
import type { Draw } from './scenario.js';
import { sameWord } from './spelling.js';

// The ranges are those of the X protocol's INT16 and CARD16.
const coordinate = whole(-32_768, 32_767);
const extent = whole(0, 65_535);
const MAX_SHAPES = 65_535;

export const point = { x: coordinate, y: coordinate };
const rectangle = { ...point, width: extent, height: extent };
const points = list('points', fields(point), MAX_SHAPES);
const rectangles = list('rectangles', fields(rectangle), MAX_SHAPES);
const segments = list(
  'segments',
  fields({ x1: coordinate, y1: coordinate, x2: coordinate, y2: coordinate }),
  MAX_SHAPES,
);
const arcs = list('arcs', fields({ ...rectangle, angle1: coordinate, angle2: coordinate }), MAX_SHAPES);
const lineWidth = extent.optional();
const font = fields({ width: extent, ascent: extent, descent: extent }).optional();
const characters = { ...point, text, font };

const shapes: Record<Draw['type'], z.ZodRawShape> = {
  ClearArea: rectangle,
  CopyArea: rectangle,
  CopyPlane: rectangle,
  PutImage: rectangle,
  PolyPoint: { points },
  FillPoly: { points },
  PolyLine: { points, lineWidth },
  PolySegment: { segments, lineWidth },
  PolyRectangle: { rectangles, lineWidth },
  PolyFillRectangle: { rectangles },
  PolyArc: { arcs, lineWidth },
  PolyFillArc: { arcs, arcMode: word(['Chord', 'PieSlice']).optional() },
  PolyText8: characters,
  PolyText16: characters,
  ImageText8: characters,
  ImageText16: characters,
};

const requestType = word(Object.keys(shapes));
const via = word(['socket', 'shm', 'dri']).optional();
const requests = new Map<string, z.ZodType>(
  Object.entries(shapes).map(([type, shape]) => [type, fields({ type: word([type]), ...shape, via })]),
);

export const draw: z.ZodType<Draw> = defined(
  'draw',
  () => z.union([...requests.values()]),
  (value, context) => {
    if (!isMapping(value)) return refuse(context, expected('a mapping with the type of a request', value));
    const typeKey = Object.keys(value).find((key) => sameWord(key, ['type'])) ?? 'type';
    const request = requests.get(readPart(requestType, value[typeKey], context, [typeKey]));
    if (!request) return z.NEVER;
    const result = readPart(request, value, context) as Draw;
    if (result.via !== 'shm' || result.type === 'PutImage') return result;
    return refuse(context, 'MIT-SHM carries only PutImage. Use socket or dri.', ['via']);
  },
);
