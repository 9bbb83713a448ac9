/** A mesh reduced to what says where things are. */
import { type Face, VOID } from '../../geometry/boundary-mesh.ts';
import { type CellMesh, edgeKeyOf, endsOfEdge } from '../mesh/cell-mesh.ts';
import type { FieldCell } from './layer-field.ts';
import type { Outline } from './location.ts';

export function fieldCellsOf(mesh: CellMesh): FieldCell[] {
  const sharpVertices = new Set([
    ...[...mesh.corners].filter(([, { isSharp }]) => isSharp).map(([vertex]) => vertex),
    ...[...mesh.lines].filter(([, { isSharp }]) => isSharp).flatMap(([key]) => endsOfEdge(key)),
  ]);
  return mesh.cells.map((cell) => {
    const bits = cell.vertices.map(
      (vertex, index) =>
        (Number(sharpVertices.has(vertex)) + 16 * Number(mesh.lines.get(edgeKeyOf(cell, index))?.isSharp ?? false)) << index,
    );
    return { patch: cell.patch, face: cell.face, sharpness: bits.reduce((all, bit) => all | bit) };
  });
}

export function outlineOf(mesh: CellMesh, faces: readonly Face[], regions: Outline['regions']): Outline {
  const sides = mesh.cells.flatMap(({ face }, cell) =>
    [faces[face].back, faces[face].front].flatMap((region, side) => (region === VOID ? [] : { cell, isFront: side === 1, region })),
  );
  return { cells: fieldCellsOf(mesh), sides, regions };
}
