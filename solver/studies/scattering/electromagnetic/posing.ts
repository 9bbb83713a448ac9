/** A study as the surface-current method takes it: its equations, its ports and its first mesh. */
import { sidesOf } from '../../../boundary/current-space.ts';
import { type CellMesh, LEAST_DEGREE } from '../../../boundary/mesh/cell-mesh.ts';
import { firstMesh, scalingFor } from '../../../boundary/mesh/first-mesh.ts';
import type { WaveSettings } from '../../../boundary/waves/forecast.ts';
import type { Resolution } from '../../../boundary/waves/mesh.ts';
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { formatNumber } from '../../../model/format.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Complex } from '../../../model/results.ts';
import type { ScatteringStudy } from '../../../model/scattering.ts';
import { largestOf } from '../../../numerics/arrays.ts';
import { modulus } from '../../../numerics/complex.ts';
import { boxDiagonal } from '../../../numerics/vector.ts';
import { memoryLimit } from '../../memory.ts';
import type { MeshedModel } from '../../method.ts';
import { poseWaves } from '../common/problem.ts';
import type { Formulation } from './formulations.ts';
import { arrangementOf, type Problem } from './layout.ts';
import { loopRoundingOf, magnificationOf, needsDoubles } from './low-frequency.ts';
import { placeCoax } from './ports/coax.ts';
import { placeGap } from './ports/gap.ts';
import type { PlacedPort } from './ports/port.ts';
import { combinedWeights } from './resonances.ts';
import type { Equations } from './system.ts';

export interface Posed {
  readonly problem: Problem;
  readonly equations: Equations;
  readonly ports: readonly PlacedPort[];
  /** With the edges that ports need, but not yet sized for the waves. */
  readonly base: CellMesh;
  /** For each face, the largest wavenumber beside it. */
  readonly wavenumbers: readonly number[];
}

export const FINEST_ACCURACY = 1e-12;
const MOST_ROUNDING = 0.01;

/**
 * A wave that dies away within a body, as in a good conductor, does not travel along its surface. The currents there follow the
 * waves outside.
 */
function travellingPart(wavenumber: Complex, size: number): number {
  return modulus(wavenumber) / (1 + ((wavenumber.im * size) / 10) ** 2);
}

export function pose(meshed: MeshedModel, study: ScatteringStudy): Posed {
  const problem: Problem = poseWaves(meshed, study);
  const scaling = scalingFor(meshed.mesh, 1);
  const base = firstMesh(meshed.mesh, scaling, Math.min(1e-5, 0.01 * study.tolerance));
  const arrangement = arrangementOf(problem, scaling, base);
  if (arrangement.faces.every((face) => sidesOf(face).length === 0))
    refuse(study.ground!.origin, 'All the bodies lie flat in the ground, which is metal already. Raise them, or lower the ground.');
  const lowest = study.frequency * Math.sqrt(loopRoundingOf(arrangement, base) / MOST_ROUNDING);
  if (study.frequency < lowest) {
    const cause = `Below about ${formatNumber(1.1 * lowest, 2)} Hz this model is so small against the wavelength that rounding hides its currents.`;
    refuse(
      { ...study.origin, path: [...study.origin.path, 'frequency'] },
      `${cause} Raise the frequency, or use an electrostatics study.`,
    );
  }
  const ports = study.ports.map((port) =>
    port.type === 'gap'
      ? placeGap(port, base, arrangement, meshed.mesh)
      : placeCoax(
          port,
          port.on.flatMap((name) => meshed.boundaryFaces.get(name)!),
          base,
          arrangement,
        ),
  );
  const formulation = (study.settings.formulation ?? 'pmchwt') as Formulation;
  const wavenumbers = arrangement.faces.map(({ back, front }, face) =>
    largestOf([back, front], (region) =>
      region === VOID
        ? 0
        : travellingPart(arrangement.media[region].wavenumber, boxDiagonal(meshed.mesh.faces[face].box) / arrangement.scaling.unit),
    ),
  );
  const equations = { ...arrangement, formulation, combined: combinedWeights(base, arrangement) };
  return { problem, equations, ports, base, wavenumbers };
}

/** The currents that a port drives are weak far from it, and often far smoother than a wave along the surface. */
export function resolutionOf({ problem, ports, wavenumbers }: Posed, tolerance = problem.study.tolerance, scale = 1): Resolution {
  const spareDegrees = Number(ports.length === 0);
  const wavenumberOf = (face: number): number => scale * wavenumbers[face];
  return {
    tolerance: ports.length === 0 ? tolerance : 3 * tolerance,
    wavenumberOf,
    leastDegree: LEAST_DEGREE,
    mostDegree: 5 + spareDegrees,
    spareDegrees,
  };
}

export const firstAccuracy = ({ problem, equations }: Posed): number =>
  Math.max(FINEST_ACCURACY, Math.min(0.01 * problem.study.tolerance, 1e-4) / magnificationOf(equations));

export const settingsOf = ({ equations, ports }: Posed, mesh: CellMesh, accuracy: number): WaveSettings => ({
  accuracy,
  memory: memoryLimit(),
  precise: needsDoubles(equations, mesh, accuracy),
  rightSides: Math.max(1, ports.length),
});
