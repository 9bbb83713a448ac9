/** The numbers that a study of conduction reports, and the solved mesh that they come from. */
import type * as Steered from '../../common/boundary/measurement.ts';
import type { Goal } from '../../../boundary/adaptivity/goal.ts';
import { FINEST } from '../../../boundary/space.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { integralError } from '../../common/boundary/measurement.ts';
import type { SolvedCase, SolvedField } from '../field-of.ts';
import type { Problem } from '../posing/problem.ts';
import type { SolvedCases } from '../solve-cases.ts';

export type Kind = 'level' | 'flow' | 'gradient' | 'flux' | 'own' | 'place';

export type GoalParts = Steered.GoalParts<Goal>;
export type Steering = Steered.Steering<Goal>;
export type Estimate = Steered.Estimate<Goal>;
export type Measurement = Steered.Measurement<Goal> & { readonly kind: Kind };

/** The integral of the field over regions on each level, and its gradient for an adjoint problem. */
export type Integral = Steered.Component<Goal>;

/** One solved mesh. */
export interface Pass extends Pick<SolvedCases, 'main' | 'terminals' | 'dipoles'>, SolvedField {
  readonly solver: Pick<SolvedCases['solver'], 'matrix'>;
  readonly problem: Problem;
  readonly threads: Threads;
}

/** The matrix whose entries have these values on each level. */
export function matrixEstimate(
  problem: Problem,
  entries: readonly (readonly (readonly number[])[])[],
  cases: readonly SolvedCase[],
): Estimate {
  return {
    value: entries.map((row) => row.map((levels) => levels[FINEST])),
    ...integralError(problem, entries.flat()),
    steering: { cases },
  };
}
