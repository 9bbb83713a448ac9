/** Polynomial interpolation on [0, 1] in Chebyshev form. */
import { chebyshevNodes } from '../../numerics/polynomials.ts';

export type Series = Float64Array;

const NODE_COUNT = 15;

/** The zeros of a Chebyshev polynomial: they leave out both ends. */
export const NODES = chebyshevNodes(NODE_COUNT);

const TRANSFORM = NODES.map((_, degree) =>
  NODES.map((node) => ((degree ? 2 : 1) / NODE_COUNT) * Math.cos(degree * Math.acos(2 * node - 1))),
);

/** From values at `NODES`. */
export const seriesOf = (values: readonly number[]): Series =>
  Float64Array.from(TRANSFORM, (row) => row.reduce((sum, weight, node) => sum + weight * values[node], 0));

/**
 * The factor b in f(s) = (1 - s) start + s end + s (1 - s) b(s), from f at `NODES`. This form is exact at both ends, and
 * b is what a blend carries into an element.
 */
export const bendOf = (start: number, end: number, values: readonly number[]): Series =>
  seriesOf(NODES.map((s, node) => (values[node] - start - s * (end - start)) / (s * (1 - s))));

/** Clenshaw's recurrence. */
export function valueOf(series: Series, s: number): number {
  const x = 2 * s - 1;
  let last = 0;
  let before = 0;
  for (let degree = series.length - 1; degree > 0; degree--) {
    const next = series[degree] + 2 * x * last - before;
    before = last;
    last = next;
  }
  return series[0] + x * last - before;
}

/** The size of the two highest terms: about the error of a fit of degree 12. */
export const tailOf = (series: Series): number => Math.abs(series[NODE_COUNT - 1]) + Math.abs(series[NODE_COUNT - 2]);
