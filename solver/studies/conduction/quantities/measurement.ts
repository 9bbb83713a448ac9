/** A number to report, with what the nested levels say of its error, and the way to make that smaller. */
import type { Goal } from '../../../boundary/adaptivity/goal.ts';
import { errorFromSteps, largestSteps, shareAtSingularity, stepsOf } from '../../../boundary/adaptivity/levels.ts';
import type { Extreme, SideSample } from '../../../boundary/fields/extremes.ts';
import { FINEST } from '../../../boundary/space.ts';
import type { Numbers } from '../../../model/results.ts';
import type { Threads } from '../../../numerics/threads.ts';
import type { SolvedCase, SolvedField } from '../field-of.ts';
import type { Problem } from '../posing/problem.ts';
import type { SolvedCases } from '../solve-cases.ts';

/** The scale that a quantity's error is held against. That of `own` is its largest component; a `place` has no tolerance. */
export type Kind = 'level' | 'flow' | 'gradient' | 'flux' | 'own' | 'place';

/** Each part adds a number, with the sign of its levels' difference, to the goal of an adjoint problem. */
export interface GoalParts {
  readonly parts: readonly ((goal: Goal, weight: number) => void)[];
}

/** A quantity that is like an energy of some cases has them as its own adjoints. */
export type Steering = GoalParts | { readonly cases: readonly SolvedCase[] };

export interface Estimate {
  /** In SI, as is the error. */
  readonly value: Numbers;
  /** What the levels show of the error. */
  readonly error: number;
  /** What rounding adds to it, which a finer mesh would only make worse. */
  readonly rounding?: number;
  readonly steering?: Steering;
}

export interface Measurement extends Estimate {
  /** The keys that lead to it in the result. */
  readonly place: readonly ['values', string] | readonly ['probes' | 'boundaries' | 'bodies', string, string];
  readonly unit: string;
  readonly kind: Kind;
  /** The least scale for a quantity of the kind `own`, which may be zero. */
  readonly leastScale?: number;
}

/** One solved mesh. */
export interface Pass extends SolvedCases, SolvedField {
  readonly problem: Problem;
  readonly threads: Threads;
}

/** The sign of the larger of the coarser levels' differences from the finest. */
function signOfChange(levels: readonly number[]): number {
  const [coarse, middle] = [0, 1].map((level) => levels[FINEST] - levels[level]);
  return (Math.abs(coarse) > Math.abs(middle) ? coarse : middle) < 0 ? -1 : 1;
}

/** Steers at a number that has these values on the levels. `addTo` adds its gradient with respect to the solution. */
export function steeringOf(levels: readonly number[], addTo: (goal: Goal, weight: number) => void): GoalParts {
  return { parts: [(goal: Goal, weight: number): void => addTo(goal, weight * signOfChange(levels))] };
}

/** The error of a flow, mean or energy, or of a list of them, from the values of each on the levels. */
export function integralError({ leastExponent }: Problem, components: readonly (readonly number[])[]): number {
  return errorFromSteps(largestSteps(components.map(stepsOf)), shareAtSingularity(leastExponent, false));
}

export function integralEstimate(
  problem: Problem,
  levels: readonly number[],
  addTo: (goal: Goal, weight: number) => void,
): Estimate {
  return { value: levels[FINEST], error: integralError(problem, [levels]), steering: steeringOf(levels, addTo) };
}

const MOST_RIVALS = 60;

/** The samples that could still beat an extreme by a good part of what is allowed, which is 1 / weight. */
export const closeRivals = ({ rivals }: Extreme, weight: number): Extreme['rivals'] =>
  rivals.filter(({ excess }, index) => index === 0 || excess * weight > 0.3);

export function extremeEstimate(
  extreme: Extreme,
  addSample: (goal: Goal, sample: SideSample, weight: number) => void,
): Estimate & { readonly steering: GoalParts } {
  const addTo = (goal: Goal, weight: number): void => {
    for (const rival of closeRivals(extreme, weight).slice(0, MOST_RIVALS))
      addSample(goal, rival, weight * signOfChange(rival.levels));
  };
  return { value: extreme.best.levels[FINEST], error: extreme.error, steering: { parts: [addTo] } };
}

/** The matrix whose entries have these values on each level. */
export function matrixEstimate(
  problem: Problem,
  entries: readonly (readonly (readonly number[])[])[],
  cases: readonly SolvedCase[],
): Estimate {
  return {
    value: entries.map((row) => row.map((levels) => levels[FINEST])),
    error: integralError(problem, entries.flat()),
    steering: { cases },
  };
}
