/** Histories between their nodes. */
import type { TimeStudy } from '../../../model/transient.ts';
import { clamp } from '../../../numerics/arrays.ts';
import { lagrangeWeights } from '../../../numerics/polynomials.ts';
import { justAfter, placeAmong, restartsOf } from './grids.ts';

export type Curve = (t: number) => number;

export function lagrange(nodes: readonly number[], values: readonly number[], at: number): number {
  return lagrangeWeights(nodes, at).reduce((sum, weight, index) => sum + weight * (values[index] - values[0]), 0) + values[0];
}

/**
 * The polynomial through up to `points` neighbouring nodes, in the root of the time since the last restart. It reaches across
 * no restart and no gap, and leaves out the node at the restart, whose value is the one from before.
 */
export function curveThrough(study: TimeStudy, times: readonly number[], values: readonly number[], points = 6): Curve {
  const restarts = restartsOf(study);
  return (t) => {
    const node = clamp(placeAmong(times, t), 0, times.length - 1);
    if (times[node] === t || node === times.length - 1) return values[node];
    if (Number.isNaN(values[node] + values[node + 1])) return NaN;
    const stretch = clamp(placeAmong(restarts, t * (1 - 1e-12)), 0, restarts.length - 2);
    const [from, to] = [restarts[stretch], restarts[stretch + 1]];
    const serves = (index: number): boolean =>
      times[index] > justAfter(from) && times[index] <= justAfter(to) && !Number.isNaN(values[index]);
    let [first, last] = [node + 1, node];
    while (last - first + 1 < points && (serves(first - 1) || serves(last + 1))) {
      if (serves(first - 1) && (!serves(last + 1) || node - first < last - node - 1)) first--;
      else last++;
    }
    if (last - first < 1 || last <= node)
      return values[node] + (values[node + 1] - values[node]) * rootShare(times[node], times[node + 1], t, from);
    const chosen = spaced(times.slice(first, last + 1).map((time) => Math.sqrt(time - from)));
    const value = lagrange(
      chosen.map(([root]) => root),
      chosen.map(([, index]) => values[first + index]),
      Math.sqrt(t - from),
    );
    // Before its first node, the polynomial is held between the two neighbours.
    return first > node ? clamp(value, Math.min(values[node], values[first]), Math.max(values[node], values[first])) : value;
  };
}

function rootShare(before: number, after: number, t: number, origin: number): number {
  return before <= justAfter(origin) ? Math.sqrt((t - before) / (after - before)) : (t - before) / (after - before);
}

/** With their indices, less those that nearly coincide with the one before, which would make a polynomial swing. */
function spaced(nodes: readonly number[]): [number, number][] {
  const least = 1e-2 * (nodes.at(-1)! - nodes[0]);
  return nodes.flatMap((node, index): [number, number][] => (node - nodes[index - 1] < least ? [] : [[node, index]]));
}
