/** A regular grid over a cell. Voxels and nodes are numbered with x fastest, and node i is the first corner of voxel i. */
import type { Lattice } from '../geometry/cell/lattice.ts';
import type { Vector } from '../model/model.ts';
import { scale } from '../numerics/vector.ts';

/** One count for each axis of the cell. */
export type Counts = readonly number[];

export interface Grid {
  readonly counts: Counts;
  /** Of one voxel. */
  readonly edges: readonly Vector[];
}

export const gridOver = ({ vectors }: Lattice, counts: Counts): Grid => ({
  counts,
  edges: vectors.map((vector, axis) => scale(vector, 1 / counts[axis])),
});

export const countOf = (counts: Counts): number => counts.reduce((product, count) => product * count, 1);

/** Work is shared out by layers, so a 2D grid counts as layers of one row: width, height, layers. */
export const layered = <Item>([x, y, z]: readonly Item[], flat: Item): readonly [Item, Item, Item] =>
  z === undefined ? [x, flat, y] : [x, y, z];

/** The place of a voxel or node along each axis. */
export function placeOf(counts: Counts, index: number): number[] {
  return counts.map((count) => {
    const place = index % count;
    index = (index - place) / count;
    return place;
  });
}

/** Places wrap round. */
export const indexOf = (counts: Counts, place: readonly number[]): number =>
  counts.reduceRight((index, count, axis) => index * count + place[axis] - count * Math.floor(place[axis] / count), 0);

/** Of a point that is given in fractions of the cell's vectors. */
export const voxelAt = (counts: Counts, fractions: readonly number[]): number =>
  indexOf(
    counts,
    fractions.map((fraction, axis) => Math.floor(fraction * counts[axis])),
  );

/** A slab is a run of layers that one thread takes at a time. */
export const layersPerSlab = (height: number): number => Math.ceil(32 / height);

/** Memory that all threads see, and that is freed with the array. */
export const sharedLabels = (count: number): Uint16Array => new Uint16Array(new SharedArrayBuffer(2 * count));
