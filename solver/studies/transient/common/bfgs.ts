/** The update of Broyden, Fletcher, Goldfarb and Shanno. */
import { innerProduct } from '../../../numerics/arrays.ts';
import { applied, type Rows, tabulated } from '../../../numerics/small-matrix.ts';

/** The inverse Hessian after a step over which the gradient changed by `turn`. Undefined if that shows no positive curvature. */
export function updatedInverse(inverse: Rows, step: readonly number[], turn: readonly number[]): number[][] | undefined {
  const [curvature, image] = [innerProduct(step, turn), applied(inverse, turn)];
  if (!(curvature > 0)) return undefined;
  const stretch = 1 + innerProduct(turn, image) / curvature;
  return tabulated(
    step.length,
    step.length,
    (i, j) => inverse[i][j] + (stretch * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / curvature,
  );
}
