/** Finds where facets pass through or lie on each other, other than at the corners and edges that they share. */
import type { Vector } from '../../model/model.ts';
import { addScaled, between, boxOf, dot, normalize, subtract } from '../../numerics/vector.ts';
import { BoxTree } from './box-tree.ts';
import type { Cell } from './charts.ts';
import { angleBetween, trianglesApart, type Triangle } from './triangles.ts';

/** Two facets at an edge lie on each other if they make a smaller angle than this, in degrees. */
const FOLD_ANGLE = 0.01;

/**
 * A point near a pair of cells that come within `marginOf` them, which is undefined for a pair that need not be tried.
 * Curved cells are judged by the polygons of their corners.
 */
export function findCrossing(
  points: readonly Vector[],
  cells: readonly Cell[],
  largestMargin: number,
  marginOf: (first: number, second: number) => number | undefined,
): Vector | undefined {
  const triangles = cells.flatMap(({ vertices: [a, b, c, d] }, cell) =>
    (d === undefined ? [[a, b, c]] : [[a, b, c], [a, c, d]]).map((vertices) => ({ cell, vertices })),
  );
  const cornersOf = ([a, b, c]: readonly number[]): Triangle => [points[a], points[b], points[c]];
  const boxes = triangles.map(({ vertices }) => boxOf(cornersOf(vertices)));
  const tree = new BoxTree(boxes);
  const meet = (first: readonly number[], second: readonly number[], margin: number): boolean => {
    const own = first.filter((vertex) => !second.includes(vertex));
    if (own.length === 3) return !trianglesApart(cornersOf(first), cornersOf(second), margin);
    const other = second.filter((vertex) => !first.includes(vertex));
    if (own.length === 2) {
      // Triangles that share a corner and more have the far side of one meeting the other.
      const farSideMeets = ([a, b]: number[], whole: readonly number[]): boolean =>
        !trianglesApart(cornersOf([a, b, b]), cornersOf(whole), margin);
      return farSideMeets(own, second) || farSideMeets(other, first);
    }
    if (own.length === 0) return true;
    const [from, to] = first.filter((vertex) => vertex !== own[0]).map((vertex) => points[vertex]);
    const along = normalize(subtract(to, from));
    const [a, b] = [own[0], other[0]].map((apex) => subtract(points[apex], from));
    return angleBetween(addScaled(a, along, -dot(a, along)), addScaled(b, along, -dot(b, along))) < FOLD_ANGLE;
  };
  for (const [index, { cell, vertices }] of triangles.entries()) {
    for (const near of tree.near(boxes[index], largestMargin)) {
      if (near <= index || triangles[near].cell === cell) continue;
      const margin = marginOf(cell, triangles[near].cell);
      if (margin === undefined || !meet(vertices, triangles[near].vertices, margin)) continue;
      const [a, b, c] = cornersOf(vertices);
      return between(between(a, b, 0.5), c, 1 / 3);
    }
  }
  return undefined;
}
