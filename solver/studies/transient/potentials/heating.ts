/** A heater's density at the nodes of a panel. Of one that may leave its region, only what lies inside heats it. */
import { accumulate, range } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { gaussLagrange } from '../../../numerics/polynomials.ts';
import { findSwitch } from '../../../numerics/roots.ts';
import { type PlaneProblem, regionAt } from '../plane/problem.ts';
import { placeOf } from './field.ts';
import type { PanelSide, Zone } from './scheme.ts';

const SCAN = 8;
const BISECTIONS = 30;

/** The stretches of p in which a test holds. */
function stretchesOf(holds: (p: number) => boolean): [number, number][] {
  const places = range(SCAN + 1).map((step) => (2 * step) / SCAN - 1);
  const signs = places.map(holds);
  const cuts = range(SCAN).flatMap((step) => {
    if (signs[step] === signs[step + 1]) return [];
    return [findSwitch((p) => holds(p) === signs[step], places[step], places[step + 1], BISECTIONS)];
  });
  const ends = [-1, ...cuts, 1];
  return ends.slice(1).flatMap((to, index): [number, number][] => (signs[0] === (index % 2 === 0) ? [[ends[index], to]] : []));
}

/** Where a wall cuts the panel, this is the nearest polynomial, which has the same heat and moments. */
export function heatingOn(
  plane: PlaneProblem,
  { medium, conductivity }: Zone,
  { path, panel }: PanelSide,
  order: number,
  t: number,
): Float64Array {
  const [heater, { nodes, weights }] = [panel.heater!, gaussRule(order)];
  const densityAt = (p: number): number => {
    const { at, ratio } = placeOf(medium, path.at(p, t));
    return heater.strengthAt(at[0], at[1], t) / (conductivity * ratio);
  };
  const isInside = (p: number): boolean => {
    const [x, y] = placeOf(medium, path.at(p, t)).at;
    return regionAt(plane, x, y, t) === heater.region;
  };
  const stretches = heater.crosses ? stretchesOf(isInside) : [[-1, 1]];
  if (stretches[0]?.[1] - stretches[0]?.[0] === 2) return nodes.map((node) => densityAt(2 * node - 1));
  const moments = new Float64Array(order);
  for (const [from, to] of stretches) {
    nodes.forEach((node, index) => {
      const p = from + node * (to - from);
      accumulate(
        moments,
        gaussLagrange(order).at((p + 1) / 2),
        (weights[index] * (to - from) * densityAt(p) * path.at(p, t).speed) / 2,
      );
    });
  }
  return moments.map((moment, index) => moment / (weights[index] * path.at(2 * nodes[index] - 1, t).speed));
}
