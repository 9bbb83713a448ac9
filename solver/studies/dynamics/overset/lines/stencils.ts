/** Local polynomials on nodes that are numbered from 0: values, derivatives and integrals. */
import { clamp, entryOf, range, wrapped } from '../../../../numerics/arrays.ts';
import { gaussRule } from '../../../../numerics/gauss.ts';
import { Lagrange } from '../../../../numerics/polynomials.ts';

const bases = new Map<number, Lagrange>();
const basisOf = (width: number): Lagrange => entryOf(bases, width, () => new Lagrange(range(width)));

/** Of the nodes from 0 to width - 1. */
export const weightsAt = (width: number, at: number): Float64Array => (width > 1 ? basisOf(width).at(at) : Float64Array.of(1));

/** The first node of the stencil that is centred on a place. */
export const centeredStart = (width: number, at: number): number => Math.round(at - (width - 1) / 2);

const SMOOTH_WIDTH = 8;

/** The value between the nodes of each list. All have one length. */
export function between(lists: readonly ArrayLike<number>[], at: number, isClosed: boolean): number[] {
  const count = lists[0].length;
  const width = isClosed ? SMOOTH_WIDTH : Math.min(SMOOTH_WIDTH, count);
  const start = isClosed ? centeredStart(width, at) : clamp(centeredStart(width, at), 0, count - width);
  const weights = weightsAt(width, at - start);
  return lists.map((values) => {
    let sum = 0;
    for (let node = 0; node < width; node++) sum += weights[node] * values[wrapped(start + node, count)];
    return sum;
  });
}

/** The weight of each node in the integral from one place to another, to sixth order. */
export function quadrature(count: number, from = 0, to = count - 1): Float64Array {
  const [rule, width, weights] = [gaussRule(3), Math.min(6, count), new Float64Array(count)];
  for (let cell = Math.floor(from); cell < to; cell++) {
    const [low, high, start] = [Math.max(cell, from), Math.min(cell + 1, to), clamp(cell - 2, 0, count - width)];
    rule.nodes.forEach((node, index) =>
      weightsAt(width, low + node * (high - low) - start).forEach(
        (share, offset) => (weights[start + offset] += share * rule.weights[index] * (high - low)),
      ),
    );
  }
  return weights;
}

export const DIFFERENCE_WIDTH = 9;

const slopeRows = range(DIFFERENCE_WIDTH).map((node) => basisOf(DIFFERENCE_WIDTH).slopesAt(node));
const curvatureRows = slopeRows.map((row) =>
  row.map((_, column) => row.reduce((sum, slope, node) => sum + slope * slopeRows[node][column], 0)),
);

/** By order, the weights of the first and of the second derivative at each node of a stencil. */
export const DIFFERENCES = { 1: slopeRows, 2: curvatureRows };

/** Rises from 0 at 0 to 1 at 1, with four continuous derivatives. */
export function smoothStep(at: number): number {
  const s = clamp(at, 0, 1);
  return s ** 5 * (126 + s * (-420 + s * (540 + s * (-315 + 70 * s))));
}
