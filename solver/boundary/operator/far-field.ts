/**
 * The far field as an H2 matrix: entries are gathered into skeletons up the tree, far pairs of skeletons act on each other
 * through the plain kernel, and the results are spread down again. One set of couplings serves V, K and D, as channels.
 */
import { groupBy, range } from '../../numerics/arrays.ts';
import {
  addProduct,
  addTransposedProduct,
  columnsOf,
  entriesOf,
  type Matrix,
  matrixFrom,
  reshape,
  zeros,
} from '../../numerics/matrix.ts';
import {
  addBlockProduct,
  type Block,
  MOST_WIDTH,
  type Segment,
  type SymmetricBlocks,
  symmetricBlocks,
} from '../../numerics/symmetric-blocks.ts';
import type { Task, Threads } from '../../numerics/threads.ts';
import { copyIn, copyOut, kernels, reserve } from '../../numerics/wasm.ts';
import type { Pair } from './clusters.ts';
import type { LeafLayout } from './leaves.ts';
import { basisColumns, buildSkeleton, channelsOf, proxyCount, type Skeleton, type SkeletonPlan } from './skeletons.ts';

interface FarTree {
  readonly planar: boolean;
  readonly children: readonly (readonly number[])[];
  /** For each cluster that has a skeleton. */
  readonly skeletons: readonly (Skeleton | undefined)[];
  /** Those clusters, by height. */
  readonly heights: readonly (readonly number[])[];
  /** Where each cluster's strengths lie in `outgoing` and `incoming`, and each leaf's entries in `input` and `output`. */
  readonly segments: readonly Segment[];
  readonly leafSegments: readonly Segment[];
  readonly blocks: readonly Block[];
  readonly input: Float64Array;
  readonly output: Float64Array;
  readonly outgoing: Float64Array;
  readonly incoming: Float64Array;
}

export interface FarField {
  readonly tree: FarTree;
  readonly couplings: SymmetricBlocks;
}

function partOf(vector: Float64Array, { offset, rows, channels }: Segment, width: number): Float64Array {
  return vector.subarray(offset * width, (offset + rows * channels) * width);
}

function loadPart(vector: Float64Array, segment: Segment, width: number): Matrix {
  return matrixFrom(partOf(vector, segment, width), segment.rows, segment.channels * width);
}

export function loadBasis(tree: FarTree, cluster: number): Matrix {
  const { rows, channels } = tree.segments[cluster];
  const { basis } = tree.skeletons[cluster]!;
  const isLeaf = cluster < tree.leafSegments.length;
  return isLeaf
    ? matrixFrom(basis, rows * channels, basis.length / (rows * channels))
    : matrixFrom(basis, rows, basis.length / rows);
}

/** The columns of a parent's basis that belong to each child. */
export function transfers(tree: FarTree, cluster: number): { readonly child: number; readonly transfer: Matrix }[] {
  const basis = loadBasis(tree, cluster);
  const [first, second] = tree.children[cluster];
  return [
    { child: first, transfer: columnsOf(basis, 0, tree.segments[first].rows) },
    { child: second, transfer: columnsOf(basis, tree.segments[first].rows, tree.segments[second].rows) },
  ];
}

/** From the fields of each channel to what tests each channel: -V + K for the flux, K' for the jump, V for the curls. */
export function mixChannels(fields: Matrix, channels: number): Matrix {
  const values = entriesOf(fields);
  const width = fields.columns / channels;
  for (let start = 0; start < values.length; start += fields.columns) {
    for (let index = start; index < start + width; index++) {
      const ofFlux = values[index];
      values[index] = (channels > 1 ? values[index + width] : 0) - ofFlux;
      if (channels > 1) values[index + width] = ofFlux;
    }
  }
  return reshape(fields, width);
}

interface Sweep {
  readonly height: number;
  readonly width: number;
}

export const gatherCluster: Task<FarTree, Sweep> = {
  name: 'gather cluster',
  run(tree: FarTree, item: number, { height, width }: Sweep): void {
    const cluster = tree.heights[height][item];
    const segment = tree.segments[cluster];
    const strengths = zeros(segment.rows, segment.channels * width);
    if (height === 0)
      addProduct(reshape(strengths, width), loadBasis(tree, cluster), loadPart(tree.input, tree.leafSegments[cluster], width));
    else
      for (const { child, transfer } of transfers(tree, cluster))
        addProduct(strengths, transfer, loadPart(tree.outgoing, tree.segments[child], width));
    partOf(tree.outgoing, segment, width).set(entriesOf(strengths));
  },
};

export const spreadCluster: Task<FarTree, Sweep> = {
  name: 'spread cluster',
  run(tree: FarTree, item: number, { height, width }: Sweep): void {
    const cluster = tree.heights[height][item];
    const fields = loadPart(tree.incoming, tree.segments[cluster], width);
    const spread = (vector: Float64Array, segment: Segment, basis: Matrix, source: Matrix): void =>
      partOf(vector, segment, width).set(entriesOf(addTransposedProduct(loadPart(vector, segment, width), basis, source)));
    if (height === 0)
      spread(
        tree.output,
        tree.leafSegments[cluster],
        loadBasis(tree, cluster),
        mixChannels(fields, tree.segments[cluster].channels),
      );
    else for (const { child, transfer } of transfers(tree, cluster)) spread(tree.incoming, tree.segments[child], transfer, fields);
  },
};

export const coupleClusters: Task<FarTree> = {
  name: 'couple clusters',
  run({ planar, blocks, skeletons, segments }: FarTree, item: number): void {
    const { row, column, values } = blocks[item];
    const [first, second] = [row, column].map((cluster) => copyIn(skeletons[cluster]!.sources));
    const target = reserve(values.length);
    kernels.fillCoupling(planar, first, segments[row].rows, second, segments[column].rows, target);
    copyOut(target, values);
  },
};

export interface FarSettings {
  readonly planar: boolean;
  readonly tolerance: number;
  readonly single: boolean;
}

/** `vectors` are the shared arrays, of MOST_WIDTH for each entry, that the product reads and adds to. */
export async function buildFarField(
  { clusters, leaves }: LeafLayout,
  pairs: readonly Pair[],
  { planar, tolerance, single }: FarSettings,
  vectors: Pick<FarTree, 'input' | 'output' | 'leafSegments'>,
  threads: Threads,
): Promise<FarField> {
  const { store } = threads;
  const needed = new Set(pairs.flat());
  for (const cluster of needed) for (const child of clusters[cluster].children) needed.add(child);
  const byHeight = groupBy(
    [...needed].sort((a, b) => a - b),
    (cluster) => clusters[cluster].height,
  );
  const heights = range(byHeight.size).map((height) => byHeight.get(height)!);
  const channelsIn = new Map(leaves.map((leaf) => [leaf.region, channelsOf(leaf, planar)]));
  const plan: SkeletonPlan = {
    planar,
    tolerance,
    leaves,
    clusters,
    ranks: new Int32Array(new SharedArrayBuffer(4 * clusters.length)),
  };
  const skeletons: (Skeleton | undefined)[] = clusters.map(() => undefined);
  const sizeOfBasis = (cluster: number, rank: number): number =>
    rank * basisColumns(plan, cluster) * (cluster < leaves.length ? channelsIn.get(clusters[cluster].region)! : 1);
  const mostRank = proxyCount(planar, tolerance);
  for (const level of heights) {
    const orders = level.map((cluster) => ({
      cluster,
      skeleton: { sources: store.doubles(7 * mostRank), basis: store.numbers(sizeOfBasis(cluster, mostRank), single) },
      ofChildren: clusters[cluster].children.map((child) => skeletons[child]!.sources),
    }));
    await threads.forEach(buildSkeleton, plan, orders.length, orders);
    for (const { cluster, skeleton } of orders) {
      const rank = plan.ranks[cluster];
      skeletons[cluster] = {
        sources: skeleton.sources.subarray(0, 7 * rank),
        basis: skeleton.basis.subarray(0, sizeOfBasis(cluster, rank)),
      };
    }
  }
  let size = 0;
  const segments = clusters.map(({ region }, cluster) => {
    const segment = { offset: size, rows: plan.ranks[cluster], channels: channelsIn.get(region)! };
    size += segment.rows * segment.channels;
    return segment;
  });
  const blocks = pairs.map(([row, column]) => ({
    row,
    column,
    values: store.numbers(plan.ranks[row] * plan.ranks[column], single),
  }));
  const [outgoing, incoming] = [store.doubles(MOST_WIDTH * size), store.doubles(MOST_WIDTH * size)];
  const tree = {
    planar,
    children: clusters.map(({ children }) => children),
    skeletons,
    heights,
    segments,
    blocks,
    outgoing,
    incoming,
    ...vectors,
  };
  await threads.forEach(coupleClusters, tree, blocks.length, undefined);
  return { tree, couplings: symmetricBlocks(segments, blocks, outgoing, store) };
}

/** Adds the far field of the input to the output. */
export async function addFarProduct(
  { tree, couplings }: FarField,
  width: number,
  threads: Threads,
  isRough: boolean,
): Promise<void> {
  const { heights } = tree;
  for (const height of range(heights.length)) await threads.forEach(gatherCluster, tree, heights[height].length, { height, width });
  await addBlockProduct(couplings, tree.incoming.fill(0, 0, (tree.incoming.length / MOST_WIDTH) * width), width, threads, isRough);
  for (const height of range(heights.length).reverse())
    await threads.forEach(spreadCluster, tree, heights[height].length, { height, width });
}
