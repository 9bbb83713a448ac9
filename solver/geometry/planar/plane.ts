/** Points, boxes and maps of the plane, and the searches that every stage of planar geometry uses. */
import Flatbush from 'flatbush';
import type { PlanePoint } from '../../formats/imported.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';

export type Point = PlanePoint;
/** Least x, least y, greatest x, greatest y. */
export type Bounds = readonly [number, number, number, number];

export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const times = (a: Point, factor: number): Point => [a[0] * factor, a[1] * factor];
export const along = (a: Point, step: Point, factor: number): Point => [a[0] + factor * step[0], a[1] + factor * step[1]];
export const mix = (a: Point, b: Point, t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];
export const norm = (a: Point): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);
export const distance = (a: Point, b: Point): number => norm(minus(a, b));
export const unit = (a: Point): Point => times(a, 1 / (norm(a) || 1));
/** From a to b, anticlockwise, in (-pi, pi]. */
export const angleBetween = (a: Point, b: Point): number => Math.atan2(cross(a, b), dot(a, b));

/** The parameter, from 0 to 1, of the segment's point that is nearest. */
export function footOn(from: Point, to: Point, point: Point): number {
  const step = minus(to, from);
  return Math.min(1, Math.max(0, dot(minus(point, from), step) / dot(step, step) || 0));
}

export const distanceToSegment = (from: Point, to: Point, point: Point): number =>
  distance(point, mix(from, to, footOn(from, to, point)));

export function boundsOf(points: Iterable<Point>): Bounds {
  let [left, low, right, high] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    left = Math.min(left, point[0]);
    low = Math.min(low, point[1]);
    right = Math.max(right, point[0]);
    high = Math.max(high, point[1]);
  }
  return [left, low, right, high];
}

export const boundsAround = (all: readonly Bounds[]): Bounds =>
  boundsOf(
    all.flatMap(([a, b, c, d]): Point[] => [
      [a, b],
      [c, d],
    ]),
  );
export const diagonal = (bounds: Bounds): number => Math.hypot(bounds[2] - bounds[0], bounds[3] - bounds[1]);
export const near = (point: Point): Bounds => [point[0], point[1], point[0], point[1]];
/** A generous bound on the rounding of a coordinate computed within these bounds. */
export const roundingIn = (bounds: Bounds): number => 4e-15 * Math.max(...bounds.map(Math.abs));

/** Finds the boxes that come within a margin of a box. */
export type Search = (bounds: Bounds, margin: number) => number[];

export function indexOf(all: readonly Bounds[]): Search {
  if (all.length === 0) return () => [];
  const index = new Flatbush(all.length);
  for (const bounds of all) index.add(bounds[0], bounds[1], bounds[2], bounds[3]);
  index.finish();
  return (bounds, margin) => index.search(bounds[0] - margin, bounds[1] - margin, bounds[2] + margin, bounds[3] + margin);
}

/** For each point, the first of those that it is linked to by steps within the tolerance. */
export function clusterPoints(points: readonly Point[], tolerance: number): number[] {
  const search = indexOf(points.map(near));
  const sets = new DisjointSets(points.length);
  points.forEach((point, index) => {
    if (distance(point, points[sets.find(index)]) < tolerance / 100 && sets.find(index) !== index) return;
    for (const other of search(near(point), tolerance)) if (distance(point, points[other]) <= tolerance) sets.join(index, other);
  });
  return points.map((_, index) => sets.find(index));
}

/** Scales and turns about `from` as the complex number `factor` does, then moves `from` to `to`. */
export interface Similarity {
  readonly from: Point;
  readonly to: Point;
  readonly factor: Point;
}

export const mapVector = ({ factor: [re, im] }: Similarity, [x, y]: Point): Point => [re * x - im * y, im * x + re * y];
export const mapPoint = (map: Similarity, point: Point): Point => along(map.to, mapVector(map, minus(point, map.from)), 1);

/** A point as a message shows it, with enough digits to find it in a shape of this size. */
export function describePoint(point: Point, size: number): string {
  const step = 10 ** (Math.floor(Math.log10(size || 1)) - 5);
  return `(${point.map((value) => Number((Math.round(value / step) * step).toPrecision(13))).join(', ')})`;
}

export const describeLength = (length: number): string => String(Number(length.toPrecision(3)));
