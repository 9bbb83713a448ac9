/** Studies with known fields, and every reported number held against the truth. */
import type { SteppedResult } from '../../../../model/datasets.ts';
import { flatNumbers, type Quantity } from '../../../../model/results.ts';
import { RUN } from '../../../../model/testing.ts';
import type { TransientStudy } from '../../../../model/transient.ts';
import { largestOf, range, sumOf } from '../../../../numerics/arrays.ts';
import { gaussRule } from '../../../../numerics/gauss.ts';
import { erfc } from '../../../../numerics/special.ts';
import type { Solution } from '../../../method.ts';
import { solveStudy } from '../../../solve.ts';
import { posePlane, regionAt } from '../../plane/problem.ts';
import { meshSketch } from '../../plane/testing.ts';
import type { Sketch } from '../../testing/sketches.ts';

export type Truth = (x: number, y: number, t: number) => number;

/** A slab from 0 to 1 that starts at 1, with both faces at 0. */
export function slabAt(x: number, t: number): number {
  if (t <= 0) return 1;
  if (t < 0.05)
    return 1 - sumOf(range(4), (n) => (-1) ** n * (erfc((n + x) / (2 * Math.sqrt(t))) + erfc((n + 1 - x) / (2 * Math.sqrt(t)))));
  return sumOf([1, 3, 5, 7, 9], (n) => (4 / (n * Math.PI)) * Math.sin(n * Math.PI * x) * Math.exp(-((n * Math.PI) ** 2) * t));
}

export interface Check {
  readonly name: string;
  readonly truth: readonly number[];
  readonly miss: number;
  readonly error: number;
}

/** Gauss points from 0 to 1, on parts that shrink toward 0. */
function graded(parts: number, count: number): [number, number][] {
  const { nodes, weights } = gaussRule(count);
  return range(parts).flatMap((part) => {
    const [low, high] = [part === parts - 1 ? 0 : 3 ** -(part + 1), 3 ** -part];
    return Array.from(nodes, (node, index): [number, number] => [low + (high - low) * node, (high - low) * weights[index]]);
  });
}

/** The true error and the reported one of probes and boundaries. Heats are checked only where the data never jump after the start. */
export async function checkedAgainst(sketch: Sketch, truth: Truth, run = RUN): Promise<Solution & { checks: Check[] }> {
  const meshed = await meshSketch({ method: 'space-time', ...sketch });
  const study = meshed.model.studies.at(-1) as TransientStudy;
  const solution = await solveStudy(meshed, study, run);
  const plane = posePlane(meshed, study);
  const stepAt = (t: number): number => 1e-5 * Math.min(plane.size, Math.sqrt(plane.regions[0].diffusivity * t));
  const slope = (x: number, y: number, t: number, alongX: number, alongY: number, step = stepAt(t)): number =>
    (truth(x + step * alongX, y + step * alongY, t) - truth(x - step * alongX, y - step * alongY, t)) / (2 * step);
  const checks: Check[] = [];
  for (const { time, probes, boundaries, values } of (solution.result as SteppedResult).steps!) {
    const check = (name: string, quantity: Quantity | undefined, ...wanted: number[]): void => {
      if (!quantity) return;
      const miss = largestOf(flatNumbers(quantity.value).entries(), ([part, value]) => Math.abs(value - wanted[part]));
      checks.push({ name: `${name} at ${time}`, truth: wanted, miss, error: quantity.error });
    };
    for (const { name, at } of study.probes) {
      const [x, y] = at;
      const { conductivity } = plane.regions[regionAt(plane, x, y, 0)];
      check(`${name} temperature`, probes[name].temperature, truth(x, y, time));
      check(
        `${name} heatFlux`,
        probes[name].heatFlux,
        -conductivity * slope(x, y, time, 1, 0),
        -conductivity * slope(x, y, time, 0, 1),
      );
    }
    for (const [name, faces] of meshed.boundaryFaces) {
      const points = plane.walls
        .filter(({ face }) => faces.includes(face))
        .flatMap(({ path, back, front }) =>
          graded(7, 7).flatMap(([place, weight]) =>
            [place - 1, 1 - place].map((p) => ({ ...path.at(p), weight: weight * path.at(p).speed, back, front })),
          ),
        );
      const flowAt = (t: number): number =>
        sumOf(points, ({ x, y, normalX, normalY, weight, back, front }) =>
          front < 0 ? weight * plane.regions[back].conductivity * slope(x, y, t, normalX, normalY) : 0,
        );
      const own = boundaries[name];
      const mean = sumOf(points, ({ x, y, weight }) => weight * truth(x, y, time)) / sumOf(points, ({ weight }) => weight);
      check(`${name} meanTemperature`, own.meanTemperature, mean);
      check(`${name} heatFlow`, own.heatFlow, flowAt(time));
      if (study.breaks.length > 0) continue;
      const heat = sumOf(graded(8, 9), ([root, weight]) => 2 * root * weight * time * flowAt(time * root * root));
      check(`${name} heat`, own.heat, heat);
    }
    check('heatBalance', values.heatBalance, 0);
  }
  return { ...solution, checks };
}
