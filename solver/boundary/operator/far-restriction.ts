/** The far field on a small subspace, exactly: the subspace's functions are gathered up the tree like any vector. */
import { entryOf } from '../../numerics/arrays.ts';
import { entriesOf, type Matrix, matrixFrom, product, reshape, transposedProduct } from '../../numerics/matrix.ts';
import { withScratch } from '../../numerics/wasm.ts';
import { type FarField, loadBasis, mixChannels, transfers } from './far-field.ts';

interface Restricted {
  /** The position that each column stands for. */
  readonly positions: Int32Array;
  /** One row for each source and channel. */
  readonly values: Float64Array;
}

/** Sums the columns that have the same position, and drops those that have none. */
function mergeColumns(parts: readonly { readonly positions: Int32Array; readonly matrix: Matrix }[]): Restricted {
  const columns = new Map<number, number>();
  const targets = parts.map(({ positions }) =>
    positions.map((position) => (position < 0 ? -1 : entryOf(columns, position, () => columns.size))),
  );
  const values = new Float64Array(parts[0].matrix.rows * columns.size);
  parts.forEach(({ matrix }, part) => {
    const source = entriesOf(matrix);
    targets[part].forEach((target, column) => {
      if (target >= 0)
        for (let row = 0; row < matrix.rows; row++) values[row * columns.size + target] += source[row * matrix.columns + column];
    });
  });
  return { positions: Int32Array.from(columns.keys()), values };
}

/** Hands over the far blocks of P' A P, where P gives each entry the value at its position, or zero for position -1. */
export function restrictFarField(
  { tree }: FarField,
  positionOfEntry: Int32Array,
  addBlock: (cluster: number, values: Float64Array, rows: Int32Array, columns: Int32Array) => void,
): void {
  const bases = new Map<number, Restricted>();
  const load = (cluster: number): Matrix => {
    const { positions, values } = bases.get(cluster)!;
    return matrixFrom(values, tree.segments[cluster].rows, tree.segments[cluster].channels * positions.length);
  };
  for (const cluster of tree.heights.flat()) {
    withScratch(() => {
      const leaf = tree.leafSegments[cluster];
      const parts = leaf
        ? [{ positions: positionOfEntry.subarray(leaf.offset, leaf.offset + leaf.rows), matrix: loadBasis(tree, cluster) }]
        : transfers(tree, cluster).map(({ child, transfer }) => {
            const { positions } = bases.get(child)!;
            return { positions, matrix: reshape(product(transfer, load(child)), positions.length) };
          });
      bases.set(cluster, mergeColumns(parts));
    });
  }
  for (const { row, column, values } of tree.blocks) {
    withScratch(() => {
      const [rows, columns] = [row, column].map((cluster) => bases.get(cluster)!.positions);
      const fields = product(matrixFrom(values, tree.segments[row].rows, tree.segments[column].rows), load(column));
      addBlock(
        row,
        entriesOf(transposedProduct(reshape(load(row), rows.length), mixChannels(fields, tree.segments[row].channels))),
        rows,
        columns,
      );
    });
  }
}
