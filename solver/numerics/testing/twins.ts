/** Plain twins of the SIMD kernels, written from their definitions. Matrices are lists of rows. */
import type { Vector } from '../../model/model.ts';
import { innerProduct, range, sumOf } from '../arrays.ts';
import { dot, length, scale, subtract } from '../vector.ts';

export type Rows = readonly (readonly number[])[];

export const transposed = (rows: Rows): number[][] => rows[0].map((_, column) => rows.map((row) => row[column]));

export function multiplied(a: Rows, b: Rows): number[][] {
  const columns = transposed(b);
  return a.map((row) => columns.map((column) => innerProduct(row, column)));
}

/** Not a number if any entry is not, or if the lengths differ. */
export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return range(Math.max(a.length, b.length)).reduce((most, index) => Math.max(most, Math.abs(a[index] - b[index])), 0);
}

export const largestEntry = (values: ArrayLike<number>): number => largestDifference(values, new Float64Array(values.length));

/** By Gaussian elimination with partial pivoting. */
export function solved(matrix: Rows, rightSide: readonly number[]): number[] {
  const rows = matrix.map((row, index) => [...row, rightSide[index]]);
  for (const step of range(rows.length)) {
    const [best] = range(rows.length)
      .slice(step)
      .sort((a, b) => Math.abs(rows[b][step]) - Math.abs(rows[a][step]));
    [rows[step], rows[best]] = [rows[best], rows[step]];
    for (const row of rows.filter((_, index) => index !== step)) {
      const factor = row[step] / rows[step][step];
      for (let column = step; column < row.length; column++) row[column] -= factor * rows[step][column];
    }
  }
  return rows.map((row, index) => row[rows.length] / row[index]);
}

/** The factors of L D L', with the diagonal of D as the pivots. */
export function factored(matrix: Rows): { readonly lower: number[][]; readonly pivots: number[] } {
  const lower = matrix.map((row) => row.map(() => 0));
  const pivots: number[] = [];
  matrix.forEach((entries, row) => {
    for (let column = 0; column <= row; column++) {
      const left =
        entries[column] - sumOf(range(column), (earlier) => lower[row][earlier] * lower[column][earlier] * pivots[earlier]);
      if (column === row) pivots.push(left);
      lower[row][column] = left / pivots[column];
    }
  });
  return { lower, pivots };
}

/** -log(r) / (2 pi) or 1 / (4 pi r), for the offset x - y. */
export const green = (planar: boolean, offset: Vector): number =>
  planar ? -Math.log(length(offset)) / (2 * Math.PI) : 1 / (4 * Math.PI * length(offset));

/** By x. That by y is its opposite. */
export function greenGradient(planar: boolean, offset: Vector): Vector {
  return scale(offset, planar ? -1 / (2 * Math.PI * length(offset) ** 2) : -1 / (4 * Math.PI * length(offset) ** 3));
}

export interface Pole {
  readonly at: Vector;
  readonly charge: number;
  readonly moment: Vector;
}

/** (charge + moment . gradient) of each pole, applied to G. */
export function coupling(planar: boolean, first: Pole, second: Pole): number {
  const offset = subtract(first.at, second.at);
  const [gradient, square] = [greenGradient(planar, offset), dot(offset, offset)];
  const slope = -dot(gradient, offset) / square;
  const mixed =
    slope *
    (dot(first.moment, second.moment) - ((planar ? 2 : 3) * dot(first.moment, offset) * dot(second.moment, offset)) / square);
  return (
    first.charge * second.charge * green(planar, offset) +
    second.charge * dot(first.moment, gradient) -
    first.charge * dot(second.moment, gradient) +
    mixed
  );
}
