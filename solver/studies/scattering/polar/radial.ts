/**
 * The field of a density w, order by order: (i pi / 2) times the integral of J_l(k r<) H_l(k r>) w_l r dr. Only w is interpolated;
 * its moments against the kernel are split at each node, and running sums carry them from panel to panel.
 */
import { clamp, range } from '../../../numerics/arrays.ts';
import { stretched } from '../../../numerics/complex.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { gaussLagrange } from '../../../numerics/polynomials.ts';
import type { Task } from '../../../numerics/threads.ts';
import { type Address, copyIn, heap, kernels, reserve, view } from '../../../numerics/wasm.ts';
import { expandContrast } from './angular.ts';
import { fillRatios, zerothQuotient } from './bessel-ratios.ts';
import { measureOn, radiusOn } from './panels.ts';
import { mapSizeOf, type PolarPlan } from './plan.ts';

/** Turns the map of the background into that of the layered medium, in which the density also has the mean contrast times the field. */
function layer(map: Address, count: number, means: Float64Array, system: Address): void {
  const [width, columns] = [count + 2, 2 * count + 2];
  for (let row = 0; row < width; row++) {
    const [from, to] = [map / 8 + 2 * row * width, system / 8 + 2 * row * columns];
    for (let place = 0; place < 2 * count; place += 2) {
      heap[to + place] = Number(place === 2 * row) - heap[from + place] * means[place] + heap[from + place + 1] * means[place + 1];
      heap[to + place + 1] = -heap[from + place] * means[place + 1] - heap[from + place + 1] * means[place];
    }
    heap.copyWithin(to + 2 * count, from, from + 2 * width);
  }
  kernels.eliminateComplex(system, width, columns, count);
  for (let row = 0; row < width; row++) {
    const from = system / 8 + 2 * (row * columns + count);
    heap.copyWithin(map / 8 + 2 * row * width, from, from + 2 * width);
  }
}

function fillMaps(plan: PolarPlan, item: number): void {
  const [{ modes, wavenumber }, panel] = [plan, plan.panels[item]];
  const { count, first, from, to } = panel;
  // The kernel of order l falls as (r< / r>)^l from each node.
  const perGap = clamp(Math.ceil(plan.digits / 2) + 2, 5, 9) + Math.min(6, Math.floor((modes * (to - from)) / (2 * to * count)));
  const [stops, rule] = [[0, ...gaussRule(count).nodes, 1], gaussRule(perGap)];
  const points = stops.flatMap((stop, gap) => {
    const span = stops[gap + 1] - stop;
    return [
      [stop, 0],
      ...range(gap > count ? 0 : perGap).map((point) => [stop + span * rule.nodes[point], span * rule.weights[point]]),
    ];
  });
  const stride = modes + 1;
  const [ratios, products] = [reserve(2 * stride * points.length), reserve(2 * stride * points.length)];
  const starts = points.map(([t], point) =>
    fillRatios(stretched(wavenumber, radiusOn(panel, t)), stride, ratios + 16 * stride * point, products + 16 * stride * point),
  );
  const steps = copyIn(
    starts
      .slice(1)
      .map((start, point) => zerothQuotient(start, starts[point]))
      .flatMap(({ re, im }) => [re, im]),
  );
  const weights = copyIn(points.flatMap(([t, weight]) => [0, (Math.PI / 2) * weight * measureOn(panel, t)]));
  const lagrange = reserve(count * points.length);
  points.forEach(([t], point) => gaussLagrange(count).at(t, view(lagrange + 8 * count * point, count)));
  const [map, system, means] = [
    reserve(mapSizeOf(panel)),
    reserve(2 * mapSizeOf(panel)),
    plan.means.slice(2 * first, 2 * (first + count)),
  ];
  for (let order = 0; order <= modes; order++) {
    kernels.fillPanelMap(order, count, perGap, stride, ratios, products, weights, lagrange, steps, map);
    if (order <= plan.layeredModes) layer(map, count, means, system);
    plan.maps[order].set(view(map, mapSizeOf(panel)), plan.mapStarts[item]);
  }
}

export const PREPARE: Task<PolarPlan> = {
  name: 'polar panel',
  run(plan, item) {
    expandContrast(plan, item);
    fillMaps(plan, item);
  },
};

export const ORDERS_AN_ITEM = 8;

/** `response` = the field of `density` in the layered medium. The mean contrast times `field` is first taken off. */
export const RADIATE: Task<PolarPlan> = {
  name: 'polar sums',
  run(plan, item) {
    const { modes, nodes, panels, field, means } = plan;
    const [sizes, maps, density, response] = [
      copyIn(panels.map(({ count }) => count)),
      reserve(plan.maps[0].length),
      reserve(2 * nodes),
      reserve(2 * nodes),
    ];
    const [edges, scratch] = [reserve(4), reserve(6 * panels.length)];
    for (let order = item * ORDERS_AN_ITEM; order <= Math.min(modes, (item + 1) * ORDERS_AN_ITEM - 1); order++) {
      heap.set(plan.maps[order], maps / 8);
      for (const row of new Set([modes - order, modes + order])) {
        const start = 2 * row * nodes;
        heap.set(plan.density.subarray(start, start + 2 * nodes), density / 8);
        for (let node = 0, to = density / 8; order <= plan.layeredModes && node < 2 * nodes; node += 2, to += 2) {
          heap[to] -= means[node] * field[start + node] - means[node + 1] * field[start + node + 1];
          heap[to + 1] -= means[node] * field[start + node + 1] + means[node + 1] * field[start + node];
        }
        kernels.sweepPanels(panels.length, sizes, maps, density, response, edges, scratch);
        plan.response.set(view(response, 2 * nodes), start);
        plan.edges.set(view(edges, 4), 4 * row);
      }
    }
  },
};
