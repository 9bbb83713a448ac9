/** Polynomials by their values at the 16 Gauss-Legendre nodes of [0, 1]. */
import { innerProduct, range, sumOf } from '../../numerics/arrays.ts';
import { gaussRule, legendreWeights } from '../../numerics/gauss.ts';
import { Lagrange } from '../../numerics/polynomials.ts';

export const ORDER = 16;
export const { nodes: NODES, weights: WEIGHTS } = gaussRule(ORDER);

const BASIS = new Lagrange(NODES);

/** The Lagrange polynomials at t. */
export const basisAt = (t: number): Float64Array => BASIS.at(t);

/** The first value is taken out, so that a large offset costs no digits. */
export function interpolated(values: ArrayLike<number>, basis: Float64Array): number {
  return values[0] + basis.reduce((sum, share, node) => sum + share * (values[node] - values[0]), 0);
}

/** Row i, column j: the integral of Lagrange polynomial j from 0 to node i. */
export const INTEGRATION: readonly Float64Array[] = range(ORDER).map((row) => {
  const bases = range(ORDER).map((point) => basisAt(NODES[row] * NODES[point]));
  return NODES.map((_, column) => NODES[row] * sumOf(range(ORDER), (point) => WEIGHTS[point] * bases[point][column]));
});

const SLOPES = Array.from(NODES, (t) => BASIS.slopesAt(t));

export const derivativeAtNode = (values: Float64Array, at: number): number =>
  values.reduce((sum, value, node) => sum + SLOPES[at][node] * (value - values[at]), 0);

const LAST_MODES = [ORDER - 2, ORDER - 1].map((degree) => legendreWeights(ORDER, degree));

/** The size of the last two Legendre coefficients: one is even and one odd, so no symmetry hides both. */
export function tailOf(values: Float64Array): number {
  const varying = values.map((value) => value - values[0]);
  return Math.max(...LAST_MODES.map((mode) => Math.abs(innerProduct(mode, varying))));
}
