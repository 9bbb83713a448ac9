/** Matrices of a few rows, as lists of rows, for code that is not a hot loop. */
import { accumulate, innerProduct, largestOf, normOf, range } from './arrays.ts';

export type Rows = readonly (readonly number[])[];

export function tabulated(rows: number, columns: number, entry: (row: number, column: number) => number): number[][] {
  return range(rows).map((row) => range(columns).map((column) => entry(row, column)));
}

export const identity = (size: number, factor = 1): number[][] =>
  tabulated(size, size, (row, column) => (row === column ? factor : 0));
export const transposed = (a: Rows): number[][] => tabulated(a[0].length, a.length, (row, column) => a[column][row]);
export const applied = (a: Rows, vector: ArrayLike<number>): number[] => a.map((row) => innerProduct(row, vector));
export const scaled = (a: Rows, factor: number): number[][] => a.map((row) => row.map((entry) => entry * factor));
export const largestEntry = (a: Rows): number => largestOf(a.flat(), Math.abs);
export const symmetrized = (a: Rows): number[][] =>
  tabulated(a.length, a.length, (row, column) => (a[row][column] + a[column][row]) / 2);
export const submatrix = (a: Rows, rows: readonly number[], columns = rows): number[][] =>
  rows.map((row) => columns.map((column) => a[row][column]));

/** a + factor b */
export const plus = (a: Rows, b: Rows, factor = 1): number[][] =>
  a.map((entries, row) => entries.map((entry, column) => entry + factor * b[row][column]));

export function times(a: Rows, b: Rows): number[][] {
  const columns = transposed(b);
  return a.map((row) => applied(columns, row));
}

/** turn a turn' */
export const congruent = (turn: Rows, a: Rows): number[][] => times(times(turn, a), transposed(turn));

/** By Gauss-Jordan elimination with row pivoting. A singular matrix gives entries that are not finite. */
export function inverse(a: Rows): number[][] {
  const size = a.length;
  const rows = a.map((entries, row) => [...entries, ...range(size).map((column) => Number(row === column))]);
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      if (Math.abs(rows[row][pivot]) > Math.abs(rows[pivot][pivot])) [rows[row], rows[pivot]] = [rows[pivot], rows[row]];
    }
    const lead = rows[pivot].map((entry) => entry / rows[pivot][pivot]);
    rows.forEach(
      (entries, row) => (rows[row] = row === pivot ? lead : entries.map((entry, column) => entry - entries[pivot] * lead[column])),
    );
  }
  return rows.map((entries) => entries.slice(size));
}

/** The x that brings a x nearest to the values, by Householder's reflections. The columns must be independent. */
export function leastSquares(a: Rows, values: readonly number[]): number[] {
  const columns = [...transposed(a), values].map((column) => Float64Array.from(column));
  const size = columns.length - 1;
  for (let step = 0; step < size; step++) {
    const normal = columns[step].slice(step);
    normal[0] += (normal[0] < 0 ? -1 : 1) * normOf(normal);
    const factor = -2 / innerProduct(normal, normal);
    for (const column of columns.slice(step))
      accumulate(column.subarray(step), normal, factor * innerProduct(normal, column.subarray(step)));
  }
  const solution = Array.from(columns[size].subarray(0, size));
  for (let step = size - 1; step >= 0; step--) {
    solution[step] /= columns[step][step];
    for (let row = 0; row < step; row++) solution[row] -= solution[step] * columns[step][row];
  }
  return solution;
}

/** Of a symmetric matrix, by Jacobi's rotations. The values rise, and each vector is a row. */
export function eigenpairs(matrix: Rows): { values: number[]; vectors: number[][] } {
  const [size, a, vectors] = [matrix.length, symmetrized(matrix), identity(matrix.length)];
  for (let sweep = 0, isDiagonal = false; sweep < 50 && !isDiagonal; sweep++) {
    isDiagonal = true;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        if (!(Math.abs(a[p][q]) > 1e-17 * (Math.abs(a[p][p]) + Math.abs(a[q][q])))) continue;
        isDiagonal = false;
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
        const mixed = (first: number, second: number): [number, number] => [
          cosine * first - sine * second,
          sine * first + cosine * second,
        ];
        for (const row of a) [row[p], row[q]] = mixed(row[p], row[q]);
        for (const rows of [a, vectors]) for (let k = 0; k < size; k++) [rows[p][k], rows[q][k]] = mixed(rows[p][k], rows[q][k]);
        a[p][q] = a[q][p] = 0;
      }
    }
  }
  const order = range(size).sort((first, second) => a[first][first] - a[second][second]);
  return { values: order.map((index) => a[index][index]), vectors: order.map((index) => vectors[index]) };
}

/** The symmetric matrix with the same eigenvectors, and each eigenvalue changed. */
export function withEigenvalues(a: Rows, change: (value: number) => number): number[][] {
  const { values, vectors } = eigenpairs(a);
  return times(
    transposed(vectors),
    vectors.map((vector, index) => vector.map((entry) => entry * change(values[index]))),
  );
}

/** Of a symmetric matrix. Eigenvalues below this share of its largest entry count as zero. */
export function pseudoInverse(a: Rows, negligible = 1e-13): number[][] {
  const least = negligible * largestEntry(a);
  return withEigenvalues(a, (value) => (Math.abs(value) > least ? 1 / value : 0));
}
