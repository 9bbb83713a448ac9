/** GMRES on the preconditioned system, for several right-hand sides in step. Vectors are scaled, and hold one level's unknowns. */
import { accumulate, innerProduct, largestOf, range } from '../../numerics/arrays.ts';
import { ComplexKrylovSpace } from '../../numerics/complex-gmres.ts';
import type { ComplexVector } from './form.ts';

export type VectorMap = (vectors: readonly ComplexVector[]) => Promise<ComplexVector[]>;

export interface Iteration {
  readonly multiply: VectorMap;
  readonly precondition: VectorMap;
  readonly tolerance: number;
  readonly mostIterations: number;
  /** Takes the residual over its target. */
  readonly onIteration?: (excess: number) => void;
}

export interface WaveSolutions {
  readonly solutions: ComplexVector[];
  readonly iterations: number;
  /** The largest preconditioned residual, relative to its solution: an estimate of the iteration's relative error. */
  readonly residual: number;
}

const normOf = (vector: ComplexVector): number => Math.sqrt(innerProduct(vector, vector));

/** The Krylov spaces of a cycle take no more than this. */
const MOST_BYTES = 2 ** 30;
const LONGEST_CYCLE = 500;

async function cycle(
  { multiply, precondition, onIteration }: Iteration,
  residuals: readonly ComplexVector[],
  targets: readonly number[],
  most: number,
): Promise<{ corrections: ComplexVector[]; steps: number }> {
  const spaces = residuals.map((residual) => new ComplexKrylovSpace(residual));
  let steps = 0;
  for (; steps < most; steps++) {
    const active = spaces.filter((space, system) => space.residualNorm > targets[system]);
    if (active.length === 0) break;
    onIteration?.(largestOf(range(spaces.length), (system) => spaces[system].residualNorm / targets[system] || 0));
    const products = await precondition(await multiply(active.map(({ basis }) => basis[basis.length - 1])));
    active.forEach((space, place) => space.extend(products[place]));
  }
  return { corrections: spaces.map((space) => space.solution()), steps };
}

/** It ends early once a cycle gains little, as where rounding sets the limit. */
export async function iterate(
  iteration: Iteration,
  rightSides: readonly ComplexVector[],
  starts?: readonly ComplexVector[],
): Promise<WaveSolutions> {
  const { multiply, precondition, tolerance, mostIterations } = iteration;
  const solutions = starts?.length ? starts.map((start) => start.slice()) : await precondition(rightSides);
  const longest = Math.max(30, Math.min(LONGEST_CYCLE, Math.floor(MOST_BYTES / (8 * rightSides.length * rightSides[0].length))));
  for (let iterations = 0, before = Infinity; ;) {
    const products = await multiply(solutions);
    const residuals = await precondition(
      products.map((product, system) => rightSides[system].map((value, index) => value - product[index])),
    );
    const sizes = solutions.map((solution, system) => normOf(solution) || normOf(residuals[system]) || 1);
    const residual = largestOf(range(sizes.length), (system) => normOf(residuals[system]) / sizes[system]);
    if (Number.isNaN(residual)) return { solutions, iterations, residual: Infinity };
    if (residual <= tolerance || iterations >= mostIterations || residual > 0.7 * before)
      return { solutions, iterations, residual };
    const targets = sizes.map((size) => 0.7 * tolerance * size);
    const { corrections, steps } = await cycle(iteration, residuals, targets, Math.min(longest, mostIterations - iterations));
    solutions.forEach((solution, system) => accumulate(solution, corrections[system]));
    // A poor start may be far larger than the solution, so that the next cycle has a lower target.
    before = solutions.some((solution, system) => normOf(solution) < 0.7 * sizes[system]) ? Infinity : residual;
    iterations += Math.max(1, steps);
  }
}
