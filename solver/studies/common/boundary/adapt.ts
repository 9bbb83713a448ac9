/** Solve, estimate, mark and refine, until every reported number meets the tolerance. */
import type { Indicators } from '../../../boundary/adaptivity/indicators.ts';
import { refine } from '../../../boundary/adaptivity/refinement.ts';
import { transfer } from '../../../boundary/adaptivity/transfer.ts';
import { Breakdown } from '../../../boundary/solving/level-solver.ts';
import { buildSpace, FINEST, type Space, unknownsOf } from '../../../boundary/space.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Pass as PassSummary, Run } from '../../../model/results.ts';
import { largestOf, leastOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { memoryLimit } from '../../memory.ts';
import { distanceBetween, quantityOf, scaleOf } from './errors.ts';
import { forExtras, isAffordable } from './extras.ts';
import type { Course } from './forecast.ts';
import { judged, type SolvedLevels } from './measurement.ts';
import type { Outcome, Passes } from './pass.ts';
import type { Posed } from './posed.ts';
import { innerSettings, MOST_UNKNOWNS, mostDense } from './settings.ts';
import { type AnyGoal, indicatorsFor, type Miss } from './steering.ts';

export interface Ending {
  readonly passes: readonly PassSummary[];
  /** Why refinement ended short of the tolerance, if it did. */
  readonly obstacle: string | undefined;
}

const MOST_PASSES = 40;
/** Refinement has stalled once this many passes have not cut the error by a third. */
const PATIENCE = 4;
/** Against the least error of any pass. */
const RUNAWAY = 20;
/** Each pass aims at this share of the tolerance, as one pass too many costs more than a mesh that is a little too fine. */
const AIM = 0.45;
/** No pass in 3D gains more than about this. */
const BEST_GAIN = 30;
const TOO_DEAR = 'the extras would cost too much';
const TOO_CLOSE = 'lie too close together, for their size, to be integrated';

/**
 * The quantities that a finer mesh would help, each with its error over what it should be. That is a share of what the
 * tolerance leaves after the errors that refinement cannot touch, or a share of those where they leave nothing.
 */
function missesOf<Goal>({ measured, errorModel }: Outcome<Goal>, tolerance: number, isSharedFinal: boolean): Miss<Goal>[] {
  return judged(measured).flatMap((measurement) => {
    const scale = scaleOf(measurement, measured.scales);
    const floor = (isSharedFinal ? errorModel.shared * (measurement.sensitivity ?? 1) * scale : 0) + (measurement.rounding ?? 0);
    const allowed = floor < 0.95 * tolerance * scale ? tolerance * scale - floor : floor;
    const error = Math.min(measurement.error, measurement.ceiling ?? Infinity);
    return error > AIM * allowed ? { measurement, excess: error / allowed } : [];
  });
}

function obstacleTo(count: number, outcome: Outcome, bytes: number, passes: readonly PassSummary[]): string | undefined {
  if (count > MOST_UNKNOWNS) return `the next mesh would have more than ${MOST_UNKNOWNS.toLocaleString('en')} unknowns`;
  if (outcome.isCompressed && (bytes * count) / outcome.unknowns > memoryLimit()) return 'the next mesh would not fit in memory';
  // Cells that are too thin for the operator's accuracy make the errors larger than the scales, and each pass makes that worse.
  const [second, last] = passes.slice(-2).map(({ error }) => error);
  if (last > second && second > Math.max(1, RUNAWAY * leastOf(passes, ({ error }) => error)))
    return 'thinner cells only add to the error';
  // While a feature is still coming into view, a large error may rise before it falls.
  const patience = outcome.error > 0.01 ? 2 * PATIENCE : PATIENCE;
  const before = leastOf(passes.slice(-2 * patience, -patience), ({ error }) => error);
  if (passes.slice(-patience).every(({ error }) => error > 0.67 * before)) return 'the error has stopped falling';
  return passes.length === MOST_PASSES ? `${MOST_PASSES} passes of refinement were not enough` : undefined;
}

/** An earlier pass with smaller errors stands only if the later one, with twice its own errors, does not contradict it. */
function betterOf<Kept extends Outcome>(earlier: Kept | undefined, later: Kept): Kept {
  if (!earlier || earlier.error >= later.error) return later;
  const others = new Map(judged(later.measured).map((each) => [JSON.stringify(each.place), each]));
  const agrees = judged(earlier.measured).every((each) => {
    const other = others.get(JSON.stringify(each.place));
    const allowed = other && quantityOf(each, earlier.errorModel).error + 2 * quantityOf(other, later.errorModel).error;
    return other && distanceBetween(each.value, other.value) <= allowed!;
  });
  return agrees ? earlier : later;
}

/** A pass costs as much however little its mesh has changed, so one that adds few unknowns may as well aim higher. */
function nextSpace({ withLeastDegrees }: Posed, space: Space, indicators: Indicators, gain: number): Space {
  const spaceFor = (aim: number): Space => {
    const mesh = refine(space.mesh, indicators, aim);
    return buildSpace(withLeastDegrees?.(mesh) ?? mesh, space.layout);
  };
  const modest = spaceFor(gain);
  if (modest.count > 1.1 * space.count) return modest;
  const bold = spaceFor(5 * gain);
  return bold.count < 1.25 * space.count ? bold : modest;
}

/** Keeps only the coefficients of the old pass. A matrix that is factored whole needs no start, but Newton's method does. */
function guessFor(problem: Posed, next: Space, old: Space, cases: readonly SolvedLevels[]): () => Float64Array[] {
  const finest = cases.map(({ levels }) => levels[FINEST].coefficients);
  return (): Float64Array[] => (problem.isNonlinear || unknownsOf(next) > mostDense(problem) ? transfer(old, next, finest) : []);
}

/** Pauses before each pass. */
export async function* adapt<Goal extends AnyGoal, Kept extends Outcome<Goal>>(
  { problem, solve }: Passes<Goal, Kept>,
  first: Space,
  run: Run,
  threads: Threads,
): AsyncGenerator<Course & { readonly best: Kept | undefined }, Kept & Ending> {
  const { tolerance, origin } = problem.study;
  const start = performance.now();
  const passes: PassSummary[] = [];
  const report = (stage: string, fraction?: number): void => run.progress({ stage, fraction, passes: [...passes] });
  let space = first;
  let best: Kept | undefined;
  let guess = (): Float64Array[] => [];
  let [expectedError, tightening] = [10 * tolerance, 1];
  /** Once all else meets the tolerance: the pass with the best extras, and how many passes it took to get there first. */
  let settled: { readonly outcome: Kept; readonly extrasError: number; readonly needed: number } | undefined;
  const ending = (obstacle: string): Kept & Ending =>
    settled ? { ...settled.outcome, passes, obstacle: undefined } : { ...best!, passes, obstacle };
  for (;;) {
    const nextCount = unknownsOf(space);
    yield { passes, nextCount, best };
    const settings = innerSettings(
      settled ? { ...problem, hasSurfaceGradients: true } : problem,
      nextCount,
      expectedError,
      tightening / (problem.closeUp?.(space.mesh) ?? 1),
    );
    const solved = await solve({ space, settings, earlier: best, guess, report, threads }).catch((error: unknown) => {
      if (error instanceof Breakdown && best) return error;
      throw error;
    });
    if (solved instanceof Breakdown) return ending('rounding spoils the system of a finer mesh');
    if (!solved && best) return ending(`a finer mesh would have cells that ${TOO_CLOSE}`);
    if (!solved) refuse(origin, `The model has faces that ${TOO_CLOSE}. ${problem.closeFacesCure}`);
    const { outcome } = solved;
    best = betterOf(best, outcome);
    passes.push({ unknowns: outcome.unknowns, error: outcome.error, seconds: (performance.now() - start) / 1000 });
    report('Refining');
    const extras = settled || outcome.error <= tolerance ? forExtras(outcome) : undefined;
    if (extras && outcome.error <= tolerance) {
      if (extras.error <= tolerance) return { ...outcome, passes, obstacle: undefined };
      if (!settled || extras.error < settled.extrasError)
        settled = { outcome, extrasError: extras.error, needed: settled?.needed ?? passes.length };
    }
    const mayGoOn = (count: number): boolean =>
      !settled ||
      isAffordable(problem, [...passes.slice(settled.needed).map(({ unknowns }) => unknowns), count], settled.extrasError);
    if (!mayGoOn(nextCount)) return ending(TOO_DEAR);

    const canTighten =
      !settings.isRelaxed &&
      !settings.isAtLimit &&
      problem.thinness * (problem.bending ?? 1) * outcome.operatorError > 0.1 * tolerance;
    if (canTighten) tightening *= 0.03;
    const misses = [outcome, ...(extras ? [extras] : [])].flatMap((each) =>
      missesOf(each, tolerance, !canTighten && !settings.isRelaxed),
    );
    const excess = largestOf(misses, (miss) => miss.excess);
    if (excess <= 1 && !canTighten && !settings.isRelaxed)
      return ending('the errors of geometry, formulas and rounding are too large, and no finer mesh would help');
    const indicators = await indicatorsFor(solved, misses, (fraction) => report('Refining', fraction));
    const next = nextSpace(problem, { ...space, mesh: solved.mesh ?? space.mesh }, indicators, Math.max(1, excess / AIM));
    // While extras are refined for, the other errors need not fall.
    const recent = settled ? passes.slice(-1) : passes;
    const obstacle = mayGoOn(unknownsOf(next)) ? obstacleTo(unknownsOf(next), outcome, threads.store.bytes, recent) : TOO_DEAR;
    if (obstacle) return ending(obstacle);
    guess = guessFor(problem, next, space, solved.cases);
    [space, expectedError] = [next, settled ? 0 : (excess * tolerance) / BEST_GAIN];
  }
}
