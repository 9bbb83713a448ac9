/** The nodes of a face's mesh in its plane, and the sides between nodes that are fixed by its outline. */
import type { PlanePoint } from '../../formats/imported.ts';
import type { Vector } from '../../model/model.ts';
import { findSwitch } from '../../numerics/roots.ts';
import { dot } from '../../numerics/vector.ts';
import { mix as planeBetween } from '../planar/plane.ts';
import type { Domain } from './domain.ts';
import { type Series, valueOf } from './series.ts';
import type { Segment } from './track.ts';

export interface Node {
  /** Different for every node of a face. */
  readonly id: number;
  readonly place: PlanePoint;
  /** Its vertex in the wireframe; undefined inside the face. */
  readonly vertex: number | undefined;
  /** [a, b, c] such that a step (x, y) in the plane is (a x + b y, c y) in a Cartesian frame on the surface. */
  readonly stretch: readonly [number, number, number];
}

/** The path is (1 - s) from + s to + s (1 - s) bend(s). */
export interface Bend {
  readonly at: (s: number) => PlanePoint;
  /** x, y, and their derivatives, of the bend at s = 0, 1/8, ..., 1. */
  readonly table: readonly (readonly number[])[];
}

/** A request to divide a segment at a fraction of its own direction. */
export interface Division {
  readonly segment: Segment;
  readonly fraction: number;
  /** In place of that, to add this to its unit tangent where it leaves its end at the fraction 0 or 1. */
  readonly tilt?: Vector;
}

/** A side that elements may not cross. */
export interface Wall {
  readonly from: Node;
  readonly to: Node;
  /** Undefined where it is straight in the plane. */
  readonly bend: Bend | undefined;
  /** Undefined on the rim of the cap round a pole. */
  readonly segment: Segment | undefined;
  /** Whether it runs as its segment does. */
  readonly forward: boolean;
  /** What to ask for when the wall is in the way at this fraction of it. */
  readonly division: (s: number) => Division;
}

/** Makes the nodes of one face. */
export function nodeMaker(domain: Domain): (place: PlanePoint, vertex?: number) => Node {
  let count = 0;
  return (place, vertex) => {
    const [, alongX, alongY] = domain.frame(place);
    const a = Math.max(1e-9, Math.sqrt(dot(alongX, alongX)));
    const b = dot(alongX, alongY) / a;
    return { id: count++, place, vertex, stretch: [a, b, Math.sqrt(Math.max(1e-18, dot(alongY, alongY) - b * b))] };
  };
}

function bendAlong(at: Bend['at']): Bend {
  const step = 1e-5;
  const table = Array.from({ length: 9 }, (_, eighth) => {
    const [before, after] = [at(eighth / 8 - step), at(eighth / 8 + step)];
    return [...planeBetween(before, after, 0.5), (after[0] - before[0]) / (2 * step), (after[1] - before[1]) / (2 * step)];
  });
  return { at, table };
}

export const bendFrom = (x: Series, y: Series): Bend => bendAlong((s) => [valueOf(x, s), valueOf(y, s)]);

export function reverseWall({ from, to, bend, segment, forward, division }: Wall): Wall {
  const back = bend && {
    at: (s: number): PlanePoint => bend.at(1 - s),
    table: bend.table.toReversed().map(([x, y, dx, dy]) => [x, y, -dx, -dy]),
  };
  return { from: to, to: from, bend: back, segment, forward: !forward, division: (s) => division(1 - s) };
}

export function placeOnWall({ from, to, bend }: Wall, s: number): PlanePoint {
  const [x, y] = planeBetween(from.place, to.place, s);
  const [bendX, bendY] = bend ? bend.at(s) : [0, 0];
  return [x + s * (1 - s) * bendX, y + s * (1 - s) * bendY];
}

/** The largest distance of a wall from its chord, roughly. */
export const sagOf = ({ from, to, bend }: Wall): number => {
  const [x, y] = [to.place[0] - from.place[0], to.place[1] - from.place[1]];
  return bend ? Math.max(...bend.table.map((row) => Math.abs(x * row[1] - y * row[0]))) / (4 * Math.hypot(x, y)) : 0;
};

/** The fraction of a wall at which a place is nearest to it, by the lengths on the surface at `near`. */
export function footOnWall(wall: Wall, near: Node): number {
  const [a, b, c] = near.stretch;
  const away = (s: number): number => {
    const place = placeOnWall(wall, s);
    const [x, y] = [place[0] - near.place[0], place[1] - near.place[1]];
    return (a * x + b * y) ** 2 + (c * y) ** 2;
  };
  return findSwitch((s) => away(s - 1e-6) >= away(s + 1e-6), 0, 1, 30);
}
