/**
 * The reference shapes (see `Element` in geometry/boundary-mesh.ts), their Gauss rules, and the polynomials that are
 * orthonormal on them. `orthonormalAt` is the plain twin of the kernels' `evaluateBasis`.
 */
import { cornerWeights, REFERENCE_CORNERS as CORNERS } from '../../geometry/reference-shapes.ts';
import { entryOf, range } from '../../numerics/arrays.ts';
import { gaussRule } from '../../numerics/gauss.ts';

export { CORNERS, cornerWeights };

/** The number of corners. */
export type CellShape = 2 | 3 | 4;
export const SEGMENT = 2;
export const TRIANGLE = 3;
export const QUADRILATERAL = 4;

export type ReferencePoint = readonly [number, number];
/** In u and in v. A segment has 0 in v; a triangle has its total degree in both. */
export type Degrees = readonly [number, number];

export const MIDDLES: Readonly<Record<CellShape, ReferencePoint>> = { 2: [0.5, 0], 3: [1 / 3, 1 / 3], 4: [0.5, 0.5] };

export const referenceArea = (shape: CellShape): number => (shape === TRIANGLE ? 0.5 : 1);

export function degreesFor(shape: CellShape, alongU: number, alongV = alongU): Degrees {
  if (shape === TRIANGLE) return [Math.max(alongU, alongV), Math.max(alongU, alongV)];
  return [alongU, shape === SEGMENT ? 0 : alongV];
}

export const raised = (shape: CellShape, [u, v]: Degrees, step: number): Degrees => degreesFor(shape, u + step, v + step);

export function mix(from: ReferencePoint, to: ReferencePoint, fraction: number): ReferencePoint {
  return [from[0] + fraction * (to[0] - from[0]), from[1] + fraction * (to[1] - from[1])];
}

/** Edge e runs from corner e to the next. */
export const onEdge = (shape: CellShape, edge: number, fraction: number): ReferencePoint =>
  mix(CORNERS[shape][edge], CORNERS[shape][(edge + 1) % shape], fraction);

export function clampToShape(shape: CellShape, [u, v]: ReferencePoint): ReferencePoint {
  const excess = shape === TRIANGLE ? Math.max(0, u + v - 1) / 2 : 0;
  return [Math.min(1, Math.max(0, u - excess)), shape === SEGMENT ? 0 : Math.min(1, Math.max(0, v - excess))];
}

/** Equally spaced points, corners included, row by row in v. */
export function lattice(shape: CellShape, [stepsU, stepsV]: Degrees): ReferencePoint[] {
  return range(stepsV + 1).flatMap((j) =>
    range(stepsU + 1 - (shape === TRIANGLE ? j : 0)).map((i): ReferencePoint => [i / stepsU, j / (stepsV || 1)]),
  );
}

/** A number that tells apart the tables of a shape and degrees. */
export const keyOf = (shape: CellShape, [u, v]: Degrees): number => shape + 5 * (u + 64 * v);

const ordersCache = new Map<number, readonly Degrees[]>();

/** The orders of each polynomial. That in v runs fastest. */
export function basisOrders(shape: CellShape, degrees: Degrees): readonly Degrees[] {
  return entryOf(ordersCache, keyOf(shape, degrees), () =>
    range(degrees[0] + 1).flatMap((i) => range(degrees[1] + 1 - (shape === TRIANGLE ? i : 0)).map((j): Degrees => [i, j])),
  );
}

/** The Jacobi polynomials P_n^(alpha, beta)(x / scale) scale^n, for n up to the degree. */
export function jacobi(degree: number, alpha: number, beta: number, x: number, scale = 1): number[] {
  const values = [1, ((alpha + beta + 2) * x + (alpha - beta) * scale) / 2];
  for (let n = 2; n <= degree; n++) {
    const sum = 2 * n + alpha + beta;
    const next = (sum - 1) * (sum * (sum - 2) * x + (alpha * alpha - beta * beta) * scale) * values[n - 1];
    const last = 2 * (n + alpha - 1) * (n + beta - 1) * sum * scale * scale * values[n - 2];
    values.push((next - last) / (2 * n * (n + alpha + beta) * (sum - 2)));
  }
  return values;
}

export function orthonormalAt(shape: CellShape, degrees: Degrees, [u, v]: ReferencePoint): Float64Array {
  const isTriangle = shape === TRIANGLE;
  const values = new Float64Array(basisOrders(shape, degrees).length);
  const alongU = isTriangle ? jacobi(degrees[0], 0, 0, 2 * u + v - 1, 1 - v) : jacobi(degrees[0], 0, 0, 2 * u - 1);
  for (let i = 0, place = 0; i <= degrees[0]; i++) {
    const [top, alpha] = isTriangle ? [degrees[1] - i, 2 * i + 1] : [degrees[1], 0];
    const alongV = jacobi(top, alpha, 0, 2 * v - 1);
    for (let j = 0; j <= top; j++) values[place++] = Math.sqrt((2 * i + 1) * (2 * j + alpha + 1)) * alongU[i] * alongV[j];
  }
  return values;
}

/** Rows of any lengths, one after the other. */
export function joinRows(rows: readonly ArrayLike<number>[]): Float64Array {
  const table = new Float64Array(rows.reduce((count, row) => count + row.length, 0));
  rows.reduce((start, row) => (table.set(row, start), start + row.length), 0);
  return table;
}

export interface CellRule {
  readonly counts: Degrees;
  readonly points: readonly ReferencePoint[];
  readonly weights: Float64Array;
  /** The orthonormal polynomials: one row a point. */
  readonly basis: Float64Array;
}

const ruleCache = new Map<number, CellRule>();

/** A Gauss rule with these numbers of points (in v, 0 for a segment), collapsed on a triangle. Its arrays are shared. */
export function cellRule(shape: CellShape, degrees: Degrees, counts: Degrees): CellRule {
  return entryOf(ruleCache, keyOf(shape, degrees) + 2 ** 15 * keyOf(shape, counts), () => {
    const [alongU, alongV] = [gaussRule(counts[0]), shape === SEGMENT ? { nodes: [0], weights: [1] } : gaussRule(counts[1])];
    const points: ReferencePoint[] = [];
    const weights: number[] = [];
    alongV.nodes.forEach((v, j) => {
      const width = shape === TRIANGLE ? 1 - v : 1;
      alongU.nodes.forEach((u, i) => {
        points.push([u * width, v]);
        weights.push(alongU.weights[i] * alongV.weights[j] * width);
      });
    });
    return {
      counts,
      points,
      weights: Float64Array.from(weights),
      basis: joinRows(points.map((point) => orthonormalAt(shape, degrees, point))),
    };
  });
}

/** The coefficients of the nearest polynomial to values at a rule's points. */
export function project({ weights, basis }: CellRule, values: ArrayLike<number>): Float64Array {
  const count = basis.length / weights.length;
  const coefficients = new Float64Array(count);
  for (let point = 0; point < weights.length; point++) {
    const value = weights[point] * values[point];
    for (let index = 0; index < count; index++) coefficients[index] += value * basis[point * count + index];
  }
  return coefficients;
}

/** The product of a table, with as many columns as there are coefficients, and those coefficients. */
export function combine(table: Float64Array, coefficients: ArrayLike<number>): Float64Array {
  const count = coefficients.length;
  const values = new Float64Array(table.length / count);
  for (let row = 0; row < values.length; row++) {
    let sum = 0;
    for (let index = 0; index < count; index++) sum += table[row * count + index] * coefficients[index];
    values[row] = sum;
  }
  return values;
}

/** As `combine`, with the table's transpose. */
export function combineRows(table: Float64Array, shares: ArrayLike<number>): Float64Array {
  const values = new Float64Array(table.length / shares.length);
  for (let row = 0; row < shares.length; row++) {
    for (let index = 0; index < values.length; index++) values[index] += shares[row] * table[row * values.length + index];
  }
  return values;
}

const derivativeCache = new Map<number, readonly Float64Array[]>();

/**
 * The matrices that take a polynomial's coefficients to those of its derivatives by u and by v. By parts, an entry is an
 * integral round the edges where the row's order is the lower, and zero elsewhere.
 */
export function derivativeMatrices(shape: CellShape, degrees: Degrees): readonly Float64Array[] {
  return entryOf(derivativeCache, keyOf(shape, degrees), () => {
    const orders = basisOrders(shape, degrees);
    const matrices = [0, 1].map(() => new Float64Array(orders.length ** 2));
    const { nodes, weights } = gaussRule(Math.max(...degrees) + 1);
    const outline = shape === SEGMENT ? QUADRILATERAL : shape;
    CORNERS[outline].forEach((from, edge) => {
      const to = onEdge(outline, edge, 1);
      nodes.forEach((node, point) => {
        const values = orthonormalAt(shape, degrees, mix(from, to, node));
        [to[1] - from[1], from[0] - to[0]].forEach((normal, axis) => {
          const rank = orders.map((order) => (shape === TRIANGLE ? order[0] + order[1] : order[axis]));
          for (let row = 0; row < rank.length; row++) {
            for (let column = 0; column < rank.length; column++) {
              if (rank[row] < rank[column])
                matrices[axis][row * rank.length + column] += weights[point] * normal * values[row] * values[column];
            }
          }
        });
      });
    });
    return matrices;
  });
}
