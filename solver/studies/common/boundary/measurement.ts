/**
 * A number to report, with what the nested levels say of its error, and the way to make that smaller.
 * A `Goal` is the right-hand side of an adjoint problem, which each physics builds in its own way.
 */
import type { Goal as ScalarGoal } from '../../../boundary/adaptivity/goal.ts';
import { errorFromSteps, largestSteps, shareAtSingularity, stepsOf } from '../../../boundary/adaptivity/levels.ts';
import type { Extreme, SideSample } from '../../../boundary/fields/extremes.ts';
import type { LevelSolution } from '../../../boundary/solving/level-solver.ts';
import { FINEST } from '../../../boundary/space.ts';
import type { Numbers } from '../../../model/results.ts';
import { bestOf, range } from '../../../numerics/arrays.ts';
import type { Posed } from './posed.ts';

/** Each part adds a number, with the sign of its levels' difference, to the goal of an adjoint problem. */
export interface GoalParts<Goal> {
  readonly parts: readonly ((goal: Goal, weight: number) => void)[];
}

export interface SolvedLevels {
  readonly levels: readonly LevelSolution[];
}

/** A quantity that is like an energy of some cases has them as its own adjoints. */
export type Steering<Goal> = GoalParts<Goal> | { readonly cases: readonly SolvedLevels[] };

export interface Estimate<Goal = never> {
  /** In SI, as is the error. */
  readonly value: Numbers;
  /** What the levels show of the error. */
  readonly error: number;
  /** Of a flow, mean or energy whose error is the levels' alone: their whole step. */
  readonly step?: number;
  /** An error that other evidence supports by itself. What the levels show is not raised above it. */
  readonly ceiling?: number;
  /** What rounding adds to it, which a finer mesh would only make worse. */
  readonly rounding?: number;
  /** By how much it magnifies what all levels share, as a temperature does where the conductivity is low. */
  readonly sensitivity?: number;
  readonly steering?: Steering<Goal>;
}

type SteeredEstimate<Goal> = Estimate<Goal> & { readonly steering: GoalParts<Goal> };

export interface Measurement<Goal = never> extends Estimate<Goal> {
  /** The keys that lead to it in the result. */
  readonly place: readonly ['values', string] | readonly ['probes' | 'boundaries' | 'bodies', string, string];
  readonly unit: string;
  /** Names the scale that its error is held against. That of `own` is its largest component; a `place` has no tolerance. */
  readonly kind: string;
  /** The least scale for a quantity of the kind `own`, which may be zero. */
  readonly leastScale?: number;
}

/** All that a study reports from one mesh. */
export interface Measurements<Goal = never> {
  readonly measurements: readonly Measurement<Goal>[];
  /** More of them, which are measured when first asked for: see extras.ts. */
  extras?(): readonly Measurement<Goal>[];
  /** In SI, by kind. */
  readonly scales: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

/** Those that are held to the tolerance. */
export const judged = <Goal>({ measurements }: Measurements<Goal>): Measurement<Goal>[] =>
  measurements.filter(({ kind }) => kind !== 'place');

/** The sign of the larger of the coarser levels' differences from the finest. */
function signOfChange(levels: readonly number[]): number {
  const [coarse, middle] = [0, 1].map((level) => levels[FINEST] - levels[level]);
  return (Math.abs(coarse) > Math.abs(middle) ? coarse : middle) < 0 ? -1 : 1;
}

/** Steers at a number that has these values on the levels. `addTo` adds its gradient with respect to the solution. */
export function steeringOf<Goal>(levels: readonly number[], addTo: (goal: Goal, weight: number) => void): GoalParts<Goal> {
  return { parts: [(goal: Goal, weight: number): void => addTo(goal, weight * signOfChange(levels))] };
}

/** The error of a flow, mean or energy, or of a list of them, from the values of each on the levels. */
export function integralError(
  { leastExponent }: Pick<Posed, 'leastExponent'>,
  components: readonly (readonly number[])[],
): Pick<Estimate, 'error' | 'step'> {
  const steps = largestSteps(components.map(stepsOf));
  return { error: errorFromSteps(steps, shareAtSingularity(leastExponent, false)), step: steps.whole };
}

export function integralEstimate<Goal>(
  problem: Pick<Posed, 'leastExponent'>,
  levels: readonly number[],
  addTo: (goal: Goal, weight: number) => void,
): Estimate<Goal> {
  return { value: levels[FINEST], ...integralError(problem, [levels]), steering: steeringOf(levels, addTo) };
}

const MOST_RIVALS = 60;

/** The samples that could still beat an extreme by a good part of what is allowed, which is 1 / weight. */
export const closeRivals = ({ rivals }: Extreme, weight: number): Extreme['rivals'] =>
  rivals.filter(({ excess }, index) => index === 0 || excess * weight > 0.3);

type Marking = Pick<ScalarGoal, 'marks'>;

/** Marks a cell at a tip for an error that no adjoint would find. */
const markTip = (goal: Marking, cell: number, share: number): unknown =>
  share > 0 && goal.marks.push({ cell, whole: share, last: share });

/** With the error that a tip adds to a value on this cell: see fields/tips.ts. */
export function withTipError<Goal extends Marking>(
  estimate: SteeredEstimate<Goal>,
  cell: number,
  error: number,
): SteeredEstimate<Goal> {
  if (error === 0) return estimate;
  const parts = [...estimate.steering.parts, (goal: Goal, weight: number): void => void markTip(goal, cell, weight * error)];
  return { ...estimate, error: estimate.error + error, steering: { parts } };
}

export function extremeEstimate<Goal extends Marking>(
  extreme: Extreme,
  addSample: (goal: Goal, sample: SideSample, weight: number) => void,
): SteeredEstimate<Goal> {
  const addTo = (goal: Goal, weight: number): void => {
    for (const rival of closeRivals(extreme, weight).slice(0, MOST_RIVALS)) {
      addSample(goal, rival, weight * signOfChange(rival.levels));
      markTip(goal, rival.side.cell, weight * Math.min(rival.ofTip, rival.excess));
    }
  };
  return { value: extreme.best.levels[FINEST], error: extreme.error, steering: { parts: [addTo] } };
}

/** A number at one site, on each level. */
export interface Component<Goal> {
  readonly levels: readonly number[];
  addTo(goal: Goal, weight: number): void;
}

export function estimateFrom<Goal>(
  value: Numbers,
  components: readonly Component<Goal>[],
  leastShare: number,
): SteeredEstimate<Goal> {
  const steps = components.map(({ levels }) => stepsOf(levels));
  // All components are steered, at the site where the worst is: one that is small by luck would not stay so.
  const count = [value].flat().length;
  const first = count * Math.floor(bestOf(range(steps.length), (index) => steps[index].whole) / count);
  const parts = components.slice(first, first + count).flatMap(({ levels, addTo }) => steeringOf(levels, addTo).parts);
  return { value, error: errorFromSteps(largestSteps(steps), leastShare), steering: { parts } };
}
