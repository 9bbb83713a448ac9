/** Solve, estimate, mark and refine, until every reported number meets the tolerance. */
import { totalmem } from 'node:os';
import { refine } from '../../boundary/adaptivity/refinement.ts';
import { transfer } from '../../boundary/adaptivity/transfer.ts';
import type { LayerField } from '../../boundary/fields/layer-field.ts';
import { assembleOperator, measureOperatorError } from '../../boundary/operator/operator.ts';
import { buildSpace, FINEST, type Space } from '../../boundary/space.ts';
import { refuse } from '../../model/refusal.ts';
import type { Pass as PassSummary, Run } from '../../model/results.ts';
import { largestOf } from '../../numerics/arrays.ts';
import type { Threads } from '../../numerics/threads.ts';
import { fieldOf } from './field-of.ts';
import type { Problem } from './posing/problem.ts';
import { type ErrorModel, quantityOf, scaleOf } from './quantities/errors.ts';
import { measure, type Measured } from './quantities/measure.ts';
import type { Measurement, Pass } from './quantities/measurement.ts';
import { innerSettings, MOST_DENSE } from './settings.ts';
import { allCases, rangeOfCase, solveCases } from './solve-cases.ts';
import { indicatorsFor } from './steering.ts';

export interface Outcome {
  readonly field: LayerField;
  readonly measured: Measured;
  readonly errorModel: ErrorModel;
  readonly unknowns: number;
  readonly iterations: number;
  readonly isCompressed: boolean;
  /** The largest error against its scale, and whose it is. */
  readonly error: number;
  readonly worst: Measurement | undefined;
}

export interface Adapted extends Outcome {
  readonly passes: readonly PassSummary[];
  /** Why refinement ended short of the tolerance, if it did. */
  readonly obstacle: string | undefined;
}

const MOST_PASSES = 40;
/** Refinement has stalled once this many passes have not cut the error by a third. */
const PATIENCE = 4;
export const MOST_UNKNOWNS = 600_000;
/** Each pass aims at this share of the tolerance, as one pass too many costs more than a mesh that is a little too fine. */
const AIM = 0.4;
const TOO_CLOSE = 'lie too close together, for their size, to be integrated';

/**
 * What all levels share, and so cannot show, against the scale of a quantity. The operator's error is measured
 * on a few rows only, so the accuracy that it was asked for is added to that.
 */
function sharedError({ problem, iterationError }: Pass, { extremes, scales }: Measured, operatorError: number, accuracy: number, thinness: number): number {
  const thickness = -largestOf(problem.regions, (region) => -region.thickness, -Infinity);
  const rounding = (20 * Number.EPSILON * largestOf(extremes, Math.abs)) / scales.level;
  return thinness * (2 * operatorError + accuracy + iterationError + rounding) + (2 * problem.deviation) / thickness + problem.dataError;
}

async function operatorErrorOf({ problem, solver, main, terminals, dipoles, threads }: Pass): Promise<number> {
  const { matrix } = solver;
  // The study's own case may be all zero where it only asks for a matrix.
  const { levels, loadCase, particulars } = terminals[0] ?? dipoles[0] ?? main;
  const { coefficients } = levels[FINEST];
  const error = await measureOperatorError(matrix.operator, matrix.entriesOf(coefficients, loadCase.particular).entries, threads);
  return error / rangeOfCase(problem, matrix.operator.space, particulars, coefficients);
}

function obstacleTo(next: Space, outcome: Outcome, bytes: number, passes: readonly PassSummary[]): string | undefined {
  if (next.count > MOST_UNKNOWNS) return `the next mesh would have more than ${MOST_UNKNOWNS.toLocaleString('en')} unknowns`;
  if (outcome.isCompressed && (bytes * next.count) / outcome.unknowns > 0.7 * totalmem()) return 'the next mesh would not fit in memory';
  // While a feature is still coming into view, a large error may rise before it falls.
  const patience = outcome.error > 0.01 ? 2 * PATIENCE : PATIENCE;
  const earlier = passes.slice(-2 * patience, -patience).map(({ error }) => error);
  if (passes.slice(-patience).every(({ error }) => error > 0.67 * Math.min(...earlier))) return 'the error has stopped falling';
  return passes.length === MOST_PASSES ? `${MOST_PASSES} passes of refinement were not enough` : undefined;
}

export async function adapt(problem: Problem, run: Run, threads: Threads): Promise<Adapted> {
  const { tolerance } = problem.study;
  const start = performance.now();
  const passes: PassSummary[] = [];
  const report = (stage: string, fraction?: number): void => run.progress({ stage, fraction, passes: [...passes] });
  let space = buildSpace(problem.firstMesh, problem.layout);
  let last: Outcome | undefined;
  let tightening = 1;
  let [guesses, expectedError]: [Float64Array[], number] = [[], 10 * tolerance];
  for (;;) {
    threads.reuse();
    report('Assembling', 0);
    const settings = innerSettings(problem, space, expectedError, tightening);
    const operator = await assembleOperator(space, settings, threads, report);
    if (!operator && last) return { ...last, passes, obstacle: `a finer mesh would have cells that ${TOO_CLOSE}` };
    if (!operator) refuse(problem.study.origin, `The model has faces that ${TOO_CLOSE}. Widen the gap or thicken the layer, or model it as a contact resistance.`);
    const solved = await solveCases(problem, operator, { accuracy: settings.iterationAccuracy, guesses, report }, threads);
    report('Estimating errors');
    const pass: Pass = { ...solved, problem, threads, ...fieldOf(problem, solved.solver.matrix, solved.main) };
    await threads.breathe();
    const measured = await measure(pass, settings.fieldDigits, last?.measured.summits ?? new Map());
    const judged = measured.measurements.filter(({ kind }) => kind !== 'place');
    const { scales } = measured;
    const excessOf = (each: Measurement): number => each.error / (tolerance * scaleOf(each, scales)) || 0;
    const excess = largestOf(judged, excessOf);
    const operatorError = await operatorErrorOf(pass);
    const errorModel = { scales, shared: sharedError(pass, measured, operatorError, settings.accuracy, settings.thinness) };
    const errors = judged.map((each) => quantityOf(each, errorModel).error / scaleOf(each, scales) || 0);
    const error = largestOf(errors, (each) => each);
    last = {
      field: pass.field, measured, errorModel, error, worst: judged[errors.indexOf(error)],
      unknowns: solved.solver.unknowns.count, iterations: solved.iterations, isCompressed: operator.isCompressed,
    };
    passes.push({ unknowns: last.unknowns, error, seconds: (performance.now() - start) / 1000 });
    report('Estimating errors', 1);
    if (process.env.TRACE) console.error(passes.length, 'cells', space.mesh.cells.length, 'n', last.unknowns, 'it', solved.iterations, 'err', error.toExponential(1), 'shared', errorModel.shared.toExponential(1), 'op', operatorError.toExponential(1), last.worst?.place.join('.'), 'cpu', (process.cpuUsage().user / 1e6).toFixed(1), passes.at(-1)!.seconds.toFixed(2), (threads.store.bytes/1e6).toFixed(0)+'MB');
    if (passes.length === Number(process.env.PASSES)) return { ...last, passes, obstacle: 'x' };
    if (error <= tolerance) return { ...last, passes, obstacle: undefined };

    const wasRelaxed = operator.isCompressed && expectedError > tolerance;
    const canTighten = !wasRelaxed && settings.thinness * 2 * operatorError > 0.2 * tolerance && !settings.isAtLimit;
    if (canTighten) tightening *= 0.03;
    // Past what the levels share, a finer mesh gains nothing.
    const floor = canTighten || wasRelaxed ? 0 : errorModel.shared / tolerance;
    if (floor > 0.7 && excess < 0.3 * floor) return { ...last, passes, obstacle: 'the errors of geometry, quadrature and rounding are larger than that' };
    const target = floor > 0.7 ? 0.15 * floor : AIM * (1 - floor);
    const misses = judged.map((measurement) => ({ measurement, excess: excessOf(measurement) })).filter((miss) => miss.excess > target);
    report('Refining');
    const indicators = await indicatorsFor(pass, excess > 2 * target ? misses : [], (fraction) => report('Refining', fraction));
    const next = buildSpace(refine(space.mesh, indicators, excess / target), problem.layout);
    const obstacle = obstacleTo(next, last, threads.store.bytes, passes);
    if (obstacle) return { ...last, passes, obstacle };
    const finest = allCases(solved).map(({ levels }) => levels[FINEST].coefficients);
    guesses = next.count > MOST_DENSE[space.mesh.dimension] ? transfer(space, next, finest) : [];
    [space, expectedError] = [next, (excess * tolerance) / 30];
  }
}
