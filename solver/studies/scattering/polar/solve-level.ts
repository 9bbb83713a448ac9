/** One level: the truncated equation at one resolution, by GMRES. */
import type { Run } from '../../../model/results.ts';
import { accumulate, normOf, range, sharedZeros, sumOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import type { Level } from '../common/level.ts';
import { ABSORB } from './angular.ts';
import type { ScalarProblem } from './contrast.ts';
import { PolarField, type PolarSolution } from './field.ts';
import { incidentModes } from './incident-modes.ts';
import { cycle, transferred } from './iterate.ts';
import type { Layout } from './layout.ts';
import { scatter } from './operator.ts';
import { type PolarPlan } from './plan.ts';

export interface PolarLevel extends Level {
  readonly field: PolarField;
  readonly modes: number;
  readonly iterations: number;
  /** That of the preconditioned equation, against the scattered field. */
  readonly residual: number;
}

export const MOST_ITERATIONS = 3000;
const MOST_CYCLES = 40;

/** What a level takes from those before it. */
export interface Help {
  readonly start?: PolarSolution;
  readonly coarse?: PolarPlan;
}

/** The power per volume is Im(k^2 + V) |u|^2 over 2 omega times the density, or the permeability. A body's is put down to one region. */
async function absorbedPowers(
  problem: ScalarProblem,
  plan: PolarPlan,
  total: Float64Array,
  threads: Threads,
): Promise<Float64Array> {
  const { regions, media, background, omega, study } = problem;
  const bodyOf = (region: number): number =>
    media[region].isLossy && regions[region].body !== 'background' ? regions[region].body : -1;
  const bodies = [...new Set(range(regions.length).map(bodyOf))].filter((body) => body >= 0);
  const [powers, sums] = [new Float64Array(regions.length), sharedZeros(bodies.length * plan.panels.length)];
  if (bodies.length === 0) return powers;
  plan.field.set(total);
  await threads.forEach(ABSORB, plan, plan.panels.length, {
    groups: range(regions.length).map((region) => bodies.indexOf(bodyOf(region))),
    sums,
  });
  const factor =
    (study.ground ? 0.5 : 1) / (2 * omega * (background.physics === 'sound' ? background.density : background.permeability.re));
  bodies.forEach((body, group) => {
    powers[regions.findIndex((region) => region.body === body)] =
      factor * sumOf(range(plan.panels.length), (panel) => sums[panel * bodies.length + group]);
  });
  return powers;
}

export async function solveLevel(
  problem: ScalarProblem,
  layout: Layout,
  plan: PolarPlan,
  { start, coarse }: Help,
  threads: Threads,
  run: Run,
): Promise<PolarLevel> {
  const [{ center }, { modes, panels }, wanted] = [layout.annulus, plan, 0.2 * layout.accuracy];
  const incident = incidentModes(problem, center, plan);
  const field = start ? transferred(start.arrays.scattered, start.header, plan) : new Float64Array(incident.length);
  const [total, stage] = [new Float64Array(field.length), `Solving with ${modes} modes`];
  let [steps, coarseSteps, residual] = [0, 0, Infinity];
  for (let cycles = 0; ; cycles++) {
    total.set(incident);
    accumulate(total, field);
    const miss = (await scatter(plan, field, threads, total)).slice();
    const [size, before] = [normOf(miss), residual];
    accumulate(miss, field, -1);
    residual = size > 0 ? normOf(miss) / size : 0;
    // The first cycle starts from a field of another size, so its residual says nothing of stalling.
    const isStalled = cycles > 1 && residual > 0.9 * before;
    if (!(residual > wanted) || isStalled || steps >= MOST_ITERATIONS || cycles >= MOST_CYCLES) break;
    const found = await cycle(plan, coarse, miss, (0.7 * wanted) / residual, threads, (fraction) =>
      run.progress({ stage, fraction }),
    );
    accumulate(field, found.solution);
    steps += found.steps;
    coarseSteps = Math.max(coarseSteps, found.coarseSteps);
  }
  const solution: PolarSolution = {
    header: { layout: 1, center, modes, panels },
    arrays: { scattered: plan.response.slice(), edges: plan.edges.slice() },
  };
  const reader = new PolarField(problem, solution);
  return {
    field: reader,
    modes,
    iterations: Math.max(steps, coarseSteps),
    residual,
    unknowns: field.length / 2,
    absorbedPowers: await absorbedPowers(problem, plan, total, threads),
    read: (points) => reader.read(points),
    farField: (directions) => reader.farField(directions),
    save: () => solution,
  };
}
