/** Solves on finer and finer grids until the tolerance is met, and writes the result. */
import { formatBytes, formatNumber } from '../../../model/format.ts';
import { listed, quoted } from '../../../model/places.ts';
import type { Pass, Quantities, Run, StudyResult } from '../../../model/results.ts';
import { groupBy, largestOf, sumOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { belowAbsoluteZero, toleranceMissed } from '../../common/warnings.ts';
import { memoryLimit } from '../../memory.ts';
import { costOf, firstSpacing, fits, RATIO, spacingsRound } from './cost.ts';
import { nodeCount } from './engine/node-box.ts';
import { solveLevel } from './level.ts';
import type { Problem } from './posing/problem.ts';
import { judge, type Estimate, type Judged, type Rung } from './results/estimates.ts';
import { outputsOf } from './results/outputs.ts';
import { Survey } from './results/survey.ts';

export interface Series extends Judged {
  readonly rungs: readonly (Rung & { readonly survey: Survey })[];
  /** The finest, or the one that the study fixes. */
  readonly reported: Rung;
  readonly passes: readonly Pass[];
  readonly infinite: readonly string[];
  /** Why the tolerance was not met. */
  readonly obstacle: string | undefined;
}

/** Fewer grids do not show whether the values have begun to settle. */
const LEAST_GRIDS = 4;
/** Where the tolerance is out of reach, the series ends before a grid that takes longer than this. */
const SECONDS_IN_VAIN = 20;

function obstacleTo(problem: Problem, spacing: number, { level }: Rung, { error, floor }: Judged): string | undefined {
  const { tolerance } = problem.study;
  const observed = {
    iterations: level.iterations,
    filling: level.unknowns / problem.media.host.size / nodeCount(level.reader.field.values.box),
  };
  const cost = costOf(problem, spacing, observed);
  if (cost.bytes > memoryLimit()) return `the next grid would need about ${formatBytes(cost.bytes)} of memory`;
  if (!fits(cost)) return 'the next grid would take too long; options.gridSpacing can ask for it';
  if (floor > tolerance && (error < 2 * floor || cost.seconds > SECONDS_IN_VAIN))
    return 'values on and beside a surface are no better on a finer grid; boundary-elements, for uniform materials, has no such limit';
  // Even an error that fell at third order would not get there.
  const needed = level.reader.spacing * Math.cbrt(tolerance / error);
  const isInVain = cost.seconds > SECONDS_IN_VAIN && !fits(costOf(problem, needed * RATIO, observed));
  return isInVain ? 'it would take a far finer grid than this machine can solve' : undefined;
}

export async function solveSeries(problem: Problem, run: Run, threads: Threads): Promise<Series> {
  const { study, settings } = problem;
  const fixed = settings.spacing === undefined ? undefined : spacingsRound(problem, settings.spacing);
  const [rungs, passes] = [[] as Series['rungs'][number][], [] as Pass[]];
  for (let spacing = fixed?.[0] ?? firstSpacing(problem); ;) {
    const [start, stage] = [performance.now(), `Solving on grid ${rungs.length + 1}`];
    const level = await solveLevel(problem, spacing, threads, (fraction) => run.progress({ stage, fraction, passes }));
    const survey = new Survey(problem, level.reader, threads);
    const { measures, infinite } = await outputsOf(problem, level, survey);
    rungs.push({ level, measures, survey });
    spacing = fixed?.[rungs.length] ?? spacing / RATIO;
    if (rungs.length < 2) continue;
    const kept = fixed && rungs[fixed.indexOf(settings.spacing!)];
    const judged = judge(problem, rungs, kept);
    passes.push({ unknowns: level.unknowns, error: judged.error, seconds: (performance.now() - start) / 1000 });
    if (rungs.length < LEAST_GRIDS) continue;
    const isMet = judged.error <= study.tolerance;
    const obstacle = isMet
      ? undefined
      : fixed
        ? 'options.gridSpacing fixes the grid'
        : obstacleTo(problem, spacing, rungs.at(-1)!, judged);
    if (isMet || obstacle) return { ...judged, rungs, reported: kept ?? rungs.at(-1)!, passes, infinite, obstacle };
  }
}

function warningsOf(
  { study, thinnest, media }: Problem,
  { estimates, scales, reported, infinite, obstacle, error, worst }: Series,
): string[] {
  const warnings: string[] = [];
  const { sources } = media.incident;
  if (infinite.length > 0) {
    const what =
      study.type === 'elasticity'
        ? 'The stress is infinite at a sharp edge or corner'
        : 'The gradient is infinite at a sharp edge, a corner or a point source';
    warnings.push(`${what}, so it or its peak is left out for ${listed(infinite)}.`);
  }
  if (thinnest.thickness < 3 * reported.level.reader.spacing) {
    const spacing = `${formatNumber(reported.level.reader.spacing)} m`;
    warnings.push(
      `${quoted(thinnest.name)} is thin for the spacing of ${spacing}. It acts as a layer within the cells, and the values in it are rough.`,
    );
  }
  if (
    media.host.dimension === 2 &&
    Math.abs(sumOf(sources, ({ strength }) => strength)) > 1e-12 * largestOf(sources, ({ strength }) => Math.abs(strength))
  )
    warnings.push(
      'The sources do not add up to zero, so in 2D the field grows as a logarithm far away. Only differences of it have a meaning.',
    );
  const least = -largestOf(estimates, ({ kind, value }) => (kind === 'level' ? -(value as number) : 0));
  if (study.type === 'steady-heat' && least < -Math.max(study.tolerance, error) * scales.level)
    warnings.push(belowAbsoluteZero(least));
  if (obstacle) warnings.push(toleranceMissed(study.tolerance, obstacle, error, worst));
  return warnings;
}

/** Records are built from entries, as a user's name may be any string. */
export function resultOf(method: string, problem: Problem, series: Series, seconds: number): StudyResult {
  const { reported, passes, rungs } = series;
  const sections = groupBy(series.estimates, ({ section }) => section);
  const quantitiesOf = (own: readonly Estimate[] = []): Quantities =>
    Object.fromEntries(own.map(({ key, value, error, unit }) => [key, { value, error, unit }]));
  const byName = (section: Estimate['section'], names: Iterable<string> = []): Record<string, Quantities> =>
    Object.fromEntries([
      ...Array.from(names, (name) => [name, {}]),
      ...Array.from(
        groupBy(sections.get(section) ?? [], ({ name }) => name),
        ([name, own]) => [name, quantitiesOf(own)],
      ),
    ]) as Record<string, Quantities>;
  return {
    status: series.obstacle ? 'tolerance-not-met' : 'converged',
    method,
    unknowns: reported.level.unknowns,
    seconds,
    warnings: warningsOf(problem, series),
    probes: byName(
      'probes',
      problem.study.probes.map(({ name }) => name),
    ),
    boundaries: byName('boundaries', problem.meshed.boundaryFaces.keys()),
    ...(problem.study.bodyResults && { bodies: byName('bodies') }),
    values: quantitiesOf(sections.get('values')),
    diagnostics: {
      gridSpacing: reported.level.reader.spacing,
      iterations: problem.settings.spacing ? reported.level.iterations : largestOf(rungs, ({ level }) => level.iterations),
      grids: rungs.length,
      passUnknowns: passes.map(({ unknowns }) => unknowns),
      passErrors: passes.map(({ error }) => error),
    },
  };
}
