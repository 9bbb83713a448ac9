/** The matrix of a wave system: dense blocks between leaves that are near each other and, if it is compressed, a far field. */
import { accumulate, largestOf, range, sumOf } from '../../numerics/arrays.ts';
import { addComplexProduct, complexFrom, complexZeros } from '../../numerics/complex-matrix.ts';
import { entriesOf } from '../../numerics/matrix.ts';
import type { Task, Threads } from '../../numerics/threads.ts';
import { type Pair, pairClusters } from '../operator/clusters.ts';
import { diagonalOf, entriesAt, storeBlocks, type StoredEntries } from './entries.ts';
import { buildFarPart, bytesOfPart, type FarPart } from './far/far-part.ts';
import { addFarProducts, type FarProduct } from './far/far-product.ts';
import { farTermsOf } from './far/parts.ts';
import { forecastWaves, USUAL_MEMORY, type WaveSettings } from './forecast.ts';
import { type ComplexVector, GIVEN, type WaveSystem } from './form.ts';
import { layOutLeaves, type LeafTree } from './leaves.ts';
import { addSparseProduct, sparseRowsOf } from './locals.ts';
import type { NearBlock } from './near-blocks.ts';
import { evenRuns, inGroups, interleave, MOST_VECTORS, multiplyWaveBatch, type NearProduct, separate } from './products.ts';
import { programOf } from './programs.ts';

export type { WaveSettings };

export interface WaveOperator {
  readonly system: WaveSystem;
  readonly accuracy: number;
  readonly isCompressed: boolean;
  /** It is stored in f32. */
  readonly isSingle: boolean;
  /** Not even its factors are in f32, where memory allows. */
  readonly isPrecise: boolean;
  /** What it takes, and what it and its solver may. */
  readonly bytes: number;
  readonly memory: number;
  readonly tree: LeafTree;
  readonly stored: StoredEntries;
  readonly nearProduct: NearProduct;
  readonly farProducts: readonly FarProduct[];
  /** Scaled by these on both sides, the matrix has a diagonal of modulus 1. */
  readonly scales: Float64Array;
}

export type Progress = (stage: string, fraction?: number) => void;

/** Orders are chosen for the worst line of a cell and rounded up, so rules do better than they are asked to. */
const SPARE_DIGITS = { 2: 0, 3: 2 };
/** A skeleton's tolerance holds for its worst source at the nearest proxy; sums over many sources do far better. */
const SPARE_COMPRESSION = { 2: 5, 3: 25 };
/** With fewer, the highest polynomials of a cell are no longer told apart. */
const LEAST_DIGITS = 6.5;
const BATCHES = 8;

interface NearField {
  readonly tree: LeafTree;
  readonly stored: StoredEntries;
  readonly farPairs: readonly Pair[];
}

async function storeEntries(
  system: WaveSystem,
  accuracy: number,
  compress: boolean,
  isSingle: boolean,
  threads: Threads,
  onProgress?: Progress,
): Promise<NearField> {
  const { store } = threads;
  const { dimension, size, isSymmetric } = system;
  const programs = system.regions.map((region) => programOf(dimension, region, accuracy));
  const tree = layOutLeaves(system, programs, store);
  const pairs = pairClusters(tree.clusters, tree.roots, compress);
  const given = { size, isSymmetric, programs, leaves: tree.leaves, locals: sparseRowsOf(size, system.locals, store) };
  const digits = Math.max(LEAST_DIGITS, -Math.log(accuracy) - SPARE_DIGITS[dimension]);
  const stored = await storeBlocks({ ...given, digits }, pairs.near, isSingle, threads, (fraction) =>
    onProgress?.('Assembling', fraction),
  );
  return { tree, stored, farPairs: pairs.far };
}

async function farPartsOf(
  { dimension, regions }: WaveSystem,
  { tree, stored, farPairs }: NearField,
  accuracy: number,
  single: boolean,
  threads: Threads,
  onProgress?: Progress,
): Promise<FarPart[]> {
  const settings = { dimension, tolerance: SPARE_COMPRESSION[dimension] * accuracy, digits: stored.digits, single };
  const parts: FarPart[] = [];
  for (const [number, region] of regions.entries()) {
    const pairs = farPairs.filter(([cluster]) => tree.clusters[cluster].region === number);
    const all = pairs.length > 0 ? farTermsOf(dimension, region, stored.programs[number].terms, accuracy) : [];
    for (const [index, terms] of all.entries()) {
      onProgress?.('Compressing', (number + index / all.length) / regions.length);
      const part = await buildFarPart(tree, pairs, terms, region.mirror, settings, threads);
      if (part) parts.push(part);
    }
  }
  return parts;
}

const bytesOfBlock = ({ values, reverse }: NearBlock): number => values.byteLength + (reverse?.byteLength ?? 0);

/** Undefined where some pair of cells is too close, for its size, to be integrated. */
export async function assembleWaves(
  system: WaveSystem,
  settings: WaveSettings,
  threads: Threads,
  onProgress?: Progress,
): Promise<WaveOperator | undefined> {
  const [{ store }, { size, isSymmetric }, { accuracy, memory = USUAL_MEMORY }] = [threads, system, settings];
  const { isCompressed, isSingle } = forecastWaves(system, settings);
  const near = await storeEntries(system, accuracy, isCompressed, isSingle, threads, onProgress);
  const { stored } = near;
  const { leaves, blocks } = stored;
  if (stored.unresolved[0] > 0) return undefined;
  const parts = await farPartsOf(system, near, accuracy, isSingle, threads, onProgress);
  const rows = (count: number): Float64Array => store.doubles(2 * count * MOST_VECTORS);
  const batches = evenRuns(blocks.map(bytesOfBlock), BATCHES);
  const [input, ...outputs] = batches.map(() => rows(size));
  const [strengths, fields] = [0, 1].map(() =>
    rows(largestOf(parts, ({ offsets, terms }) => offsets[offsets.length - 1] * terms.lanes)),
  );
  const sums = parts.length > 0 ? leaves.map((leaf) => rows(Math.max(leaf.rows.length, leaf.columns.length))) : [];
  const scales = store.doubles(size);
  scales.set(diagonalOf(stored).map((value) => (value > 0 ? 1 / Math.sqrt(value) : 1)));
  return {
    system,
    accuracy,
    isCompressed: near.farPairs.length > 0,
    isSingle,
    isPrecise: settings.precise ?? false,
    bytes: sumOf(blocks, bytesOfBlock) + sumOf(parts, bytesOfPart),
    memory,
    tree: near.tree,
    stored,
    nearProduct: { isSymmetric, leaves, blocks, batches, input, outputs },
    farProducts: parts.map((part) => ({ ...part, input, strengths, fields, sums })),
    scales,
  };
}

export function applyWaves(
  { system: { size }, stored, nearProduct, farProducts }: WaveOperator,
  vectors: readonly ComplexVector[],
  threads: Threads,
  isTransposed = false,
): Promise<ComplexVector[]> {
  return inGroups(vectors, async (group) => {
    const shape = { width: group.length, isTransposed };
    interleave(group, nearProduct.input);
    await threads.forEach(multiplyWaveBatch, nearProduct, nearProduct.outputs.length, shape);
    const [sums, ...others] = nearProduct.outputs.map((output) => output.subarray(0, 2 * size * shape.width));
    for (const other of others) accumulate(sums, other);
    await addFarProducts(farProducts, sums, shape, threads);
    const products = separate(sums, shape.width, size);
    group.forEach((vector, column) => addSparseProduct(stored.locals, vector, products[column], isTransposed));
    return products;
  });
}

interface RowSamples {
  readonly rows: readonly number[];
  readonly vector: ComplexVector;
  readonly sums: ComplexVector;
}

const EXTRA_DIGITS = 2;
const SAMPLED_ROWS = 4;
/** A row costs as much as the assembly of several panels. */
const PANELS_A_SAMPLE = 100;

export const sampleWaveRow: Task<StoredEntries, RowSamples> = {
  name: 'sample wave row',
  run(stored: StoredEntries, item: number, { rows, vector, sums }: RowSamples): void {
    const row = entriesAt(stored, [rows[item]], range(stored.size), { digits: stored.digits + EXTRA_DIGITS, isAllFresh: true });
    sums.set(entriesOf(addComplexProduct(complexZeros(1, 1), row, complexFrom(vector, stored.size, 1))), 2 * item);
  },
};

/**
 * What quadrature, compression and storage do to the product with a solution: a few rows, spread through the mesh, against a finer
 * rule with no compression, relative to their size. Nested levels share this error, so they cannot show it.
 */
export async function measureWaveError(operator: WaveOperator, vector: ComplexVector, threads: Threads): Promise<number> {
  const { stored, scales, system } = operator;
  const isSolved = (row: number): boolean => system.levels?.[row] !== GIVEN;
  const [computed] = await applyWaves(operator, [vector], threads);
  const sizeAt = (values: ComplexVector, row: number): number => Math.hypot(values[2 * row], values[2 * row + 1]);
  // A row whose right side vanishes still has the size of its own unknown's term.
  const weightOf = (row: number): number => Math.max(sizeAt(computed, row) * scales[row], sizeAt(vector, row) / scales[row]);
  const lists = stored.leaves.map(({ rows }) => [...rows].filter(isSolved)).filter((rows) => rows.length > 0);
  const count = Math.min(
    SAMPLED_ROWS,
    lists.length,
    Math.ceil(sumOf(stored.leaves, ({ panelCount }) => panelCount) / PANELS_A_SAMPLE),
  );
  const rows = range(count).map((index) =>
    lists[Math.floor(((index + 0.5) * lists.length) / count)].reduce((best, row) => (weightOf(row) > weightOf(best) ? row : best)),
  );
  const [shared, sums] = [threads.store.doubles(vector.length), threads.store.doubles(2 * count)];
  shared.set(vector);
  await threads.forEach(sampleWaveRow, stored, count, { rows, vector: shared, sums });
  const errors = rows.map(
    (row, item) => scales[row] * Math.hypot(computed[2 * row] - sums[2 * item], computed[2 * row + 1] - sums[2 * item + 1]),
  );
  return Math.hypot(...errors) / (Math.hypot(...rows.map(weightOf)) || 1);
}
