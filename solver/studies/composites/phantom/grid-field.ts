/** The local fields of a solution on a grid. */
import type { CutCell, Partition } from '../../../grid/cutting/partition.ts';
import { Laminator, type Layer } from '../../../grid/elements/laminate.ts';
import type { Field } from '../../../grid/elements/preconditioner.ts';
import type { Voxel } from '../../../grid/elements/voxel.ts';
import { indexOf, placeOf, type Counts } from '../../../grid/grid.ts';
import type { Vector } from '../../../model/model.ts';
import { accumulate, clamp, innerProduct, range, sumOf } from '../../../numerics/arrays.ts';
import { applied } from '../../../numerics/small-matrix.ts';
import { dot } from '../../../numerics/vector.ts';
import type { CellProblem } from '../posing/problem.ts';
import { meansOver, type LocalField, type Reading, type State } from '../results/outputs.ts';
import type { Sampler } from '../results/sampled-field.ts';

export interface Nodal {
  readonly partition: Partition;
  readonly voxel: Voxel;
  readonly nodes: Counts;
  /** In units of the cell's side. */
  readonly values: Field;
  /** On top of the values' own. */
  readonly strain: readonly number[];
}

export class GridField implements LocalField, Sampler {
  readonly counts: Counts;
  private readonly problem: CellProblem;
  private readonly nodal: Nodal;
  private readonly laminator: Laminator;
  private readonly corners = new Int32Array(8);
  private sums: Float64Array[] | undefined;

  constructor(problem: CellProblem, nodal: Nodal) {
    [this.problem, this.nodal, this.counts] = [problem, nodal, nodal.partition.counts];
    this.laminator = new Laminator(problem.physics.strains);
  }

  /** The gradient is interpolated between the middles of the nearest whole voxels of the same material. */
  at(point: Vector): Reading {
    const { problem, counts } = this;
    const { labels, cuts } = this.nodal.partition;
    const { media } = problem.physics;
    const [label, fractions] = [problem.labelAt(point), problem.geometry.lattice.fractionsOf(point)];
    const position = fractions.map((fraction, axis) => fraction * counts[axis] - 0.5);
    const near = range(4 ** counts.length).flatMap((step) => {
      const place = position.map((at, axis) => Math.floor(at) - 1 + ((step >> (2 * axis)) & 3));
      const voxel = indexOf(counts, place);
      const isOutside =
        problem.study.cellBoundary !== 'periodic' && place.some((index, axis) => index < 0 || index >= counts[axis]);
      if (isOutside || media[labels[voxel]] !== media[label] || cuts.find(voxel)) return [];
      // Those beyond the nearest 2^d count only where none of these is of use.
      const offsets = place.map((index, axis) => Math.abs(index - position[axis]));
      return [
        {
          voxel,
          weight:
            offsets.reduce((product, offset) => product * Math.max(0, 1 - offset), 1) +
            1e-12 / (1 + innerProduct(offsets, offsets)) ** 8,
        },
      ];
    });
    const gradient = new Float64Array(this.nodal.strain.length);
    for (const { voxel, weight } of near) accumulate(gradient, this.strainIn(voxel), weight / sumOf(near, (each) => each.weight));
    if (near.length === 0) {
      const voxel = this.voxelAt(fractions);
      const cut = cuts.find(voxel);
      gradient.set((cut && this.shareStrains(cut)[cut.shares.findIndex((share) => share.label === label)]) ?? this.strainIn(voxel));
    }
    return { level: this.levelAt(fractions), gradient: [...gradient], flux: this.fluxOf(label, gradient) };
  }

  over(body: number): State | undefined {
    return meansOver(this.problem, body, (this.sums ??= this.sumsByLabel()));
  }

  label(fractions: readonly number[]): number {
    return this.nodal.partition.labels[this.voxelAt(fractions)];
  }

  /** A cut voxel gives its means. */
  read(fractions: readonly number[]): Reading {
    const { labels, cuts } = this.nodal.partition;
    const voxel = this.voxelAt(fractions);
    const [level, gradient, cut] = [this.levelAt(fractions), this.strainIn(voxel), cuts.find(voxel)];
    if (!cut || this.problem.physics.isComplex) return { level, gradient, flux: this.fluxOf(labels[voxel], gradient) };
    const [lower, flux] = [this.laminator.medium(this.layersOf(cut), cut.normal), gradient.map(() => 0)];
    for (let row = 0, entry = 0; row < flux.length; row++) {
      for (let column = 0; column <= row; column++, entry++) {
        flux[row] += lower[entry] * gradient[column];
        if (column < row) flux[column] += lower[entry] * gradient[row];
      }
    }
    return { level, gradient, flux };
  }

  private fluxOf(label: number, gradient: ArrayLike<number>): number[] {
    const medium = this.problem.physics.media[label];
    return medium ? applied(medium, gradient) : this.nodal.strain.map(() => 0);
  }

  private layersOf({ shares }: CutCell): Layer[] {
    return shares.map(({ label, fraction }) => ({ medium: this.problem.physics.media[label], fraction }));
  }

  private shareStrains(cut: CutCell): number[][] {
    const [layers, mean] = [this.layersOf(cut), this.strainIn(cut.voxel)];
    return layers.every(({ medium }) => medium) ? this.laminator.layerStrains(layers, cut.normal, mean) : layers.map(() => mean);
  }

  /** The strains summed over each label's voxels, and then their count. */
  private sumsByLabel(): Float64Array[] {
    const { labels, cuts } = this.nodal.partition;
    const size = this.nodal.strain.length;
    const sums = this.problem.physics.media.map(() => new Float64Array(size + 1));
    const add = (label: number, strain: readonly number[], share: number): void => {
      for (let index = 0; index <= size; index++) sums[label][index] += share * (strain[index] ?? 1);
    };
    for (let voxel = 0; voxel < labels.length; voxel++)
      if (labels[voxel] > 0 && !cuts.find(voxel)) add(labels[voxel], this.strainIn(voxel), 1);
    for (const cut of cuts)
      this.shareStrains(cut).forEach((strain, share) => add(cut.shares[share].label, strain, cut.shares[share].fraction));
    return sums;
  }

  private placeAt(fractions: readonly number[]): number[] {
    const isPeriodic = this.problem.study.cellBoundary === 'periodic';
    return this.counts.map((count, axis) =>
      isPeriodic ? Math.floor(fractions[axis] * count) : clamp(Math.floor(fractions[axis] * count), 0, count - 1),
    );
  }

  private voxelAt(fractions: readonly number[]): number {
    return indexOf(this.counts, this.placeAt(fractions));
  }

  /** The nodes of the voxel at this place, which are left in `corners`, and their count. */
  private findCorners(place: readonly number[]): number {
    const { corners, nodal } = this;
    corners[0] = 0;
    for (let axis = 0, stride = 1; axis < place.length; stride *= nodal.nodes[axis++]) {
      const count = nodal.nodes[axis];
      const first = place[axis] - count * Math.floor(place[axis] / count);
      for (let corner = 0; corner < 1 << axis; corner++) {
        corners[corner + (1 << axis)] = corners[corner] + stride * ((first + 1) % count);
        corners[corner] += stride * first;
      }
    }
    return 1 << place.length;
  }

  private strainIn(voxel: number): number[] {
    const {
      values,
      voxel: { rises },
      strain,
    } = this.nodal;
    const [count, found] = [this.findCorners(placeOf(this.counts, voxel)), strain.slice()];
    for (let component = 0; component < values.length; component++) {
      for (let axis = 0; axis < this.counts.length; axis++) {
        let rise = 0;
        for (let corner = 0; corner < count; corner++)
          rise += (2 * ((corner >> axis) & 1) - 1) * values[component][this.corners[corner]];
        for (let index = 0; index < found.length; index++) found[index] += (rises[index][component][axis] * 2 * rise) / count;
      }
    }
    return found;
  }

  private levelAt(fractions: readonly number[]): number[] {
    const { counts, corners } = this;
    const [{ values, voxel, strain }, { lattice }] = [this.nodal, this.problem.geometry];
    const [place, point] = [this.placeAt(fractions), lattice.at(fractions)];
    const count = this.findCorners(place);
    return values.map((own, component) => {
      let level = -own[0];
      for (let corner = 0; corner < count; corner++) {
        let weight = 1;
        for (let axis = 0; axis < counts.length; axis++) {
          const share = fractions[axis] * counts[axis] - place[axis];
          weight *= (corner >> axis) & 1 ? share : 1 - share;
        }
        level += weight * own[corners[corner]];
      }
      return strain.reduce((sum, part, index) => sum + part * dot(voxel.strains[index][component], point), lattice.side * level);
    });
  }
}
