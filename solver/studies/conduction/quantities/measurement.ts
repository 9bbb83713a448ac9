/** A number to report, with what the nested levels say of its error, and the way to make that smaller. */
import type { Goal } from '../../../boundary/adaptivity/goal.ts';
import { levelSpread } from '../../../boundary/fields/extremes.ts';
import type { LayerField } from '../../../boundary/fields/layer-field.ts';
import { FINEST } from '../../../boundary/space.ts';
import type { Numbers } from '../../../model/results.ts';
import type { Threads } from '../../../numerics/threads.ts';
import type { SolvedCase } from '../field-of.ts';
import type { Problem } from '../posing/problem.ts';
import type { SolvedCases } from '../solve-cases.ts';

/** The scale that a quantity's error is held against. That of `own` is its largest component; a `place` has no tolerance. */
export type Kind = 'level' | 'flow' | 'gradient' | 'flux' | 'own' | 'place';

export type Steering =
  /** Adds the quantity, with the sign of its levels' difference, to the goal of an adjoint problem. */
  | { readonly addTo: (goal: Goal, weight: number) => void }
  /** The quantity is like an energy of these cases, so that each is its own adjoint. */
  | { readonly cases: readonly SolvedCase[] };

export interface Estimate {
  /** In SI, as is the difference. */
  readonly value: Numbers;
  /** The largest distance of a coarser level from the finest. */
  readonly difference: number;
  readonly steering?: Steering;
  /** The value is that at a singular point, which converges at half the rate of anything else. */
  readonly isAtSingularity?: boolean;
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
export interface Pass extends SolvedCases {
  readonly problem: Problem;
  readonly field: LayerField;
  readonly threads: Threads;
}

/** The sign of the larger of the coarser levels' differences from the finest. */
export function signOfChange(levels: readonly number[]): number {
  const [coarse, middle] = [0, 1].map((level) => levels[FINEST] - levels[level]);
  return (Math.abs(coarse) > Math.abs(middle) ? coarse : middle) < 0 ? -1 : 1;
}

/** From a number's value on each level, and its gradient with respect to the solution. */
export function estimateOf(levels: readonly number[], addTo?: (goal: Goal, weight: number) => void): Estimate {
  const steering = addTo && { addTo: (goal: Goal, weight: number): void => addTo(goal, weight * signOfChange(levels)) };
  return { value: levels[FINEST], difference: levelSpread(levels), steering };
}

/** The matrix whose entries have these values on each level. */
export function matrixEstimate(entries: readonly (readonly (readonly number[])[])[], cases: readonly SolvedCase[]): Estimate {
  return { value: entries.map((row) => row.map((levels) => levels[FINEST])), difference: Math.max(...entries.map((row) => Math.max(...row.map(levelSpread)))), steering: { cases } };
}
