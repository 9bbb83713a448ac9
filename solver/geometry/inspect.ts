/** Says what a geometry file holds, and what was repaired in reading it. */
import type { ImportedMesh } from '../formats/imported.ts';
import { readGeometry } from '../formats/read-geometry.ts';
import type { Inspection } from '../model/inspection.ts';
import { Refusal, type Origin } from '../model/refusal.ts';
import type { Run } from '../model/results.ts';
import { boxDiagonal, boxOf } from '../numerics/vector.ts';
import { inspectSolids } from './cad/inspect.ts';
import { inspectDrawing, inspectPlanarMesh } from './planar/inspect.ts';
import { inspectSpatialMesh } from './spatial/inspect-mesh.ts';
import { pointsOf } from './spatial/polyhedron.ts';

export async function inspectFile(bytes: Uint8Array, name: string, run: Run): Promise<Inspection> {
  const origin: Origin = { path: [], place: name };
  try {
    const imported = readGeometry(bytes, origin);
    if (imported.kind === 'solids') return await inspectSolids(imported, origin, run);
    if (imported.kind === 'drawing') return inspectDrawing(imported);
    return liesInPlane(imported) ? inspectPlanarMesh(imported) : inspectSpatialMesh(imported, origin);
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(error.faults.map((fault) => ({ ...fault, place: fault.place || name }))) : error;
  }
}

function liesInPlane(mesh: ImportedMesh): boolean {
  const box = boxOf(pointsOf(mesh, mesh.blocks));
  return box.max[2] - box.min[2] <= 1e-9 * boxDiagonal(box) && boxDiagonal(box) < Infinity;
}
