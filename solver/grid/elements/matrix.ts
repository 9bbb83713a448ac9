/** The stiffness matrix of a partitioned grid, as tables and patches. Where there is a node more than voxels, the last voxel is empty. */
import { bestOf, range, sharedZeros, sumOf } from '../../numerics/arrays.ts';
import { identity, largestEntry, type Rows } from '../../numerics/small-matrix.ts';
import type { Threads } from '../../numerics/threads.ts';
import type { CutCell, Partition } from '../cutting/partition.ts';
import { addBoxWeights } from '../cutting/plane-cut.ts';
import { countOf, indexOf, layered, layersPerSlab, placeOf, sharedLabels, type Counts } from '../grid.ts';
import { Laminator } from './laminate.ts';
import type { Field } from './preconditioner.ts';
import { productTask, type ProductPlan } from './product.ts';
import { layoutOf, PatchLayers, type Patch } from './tables.ts';
import type { Voxel } from './voxel.ts';

export interface Product {
  /** The field times its forces. */
  readonly energy: number;
  /** Summed over the voxels, where there is a load. */
  readonly stresses: readonly number[];
}

/** Terms beyond the grid's own, such as those of phantom meshes. They add to the forces. */
export type ExtraTerms = (field: Field, forces: Field, load: readonly number[] | undefined) => Product;

/** Labels whose medium varies from voxel to voxel. Their `media` are typical ones, of which the hourglass modes take a multiple. */
export interface Grading {
  readonly labels: readonly boolean[];
  mediumIn(voxel: number, label: number): Rows;
}

export interface Filling {
  readonly voxel: Voxel;
  /** A cut cell with weights is integrated exactly, and any other is a laminate on its mean strain. */
  readonly partition: Partition;
  /** For each label; undefined for a hole. */
  readonly media: readonly (Rows | undefined)[];
  readonly grading?: Grading;
  /** The share of a medium that is added over the whole of a voxel which is integrated exactly and has a hole. */
  readonly voidStiffness?: number;
  readonly extra?: ExtraTerms;
}

/** A thinner layer does not lend its medium to the hourglass modes. It softens them, as it does the mean strain across it. */
const BULK = 1e-3;

function paddedLabels({ counts, labels }: Partition, nodes: Counts, empty: number): Uint16Array {
  const padded = sharedLabels(countOf(nodes)).fill(empty);
  for (let row = 0; row < labels.length; row += counts[0])
    padded.set(labels.subarray(row, row + counts[0]), indexOf(nodes, placeOf(counts, row)));
  return padded;
}

export class GridMatrix {
  /** The most that a film softens any voxel, as a factor. */
  softening = 1;
  private readonly filling: Filling;
  private readonly nodes: Counts;
  private readonly threads: Threads;
  private readonly plan: ProductPlan;

  constructor(filling: Filling, nodes: Counts, threads: Threads) {
    const { voxel, partition, media } = filling;
    const [size, means] = [layered(nodes, 1), voxel.strains.length];
    const isCopied = nodes[0] > partition.counts[0] || partition.cuts.count > 0;
    const labels = isCopied ? paddedLabels(partition, nodes, media.length) : partition.labels;
    const empty = identity(means, 0);
    const layout = layoutOf(voxel, nodes, [...media.map((medium) => medium ?? empty), empty]);
    const planesPerItem = Math.max(layersPerSlab(size[1]), Math.min(16, Math.ceil(size[2] / 8)));
    [this.filling, this.nodes, this.threads] = [filling, nodes, threads];
    const sums = sharedZeros((1 + means) * Math.ceil(size[2] / planesPerItem));
    this.plan = { size, layout, labels, patches: this.patchesOf(labels), planesPerItem, sums, means };
  }

  /** Fills `forces`, per volume of a voxel. */
  async multiply(field: Field, forces: Field, load?: readonly number[]): Promise<Product> {
    const { plan, filling } = this;
    const items = range(plan.sums.length / (1 + plan.means));
    await this.threads.forEach(productTask, plan, items.length, { field, forces, load });
    const extra = filling.extra?.(field, forces, load);
    const total = (place: number): number => sumOf(items, (item) => plan.sums[item * (1 + plan.means) + place]);
    return {
      energy: total(0) + (extra?.energy ?? 0),
      stresses: range(plan.means).map((row) => total(1 + row) + (extra?.stresses[row] ?? 0)),
    };
  }

  /** The graded voxels that are not cut. */
  private gradedVoxels(): Int32Array {
    const { partition, grading } = this.filling;
    if (!grading) return new Int32Array();
    const isPlain = new Uint8Array(partition.labels.length).fill(1);
    for (const { voxel } of partition.cuts) isPlain[voxel] = 0;
    return new Int32Array(isPlain.length)
      .map((_, voxel) => voxel)
      .filter((voxel) => isPlain[voxel] && grading.labels[partition.labels[voxel]]);
  }

  /** It also gives each laminate the label of its softest layer, whose medium the hourglass modes take. */
  private patchesOf(labels: Uint16Array): readonly Float64Array[] {
    const { voxel, partition, media, grading, voidStiffness } = this.filling;
    const [{ counts, cuts }, graded, means] = [partition, this.gradedVoxels(), voxel.strains.length];
    const padded = (index: number): number => (this.nodes[0] > counts[0] ? indexOf(this.nodes, placeOf(counts, index)) : index);
    const [voxels, sizes] = [new Int32Array(cuts.count + graded.length), new Uint8Array(cuts.count + graded.length).fill(means)];
    let patch = 0;
    for (const cut of cuts) {
      voxels[patch] = padded(cut.voxel);
      sizes[patch++] = cut.shares[0].weights ? voxel.size : means;
    }
    voxels.set(graded.map(padded), patch);
    const [patches, laminator] = [new PatchLayers(this.nodes, voxels, sizes), new Laminator(voxel.strains)];
    const strengths = media.map((medium) => (medium ? largestEntry(medium) : 0));
    const mediumOf = (index: number, label: number): Rows | undefined =>
      grading?.labels[label] ? grading.mediumIn(index, label) : media[label];
    const ratioOf = (medium: Rows | undefined, label: number): number =>
      grading?.labels[label] ? medium![0][0] / media[label]![0][0] : 1;
    const [exact, lower] = [voxel.size, means].map((size) => new Float64Array((size * (size + 1)) / 2));
    const whole = new Float64Array(3 ** counts.length);
    addBoxWeights(
      whole,
      counts.map(() => -0.5),
      counts.map(() => 0.5),
    );
    const laminate = ({ voxel: index, shares, normal }: CutCell): Patch => {
      const layers = shares.map(({ label, fraction }) => {
        const medium = mediumOf(index, label);
        return { label, fraction, medium, strength: strengths[label] * ratioOf(medium, label) };
      });
      const { label, medium, strength } = bestOf(layers, (layer) => (layer.fraction > BULK ? -layer.strength : -Infinity));
      const scale = Math.min(1, 1 / sumOf(layers, (layer) => layer.fraction * (strength / layer.strength || 0)));
      labels[voxels[patch]] = label;
      if (scale > 0) this.softening = Math.min(this.softening, scale);
      return { size: means, scale: scale * ratioOf(medium, label), matrix: laminator.medium(layers, normal) };
    };
    const integrated = ({ voxel: index, shares }: CutCell): Patch => {
      exact.fill(0);
      const hasVoid = voidStiffness !== undefined && shares.some(({ label }) => !media[label]);
      for (const { label, weights: own } of shares) {
        const weights = hasVoid ? Array.from(own!, (weight, point) => weight + voidStiffness * whole[point]) : own;
        if (grading?.labels[label]) voxel.addOnce(grading.mediumIn(index, label), weights!, exact);
        else if (media[label]) voxel.matrixOf(media[label], weights, exact);
      }
      return { size: voxel.size, scale: 0, matrix: exact };
    };
    patch = 0;
    for (const cut of cuts) {
      patches.set(patch, voxels[patch], sizes[patch] === voxel.size ? integrated(cut) : laminate(cut));
      patch++;
    }
    for (const index of graded) {
      const label = partition.labels[index];
      const medium = mediumOf(index, label)!;
      for (let row = 0, entry = 0; row < means; row++)
        for (let column = 0; column <= row; column++) lower[entry++] = medium[row][column];
      patches.set(patch, voxels[patch++], { size: means, scale: ratioOf(medium, label), matrix: lower });
    }
    return patches.layers;
  }
}
