/** The loop over ever finer grids, and the grid study that `options.gridSpacings` asks for in its place. */
import { refuse } from '../../../model/refusal.ts';
import type { Pass, StudyResult } from '../../../model/results.ts';
import { bestOf, clamp } from '../../../numerics/arrays.ts';
import { refuseOption } from '../options.ts';
import { assess, type Assessment, type Check, type Evidence, type Grid } from './estimates.ts';
import type { Level, Problem } from './level.ts';

/** Thrown by a run that has gone wrong. Its message follows "as", and a finer grid may cure it. */
export class Unstable extends Error {
  override readonly name = 'Unstable';
}

export interface Plan extends Pick<Evidence, 'order' | 'floor' | 'doubt'> {
  /** That of the first grid. */
  readonly spacing: number;
  /** In place of a level it may give the obstacle to one, to follow "as": "a finer grid would not fit in memory". */
  levelAt(spacing: number, last: Assessment | undefined): Promise<Level | string>;
  /** The fewest grids, 3 by default, and the most, 12 by default. Of two, no order above the second is believed. */
  readonly least?: number;
  readonly most?: number;
  /** The least and the greatest factor from one spacing to the next, by default 1.4 and 2.5. */
  readonly growth?: readonly [number, number];
  /** Where `gridSpacings` has just one, its error comes from a run at this multiple of it. The default is 1/2. */
  readonly checkRatio?: number;
  /** Runs that differ from this one in what the spacing does not refine. */
  checks?(level: Grid): Promise<readonly Check[]>;
}

export interface Ending extends Assessment {
  /** Why the tolerance was not met, to follow "as". */
  readonly obstacle?: string;
  readonly diagnostics?: StudyResult['diagnostics'];
}

/** The share of the tolerance at which the next grid is aimed. */
const AIM = 0.6;

async function gridAt(problem: Problem, plan: Plan, spacing: number, last?: Assessment): Promise<Grid | string | Unstable> {
  problem.run.signal.throwIfAborted();
  try {
    const level = await plan.levelAt(spacing, last);
    return typeof level === 'string' ? level : { ...level, spacing: level.spacing ?? spacing };
  } catch (error) {
    if (error instanceof Unstable) return error;
    throw error;
  }
}

const reasonOf = (failure: string | Unstable): string => (typeof failure === 'string' ? failure : failure.message);
const isGrid = (made: Grid | string | Unstable): made is Grid => typeof made !== 'string' && !(made instanceof Unstable);

type Compared = Pick<Grid, 'spacing' | 'exactError'>;

function comparedWithExact(levels: readonly Compared[]): StudyResult['diagnostics'] {
  if (levels.some(({ exactError }) => exactError === undefined)) return {};
  const [fine, coarse] = levels.toReversed();
  const observedOrder = coarse && Math.log(coarse.exactError! / fine.exactError!) / Math.log(coarse.spacing / fine.spacing);
  return { gridErrors: levels.map(({ exactError }) => exactError!), ...(Number.isFinite(observedOrder) && { observedOrder }) };
}

async function gridStudy(problem: Problem, plan: Plan, spacings: readonly number[]): Promise<Ending> {
  const { order, floor, checkRatio = 0.5 } = plan;
  const needed = async (spacing: number): Promise<Grid> => {
    const grid = await gridAt(problem, plan, spacing);
    if (isGrid(grid)) return grid;
    return refuseOption(problem.study, 'gridSpacings', `These grids cannot be run, as ${reasonOf(grid)}. Change or remove them.`);
  };
  const all: Grid[] = [];
  for (const spacing of spacings) all.push(await needed(spacing));
  const fine = all.at(-1)!;
  const levels = all.filter((level, index) => !(all[index + 1]?.spacing > 0.99 * level.spacing));
  const checks = [...((await plan.checks?.(fine)) ?? [])];
  if (levels.length === 1) {
    const level = await needed(fine.spacing * checkRatio);
    checks.push({ level, factor: 1.5 / Math.abs(1 - checkRatio ** Math.min(order, 2)) });
  }
  const assessment = assess(problem, { levels: levels.slice(-3), order, floor, checks });
  return { ...assessment, obstacle: '"gridSpacings" holds the grid', diagnostics: comparedWithExact(all) };
}

export async function refine(problem: Problem, plan: Plan): Promise<Ending> {
  const { study, run, started } = problem;
  if (study.settings.gridSpacings) return gridStudy(problem, plan, study.settings.gridSpacings);
  const { order, least = 3, most = 12, growth = [1.4, 2.5] } = plan;
  const [passes, shares, compared] = [[] as Pass[], [] as number[], [] as Compared[]];
  let [levels, last, spacing, failures] = [[] as Grid[], undefined as Assessment | undefined, plan.spacing, 0];
  const ended = (obstacle?: string): Ending => {
    if (last) return { ...last, obstacle, diagnostics: comparedWithExact(compared) };
    const cure = problem.end
      ? 'Shorten the run, smooth its signals, or simplify the model.'
      : 'Change that, or simplify the model.';
    return refuse(study.origin, `This study cannot be solved, as ${obstacle}. ${cure}`);
  };
  for (let pass = 0; pass < most; pass++) {
    let grid = await gridAt(problem, plan, spacing, last);
    // A shorter stride may still fit.
    const nearest = (levels.at(-1)?.spacing ?? 0) / growth[0];
    if (typeof grid === 'string' && nearest > 1.05 * spacing) grid = await gridAt(problem, plan, (spacing = nearest), last);
    if (!isGrid(grid)) {
      if (typeof grid === 'string' || ++failures > 2) return ended(reasonOf(grid));
      spacing /= growth[0];
      continue;
    }
    // A grid that has a least size may come out the same for several spacings.
    levels = [...levels.filter((level) => level.spacing > 1.05 * grid.spacing).slice(-2), grid];
    compared.push({ spacing: grid.spacing, exactError: grid.exactError });
    spacing = Math.min(spacing, grid.spacing);
    let factor = growth[0];
    if (levels.length > 1) {
      last = assess(problem, { levels, order, floor: plan.floor, doubt: plan.doubt, checks: await plan.checks?.(grid) });
      const { worst, estimates, orders } = last;
      shares.push(worst);
      passes.push({ unknowns: grid.unknowns, error: worst * study.tolerance, seconds: (performance.now() - started) / 1000 });
      run.progress({ stage: 'Refining', passes: [...passes] });
      if (worst <= 1 && levels.length >= Math.min(least, 3)) return ended();
      if (shares.length > 3 && worst > 0.7 * shares.at(-4)! && worst * study.tolerance < 0.1)
        return ended('finer grids no longer bring the error down');
      const seen = levels.length > 2 && worst > 0 ? orders[bestOf(estimates, ({ share }) => share).entry.key] : order;
      factor = clamp((worst / AIM) ** (1 / Math.max(seen, order / 2)), growth[0], growth[1]);
    }
    spacing /= factor;
  }
  return ended('the limit of refinement was reached');
}
