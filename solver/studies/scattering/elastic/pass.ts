/** One solve on one mesh, on its three nested levels. */
import type { Indicators } from '../../../boundary/adaptivity/indicators.ts';
import { featureBits } from '../../../boundary/fields/outline.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { FINEST, LEVELS } from '../../../boundary/space.ts';
import { type ComplexVector, GIVEN } from '../../../boundary/waves/form.ts';
import { applyWaves, assembleWaves, measureWaveError, type WaveOperator } from '../../../boundary/waves/operator.ts';
import { WaveSolver } from '../../../boundary/waves/solver.ts';
import type { Run, StoredSolution } from '../../../model/results.ts';
import { largestOf, leastOf, range } from '../../../numerics/arrays.ts';
import { modulus } from '../../../numerics/complex.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { distance } from '../../../numerics/vector.ts';
import { store } from '../../common/boundary/stored.ts';
import { memoryLimit } from '../../memory.ts';
import type { Level } from '../common/level.ts';
import { facePowersOf } from './powers.ts';
import { FieldReader, type SavedWaves } from './reader.ts';
import type { Spaces } from './spaces.ts';
import { energiesOf } from './steering.ts';
import { type ElasticSystem, elasticSystem, givenValues, loadsOn, pieceRadii } from './system.ts';
import { wallFieldOf } from './wall-field.ts';
import type { ElasticProblem } from './walls.ts';

export const FINEST_ACCURACY = 1e-12;

export interface Assembled {
  readonly system: ElasticSystem;
  readonly operator: WaveOperator;
  readonly solver: WaveSolver;
}

export interface Solved {
  readonly levels: readonly Level[];
  /** The relative error that all levels share. */
  readonly floor: number;
  energies(): Promise<Indicators>;
}

/** The motion that heat in a thin skin causes is about this share of the terms that give it. */
const SHARE_IN_SKIN = 0.04;
/** A few radii away, a cavity disturbs a slow strain by about this share. */
const SHARE_OF_STRAIN = 0.15;

/**
 * The outputs against the terms that they are the difference of, and whose errors they bear. A wave that is long for a cavity mostly
 * carries it along, and what it scatters is smaller than that motion by its strain across the cavity.
 */
function outputShare({ study, solid, scaling, laws, wallHeat }: ElasticProblem, mesh: CellMesh): number {
  const radius = largestOf(pieceRadii(mesh), Number);
  const rates = study.sources.map((source) => ('at' in source ? scaling.unit / distance(source.at, scaling.origin) : 0));
  const strain = laws.some(({ side }) => side !== 0) ? radius * (modulus(solid.pressureWavenumber) + leastOf(rates, Number)) : 1;
  const isHeated = wallHeat.some((each) => each?.type === 'heat-flux') || study.sources.some(({ type }) => type === 'point-heat');
  const inSkin = solid.heat && isHeated ? Math.max(SHARE_IN_SKIN, 10 / (radius * modulus(solid.heat.wavenumbers[1]))) : 1;
  return Math.min(1, strain * Math.min(1, SHARE_OF_STRAIN + strain), inSkin);
}

export const accuracyFor = (problem: ElasticProblem, mesh: CellMesh, tolerance = problem.study.tolerance): number =>
  Math.max(FINEST_ACCURACY, 0.04 * Math.min(tolerance, 0.02) * outputShare(problem, mesh));

/** Undefined where cells lie too close to be integrated. */
export async function assemble(
  problem: ElasticProblem,
  spaces: Spaces,
  accuracy: number,
  threads: Threads,
  run: Run,
): Promise<Assembled | undefined> {
  run.progress({ stage: 'Assembling' });
  const system = elasticSystem(problem, spaces);
  const operator = await assembleWaves(system, { accuracy, memory: memoryLimit() }, threads, (stage, fraction) =>
    run.progress({ stage, fraction }),
  );
  return operator && { system, operator, solver: new WaveSolver(operator, threads) };
}

function savedOf(
  problem: ElasticProblem,
  system: ElasticSystem,
  solutions: readonly ComplexVector[],
  accuracy: number,
): SavedWaves {
  const [field, { scaling, deviation }] = [wallFieldOf(problem, system, solutions), problem.places];
  const singular = featureBits(system.spaces.mesh, ({ isSharp, exponent }) => isSharp && exponent < 1);
  const cells = field.cells.map((cell, index) => ({ ...cell, sharpness: singular[index] }));
  return { scaling, deviation, leastExponent: 0, errorModel: { scales: {}, shared: 0 }, accuracy, field: { ...field, cells } };
}

/** Against the accuracy that is asked of it: twice the most that a tenfold finer one changed on balls, boxes and a crack. */
const ERROR_OF_QUADRATURE = 0.5;
/** The iteration is cheap, and with heat one field may be far smaller than the other. */
const ITERATION_SHARE = { elastic: 0.1, coupled: 1e-3 };

export async function solveLevels(
  problem: ElasticProblem,
  { system, operator, solver }: Assembled,
  threads: Threads,
  run: Run,
): Promise<Solved> {
  const [{ spaces }, { accuracy }] = [system, operator];
  const given = givenValues(problem, spaces);
  const [pushed] = spaces.unknownCount < system.size ? await applyWaves(operator, [given], threads) : [given];
  const right = loadsOn(problem, system, 0.1 * accuracy).map((load, index) =>
    spaces.levels[index >> 1] === GIVEN ? 0 : load - pushed[index],
  );
  const tolerance = Math.max(1e-13, accuracy * ITERATION_SHARE[problem.solid.heat ? 'coupled' : 'elastic']);
  const found: ComplexVector[] = [];
  let residual = 0;
  for (const level of range(LEVELS)) {
    const isNew = level === 0 || spaces.levels.includes(level);
    const onProgress = (stage: string, fraction?: number): void => run.progress({ stage, fraction });
    const outcome = isNew ? await solver.solve([right], { level, tolerance, starts: found.slice(-1), onProgress }) : undefined;
    found.push(outcome?.solutions[0] ?? found[level - 1]);
    residual = outcome?.residual ?? residual;
  }
  const solutions = found.map((own) => own.map((value, index) => value + given[index]));
  const saved = savedOf(problem, system, solutions, 0.1 * accuracy);
  const [reader, powers] = [new FieldReader(saved, problem), await facePowersOf(problem, saved.field, accuracy, threads)];
  let stored: StoredSolution | undefined;
  const levels = range(LEVELS).map((level): Level => ({
    unknowns: spaces.levels.filter((each) => each <= level).length,
    facePowers: powers[level],
    read: (points, regions, own) => reader.read(level, points, regions, own),
    farField: (directions) => reader.farField(level, directions),
    save: () => ({ header: { ...((stored ??= store('', saved)).header as object), level }, arrays: stored.arrays }),
  }));
  // On a few cells, measuring the operator's error would cost more than making it did.
  const measured = operator.isCompressed ? 3 * (await measureWaveError(operator, solutions[FINEST], threads)) : 0;
  const rough = Math.max(ERROR_OF_QUADRATURE * accuracy, measured) + residual;
  return {
    levels,
    floor: rough / outputShare(problem, spaces.mesh) + saved.deviation,
    energies: () => energiesOf(spaces, operator, solutions, threads),
  };
}
