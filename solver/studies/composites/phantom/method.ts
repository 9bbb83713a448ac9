/**
 * Phantom-domain finite elements (He, 2020): one structured grid carries all unknowns, and inclusions enter as corrections.
 * The matrix is never assembled, and conjugate gradients are preconditioned by the FFT inverse of a uniform grid.
 */
import { IndefiniteSystem } from '../../../grid/elements/iterate.ts';
import type { CellStudy } from '../../../model/model.ts';
import type { Forecast, Run } from '../../../model/results.ts';
import { sumOf } from '../../../numerics/arrays.ts';
import { withThreads } from '../../../numerics/threads.ts';
import type { MeshedModel, Method, Solution } from '../../method.ts';
import { constituentFractions } from '../posing/fractions.ts';
import { cutRuleOf, gridOf, isRefined } from '../posing/options.ts';
import { refuseOption } from '../../common/options.ts';
import { poseCell, type CellProblem } from '../posing/problem.ts';
import { notRefined } from '../results/ladder.ts';
import { cellResult } from '../results/report.ts';
import { openSamples, storeSamples } from '../results/sampled-field.ts';
import { exactInstead, phantomObstacle } from './inclusion-meshes.ts';
import { costOf, plannedGrids, refineGrids, type Settings } from './refine.ts';

const NAME = 'phantom-elements';
const MOST_SECONDS = 35;

function settingsOf(problem: CellProblem): Settings & { readonly warnings: readonly string[] } {
  const { study, model } = problem;
  const asked = cutRuleOf(study);
  const obstacle = asked === 'phantom' ? phantomObstacle(problem) : undefined;
  return {
    tolerance: study.tolerance,
    grid: gridOf(study, model.dimension),
    rule: obstacle ? 'exact' : asked,
    isRefined: isRefined(study),
    mostSeconds: MOST_SECONDS,
    warnings: obstacle ? [exactInstead(obstacle)] : [],
  };
}

function forecast(meshed: MeshedModel, study: CellStudy): Forecast {
  const problem = poseCell(meshed, study);
  const { grids, isFixed } = plannedGrids(problem, settingsOf(problem));
  // Five grids reach about 2e-3, and each further one halves the error.
  const wanted = (problem.geometry.image ? 2 : 5) + Math.max(0, Math.ceil(Math.log2(2e-3 / study.tolerance)));
  const all = grids.map((counts) => costOf(problem, counts));
  const costs = isFixed ? all : all.filter(({ seconds }, index) => index < 2 || (index < wanted && seconds <= MOST_SECONDS));
  return { ...costs.at(-1)!, seconds: sumOf(costs, ({ seconds }) => seconds) };
}

async function solve(meshed: MeshedModel, study: CellStudy, run: Run): Promise<Solution> {
  const start = performance.now();
  const problem = poseCell(meshed, study);
  const settings = settingsOf(problem);
  return withThreads(run, async (threads) => {
    const fractions = await constituentFractions(problem, () => threads.breathe());
    const { finest, before, ...found } = await refineGrids(problem, fractions, settings, run, threads).catch((error: unknown) => {
      if (!(error instanceof IndefiniteSystem)) throw error;
      return refuseOption(study, 'cutRule', 'The phantom terms made the matrix indefinite. Use "exact" or "laminate".');
    });
    const unrefined = settings.isRefined ? [] : [notRefined(`the grid of ${finest.field.counts.join(' x ')} elements`)];
    return {
      result: cellResult(
        problem,
        fractions,
        { ...found, method: NAME, warnings: [...settings.warnings, ...found.warnings, ...unrefined] },
        start,
      ),
      stored: storeSamples(NAME, problem, finest.means.gradient, finest.field, before?.field, finest.fieldError),
    };
  });
}

export const phantomElements: Method<CellStudy> = {
  name: NAME,
  options: ['grid', 'cutRule', 'refine'],
  objection: () => undefined,
  forecast,
  solve,
  open: openSamples,
};
