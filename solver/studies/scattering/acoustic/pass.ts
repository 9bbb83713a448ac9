/** One mesh: its operator, and what that gives for the study's sources. */
import { isBilinear } from '../../../boundary/basis/patch.ts';
import { assembleWaves, applyWaves, measureWaveError, type Progress, type WaveOperator } from '../../../boundary/waves/operator.ts';
import { WaveSolver } from '../../../boundary/waves/solver.ts';
import { accumulate, range, sumOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { memoryLimit } from '../../memory.ts';
import { TOO_CLOSE } from '../common/boundary.ts';
import type { Level } from '../common/level.ts';
import { MOST_UNKNOWNS, obstacleTo } from './cost.ts';
import { type Equations, equationsOn, givenVectors, loadOf } from './equations.ts';
import { estimate } from './estimator.ts';
import { levelsOf } from './levels.ts';
import type { Posed } from './posing.ts';
import { samplesOf, withFields } from './samples.ts';
import type { Space } from './spaces.ts';
import { needsFields, type WallField, wallFields } from './wall-field.ts';

/** On surfaces, measuring a dense operator would cost half as much as making it. Its rules do better than this share of what is asked. */
const DENSE_SHARE = 0.2;
/** Curved cells meet only this closely, and rounding leaves this much in a double layer on its own curved cell. */
const [SEAMS, ON_SURFACE] = [3e-10, 1e-9];

/** It serves any sources, as long as the walls stay the same. */
export interface Assembled {
  readonly equations: Equations;
  readonly operator: WaveOperator;
  readonly solver: WaveSolver;
  readonly accuracy: number;
  readonly threads: Threads;
}

export interface Solved {
  readonly levels: readonly Level[];
  readonly fields: readonly WallField[];
  /** The relative error of the operator and the iteration. */
  readonly roughness: number;
  readonly iterations: number;
  /** The squared indicators of each level: see `estimate`. They are worked out when first asked for. */
  indicators(): Promise<Float64Array[]>;
}

/** Or why that cannot be done. */
export async function assemble(
  posed: Posed,
  space: Space,
  accuracy: number,
  threads: Threads,
  onProgress: Progress,
): Promise<Assembled | string> {
  if (space.unknowns > MOST_UNKNOWNS) return `the mesh would have more than ${MOST_UNKNOWNS} unknowns`;
  const equations = await equationsOn(posed, space, threads);
  const obstacle = obstacleTo(equations.system, accuracy);
  if (obstacle) return obstacle;
  threads.reuse();
  const operator = await assembleWaves(equations.system, { accuracy, memory: memoryLimit() }, threads, onProgress);
  if (!operator) return TOO_CLOSE;
  return { equations, operator, solver: new WaveSolver(operator, threads), accuracy, threads };
}

export async function solveOn(
  posed: Posed,
  { equations, operator, solver, accuracy, threads }: Assembled,
  onProgress: Progress,
): Promise<Solved> {
  const { space } = equations;
  const [load, solutions] = [loadOf(posed, equations, 0.01 * accuracy), givenVectors(space)];
  const pushes = space.unknowns < space.levels.length ? await applyWaves(operator, solutions, threads) : [];
  let [iterations, residual, starts] = [0, 0, undefined as Float64Array[] | undefined];
  for (const level of range(space.unknowns > 0 ? solutions.length : 0)) {
    const right = load.slice();
    accumulate(right, pushes[level] ?? [], -1);
    const found = await solver.solve([right], { level, tolerance: accuracy, starts, onProgress });
    [iterations, residual, starts] = [found.iterations, Math.max(residual, found.residual), found.solutions];
    accumulate(solutions[level], found.solutions[0]);
  }
  const isCurved = space.mesh.cells.some(({ patch }) => !isBilinear(patch));
  const isMeasured = space.unknowns > 0 && (operator.isCompressed || space.mesh.dimension === 2);
  const roughness =
    residual +
    (isMeasured ? await measureWaveError(operator, solutions.at(-1)!, threads) : DENSE_SHARE * accuracy + (isCurved ? SEAMS : 0));
  const isRead = needsFields(posed, space);
  const bare = samplesOf(posed, equations, solutions);
  const completed = (): ReturnType<typeof withFields> => {
    onProgress('Estimating');
    return withFields(posed, equations, bare, (isRead ? 0.1 : 5) * accuracy, threads);
  };
  const samples = isRead ? await completed() : bare;
  let squares: Float64Array[] | undefined;
  const shares = (): Float64Array => {
    const finest = squares?.at(-1) ?? new Float64Array(0);
    const whole = sumOf(finest, Number) || 1;
    return new Float64Array(finest.length / 2).map((_, cell) => (finest[2 * cell] + finest[2 * cell + 1]) / whole);
  };
  const fields = wallFields(posed, space, samples);
  return {
    levels: await levelsOf(posed, space, samples, fields, 0.01 * accuracy, threads, shares),
    fields,
    roughness: roughness + (isRead ? 0.3 * accuracy + (isCurved ? ON_SURFACE : 0) : 0),
    iterations,
    indicators: async () =>
      (squares ??= estimate(posed, space, samples === bare ? await completed() : samples, solutions.length > 1)),
  };
}
