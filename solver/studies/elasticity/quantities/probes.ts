/** The displacement and the stress at a probe. As in conduction, its steps are the largest over a few points nearby. */
import { ElasticGoal } from '../../../boundary/adaptivity/elastic-goal.ts';
import { shareAtSingularity } from '../../../boundary/adaptivity/levels.ts';
import { positionAt, sizeOf } from '../../../boundary/basis/patch.ts';
import {
  type Deformation,
  deformationOnSide,
  ELASTIC_PARTS,
  type ElasticField,
  vectorPart,
} from '../../../boundary/fields/elastic-field.ts';
import { deformationInside } from '../../../boundary/fields/elastic-interior.ts';
import type { FieldSide } from '../../../boundary/fields/layer-field.ts';
import { distanceToSharpFeature, feetOf, type Location } from '../../../boundary/fields/location.ts';
import { IDENTITY } from '../../../boundary/fields/particular.ts';
import { errorAtTip } from '../../../boundary/fields/tips.ts';
import { FINEST } from '../../../boundary/space.ts';
import type { Probe, Vector } from '../../../model/model.ts';
import { flatNumbers } from '../../../model/results.ts';
import { largestOf, range } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { between, length, scale } from '../../../numerics/vector.ts';
import { type Component, type Estimate, estimateFrom, withTipError } from '../../common/boundary/measurement.ts';
import { locateProbe } from '../../common/boundary/posed.ts';
import { seamShare, type Site, sitesFor, standOff } from '../../common/boundary/sites.ts';
import { stateValues } from '../../common/elastic-outputs.ts';
import type { ElasticState } from '../../common/elastic-state.ts';
import { bitsOf, hasSolvedTraction, INFINITE, NO_LIMIT } from '../marks.ts';
import type { MeanSteering } from '../mean-motion.ts';
import {
  addGradientAt,
  addMoveAt,
  type ElasticMeasurement,
  type ElasticReadout,
  placed,
  readingOf,
  sensitivityOf,
  unseenShare,
} from './states.ts';

export interface LocatedProbe {
  readonly name: string;
  readonly location: Location<FieldSide>;
  /** Set where the stress has no value there. */
  readonly fault: 'is infinite' | 'has no single value' | undefined;
}

/** On a corner, the side whose traction is given knows the stress best. */
export function locateElasticProbe({ field, scaling, deviation }: ElasticReadout, probe: Probe, region?: number): LocatedProbe {
  const location = locateProbe(field, probe, scaling, deviation, region);
  if (!location.isOnSharpFeature) return { name: probe.name, location, fault: undefined };
  const { position } = location;
  const slack = 2 * (location.foot.distance + deviation) + 1e-8;
  const feet = feetOf(
    field.cells,
    field.sides.filter((side) => side.region === location.region),
    position,
    slack,
  );
  const isOn = (first: number): boolean =>
    feet.some(({ side, point }) => {
      const cell = field.cells[side.cell];
      return distanceToSharpFeature({ ...cell, sharpness: bitsOf(cell, first) }, point, position) <= slack;
    });
  const foot = feet.find(({ side }) => !hasSolvedTraction(field.cells[side.cell])) ?? location.foot;
  const fault = isOn(INFINITE) ? 'is infinite' : isOn(NO_LIMIT) ? 'has no single value' : undefined;
  return { name: probe.name, location: { ...location, foot, isOnSurface: true }, fault };
}

interface Reading {
  readonly site: Site;
  readonly position: Vector;
  readonly levels: readonly Deformation[];
}

async function read(field: ElasticField, sites: readonly Site[], digits: number, threads: Threads): Promise<Reading[]> {
  const interior = await deformationInside(
    field,
    sites.filter((site) => 'position' in site),
    0,
    digits,
    threads,
  );
  let next = 0;
  return sites.map((site) =>
    'position' in site
      ? { site, position: site.position, levels: interior[next++] }
      : {
          site,
          position: positionAt(field.cells[site.side.cell].patch, site.point),
          levels: deformationOnSide(field, site.side, site.point),
        },
  );
}

/** The probe's own reading, which just under a curved surface is interpolated from that of the surface and a deeper one. */
function ownReading(field: ElasticField, location: Location<FieldSide>, first: Reading): Reading {
  const { foot, position } = location;
  const depth = standOff(field, location);
  if (depth === 0) return first;
  const levels = deformationOnSide(field, foot.side, foot.point).map(({ value, gradient }, level): Deformation => {
    const [deep, fraction] = [first.levels[level], foot.distance / depth];
    const row = (axis: number): Vector => between(gradient[axis], deep.gradient[axis], fraction);
    return { value: between(value, deep.value, fraction), gradient: [row(0), row(1), row(2)] };
  });
  return { site: foot, position, levels };
}

function measureProbe(
  readout: ElasticReadout,
  { name, location, fault }: LocatedProbe,
  readings: readonly Reading[],
  steerMean: MeanSteering | undefined,
): ElasticMeasurement[] {
  const { field, plane, scaling } = readout;
  const { foot, region, isOnSharpFeature } = location;
  const { width } = sizeOf(field.cells[foot.side.cell].patch);
  // Marking works on simplified geometry, which a point very near the surface may lie outside of.
  const isShallow = foot.distance <= 0.02 * width;
  const siteOf = ({ site }: Reading): Site => (isShallow && 'position' in site ? foot : site);
  const leastShare = shareAtSingularity(readout.leastExponent, isOnSharpFeature && fault !== undefined);
  const states = readings.map(({ position, levels }) =>
    levels.map((each, level) => readingOf(readout, region, position, level, each)),
  );
  const moves = readings.flatMap((reading, index) =>
    range(field.dimension).map((axis): Component<ElasticGoal> => ({
      levels: states[index].map(({ displacement }) => displacement[axis]),
      addTo(goal: ElasticGoal, weight: number): void {
        const along = scale(IDENTITY[axis], weight * scaling.unit);
        addMoveAt(goal, field, siteOf(reading), along);
        steerMean?.(goal, region, reading.position, along);
      },
    })),
  );
  const ofTip = largestOf(range(isShallow ? field.dimension : 0), (axis) =>
    errorAtTip(
      field.cells[foot.side.cell],
      (point) => scaling.unit * deformationOnSide(field, foot.side, point)[FINEST].value[axis],
    ),
  );
  const ofMoves = estimateFrom(states[0][FINEST].displacement.slice(0, field.dimension), moves, leastShare);
  const displacement = placed(readout, 'probes', name, 'displacement', withTipError(ofMoves, foot.side.cell, ofTip));
  if (fault) return [displacement];
  const values = states.map((levels) => levels.map((state) => stateValues(state, plane)));
  const estimateOf = (key: string): Estimate<ElasticGoal> => {
    const components = readings.flatMap((reading, index) =>
      flatNumbers(values[0][FINEST][key]).map((_, part): Component<ElasticGoal> => ({
        levels: values[index].map((own) => flatNumbers(own[key])[part]),
        addTo(goal: ElasticGoal, weight: number): void {
          const valueOf = (state: ElasticState): number => weight * flatNumbers(stateValues(state, plane)[key])[part];
          addGradientAt(goal, field, siteOf(reading), sensitivityOf(readout, region, reading.levels[FINEST].gradient, valueOf));
        },
      })),
    );
    return estimateFrom(values[0][FINEST][key], components, leastShare);
  };
  const { shear } = field.regions[region];
  const [stress, strain] = [estimateOf('stress'), estimateOf('strain')];
  const ownStrain = largestOf(readings[0].levels[FINEST].gradient, length);
  const reach = Math.max(foot.distance, width / (1 + Math.max(...foot.side.degrees)) ** 2);
  const traceRounding = 30 * Number.EPSILON * largestOf(vectorPart(foot.side, FINEST, ELASTIC_PARTS.trace), Math.abs);
  const rounding = traceRounding / reach + seamShare(field, location) * ownStrain;
  const unseen = isShallow ? unseenShare(field, foot.side) * ownStrain : 0;
  const ofStates = Object.keys(values[0][FINEST]).map((key) => {
    const estimate = key === 'strain' ? strain : key === 'stress' ? stress : estimateOf(key);
    // A number that is made of the stress stands still by luck more easily than all its components do.
    const [factor, least] = key === 'strain' ? [1, 0] : [2 * shear, stress.error];
    const steering = least > estimate.error ? stress.steering : estimate.steering;
    return placed(readout, 'probes', name, key, {
      value: estimate.value,
      steering,
      error: Math.max(least, estimate.error) + factor * unseen,
      rounding: factor * rounding,
    });
  });
  return [displacement, ...ofStates];
}

export async function measureElasticProbes(
  readout: ElasticReadout,
  probes: readonly LocatedProbe[],
  digits: number,
  threads: Threads,
  steerMean?: MeanSteering,
): Promise<ElasticMeasurement[]> {
  const { field } = readout;
  const sites = probes.map(({ location }) => sitesFor(field, location));
  const all = await read(field, sites.flat(), digits, threads);
  let start = 0;
  return probes.flatMap((probe, index) => {
    const [first, ...nearby] = all.slice(start, (start += sites[index].length));
    return measureProbe(readout, probe, [ownReading(field, probe.location, first), ...nearby], steerMean);
  });
}
