/** How a body turns the axes of its material. */
import { AT_REST, compose, motionOf } from '../../geometry/placement.ts';
import type { Placement } from '../../model/model.ts';
import { transposed, type Rows } from '../../numerics/small-matrix.ts';
import { ZERO } from '../../numerics/vector.ts';

/** The matrix that takes the material's axes to the model's. Undefined where none of the rotations is given. */
export function turnOf(...rotations: readonly Placement['rotate'][]): Rows | undefined {
  if (!rotations.some(Boolean)) return undefined;
  const motions = rotations.map((rotate) => motionOf({ rotate }, () => ({ min: ZERO, max: ZERO })));
  return transposed(motions.reduce(compose, AT_REST).axes);
}
