/** GMRES for several right-hand sides in step, so that they share each product with the matrix. */
import { accumulate, normOf, range } from './arrays.ts';

/** The products with the given vectors, which belong to the given systems. */
export type BlockProduct = (vectors: readonly Float64Array[], systems: readonly number[]) => Promise<Float64Array[]>;

/** One step of modified Gram-Schmidt in one sweep: vector -= share earlier. Returns its inner product with `next`. */
function takeOff(vector: Float64Array, earlier: Float64Array, share: number, next: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < vector.length; index++) sum += (vector[index] -= share * earlier[index]) * next[index];
  return sum;
}

/** The Krylov space of one system, with its least-squares problem kept triangular by Givens rotations. */
class KrylovSpace {
  readonly basis: Float64Array[];
  private readonly triangle: number[][] = [];
  private readonly rotations: (readonly [number, number])[] = [];
  private readonly rightSide: number[];

  constructor(residual: Float64Array) {
    const norm = normOf(residual);
    this.rightSide = [norm];
    this.basis = [residual.map((value) => value / norm)];
  }

  get residualNorm(): number {
    return Math.abs(this.rightSide[this.triangle.length]);
  }

  /** Takes the product with the last basis vector, and keeps it. */
  extend(vector: Float64Array): void {
    const column = [takeOff(vector, vector, 0, this.basis[0])];
    this.basis.forEach((earlier, index) => column.push(takeOff(vector, earlier, column[index], this.basis[index + 1] ?? vector)));
    const norm = Math.sqrt(column.pop()!);
    for (let index = 0; index < vector.length; index++) vector[index] /= norm;
    this.basis.push(vector);
    this.rotations.forEach(([cosine, sine], row) => {
      [column[row], column[row + 1]] = [
        cosine * column[row] + sine * column[row + 1],
        cosine * column[row + 1] - sine * column[row],
      ];
    });
    const last = this.triangle.length;
    const diagonal = Math.hypot(column[last], norm);
    const [cosine, sine] = [column[last] / diagonal, norm / diagonal];
    column[last] = diagonal;
    this.rotations.push([cosine, sine]);
    this.triangle.push(column);
    this.rightSide.push(-sine * this.rightSide[last]);
    this.rightSide[last] *= cosine;
  }

  solution(): Float64Array {
    const shares = [...this.rightSide];
    const solution = new Float64Array(this.basis[0].length);
    for (let column = this.triangle.length - 1; column >= 0; column--) {
      const share = shares[column] / this.triangle[column][column];
      for (let row = 0; row < column; row++) shares[row] -= share * this.triangle[column][row];
      accumulate(solution, this.basis[column], share);
    }
    return solution;
  }
}

export interface KrylovOutcome {
  readonly solutions: Float64Array[];
  readonly residualNorms: number[];
  readonly iterations: number;
}

/** One cycle from a zero start: each system stops at its own target for the residual's norm, and all at `mostIterations`. */
export async function gmresCycle(
  multiply: BlockProduct,
  rightSides: readonly Float64Array[],
  targets: readonly number[],
  mostIterations: number,
  onIteration?: (excess: number) => void,
): Promise<KrylovOutcome> {
  const spaces = rightSides.map((rightSide) => new KrylovSpace(rightSide));
  let iterations = 0;
  for (; iterations < mostIterations; iterations++) {
    const active = range(spaces.length).filter((system) => spaces[system].residualNorm > targets[system]);
    if (active.length === 0) break;
    onIteration?.(Math.max(...active.map((system) => spaces[system].residualNorm / targets[system])));
    const products = await multiply(
      active.map((system) => spaces[system].basis[iterations]),
      active,
    );
    active.forEach((system, place) => spaces[system].extend(products[place]));
  }
  return {
    solutions: spaces.map((space) => space.solution()),
    residualNorms: spaces.map((space) => space.residualNorm),
    iterations,
  };
}
