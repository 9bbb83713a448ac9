import { addScaled, at, clear, dot, get, put } from './access';

/**
 * Interpolative decomposition by pivoted Gram-Schmidt: picks rows of `matrix` (count x length, destroyed) until what is left
 * of every row is below `tolerance` times the longest. Returns the rank. `chosen` (i32) gets the picked rows, and `weights`
 * (rank x count) the combinations: row j is about the sum over k of weights[k][j] times row chosen[k]. `squares` is scratch.
 */
export function interpolateRows(
  count: i32,
  length: i32,
  tolerance: f64,
  matrix: usize,
  chosen: usize,
  weights: usize,
  squares: usize,
): i32 {
  let longest: f64 = 0;
  for (let row = 0; row < count; row++) {
    const values = at(matrix, row * length);
    put(squares, row, dot(values, values, length));
    longest = max(longest, get(squares, row));
  }
  const enough = longest * tolerance * tolerance;
  let rank = 0;
  for (; rank < min(count, length); rank++) {
    let best = 0;
    for (let row = 1; row < count; row++) if (get(squares, row) > get(squares, best)) best = row;
    if (get(squares, best) <= enough) break;
    const pivot = at(matrix, best * length);
    const pivotSquare = dot(pivot, pivot, length);
    const shares = at(weights, rank * count);
    clear(shares, count);
    put(shares, best, 1);
    put(squares, best, -1);
    store<i32>(chosen + 4 * rank, best);
    for (let row = 0; row < count; row++) {
      const square = get(squares, row);
      if (square < 0) continue;
      const values = at(matrix, row * length);
      const share = dot(pivot, values, length) / pivotSquare;
      addScaled(values, pivot, -share, length);
      put(shares, row, share);
      // Subtraction loses digits, so lengths are measured afresh every few steps and after a large drop.
      const left = square - share * share * pivotSquare;
      put(squares, row, (rank & 7) === 7 || left < 0.02 * square ? dot(values, values, length) : left);
    }
  }
  for (let later = rank - 1; later > 0; later--) {
    const column = load<i32>(chosen + 4 * later);
    for (let earlier = 0; earlier < later; earlier++) {
      addScaled(at(weights, earlier * count), at(weights, later * count), -get(weights, earlier * count + column), count);
    }
  }
  return rank;
}
