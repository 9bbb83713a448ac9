/**
 * The reduced system. With Q the bases of the blocks and z(w) the sampled entries of L(w), the weights m minimise |Z m - z(w)| over the
 * skeletons' entries Z, and Q' L(w) Q is taken to be the sum of m_j Q' L(w_j) Q. A solve costs skeletons x size^2 + size^3 operations.
 */
import { accumulate, innerProduct, normOf, range, sumOf } from '../../../numerics/arrays.ts';
import { normalized, pivotedBasis, singularVectors } from '../../../numerics/low-rank.ts';
import { PivotedFactors } from '../../../numerics/pivoted-factors.ts';
import type { LinearCase, State } from '../../common/linear-family.ts';

type Vectors = readonly Float64Array[];

/** Orthonormal. The first `trialCount` vectors span the block's values; the others add its residuals, where it is given. */
export interface BlockBasis {
  readonly start: number;
  readonly length: number;
  readonly vectors: Vectors;
  readonly trialCount: number;
}

/** A case's companion is the sum of these shapes, each times the product of its mode with the reduced solution. */
interface CompanionFit {
  readonly modes: Vectors;
  readonly shapes: Vectors;
}

/** Z = U R, for the skeletons whose entries are independent. */
export interface Mixing {
  readonly basis: Vectors;
  /** The rows of R. */
  readonly factor: Vectors;
}

export interface Projection {
  readonly bases: readonly BlockBasis[];
  readonly companions: readonly CompanionFit[];
  readonly mixing: Mixing;
  /** For each of those skeletons, by rows: all vectors against the trial vectors. */
  readonly operators: Vectors;
}

/** A full solve. */
export interface Snapshot {
  readonly entries: Float64Array;
  readonly givens: readonly (readonly boolean[])[];
  readonly states: readonly State[];
}

/** A block that is less than this share of its whole vector is not magnified any further, as it may be only noise. */
const LEAST_SHARE = 1e-5;
const MOST_COMPANION_MODES = 8;

const partOf = (vector: Float64Array, { start, length }: Pick<BlockBasis, 'start' | 'length'>): Float64Array =>
  vector.subarray(start, start + length);
const trialsOf = ({ vectors, trialCount }: BlockBasis): Vectors => vectors.slice(0, trialCount);
const sharesOf = (basis: Vectors, vector: Float64Array): number[] => basis.map((each) => innerProduct(each, vector));

/** What is left of a vector outside an orthonormal basis. */
function remainderOf(basis: Vectors, vector: Float64Array, shares = sharesOf(basis, vector)): Float64Array {
  const left = vector.slice();
  basis.forEach((each, index) => accumulate(left, each, -shares[index]));
  return left;
}

export const misfitOf = (basis: Vectors, vector: Float64Array): number => normOf(remainderOf(basis, normalized(vector)));

/** Each snapshot is scaled to unit length, or a few large ones would set the threshold for all. */
export function basesOf(
  blocks: readonly number[],
  snapshots: readonly Snapshot[],
  anchors: Vectors,
  threshold: number,
): BlockBasis[] {
  return blocks.map((length, block) => {
    const place = { start: sumOf(blocks.slice(0, block), (each) => each), length };
    const columnOf = (vector: Float64Array): Float64Array => normalized(partOf(vector, place), LEAST_SHARE * normOf(vector));
    const modesOf = (columns: Vectors): Float64Array[] => singularVectors(columns, threshold).map(({ vector }) => vector);
    const trials = modesOf([...anchors, ...snapshots.flatMap(({ states }) => states.map(({ values }) => values))].map(columnOf));
    const residuals = snapshots.flatMap(({ states, givens }) =>
      states.flatMap(({ residual }, index) => (givens[index][block] ? [remainderOf(trials, columnOf(residual))] : [])),
    );
    const others = modesOf(residuals).map((vector) => normalized(remainderOf(trials, vector)));
    return { ...place, vectors: [...trials, ...others], trialCount: trials.length };
  });
}

/** As vectors of the whole system. */
export function trialVectors(bases: readonly BlockBasis[]): Float64Array[] {
  return bases.flatMap((basis) =>
    trialsOf(basis).map((vector) => {
      const whole = new Float64Array(sumOf(bases, ({ length }) => length));
      whole.set(vector, basis.start);
      return whole;
    }),
  );
}

const coordinatesOf = (bases: readonly BlockBasis[], vector: Float64Array): Float64Array =>
  Float64Array.from(bases.flatMap((basis) => sharesOf(trialsOf(basis), partOf(vector, basis))));
const testsOf = (bases: readonly BlockBasis[], vector: Float64Array): number[] =>
  bases.flatMap((basis) => sharesOf(basis.vectors, partOf(vector, basis)));

/** From the products of an operator with the trial vectors. */
export function projectedOperator(bases: readonly BlockBasis[], products: Vectors): Float64Array {
  const matrix = new Float64Array(sumOf(bases, ({ vectors }) => vectors.length) * products.length);
  products.forEach((product, column) =>
    testsOf(bases, product).forEach((entry, row) => (matrix[row * products.length + column] = entry)),
  );
  return matrix;
}

/** `pivots` are the snapshots whose operators are needed. */
export function mixingOf(snapshots: readonly Snapshot[], threshold: number): Mixing & { readonly pivots: readonly number[] } {
  const { basis, pivots } = pivotedBasis(
    snapshots.map(({ entries }) => normalized(entries)),
    threshold,
  );
  return {
    basis,
    pivots,
    factor: basis.map((row) => Float64Array.from(pivots, (pivot) => innerProduct(row, snapshots[pivot].entries))),
  };
}

/** Least squares on a few leading modes only: a companion is not quite linear in the solution, and more would magnify the rest. */
export function companionsOf(bases: readonly BlockBasis[], snapshots: readonly Snapshot[]): CompanionFit[] {
  return snapshots[0].states.map((_, index) => {
    const known = snapshots.flatMap(({ states }) => {
      const { values, companion } = states[index];
      const coordinates = coordinatesOf(bases, values);
      return companion && normOf(coordinates) > 0 ? { companion, norm: normOf(coordinates), unit: normalized(coordinates) } : [];
    });
    const count = Math.min(MOST_COMPANION_MODES, Math.ceil(known.length / 3));
    const modes = singularVectors(
      known.map(({ unit }) => unit),
      0.01,
    ).slice(0, count);
    const shapes = modes.map(({ value, vector }) => {
      const shape = new Float64Array(known[0].companion.length);
      for (const { companion, norm, unit } of known) accumulate(shape, companion, innerProduct(vector, unit) / (norm * value ** 2));
      return shape;
    });
    return { modes: modes.map(({ vector }) => vector), shapes };
  });
}

export const basisSizeOf = ({ bases }: Projection): number => sumOf(bases, ({ trialCount }) => trialCount);

export interface ReducedSolution {
  readonly states: readonly State[];
  /** The largest share of the sampled entries, or of a given block, that the bases miss. Infinite where the system is singular. */
  readonly misfit: number;
}

function mixedOperator({ mixing: { basis, factor }, operators }: Projection, entries: Float64Array): [Float64Array, number] {
  const weights = sharesOf(basis, entries);
  const misfit = normOf(remainderOf(basis, entries, weights)) / normOf(entries);
  const matrix = new Float64Array(operators[0].length);
  for (let row = weights.length - 1; row >= 0; row--) {
    for (let column = row + 1; column < weights.length; column++) weights[row] -= factor[row][column] * weights[column];
    accumulate(matrix, operators[row], (weights[row] /= factor[row][row]));
  }
  return [matrix, misfit];
}

export function solveReduced(projection: Projection, entries: Float64Array, cases: readonly LinearCase[]): ReducedSolution {
  const [{ bases, companions }, size] = [projection, basisSizeOf(projection)];
  const [matrix, ofEntries] = mixedOperator(projection, entries);
  const firstRows = bases.map((_, block) => sumOf(bases.slice(0, block), ({ vectors }) => vectors.length));
  const firstColumns = bases.map((_, block) => sumOf(bases.slice(0, block), ({ trialCount }) => trialCount));
  const factored = new Map<string, PivotedFactors>();
  let misfit = ofEntries;
  const states = cases.map(({ isGiven, given, loads }, index): State => {
    const [rows, columns] = [firstRows, firstColumns].map((firsts) =>
      bases.flatMap(({ trialCount }, block) => (isGiven[block] ? [] : range(trialCount).map((place) => firsts[block] + place))),
    );
    const [coordinates, tests] = [coordinatesOf(bases, given), testsOf(bases, loads)];
    const residualAt = (row: number): number => tests[row] - innerProduct(coordinates, matrix.subarray(row * size));
    if (!factored.has(isGiven.join())) {
      const own = new Float64Array(rows.length ** 2);
      rows.forEach((row, i) => columns.forEach((column, j) => (own[i * rows.length + j] = matrix[row * size + column])));
      factored.set(isGiven.join(), new PivotedFactors(own, rows.length));
    }
    const solved = factored.get(isGiven.join())!.solve(rows.map(residualAt));
    columns.forEach((column, place) => (coordinates[column] = solved[place]));
    const [values, residual] = [given.slice(), new Float64Array(given.length)];
    bases.forEach((basis, block) => {
      if (isGiven[block]) {
        basis.vectors.forEach((vector, place) => accumulate(partOf(residual, basis), vector, residualAt(firstRows[block] + place)));
        const part = partOf(given, basis);
        const left = normOf(remainderOf(trialsOf(basis), part, [...coordinates.subarray(firstColumns[block])]));
        if (left > 0) misfit = Math.max(misfit, left / Math.max(normOf(part), LEAST_SHARE * normOf(given)));
      } else
        trialsOf(basis).forEach((vector, place) =>
          accumulate(partOf(values, basis), vector, coordinates[firstColumns[block] + place]),
        );
    });
    if (!Number.isFinite(normOf(coordinates))) misfit = Infinity;
    const { modes, shapes } = companions[index];
    const companion = shapes[0] && new Float64Array(shapes[0].length);
    shapes.forEach((shape, mode) => accumulate(companion, shape, innerProduct(modes[mode], coordinates)));
    return { values, residual, companion };
  });
  return { states, misfit: Number.isNaN(misfit) ? Infinity : misfit };
}
