/** What a solve is likely to cost, from its first mesh and its tolerance: a rule of thumb, fitted to the benchmark. */
import { edgeKeyOf, STRONG_EXPONENT } from '../../boundary/mesh/cell-mesh.ts';
import { buildSpace } from '../../boundary/space.ts';
import type { Forecast } from '../../model/results.ts';
import { range, sumOf } from '../../numerics/arrays.ts';
import type { Problem } from './posing/problem.ts';

/** For each unknown of the last mesh, over all passes, on two cores. */
const COSTS = { 2: { bytes: 1e4, seconds: 6e-4 }, 3: { bytes: 3.5e4, seconds: 1.3e-3 } };

export function forecastOf({ firstMesh: mesh, layout, study }: Problem): Forecast {
  const space = buildSpace(mesh, layout);
  const digits = Math.max(1, -Math.log10(study.tolerance));
  // Grading adds unknowns to each panel beside a strong singularity, though less so the more of them share the error.
  const beside = sumOf(space.panels, (panel) => {
    const cell = mesh.cells[panel.cell];
    const features = range(cell.patch.shape).map((index) =>
      mesh.dimension === 2 ? mesh.corners.get(cell.vertices[index]) : mesh.lines.get(edgeKeyOf(cell, index)),
    );
    return sumOf(features, (feature) => Number(feature !== undefined && feature.exponent < STRONG_EXPONENT));
  });
  const graded = (mesh.dimension === 2 ? 1.5 : 25) * digits ** 2 * beside ** 0.8;
  const unknowns = Math.round(space.count * Math.max(1, 0.5 * digits) + graded);
  const { bytes, seconds } = COSTS[mesh.dimension];
  return { unknowns, bytes: 1e8 + unknowns * bytes, seconds: 0.3 + unknowns * seconds };
}
