/** Few, well-shaped elements on a flat region that is given by its rim. Needles are welcome; very obtuse triangles are not. */
import type { PlanePoint } from '../../formats/imported.ts';
import type { Vector } from '../../model/model.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { between, cross, distance, dot, subtract } from '../../numerics/vector.ts';
import { frameAlong, move, moveBack } from '../placement.ts';
import { CrossingSegmentsError, triangulatePolygon } from '../planar/triangulate.ts';
import { edgeKey, edgesOf } from './edges.ts';
import { anglesOf, footOn } from './triangles.ts';

/** From one vertex to the next, with the region on the left. */
export type Segment = readonly [number, number];

export interface FlatRegion {
  readonly origin: Vector;
  readonly normal: Vector;
  readonly segments: readonly Segment[];
  /** Vertices inside it that must stay. */
  readonly inner: readonly number[];
}

/** In degrees. Interior points are added to reach the smallest angle, which grades the mesh away from short edges. */
const SMALLEST_ANGLE = 9;
/** A rim edge that subtends more than this at a vertex runs too close past it. */
const LARGEST_ANGLE = 140;
/** A fan of needles sharper than this is broken up. */
const SHARPEST_NEEDLE = 3;
/** How far a quadrilateral's angles may be from right angles. */
const LARGEST_SKEW = 55;

/**
 * Triangles that have each segment as an edge, or undefined if the rim touches or crosses itself. With `graded`, points
 * are added inside and appended to `points`.
 */
export function triangulateRegion(points: Vector[], region: FlatRegion, graded: boolean): number[][] | undefined {
  const vertices = [...new Set([...region.segments.flat(), ...region.inner])];
  if (vertices.length === 3 && region.segments.length === 3) {
    const [from, to] = region.segments[0];
    return [[from, to, vertices[2]]];
  }
  const frame = frameAlong(region.normal, region.origin);
  const local = new Map(vertices.map((vertex, index) => [vertex, index]));
  const flat = vertices.map((vertex): PlanePoint => {
    const [x, y] = moveBack(frame, points[vertex]);
    return [x, y];
  });
  const segments = region.segments.map(([from, to]) => [local.get(from)!, local.get(to)!] as const);
  try {
    const mesh = triangulatePolygon(flat, segments, graded ? { minAngle: SMALLEST_ANGLE, maxAddedPoints: 20 * flat.length } : {});
    const sides = new Set(
      mesh.triangles.flatMap((corners) => corners.map((from, side) => from * 2 ** 26 + corners[(side + 1) % 3])),
    );
    if (!segments.every(([from, to]) => sides.has(from * 2 ** 26 + to))) return undefined;
    for (const [x, y] of mesh.points.slice(flat.length)) vertices.push(points.push(move(frame, [x, y, 0])) - 1);
    return mesh.triangles.map((corners) => corners.map((corner) => vertices[corner]));
  } catch (error) {
    if (error instanceof CrossingSegmentsError) return undefined;
    throw error;
  }
}

/** The segments that run too close past a vertex, each with the fraction of it at which that vertex's foot lies. */
function crowdedSegments(
  points: readonly Vector[],
  segments: readonly Segment[],
  triangles: readonly (readonly number[])[],
): { segment: Segment; foot: number }[] {
  const rim = new Map(segments.map((segment) => [edgeKey(...segment), segment]));
  return triangles.flatMap((corners) => {
    const apex = anglesOf(points, corners).findIndex((angle) => angle > LARGEST_ANGLE);
    const segment = apex < 0 ? undefined : rim.get(edgeKey(corners[(apex + 1) % 3], corners[(apex + 2) % 3]));
    return segment ? [{ segment, foot: footOn(points[corners[apex]], points[segment[0]], points[segment[1]]) }] : [];
  });
}

export interface Wishes {
  /** Segments to split, each at a fraction of its length. */
  readonly cuts: readonly { segment: Segment; foot: number }[];
  /** Points to add inside. */
  readonly inner: readonly Vector[];
}

/**
 * What a region needs before it can be meshed well; nothing once it can. From each triangle that grading leaves obtuse, or
 * a needle in a fan, a path runs over longest edges (as in Rivara's refinement) to the edge that is in the way.
 */
export function wishesOf(points: Vector[], region: FlatRegion): Wishes {
  const cuts = crowdedSegments(points, region.segments, triangulateRegion(points, region, false) ?? []);
  if (cuts.length > 0 || region.segments.length < 5) return { cuts, inner: [] };
  const count = points.length;
  const triangles = triangulateRegion(points, region, true) ?? [];
  const rim = new Map(region.segments.map((segment) => [edgeKey(...segment), segment]));
  const edges = edgesOf(triangles.map((vertices) => ({ vertices })));
  const keyOpposite = (corners: readonly number[], apex: number): number =>
    edgeKey(corners[(apex + 1) % 3], corners[(apex + 2) % 3]);
  const lengthOf = (key: number): number => distance(points[edges.get(key)!.low], points[edges.get(key)!.high]);
  const longestOf = (corners: readonly number[]): number =>
    [0, 1, 2].map((apex) => keyOpposite(corners, apex)).reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  const angled = pairTriangles(points, region.segments, triangles).flatMap((corners) => {
    return corners.length === 3 ? [{ corners, angles: anglesOf(points, corners) }] : [];
  });
  const needles = angled.filter(({ angles }) => Math.min(...angles) < SHARPEST_NEEDLE);
  const fans = [...groupBy(needles, ({ corners, angles }) => corners[angles.indexOf(Math.min(...angles))]).values()];
  const poor = [
    ...angled.filter(({ angles }) => Math.max(...angles) > LARGEST_ANGLE + 5),
    ...fans.filter((fan) => fan.length > 3).flat(),
  ];
  const ends = new Set(poor.map(({ corners }) => {
    for (let key = longestOf(corners); ; ) {
      const longer = edges
        .get(key)!
        .uses.map(({ cell }) => longestOf(triangles[cell]))
        .find((next) => lengthOf(next) > lengthOf(key));
      if (rim.has(key) || longer === undefined) return key;
      key = longer;
    }
  }));
  const inner = [...ends].flatMap((key) =>
    rim.has(key) ? [] : [between(points[edges.get(key)!.low], points[edges.get(key)!.high], 0.5)],
  );
  points.length = count;
  return { cuts: [...ends].flatMap((key) => (rim.has(key) ? [{ segment: rim.get(key)!, foot: 0.5 }] : [])), inner };
}

/** How far the angles of a quadrilateral are from right angles, at most; infinite if it is not convex. */
function skewOf(points: readonly Vector[], vertices: readonly number[]): number {
  const corners = vertices.map((vertex) => points[vertex]);
  const turns = corners.map((corner, at) =>
    cross(subtract(corners[(at + 1) % 4], corner), subtract(corners[(at + 3) % 4], corner)),
  );
  if (turns.some((turn) => dot(turn, turns[0]) <= 0)) return Infinity;
  return Math.max(...anglesOf(points, vertices).map((angle) => Math.abs(angle - 90)));
}

/** Joins triangles into quadrilaterals, the squarest first, across edges that are not segments. */
export function pairTriangles(
  points: readonly Vector[],
  segments: readonly Segment[],
  triangles: readonly (readonly number[])[],
): (readonly number[])[] {
  if (triangles.length < 2) return [...triangles];
  const rim = new Set(segments.map((segment) => edgeKey(...segment)));
  const candidates = [...edgesOf(triangles.map((vertices) => ({ vertices })))].flatMap(([key, { uses }]) => {
    if (uses.length !== 2 || rim.has(key)) return [];
    const vertices = uses.flatMap(({ cell, side }) => [triangles[cell][(side + 1) % 3], triangles[cell][(side + 2) % 3]]);
    const skew = skewOf(points, vertices);
    return skew <= LARGEST_SKEW ? [{ vertices, skew, cells: uses.map(({ cell }) => cell) }] : [];
  });
  const taken = new Set<number>();
  const quadrilaterals: number[][] = [];
  for (const { vertices, cells } of candidates.sort((a, b) => a.skew - b.skew)) {
    if (cells.some((cell) => taken.has(cell))) continue;
    for (const cell of cells) taken.add(cell);
    quadrilaterals.push(vertices);
  }
  return [...quadrilaterals, ...triangles.filter((_, cell) => !taken.has(cell))];
}
