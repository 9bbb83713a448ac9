/** A mesh reduced to what says where things are. */
import { type Face, VOID } from '../../geometry/boundary-mesh.ts';
import { leastOf } from '../../numerics/arrays.ts';
import { type CellMesh, edgeKeyOf, endsOfEdge, type Feature } from '../mesh/cell-mesh.ts';
import type { FieldCell } from './layer-field.ts';
import type { Outline } from './location.ts';
import { tipBits } from './tips.ts';

/** For each cell: bit i where its corner i, and bit 4 + i where its edge i, lies on a feature that passes the test. */
export function featureBits(mesh: CellMesh, test: (feature: Feature) => boolean): number[] {
  const edges = new Set([...mesh.lines].filter(([, line]) => test(line)).map(([key]) => key));
  const vertices = new Set([
    ...[...mesh.corners].filter(([, corner]) => test(corner)).map(([vertex]) => vertex),
    ...[...edges].flatMap(endsOfEdge),
  ]);
  return mesh.cells.map((cell) =>
    cell.vertices.reduce(
      (bits, vertex, index) => bits | ((Number(vertices.has(vertex)) + 16 * Number(edges.has(edgeKeyOf(cell, index)))) << index),
      0,
    ),
  );
}

export function fieldCellsOf(mesh: CellMesh): FieldCell[] {
  const bits = featureBits(mesh, ({ isSharp }) => isSharp);
  return mesh.cells.map(({ patch, face, vertices }, cell) => {
    const exponent = leastOf(vertices, (vertex) => mesh.corners.get(vertex)?.tipExponent ?? Infinity);
    return { patch, face, sharpness: bits[cell] | (exponent < Infinity ? tipBits(exponent) : 0) };
  });
}

export function outlineOf(mesh: CellMesh, faces: readonly Face[], regions: Outline['regions']): Outline {
  const sides = mesh.cells.flatMap(({ face }, cell) =>
    [faces[face].back, faces[face].front].flatMap((region, side) => (region === VOID ? [] : { cell, isFront: side === 1, region })),
  );
  return { isRevolved: mesh.isRevolved, cells: fieldCellsOf(mesh), sides, regions };
}
