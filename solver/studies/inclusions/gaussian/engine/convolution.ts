/**
 * The Toeplitz sums of the kernel by zero-padded Fourier transforms, in three passes: layers forward, columns there and back, and
 * layers back. Rows and layers of the padding are never stored or transformed.
 */
import { range, sharedZeros } from '../../../../numerics/arrays.ts';
import { ColumnTransform, RowTransform } from '../../../../numerics/fourier.ts';
import type { Task, Threads } from '../../../../numerics/threads.ts';
import { copyIn, heap, kernels, reserve, view } from '../../../../numerics/wasm.ts';
import { outputsOf } from '../../green.ts';
import { halfOf, slabOf, type Layout, type Spectra } from './spectra.ts';

interface Plan extends Spectra {
  /** The nodes that have a polarisation, rising, and where each layer begins among them. */
  readonly support: Int32Array;
  readonly starts: Int32Array;
  /** [y][block][component][z][x] */
  readonly work: Float64Array;
}

interface Product {
  /** [node of the support][component] */
  readonly source: Float64Array;
  /** The same; or with `isWhole`, all outputs at all nodes. */
  readonly target: Float64Array | Float32Array;
  readonly isWhole: boolean;
}

export const workSize = ({ host, counts, lengths, blocks, pairs }: Layout): number =>
  lengths[1] * blocks * outputsOf(host) * counts[2] * 4 * pairs;

/** One slab of layers, and its transforms. Of its rows only those from `low` to `high` are wanted. */
class Slab {
  readonly from: number;
  readonly to: number;
  readonly low: number;
  readonly high: number;
  /** The first node, and the address of the real rows. */
  readonly base: number;
  readonly real: number;
  readonly rows: RowTransform;
  readonly columns: ColumnTransform;
  private readonly plan: Plan;
  private readonly layer: number;

  constructor(plan: Plan, item: number, isWhole: boolean) {
    const { counts, lengths, blocks, pairs, support, starts } = plan;
    this.plan = plan;
    this.layer = item * slabOf(plan);
    const layers = Math.min(slabOf(plan), counts[2] - this.layer);
    [this.from, this.to, this.base] = [starts[this.layer], starts[this.layer + layers], this.layer * counts[0] * counts[1]];
    const rowOf = (place: number): number => Math.floor((support[place] - this.base) / counts[0]);
    [this.low, this.high] = isWhole
      ? [0, layers * counts[1]]
      : this.to > this.from
        ? [rowOf(this.from), rowOf(this.to - 1) + 1]
        : [0, 0];
    this.real = reserve(layers * counts[1] * lengths[0]);
    this.rows = new RowTransform(lengths[0], blocks * pairs);
    this.columns = new ColumnTransform(lengths[1] > 1 ? lengths[1] : slabOf(plan), blocks * pairs);
  }

  /** Between the spectra of the slab at this address and the shared work. */
  exchange(address: number, component: number, isOut: boolean): void {
    const { host, counts, lengths, blocks, pairs, work } = this.plan;
    const [width, outputs, isFlat] = [4 * pairs, outputsOf(host), lengths[1] === 1];
    const lines = isFlat ? Math.min(this.columns.length, counts[2] - this.layer) : lengths[1];
    for (let line = 0, own = address / 8; line < lines; line++) {
      for (let block = 0; block < blocks; block++, own += width) {
        const place =
          ((((isFlat ? 0 : line) * blocks + block) * outputs + component) * counts[2] + this.layer + (isFlat ? line : 0)) * width;
        if (isOut) for (let x = 0; x < width; x++) work[place + x] = heap[own + x];
        else for (let x = 0; x < width; x++) heap[own + x] = work[place + x];
      }
    }
  }
}

const forwardTask: Task<Plan, Product> = {
  name: 'padded layers forward',
  run(plan, item, { source }) {
    const { host, counts, lengths, support } = plan;
    const slab = new Slab(plan, item, false);
    const { from, to, low, high, base, real, rows, columns } = slab;
    const [start, gap, first] = [real / 8, lengths[0] - counts[0], real + 8 * low * lengths[0]];
    view(first, (high - low) * lengths[0]).fill(0);
    for (let component = 0; component < host.size; component++) {
      for (let place = from; place < to; place++) {
        const node = support[place] - base;
        heap[start + node + gap * ((node / counts[0]) | 0)] = source[place * host.size + component];
      }
      view(columns.data, 4 * columns.pairs * columns.length).fill(0);
      rows.forward(high - low, first, columns.data + 32 * columns.pairs * low);
      slab.exchange(lengths[1] > 1 && high > low ? columns.run(false) : columns.data, component, true);
    }
  },
};

const columnTask: Task<Plan, Product> = {
  name: 'padded columns',
  run({ host, counts, lengths, blocks, pairs, entries, table, work }, line, { isWhole }) {
    const [outputs, all] = [isWhole ? outputsOf(host) : host.size, outputsOf(host)];
    const [lower, block] = [Math.floor(line / blocks), line % blocks];
    const [tableRun, run] = [halfOf(lengths[2]) * 2 * pairs, counts[2] * 4 * pairs];
    const tables = copyIn(table.subarray(line * entries.length * tableRun, (line + 1) * entries.length * tableRun));
    const transforms = range(outputs).map(() => new ColumnTransform(lengths[2], pairs));
    const [targets, row] = [copyIn(transforms.map(({ data }) => data)), reserve(4 * pairs * outputs)];
    for (const y of new Set([lower, (lengths[1] - lower) % lengths[1]])) {
      const startOf = (component: number): number => ((y * blocks + block) * all + component) * run;
      const sources = range(host.size).map((component) => {
        const { data } = transforms[component];
        heap.set(work.subarray(startOf(component), startOf(component) + run), data / 8);
        heap.fill(0, data / 8 + run, data / 8 + 4 * pairs * lengths[2]);
        return transforms[component].run(false);
      });
      const terms = entries.flatMap(({ target, source, odd }, entry) => {
        if (target >= outputs) return [];
        // Each odd axis gives a factor of -i, and changes the sign in the upper half of its frequencies.
        const turns = (odd & 1) + ((odd >> 1) & 1) + (odd >> 2);
        const factor = (turns > 0 ? -1 : 1) * (odd & 2 && y !== lower ? -1 : 1);
        const rest = [tables + 8 * entry * tableRun, factor, odd & 4 ? -factor : factor, turns % 2];
        return [
          sources[source],
          target,
          ...rest,
          ...(target !== source && target < host.size ? [sources[target], source, ...rest] : []),
        ];
      });
      kernels.multiplySpectra(lengths[2], pairs, terms.length / 6, copyIn(terms), outputs, targets, row);
      transforms.forEach((transform, component) => work.set(view(transform.run(true), run), startOf(component)));
    }
  },
};

const backwardTask: Task<Plan, Product> = {
  name: 'padded layers back',
  run(plan, item, { target, isWhole }) {
    const { host, counts, lengths, support } = plan;
    const slab = new Slab(plan, item, isWhole);
    const { from, to, low, high, base, real, rows, columns } = slab;
    const [start, gap, outputs] = [real / 8, lengths[0] - counts[0], isWhole ? outputsOf(host) : host.size];
    for (let component = 0; component < outputs && high > low; component++) {
      slab.exchange(columns.data, component, false);
      const spectra = lengths[1] > 1 ? columns.run(true) : columns.data;
      rows.inverse(high - low, spectra + 32 * columns.pairs * low, real + 8 * low * lengths[0]);
      for (let place = isWhole ? base : from, end = isWhole ? base + high * counts[0] : to; place < end; place++) {
        const node = (isWhole ? place : support[place]) - base;
        target[place * outputs + component] = heap[start + node + gap * ((node / counts[0]) | 0)];
      }
    }
  },
};

export const CONVOLUTION_TASKS = [forwardTask, columnTask, backwardTask];

export class Convolution {
  private readonly plan: Plan;
  private readonly threads: Threads;

  constructor(spectra: Spectra, nodes: ArrayLike<number>, threads: Threads) {
    const { counts } = spectra;
    const [support, starts] = [new Int32Array(new SharedArrayBuffer(4 * nodes.length)), new Int32Array(counts[2] + 1)];
    support.set(nodes);
    for (const node of support) starts[Math.floor(node / (counts[0] * counts[1])) + 1]++;
    for (let layer = 0; layer < counts[2]; layer++) starts[layer + 1] += starts[layer];
    this.plan = { ...spectra, support, starts, work: sharedZeros(workSize(spectra)) };
    this.threads = threads;
  }

  /** Both arrays are in shared memory. */
  async apply(source: Float64Array, target: Product['target'], isWhole = false): Promise<void> {
    const { plan, threads } = this;
    const [product, slabs] = [{ source, target, isWhole }, Math.ceil(plan.counts[2] / slabOf(plan))];
    await threads.forEach(forwardTask, plan, slabs, product);
    await threads.forEach(columnTask, plan, halfOf(plan.lengths[1]) * plan.blocks, product);
    await threads.forEach(backwardTask, plan, slabs, product);
  }
}
