/**
 * Refines along the walls on a coarse grid in time, and then in time. The error of the reported run is what halving its steps
 * last changed, plus what its last refinement of the knots changes on those same steps. An option holds either part.
 */
import type { Pass } from '../../../model/results.ts';
import { clamp, largestOf } from '../../../numerics/arrays.ts';
import { memoryLimit } from '../../memory.ts';
import type { Refined } from '../common/converge.ts';
import { assess, type Assessment, convergenceOrder, type Evidence } from '../common/estimates.ts';
import { type Block, equalBlocks, halved } from './blocks.ts';
import { bytesOf, MOST_SPLINES } from './cost.ts';
import { firstLayout, halvedLayout, heldLayout, refinedLayout, splineCount } from './knots.ts';
import { march, type Run } from './march.ts';
import type { Stretch } from './outline.ts';
import { firstBlocks } from './scout.ts';
import { exponentFor, type Posed, quadratureTolerance, type Scheme, schemeOf } from './zones.ts';

/** Cubics are of order 4 while steps are short against the body's time of diffusion, and of order 3 after that. */
const CONTRACTION = 1 / 7;
/** Two grids alone do not show the order. */
const UNSEEN_CONTRACTION = 0.35;
/** What the change from the coarser knots is multiplied by, and that to finer ones where the option holds them. */
const COARSER_FACTOR = 1;
const FINER_FACTOR = 1.5;
/** The share of the tolerance that the knots may take. */
const KNOTS_SHARE = 0.6;
/** Of the tolerance, the least error of a rough number and of a smooth one. */
const UNSEEN_SHARES = [0.05, 0.005];
/** All runs share the errors of the free field, which the walls' conditions magnify by up to about this. */
const FIELD_FACTOR = 6;
const MOST_LAYOUTS = 10;
const MOST_HALVINGS = 9;

class Refiner {
  private readonly posed: Posed;
  private readonly exponent: number;
  private readonly passes: Pass[] = [];
  private layouts = 0;
  private runs = 0;
  obstacle: string | undefined;

  constructor(posed: Posed, stretches: readonly Stretch[]) {
    this.posed = posed;
    this.exponent = exponentFor(posed.plane, stretches, quadratureTolerance(posed.problem.study));
  }

  /** Successive layouts differ in their quadrature too, so that its errors show. */
  schemeFor(layout: Scheme['layout']): Promise<Scheme> {
    const step = this.layouts++;
    return schemeOf(this.posed, layout, this.exponent + 1.2 * Math.min(step, 2 - (step % 2)));
  }

  run(scheme: Scheme, blocks: readonly Block[]): Promise<Run> {
    return march(scheme, blocks, `Marching, run ${++this.runs}`);
  }

  /** To steer by, it leaves out the error that an earlier study has handed down, which no refinement lowers. */
  judge(evidence: Evidence, isFinal = false): Assessment {
    const { problem, accuracy, starts } = this.posed;
    const hasField = starts.some(({ spread }) => spread) || problem.study.sources.length > 0;
    // Two layouts may agree by chance at one probe, so no error counts as less than a share of the tolerance that chose them.
    const { tolerance, settings } = problem.study;
    const [floor, smoothFloor] = UNSEEN_SHARES.map((share) =>
      Math.max(
        hasField ? FIELD_FACTOR * accuracy : 0,
        Math.min(settings.splines ? Math.exp(-this.exponent) : Infinity, share * tolerance),
      ),
    );
    const judged = isFinal ? problem : { ...problem, initial: { ...problem.initial, error: 0 } };
    return assess(judged, {
      contraction: evidence.levels.length > 2 ? CONTRACTION : UNSEEN_CONTRACTION,
      floor,
      smoothFloor,
      ...evidence,
    });
  }

  announce({ worst, evidence }: Assessment): void {
    const { run, study, started } = this.posed.problem;
    this.passes.push({
      unknowns: evidence.levels.at(-1)!.unknowns,
      error: worst * study.tolerance,
      seconds: (performance.now() - started) / 1000,
    });
    run.progress({ stage: 'Refining', passes: [...this.passes] });
  }

  /** Undefined, with the obstacle noted, if there can be no finer one. `share` is the knots' present error over the tolerance. */
  async finer(scheme: Scheme, run: Run, share: number): Promise<Scheme | undefined> {
    const { plane, problem } = this.posed;
    const negligible = 0.03 * problem.study.tolerance * (run.range![1] - run.range![0]);
    const layout = refinedLayout(scheme.layout, run.roughness, { gain: clamp(3 * share, 8, 200), negligible, size: plane.size });
    if (this.layouts >= MOST_LAYOUTS) this.obstacle = 'the limit of refinement was reached';
    else if (this.layouts > 1 && (splineCount(layout) > MOST_SPLINES || bytesOf(plane, problem.study, layout) > memoryLimit()))
      this.obstacle = 'more splines would not fit in memory';
    else return this.schemeFor(layout);
    return undefined;
  }
}

export async function refineRuns(posed: Posed, stretches: readonly Stretch[]): Promise<Refined> {
  const { plane, problem } = posed;
  const { study } = problem;
  const { timeSteps: counts, splines } = study.settings;
  const refiner = new Refiner(posed, stretches);
  const first = firstLayout(plane, stretches, study);
  let scheme = await refiner.schemeFor(splines ? heldLayout(first, splines) : first);
  let blocks = counts ? equalBlocks(study, counts[0]) : await firstBlocks(scheme);
  let levels = [await refiner.run(scheme, blocks)];
  // The other layout, and its run on the latest grid if there is one.
  let other = splines ? await refiner.schemeFor(halvedLayout(scheme.layout)) : scheme;
  let rival: Run | undefined;
  const factor = splines ? FINER_FACTOR : COARSER_FACTOR;
  const shareOfKnots = (): number => {
    const { estimates } = refiner.judge({ levels: levels.slice(-1), checks: [{ level: rival!, factor }] });
    // The errors of the stored heat and the balance include the imbalance, which is the steps' doing.
    return largestOf(estimates, ({ section, share }) => (section === 'values' ? 0 : share));
  };
  const refineKnots = async (): Promise<boolean> => {
    const finer = await refiner.finer(scheme, levels.at(-1)!, rival ? shareOfKnots() : 0);
    if (finer) [other, rival, scheme, levels] = [scheme, levels.at(-1)!, finer, [await refiner.run(finer, blocks)]];
    return finer !== undefined;
  };
  if (!splines) while ((!rival || shareOfKnots() > KNOTS_SHARE) && (await refineKnots()));

  const grids = [blocks];
  const halve = async (): Promise<void> => {
    grids.push((blocks = halved(blocks)));
    [levels, rival] = [[...levels.slice(-2), await refiner.run(scheme, blocks)], undefined];
  };
  const checks: NonNullable<Evidence['checks']>[number][] = [];
  if (counts?.length === 1) checks.push({ level: await refiner.run(scheme, halved(blocks)), factor: FINER_FACTOR });
  const earlier = rival ? Math.min(KNOTS_SHARE, shareOfKnots()) : 0;
  // Between the nodes of a grid, errors change sign, and two grids may agree by chance.
  const ends = new Set(blocks.map(({ to }) => to));
  const least = study.times.every((t) => ends.has(t)) ? 2 : 3;
  while (grids.length < (counts?.length ?? least)) await halve();
  const shares: number[] = [];
  let ending: Assessment;
  for (;;) {
    const inTime = refiner.judge({ levels });
    shares[grids.length] = inTime.worst;
    const isStalled = inTime.worst > Math.max(1 - KNOTS_SHARE, 0.5 * shares[grids.length - 3]);
    if (isStalled) refiner.obstacle ??= 'finer steps no longer bring the error down';
    const mayHalve = !counts && !isStalled && grids.length <= MOST_HALVINGS;
    if (mayHalve && inTime.worst > 1 - earlier / 2) {
      refiner.announce(inTime);
      await halve();
      continue;
    }
    rival ??= await refiner.run(other, blocks);
    refiner.announce((ending = refiner.judge({ levels, checks: [...checks, { level: rival, factor }] })));
    if (ending.worst <= 1) break;
    if (shareOfKnots() <= KNOTS_SHARE) {
      if (!mayHalve) break;
      await halve();
    } else {
      if (splines || (!mayHalve && inTime.worst > 3 * shareOfKnots()) || !(await refineKnots())) break;
      const coarser: Run[] = [];
      for (const grid of grids.slice(-3, -1)) coarser.push(await refiner.run(scheme, grid));
      levels = [...coarser, ...levels];
      if (checks.length > 0) checks[0] = { ...checks[0], level: await refiner.run(scheme, halved(blocks)) };
    }
  }
  const { timeSteps, unknowns } = levels.at(-1)!;
  const held = counts || splines ? 'the options hold the resolution' : 'the limit of refinement was reached';
  const obstacle = ending.worst <= 1 ? 'the initial field is not known that well' : (refiner.obstacle ?? held);
  return {
    ending: { ...refiner.judge(ending.evidence, true), obstacle },
    diagnostics: { timeSteps, splines: unknowns, ...(counts && convergenceOrder(levels)) },
  };
}
