/**
 * A symmetric matrix made of dense blocks between segments of a vector, applied over all threads. Each block is visited
 * once, for itself and its transpose. The batches are fixed and summed in order, so the thread count does not matter.
 */
import { entryOf, sumOf } from './arrays.ts';
import { addProduct, addTransposedProduct, entriesOf, matrixFrom, zeros } from './matrix.ts';
import type { SharedStore, StoredArray } from './shared-store.ts';
import type { Task, Threads } from './threads.ts';
import { withScratch } from './wasm.ts';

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
  segments: readonly Segment[], blocks: readonly Block[], input: Float64Array, store: SharedStore,
): SymmetricBlocks {
  const workOf = (block: Block): number => block.values.length * segments[block.row].channels;
  const share = Math.max(LEAST_ENTRIES_A_BATCH, sumOf(blocks, workOf) / MOST_BATCHES);
  const batches: Batch[] = [];
  for (let next = 0; next < blocks.length; ) {
    const places = new Map<number, number>();
    const placeOf = (segment: number): number => entryOf(places, segment, () => places.size);
    const own: Block[] = [];
    for (let work = 0; next < blocks.length && work < share; work += workOf(blocks[next++])) {
      own.push({ row: placeOf(blocks[next].row), column: placeOf(blocks[next].column), values: blocks[next].values });
    }
    const touched = [...places.keys()].map((segment) => segments[segment]);
    batches.push({ segments: touched, blocks: own, sums: store.doubles(MOST_WIDTH * sumOf(touched, ({ rows, channels }) => rows * channels)) });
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

/** Adds the product with the matrix's input to `output`. */
export async function addBlockProduct(matrix: SymmetricBlocks, output: Float64Array, width: number, threads: Threads): Promise<void> {
  await threads.forEach(multiplyBatch, matrix, matrix.batches.length, width);
  for (const { segments, sums } of matrix.batches) {
    let place = 0;
    for (const { offset, rows, channels } of segments) {
      for (let index = offset * width, end = index + rows * channels * width; index < end; index++) output[index] += sums[place++];
    }
  }
}
