/** DXF's coordinate systems, and strokes in them as seen from above. */
import type { Vector } from '../model/model.ts';
import { add, addScaled, cross, length, normalize, scale, subtract, ZERO } from '../numerics/vector.ts';
import type { DxfRecord } from './dxf-records.ts';
import type { PlanePoint, Stroke } from './imported.ts';

/** The images of the origin and of the three axes. */
export interface Frame {
  readonly origin: Vector;
  readonly axes: readonly Vector[];
}

export const WORLD: Frame = {
  origin: ZERO,
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
};

export const turn = ({ axes }: Frame, [x, y, z]: Vector): Vector =>
  addScaled(addScaled(scale(axes[0], x), axes[1], y), axes[2], z);
export const place = (frame: Frame, point: Vector): Vector => add(frame.origin, turn(frame, point));
export const within = (outer: Frame, inner: Frame): Frame => ({
  origin: place(outer, inner.origin),
  axes: inner.axes.map((axis) => turn(outer, axis)),
});

export const vectorOf = (record: DxfRecord, code: number, fallback?: number): Vector => [
  record.number(code, fallback),
  record.number(code + 10, fallback),
  record.number(code + 20, 0),
];

export function normalOf(record: DxfRecord): Vector {
  const normal: Vector = [record.number(210, 0), record.number(220, 0), record.number(230, 1)];
  return length(normal) > 0 ? normalize(normal) : WORLD.axes[2];
}

/** The coordinates that go with an entity's extrusion direction: DXF's arbitrary axis algorithm. */
export function objectFrame(record: DxfRecord): Frame {
  const normal = normalOf(record);
  const first = normalize(cross(WORLD.axes[Math.max(Math.abs(normal[0]), Math.abs(normal[1])) < 1 / 64 ? 1 : 2], normal));
  return { origin: ZERO, axes: [first, cross(normal, first), normal] };
}

/** A stroke in the space of its block. */
export type SpaceStroke =
  | { readonly type: 'line'; readonly from: Vector; readonly to: Vector }
  | {
      readonly type: 'arc';
      readonly center: Vector;
      readonly first: Vector;
      readonly second: Vector;
      readonly start: number;
      readonly end: number;
    }
  | {
      readonly type: 'spline';
      readonly degree: number;
      readonly knots: number[];
      readonly controlPoints: Vector[];
      readonly weights: number[];
    };

/** The stroke seen from above, unless it is then a point or an arc on edge, and how far it was from level. */
export function project(stroke: SpaceStroke, frame: Frame): { stroke: Stroke | undefined; slope: number } {
  const flat = ([x, y]: Vector): PlanePoint => [x, y];
  const slopeOf = (step: Vector): number => Math.abs(step[2]) / length(step) || 0;
  if (stroke.type === 'line') {
    const [from, to] = [place(frame, stroke.from), place(frame, stroke.to)];
    const seen = from[0] !== to[0] || from[1] !== to[1];
    return { stroke: seen ? { type: 'line', from: flat(from), to: flat(to) } : undefined, slope: slopeOf(subtract(to, from)) };
  }
  if (stroke.type === 'arc') {
    const [first, second] = [turn(frame, stroke.first), turn(frame, stroke.second)];
    const seen = Math.abs(cross(first, second)[2]) > 1e-9 * length(first) * length(second) && stroke.end !== stroke.start;
    const arc: Stroke = { ...stroke, center: flat(place(frame, stroke.center)), first: flat(first), second: flat(second) };
    return { stroke: seen ? arc : undefined, slope: Math.max(slopeOf(first), slopeOf(second)) };
  }
  const points = stroke.controlPoints.map((point) => place(frame, point));
  const slope = points.reduce((most, point) => Math.max(most, slopeOf(subtract(point, points[0]))), 0);
  return { stroke: { ...stroke, controlPoints: points.map(flat) }, slope };
}
