/** Polynomials on [0, 1] by their values at Gauss nodes, and Fourier series by their values at equal angles. */
import { entryOf, range } from '../../../../numerics/arrays.ts';
import { gaussRule, legendreWeights } from '../../../../numerics/gauss.ts';
import { lagrangeWeights } from '../../../../numerics/polynomials.ts';
import type { Rows } from '../../../../numerics/small-matrix.ts';

export const lagrangeAt = (order: number, u: number): number[] => lagrangeWeights([...gaussRule(order).nodes], u);

export const angleOf = (node: number, modes: number): number => (2 * Math.PI * node) / modes;

/** The shape functions round a tube, for an odd number of nodes. */
export function aroundAt(modes: number, angle: number): number[] {
  return range(modes).map(
    (node) => range(modes >> 1).reduce((sum, m) => sum + 2 * Math.cos((m + 1) * (angle - angleOf(node, modes))), 1) / modes,
  );
}

const transforms = new Map<number, number[][]>();

/** Takes nodal values to the coefficients of Legendre's polynomials. */
export function toLegendre(order: number): Rows {
  return entryOf(transforms, order, () => range(order).map((degree) => [...legendreWeights(order, degree)]));
}

/** left values right', for values by rows. */
export function onGrid(left: Rows, right: Rows, values: ArrayLike<number>): Float64Array {
  const [rows, columns] = [left[0].length, right[0].length];
  const result = new Float64Array(left.length * right.length);
  const line = new Float64Array(columns);
  left.forEach((shares, row) => {
    line.fill(0);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) line[j] += shares[i] * values[i * columns + j];
    for (let column = 0; column < right.length; column++)
      for (let j = 0; j < columns; j++) result[row * right.length + column] += right[column][j] * line[j];
  });
  return result;
}

/** Takes values at the nodes of a finer rule to the nodal values of the nearest polynomial. */
export function projection(order: number, fine: number): number[][] {
  const { nodes, weights } = gaussRule(fine);
  const shapes = [...nodes].map((node) => lagrangeAt(order, node));
  return range(order).map((i) => shapes.map((shape, point) => (shape[i] * weights[point]) / gaussRule(order).weights[i]));
}
