/** One sample on a shared space: its load cases and its solutions, as the vectors of a linear family. */
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import type { Operator } from '../../../boundary/operator/operator.ts';
import type { LevelSolution } from '../../../boundary/solving/level-solver.ts';
import type { SystemMatrix } from '../../../boundary/solving/system-matrix.ts';
import type { LocalBlock } from '../../../boundary/solving/unknowns.ts';
import { FINEST, type Space } from '../../../boundary/space.ts';
import { accumulate, largestOf, range } from '../../../numerics/arrays.ts';
import type { LinearCase, State } from '../../common/linear-family.ts';
import { firstGuess, localBlocks } from '../discretize.ts';
import type { Problem } from '../posing/problem.ts';
import { type LoadCases, loadCasesOf } from '../solve-cases.ts';
import type { Arrangement, Holding } from './arrangement.ts';

type Case = LoadCases['terminals'][number];

/** A field that differs from its level by less than this share of it is uniform but for rounding. */
const ROUNDING = 1e-12;
/** The loads and the blocks of films agree to within this. */
const CANCELLED = 1e-10;

export class System {
  readonly problem: Problem;
  readonly space: Space;
  readonly weights: Float64Array;
  readonly blocks: readonly LocalBlock[];
  private readonly arrangement: Arrangement;

  constructor(arrangement: Arrangement, problem: Problem, mesh: CellMesh) {
    [this.arrangement, this.problem] = [arrangement, problem];
    this.space = { ...arrangement.space, mesh, layout: problem.layout };
    this.weights = arrangement.weightsOn(this.space);
    this.blocks = localBlocks(problem, this.space);
  }

  loadCases(operator: Operator): LoadCases {
    return loadCasesOf(this.problem, operator, this.arrangement.constraints[0]);
  }

  cases(operator: Operator, loadCases: LoadCases): LinearCase[] {
    const { arrangement, weights, space } = this;
    return this.listed(loadCases).map(({ loadCase, level, holding }) => {
      const loads = loadCase.loads.slice();
      // A uniform field loads only the films.
      for (const { coefficients, values } of level === 0 ? [] : this.blocks) {
        for (let row = 0, entry = 0; row < coefficients.length; row++)
          for (const column of coefficients) loads[coefficients[row]] -= level * space.isCorner[column] * values[entry++];
      }
      // Where the level is the films' ambient, what is left is noise, which would make each sample look unlike all others.
      if (largestOf(loads, Math.abs) <= CANCELLED * largestOf(loadCase.loads, Math.abs)) loads.fill(0);
      const given = arrangement.vectorOf(loadCase.start, weights, level, holding, true);
      return {
        isGiven: arrangement.isGiven(holding),
        given: arrangement.addParticular(given, operator, loadCase),
        loads: arrangement.rowsOf(loads, weights),
      };
    });
  }

  async apply(matrix: SystemMatrix, vectors: readonly Float64Array[]): Promise<Float64Array[]> {
    const { arrangement, weights } = this;
    const products = await matrix.multiply(
      vectors.map((vector) => arrangement.coefficientsOf(vector, weights, 0)),
      vectors.map((vector) => arrangement.particularOf(vector, matrix.operator)),
    );
    return products.map((product) => arrangement.rowsOf(product, weights));
  }

  /** The companion has, for each coarser level, its differences from the finest: of the coefficients, and of the residuals. */
  statesOf(operator: Operator, solved: readonly { readonly levels: readonly LevelSolution[] }[]): State[] {
    const { arrangement, weights } = this;
    const { count } = this.space;
    return this.listed(this.loadCases(operator)).map(({ loadCase, level, holding }, index) => {
      const { levels } = solved[index];
      const { coefficients, residual } = levels[FINEST];
      const values = arrangement.addParticular(
        arrangement.vectorOf(coefficients, weights, level, holding, false),
        operator,
        loadCase,
      );
      const companion = new Float64Array(2 * FINEST * count);
      if (largestOf(values, Math.abs) <= ROUNDING * Math.abs(level)) return { values: values.fill(0), residual: values, companion };
      for (const coarser of range(FINEST)) {
        const own = levels[coarser];
        companion.set(
          weights.map((weight, place) => weight * (own.coefficients[place] - coefficients[place])),
          2 * coarser * count,
        );
        companion.set(
          weights.map((weight, place) => (own.residual[place] - residual[place]) / weight),
          (2 * coarser + 1) * count,
        );
      }
      return { values, residual: arrangement.rowsOf(residual, weights), companion };
    });
  }

  /** The cases with their solutions on all levels. */
  solvedCases(loadCases: LoadCases, states: readonly State[]): (Case & { readonly levels: readonly LevelSolution[] })[] {
    const { arrangement, weights } = this;
    const { count, levels: levelOf } = this.space;
    return this.listed(loadCases).map(({ loadCase, particulars, level }, index) => {
      const { values, residual, companion = new Float64Array(2 * FINEST * count) } = states[index];
      const finest = {
        coefficients: arrangement.coefficientsOf(values, weights, level),
        residual: arrangement.reactionsOf(residual),
        error: 0,
      };
      const coarser = range(FINEST).map((own) => {
        const coefficients = finest.coefficients.map((value, place) =>
          levelOf[place] > own ? 0 : value + companion[2 * own * count + place] / weights[place],
        );
        const reactions = weights.map((weight, place) => weight * companion[(2 * own + 1) * count + place]);
        accumulate(reactions, finest.residual);
        return { coefficients, residual: reactions, error: 0 };
      });
      return { loadCase, particulars, levels: [...coarser, finest] };
    });
  }

  /** The study's own case is taken from a level, or its vector would be little but 300 K. */
  private listed({ main, dipoles, terminals }: LoadCases): (Case & { readonly level: number; readonly holding: Holding })[] {
    return [
      { ...main, level: firstGuess(this.problem), holding: 0 },
      ...dipoles.map((each) => ({ ...each, level: 0, holding: 0 as const })),
      ...terminals.map((each) => ({ ...each, level: 0, holding: 1 as const })),
    ];
  }
}
