/** Gmsh's numbers for kinds of element. */
import type { CellShape } from './imported.ts';

export interface MshElementType {
  readonly shape: CellShape | 'point';
  readonly dimension: number;
  readonly order: number;
  readonly nodesPerCell: number;
}

/** For each shape: its dimension, then [type, order, nodes] of each kind. */
const KINDS: [MshElementType['shape'], number, number[][]][] = [
  ['point', 0, [[15, 1, 1]]],
  ['line', 1, [[1, 1, 2], [8, 2, 3], [26, 3, 4], [27, 4, 5], [28, 5, 6], [62, 6, 7], [63, 7, 8], [64, 8, 9]]],
  ['triangle', 2, [[2, 1, 3], [9, 2, 6], [21, 3, 10], [23, 4, 15], [25, 5, 21], [42, 6, 28], [43, 7, 36], [44, 8, 45]]],
  ['triangle', 2, [[20, 3, 9], [22, 4, 12], [24, 5, 15]]],
  ['quadrilateral', 2, [[3, 1, 4], [10, 2, 9], [36, 3, 16], [37, 4, 25], [38, 5, 36], [47, 6, 49], [48, 7, 64], [49, 8, 81]]],
  ['quadrilateral', 2, [[16, 2, 8], [39, 3, 12], [40, 4, 16], [41, 5, 20]]],
  ['tetrahedron', 3, [[4, 1, 4], [11, 2, 10], [29, 3, 20], [30, 4, 35], [31, 5, 56]]],
  ['hexahedron', 3, [[5, 1, 8], [12, 2, 27], [17, 2, 20], [92, 3, 64], [93, 4, 125]]],
  ['prism', 3, [[6, 1, 6], [13, 2, 18], [18, 2, 15], [90, 3, 40], [91, 4, 75]]],
  ['pyramid', 3, [[7, 1, 5], [14, 2, 14], [19, 2, 13], [118, 3, 30], [119, 4, 55]]],
];

export const MSH_ELEMENT_TYPES: ReadonlyMap<number, MshElementType> = new Map(
  KINDS.flatMap(([shape, dimension, kinds]) =>
    kinds.map(([type, order, nodesPerCell]) => [type, { shape, dimension, order, nodesPerCell }] as const),
  ),
);
