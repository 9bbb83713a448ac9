/**
 * What `applyLayer` in numerics/kernels/voxels.ts reads. Its work rows are the generalised strains of voxel.ts, then the
 * modes of the mean gradient, then one spare row for modes that have no energy.
 */
import { entryOf, range, sharedZeros } from '../../numerics/arrays.ts';
import type { Rows } from '../../numerics/small-matrix.ts';
import { layered, type Counts } from '../grid.ts';
import { unpacked, type Voxel } from './voxel.ts';

/** An entry below this share of the root of its two diagonal entries is rounding. */
const ROUNDING = 1e-14;

export interface Layout {
  readonly numbers: Int32Array;
  /** Of the work rows. */
  readonly rows: number;
  readonly stride: number;
}

/** `media` has one for each label; those that are the same object share a table. */
export function layoutOf(voxel: Voxel, counts: Counts, media: readonly Rows[]): Layout {
  const { strains, components, dimension, size, bits, hourglasses, rises } = voxel;
  const [width, height] = layered(counts, 1);
  const stride = 2 * Math.ceil(width / 2) + 10;
  const gradients = range(components).flatMap((component) => range(dimension).map((axis) => ({ component, axis })));
  const spare = size + gradients.length;
  const numbers: number[] = Array<number>(32 + 4 * Math.ceil(media.length / 4)).fill(0);

  function addTable(
    outputs: readonly number[],
    inputs: readonly number[],
    entry: (output: number, input: number) => number,
  ): number {
    const start = 4 * numbers.length;
    numbers.push(outputs.length, 0, 0, 0);
    outputs.forEach((row, output) => {
      const terms = inputs.map((from, input) => [from, entry(output, input)]).filter(([, factor]) => factor !== 0);
      numbers.push(8 * stride * row, terms.length, 0, 0);
      for (const [from, factor] of terms) numbers.push(8 * stride * from, 0, ...new Int32Array(Float64Array.of(factor).buffer));
    });
    return start;
  }

  const [means, gradientRows] = [range(strains.length), gradients.map((_, index) => size + index)];
  const rise = (strain: number, index: number): number => rises[strain][gradients[index].component][gradients[index].axis] / 4;
  const head = [width, height, components, stride, means.length, size];
  head.push(
    addTable(means, gradientRows, rise),
    addTable(gradientRows, means, (index, strain) => rise(strain, index)),
  );
  for (let component = 0; component < components; component++) {
    for (let mode = 0; mode < 8; mode++) {
      const hourglass = hourglasses.findIndex((each) => each.component === component && each.mode === mode);
      const gradient = bits.includes(mode) ? size + component * dimension + bits.indexOf(mode) : spare;
      head.push(8 * stride * (hourglass >= 0 ? means.length + hourglass : gradient));
    }
  }
  head.forEach((value, index) => (numbers[index] = value));
  const tables = new Map<Rows, number>();
  media.forEach((medium, label) => {
    numbers[32 + label] = entryOf(tables, medium, () => {
      const matrix = unpacked(voxel.matrixOf(medium), size);
      const at = (row: number, column: number): number => matrix[row][column];
      // Hourglass modes have no energy with the mean strain.
      const isZero = (row: number, column: number): boolean =>
        row < means.length !== column < means.length ||
        at(row, column) ** 2 < ROUNDING ** 2 * Math.abs(at(row, row) * at(column, column));
      return addTable(range(size), range(size), (row, column) => (isZero(row, column) ? 0 : at(row, column)));
    });
  });
  return { numbers: Int32Array.from(numbers), rows: spare + 1, stride };
}

/** A cut voxel's own matrix, for its first `size` generalised strains. The others act as in its label's medium, times `scale`. */
export interface Patch {
  readonly size: number;
  readonly scale: number;
  readonly matrix: Float64Array;
}

/** For each layer: its patches in order, each as voxel in the layer, size, scale and matrix; and then -1. */
export class PatchLayers {
  readonly layers: readonly Float64Array[];
  private readonly starts: Float64Array;
  private readonly area: number;

  /** `voxels` and `sizes` tell where there will be patches. */
  constructor(counts: Counts, voxels: Int32Array, sizes: Uint8Array) {
    const [width, height, layers] = layered(counts, 1);
    const lengths = new Float64Array(layers);
    [this.area, this.starts] = [width * height, new Float64Array(voxels.length)];
    for (const patch of voxels.map((_, index) => index).sort((a, b) => voxels[a] - voxels[b])) {
      const layer = Math.floor(voxels[patch] / this.area);
      this.starts[patch] = lengths[layer];
      lengths[layer] += 3 + (sizes[patch] * (sizes[patch] + 1)) / 2;
    }
    const empty = sharedZeros(1).fill(-1);
    this.layers = Array.from(lengths, (length) => (length > 0 ? sharedZeros(length + 1).fill(-1, length) : empty));
  }

  set(patch: number, voxel: number, { size, scale, matrix }: Patch): void {
    const [layer, start] = [this.layers[Math.floor(voxel / this.area)], this.starts[patch]];
    [layer[start], layer[start + 1], layer[start + 2]] = [voxel % this.area, size, scale];
    layer.set(matrix, start + 3);
  }
}
