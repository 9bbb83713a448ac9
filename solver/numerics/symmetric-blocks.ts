/**
 * A symmetric matrix made of dense blocks between segments of a vector, applied over all threads. Each block is visited
 * once, for itself and its transpose. The batches are fixed and summed in order, so the thread count does not matter.
 */
import { entryOf, largestOf, sumOf } from './arrays.ts';
import { addProduct, addTransposedProduct, entriesOf, matrixFrom, zeros } from './matrix.ts';
import type { SharedStore, StoredArray } from './shared-store.ts';
import type { Task, Threads } from './threads.ts';
import { kernels, reserve, singleHeap, withScratch } from './wasm.ts';

/** Vectors are applied this many at a time, interleaved: entry i of vector j is at i times the width, plus j. */
export const MOST_WIDTH = 8;

/** Entries offset + row channels + channel of a vector. A block acts on each channel alike. */
export interface Segment {
  readonly offset: number;
  readonly rows: number;
  readonly channels: number;
}

/** Stands for its transpose too, unless it is on the diagonal. */
export interface Block {
  readonly row: number;
  readonly column: number;
  readonly values: StoredArray;
}

interface Batch {
  /** Those that its blocks touch, which they name by their place in this list. */
  readonly segments: readonly Segment[];
  readonly blocks: readonly Block[];
  readonly sums: Float64Array;
}

export interface SymmetricBlocks {
  readonly batches: readonly Batch[];
  readonly input: Float64Array;
}

const MOST_BATCHES = 32;
const LEAST_ENTRIES_A_BATCH = 500_000;

/** Blocks that follow each other should be near each other. The product reads `input`. */
export function symmetricBlocks(
  segments: readonly Segment[],
  blocks: readonly Block[],
  input: Float64Array,
  store: SharedStore,
): SymmetricBlocks {
  const workOf = (block: Block): number => block.values.length * segments[block.row].channels;
  const share = Math.max(LEAST_ENTRIES_A_BATCH, sumOf(blocks, workOf) / MOST_BATCHES);
  const batches: Batch[] = [];
  for (let next = 0; next < blocks.length;) {
    const places = new Map<number, number>();
    const placeOf = (segment: number): number => entryOf(places, segment, () => places.size);
    const own: Block[] = [];
    for (let work = 0; next < blocks.length && work < share; work += workOf(blocks[next++])) {
      own.push({ row: placeOf(blocks[next].row), column: placeOf(blocks[next].column), values: blocks[next].values });
    }
    const touched = [...places.keys()].map((segment) => segments[segment]);
    batches.push({
      segments: touched,
      blocks: own,
      sums: store.doubles(MOST_WIDTH * sumOf(touched, ({ rows, channels }) => rows * channels)),
    });
  }
  return { batches, input };
}

export const multiplyBatch: Task<SymmetricBlocks, number> = {
  name: 'multiply batch',
  run({ batches, input }: SymmetricBlocks, item: number, width: number): void {
    const { segments, blocks, sums } = batches[item];
    const inputs = segments.map(({ offset, rows, channels }) =>
      matrixFrom(input.subarray(offset * width, (offset + rows * channels) * width), rows, channels * width),
    );
    const outputs = inputs.map(({ rows, columns }) => zeros(rows, columns));
    for (const { row, column, values } of blocks) {
      withScratch(() => {
        const block = matrixFrom(values, segments[row].rows, segments[column].rows);
        addProduct(outputs[row], block, inputs[column]);
        if (row !== column) addTransposedProduct(outputs[column], block, inputs[row]);
      });
    }
    let place = 0;
    for (const output of outputs) {
      sums.set(entriesOf(output), place);
      place += output.rows * output.columns;
    }
  },
};

const LANES = 4;

/** As `multiplyBatch` in f32 arithmetic, for blocks that are stored so. Each four columns of a segment are a vector of their own. */
export const multiplyBatchRoughly: Task<SymmetricBlocks, number> = {
  name: 'multiply batch roughly',
  run({ batches, input }: SymmetricBlocks, item: number, width: number): void {
    const { segments, blocks, sums } = batches[item];
    const sizes = segments.map(({ rows, channels }) => rows * LANES * Math.ceil((channels * width) / LANES));
    const [inputs, outputs] = [0, 1].map(() => sizes.map((size) => zeros(size / 2, 1).address));
    const forEachValue = (segment: number, visit: (place: number, lane: number) => void): void => {
      const { rows, channels } = segments[segment];
      for (let column = 0, columns = channels * width; column < columns; column++) {
        const first = (column - (column % LANES)) * rows + (column % LANES);
        for (let row = 0; row < rows; row++) visit(row * columns + column, first + LANES * row);
      }
    };
    segments.forEach(({ offset }, segment) =>
      forEachValue(segment, (place, lane) => (singleHeap[inputs[segment] / 4 + lane] = input[offset * width + place])),
    );
    const copy = reserve(Math.ceil(largestOf(blocks, ({ values }) => values.length) / 2));
    const unused = zeros(
      largestOf(sizes, (size) => size / 2),
      1,
    ).address;
    for (const { row, column, values } of blocks) {
      singleHeap.set(values, copy / 4);
      const [rows, columns] = [segments[row].rows, segments[column].rows];
      for (let group = 0; group * LANES * rows < sizes[row]; group++) {
        const [ofRows, ofColumns] = [4 * LANES * group * rows, 4 * LANES * group * columns];
        const transposed = row === column ? unused : outputs[column] + ofColumns;
        kernels.multiplyBothWays(
          rows,
          columns,
          copy,
          inputs[row] + ofRows,
          inputs[column] + ofColumns,
          outputs[row] + ofRows,
          transposed,
        );
      }
    }
    let start = 0;
    segments.forEach(({ rows, channels }, segment) => {
      forEachValue(segment, (place, lane) => (sums[start + place] = singleHeap[outputs[segment] / 4 + lane]));
      start += rows * channels * width;
    });
  },
};

/** Adds the product with the matrix's input to `output`. A rough product of f32 blocks is good to about 1e-6 only. */
export async function addBlockProduct(
  matrix: SymmetricBlocks,
  output: Float64Array,
  width: number,
  threads: Threads,
  isRough = false,
): Promise<void> {
  const task = isRough && matrix.batches[0].blocks[0].values instanceof Float32Array ? multiplyBatchRoughly : multiplyBatch;
  await threads.forEach(task, matrix, matrix.batches.length, width);
  for (const { segments, sums } of matrix.batches) {
    let place = 0;
    for (const { offset, rows, channels } of segments) {
      for (let index = offset * width, end = index + rows * channels * width; index < end; index++) output[index] += sums[place++];
    }
  }
}
