/** Joins points that are equal, or nearly so, by hashing them into a grid. O(n). */
import type { Vector } from '../../model/model.ts';
import { boxDiagonal, boxOf, distance } from '../../numerics/vector.ts';

/** For each point, the index of an earlier kept one within `tolerance`, or its own. So no point moves further than that. */
export function weld(points: readonly Vector[], tolerance: number): Int32Array {
  const box = boxOf(points);
  const size = Math.max(16 * tolerance, 1e-9 * boxDiagonal(box)) || 1;
  const mask = 2 ** Math.ceil(Math.log2(2 * points.length + 2)) - 1;
  const heads = new Int32Array(mask + 1).fill(-1);
  const links = new Int32Array(points.length);
  const cellOf = (point: Vector, axis: number, shift: number): number =>
    Math.floor((point[axis] + shift - box.min[axis]) / size + 0.5);
  const slotOf = (i: number, j: number, k: number): number => {
    const hash = Math.imul(Math.imul(Math.imul(i, 0x9e3779b1) + j, 0x85ebca6b) + k, 0xc2b2ae35);
    return (hash ^ (hash >>> 15)) & mask;
  };
  const find = (point: Vector): number => {
    for (let i = cellOf(point, 0, -tolerance); i <= cellOf(point, 0, tolerance); i++) {
      for (let j = cellOf(point, 1, -tolerance); j <= cellOf(point, 1, tolerance); j++) {
        for (let k = cellOf(point, 2, -tolerance); k <= cellOf(point, 2, tolerance); k++) {
          for (let other = heads[slotOf(i, j, k)]; other >= 0; other = links[other]) {
            if (distance(point, points[other]) <= tolerance) return other;
          }
        }
      }
    }
    return -1;
  };
  return new Int32Array(points.length).map((_, index) => {
    const point = points[index];
    const found = find(point);
    if (found >= 0) return found;
    const slot = slotOf(cellOf(point, 0, 0), cellOf(point, 1, 0), cellOf(point, 2, 0));
    links[index] = heads[slot];
    heads[slot] = index;
    return index;
  });
}
