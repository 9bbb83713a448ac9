/** Solves a box on finer and finer grids, until its numbers meet the tolerance or the next grid would cost too much. */
import { countOf } from '../../../grid/grid.ts';
import { formatNumber } from '../../../model/format.ts';
import { listed } from '../../../model/places.ts';
import type { Pass, Quantities, Run, StudyResult } from '../../../model/results.ts';
import { bestOf, groupBy, largestOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { refuse } from '../../../model/refusal.ts';
import { belowAbsoluteZero, toleranceMissed } from '../../common/warnings.ts';
import { exactInstead, phantomObstacle } from '../phantom/inclusion-meshes.ts';
import { cutRuleOf, type CutRule } from '../posing/options.ts';
import { cutBox } from './box-grid.ts';
import { estimatesOf, quantitiesOf, type Estimates, type Rung } from './estimates.ts';
import { costOf, MOST_SECONDS, plannedGrids } from './grids.ts';
import { measure } from './measuring/measure.ts';
import type { BoxProblem } from './problem.ts';
import { Reader } from './readings.ts';
import { hostOf, solveGrid, type Solved } from './solve-grid.ts';
import { unseenBy, type Unseen } from './unseen.ts';

export interface Series extends Estimates {
  readonly finest: Solved;
  /** Of the last grid, and of the one before it. */
  readonly readers: readonly Reader[];
  readonly rungs: readonly Rung[];
  readonly unseen: Unseen;
  readonly warnings: readonly string[];
}

function ruleOf(problem: BoxProblem): { rule: CutRule | undefined; warnings: string[] } {
  const asked = cutRuleOf(problem.study);
  if (asked !== 'phantom') return { rule: asked, warnings: [] };
  const isGraded = problem.graded.some((fields) => fields.length > 0);
  const obstacle = isGraded
    ? 'a material is graded'
    : problem.laws.includes(undefined)
      ? 'the material does not fill the box'
      : phantomObstacle(hostOf(problem));
  if (!obstacle) return { rule: asked, warnings: [] };
  return {
    rule: 'exact',
    warnings: [exactInstead(obstacle)],
  };
}

export async function solveSeries(problem: BoxProblem, run: Run, threads: Threads): Promise<Series> {
  const [{ meshed, study, dimension, contents, size }, start] = [problem, performance.now()];
  const [{ grids, isFixed, follows }, { rule, warnings }] = [plannedGrids(meshed, study), ruleOf(problem)];
  const [rungs, passes] = [[] as Rung[], [] as Pass[]];
  let series: Series | undefined;
  for (const counts of grids) {
    if (series && !isFixed && rungs.length >= 3) {
      const { grid, iterations } = series.finest;
      const cuts = grid.partition.cuts.count * (countOf(counts) / countOf(grid.counts)) ** (1 - 1 / dimension);
      if (costOf(meshed, study, counts, iterations + 2, cuts).seconds > MOST_SECONDS) break;
    }
    const stage = `Grid ${counts.join(' x ')}`;
    run.progress({ stage, passes });
    const grid = await cutBox(problem, counts, rule === 'phantom' ? 'exact' : rule, threads);
    const solved = await solveGrid(grid, rule === 'phantom', threads, (step) =>
      run.progress({ stage: `${stage}, step ${step}`, passes }),
    );
    threads.reuse();
    const [reader, unseen] = [new Reader(grid, solved.field, solved.datum), unseenBy(grid)];
    const stranded = problem.isElastic ? undefined : study.probes.find(({ at }) => solved.loose.has(grid.voxelFor(at) ?? 0));
    if (stranded) refuse(stranded.origin, 'This point lies on an island of the image, whose level nothing fixes. Move it.');
    rungs.push({
      ...measure(solved, reader),
      resolution: countOf(counts) ** (1 / dimension),
      isEven: follows && grid.partition.cuts.count === 0 && rule !== 'phantom',
      hidden: solved.leftOver + unseen.share + (4 * contents.deviation) / size,
    });
    series = {
      ...estimatesOf(rungs),
      finest: solved,
      readers: [reader, ...(series?.readers.slice(0, 1) ?? [])],
      rungs,
      unseen,
      warnings,
    };
    const error = largestOf(series.kept, ({ share, isDoubted }) => (isDoubted ? 0 : share));
    if (rungs.length > 1)
      passes.push({ unknowns: countOf(grid.nodes) * solved.field.length, error, seconds: (performance.now() - start) / 1000 });
    // A peak is not given up as infinite, and cut voxels are not trusted, on few grids.
    const fewest = series.growing.length > 0 || !rungs.at(-1)!.isEven ? 5 : 4;
    if (!isFixed && rungs.length >= (contents.image ? 3 : fewest) && error <= study.tolerance) break;
  }
  return series!;
}

function warningsOf({ study, clashes, pointSources, contents }: BoxProblem, series: Series): string[] {
  const { finest, growing, kept, rungs, unseen, scales } = series;
  const warnings = [...series.warnings, ...(contents.image?.repairs ?? [])];
  if (finest.loose.share > 0 && study.type === 'elasticity')
    warnings.push(
      'The supports leave a rigid motion free. The loads balance, and the displacement has none of that motion on average.',
    );
  else if (finest.loose.share > 0)
    warnings.push(
      `Islands that nothing fixes hold ${formatNumber(100 * finest.loose.share, 2)}% of the material. They count as at ${formatNumber(finest.datum)} in means and pictures.`,
    );
  if (clashes.faces.size > 0 && study.type !== 'elasticity')
    warnings.push('Faces at different fixed values touch, so the flow between them is infinite. It is left out.');
  if (clashes.isShorted)
    warnings.push('A terminal touches another conductor, so its capacitance is infinite. The matrix is left out.');
  if (pointSources.length > 0 && study.bodyResults)
    warnings.push('The field is infinite at a point source, so the peaks of its body are left out.');
  if (growing.length > 0) {
    const names = listed([...new Set(growing.map(({ place }) => place[1]))]);
    const what = study.type === 'elasticity' ? 'stress' : 'gradient';
    warnings.push(
      `The ${what} at ${names} keeps rising with the grid, as it does where it is infinite: at a notch, a clamped edge or a junction of materials. It is left out there.`,
    );
  }
  const doubted = kept.filter(({ isDoubted }) => isDoubted);
  if (doubted.length > 0)
    warnings.push(
      `A peak or probe of ${listed([...new Set(doubted.map(({ place }) => place[1]))])} lies on an interface that cuts voxels, or at a corner whose conditions disagree. A grid does not converge there, so take it as a rough figure.`,
    );
  const { lowest } = rungs.at(-1)!;
  if (study.type === 'steady-heat' && lowest < -Math.max(study.tolerance, 0.01) * scales.level)
    warnings.push(belowAbsoluteZero(lowest));
  const worst = kept.length > 0 ? bestOf(kept, ({ share }) => share) : undefined;
  if (worst && worst.share > study.tolerance) {
    const grid = `the grid of ${finest.grid.counts.join(' x ')}`;
    const limit = study.options.grid ? `${grid} was given` : `${grid} is the finest that is tried unless "options" gives a "grid"`;
    const cause =
      unseen.share > worst.share / 2
        ? `${unseen.cause}, and ${limit}`
        : finest.leftOver > worst.share / 2
          ? 'the iteration did not settle'
          : worst.isDoubted
            ? 'that figure is rough'
            : limit;
    warnings.push(toleranceMissed(study.tolerance, cause, worst.share, worst.place.join('.')));
  }
  return warnings;
}

export function resultOf(method: string, problem: BoxProblem, series: Series, seconds: number): StudyResult {
  const [{ study, dimension }, { kept, finest, rungs }] = [problem, series];
  const spacing = Math.hypot(...finest.grid.spacings);
  const sections = groupBy(kept, ({ place }) => place[0]);
  const byName = (section: string): Record<string, Quantities> =>
    Object.fromEntries(
      [...groupBy(sections.get(section) ?? [], ({ place }) => place[1])].map(([name, own]) => [
        name,
        quantitiesOf(own, dimension, spacing),
      ]),
    );
  return {
    status: kept.every(({ share }) => share <= study.tolerance) ? 'converged' : 'tolerance-not-met',
    method,
    unknowns: countOf(finest.grid.nodes) * finest.field.length,
    seconds,
    warnings: warningsOf(problem, series),
    probes: byName('probes'),
    boundaries: byName('boundaries'),
    ...(study.bodyResults && { bodies: byName('bodies') }),
    values: quantitiesOf(sections.get('values') ?? [], dimension, spacing),
    diagnostics: {
      grid: finest.grid.counts,
      grids: rungs.length,
      iterations: finest.iterations,
      cutVoxels: finest.grid.partition.cuts.count,
    },
  };
}
