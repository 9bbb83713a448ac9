/** Runs at ever finer resolution, in space, in time and in quadrature together, until the differences meet the tolerance. */
import type { TransientStudy } from '../../../model/transient.ts';
import { clamp, largestOf, leastOf, range, sumOf } from '../../../numerics/arrays.ts';
import { memoryLimit } from '../../memory.ts';
import { converge, type Refined } from '../common/converge.ts';
import { assess, convergenceOrder } from '../common/estimates.ts';
import { placeAmong, restartsOf, timeGrid } from '../common/grids.ts';
import type { TimeProblem } from '../common/problem.ts';
import { FreeField } from '../plane/free-field.ts';
import type { PlaneProblem } from '../plane/problem.ts';
import { type Start, startsOf } from '../plane/start.ts';
import { costOf } from './cost.ts';
import { march, type Run } from './march.ts';
import { firstPanels, originOf, type Panel, refined, valueOn } from './panels.ts';
import { type Resolution, schemeOf } from './scheme.ts';

const MOST_ORDER = 14;
const MOST_STAGES = 9;
/** For a list of `timeSteps`, whose differences must stand above all other errors. */
const STAGES_OF_LISTS = 4;
const CONTRACTION = 0.45;
/** Quadrature and iteration err by about this share of the threshold, and by chance alike in two runs. */
const FLOOR = 0.05;
/** The same away from corners, at the output times. */
const SMOOTH_FLOOR = 0.015;
/** Of the tolerance: the heat from a heater that crosses a wall converges unevenly. */
const CROSSING = 0.15;

interface Plan extends Resolution {
  readonly threshold: number;
}

/** The least time from the start or a sudden change to an output. */
export function youngestOf(study: TransientStudy): number {
  const restarts = restartsOf(study);
  return leastOf(study.times, (t) => t - restarts[placeAmong(restarts, t * (1 - 1e-11))]);
}

/** Where a run is long against a region's time of diffusion, errors in its heat add up. */
function exponentsFor(plane: PlaneProblem, threshold: number): number[] {
  return plane.regions.map(({ diffusivity, unbounded }, index) => {
    const rim = sumOf(plane.walls, ({ path, back, front }) => (back === index || front === index ? path.length() : 0));
    const fourier = unbounded ? 0 : (30 * diffusivity * plane.end) / rim ** 2;
    return clamp(Math.log((30 * Math.max(1, fourier)) / threshold), 8, 27);
  });
}

export function firstPlan(plane: PlaneProblem, study: TransientStudy): Plan {
  const digits = -Math.log10(study.tolerance);
  const [order, threshold] = [clamp(Math.round(digits + 1.5), 4, MOST_ORDER - 4), Math.min(0.02, 4 * study.tolerance)];
  return {
    panels: firstPanels(plane, order, study.tolerance, youngestOf(study)),
    order,
    stages: clamp(Math.round(0.6 * digits + 2.2), 4, MOST_STAGES - 2),
    threshold,
    exponents: exponentsFor(plane, threshold),
    lagNodes: study.settings.lagNodes,
  };
}

/** A guess at the range of temperature, for the first run. */
function scaleOf(plane: PlaneProblem, panels: readonly Panel[], starts: readonly Start[], frees: readonly FreeField[]): number {
  const times = range(8).map((step) => (plane.end * (step + 1)) / 8);
  const ofPanel = (panel: Panel, t: number): number => {
    const { wall, heater, path } = panel;
    const region = wall?.back ?? heater!.region;
    const { conductivity, diffusivity } = plane.regions[region];
    const resistance = Math.min(Math.sqrt(diffusivity * plane.end), path.length()) / conductivity;
    if (!wall) return resistance * Math.abs(heater!.strengthAt(...heater!.path.pointAt(0, t), t));
    const { law } = wall;
    const at = (field: Parameters<typeof valueOn>[0]): number => valueOn(field, panel, originOf(plane), 0, t);
    if (law.type === 'temperature') return Math.abs(at(law.value) - starts[region].level);
    if (law.type === 'convection')
      return Math.abs(at(law.ambient) - starts[region].level) * Math.min(1, at(law.coefficient) * resistance);
    return law.type === 'heat-flux'
      ? Math.abs(at(law.value)) * resistance
      : law.type === 'floating'
        ? Math.abs(at(law.flow)) / (10 * conductivity)
        : 0;
  };
  const ofSources = largestOf(frees.entries(), ([region, free]) => {
    const { capacity, diffusivity } = plane.regions[region];
    const spreadOver = plane.size ** 2 + 10 * diffusivity * plane.end;
    return largestOf(
      times,
      (t) =>
        Math.abs(free.baseAt(t) - free.baseAt(0)) * (plane.size ** 2 / spreadOver) +
        Math.abs(free.suppliedHeat(t)) / (capacity * spreadOver),
    );
  });
  const ofStarts = largestOf(starts, ({ level, spread }) =>
    Math.max(Math.abs(level - starts[0].level), ...(spread?.range() ?? []).map(Math.abs)),
  );
  return (
    Math.max(
      ofSources,
      ofStarts,
      largestOf(panels, (panel) => largestOf(times, (t) => ofPanel(panel, t))),
    ) ||
    Math.abs(starts[0].level) ||
    1
  );
}

/** A step over several swings of a motion would sample it by chance, so steps end at every other piece of it. */
function motionMarks({ walls, motionStops, end }: PlaneProblem): number[] {
  const marks = [0];
  for (const stop of walls.length > 0 ? motionStops : []) if (stop - marks.at(-1)! > end / 2000) marks.push(stop);
  return marks.filter((_, index) => index > 0 && index % 2 === 0);
}

export async function refineRuns(
  problem: TimeProblem<TransientStudy>,
  plane: PlaneProblem,
  breathe: () => Promise<void>,
): Promise<Refined> {
  const { study, initial, run: host } = problem;
  const counts = study.settings.timeSteps;
  const gridOf = (doublings: number): number[] | undefined =>
    counts && timeGrid(study, { steps: counts[0], doublings, hitsOutputs: false });
  let [plan, last, runs] = [firstPlan(plane, study), undefined as Run | undefined, 0];
  let scale = 0;
  const runWith = async (own: Plan, grid: number[] | undefined): Promise<Run> => {
    const stage = `Marching, run ${++runs}`;
    host.progress({ stage, fraction: 0 });
    const accuracy = Math.max(1e-12, 3 * Math.exp(-Math.max(...own.exponents)));
    const starts = await startsOf(plane, initial, initial.formula ? accuracy : Math.max(accuracy, 1e-6));
    const frees = starts.map((start, region) => new FreeField(plane, region, start, accuracy));
    scale ||= scaleOf(plane, own.panels, starts, frees);
    const onStep = (fraction: number): void => host.progress({ stage, fraction });
    const run = await march(problem, schemeOf(plane, own, frees, youngestOf(study)), {
      starts,
      threshold: own.threshold,
      scale,
      grid,
      watched: last?.extremes ?? [],
      earlier: last?.stepEnds ?? motionMarks(plane),
      breathe,
      onStep,
    });
    scale = Math.max(run.range[1] - run.range[0], 1e-9 * scale, 1e-9 * Math.abs(run.range[1]));
    return run;
  };
  const uneven = plane.heaters.some(({ crosses }) => crosses) ? CROSSING * study.tolerance : 0;
  const grid = gridOf((counts?.length ?? 1) - 1);
  let ending = await converge(
    problem,
    async (pass, assessment) => {
      if (assessment && initial.error > study.tolerance * scale)
        return 'the field that it starts from is not known so well. Give that study a tighter tolerance';
      if (last) {
        const { indicators } = last;
        const threshold = Math.max(1e-13, plan.threshold / clamp(assessment?.worst ?? 0, 4, 20));
        const panels = refined(
          plan.panels,
          plane,
          plan.order,
          (panel) => indicators.get(panel)! / (Math.sqrt(threshold * plan.threshold) * scale),
        );
        const [order, stages] = [Math.min(MOST_ORDER, plan.order + (pass > 2 ? 1 : 2)), Math.min(MOST_STAGES, plan.stages + 1)];
        plan = { ...plan, panels, order, stages, threshold, exponents: exponentsFor(plane, threshold / 3) };
        if (pass > 1 && costOf(plane, study, plan).bytes > memoryLimit()) return 'finer panels would not fit in memory';
      }
      return (last = await runWith(plan, grid));
    },
    {
      contraction: CONTRACTION,
      floor: FLOOR * study.tolerance + uneven,
      smoothFloor: SMOOTH_FLOOR * study.tolerance + uneven,
      most: study.settings.lagNodes ? 3 : counts ? 4 : 9,
    },
  );
  let [reported, { evidence }] = [last!, ending];
  if (study.settings.lagNodes)
    evidence = { ...evidence, checks: [{ level: await runWith({ ...plan, lagNodes: undefined }, grid), factor: 1.5 }] };
  let order = {};
  if (counts && counts.length > 1) {
    const levels: Run[] = [];
    for (const doublings of counts.keys()) levels.push(await runWith({ ...plan, stages: STAGES_OF_LISTS }, gridOf(doublings)));
    evidence = {
      levels: [levels.at(-1)!],
      checks: [...(evidence.checks ?? []), ...evidence.levels.slice(-2).map((level) => ({ level, factor: 1 }))],
    };
    [reported, order] = [levels.at(-1)!, convergenceOrder(levels)];
  }
  const [floor, smoothFloor] = [FLOOR, SMOOTH_FLOOR].map(
    (share) => share * plan.threshold + uneven + (10 * reported.shortfall) / scale,
  );
  ending = { obstacle: ending.obstacle, ...assess(problem, { ...evidence, floor, smoothFloor }) };
  const isHeld = counts || study.settings.lagNodes;
  return {
    ending: isHeld ? { ...ending, obstacle: 'the options hold the resolution' } : ending,
    diagnostics: { ...reported.diagnostics, ...order },
  };
}
