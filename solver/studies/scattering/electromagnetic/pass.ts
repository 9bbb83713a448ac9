/** One mesh: its system, factored or preconditioned once for all levels, ports, sources and adjoints. */
import { shareAtSingularity } from '../../../boundary/adaptivity/levels.ts';
import { sizeOf } from '../../../boundary/basis/patch.ts';
import { buildCurrentSpace } from '../../../boundary/current-space.ts';
import type { Cell, CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { toScaled } from '../../../boundary/mesh/first-mesh.ts';
import { LEVELS } from '../../../boundary/space.ts';
import type { ComplexVector } from '../../../boundary/waves/form.ts';
import { assembleWaves, measureWaveError, type WaveOperator } from '../../../boundary/waves/operator.ts';
import { WaveSolver } from '../../../boundary/waves/solver.ts';
import type { Run } from '../../../model/results.ts';
import { largestOf, leastOf, range, sumOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { type Course, gapTo } from '../common/boundary.ts';
import type { Evidence } from '../common/level.ts';
import { groundFinder } from './layout.ts';
import { levelsOf, type Solved } from './levels.ts';
import { driveOf, loadOf } from './loads.ts';
import { type Posed, settingsOf } from './posing.ts';
import { loopRoundingOf, magnificationOf, smallnessOf } from './low-frequency.ts';
import { buildSystem, type CurrentSystem, SINGULAR_LEVEL } from './system.ts';

export interface Assembled {
  readonly system: CurrentSystem;
  /** Of each port, the number of its own mode. */
  readonly portModes: readonly number[];
  readonly operator: WaveOperator;
  readonly solver: WaveSolver;
}

/** What was assembled on these threads before is let go. */
export async function assemble(
  posed: Posed,
  mesh: CellMesh,
  accuracy: number,
  threads: Threads,
  run: Run,
): Promise<Assembled | undefined> {
  const { equations, ports } = posed;
  threads.reuse();
  run.progress({ stage: 'Preparing' });
  const space = buildCurrentSpace(mesh, equations.faces, groundFinder(mesh, equations.ground));
  await threads.breathe();
  const modes = ports.map((port) => port.modesOn(space));
  const portModes = modes.map((_, port) => sumOf(modes.slice(0, port), ({ length }) => length));
  const system = buildSystem(equations, space, modes.flat());
  const operator = await assembleWaves(system.waves, settingsOf(posed, mesh, accuracy), threads, (stage, fraction) =>
    run.progress({ stage, fraction }),
  );
  return operator && { system, portModes, operator, solver: new WaveSolver(operator, threads) };
}

export interface Outcome {
  readonly evidence: Evidence;
  /** The finest level's solutions. */
  readonly drives: readonly ComplexVector[];
  readonly diagnostics: Course['diagnostics'];
}

/** The share is that of a straight edge. Corners, and other edges nearby, slow the convergence. */
const SINGULAR_MARGIN = 2.2;

/**
 * Degrees converge fast and singularities slowly, and in one difference the two may cancel. So the three levels of degree each get
 * the finest level's singular terms, and differ in degree alone. The fourth that is returned differs in those terms alone.
 */
function separated(solved: readonly Solved[]): Solved[] {
  const [smooth, whole] = solved.slice(-2);
  const completed = solved.slice(0, -2).map(({ unknowns, drives }) => ({
    unknowns,
    drives: drives.map((drive, port) =>
      drive.map((value, place) => value + whole.drives[port][place] - smooth.drives[port][place]),
    ),
  }));
  return [...completed, whole, smooth];
}

/** With fewer panels, measuring the operator's error costs as much as assembling it. Its rules do better than they are asked to. */
const LEAST_MEASURED = 40;
const SHARE_AT_CLOSE_PROBES = 0.1;

const hasCloseProbe = ({ problem, equations }: Posed, cells: readonly Cell[]): boolean =>
  problem.study.probes.some(({ at }) => {
    const position = toScaled(equations.scaling, at);
    return cells.some(({ patch }) => gapTo(patch, position) < 0.4 * sizeOf(patch).radius);
  });

export async function solveOn(posed: Posed, assembled: Assembled, threads: Threads, run: Run): Promise<Outcome> {
  const [{ problem, equations, ports }, { system, portModes, operator, solver }] = [posed, assembled];
  const { study, sourceRegions, meshed } = problem;
  const { accuracy } = operator;
  const sources = study.sources.map((source, index) => ({ source, region: sourceRegions[index] }));
  const loads =
    ports.length > 0
      ? portModes.map((mode) => driveOf(system, mode))
      : [loadOf(problem, equations, system, sources, 0.1 * accuracy)];
  const [solved, rounding] = [[] as Solved[], loopRoundingOf(equations, system.space.mesh)];
  let [iterations, residual] = [0, 0];
  for (const level of range(largestOf(system.waves.levels!, Number) + 1)) {
    const outcome = await solver.solve(loads, {
      level,
      tolerance: Math.max(rounding, accuracy * Math.min(1, magnificationOf(equations) * smallnessOf(equations))),
      starts: solved.at(-1)?.drives,
      onProgress: (stage, fraction) => run.progress({ stage, fraction }),
    });
    solved.push({ unknowns: sumOf(system.waves.levels!, (each) => Number(each <= level)), drives: outcome.solutions });
    ({ iterations, residual } = outcome);
  }
  const { drives } = solved.at(-1)!;
  const isSingular = solved.length > SINGULAR_LEVEL;
  const deviation = largestOf(system.space.mesh.cells, (cell) => cell.deviation) + meshed.mesh.deviation / equations.scaling.unit;
  const roughness = system.panels.length < LEAST_MEASURED ? 0.6 * accuracy : await measureWaveError(operator, drives[0], threads);
  const floor =
    magnificationOf(equations) * roughness +
    rounding +
    residual +
    deviation * (10 + 2 * largestOf(posed.wavenumbers, Number)) +
    largestOf(ports, ({ misfit }) => misfit);
  const portUnknowns = portModes.map((mode) => system.space.unknowns.length + mode);
  const levels = levelsOf(problem, equations, system, portUnknowns, isSingular ? separated(solved) : solved, 0.1 * accuracy);
  const { cells, lines, corners } = system.space.mesh;
  const exponent = leastOf([...lines.values(), ...corners.values()], (feature) => feature.exponent);
  const checks = isSingular ? [{ level: levels.pop()!, factor: SINGULAR_MARGIN * shareAtSingularity(exponent, false) }] : [];
  const diagnostics = {
    elements: cells.length,
    junctionEdges: system.space.junctionEdges,
    iterations,
    compressed: Number(operator.isCompressed),
  };
  // Close to the surface a field converges only as the currents do, and one step may be small by luck.
  if (levels.length === LEVELS && hasCloseProbe(posed, cells)) checks.push({ level: levels[0], factor: SHARE_AT_CLOSE_PROBES });
  return { evidence: { levels, checks, floor }, drives, diagnostics };
}
