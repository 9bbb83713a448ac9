/** Bases for a set of vectors: by QR with pivoting, which picks some of them, and by the singular value decomposition. */
import { normOf, range } from './arrays.ts';
import { type Address, copyIn, heap, kernels, view, withScratch } from './wasm.ts';

export interface PivotedBasis {
  /** The vectors that were picked, in order. */
  readonly pivots: readonly number[];
  /** Orthonormal. The first k span the first k pivots. */
  readonly basis: readonly Float64Array[];
  /** The length of each vector's part outside the basis. */
  readonly remainders: Float64Array;
}

/** Of length 1, or shorter if it was shorter than `least`. */
export function normalized(vector: Float64Array, least = 0): Float64Array {
  const norm = Math.max(normOf(vector), least);
  return norm > 0 ? vector.map((value) => value / norm) : vector;
}

/**
 * Picks vectors until no remainder is longer than the threshold. The first `favoured` are used up before any other is picked.
 * It takes 4 count length rank operations.
 */
export function pivotedBasis(vectors: readonly Float64Array[], threshold: number, favoured = 0): PivotedBasis {
  const [count, length] = [vectors.length, vectors[0]?.length ?? 0];
  return withScratch(() => {
    const places = vectors.map(copyIn);
    const squareOf = (place: Address): number => kernels.dot(place, place, length);
    const [squares, pivots] = [Float64Array.from(places, squareOf), [] as number[]];
    const measured = squares.slice();
    const longest = (among: number): number => {
      let best = -1;
      for (let index = 0; index < among; index++) if (squares[index] > (squares[best] ?? threshold ** 2)) best = index;
      return best;
    };
    while (pivots.length < length) {
      const best = longest(favoured) < 0 ? longest(count) : longest(favoured);
      if (best < 0) break;
      const pivot = places[best];
      // A second sweep restores the orthogonality that cancellation has cost.
      for (const earlier of pivots) kernels.addScaled(pivot, places[earlier], -kernels.dot(pivot, places[earlier], length), length);
      const norm = Math.sqrt(squareOf(pivot));
      for (let entry = pivot / 8; entry < pivot / 8 + length; entry++) heap[entry] /= norm;
      squares[best] = 0;
      pivots.push(best);
      for (let index = 0; index < count; index++) {
        if (squares[index] === 0) continue;
        const share = kernels.dot(pivot, places[index], length);
        kernels.addScaled(places[index], pivot, -share, length);
        squares[index] -= share * share;
        if (squares[index] < 1e-4 * measured[index]) squares[index] = measured[index] = squareOf(places[index]);
      }
    }
    return { pivots, basis: pivots.map((index) => view(places[index], length).slice()), remainders: squares.map(Math.sqrt) };
  });
}

export interface SingularVector {
  readonly value: number;
  readonly vector: Float64Array;
}

/** The left singular vectors of the matrix with these columns, down to a threshold: one-sided Jacobi on the factor R of a pivoted QR. */
export function singularVectors(columns: readonly Float64Array[], threshold: number): SingularVector[] {
  const { basis } = pivotedBasis(columns, threshold / Math.sqrt(4 * columns.length));
  const [count, length] = [columns.length, basis[0]?.length ?? 0];
  return withScratch(() => {
    const places = columns.map(copyIn);
    // Each row of R is followed by its basis vector, so that one rotation turns both.
    const rows = basis.map((vector) => {
      const row = copyIn(new Float64Array(count + length));
      heap.set(vector, row / 8 + count);
      places.forEach((place, column) => (heap[row / 8 + column] = kernels.dot(row + 8 * count, place, length)));
      return row;
    });
    const productOf = (first: number, second: number): number => kernels.dot(rows[first], rows[second], count);
    for (let sweep = 0, isDone = false; sweep < 30 && !isDone; sweep++) {
      isDone = true;
      for (let first = 0; first < rows.length; first++) {
        for (let second = first + 1; second < rows.length; second++) {
          const [a, b, mixed] = [productOf(first, first), productOf(second, second), productOf(first, second)];
          if (!(mixed * mixed > 1e-20 * a * b)) continue;
          isDone = false;
          // A rotation is three shears.
          const angle = Math.atan((2 * mixed) / (a - b)) / 2;
          kernels.addScaled(rows[first], rows[second], Math.tan(angle / 2), count + length);
          kernels.addScaled(rows[second], rows[first], -Math.sin(angle), count + length);
          kernels.addScaled(rows[first], rows[second], Math.tan(angle / 2), count + length);
        }
      }
    }
    return range(rows.length)
      .map((row) => ({ value: Math.sqrt(productOf(row, row)), vector: view(rows[row] + 8 * count, length).slice() }))
      .filter(({ value }) => value >= threshold)
      .sort((first, second) => second.value - first.value);
  });
}
