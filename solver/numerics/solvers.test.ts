import { describe, expect, test } from 'vitest';
import { RUN } from '../model/testing.ts';
import { innerProduct, range, sumOf } from './arrays.ts';
import { gaussRule, logarithmicWeights } from './gauss.ts';
import { gmresCycle } from './gmres.ts';
import { entriesOf, matrixFrom } from './matrix.ts';
import { findSwitch, findZero } from './roots.ts';
import { addBlockProduct, symmetricBlocks } from './symmetric-blocks.ts';
import { Random } from '../model/random.ts';
import { largestDifference, multiplied, solved, transposed } from './testing/twins.ts';
import { withThreads } from './threads.ts';
import { addEntry, clearTiles, factorTiles, solveFactored, tiledMatrix } from './tiled-factor.ts';
import { withScratch } from './wasm.ts';

const randomRows = (random, rows, columns) => range(rows).map(() => random.values(columns));

function quasiDefinite(random, size) {
  const noise = randomRows(random, size, size);
  return noise.map((row, i) => row.map((value, j) => value + noise[j][i] + (i !== j ? 0 : i % 3 ? size + 4 : -size - 4)));
}

test.each([1, 2, 7, 20, 48])('Gauss rules of %i points are exact for powers, also times the logarithm', (count) => {
  const { nodes, weights } = gaussRule(count);
  const integral = (own, power) => sumOf(range(count), (node) => own[node] * nodes[node] ** power);
  for (const power of range(2 * count)) expect(integral(weights, power)).toBeCloseTo(1 / (power + 1), 14);
  for (const power of range(count)) expect(integral(logarithmicWeights(count), power)).toBeCloseTo(-1 / (power + 1) ** 2, 13);
});

test.each([
  [1, 4],
  [12, 4],
  [37, 5],
  [131, undefined],
])('one factorisation of size %i in tiles of %s solves every leading system', (size, tileSize) =>
  withThreads(RUN, async (threads) => {
    const random = new Random(size);
    const matrix = quasiDefinite(random, size);
    const tiles = clearTiles(tiledMatrix(size, threads.store, tileSize));
    matrix.forEach((row, i) => row.forEach((value, j) => addEntry(tiles, i, j, value)));
    await factorTiles(tiles, threads);
    for (const sizes of [[size, Math.ceil(size / 3), 1], [Math.ceil(size / 2)]]) {
      const rightSides = randomRows(random, sizes.length, size);
      const expected = sizes.map((leading, column) => [
        ...solved(
          matrix.slice(0, leading).map((row) => row.slice(0, leading)),
          rightSides[column],
        ),
        ...range(size - leading).fill(0),
      ]);
      withScratch(() => {
        const columns = matrixFrom(transposed(rightSides).flat(), size, sizes.length);
        solveFactored(tiles, columns, sizes);
        expect(largestDifference(entriesOf(columns), transposed(expected).flat())).toBeLessThan(1e-14);
      });
    }
  }),
);

test.each([1, 3, 7])('the product in single precision agrees with the plain one, for %i vectors in five channels', (width) =>
  withThreads(RUN, async (threads) => {
    const random = new Random(width);
    const [matrix, vectors] = [quasiDefinite(random, 15), randomRows(random, 15, 5 * width)];
    const starts = [0, 9, 15];
    const segments = [0, 1].map((index) => ({ offset: 5 * starts[index], rows: starts[index + 1] - starts[index], channels: 5 }));
    const part = (items, index) => items.slice(starts[index], starts[index + 1]);
    const blocks = [0, 1, 2].map((index) => {
      const [row, column] = [index >> 1, Math.min(index, 1)];
      return { row, column, values: Float32Array.from(part(matrix, row).flatMap((entries) => part(entries, column))) };
    });
    const output = new Float64Array(15 * 5 * width);
    const blockMatrix = symmetricBlocks(segments, blocks, Float64Array.from(vectors.flat()), threads.store);
    await addBlockProduct(blockMatrix, output, width, threads, true);
    const expected = multiplied(matrix, vectors).flat();
    expect(largestDifference(output, expected)).toBeLessThan(1e-6 * Math.max(...expected.map(Math.abs)));
  }),
);

test.each([1, 3, 8])('symmetric blocks act on %i vectors as their matrix does', (width) =>
  withThreads(RUN, async (threads) => {
    const random = new Random(width);
    const [matrix, vectors] = [quasiDefinite(random, 12), randomRows(random, 12, width)];
    const segments = [
      [0, 5],
      [5, 1],
      [6, 6],
    ].map(([offset, rows]) => ({ offset, rows, channels: 1 }));
    const part = (items, { offset, rows }) => items.slice(offset, offset + rows);
    const blocks = [
      [0, 0],
      [0, 1],
      [2, 0],
      [1, 1],
      [1, 2],
      [2, 2],
    ].map(([row, column]) => ({
      row,
      column,
      values: Float64Array.from(part(matrix, segments[row]).flatMap((entries) => part(entries, segments[column]))),
    }));
    const output = new Float64Array(12 * width);
    await addBlockProduct(
      symmetricBlocks(segments, blocks, Float64Array.from(vectors.flat()), threads.store),
      output,
      width,
      threads,
    );
    expect(largestDifference(output, multiplied(matrix, vectors).flat())).toBeLessThan(1e-13);
  }),
);

describe('GMRES', () => {
  const productWith = (matrix) => async (vectors) =>
    vectors.map((vector) => Float64Array.from(matrix, (row) => innerProduct(row, vector)));
  const random = new Random(7);
  const matrix = randomRows(random, 50, 50).map((row, i) => row.map((value, j) => value + (i === j ? 10 : 0)));
  const rightSide = Float64Array.from(random.values(50));
  const residualOf = (solution) => Math.hypot(...matrix.map((row, index) => innerProduct(row, solution) - rightSide[index]));

  test('each system stops at its own target, and reports its true residual', async () => {
    const { solutions, residualNorms } = await gmresCycle(
      productWith(matrix),
      [rightSide, rightSide, new Float64Array(50)],
      [1e-12, 1e-3, 0],
      50,
    );
    expect(largestDifference(solutions[0], solved(matrix, [...rightSide]))).toBeLessThan(1e-12);
    expect(residualOf(solutions[1])).toBeCloseTo(residualNorms[1], 12);
    expect(Math.floor(Math.log10(residualNorms[1]))).toBe(-4);
    expect([...solutions[2]]).toEqual(range(50).fill(0));
  });

  test('a cycle that is cut short says what is left', async () => {
    const { solutions, residualNorms, iterations } = await gmresCycle(productWith(matrix), [rightSide], [0], 4);
    expect(iterations).toBe(4);
    expect(residualOf(solutions[0])).toBeCloseTo(residualNorms[0], 12);
  });

  test.each([[[2]], [[1, -2, 5]]])('takes one step for each of the eigenvalues %j', async (eigenvalues) => {
    const diagonal = range(50).map((i) => range(50).map((j) => (i === j ? eigenvalues[i % eigenvalues.length] : 0)));
    const { solutions, iterations } = await gmresCycle(productWith(diagonal), [rightSide], [1e-12], 50);
    expect(iterations).toBe(eigenvalues.length);
    expect(
      largestDifference(
        solutions[0],
        rightSide.map((value, i) => value / diagonal[i][i]),
      ),
    ).toBeLessThan(1e-13);
  });
});

test('bisection and false position find a root from either end', () => {
  expect(findSwitch((x) => x * x < 2, 0, 2)).toBeCloseTo(Math.SQRT2, 14);
  expect(findSwitch((x) => x * x > 2, 2, 0)).toBeCloseTo(Math.SQRT2, 14);
  expect(findZero(Math.cos, 0, 3)).toBeCloseTo(Math.PI / 2, 14);
});
