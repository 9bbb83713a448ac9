/** Small immutable vectors in space, for code that is not a hot loop. */
import type { Box, Vector } from '../model/model.ts';

export const ZERO: Vector = [0, 0, 0];

export const add = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const addScaled = (a: Vector, b: Vector, factor: number): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const length = (a: Vector): number => Math.sqrt(dot(a, a));
export const distance = (a: Vector, b: Vector): number => length(subtract(a, b));
export const normalize = (a: Vector): Vector => scale(a, 1 / length(a));
/** The point that is this fraction of the way from a to b. */
export const between = (a: Vector, b: Vector, fraction: number): Vector => addScaled(a, subtract(b, a), fraction);

/** Of the circle through three points of a plane z = constant. It is not finite if they lie in a line. */
export function circumcenter(a: Vector, b: Vector, c: Vector): Vector {
  const [u, v] = [subtract(b, a), subtract(c, a)];
  return addScaled(a, [v[1] * dot(u, u) - u[1] * dot(v, v), u[0] * dot(v, v) - v[0] * dot(u, u), 0], 0.5 / cross(u, v)[2]);
}

/** In radians; 0 if one of them vanishes. */
export const radiansBetween = (a: Vector, b: Vector): number => Math.atan2(length(cross(a, b)), dot(a, b));

export function boxOf(points: Iterable<Vector>): Box {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], point[axis]);
      max[axis] = Math.max(max[axis], point[axis]);
    }
  }
  return { min, max };
}

export const boxAround = (boxes: readonly Box[]): Box => boxOf(boxes.flatMap(({ min, max }) => [min, max]));
export const boxCenter = (box: Box): Vector => between(box.min, box.max, 0.5);
/** Bits 0, 1 and 2 of a corner's index say whether it is high in x, y and z. */
export const boxCorners = ({ min, max }: Box): Vector[] =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [(bits & 1 ? max : min)[0], (bits & 2 ? max : min)[1], (bits & 4 ? max : min)[2]]);
export const boxDiagonal = (box: Box): number => distance(box.min, box.max);

/** Zero where the boxes touch or overlap. */
export function boxDistance(a: Box, b: Box): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) squared += Math.max(0, a.min[axis] - b.max[axis], b.min[axis] - a.max[axis]) ** 2;
  return Math.sqrt(squared);
}
