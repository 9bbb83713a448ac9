/**
 * The error of a value on the finest level, from its distances to the two coarser ones.
 *
 * The step from the middle level alone is no estimate: on a symmetric cell every second degree does nothing, and a point
 * value may stand still by luck. So a share of the whole step, over two degrees, is the least that is reported. Where the last
 * step is a large part of the whole, the levels close in slowly, and the estimate rises to the whole step.
 */
import { largestOf } from '../../numerics/arrays.ts';
import { FINEST } from '../space.ts';

export interface Steps {
  /** The larger of the distances from the two coarser levels. */
  readonly whole: number;
  /** That from the middle level. */
  readonly last: number;
}

/** Two degrees are taken to cut an error to no less than this share of the whole step. */
export const BEST_CONTRACTION = 0.2;

export function stepsOf(levels: readonly number[]): Steps {
  const last = Math.abs(levels[FINEST] - levels[FINEST - 1]);
  return { whole: Math.max(last, Math.abs(levels[FINEST] - levels[0])), last };
}

/** Over components, or over points near each other. */
export function largestSteps(all: readonly Steps[]): Steps {
  return { whole: largestOf(all, ({ whole }) => whole), last: largestOf(all, ({ last }) => last) };
}

/** `leastShare` is what is known to be left of the whole step at the least, and may be more than 1. */
export function errorFromSteps({ whole, last }: Steps, leastShare: number): number {
  // With a contraction q for each degree, last / whole = q / (1 + q), and q / (1 - q) of the last step is left. That is doubled.
  const left = 2 * last < whole ? (2 * last * last) / (whole - 2 * last) : whole;
  return Math.max(Math.max(BEST_CONTRACTION, leastShare) * whole, Math.min(whole, Math.max(last, left)));
}

/**
 * In the innermost cells at a singularity the trace's degree goes from 1 to 3, and the error falls only by r = 3^(-4 exponent),
 * or by its square root at the point itself. What is left is then r / (1 - r) of the whole step. That is raised by half.
 */
export function shareAtSingularity(exponent: number, isAtPoint: boolean): number {
  const contraction = 3 ** (-(isAtPoint ? 2 : 4) * Math.max(exponent, 1e-3));
  return (1.5 * contraction) / (1 - contraction);
}
