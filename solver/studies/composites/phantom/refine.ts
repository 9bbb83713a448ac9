/** Solves a cell on finer and finer grids, and extrapolates. */
import { extrapolate, extrapolateScattered, settle } from '../../../grid/extrapolate.ts';
import { countOf, gridOver, type Counts } from '../../../grid/grid.ts';
import { formatBytes, formatNumber } from '../../../model/format.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Forecast, Run } from '../../../model/results.ts';
import { clamp, largestOf, leastOf } from '../../../numerics/arrays.ts';
import { largestEntry, tabulated } from '../../../numerics/small-matrix.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { length, normalize } from '../../../numerics/vector.ts';
import { memoryLimit } from '../../memory.ts';
import type { Fractions } from '../posing/fractions.ts';
import { gapsOf } from '../posing/gaps.ts';
import { baseOf, gridsUpTo, multipleOf, risingGrids } from '../posing/grids.ts';
import { refuseOption } from '../../common/options.ts';
import type { CutRule } from '../posing/options.ts';
import type { CellProblem } from '../posing/problem.ts';
import { Ladder, withSolvingErrors, type Estimate, type Findings, type Judge } from '../results/ladder.ts';
import { localOutputs, tensorOutputs } from '../results/outputs.ts';
import { setUp, type SetUp } from './set-up.ts';
import { withSoftLayersWidened } from './soft-layers.ts';
import { solveGrid, type GridSolution } from './solve-grid.ts';

export interface Settings {
  readonly tolerance: number;
  readonly grid: Counts | undefined;
  readonly rule: CutRule | undefined;
  readonly isRefined: boolean;
  /** No grid is tried that would take longer than this on two cores, by `costOf`. */
  readonly mostSeconds: number;
}

/** Measured on two cores: the time of one step for one unknown, and of cutting one voxel. */
const [STEP_SECONDS, CUT_SECONDS] = [1.2e-8, 1e-5];

/** `steps` are those of one load; without them they are guessed from the contrast. */
export function costOf({ physics, geometry, study }: CellProblem, counts: Counts, steps?: number): Forecast {
  const [voxels, loads, components] = [countOf(counts), physics.strains.length, physics.strains[0].length];
  const strengths = physics.media.flatMap((medium) => (medium ? [largestEntry(medium)] : []));
  const guessed = clamp(
    4 * Math.sqrt(largestOf(strengths, Number) / leastOf(strengths, Number)),
    physics.media.every(Boolean) ? 8 : 30,
    200,
  );
  const dimension = counts.filter((count) => count > 1).length || 1;
  const cuts =
    geometry.particles.length === 0
      ? 0
      : Math.min(voxels, 2.5 * geometry.particles.length ** (1 / dimension) * voxels ** (1 - 1 / dimension));
  const slower = (study.cellBoundary === 'periodic' ? 1 : 2.5) * (physics.isComplex ? 2 : 1) * (counts.length === 2 ? 1.5 : 1);
  const patch = physics.media.every(Boolean) ? 150 + 4 * loads * loads : 700 + 4 * (loads + 4 * components) ** 2;
  return {
    unknowns: voxels * components,
    bytes: 1.5e8 + voxels * (6 + components * (44 + (voxels > 1e6 ? 4 : 8) * loads)) + cuts * patch,
    seconds: 0.3 + voxels * components * loads * ((steps ?? guessed) + 3) * STEP_SECONDS * slower + cuts * CUT_SECONDS,
  };
}

/** The grids to try in turn, and whether all of them are to be solved. Refuses where even the least would not fit. */
export function plannedGrids(
  problem: CellProblem,
  { grid, isRefined, mostSeconds }: Settings,
): { grids: Counts[]; isFixed: boolean } {
  const { study, geometry } = problem;
  const base = baseOf(problem);
  const rising = risingGrids(problem, base);
  const fits = (counts: Counts): boolean => costOf(problem, counts).bytes <= memoryLimit();
  const isLargeImage = geometry.image && !(fits(rising[1]) && costOf(problem, rising[1]).seconds <= 3 * mostSeconds);
  const given = grid ?? (geometry.image && (!isRefined || isLargeImage) ? base.counts : undefined);
  if (!given && !isRefined)
    refuseOption(
      study,
      'grid',
      'With "refine": false the method needs a "grid", unless the cell is an image. Add one, such as [64, 64].',
    );
  const least = given ?? rising[1];
  if (!fits(least)) {
    const cure =
      geometry.image && !grid ? 'Crop the image, or give a coarser "grid" in "options".' : 'Give a coarser "grid" in "options".';
    const need = `A grid of ${least.join(' x ')} would need about ${formatBytes(costOf(problem, least).bytes)} of memory`;
    refuse(study.origin, `${need}, and a solve may take ${formatBytes(memoryLimit())} here. ${cure}`);
  }
  if (!given) return { grids: rising.filter(fits), isFixed: false };
  if (!isRefined) return { grids: [given], isFixed: true };
  const isOwnGrid = geometry.image && countOf(given) <= countOf(base.counts);
  return {
    grids: isOwnGrid ? [1 / 4, 1 / 2, 1].map((share) => multipleOf({ ...base, counts: given }, share)) : gridsUpTo(given, base),
    isFixed: true,
  };
}

function warningsOf(problem: CellProblem, counts: Counts, { directions }: SetUp): string[] {
  const { lattice, particles } = problem.geometry;
  const warnings: string[] = [];
  if (directions?.length === 0)
    warnings.push(
      'The material does not percolate: it is in separate pieces, none of which runs through the cell. The result is zero.',
    );
  else if (directions && directions.length < lattice.dimension) {
    const spelled = directions.map(
      (vector) =>
        `(${normalize(vector)
          .slice(0, lattice.dimension)
          .map((part) => formatNumber(part, 3))
          .join(', ')})`,
    );
    warnings.push(
      `The material does not percolate in every direction: it runs through the cell only along ${spelled.join(' and ')}. Across that, the result is zero.`,
    );
  }
  const [spacing, balls] = [leastOf(gridOver(lattice, counts).edges, length), particles.flatMap(({ ball }) => ball ?? [])];
  const narrow = gapsOf(lattice, balls, 0.5).filter(({ width }) => width >= 0 && width < spacing).length;
  if (narrow > 0)
    warnings.push(
      `The finest grid does not resolve ${narrow} of the gaps between particles. At a high contrast the true error may be above the estimate.`,
    );
  return warnings;
}

export interface Refined extends Omit<Findings, 'method'> {
  readonly finest: GridSolution;
  readonly before: GridSolution | undefined;
}

export async function refineGrids(
  problem: CellProblem,
  fractions: Fractions,
  settings: Settings,
  run: Run,
  threads: Threads,
): Promise<Refined> {
  const { tolerance, isRefined, rule } = settings;
  const [{ grids, isFixed }, { image }, base] = [plannedGrids(problem, settings), problem.geometry, baseOf(problem)];
  const isCoarsened = image && countOf(grids[0]) < countOf(base.counts);
  const orders = new Set<number>();
  const judge: Judge = (levels, { section }) => {
    if (section === 'probes' || isCoarsened) return settle(levels);
    return orders.size === 0 ? extrapolate(levels, 1) : extrapolateScattered(levels, orders.has(0.5) ? [0.5] : [...orders]);
  };
  const ladder = new Ladder();
  let [obstacle, estimates] = [isFixed ? 'the grid is fixed' : 'a finer grid would not fit in memory', [] as Estimate[]];
  let state: Omit<Refined, 'estimates' | 'obstacle' | 'passes'> | undefined;
  for (const [index, counts] of grids.entries()) {
    run.progress({ stage: `Grid ${counts.join(' x ')}, cutting` });
    const { widened, doubt } = withSoftLayersWidened(problem, counts);
    const elements = await setUp(widened, fractions, counts, rule, threads);
    // Cut cells give order 1, and round true pores up to 2.
    if (elements.partition.cuts.count > 0)
      for (const order of problem.physics.media.every(Boolean) ? [1] : [1, 1.5, 2]) orders.add(order);
    if (widened !== problem) orders.add(0.5);
    const finest = await solveGrid(widened, elements, Math.max(1e-13, tolerance * (isRefined ? 0.004 : 0.3)), run);
    const { tensor, error, field, means, fieldError } = finest;
    const nudged = tabulated(
      tensor.length,
      tensor.length,
      (row, column) => tensor[row][column] + (row === column || row >= problem.physics.size ? error : 0),
    );
    const outputs = [...tensorOutputs(problem, fractions, tensor), ...localOutputs(problem, means, field)];
    const solved = withSolvingErrors(
      outputs,
      tensorOutputs(problem, fractions, elements.directions?.length === 0 ? tensor : nudged),
      fieldError,
    );
    const varied = counts.filter((_, axis) => grids.at(-1)![axis] !== grids[0][axis]);
    ladder.add(varied.length > 0 ? countOf(varied) ** (1 / varied.length) : index + 1, solved);
    estimates = isRefined ? ladder.judged(judge).map((each) => ({ ...each, error: each.error + doubt * each.scale })) : solved;
    const unknowns = countOf(elements.system.nodes) * problem.physics.strains[0].length;
    const diagnostics = { iterations: finest.iterations, grid: counts, cutElements: elements.partition.cuts.count };
    state = { finest, before: state?.finest, unknowns, diagnostics, warnings: warningsOf(problem, counts, elements) };
    const worst = ladder.length > 1 || !isRefined ? ladder.record(estimates, unknowns, run) : Infinity;
    if (isFixed || index + 1 === grids.length) continue;
    // Few grids may agree by luck, unless they agree far better than asked.
    const isTrusted = ladder.length >= 5 || (ladder.length >= (image ? 2 : 3) && (image || worst < tolerance / 20));
    if (worst <= tolerance && isTrusted) break;
    if (
      ladder.length >= (image ? 2 : 3) &&
      costOf(problem, grids[index + 1], 1.1 * finest.iterations).seconds > settings.mostSeconds
    ) {
      obstacle = `the next grid, of ${grids[index + 1].join(' x ')}, would take too long; give it as "grid" in "options" to go on`;
      break;
    }
  }
  return { ...state!, estimates, obstacle: isRefined ? obstacle : 'the iteration did not get there', passes: ladder.passes };
}
