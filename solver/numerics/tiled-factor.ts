/**
 * A = U' D U without pivoting, for a symmetric matrix that is definite or quasi-definite, in square tiles over all threads.
 * size^3 / 3 operations. The factors of a leading submatrix are the leading parts of these, so one factorisation solves
 * every level of a nested sequence.
 */
import { range } from './arrays.ts';
import {
  addProduct,
  addTransposedProduct,
  entriesOf,
  type Matrix,
  matrixFrom,
  product,
  rowsOf,
  scaleRows,
  transposedProduct,
} from './matrix.ts';
import type { SharedStore } from './shared-store.ts';
import type { Task, Threads } from './threads.ts';
import { copyOut, heap, kernels, reserve, withScratch } from './wasm.ts';

/** Not a power of two, so that a column does not fall on a few cache sets. */
const TILE = 120;

export interface TiledMatrix {
  readonly size: number;
  readonly tileSize: number;
  /** tiles[i][j - i] for j >= i. Once factored they hold U, and on the diagonal the inverse of U'. */
  readonly tiles: readonly (readonly Float64Array[])[];
  readonly pivots: Float64Array;
}

/** Its entries are arbitrary until they are cleared or written. */
export function tiledMatrix(size: number, store: SharedStore, tileSize = TILE): TiledMatrix {
  const count = Math.ceil(size / tileSize);
  const extent = (index: number): number => Math.min(tileSize, size - index * tileSize);
  const tiles = range(count).map((row) => range(count - row).map((step) => store.doubles(extent(row) * extent(row + step))));
  return { size, tileSize, tiles, pivots: store.doubles(size) };
}

export function clearTiles(matrix: TiledMatrix): TiledMatrix {
  for (const tile of matrix.tiles.flat()) tile.fill(0);
  return matrix;
}

function extentOf({ size, tileSize }: TiledMatrix, index: number): number {
  return Math.min(tileSize, size - index * tileSize);
}

/** Adds to the entry (row, column), of which only the upper triangle is kept. */
export function addEntry(matrix: TiledMatrix, row: number, column: number, value: number): void {
  if (row > column) return;
  const { tileSize } = matrix;
  const i = (row / tileSize) | 0;
  const j = (column / tileSize) | 0;
  matrix.tiles[i][j - i][(row - i * tileSize) * extentOf(matrix, j) + column - j * tileSize] += value;
}

function loadTile(matrix: TiledMatrix, row: number, column: number): Matrix {
  return matrixFrom(matrix.tiles[row][column - row], extentOf(matrix, row), extentOf(matrix, column));
}

/** Takes the finished rows of tiles off one tile of the next row, and factors it if it is on the diagonal. */
export const reduceTile: Task<TiledMatrix, number> = {
  name: 'reduce tile',
  run(matrix: TiledMatrix, step: number, row: number): void {
    const tile = loadTile(matrix, row, row + step);
    for (let earlier = 0; earlier < row; earlier++) {
      withScratch(() => {
        const left = scaleRows(loadTile(matrix, earlier, row), (index) => matrix.pivots[earlier * matrix.tileSize + index]);
        addTransposedProduct(tile, left, loadTile(matrix, earlier, row + step), -1);
      });
    }
    if (step === 0) {
      const pivots = reserve(tile.rows);
      kernels.factorAndInvert(tile.rows, tile.address, pivots);
      copyOut(pivots, matrix.pivots.subarray(row * matrix.tileSize, row * matrix.tileSize + tile.rows));
    }
    matrix.tiles[row][step].set(entriesOf(tile));
  },
};

export const finishTile: Task<TiledMatrix, number> = {
  name: 'finish tile',
  run(matrix: TiledMatrix, item: number, row: number): void {
    const tile = product(loadTile(matrix, row, row), loadTile(matrix, row, row + item + 1));
    matrix.tiles[row][item + 1].set(entriesOf(scaleRows(tile, (index) => 1 / matrix.pivots[row * matrix.tileSize + index])));
  },
};

export async function factorTiles(matrix: TiledMatrix, threads: Threads, onProgress?: (fraction: number) => void): Promise<void> {
  const count = matrix.tiles.length;
  for (let row = 0; row < count; row++) {
    const share = row / count;
    await threads.forEach(reduceTile, matrix, count - row, row, () => onProgress?.(share * share * (3 - 2 * share)));
    await threads.forEach(finishTile, matrix, count - row - 1, row);
  }
}

/** Replaces each column by its solution with the leading `sizes[column]` rows and columns of the matrix, and zeros below. */
export function solveFactored(matrix: TiledMatrix, columns: Matrix, sizes: readonly number[]): void {
  const count = Math.ceil(Math.max(...sizes) / matrix.tileSize);
  const part = (index: number): Matrix => rowsOf(columns, index * matrix.tileSize, extentOf(matrix, index));
  const diagonal = range(count).map((row) => loadTile(matrix, row, row));
  for (let row = 0; row < count; row++) {
    withScratch(() => entriesOf(part(row)).set(entriesOf(product(diagonal[row], part(row)))));
    for (let later = row + 1; later < count; later++) {
      withScratch(() => addTransposedProduct(part(later), loadTile(matrix, row, later), part(row), -1));
    }
  }
  for (let row = 0, index = columns.address / 8; row < matrix.size; row++) {
    for (let column = 0; column < sizes.length; column++, index++)
      heap[index] = row < sizes[column] ? heap[index] / matrix.pivots[row] : 0;
  }
  for (let row = count - 1; row >= 0; row--) {
    for (let later = row + 1; later < count; later++) {
      withScratch(() => addProduct(part(row), loadTile(matrix, row, later), part(later), -1));
    }
    withScratch(() => entriesOf(part(row)).set(entriesOf(transposedProduct(diagonal[row], part(row)))));
  }
}
