/** One pass: a mesh is solved on its three levels, and every number gets its error. */
import { Goal } from '../../boundary/adaptivity/goal.ts';
import type { LayerField } from '../../boundary/fields/layer-field.ts';
import { laplaceFor } from '../../boundary/operator/laplace.ts';
import { assembleOperator, measureOperatorError } from '../../boundary/operator/operator.ts';
import { FINEST } from '../../boundary/space.ts';
import type { StudyResult, SurfaceDataset } from '../../model/results.ts';
import { largestOf } from '../../numerics/arrays.ts';
import type { Threads } from '../../numerics/threads.ts';
import type { Ending } from '../common/boundary/adapt.ts';
import { type Outcome, outcomeOf, type Passes, type PassOrder, type SolvedPass } from '../common/boundary/pass.ts';
import { resultOf } from '../common/boundary/report.ts';
import { localBlocks } from './discretize.ts';
import { fieldOf } from './field-of.ts';
import { refuseUnsettled, solveNonlinear } from './nonlinear/solve.ts';
import { surfaceOf } from './pictures.ts';
import type { Problem } from './posing/problem.ts';
import { withCeilings } from './quantities/ceilings.ts';
import { measure, type Measured } from './quantities/measure.ts';
import type { Pass } from './quantities/measurement.ts';
import { sketchField } from './sketch.ts';
import { allCases, rangeOfCase, solveCases } from './solve-cases.ts';

export interface ConductionOutcome extends Outcome<Goal> {
  readonly field: LayerField;
  readonly measured: Measured;
  readonly newtonSteps?: number;
}

async function operatorErrorOf({ problem, solver, main, terminals, dipoles, threads }: Pass): Promise<number> {
  const { matrix } = solver;
  // The study's own case may be all zero where it only asks for a matrix.
  const { levels, loadCase, particulars, seen } = terminals[0] ?? dipoles[0] ?? main;
  const { coefficients } = levels[FINEST];
  const error = await measureOperatorError(
    matrix.operator,
    matrix.entriesOf(coefficients, seen?.[FINEST].offsets ?? loadCase.particular).entries,
    threads,
  );
  return error / rangeOfCase(problem, matrix.operator.space, particulars, coefficients);
}

async function solvePass(
  problem: Problem,
  { space, settings, earlier, guess, report, threads }: PassOrder<Goal, ConductionOutcome>,
): Promise<SolvedPass<Goal, ConductionOutcome> | undefined> {
  threads.reuse();
  report('Assembling', 0);
  const [guesses, blocks] = [
    threads.meanwhile(guess),
    threads.meanwhile(() => (problem.isNonlinear ? [] : localBlocks(problem, space))),
  ];
  const operator = await assembleOperator(laplaceFor(space.mesh), space, settings, threads, report);
  if (!operator) return undefined;
  const solved = await (problem.isNonlinear ? solveNonlinear : solveCases)(
    problem,
    operator,
    { accuracy: settings.iterationAccuracy, guesses: guesses(), blocks: blocks(), report },
    threads,
  );
  report('Estimating errors');
  const pass = { ...solved, ...fieldOf(problem, solved.solver.matrix, solved.main), problem, threads };
  await threads.breathe();
  const measured = withCeilings(problem, solved, await measure(pass, settings.fieldDigits, earlier?.measured.summits ?? new Map()));
  if (problem.isNonlinear) refuseUnsettled(problem, solved);
  const rounding = (50 * Number.EPSILON * largestOf(measured.extremes, Math.abs)) / measured.scales.level;
  const outcome = await outcomeOf(problem, pass, measured, settings, rounding, () => operatorErrorOf(pass));
  return {
    ...pass,
    cases: [...allCases(pass), ...(solved.carried ?? [])],
    newGoal: () => new Goal(operator),
    outcome: { ...outcome, measured, field: pass.field, newtonSteps: solved.newtonSteps },
  };
}

/** With one more where the temperature falls below absolute zero. */
export function warningsOf({ study }: Problem, measured: Measured, error: number): string[] {
  const [least] = measured.extremes;
  const isTooCold = study.type === 'steady-heat' && least < -Math.max(study.tolerance, error) * measured.scales.level;
  const cold = `The temperature falls to ${Number(least.toPrecision(4))} K, below absolute zero. That is right only if temperatures are meant as differences; a bare number is in kelvin.`;
  return [...measured.warnings, ...(isTooCold ? [cold] : [])];
}

export function conductionResult(
  method: string,
  problem: Problem,
  adapted: ConductionOutcome & Ending,
  seconds: number,
): StudyResult {
  const { measured, error } = adapted;
  const warnings = warningsOf(problem, measured, error);
  return resultOf(method, problem, { ...adapted, measured: { ...measured, warnings } }, seconds);
}

export function passesOf(problem: Problem): Passes<Goal, ConductionOutcome> {
  const { vocabulary, scaling, leastExponent } = problem;
  const pictureOf = (field: LayerField): SurfaceDataset =>
    surfaceOf({ field, vocabulary, unit: scaling.unit, leastExponent }, scaling);
  return {
    problem,
    solve: (order) => solvePass(problem, order),
    picture: ({ field }) => pictureOf(field),
    async sketch(threads: Threads, onProgress: (fraction?: number) => void): Promise<SurfaceDataset | undefined> {
      const field = await sketchField(problem, threads, onProgress);
      return field && pictureOf(field);
    },
  };
}
