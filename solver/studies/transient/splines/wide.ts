/**
 * The Galerkin matrices at a lag whose Gaussian is wide against many panels, as it is against those in corners. The kernel is
 * interpolated at a few nodes on each run of panels, so the matrix is E G E', where G joins the nodes and E has the splines' moments.
 */
import { largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { entriesOf, matrixFrom, product, transposedProduct } from '../../../numerics/matrix.ts';
import { gaussLagrange, polynomialAt } from '../../../numerics/polynomials.ts';
import { withScratch } from '../../../numerics/wasm.ts';
import type { PathPoint } from '../plane/path.ts';
import type { SplineSpace } from './space.ts';

export interface Skeleton {
  readonly points: readonly PathPoint[];
  /** By node, then by spline. */
  readonly moments: Float64Array;
}

/** The longest run, in roots of the width. */
const LONGEST = 5;
const MOST_NODES = 32;
/** Nanoseconds for a pair of panels by quadrature, for a pair of nodes, and for one operation of a product. */
const [PANELS_COST, NODES_COST, PRODUCT_COST] = [1500, 30, 0.3];

/** For Gaussians of at least this width. Undefined where quadrature over this many pairs of panels is quicker. */
export function skeletonOf(space: SplineSpace, width: number, exponent: number, pairs: number): Skeleton | undefined {
  const { seats, size, order, numbers, shapes } = space;
  const groups: number[][] = [];
  seats.forEach(({ path, to }, panel) => {
    const first = seats[groups.at(-1)?.[0] ?? -1];
    if (first?.path === path && (to - first.from) * path.at(0).speed <= LONGEST * Math.sqrt(width)) groups.at(-1)!.push(panel);
    else groups.push([panel]);
  });
  const runs = groups.map((panels) => {
    const [{ path, from }, { to }] = [seats[panels[0]], seats[panels.at(-1)!]];
    const length = (to - from) * path.at(0).speed;
    const turn = length * largestOf([from, (from + to) / 2, to], (p) => Math.abs(path.at(p).curvature));
    // Interpolation at n nodes leaves about 2 (length / 4 sigma)^n / sqrt(n!) of a Gaussian, and a curve's own terms fall as powers.
    let count = 2;
    for (let rest = 4; count <= MOST_NODES && rest > Math.exp(-exponent); count++)
      rest *= length / Math.sqrt(32 * width * (count - 1)) + turn / 6;
    return { panels, path, from, to, count };
  });
  const total = sumOf(runs, ({ count }) => count);
  const cost = total * (NODES_COST * total + PRODUCT_COST * 4 * size * (total + size));
  if (runs.some(({ count }) => count > MOST_NODES) || cost > PANELS_COST * pairs) return undefined;
  const [points, moments] = [[] as PathPoint[], new Float64Array(total * size)];
  for (const { panels, path, from, to, count } of runs) {
    const { nodes, weights } = gaussRule(Math.ceil((count + order) / 2));
    for (const panel of panels) {
      const seat = seats[panel];
      nodes.forEach((node, index) => {
        const p = seat.from + node * (seat.to - seat.from);
        const [shares, weight] = [
          gaussLagrange(count).at((p - from) / (to - from)),
          weights[index] * (seat.to - seat.from) * path.at(p).speed,
        ];
        for (let spline = panel * order; spline < (panel + 1) * order; spline++) {
          const value = weight * polynomialAt(shapes.subarray(spline * order, (spline + 1) * order), 2 * node - 1);
          for (let own = 0; own < count; own++) moments[(points.length + own) * size + numbers[spline]] += value * shares[own];
        }
      });
    }
    points.push(...Array.from(gaussRule(count).nodes, (node) => path.at(from + node * (to - from))));
  }
  return { points, moments };
}

/** Fills the pairs (S, D) of a whole matrix, by rows. */
export function fillWide({ points, moments }: Skeleton, width: number, matrix: Float64Array): void {
  const { length } = points;
  const size = moments.length / length;
  const [single, double] = range(2).map(() => new Float64Array(length * length));
  for (let row = 0; row < length; row++) {
    for (let column = 0; column <= row; column++) {
      const target = points[row];
      const source = points[column];
      const x = target.x - source.x;
      const y = target.y - source.y;
      const fall = (x * x + y * y) / (4 * width);
      const value = fall > 50 ? 0 : Math.exp(-fall) / (4 * Math.PI * width);
      single[row * length + column] = single[column * length + row] = value;
      double[row * length + column] = (value * (x * source.normalX + y * source.normalY)) / (2 * width);
      double[column * length + row] = (-value * (x * target.normalX + y * target.normalY)) / (2 * width);
    }
  }
  [single, double].forEach((kernel, layer) =>
    withScratch(() => {
      const spread = matrixFrom(moments, length, size);
      const entries = entriesOf(transposedProduct(spread, product(matrixFrom(kernel, length, length), spread)));
      for (let entry = 0; entry < entries.length; entry++) matrix[2 * entry + layer] = entries[entry];
    }),
  );
}
