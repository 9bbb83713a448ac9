/**
 * Real fields whose Fourier indices lie within a band, and their values on a grid. Only the band is transformed along y and z.
 * Modes are stored [z][y][x]: y and z run from minus the band to plus it, and x from 0, in the pairs of numerics/fourier.ts.
 */
import { range, sharedZeros } from '../numerics/arrays.ts';
import { ColumnTransform, moveNumbers, RowTransform } from '../numerics/fourier.ts';
import type { Task, Threads } from '../numerics/threads.ts';
import { copyIn, heap, reserve, view } from '../numerics/wasm.ts';
import { countOf, layered, layersPerSlab, type Counts } from './grid.ts';

interface BandPlan {
  readonly size: readonly [number, number, number];
  readonly band: readonly [number, number, number];
  readonly pairs: number;
  /** Doubles in one layer of modes. */
  readonly layerLength: number;
  /** For each component: modes along x and y, and values along z. */
  readonly middles: readonly Float64Array[];
}

const SEGMENT = 128;

const columnTask: Task<BandPlan, { readonly modes: readonly Float64Array[]; readonly isInverse: boolean }> = {
  name: 'band columns',
  run({ size: [, , layers], band, layerLength, middles }, item, { modes, isInverse }) {
    const [own, middle, start] = [
      modes[item % modes.length],
      middles[item % modes.length],
      SEGMENT * Math.floor(item / modes.length),
    ];
    const width = Math.min(SEGMENT, layerLength - start);
    const transform = new ColumnTransform(layers, width / 4);
    const part = (array: Float64Array, layer: number): Float64Array =>
      array.subarray(layer * layerLength + start, layer * layerLength + start + width);
    const rowOf = (address: number, index: number): Float64Array => view(address + 8 * width * ((index + layers) % layers), width);
    if (isInverse) {
      view(transform.data, width * layers).fill(0);
      for (let index = -band[2]; index <= band[2]; index++) rowOf(transform.data, index).set(part(own, index + band[2]));
    } else for (let layer = 0; layer < layers; layer++) heap.set(part(middle, layer), transform.data / 8 + width * layer);
    const result = transform.run(isInverse);
    if (isInverse) for (let layer = 0; layer < layers; layer++) part(middle, layer).set(rowOf(result, layer));
    else for (let index = -band[2]; index <= band[2]; index++) part(own, index + band[2]).set(rowOf(result, index));
  },
};

interface SlabWork {
  readonly action: 'read' | 'write' | 'multiply';
  /** One for each component, or the one factor. */
  readonly grids: readonly Float64Array[];
  readonly components: number;
}

const slabTask: Task<BandPlan, SlabWork> = {
  name: 'band slabs',
  run({ size: [width, height, layers], band, pairs, layerLength, middles }, item, { action, grids, components }) {
    const first = item * layersPerSlab(height);
    const count = Math.min(layersPerSlab(height), layers - first);
    const [rows, columns] = [new RowTransform(width, pairs), new ColumnTransform(height, pairs)];
    const [rowLength, points] = [4 * pairs, width * height * count];
    const [spectra, values] = [reserve(rowLength * height * count), reserve(points)];
    const slabOf = (grid: Float64Array): Float64Array => grid.subarray(first * width * height, first * width * height + points);
    const factor = action === 'multiply' ? view(copyIn(slabOf(grids[0])), points) : undefined;
    // Negative indices come first among the modes, and last in a transform.
    const [negative, negativeAt] = [band[1] * rowLength, (height - band[1]) * rowLength];
    for (const [component, middle] of middles.slice(0, components).entries()) {
      const layerOf = (layer: number): Float64Array =>
        middle.subarray((first + layer) * layerLength, (first + layer + 1) * layerLength);
      if (action === 'read') heap.set(slabOf(grids[component]), values / 8);
      else {
        for (let layer = 0; layer < count; layer++) {
          const plane = view(columns.data, rowLength * height).fill(0, layerLength - negative, negativeAt);
          plane.set(layerOf(layer).subarray(negative));
          plane.set(layerOf(layer).subarray(0, negative), negativeAt);
          moveNumbers(columns.run(true), spectra + 8 * plane.length * layer, plane.length);
        }
        rows.inverse(height * count, spectra, values);
      }
      if (action === 'write') {
        slabOf(grids[component]).set(view(values, points));
        continue;
      }
      for (let point = 0, place = values / 8; factor && point < points; point++) heap[place++] *= factor[point];
      rows.forward(height * count, values, spectra);
      for (let layer = 0; layer < count; layer++) {
        moveNumbers(spectra + 8 * rowLength * height * layer, columns.data, rowLength * height);
        const plane = view(columns.run(false), rowLength * height);
        layerOf(layer).set(plane.subarray(negativeAt));
        layerOf(layer).set(plane.subarray(0, layerLength - negative), negative);
      }
    }
  },
};

export const BAND_TASKS = [columnTask, slabTask];

/** Doubles in the modes of one component. */
export const modesLength = (band: Counts): number =>
  band.reduce((product, most, axis) => product * (axis === 0 ? 4 * ((most >> 1) + 1) : 2 * most + 1), 1);

/** Calls back with the place of each mode's real part, whose imaginary part is two further on, and with its indices. */
export function forEachMode(band: Counts, visit: (place: number, indices: readonly number[]) => void): void {
  const [alongX, alongY, alongZ = 0] = band;
  const [indices, rowLength] = [band.map(() => 0), modesLength([alongX])];
  for (let z = -alongZ, row = 0; z <= alongZ; z++) {
    if (band.length === 3) indices[2] = z;
    for (indices[1] = -alongY; indices[1] <= alongY; indices[1]++, row += rowLength) {
      for (indices[0] = 0; indices[0] <= alongX; indices[0]++) visit(row + 2 * indices[0] - (indices[0] & 1), indices);
    }
  }
}

/**
 * A field is the sum of its modes times exp(i g.x). Going to modes multiplies them by the count of grid points.
 * With an even band, each row ends with one place that is no mode: it must be zero going in, and is arbitrary coming out.
 */
export class BandTransform {
  readonly counts: Counts;
  private readonly plan: BandPlan;
  private readonly threads: Threads;

  /** Each count is above twice the band. */
  constructor(counts: Counts, band: Counts, components: number, threads: Threads) {
    const [size, most] = [layered(counts, 1), layered(band, 0)];
    const layerLength = modesLength(most.slice(0, 2));
    this.plan = {
      size,
      band: most,
      pairs: (most[0] >> 1) + 1,
      layerLength,
      middles: range(components).map(() => sharedZeros(layerLength * size[2])),
    };
    [this.counts, this.threads] = [counts, threads];
  }

  async toGrids(modes: readonly Float64Array[]): Promise<Float64Array[]> {
    const grids = modes.map(() => sharedZeros(countOf(this.counts)));
    await this.columns(modes, true);
    await this.slabs({ action: 'write', grids, components: modes.length });
    return grids;
  }

  async toModes(grids: readonly Float64Array[], modes: readonly Float64Array[]): Promise<void> {
    await this.slabs({ action: 'read', grids, components: grids.length });
    await this.columns(modes, false);
  }

  /** To the grid, times the factor at each point, and back to the same arrays. */
  async multiply(modes: readonly Float64Array[], factor: Float64Array): Promise<void> {
    await this.columns(modes, true);
    await this.slabs({ action: 'multiply', grids: [factor], components: modes.length });
    await this.columns(modes, false);
  }

  private columns(modes: readonly Float64Array[], isInverse: boolean): Promise<void> {
    return this.threads.forEach(columnTask, this.plan, modes.length * Math.ceil(this.plan.layerLength / SEGMENT), {
      modes,
      isInverse,
    });
  }

  private slabs(work: SlabWork): Promise<void> {
    const [, height, layers] = this.plan.size;
    return this.threads.forEach(slabTask, this.plan, Math.ceil(layers / layersPerSlab(height)), work);
  }
}
