export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rectangle extends Point, Size {}

export interface Segment {
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
}

/** Angles are in 1/64 degree, as in the X protocol; `angle2` is the extent and may be negative. */
export interface Arc extends Rectangle {
  readonly angle1: number;
  readonly angle2: number;
}

export interface Font {
  readonly width: number;
  readonly ascent: number;
  readonly descent: number;
}

/** The 16 drawing requests of Table 8.1. Coordinates are relative to the client's window. */
export type DrawRequest =
  | ({ readonly type: 'ClearArea' | 'CopyArea' | 'CopyPlane' | 'PutImage' } & Rectangle)
  | { readonly type: 'PolyPoint' | 'FillPoly'; readonly points: readonly Point[] }
  | { readonly type: 'PolyLine'; readonly points: readonly Point[]; readonly lineWidth?: number }
  | { readonly type: 'PolySegment'; readonly segments: readonly Segment[]; readonly lineWidth?: number }
  | { readonly type: 'PolyRectangle'; readonly rectangles: readonly Rectangle[]; readonly lineWidth?: number }
  | { readonly type: 'PolyFillRectangle'; readonly rectangles: readonly Rectangle[] }
  | { readonly type: 'PolyArc'; readonly arcs: readonly Arc[]; readonly lineWidth?: number }
  | { readonly type: 'PolyFillArc'; readonly arcs: readonly Arc[]; readonly arcMode?: 'Chord' | 'PieSlice' }
  | ({
      readonly type: 'PolyText8' | 'PolyText16' | 'ImageText8' | 'ImageText16';
      readonly text: string;
      /** Default: the `fixed` font, 6 wide, ascent 11, descent 2. */
      readonly font?: Font;
    } & Point);
