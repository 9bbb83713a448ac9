/** Few, well-shaped elements on a flat region that is given by its rim. Needles are welcome; very obtuse triangles are not. */
import type { PlanePoint } from '../../formats/imported.ts';
import type { Vector } from '../../model/model.ts';
import { cross, dot, subtract } from '../../numerics/vector.ts';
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
const SMALLEST_ANGLE = 14;
/** A rim edge that subtends more than this at a vertex runs too close past it. */
const LARGEST_ANGLE = 140;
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
    const sides = new Set(mesh.triangles.flatMap((corners) => corners.map((from, side) => from * 2 ** 26 + corners[(side + 1) % 3])));
    if (!segments.every(([from, to]) => sides.has(from * 2 ** 26 + to))) return undefined;
    for (const [x, y] of mesh.points.slice(flat.length)) vertices.push(points.push(move(frame, [x, y, 0])) - 1);
    return mesh.triangles.map((corners) => corners.map((corner) => vertices[corner]));
  } catch (error) {
    if (error instanceof CrossingSegmentsError) return undefined;
    throw error;
  }
}

/** The segments that run too close past a vertex, each with the fraction of it at which that vertex's foot lies. */
export function crowdedSegments(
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

/** How far the angles of a quadrilateral are from right angles, at most; infinite if it is not convex. */
export function skewOf(points: readonly Vector[], vertices: readonly number[]): number {
  const corners = vertices.map((vertex) => points[vertex]);
  const turns = corners.map((corner, at) => cross(subtract(corners[(at + 1) % 4], corner), subtract(corners[(at + 3) % 4], corner)));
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
