/** Everything that a study reports from one solved mesh, and the scales that its errors are held against. */
import { ElasticGoal } from '../../../boundary/adaptivity/elastic-goal.ts';
import { polynomialsAt } from '../../../boundary/basis/cell-record.ts';
import { positionAt, sizeOf } from '../../../boundary/basis/patch.ts';
import { MIDDLES } from '../../../boundary/basis/reference.ts';
import { deformationOnSide } from '../../../boundary/fields/elastic-field.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { FINEST, type Space } from '../../../boundary/space.ts';
import { quoted } from '../../../model/places.ts';
import { innerProduct, largestOf, leastOf, sumOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { largestComponent } from '../../common/boundary/errors.ts';
import type { Measurements } from '../../common/boundary/measurement.ts';
import type { ElasticKind } from '../../common/elastic-outputs.ts';
import type { SolvedElasticField } from '../field-of.ts';
import { markedCells } from '../marks.ts';
import { meanMotionSteering } from '../mean-motion.ts';
import type { ElasticProblem } from '../posing/problem.ts';
import { measureElasticBodies } from './bodies.ts';
import { measureElasticBoundaries } from './boundaries.ts';
import { withCalmFeatures } from './calm.ts';
import { locateElasticProbe, measureElasticProbes } from './probes.ts';
import { type ElasticReadout, readingOf } from './states.ts';

type Sizes = Record<'stress' | 'strain' | 'displacement', number>;

/** The root mean square over the surface. */
function typicalSizes(readout: ElasticReadout): Sizes {
  const { field } = readout;
  const sums = { stress: 0, strain: 0, displacement: 0 };
  const total = sumOf(field.sides, ({ cell }) => sizeOf(field.cells[cell].patch).area);
  for (const side of field.sides) {
    const { patch } = field.cells[side.cell];
    const middle = MIDDLES[patch.shape];
    const [deformation] = deformationOnSide(field, side, middle, polynomialsAt(patch.shape, side.degrees, middle), FINEST);
    const reading = readingOf(readout, side.region, positionAt(patch, middle), FINEST, deformation);
    for (const kind of ['stress', 'strain', 'displacement'] as const)
      sums[kind] += (innerProduct(reading[kind], reading[kind]) * sizeOf(patch).area) / total;
  }
  return { stress: Math.sqrt(sums.stress), strain: Math.sqrt(sums.strain), displacement: Math.sqrt(sums.displacement) };
}

/** Where all that is reported is zero, it is held against this share of what is typical, or this share of what is imposed. */
const OF_TYPICAL = 0.1;
const OF_IMPOSED = 1e-6;

export interface ElasticMeasured extends Measurements<ElasticGoal> {
  readonly readout: ElasticReadout;
  readonly mesh: CellMesh;
}

export async function measureElasticity(
  problem: ElasticProblem,
  space: Space,
  { field, forces }: SolvedElasticField,
  digits: number,
  threads: Threads,
): Promise<ElasticMeasured> {
  const { study, scaling, deviation, leastExponent, regions } = problem;
  const raw = { field, plane: study.plane, scaling, deviation, leastExponent };
  const typical = typicalSizes(raw);
  // With nothing imposed, all is exactly zero.
  const imposed = OF_IMPOSED * problem.imposedStrain || 1;
  const imposedStress = imposed * leastOf(regions, ({ shear }) => shear);
  const mesh = withCalmFeatures(space.mesh, raw, Math.max(typical.stress, imposedStress));
  const readout = { ...raw, field: { ...field, cells: markedCells(mesh, problem.laws) } };
  const probes = study.probes.map((probe, index) => locateElasticProbe(readout, probe, problem.probeRegions[index]));
  const boundaries = measureElasticBoundaries(problem, space, readout, forces);
  const measurements = [
    ...(await measureElasticProbes(readout, probes, digits, threads, meanMotionSteering(problem, space, field))),
    ...boundaries.measurements,
    ...(study.bodyResults ? measureElasticBodies(problem, readout) : []),
  ];
  const largest = (kind: ElasticKind, ...least: number[]): number =>
    largestOf(measurements, (each) => (each.kind === kind ? largestComponent(each.value) : 0), Math.max(...least));
  const stress = largest('stress', OF_TYPICAL * typical.stress, imposedStress);
  const scales = {
    stress,
    strain: largest('strain', OF_TYPICAL * typical.strain, imposed),
    displacement: largest('displacement', OF_TYPICAL * typical.displacement, imposed * scaling.unit),
    force: largest(
      'force',
      boundaries.grossForce,
      1e-4 * Math.max(typical.stress, imposedStress) * scaling.unit ** (field.dimension - 1),
    ),
  };
  const ofProbes = probes.flatMap(({ name, fault }) =>
    fault
      ? `The stress ${fault} at the probe ${quoted(name)}, and is left out there. For a value, move the probe off the corner.`
      : [],
  );
  return { readout, mesh, measurements, scales, warnings: [...boundaries.warnings, ...ofProbes] };
}
