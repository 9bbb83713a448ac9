/**
 * Single and double layers of densities that are constant on each element, at points or pieces and at instants or over intervals.
 * For one moment the past of each piece is summed first, so the cost is O(moments x elements + targets x pieces), not elements^2.
 */
import { entryOf, sharedZeros } from '../../../numerics/arrays.ts';
import type { Task, Threads } from '../../../numerics/threads.ts';
import { copyIn, kernels, reserve, view, withScratch } from '../../../numerics/wasm.ts';
import { type Element, type Interval, slabsOf } from './mesh.ts';
import type { Outline } from './problem.ts';
import { loadRecords, ORDER, type SiteList, type Weights, type WeightTable } from './weights.ts';

/** For side j of element i, at 2i + j: u, and du/dn out of that side's region. */
export interface Traces {
  readonly mesh: readonly Element[];
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** The elements of one region, in the order of `slabsOf`, as the kernels take them. */
export interface Sources {
  /** Each one's place in the traces. */
  readonly slots: Int32Array;
  readonly intervals: Float64Array;
  readonly densities: Float64Array;
}

/** Targets, by their number in a table, that are wanted over one interval or at one instant. */
export interface Moment extends Interval {
  readonly targets: ArrayLike<number>;
}

export const sideIn = ({ walls }: Outline, wall: number, region: number): number =>
  walls[wall].sides.findIndex((side) => side.region === region);

export function sourcesOf(
  outline: Outline,
  mesh: readonly Element[],
  region: number,
  pieces: SiteList,
  groups = slabsOf(mesh).flat(),
): Sources {
  const sides = outline.walls.map((_, wall) => sideIn(outline, wall, region));
  const slots: number[] = [];
  const intervals: number[] = [];
  for (const group of groups) {
    const first = slots.length;
    for (const index of group) if (sides[mesh[index].wall] >= 0) slots.push(2 * index + sides[mesh[index].wall]);
    if (slots.length > first) intervals.push(mesh[group[0]].start, mesh[group[0]].end, first, slots.length);
  }
  const densities = sharedZeros(3 * slots.length);
  slots.forEach((slot, source) => (densities[3 * source] = pieces.numberOf(mesh[slot >> 1])));
  return { slots: Int32Array.from(slots), intervals: Float64Array.from(intervals), densities };
}

/** Makes the layers those of Green's formula: the single layer of du/dn less the double layer of u. */
export function loadTraces(sources: Sources, { values, slopes }: Traces, first = 0, end = sources.slots.length): Sources {
  for (let source = first; source < end; source++) {
    sources.densities[3 * source + 1] = slopes[sources.slots[source]];
    sources.densities[3 * source + 2] = -values[sources.slots[source]];
  }
  return sources;
}

export interface LayerPlan {
  readonly weights: Weights;
  readonly intervals: Float64Array;
  readonly densities: Float64Array;
  /** [start, end, first target, end of targets] */
  readonly moments: Float64Array;
  readonly targets: Int32Array;
  readonly sums: Float64Array;
}

export const sumLayers: Task<LayerPlan, number> = {
  name: 'sum heat layers',
  run({ weights, intervals, densities, moments, targets, sums }: LayerPlan, item: number, firstMoment: number): void {
    const [start, end, first, last] = moments.subarray(4 * (firstMoment + item));
    const { nodes, count, diffusivity } = weights.bands;
    const size = 2 * ORDER * count * weights.pieces;
    const profiles = reserve(size);
    view(profiles, size).fill(0);
    kernels.sumLagProfiles(
      copyIn(nodes),
      count,
      diffusivity,
      start,
      end,
      false,
      copyIn(intervals),
      intervals.length / 4,
      copyIn(densities),
      profiles,
    );
    for (let place = first; place < last; place++)
      sums[place] = withScratch(() => kernels.weighProfiles(loadRecords(weights, targets[place]), weights.pieces, profiles, count));
  },
};

/** The layers at each target of each moment, in that order. */
export async function layersAt(
  table: WeightTable,
  sources: Sources,
  moments: readonly Moment[],
  threads: Threads,
): Promise<Float64Array> {
  const records = new Float64Array(4 * moments.length);
  const targets = new Int32Array(moments.reduce((sum, moment) => sum + moment.targets.length, 0));
  let first = 0;
  moments.forEach((moment, index) => {
    targets.set(moment.targets, first);
    records.set([moment.start, moment.end, first, (first += moment.targets.length)], 4 * index);
  });
  const { intervals, densities } = sources;
  const plan = {
    weights: await table.complete(threads),
    intervals,
    densities,
    moments: records,
    targets,
    sums: sharedZeros(first),
  };
  await threads.forEach(sumLayers, plan, moments.length, 0);
  return plan.sums;
}

/** The same for pairs of a target and an instant, in any order and with repeats. */
export async function layersAtInstants(
  table: WeightTable,
  sources: Sources,
  targets: readonly number[],
  times: readonly number[],
  threads: Threads,
): Promise<Float64Array> {
  const byTime = new Map<number, Map<number, number>>();
  times.forEach((time, index) => entryOf(byTime, time, () => new Map()).set(targets[index], 0));
  let count = 0;
  for (const places of byTime.values()) for (const target of places.keys()) places.set(target, count++);
  const moments = [...byTime].map(([time, places]) => ({ start: time, end: time, targets: [...places.keys()] }));
  const sums = await layersAt(table, sources, moments, threads);
  return Float64Array.from(times, (time, index) => sums[byTime.get(time)!.get(targets[index])!]);
}
