/** One pass as the loop sees it: a mesh is solved on its three levels, and every number gets its error. */
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { bytesOf } from '../../../boundary/operator/operator.ts';
import { LevelSolver } from '../../../boundary/solving/level-solver.ts';
import type { Space } from '../../../boundary/space.ts';
import type { SurfaceDataset } from '../../../model/results.ts';
import { largestOf, leastOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { type ErrorModel, floorsOf, quantityOf, scaleOf } from './errors.ts';
import { judged, type Measurement, type Measurements, type SolvedLevels } from './measurement.ts';
import type { Posed } from './posed.ts';
import type { InnerSettings } from './settings.ts';

/** What is kept of a pass once its operator is gone. */
export interface Outcome<Goal = never> {
  readonly measured: Measurements<Goal>;
  readonly errorModel: ErrorModel;
  readonly unknowns: number;
  readonly cells: number;
  readonly iterations: number;
  readonly isCompressed: boolean;
  readonly operatorBytes: number;
  /** Measured on sampled rows, against the range of the field. It is zero in an early pass. */
  readonly operatorError: number;
  /** The largest error against its scale, and whose it is. */
  readonly error: number;
  readonly worst: Measurement | undefined;
}

export interface PassOrder<Goal, Kept extends Outcome<Goal>> {
  readonly space: Space;
  readonly settings: InnerSettings;
  /** The best pass so far. */
  readonly earlier: Kept | undefined;
  readonly threads: Threads;
  /** The finest solutions of the last mesh, carried over, in the order of its `cases`; none where they would not help. */
  guess(): Float64Array[];
  report(stage: string, fraction?: number): void;
}

export interface SolvedPass<Goal, Kept extends Outcome<Goal>> {
  readonly outcome: Kept;
  readonly solver: LevelSolver;
  /** The study's own case comes first. */
  readonly cases: readonly SolvedLevels[];
  /** The space's mesh, where the pass has learnt more of its features. */
  readonly mesh?: CellMesh;
  newGoal(): Goal;
}

/** What a physics gives the loop. */
export interface Passes<Goal, Kept extends Outcome<Goal>> {
  readonly problem: Posed;
  /** Undefined where some cells are too close together to be integrated. */
  solve(order: PassOrder<Goal, Kept>): Promise<SolvedPass<Goal, Kept> | undefined>;
  picture(outcome: Kept): SurfaceDataset;
  /** A picture, with no error, for the time before the first pass ends. */
  sketch?(threads: Threads, onProgress: (fraction?: number) => void): Promise<SurfaceDataset | undefined>;
}

interface Solving {
  readonly solver: LevelSolver;
  readonly iterations: number;
  /** What iteration left, against the range of the field. */
  readonly iterationError: number;
}

/** The operator's error is not worth measuring in a pass that misses the tolerance by this much. */
const EARLY = 30;

/**
 * Adds what all levels share, and so cannot show. `rounding` and the operator's error are against the range of the field.
 * The latter is measured on a few rows only, so the accuracy that was asked for is added to it.
 */
export async function outcomeOf<Goal>(
  problem: Posed,
  { solver, iterations, iterationError }: Solving,
  measured: Measurements<Goal>,
  { accuracy }: InnerSettings,
  rounding: number,
  measureOperator: () => Promise<number>,
): Promise<Outcome<Goal>> {
  const { scales } = measured;
  const floors = floorsOf(judged(measured), scales);
  const ofGeometry = (2 * problem.deviation) / leastOf(problem.regions, ({ thickness }) => thickness);
  const modelWith = (operatorError: number): ErrorModel => ({
    scales,
    floors,
    shared:
      problem.thinness * ((problem.bending ?? 1) * (2 * operatorError + accuracy) + iterationError + rounding) +
      ofGeometry +
      problem.dataError,
  });
  const errorsBy = (model: ErrorModel): number[] =>
    judged(measured).map((each) => quantityOf(each, model).error / scaleOf(each, scales));
  const isEarly = errorsBy(modelWith(0)).some((each) => each > EARLY * Math.max(problem.study.tolerance, modelWith(0).shared));
  const operatorError = isEarly ? 0 : await measureOperator();
  const errorModel = modelWith(operatorError);
  const errors = errorsBy(errorModel);
  const error = largestOf(errors, (each) => each);
  if (Number.isNaN(error)) throw new Error('An error estimate is not a number.');
  const { operator } = solver.matrix;
  return {
    iterations,
    measured,
    errorModel,
    operatorError,
    error,
    worst: judged(measured)[errors.indexOf(error)],
    unknowns: solver.unknowns.count,
    cells: operator.space.mesh.cells.length,
    isCompressed: operator.isCompressed,
    operatorBytes: bytesOf(operator),
  };
}
