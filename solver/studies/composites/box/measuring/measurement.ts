/** One reported number as one grid gives it, and those of a probe. */
import { nearestOnFace } from '../../../../geometry/selecting/nearest.ts';
import type { ElasticStudy, Vector } from '../../../../model/model.ts';
import { range } from '../../../../numerics/arrays.ts';
import { boxDistance } from '../../../../numerics/vector.ts';
import { VOCABULARIES, type VectorName } from '../../../common/conduction-words.ts';
import { kindOf, stateValues, unitOf } from '../../../common/elastic-outputs.ts';
import { doMeet } from '../faces.ts';
import type { BoxStudy } from '../laws.ts';
import type { Reader, Reading } from '../readings.ts';

export interface Spot {
  readonly at: Vector;
  /** Whether an interface cuts voxels there, and whether faces meet there, as they do wherever a slope is infinite. */
  readonly isOnInterface: boolean;
  readonly isAtJunction: boolean;
  /** Near a junction: see `Reader.misfitNear`. */
  readonly misfit: number;
}

export interface Measurement {
  /** A section of the result, a name in it unless that is `values`, and a key. */
  readonly place: readonly string[];
  /** Those of one kind share a scale. */
  readonly kind: string;
  readonly unit: string;
  readonly values: readonly number[];
  readonly shape: 'number' | 'list' | 'matrix';
  /** An integral converges more evenly than a level at a point, and that more evenly than a slope. */
  readonly roughness: 'integral' | 'level' | 'slope';
  /** Of a slope: where it is read. */
  readonly spot?: Spot;
  /** Of a peak: whether its place is reported too. */
  readonly peak?: { readonly isPlaced: boolean };
}

export interface Measured {
  readonly measurements: readonly Measurement[];
  /** The least scale of some kinds. */
  readonly floors: Readonly<Record<string, number>>;
  /** The least u. */
  readonly lowest: number;
}

type Form = Pick<BoxStudy, 'type'> & { readonly plane?: ElasticStudy['plane'] };

export const shaped = (value: number | readonly number[]): Pick<Measurement, 'values' | 'shape'> =>
  typeof value === 'number' ? { values: [value], shape: 'number' } : { values: value, shape: 'list' };

export function vectorOf({ sign, isFlux }: VectorName, state: readonly number[]): number[] {
  return (isFlux ? state.slice(state.length / 2) : state.slice(0, state.length / 2)).map((part) => sign * part);
}

export const elasticState = (state: readonly number[]): { strain: number[]; stress: number[] } => ({
  strain: state.slice(0, 6),
  stress: state.slice(6),
});

export function probeMeasurements({ type, plane }: Form, name: string, { level, state }: Reading): Measurement[] {
  if (type === 'elasticity') {
    return Object.entries({ displacement: level, ...stateValues(elasticState(state), plane) }).map(([key, value]) => ({
      place: ['probes', name, key],
      kind: kindOf(key),
      unit: unitOf(key, plane),
      roughness: key === 'displacement' ? 'level' : 'slope',
      ...shaped(value),
    }));
  }
  const words = VOCABULARIES[type];
  return [
    { place: ['probes', name, words.level.key], kind: 'level', unit: words.level.unit, roughness: 'level', ...shaped(level[0]) },
    ...words.vectors.map((vector): Measurement => {
      const kind = vector.isFlux ? 'flux' : 'gradient';
      return {
        place: ['probes', name, vector.key],
        kind,
        unit: vector.unit,
        roughness: 'slope',
        ...shaped(vectorOf(vector, state)),
      };
    }),
  ];
}

/** A peak is only found to within a few voxels of a junction. Every corner of an image's voxels may be one. */
export function spotAt(reader: Reader, at: Vector, isPeak: boolean): Spot {
  const { problem, spacings } = reader.grid;
  const {
    mesh,
    size,
    contents: { image },
    dimension,
  } = problem;
  const hasJunction = (voxels: number): boolean => {
    const reach = isPeak ? voxels * Math.max(...spacings) : 1e-6 * size;
    const isNear = (face: number): boolean =>
      boxDistance(mesh.faces[face].box, { min: at, max: at }) <= reach && nearestOnFace(mesh, face, at).distance <= reach;
    const isOnLine = (axis: number): boolean =>
      Math.abs(at[axis] - image!.voxelSize[axis] * Math.round(at[axis] / image!.voxelSize[axis])) <= reach;
    return (
      doMeet(mesh, [...mesh.faces.keys()].filter(isNear)) || (image !== undefined && range(dimension).filter(isOnLine).length > 1)
    );
  };
  // The overshoot beside a corner peaks farther from it than an infinite slope does.
  const misfit = hasJunction(4) ? reader.misfitNear(at) : 0;
  return { at, isOnInterface: reader.isNearInterface(at), isAtJunction: hasJunction(2.5), misfit };
}
