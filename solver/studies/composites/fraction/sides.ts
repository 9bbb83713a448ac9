/** The primal and the dual tensor of two materials at one truncation, and what the two sides tell over several. */
import { extrapolate } from '../../../grid/extrapolate.ts';
import { largestGap } from '../../../numerics/arrays.ts';
import { modulus, reciprocal } from '../../../numerics/complex.ts';
import { identity, inverse, largestEntry, plus, type Rows } from '../../../numerics/small-matrix.ts';
import type { Threads } from '../../../numerics/threads.ts';
import type { Fractions } from '../posing/fractions.ts';
import { embedded } from '../posing/physics.ts';
import type { CellProblem } from '../posing/problem.ts';
import { bracketOf, type Bracket } from '../results/bracket.ts';
import { Ladder, placeOf, withSolvingErrors, type Estimate } from '../results/ladder.ts';
import { tensorOutputs } from '../results/outputs.ts';
import type { Pair } from './lanczos.ts';
import type { SideTensor, Truncation } from './truncation.ts';

export interface Sides {
  readonly tensor: Rows;
  readonly primal: readonly Estimate[];
  /** Undefined where a phase is a hole, which has no reciprocal. */
  readonly dual: readonly Estimate[] | undefined;
  /** For real materials. */
  readonly bracket: Bracket | undefined;
}

/** `misfit` is how far the truncation's volume fraction may be from the true one. */
export async function solveSides(
  problem: CellProblem,
  fractions: Fractions,
  truncation: Truncation,
  pair: Pair,
  share: number,
  misfit: number,
  threads: Threads,
): Promise<Sides> {
  const { physics } = problem;
  const rowsOf = ({ entries }: SideTensor): Rows => {
    const [real, imaginary] = (['re', 'im'] as const).map((part) => entries.map((row) => row.map((entry) => entry[part])));
    return physics.isComplex ? embedded(real, imaginary) : real;
  };
  const raised = (side: SideTensor, by: number): Rows => plus(rowsOf(side), identity(physics.size, by));
  const estimatesOf = (side: SideTensor, turn: (tensor: Rows) => Rows): Estimate[] =>
    withSolvingErrors(
      tensorOutputs(problem, fractions, turn(rowsOf(side))),
      tensorOutputs(problem, fractions, turn(raised(side, side.remainder))),
      0,
    );
  // A diagonal entry is safe wherever the fraction ends, but one that is a difference of three is not.
  const safe = (side: SideTensor, [first, second]: Pair): Rows =>
    raised(
      side,
      (side.isDiagonal ? 0 : physics.size * side.remainder) +
        Math.abs(first.re - second.re) * misfit +
        1e-13 * largestEntry(rowsOf(side)),
    );
  const reciprocals: Pair = [reciprocal(pair[0]), reciprocal(pair[1])];
  const primal = await truncation.tensor('primal', pair, share, threads);
  const dual = pair.every((value) => modulus(value) > 0) ? await truncation.tensor('dual', reciprocals, share, threads) : undefined;
  return {
    tensor: rowsOf(primal),
    primal: estimatesOf(primal, (tensor) => tensor),
    dual: dual && estimatesOf(dual, inverse),
    bracket: physics.isComplex
      ? undefined
      : bracketOf(physics, dual ? inverse(safe(dual, reciprocals)) : identity(physics.size, 0), safe(primal, pair)),
  };
}

export class TwoLadders {
  private readonly ladders = [new Ladder(), new Ladder()];

  add(modes: number, { primal, dual }: Sides): void {
    // The band's edge lies halfway to the next mode.
    this.ladders[0].add(modes + 0.5, primal);
    if (dual) this.ladders[1].add(modes + 0.5, dual);
  }

  /** From the side that is the surer. Its error covers what the other rules out, or with complex materials all their difference. */
  judged(isComplex: boolean): Estimate[] {
    const sides = this.ladders
      .filter(({ length }) => length > 0)
      .map((ladder) => ladder.judged((levels) => extrapolate(levels, 1)));
    const [surer, other = []] = sides.sort((first, second) => first[0].error - second[0].error);
    const others = new Map(other.map((estimate) => [placeOf(estimate), estimate]));
    return surer.map((estimate) => {
      const second = others.get(placeOf(estimate));
      const apart = second ? largestGap(estimate.numbers, second.numbers) - (isComplex ? 0 : second.error) : 0;
      return { ...estimate, error: Math.max(estimate.error, apart) * (isComplex ? Math.SQRT2 : 1) };
    });
  }
}
