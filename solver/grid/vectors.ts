/** Products and sums of long vectors in shared memory, on all threads. A field has one vector for each component. */
import { sharedZeros, sumOf } from '../numerics/arrays.ts';
import type { StoredArray } from '../numerics/shared-store.ts';
import type { Task, Threads } from '../numerics/threads.ts';
import { copyIn, copyOut, kernels, reserve, view } from '../numerics/wasm.ts';

type Vectors = readonly StoredArray[];

const CHUNK = 2 ** 15;
/** The tasks have no plan of their own. */
const NO_PLAN = {};

const itemsOf = (field: Vectors): number => field.length * Math.ceil(field[0].length / CHUNK);

function chunkOf(field: Vectors, item: number): StoredArray {
  const start = CHUNK * Math.floor(item / field.length);
  return field[item % field.length].subarray(start, start + CHUNK);
}

const dotTask: Task<object, { readonly first: Vectors; readonly second: Vectors; readonly sums: Float64Array }> = {
  name: 'field product',
  run(_, item, { first, second, sums }) {
    const own = chunkOf(first, item);
    sums[item] = kernels.dot(copyIn(own), copyIn(chunkOf(second, item)), own.length);
  },
};

const sumTask: Task<object, { readonly target: Vectors; readonly terms: readonly (readonly [Vectors, number])[] }> = {
  name: 'field sum',
  run(_, item, { target, terms }) {
    const own = chunkOf(target, item);
    const total = reserve(own.length);
    view(total, own.length).fill(0);
    for (const [field, factor] of terms) kernels.addScaled(total, copyIn(chunkOf(field, item)), factor, own.length);
    copyOut(total, own);
  },
};

export const VECTOR_TASKS = [dotTask, sumTask];

export async function fieldProduct(first: Vectors, second: Vectors, threads: Threads): Promise<number> {
  const sums = sharedZeros(itemsOf(first));
  await threads.forEach(dotTask, NO_PLAN, sums.length, { first, second, sums });
  return sumOf(sums, Number);
}

/** target = the sum of each field times its factor. */
export function setField(target: Vectors, terms: readonly (readonly [Vectors, number])[], threads: Threads): Promise<void> {
  return threads.forEach(sumTask, NO_PLAN, itemsOf(target), { target, terms: terms.filter(([, factor]) => factor !== 0) });
}
