/** The paper's own scheme: linear elements on an even mesh of triangles, each of which is then split in four a few times. */
import { degreesFor } from '../../../boundary/basis/reference.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { FINEST } from '../../../boundary/space.ts';
import { evenMesh, splitInFour } from '../../../boundary/waves/mesh.ts';
import type { Run } from '../../../model/results.ts';
import { range } from '../../../numerics/arrays.ts';
import { modulus } from '../../../numerics/complex.ts';
import { withThreads } from '../../../numerics/threads.ts';
import { type Course, TOO_CLOSE } from '../common/boundary.ts';
import { converge } from '../common/converge.ts';
import { probeOrder } from '../common/estimates.ts';
import type { Evidence, Level } from '../common/level.ts';
import { withEdges } from './first-cells.ts';
import { accuracyFor, assemble, solveLevels } from './pass.ts';
import { spacesOn } from './spaces.ts';
import type { ElasticProblem } from './walls.ts';

/** Scaled. Without the option it is a tenth of the shear wavelength, and at most a fifth of the model. */
export const elementSizeOf = ({ study, scaling, solid }: ElasticProblem): number =>
  study.settings.elementSize === undefined
    ? Math.min(0.1, (0.2 * Math.PI) / modulus(solid.shearWavenumber))
    : study.settings.elementSize / scaling.unit;

export const withDegree = (mesh: CellMesh, degree: number): CellMesh => ({
  ...mesh,
  cells: mesh.cells.map((cell) => ({ ...cell, degrees: degreesFor(cell.patch.shape, degree) })),
});

/** The differences between the meshes must stand clear of the operator's error, whatever the tolerance. */
export const LOOSEST_TOLERANCE = 2e-3;

export const evenCells = (problem: ElasticProblem, size: number): CellMesh =>
  withDegree(
    withEdges(problem, evenMesh(problem.geometry, problem.scaling, size, Math.min(problem.study.tolerance, LOOSEST_TOLERANCE))),
    0,
  );

export async function solveOnEvenMeshes(problem: ElasticProblem, run: Run): Promise<Course> {
  const { study } = problem;
  const { refinements = 0 } = study.settings;
  const tolerance = Math.min(study.tolerance, LOOSEST_TOLERANCE);
  const meshes = [evenCells(problem, elementSizeOf(problem))];
  for (const step of range(refinements)) meshes.push(splitInFour(meshes[step]));
  const levels: Level[] = [];
  const ending = await converge(problem, run, (_, __, own) =>
    withThreads(run, async (threads): Promise<Evidence | string> => {
      let floor = 0;
      // A single mesh is held against quadratic elements on it. Otherwise the last three meshes give the errors.
      for (const mesh of refinements === 0 ? [withDegree(meshes[0], 1), meshes[0]] : meshes.slice(-3)) {
        threads.reuse();
        const assembled = await assemble(problem, spacesOn(problem, mesh), accuracyFor(problem, mesh, tolerance), threads, own);
        if (!assembled) return TOO_CLOSE;
        const solved = await solveLevels(problem, assembled, threads, own);
        levels.push(solved.levels[FINEST]);
        floor = solved.floor;
      }
      return { levels, floor, gain: refinements === 0 ? 3 : undefined, limit: 'the options fix the resolution' };
    }),
  );
  const convergenceOrder = await probeOrder(problem, levels, run);
  return {
    ending,
    diagnostics: { elements: meshes.at(-1)!.cells.length, ...(convergenceOrder !== undefined && { convergenceOrder }) },
  };
}
