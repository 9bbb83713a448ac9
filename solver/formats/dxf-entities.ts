/** The DXF entities that draw curves, other than splines. */
import type { Vector } from '../model/model.ts';
import { addScaled, cross, distance, scale, subtract } from '../numerics/vector.ts';
import type { DxfRecord } from './dxf-records.ts';
import { type Frame, normalOf, objectFrame, place, type SpaceStroke, vectorOf, WORLD } from './dxf-space.ts';

export const lineOf = (record: DxfRecord): SpaceStroke[] => [
  { type: 'line', from: vectorOf(record, 10), to: vectorOf(record, 11) },
];

/** Anticlockwise from start to end. Written angles are rounded, so nearly a whole turn is a whole turn. */
function sweepOf(start: number, end: number): number {
  const turns = (end - start) / (2 * Math.PI);
  if (Math.round(turns) !== 0 && Math.abs(turns - Math.round(turns)) < 1e-6) return 2 * Math.PI;
  return 2 * Math.PI * (turns - Math.floor(turns));
}

export function arcOf(record: DxfRecord): SpaceStroke[] {
  const frame = objectFrame(record);
  const radius = Math.abs(record.number(40));
  const [start, end] =
    record.type === 'CIRCLE' ? [0, 2 * Math.PI] : [50, 51].map((code) => (record.number(code) * Math.PI) / 180);
  const [first, second] = frame.axes.map((axis) => scale(axis, radius));
  return [{ type: 'arc', center: place(frame, vectorOf(record, 10)), first, second, start, end: start + sweepOf(start, end) }];
}

export function ellipseOf(record: DxfRecord): SpaceStroke[] {
  const first = vectorOf(record, 11);
  const second = scale(cross(normalOf(record), first), record.number(40));
  const start = record.number(41, 0);
  const sweep = sweepOf(start, record.number(42, 2 * Math.PI)) || 2 * Math.PI;
  return [{ type: 'arc', center: vectorOf(record, 10), first, second, start, end: start + sweep }];
}

interface Corner {
  readonly point: Vector;
  readonly bulge: number;
}

export function lightPolylineOf(record: DxfRecord): SpaceStroke[] {
  const corners: { point: [number, number, number]; bulge: number }[] = [];
  const elevation = record.number(38, 0);
  for (const pair of record.pairs) {
    if (pair[0] === 10) corners.push({ point: [record.numberOf(pair), NaN, elevation], bulge: 0 });
    else if (pair[0] === 20 && corners.length > 0) corners.at(-1)!.point[1] = record.numberOf(pair);
    else if (pair[0] === 42 && corners.length > 0) corners.at(-1)!.bulge = record.numberOf(pair);
  }
  if (corners.some(({ point }) => Number.isNaN(point[1]))) record.refuse('has a corner with no y');
  return sidesOf(corners, (record.number(70, 0) & 1) > 0, objectFrame(record));
}

/** Flag 8 marks a polyline in world coordinates. A vertex with flag 16 is a control point, not on the line. */
export function polylineOf(record: DxfRecord, vertices: readonly DxfRecord[]): SpaceStroke[] {
  const flags = record.number(70, 0);
  const corners = vertices
    .filter((vertex) => !(vertex.number(70, 0) & 16))
    .map((vertex): Corner => {
      const [x, y, z] = vectorOf(vertex, 10);
      return { point: [x, y, flags & 8 ? z : record.number(30, 0)], bulge: vertex.number(42, 0) };
    });
  return sidesOf(corners, (flags & 1) > 0, flags & 8 ? WORLD : objectFrame(record));
}

function sidesOf(corners: readonly Corner[], closed: boolean, frame: Frame): SpaceStroke[] {
  return corners.slice(0, closed ? undefined : -1).map(({ point, bulge }, index): SpaceStroke => {
    const [from, to] = [place(frame, point), place(frame, corners[(index + 1) % corners.length].point)];
    // A flatter arc's centre is so far off that its rounding exceeds the bulge.
    if (Math.abs(bulge) < 1e-8 || distance(from, to) === 0) return { type: 'line', from, to };
    const chord = subtract(to, from);
    const first = addScaled(scale(chord, -0.5), cross(chord, frame.axes[2]), (1 - bulge * bulge) / (4 * bulge));
    const second = scale(cross(frame.axes[2], first), Math.sign(bulge));
    return { type: 'arc', center: subtract(from, first), first, second, start: 0, end: 4 * Math.atan(Math.abs(bulge)) };
  });
}
