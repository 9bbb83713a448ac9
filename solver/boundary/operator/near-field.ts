/**
 * Dense blocks of a region's symmetric Laplace operator, for unit conductivity, on the flux t and the trace u:
 *
 *   [ -V   B ]     V t = integral of G t,   B u = mean(u) + integral of dG/dn jump(u),
 *   [  B'  D ]     <D u, v> = <V curl jump(u), curl jump(v)>.
 *
 * One pass over a pair of cells gives the moments for all of them.
 */
import {
  addProduct,
  addTransposedProduct,
  columnsOf,
  entriesOf,
  type Matrix,
  product,
  transposedProduct,
  zeros,
} from '../../numerics/matrix.ts';
import type { StoredArray } from '../../numerics/shared-store.ts';
import type { Task } from '../../numerics/threads.ts';
import { copyOut, heap, kernels, withScratch } from '../../numerics/wasm.ts';
import { areCoplanar } from '../basis/cell-record.ts';
import { type LoadedPanel, loadPanel } from './densities.ts';
import type { Leaf } from './leaves.ts';

/** Adds a matrix whose rows and columns are fluxes (given by the first entry) or trace functions (given by their terms). */
function scatter(block: Matrix, part: Matrix, rows: number | Float64Array, columns: number | Float64Array, share: number): void {
  const addRow = (row: number, entry: number, factor: number): void => {
    const source = part.address / 8 + row * part.stride;
    const target = block.address / 8 + entry * block.stride;
    if (typeof columns === 'number')
      for (let column = 0; column < part.columns; column++) heap[target + columns + column] += factor * heap[source + column];
    else
      for (let term = 0; term < columns.length; term += 4)
        heap[target + columns[term + 1]] += factor * columns[term + share] * heap[source + columns[term]];
  };
  if (typeof rows === 'number') for (let row = 0; row < part.rows; row++) addRow(row, rows + row, 1);
  else for (let term = 0; term < rows.length; term += 4) addRow(rows[term], rows[term + 1], rows[term + share]);
}

// The places of a term's shares.
const JUMP = 2;
const MEAN = 3;

/** Adds the interactions of two panels, with rows from the first, to their leaves' block. */
export function addPair(block: Matrix, a: LoadedPanel, b: LoadedPanel, digits: number): void {
  const hasJumps = a.curls.length > 0;
  const channels = hasJumps && !areCoplanar(a.record, b.record) ? 3 : 1;
  const [rows, columns] = [a.trace.rows, b.trace.rows];
  const stride = columns + (columns % 2);
  const address = kernels.integratePair(a.address, b.address, channels, digits);
  const moments = (channel: number): Matrix => ({
    address: address + 8 * channel * stride,
    rows,
    columns,
    stride: channels * stride,
  });
  const single = product(moments(0), b.singleLayer);
  const fluxCount = b.flux.columns;
  scatter(
    block,
    addTransposedProduct(zeros(a.flux.columns, fluxCount), a.flux, columnsOf(single, 0, fluxCount), -1),
    a.firstFlux,
    b.firstFlux,
    JUMP,
  );
  if (!hasJumps) return;
  const hypersingular = zeros(rows, columns);
  a.curls.forEach((curl, axis) =>
    addTransposedProduct(hypersingular, curl, columnsOf(single, fluxCount + axis * columns, columns)),
  );
  scatter(block, hypersingular, a.terms, b.terms, JUMP);
  if (channels === 1) return;
  scatter(block, product(transposedProduct(a.flux, moments(1)), b.trace), a.firstFlux, b.terms, JUMP);
  scatter(block, transposedProduct(a.trace, addProduct(zeros(rows, fluxCount), moments(2), b.flux)), a.terms, b.firstFlux, JUMP);
}

/** The term of B that needs no kernel. */
export function addMeanTerm(block: Matrix, panel: LoadedPanel): void {
  scatter(block, transposedProduct(panel.flux, panel.trace), panel.firstFlux, panel.terms, MEAN);
}

/** Adds its transpose to a square matrix. */
function symmetrize(block: Matrix): void {
  const values = entriesOf(block);
  for (let row = 0; row < block.rows; row++) {
    for (let column = row; column < block.rows; column++) {
      values[row * block.rows + column] = values[column * block.rows + row] =
        values[row * block.rows + column] + values[column * block.rows + row];
    }
  }
}

export const loadLeaf = ({ panels, hasJumps }: Leaf): LoadedPanel[] => panels.map((panel) => loadPanel(panel, hasJumps));

/** The block between two different leaves, or as much of it as their listed panels give. */
export function blockBetween(first: Leaf, second: Leaf, digits: number): Matrix {
  const block = zeros(first.size, second.size);
  const columns = loadLeaf(second);
  for (const a of loadLeaf(first)) for (const b of columns) withScratch(() => addPair(block, a, b, digits));
  return block;
}

function blockWithin(leaf: Leaf, digits: number): Matrix {
  const block = zeros(leaf.size, leaf.size);
  const panels = loadLeaf(leaf);
  for (const panel of panels) withScratch(() => addPair(block, panel, panel, digits));
  // A panel with itself is symmetric already, and is about to be doubled.
  const values = entriesOf(block);
  for (let index = 0; index < values.length; index++) values[index] /= 2;
  panels.forEach((a, index) => {
    withScratch(() => addMeanTerm(block, a));
    for (const b of panels.slice(0, index)) withScratch(() => addPair(block, a, b, digits));
  });
  symmetrize(block);
  return block;
}

export interface NearField {
  readonly leaves: readonly Leaf[];
  readonly blocks: readonly { readonly row: number; readonly column: number; readonly values: StoredArray }[];
  /** Integrals are taken to a relative error of about exp(-digits). */
  readonly digits: number;
  /** Counts the pairs of cells that were too close, for their size, to be integrated. The first one ends the assembly. */
  readonly unresolved: Int32Array;
}

export const assembleBlock: Task<NearField> = {
  name: 'assemble block',
  run({ leaves, blocks, digits, unresolved }: NearField, item: number): void {
    if (Atomics.load(unresolved, 0) > 0) return;
    const { row, column, values } = blocks[item];
    copyOut(
      (row === column ? blockWithin(leaves[row], digits) : blockBetween(leaves[row], leaves[column], digits)).address,
      values,
    );
    Atomics.add(unresolved, 0, kernels.unresolvedPairs());
  },
};
