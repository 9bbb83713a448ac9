import { addScaled, at, clear, get, put } from './access';

/**
 * Factors a symmetric matrix, of which the upper triangle is read, as L D L' without pivoting: stable for definite and
 * quasi-definite matrices. Leaves the inverse of L in its place and D in `pivots`. 2 size^3 / 3 operations.
 */
export function factorAndInvert(size: i32, matrix: usize, pivots: usize): void {
  for (let row = 0; row < size; row++) {
    // Left of the diagonal a finished row holds the inverse of L; from the diagonal on it holds D L'.
    const target = at(matrix, row * size);
    clear(target, row);
    for (let earlier = 0; earlier < row; earlier++) {
      const source = at(matrix, earlier * size);
      const factor = -get(source, row) / get(source, earlier);
      addScaled(target, source, factor, earlier);
      put(target, earlier, factor);
      addScaled(at(target, row), at(source, row), factor, size - row);
    }
  }
  for (let row = 0; row < size; row++) {
    const diagonal = at(matrix, row * size + row);
    put(pivots, row, get(diagonal, 0));
    clear(diagonal, size - row);
    put(diagonal, 0, 1);
  }
}
