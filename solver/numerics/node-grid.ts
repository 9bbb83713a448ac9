/** Values at the nodes of a regular grid in 2D or 3D, and their interpolation by local polynomials. */
import type { Vector } from '../model/model.ts';
import { clamp, entryOf, sharedZeros } from './arrays.ts';
import { copyIn, kernels, reserve, view, withScratch } from './wasm.ts';

/** x runs fastest. A 2D grid has one layer. */
export interface Lattice {
  readonly origin: Vector;
  readonly spacing: Vector;
  readonly size: Vector;
}

export interface NodeGrid extends Lattice {
  readonly values: Float64Array;
}

export const alongAxes = (valueOf: (axis: number) => number): Vector => [valueOf(0), valueOf(1), valueOf(2)];
export const nodeCount = ({ size }: Pick<Lattice, 'size'>): number => size[0] * size[1] * size[2];
export const axesOf = ({ size }: Pick<Lattice, 'size'>): number[] => (size[2] > 1 ? [0, 1, 2] : [0, 1]);
export const strideOf = ({ size }: Pick<Lattice, 'size'>, axis: number): number => [1, size[0], size[0] * size[1]][axis];

export function forEachNode(
  { origin, spacing, size }: Lattice,
  visit: (node: number, x: number, y: number, z: number) => void,
): void {
  for (let layer = 0, node = 0; layer < size[2]; layer++) {
    const z = origin[2] + layer * spacing[2];
    for (let row = 0; row < size[1]; row++) {
      const y = origin[1] + row * spacing[1];
      for (let column = 0; column < size[0]; column++) visit(node++, origin[0] + column * spacing[0], y, z);
    }
  }
}

/** A new array, in which `change` has rewritten each line along the axis. */
export function mapLines(
  lattice: Pick<Lattice, 'size'>,
  values: Float64Array,
  axis: number,
  change: (line: Float64Array, target: Float64Array) => void,
): Float64Array {
  const [count, stride] = [lattice.size[axis], strideOf(lattice, axis)];
  const [line, target, result] = [new Float64Array(count), new Float64Array(count), new Float64Array(values.length)];
  for (let block = 0; block < values.length; block += count * stride) {
    for (let start = block; start < block + stride; start++) {
      for (let index = 0; index < count; index++) line[index] = values[start + index * stride];
      change(line, target);
      for (let index = 0; index < count; index++) result[start + index * stride] = target[index];
    }
  }
  return result;
}

/** Nodes that stay in the cache together. */
const RUN = 1024;

/** The sums of taps[j] times the node `first + j` places on. They are 0 where that would leave the grid. */
export function filterAlong(lattice: Lattice, values: Float64Array, axis: number, taps: Float64Array, first: number): Float64Array {
  const stride = strideOf(lattice, axis);
  const [span, before, after] = [lattice.size[axis] * stride, -first * stride, (first + taps.length - 1) * stride];
  const sums = new Float64Array(values.length);
  withScratch(() => {
    const [source, target] = [copyIn(values), reserve(RUN)];
    for (let start = before; start < values.length - after; start += RUN) {
      const run = view(target, Math.min(RUN, values.length - after - start)).fill(0);
      taps.forEach((tap, index) => kernels.addScaled(target, source + 8 * (start + (first + index) * stride), tap, run.length));
      sums.set(run, start);
    }
  });
  for (let block = 0; block < values.length; block += span)
    sums.fill(0, block, block + before).fill(0, block + span - after, block + span);
  return sums;
}

/** The part of a grid that starts so many nodes in. It is zero beyond the given grid. */
export function cropped(grid: NodeGrid, first: Vector, size: Vector): NodeGrid {
  const values = sharedZeros(nodeCount({ size }));
  const [from, to] = [Math.max(0, -first[0]), Math.min(size[0], grid.size[0] - first[0])];
  for (let layer = Math.max(0, -first[2]); layer < Math.min(size[2], grid.size[2] - first[2]); layer++) {
    for (let row = Math.max(0, -first[1]); row < Math.min(size[1], grid.size[1] - first[1]); row++) {
      const start = first[0] + grid.size[0] * (first[1] + row + grid.size[1] * (first[2] + layer));
      values.set(grid.values.subarray(start + from, start + to), from + size[0] * (row + size[1] * layer));
    }
  }
  return { origin: alongAxes((axis) => grid.origin[axis] + first[axis] * grid.spacing[axis]), spacing: grid.spacing, size, values };
}

export const MOST_ORDER = 16;

const denominators = new Map<number, Float64Array>();

function denominatorsOf(order: number): Float64Array {
  return new Float64Array(order).map((_, node) => {
    let product = 1;
    for (let other = 0; other < order; other++) if (other !== node) product *= node - other;
    return 1 / product;
  });
}

/** Lagrange's weights, and their slopes for each spacing, on the `order` nodes round a place. */
export class Stencil {
  readonly weights = new Float64Array(MOST_ORDER);
  readonly slopes = new Float64Array(MOST_ORDER);
  private order = 0;
  private factors: Float64Array = new Float64Array(0);

  /** `place` is in spacings from the first of `count` nodes. Returns the first node of the stencil. */
  moveTo(place: number, count: number, order: number): number {
    if (order !== this.order) [this.order, this.factors] = [order, entryOf(denominators, order, () => denominatorsOf(order))];
    const { weights, slopes, factors } = this;
    const first = clamp(Math.floor(place) - (order >> 1) + 1, 0, count - order) | 0;
    const offset = place - first;
    for (let node = 0, product = 1, slope = 0; node < order; node++) {
      weights[node] = product;
      slopes[node] = slope;
      slope = slope * (offset - node) + product;
      product *= offset - node;
    }
    for (let node = order - 1, product = 1, slope = 0; node >= 0; node--) {
      slopes[node] = (slopes[node] * product + weights[node] * slope) * factors[node];
      weights[node] *= product * factors[node];
      slope = slope * (offset - node) + product;
      product *= offset - node;
    }
    return first;
  }
}

const [alongX, alongY, alongZ] = [new Stencil(), new Stencil(), new Stencil()];

/** The value alone on a 2D grid, for an even order. */
export function valueInPlane({ origin, spacing, size, values }: NodeGrid, order: number, x: number, y: number): number {
  const firstColumn = alongX.moveTo((x - origin[0]) / spacing[0], size[0], order);
  const firstRow = alongY.moveTo((y - origin[1]) / spacing[1], size[1], order);
  const width = size[0] | 0;
  const across = alongX.weights;
  const up = alongY.weights;
  let value = 0;
  for (let row = 0, start = (firstColumn + width * firstRow) | 0; row < order; row += 2, start += 2 * width) {
    let lower = 0;
    let upper = 0;
    for (let column = 0; column < order; column++) {
      lower += across[column] * values[start + column];
      upper += across[column] * values[start + width + column];
    }
    value += up[row] * lower + up[row + 1] * upper;
  }
  return value;
}

/** Returns the value, and adds it and its gradient to `sums`, if that is given. */
export function interpolate(grid: NodeGrid, order: number, x: number, y: number, z: number, sums?: Float64Array): number {
  const { origin, spacing, size, values } = grid;
  const layers = size[2] > 1 ? order : 1;
  const firstColumn = alongX.moveTo((x - origin[0]) / spacing[0], size[0], order);
  const firstRow = alongY.moveTo((y - origin[1]) / spacing[1], size[1], order);
  const firstLayer = alongZ.moveTo(layers > 1 ? (z - origin[2]) / spacing[2] : 0, size[2], layers);
  const { weights, slopes } = alongX;
  let value = 0;
  let byX = 0;
  let byY = 0;
  let byZ = 0;
  for (let layer = 0; layer < layers; layer++) {
    for (let row = 0; row < order; row++) {
      const start = (firstColumn + size[0] * (firstRow + row + size[1] * (firstLayer + layer))) | 0;
      let sum = 0;
      let slope = 0;
      for (let column = 0; column < order; column++) {
        sum += weights[column] * values[start + column];
        slope += slopes[column] * values[start + column];
      }
      const weight = alongY.weights[row] * alongZ.weights[layer];
      value += weight * sum;
      byX += weight * slope;
      byY += alongY.slopes[row] * alongZ.weights[layer] * sum;
      byZ += alongY.weights[row] * alongZ.slopes[layer] * sum;
    }
  }
  if (sums) {
    sums[0] += value;
    sums[1] += byX / spacing[0];
    sums[2] += byY / spacing[1];
    if (layers > 1) sums[3] += byZ / spacing[2];
  }
  return value;
}
