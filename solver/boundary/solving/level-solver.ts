/**
 * Solves the system on any of the nested levels, by GMRES preconditioned from the left: the norm that it drives down is then
 * that of an estimate of the error, weighted like energy. With a whole factorisation it ends after a step or two.
 */
import { innerProduct, leastOf, range } from '../../numerics/arrays.ts';
import { gmresCycle } from '../../numerics/gmres.ts';
import { sizeOf } from '../basis/patch.ts';
import { placesOf } from '../space.ts';
import { buildPreconditioner, type Preconditioner } from './preconditioner.ts';
import type { SystemMatrix } from './system-matrix.ts';
import { type Constraints, numberUnknowns, type Unknowns } from './unknowns.ts';

export interface LoadCase {
  /** For each coefficient. */
  readonly loads: Float64Array;
  /** The values of the fixed coefficients, and a first guess at the others. */
  readonly start: Float64Array;
  /** For each entry; see `SystemMatrix.multiply`. */
  readonly particular?: Float64Array;
}

export interface LevelSolution {
  readonly coefficients: Float64Array;
  /** The loads less the matrix times the coefficients. On a fixed coefficient it is minus the flow that enters there. */
  readonly residual: Float64Array;
  /** What the iteration left, as an error in the trace. */
  readonly error: number;
}

export interface Request {
  readonly loadCase: LoadCase;
  readonly level: number;
  /** A better first guess at the free coefficients than the case's own. */
  readonly guess?: Float64Array;
  /** The error in the trace that is allowed, given the solution so far and the error at the start. */
  allowedError(coefficients: Float64Array, firstError: number): number;
}

/** The system has no solution in this precision, as on cells that are as small as its rounding. */
export class Breakdown extends Error {
  override readonly name = 'Breakdown';
}

const CYCLE_LENGTH = 120;
/** Systems that are solved in step share each visit of the operator, but each keeps its own Krylov space. */
const MOST_IN_STEP = 24;
const MOST_CYCLES = 12;
/** A cycle never aims below this share of its start, as its target may rest on a solution that is still far off. */
const MOST_GAIN_A_CYCLE = 1e-7;

/** About the square roots of the matrix's diagonal, over that of the least conductivity. */
function energyWeights({ operator: { space } }: SystemMatrix, unknowns: Unknowns): Float64Array {
  const { regions, components } = space.layout;
  const least = leastOf(regions, ({ conductivity }) => conductivity);
  const squares = new Float64Array(unknowns.count);
  for (const { cell, region, firstFlux, fluxCount, sides } of space.panels) {
    const { area, radius } = sizeOf(space.mesh.cells[cell].patch);
    const share = regions[region].conductivity / least;
    const extent = space.mesh.dimension === 2 ? 1 : radius;
    for (let flux = firstFlux * components; flux < (firstFlux + fluxCount) * components; flux++)
      squares[unknowns.numbers[flux]] = (0.1 * share * area * area) / extent;
    for (const coefficient of sides.flatMap(({ coefficients }) => placesOf(coefficients, components))) {
      const unknown = unknowns.numbers[coefficient] ?? -1;
      if (unknown >= 0) squares[unknown] += 0.1 * share * extent;
    }
  }
  return squares.map((square, unknown) => (unknowns.shared.has(unknown) ? 1 : Math.sqrt(square)));
}

export class LevelSolver {
  readonly matrix: SystemMatrix;
  readonly unknowns: Unknowns;
  /** The most in any one solve. */
  iterations = 0;
  private readonly precondition: Preconditioner;
  private readonly weights: Float64Array;

  private constructor(matrix: SystemMatrix, unknowns: Unknowns, precondition: Preconditioner) {
    this.matrix = matrix;
    this.unknowns = unknowns;
    this.precondition = precondition;
    this.weights = energyWeights(matrix, unknowns);
  }

  static async prepare(
    matrix: SystemMatrix,
    constraints: Constraints,
    onProgress: (fraction: number) => void,
  ): Promise<LevelSolver> {
    const unknowns = numberUnknowns(matrix.operator.space, constraints);
    return new LevelSolver(
      matrix,
      unknowns,
      await buildPreconditioner(matrix.operator, unknowns, matrix.localBlocks, matrix.threads, onProgress),
    );
  }

  async solve(requests: readonly Request[], onProgress: (fraction: number) => void): Promise<LevelSolution[]> {
    const solutions: LevelSolution[] = [];
    for (let start = 0; start < requests.length; start += MOST_IN_STEP) {
      const batch = requests.slice(start, start + MOST_IN_STEP);
      solutions.push(
        ...(await this.solveInStep(batch, (fraction) => onProgress((start + fraction * batch.length) / requests.length))),
      );
    }
    return solutions;
  }

  private async solveInStep(requests: readonly Request[], onProgress: (fraction: number) => void): Promise<LevelSolution[]> {
    const { numbers, sizes } = this.unknowns;
    const { levels: levelOf, layout } = this.matrix.operator.space;
    const states = requests.map((request) => {
      const { loadCase, level, guess = loadCase.start } = request;
      // Tied coefficients move together from here on, so they must start equal.
      const starts = new Float64Array(this.unknowns.count);
      numbers.forEach((unknown, index) => unknown >= 0 && unknown < sizes[level] && (starts[unknown] = guess[index]));
      // A level has fixed values to its own degree only, so that the levels also show how well those are resolved.
      const coefficients = loadCase.start.map((value, index) =>
        numbers[index] >= 0 ? starts[numbers[index]] : levelOf[Math.floor(index / layout.components)] > level ? 0 : value,
      );
      return { request, solution: { coefficients, residual: loadCase.loads, error: Infinity }, firstError: Infinity };
    });
    let iterations = 0;
    for (let cycle = 0, open = states; open.length > 0; cycle++) {
      const products = await this.matrix.multiply(
        open.map(({ solution }) => solution.coefficients),
        open.map(({ request }) => request.loadCase.particular),
      );
      const residuals = products.map((product, index) =>
        product.map((value, row) => open[index].request.loadCase.loads[row] - value),
      );
      const errors = await this.estimateErrors(
        residuals,
        open.map(({ request }) => request.level),
      );
      const unfinished = open.flatMap((state, index) => {
        const error = Math.sqrt(innerProduct(errors[index], errors[index]));
        if (Number.isNaN(error)) throw new Breakdown('The linear system broke down.');
        const hasStalled = error > 0.5 * state.solution.error || cycle === MOST_CYCLES;
        state.firstError = cycle === 0 ? error : state.firstError;
        state.solution = { coefficients: state.solution.coefficients, residual: residuals[index], error };
        const allowed = state.request.allowedError(state.solution.coefficients, state.firstError);
        return hasStalled || error <= allowed
          ? []
          : [{ state, error: errors[index], target: Math.max(0.6 * allowed, MOST_GAIN_A_CYCLE * error) }];
      });
      open = unfinished.map(({ state }) => state);
      const levels = open.map(({ request }) => request.level);
      let firstExcess: number | undefined;
      const outcome = await gmresCycle(
        async (vectors, systems) =>
          this.estimateErrors(
            await this.matrix.multiply(
              vectors.map((vector) => this.expand(vector)),
              [],
              true,
            ),
            systems.map((system) => levels[system]),
          ),
        unfinished.map(({ error }) => error),
        unfinished.map(({ target }) => target),
        CYCLE_LENGTH,
        (excess) => onProgress(1 - Math.log(excess) / Math.log((firstExcess ??= excess))),
      );
      iterations += outcome.iterations;
      open.forEach(({ solution }, index) =>
        this.expand(outcome.solutions[index]).forEach((value, row) => (solution.coefficients[row] += value)),
      );
    }
    this.iterations = Math.max(this.iterations, iterations);
    return states.map(({ solution }) => solution);
  }

  /** From weighted unknowns to coefficients. */
  private expand(vector: Float64Array): Float64Array {
    const { numbers } = this.unknowns;
    const coefficients = new Float64Array(numbers.length);
    for (let index = 0; index < numbers.length; index++)
      if (numbers[index] >= 0) coefficients[index] = vector[numbers[index]] / this.weights[numbers[index]];
    return coefficients;
  }

  private async estimateErrors(residuals: readonly Float64Array[], levels: readonly number[]): Promise<Float64Array[]> {
    const { numbers, count } = this.unknowns;
    const gathered = residuals.map((residual) => {
      const sums = new Float64Array(count);
      for (let index = 0; index < numbers.length; index++) if (numbers[index] >= 0) sums[numbers[index]] += residual[index];
      return sums;
    });
    const errors = await this.precondition(gathered, levels);
    for (const index of range(errors.length)) for (let row = 0; row < count; row++) errors[index][row] *= this.weights[row];
    return errors;
  }
}
