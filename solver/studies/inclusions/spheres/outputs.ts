/** What the model reports. */
import { frameAlong } from '../../../geometry/placement.ts';
import type { ElasticStudy, Probe, Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import { flatNumbers, type Numbers, type Quantities, type Quantity } from '../../../model/results.ts';
import { accumulate, bestOf, groupBy, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { addScaled, distance, normalize, subtract } from '../../../numerics/vector.ts';
import { kindOf, listedTensor, stateValues, unitOf, type ElasticOutputs } from '../../common/elastic-outputs.ts';
import { principalStresses, vonMises } from '../../common/elastic-state.ts';
import { IN_A_HOLE } from '../../common/warnings.ts';
import type { MeshedModel } from '../../method.ts';
import { climb } from '../climb.ts';
import type { State } from '../laws.ts';
import { elasticStateOf } from '../measures.ts';
import type { Cluster } from './cluster.ts';
import type { Errors, SphereField } from './sphere-field.ts';

const ROUNDING = 1e-12;

/** A norm covers each component, and Von Mises' stress but for a factor of sqrt(3/2). */
function quantitiesOf(
  { surroundings }: SphereField,
  values: Record<string, Numbers>,
  errors: Errors & { displacement?: number },
): Quantities {
  return Object.fromEntries(
    Object.entries(values).map(([key, value]): [string, Quantity] => {
      const kind = kindOf(key);
      const error =
        kind === 'stress'
          ? (/vonMises/i.test(key) ? Math.sqrt(1.5) : 1) * surroundings.modulus * errors.stress
          : kind === 'strain'
            ? errors.strain
            : errors.displacement!;
      return [key, { value, error: error + ROUNDING * largestOf(flatNumbers(value), Math.abs), unit: unitOf(key, undefined) }];
    }),
  );
}

export function probeQuantities(field: SphereField, { at, origin }: Probe): Quantities {
  const [sphere, around] = [field.locate(at) ?? refuse(origin, IN_A_HOLE), field.errorsInHost(at)];
  const state = elasticStateOf(field.surroundings, sphere < 0 ? field.inHost(at) : field.meanOf(sphere));
  const errors = sphere < 0 ? around : { ...around, ...field.errorsInside(sphere, at) };
  return quantitiesOf(field, { displacement: field.displacementAt(at), ...stateValues(state, undefined) }, errors);
}

/** Evenly over a hemisphere, as opposite places have the same state. */
const WAYS = range(24).map((rank): Vector => {
  const [z, turn] = [(rank + 0.5) / 24, 2.399963229728653 * rank];
  return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
});
/** So many spheres are searched closely. */
const SEARCHED = 6;

interface Peak {
  readonly value: number;
  readonly sphere: number;
  /** The normal there. */
  readonly at: Vector;
}

/** Each sphere's peak on either side of its surface, roughly, and the highest ones closely. The highest comes first. */
function* peaksOf(field: SphereField, spheres: readonly number[], score: (state: State) => number): Generator<void, Peak[]> {
  const tryAt = (sphere: number, way: Vector): Peak => ({
    value: score(field.beside(sphere, normalize(way))),
    sphere,
    at: normalize(way),
  });
  const closely = (peak: Peak): Peak =>
    climb(
      peak,
      0.25,
      (way) => frameAlong(way, way).axes.slice(0, 2),
      (way) => tryAt(peak.sphere, way),
      24,
    );
  const ranked = (peaks: readonly Peak[]): Peak[] => peaks.toSorted((a, b) => b.value - a.value);
  // Like spheres have their peaks in like places, so those of the first few are tried on all.
  const fully = (sphere: number): Peak =>
    bestOf(
      ranked(WAYS.map((way) => tryAt(sphere, way)))
        .slice(0, 4)
        .map(closely),
      ({ value }) => value,
    );
  const ways = [...spheres.slice(0, 2).map((sphere) => fully(sphere).at), ...(spheres.length > SEARCHED ? WAYS : [])];
  const rough: Peak[] = [];
  for (const sphere of spheres) {
    rough.push(
      bestOf(
        ways.map((way) => tryAt(sphere, way)),
        ({ value }) => value,
      ),
    );
    yield;
  }
  const peaks = ranked(rough).map((peak, rank) => (rank < SEARCHED ? fully(peak.sphere) : peak));
  return ranked(
    peaks.map((peak) =>
      field.isPore(peak.sphere) ? peak : { ...peak, value: Math.max(peak.value, score(field.meanOf(peak.sphere))) },
    ),
  );
}

function surfaceErrors(field: SphereField, sphere: number): Errors {
  const center = field.centerOf(sphere);
  const others = range(field.count).filter((other) => other !== sphere);
  const nearest =
    others.length > 0 ? [bestOf(others, (other) => field.radiusOf(other) - distance(center, field.centerOf(other)))] : [];
  return field.errorsOnSurface(
    sphere,
    nearest.map((other) => addScaled(center, normalize(subtract(field.centerOf(other), center)), field.radiusOf(sphere))),
  );
}

function* boundaryQuantities(field: SphereField, spheres: readonly number[]): Generator<void, Quantities> {
  const stressOf = (state: State): readonly number[] => elasticStateOf(field.surroundings, state).stress;
  const scores = {
    maxVonMises: (state: State): number => vonMises(stressOf(state)),
    maxPrincipalStress: (state: State): number => principalStresses(stressOf(state))[0],
  };
  const errors = new Map<number, number>();
  for (const sphere of spheres) {
    errors.set(sphere, surfaceErrors(field, sphere).stress);
    yield;
  }
  const found: Quantities = spheres.every(field.isPore) ? { force: { value: [0, 0, 0], error: 0, unit: 'N' } } : {};
  for (const [key, score] of Object.entries(scores)) {
    const peaks = yield* peaksOf(field, spheres, score);
    const [{ value, sphere, at }, { modulus }] = [peaks[0], field.surroundings];
    // A lower peak with a larger error may be the true one.
    const stress =
      largestOf(peaks, (peak) => errors.get(peak.sphere)! - (value - peak.value) / modulus) + (1e-9 * Math.abs(value)) / modulus;
    Object.assign(found, quantitiesOf(field, { [key]: value }, { stress, strain: 0 }));
    // Opposite places are alike in the model, which so cannot tell on which side the peak is.
    found.peakAt ??= {
      value: addScaled(field.centerOf(sphere), at, field.radiusOf(sphere)),
      error: field.count > 1 ? 2 * field.radiusOf(sphere) : 1e-5 * field.radiusOf(sphere),
      unit: 'm',
    };
  }
  return found;
}

function bodyQuantities(field: SphereField, spheres: readonly number[]): Quantities {
  const [mean, whole] = [new Float64Array(13), sumOf(spheres, (sphere) => field.radiusOf(sphere) ** 3)];
  const shareOf = (sphere: number): number => field.radiusOf(sphere) ** 3 / whole;
  for (const sphere of spheres) accumulate(mean, field.meanOf(sphere), shareOf(sphere));
  const errorOf = (kind: keyof Errors): number => sumOf(spheres, (sphere) => shareOf(sphere) * field.meanErrors(sphere)[kind]);
  const { stress, strain } = elasticStateOf(field.surroundings, mean);
  const values = { meanStress: listedTensor(stress, undefined), meanStrain: listedTensor(strain, undefined) };
  return quantitiesOf(field, values, { stress: errorOf('stress'), strain: errorOf('strain') });
}

/** Yields between long steps. */
export function* outputsOf(
  { model, boundaryFaces }: MeshedModel,
  study: ElasticStudy,
  { spheres }: Cluster,
  field: SphereField,
): Generator<void, ElasticOutputs> {
  const [probes, boundaries] = [[], []] as [string, Quantities][][];
  for (const probe of study.probes) {
    probes.push([probe.name, probeQuantities(field, probe)]);
    yield;
  }
  const onFace = groupBy(spheres.keys(), field.faceOf);
  for (const [name, faces] of boundaryFaces)
    boundaries.push([
      name,
      yield* boundaryQuantities(
        field,
        faces.flatMap((face) => onFace.get(face) ?? []),
      ),
    ]);
  const solid = groupBy(
    range(spheres.length).filter((sphere) => !field.isPore(sphere)),
    (sphere) => spheres[sphere].body,
  );
  return {
    probes: Object.fromEntries(probes),
    boundaries: Object.fromEntries(boundaries),
    ...(study.bodyResults && {
      bodies: Object.fromEntries([...solid].map(([body, own]) => [model.bodies[body].name, bodyQuantities(field, own)])),
    }),
  };
}
