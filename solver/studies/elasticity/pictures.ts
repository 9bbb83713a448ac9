/** A solution's fields for drawing: on the surface, and at many points inside. */
import { errorFromSteps, stepsOf } from '../../boundary/adaptivity/levels.ts';
import { positionAt } from '../../boundary/basis/patch.ts';
import { deformationOnSide } from '../../boundary/fields/elastic-field.ts';
import { deformationInside } from '../../boundary/fields/elastic-interior.ts';
import { toScaled } from '../../boundary/mesh/first-mesh.ts';
import { FINEST } from '../../boundary/space.ts';
import { pointAt } from '../../model/datasets.ts';
import type { PointField, SurfaceDataset } from '../../model/results.ts';
import type { Threads } from '../../numerics/threads.ts';
import { divideSurface, PICTURE_DIGITS, placeSamples } from '../common/boundary/surface.ts';
import { elasticFields, type ElasticReading } from '../common/elastic-outputs.ts';
import { vonMises } from '../common/elastic-state.ts';
import { type ElasticReadout, readingOf, stateOf } from './quantities/states.ts';

export function elasticSurface(readout: ElasticReadout): SurfaceDataset {
  const { field, scaling, plane } = readout;
  const [readings, errors]: [ElasticReading[], number[]] = [[], []];
  const surface = divideSurface(field, scaling, (side, place, basis) => {
    const levels = deformationOnSide(field, side, place, basis);
    readings.push(readingOf(readout, side.region, positionAt(field.cells[side.cell].patch, place), FINEST, levels[FINEST]));
    errors.push(errorFromSteps(stepsOf(levels.map(({ gradient }) => vonMises(stateOf(readout, side.region, gradient).stress))), 0));
  });
  const error: PointField = {
    name: 'vonMisesError',
    label: 'Von Mises stress error',
    unit: 'Pa',
    components: 1,
    values: Float64Array.from(errors),
  };
  return { ...surface, fields: [...elasticFields(readings.length, plane, (point) => readings[point]), error] };
}

export async function sampleElasticFields(
  readout: ElasticReadout,
  points: Float64Array,
  regions: Int32Array,
  threads: Threads,
): Promise<PointField[]> {
  const { field, scaling, plane } = readout;
  const { feet, interior } = await placeSamples(field, scaling, points, regions, threads);
  const inside = await deformationInside(field, interior, FINEST, PICTURE_DIGITS, threads);
  let next = 0;
  return elasticFields(feet.length, plane, (point) => {
    const foot = feet[point];
    const [deformation] = foot ? deformationOnSide(field, foot.side, foot.point, undefined, FINEST) : inside[next++];
    return readingOf(readout, regions[point], toScaled(scaling, pointAt(points, point)), FINEST, deformation);
  });
}
