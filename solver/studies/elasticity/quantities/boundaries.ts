/** The force on each named boundary, and the peaks of stress on it. */
import { ElasticGoal } from '../../../boundary/adaptivity/elastic-goal.ts';
import { positionAt } from '../../../boundary/basis/patch.ts';
import { CORNERS } from '../../../boundary/basis/reference.ts';
import { IDENTITY } from '../../../boundary/fields/particular.ts';
import { FINEST, LEVELS, type Space } from '../../../boundary/space.ts';
import type { Vector } from '../../../model/model.ts';
import { listed } from '../../../model/places.ts';
import { groupBy, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { scale } from '../../../numerics/vector.ts';
import { type Estimate, integralError, steeringOf } from '../../common/boundary/measurement.ts';
import { exposedFaces, placeInWords } from '../../common/boundary/posed.ts';
import { addSupportLoads } from '../discretize.ts';
import type { PanelForce } from '../field-of.ts';
import { bitsOf, INFINITE } from '../marks.ts';
import { isSupport, partAlong } from '../posing/laws.ts';
import type { ElasticProblem } from '../posing/problem.ts';
import { measurePeaks } from './peaks.ts';
import { type ElasticMeasurement, type ElasticReadout, placed } from './states.ts';

function forceOn(problem: ElasticProblem, space: Space, forces: readonly PanelForce[]): Estimate<ElasticGoal> {
  const { dimension } = space.mesh;
  const area = problem.scaling.unit ** (dimension - 1);
  const components = range(dimension).map((axis) =>
    range(LEVELS).map((level) => area * sumOf(forces, ({ levels }) => levels[level][axis])),
  );
  const parts = components.flatMap(
    (levels, axis) =>
      steeringOf<ElasticGoal>(levels, (goal, weight) => {
        for (const support of forces.flatMap((force) => force.support ?? []))
          addSupportLoads(
            space,
            support,
            support.held.map((held) => partAlong(held, scale(IDENTITY[axis], -weight * area))),
            goal.loads,
          );
      }).parts,
  );
  return { value: components.map((levels) => levels[FINEST]), ...integralError(problem, components), steering: { parts } };
}

export interface BoundaryMeasurements {
  readonly measurements: readonly ElasticMeasurement[];
  /** The largest sum of the traction's magnitude over a named boundary, in SI. */
  readonly grossForce: number;
  readonly warnings: readonly string[];
}

export function measureElasticBoundaries(
  problem: ElasticProblem,
  space: Space,
  readout: ElasticReadout,
  forces: readonly PanelForce[],
): BoundaryMeasurements {
  const { field, scaling } = readout;
  const sidesOf = groupBy(field.sides, ({ cell }) => field.cells[cell].face);
  const forcesOf = groupBy(forces, ({ panel }) => field.cells[panel.cell].face);
  const [infinitePeaks, doubtfulPeaks, infiniteForces, gross]: [string[], string[], string[], number[]] = [[], [], [], []];
  let example: Vector | undefined;
  const measurements = [...problem.boundaryFaces].flatMap(([name, faces]) => {
    const own: ElasticMeasurement[] = [];
    const exposed = exposedFaces(problem, name)
      .filter((face) => !problem.laws[face].isBonded || isSupport(problem.laws[face]))
      .flatMap((face) => forcesOf.get(face)!);
    if (problem.jumps.some(([first, second]) => faces.includes(first) !== faces.includes(second))) infiniteForces.push(name);
    else if (exposed.length > 0) {
      own.push(placed(readout, 'boundaries', name, 'force', forceOn(problem, space, exposed)));
      gross.push(sumOf(exposed, (force) => force.gross));
    }
    const sides = faces.flatMap((face) => sidesOf.get(face)!);
    const singular = sides.map(({ cell }) => field.cells[cell]).find((cell) => bitsOf(cell, INFINITE) !== 0);
    if (!singular) {
      const { peaks, isWhole } = measurePeaks(problem, readout, name, sides);
      if (!isWhole) doubtfulPeaks.push(name);
      return [...own, ...peaks];
    }
    infinitePeaks.push(name);
    example ??= positionAt(
      singular.patch,
      CORNERS[singular.patch.shape].find((_, corner) => bitsOf(singular, INFINITE) & (1 << corner))!,
    );
    return own;
  });
  const warnings = [
    example &&
      `The stress is infinite at a notch, a clamped corner or a joint, as at ${placeInWords(scaling, example, field.dimension)}. So the peaks on ${listed(infinitePeaks)} are left out. For a finite peak, round the corner; or put a probe near it.`,
    doubtfulPeaks.length > 0 &&
      `A peak on ${listed(doubtfulPeaks)} is left out, as it may lie on an edge where a load or a misfit ends and the stress has no single value. For a value, let the load fall to zero there, or put a probe near it.`,
    infiniteForces.length > 0 &&
      `Faces with different given displacements touch, so the force between them is infinite. It is left out for ${listed(infiniteForces)}. For a finite value, leave a gap between them.`,
  ].filter((warning) => typeof warning === 'string');
  return { measurements, warnings, grossForce: scaling.unit ** (field.dimension - 1) * largestOf(gross, (each) => each) };
}
