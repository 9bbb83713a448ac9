/**
 * GMRES for (1 - T) x = b, where T = L (V - V0) as in operator.ts. What makes it slow are waves that ring in the bodies, and a coarse
 * level resolves those. So a fine level is preconditioned by rough solves on a coarse one, and takes only a few steps of its own.
 */
import { accumulate } from '../../../numerics/arrays.ts';
import { ComplexKrylovSpace } from '../../../numerics/complex-gmres.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { memoryLimit } from '../../memory.ts';
import { interpolateOrders, type PolarGrid } from './field.ts';
import { bytesOf, LEAST_BASIS } from './layout.ts';
import { scatter } from './operator.ts';
import { nodeCountOf, radiusOn } from './panels.ts';
import type { PolarPlan } from './plan.ts';

const MOST_BASIS = 1000;
const MOST_OUTER_STEPS = 12;
const COARSE_ACCURACY = 0.01;

/** A field of one grid on another. Orders that the first lacks are zero. */
export function transferred(values: Float64Array, from: PolarGrid, { modes, panels }: PolarGrid): Float64Array {
  const [most, nodes, starts] = [Math.min(modes, from.modes), nodeCountOf(panels), from.panels.map((panel) => panel.from)];
  const target = new Float64Array(2 * nodes * (2 * modes + 1));
  for (const panel of panels)
    gaussRule(panel.count).nodes.forEach((t, node) => {
      const place = { start: 2 * ((modes - most) * nodes + panel.first + node), step: 2 * nodes };
      interpolateOrders(from, starts, values, radiusOn(panel, t), most, target, place);
    });
  return target;
}

export interface Cycle {
  readonly solution: Float64Array;
  readonly steps: number;
  /** The most that one coarse solve took. */
  readonly coarseSteps: number;
}

/** From a start of zero, until the residual is `share` of the right side or the basis is full. */
export async function cycle(
  plan: PolarPlan,
  coarse: PolarPlan | undefined,
  rightSide: Float64Array,
  share: number,
  threads: Threads,
  onProgress?: (fraction: number) => void,
): Promise<Cycle> {
  const { fixed, vector } = bytesOf(plan.panels, plan.modes);
  const room = coarse
    ? MOST_OUTER_STEPS
    : Math.min(MOST_BASIS, Math.max(LEAST_BASIS, Math.floor((0.6 * memoryLimit() - fixed) / vector)));
  const [space, directions] = [new ComplexKrylovSpace(rightSide), [] as Float64Array[]];
  const first = space.residualNorm;
  let [steps, coarseSteps] = [0, 0];
  for (; space.residualNorm > share * first && steps < room; steps++) {
    onProgress?.(Math.log(space.residualNorm / first) / Math.log(share));
    const next = space.basis.at(-1)!.slice();
    if (coarse) {
      const restricted = transferred(next, plan, coarse);
      const found = await cycle(coarse, undefined, restricted, COARSE_ACCURACY, threads);
      accumulate(found.solution, restricted, -1);
      accumulate(next, transferred(found.solution, coarse, plan));
      directions.push(next.slice());
      coarseSteps = Math.max(coarseSteps, found.steps);
    }
    accumulate(next, await scatter(plan, next, threads), -1);
    space.extend(next);
  }
  // The coarse solves differ from step to step, so the solution is made of their answers, and not of the basis.
  space.basis.splice(0, directions.length, ...directions);
  return { solution: space.solution(), steps, coarseSteps };
}
