/** What the three methods of boundary elements share. Lengths are scaled. */
import { nearestOn } from '../../../boundary/basis/nearest.ts';
import { type Patch, sizeOf } from '../../../boundary/basis/patch.ts';
import { type Scaling, toScaled } from '../../../boundary/mesh/first-mesh.ts';
import type { ComplexVector } from '../../../boundary/waves/form.ts';
import type { Vector } from '../../../model/model.ts';
import type { ScatteringStudy, WaveSource } from '../../../model/scattering.ts';
import { range } from '../../../numerics/arrays.ts';
import { distance } from '../../../numerics/vector.ts';
import type { Ending } from './converge.ts';

/** All the passes of a solve. */
export interface Course {
  readonly ending: Ending;
  readonly diagnostics: Readonly<Record<string, number>>;
}

/** To follow "as". */
export const TOO_CLOSE = 'some faces lie too close together, for their size, to be integrated';

/** Whether the options ask for even meshes, in place of refinement to the tolerance. */
export const isEven = ({ settings }: ScatteringStudy): boolean =>
  settings.elementSize !== undefined || settings.refinements !== undefined;

export const sourcePointsOf = (sources: readonly WaveSource[], scaling: Scaling): Vector[] =>
  sources.flatMap((source) => (source.type === 'plane-wave' ? [] : [toScaled(scaling, source.at)]));

/** From a point to a cell. It is exact only within three radii of the cell's centre. */
export function gapTo(patch: Patch, position: Vector): number {
  const { center, radius } = sizeOf(patch);
  return distance(center, position) > 3 * radius ? distance(center, position) - radius : nearestOn(patch, position).distance;
}

/** Where the functions of layers are the real and the imaginary part of each of some levels: the vectors that pick each level out. */
export function levelPickers(count: number): ComplexVector[] {
  return range(count).map((level) => {
    const vector = new Float64Array(4 * count);
    vector[4 * level] = vector[4 * level + 3] = 1;
    return vector;
  });
}
