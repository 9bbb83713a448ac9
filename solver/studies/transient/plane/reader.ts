/** A saved level in the plane, reopened region by region. */
import { pointAt } from '../../../model/datasets.ts';
import type { Vector } from '../../../model/model.ts';
import { entryOf, groupBy } from '../../../numerics/arrays.ts';
import type { LevelReader } from '../common/level.ts';
import { nearestFoot } from './path.ts';
import { type PlaneProblem, regionAt } from './problem.ts';

/** The temperature and its gradient at points (x and y each). */
export type RegionReader = (points: number[], t: number) => Float64Array;

export function locatorOf(plane: PlaneProblem): Pick<LevelReader, 'regionAt' | 'nearestOnSurface'> {
  return {
    regionAt: ([x, y], t) => regionAt(plane, x, y, t),
    nearestOnSurface(point, t): Vector {
      const foot = nearestFoot(plane.walls, point[0], point[1], t);
      return foot ? [foot.point.x, foot.point.y, 0] : point;
    },
  };
}

/** A region is opened when it is first read. */
export function planeReader(plane: PlaneProblem, open: (region: number) => RegionReader): LevelReader {
  const opened = new Map<number, RegionReader>();
  return {
    ...locatorOf(plane),
    read(points, regions, t): Float64Array {
      const readings = new Float64Array(4 * regions.length);
      for (const [region, own] of groupBy(regions.keys(), (index) => regions[index])) {
        if (region < 0) continue;
        const places = own.flatMap((index) => pointAt(points, index).slice(0, 2));
        const [values, { conductivity }] = [entryOf(opened, region, () => open(region))(places, t), plane.regions[region]];
        own.forEach((index, place) => {
          const [temperature, alongX, alongY] = values.subarray(3 * place);
          readings.set([temperature, -conductivity * alongX, -conductivity * alongY], 4 * index);
        });
      }
      return readings;
    },
  };
}
