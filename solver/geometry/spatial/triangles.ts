/** Tests on flat triangles in space. */
import type { Vector } from '../../model/model.ts';
import { addScaled, between, cross, distance, dot, length, radiansBetween, subtract } from '../../numerics/vector.ts';

export type Triangle = readonly [Vector, Vector, Vector];

function apartAlong(axis: Vector, a: Triangle, b: Triangle, margin: number): boolean {
  const a0 = dot(axis, a[0]),
    a1 = dot(axis, a[1]),
    a2 = dot(axis, a[2]);
  const b0 = dot(axis, b[0]),
    b1 = dot(axis, b[1]),
    b2 = dot(axis, b[2]);
  const gap = Math.max(Math.min(a0, a1, a2) - Math.max(b0, b1, b2), Math.min(b0, b1, b2) - Math.max(a0, a1, a2));
  return gap > 0 && gap * gap > margin * margin * dot(axis, axis);
}

const sidesOf = ([a, b, c]: Triangle): Vector[] => [subtract(b, a), subtract(c, b), subtract(a, c)];

/**
 * True if the triangles are more than `margin` apart along some axis: a normal, a side, or a product of two of those.
 * That proves their distance, and all disjoint triangles have such an axis. One may have shrunk to a segment.
 */
export function trianglesApart(a: Triangle, b: Triangle, margin: number): boolean {
  const [first, second] = [sidesOf(a), sidesOf(b)];
  const normals = [cross(first[0], first[1]), cross(second[0], second[1])];
  for (const normal of normals) if (apartAlong(normal, a, b, margin)) return true;
  const sides = first.concat(second);
  for (const normal of normals) for (const side of sides) if (apartAlong(cross(normal, side), a, b, margin)) return true;
  for (const one of first) for (const other of second) if (apartAlong(cross(one, other), a, b, margin)) return true;
  return sides.some((side) => apartAlong(side, a, b, margin));
}

export function rayMeetsTriangle(from: Vector, direction: Vector, [a, b, c]: Triangle): boolean {
  const [first, second, offset] = [subtract(b, a), subtract(c, a), subtract(from, a)];
  const normal = cross(first, second);
  const determinant = -dot(direction, normal);
  const moment = cross(offset, direction);
  const [u, v] = [dot(second, moment) / determinant, -dot(first, moment) / determinant];
  return u >= 0 && v >= 0 && u + v <= 1 && dot(offset, normal) / determinant > 0;
}

/** How far along the line from a to b the point's foot lies, as a fraction. */
export function footOn(point: Vector, a: Vector, b: Vector): number {
  const side = subtract(b, a);
  return dot(subtract(point, a), side) / dot(side, side) || 0;
}

export function distanceToSegment(point: Vector, a: Vector, b: Vector): number {
  return distance(point, between(a, b, Math.min(1, Math.max(0, footOn(point, a, b)))));
}

/** The least height of the triangle of the first three vertices. */
export function heightOf(points: readonly Vector[], vertices: readonly number[]): number {
  const sides = sidesOf([points[vertices[0]], points[vertices[1]], points[vertices[2]]]);
  return length(cross(sides[0], sides[1])) / Math.max(...sides.map(length));
}

/** In degrees, from 0 to 180. */
export const angleBetween = (a: Vector, b: Vector): number => (radiansBetween(a, b) * 180) / Math.PI;

/** The angle at each corner of a convex polygon, in degrees. */
export function anglesOf(points: readonly Vector[], vertices: readonly number[]): number[] {
  return vertices.map((vertex, corner) => {
    const [before, after] = [vertices.at(corner - 1)!, vertices[(corner + 1) % vertices.length]];
    return angleBetween(subtract(points[before], points[vertex]), subtract(points[after], points[vertex]));
  });
}

/** Whether facets at this angle lie on different faces. Rounding must not decide that for a twelve-sided prism at 30 degrees. */
export const isCrease = (angle: number, crease: number): boolean => angle >= crease - 0.01;

/** Of a cell's three or four corners. */
export function trianglesOf(points: readonly Vector[], [a, b, c, d]: readonly number[]): Triangle[] {
  const first: Triangle = [points[a], points[b], points[c]];
  return d === undefined ? [first] : [first, [points[a], points[c], points[d]]];
}

export function nearestOnTriangle(point: Vector, triangle: Triangle): Vector {
  const sides = sidesOf(triangle);
  const normal = cross(sides[0], sides[1]);
  if (sides.every((side, corner) => dot(cross(side, subtract(point, triangle[corner])), normal) > 0))
    return addScaled(point, normal, dot(subtract(triangle[0], point), normal) / dot(normal, normal));
  const feet = triangle.map((from, corner) => {
    const to = triangle[(corner + 1) % 3];
    return between(from, to, Math.min(1, Math.max(0, footOn(point, from, to))));
  });
  return feet.reduce((best, foot) => (distance(foot, point) < distance(best, point) ? foot : best));
}
