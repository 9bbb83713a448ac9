/** The layers at the ends of one block's steps: what the past gives there, and the matrices that act on the block's own densities. */
import { range } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { addProduct, entriesOf, type Matrix, matrixFrom, reshape, rowsOf, zeros } from '../../../numerics/matrix.ts';
import { gaussLagrange } from '../../../numerics/polynomials.ts';
import { heap, kernels, withScratch } from '../../../numerics/wasm.ts';
import { joined } from '../common/packing.ts';
import { shareOf, type Span } from '../potentials/history.ts';
import { type Weights, weightsOf } from '../potentials/lags.ts';
import { type Block, rootIn, stepBasis } from './blocks.ts';
import type { Table, Tile } from './tables.ts';

/** The shares of the spans' rows in what each lag of a table acts on, at a time in the last span. */
export function weightsAt({ rung, isTip }: Table, t: number, spans: readonly Span[], diffusivity: number): Weights | undefined {
  if (!isTip) return weightsOf(rung, t, spans, diffusivity);
  const last = spans.at(-1)!;
  const when = Math.max(t - rung.lags[0], (t + last.origin) / 2);
  const entries = gaussLagrange(last.count)
    .at(shareOf(last, when))
    .map((share) => share / (2 * Math.sqrt(when - last.origin)));
  return { firstRow: spans.reduce((sum, { count }) => sum + count, -last.count), rowCount: last.count, entries };
}

export const stacked = (spans: readonly Span[]): Float64Array => joined(spans.map(({ rows }) => rows));

/** A table as a block sees it, in scratch. */
interface Seen {
  readonly table: Table;
  /** By step and then by lag, the known density. */
  readonly densities: Matrix;
  /** By pair of steps, the weight of each lag on the second one's phi. Undefined where the table reaches only the past. */
  readonly onUnknowns: Matrix | undefined;
}

/** The moments of S and of K, each by step and then by spline. */
export type Pair = readonly [Float64Array, Float64Array];

export class Layered {
  readonly known: Pair;
  private readonly size: number;
  private readonly steps: number;
  private readonly tiles: readonly Pick<Tile, 'first' | 'rows'>[];
  /** Tile by tile: by step, by the step that acts on it and by column, the rows of S and then those of K. */
  readonly entries: Float64Array;

  /** The last span is the block's own, with only its first density. `spare` is the `entries` of one that is no longer needed. */
  constructor(
    ladder: readonly Table[],
    block: Block,
    times: readonly number[],
    spans: readonly Span[],
    diffusivity: number,
    spare?: Float64Array,
  ) {
    const [size, { steps }] = [spans[0].rows.length / spans[0].count, block];
    const length = 2 * (steps * size) ** 2;
    [this.size, this.steps, this.tiles] = [size, steps, ladder[0].tiles];
    this.known = [new Float64Array(steps * size), new Float64Array(steps * size)];
    this.entries = spare?.length === length ? spare : new Float64Array(length);
    const atGauss = Array.from(gaussRule(steps + 1).nodes, (node) => stepBasis(steps).at(node));
    const shares = range(steps).map((step) => atGauss.map((own) => own[step + 1] * 2 * rootIn(block, (step + 1) / steps)));
    withScratch(() => {
      const numbers = stacked(spans);
      const history = matrixFrom(numbers, numbers.length / size, size);
      const seenOf = (table: Table): Seen => {
        const count = table.rung.lags.length;
        const densities = zeros(steps * count, size);
        let onUnknowns: Matrix | undefined;
        times.forEach((t, step) => {
          const weights = weightsAt(table, t, spans, diffusivity);
          if (!weights) return;
          const { firstRow, rowCount, entries } = weights;
          addProduct(
            rowsOf(densities, step * count, count),
            matrixFrom(entries, count, rowCount),
            rowsOf(history, firstRow, rowCount),
          );
          if (firstRow + rowCount < history.rows) return;
          const sums = entriesOf((onUnknowns ??= zeros(steps * steps, count)));
          for (let lag = 0; lag < count; lag++)
            for (let other = 0; other < steps; other++)
              for (let row = 0, entry = (lag + 1) * rowCount - steps - 1; row <= steps; row++)
                sums[(step * steps + other) * count + lag] += shares[other][row] * entries[entry++];
        });
        return { table, densities, onUnknowns };
      };
      const seen = ladder.filter(({ rung }) => rung.from < block.to).map(seenOf);
      this.tiles.forEach((_, tile) => withScratch(() => this.fillTile(seen, tile)));
    });
  }

  private fillTile(seen: readonly Seen[], index: number): void {
    const [{ size, steps }, { first, rows }] = [this, this.tiles[index]];
    const [sums, own] = [zeros(steps, 2 * rows), zeros(steps * steps, 2 * rows * size)];
    for (const { table, densities, onUnknowns } of seen) {
      withScratch(() => {
        const { columns, entries } = table.tiles[index];
        const [count, width] = [table.rung.lags.length, columns.length];
        const tile = matrixFrom(entries, count * width, 2 * rows);
        const gathered = width === size ? densities : zeros(steps * count, width);
        for (let row = 0, to = gathered.address / 8; width < size && row < steps * count; row++)
          for (let place = 0, from = densities.address / 8 + row * size; place < width; place++)
            heap[to++] = heap[from + columns[place]];
        addProduct(sums, reshape(gathered, count * width), tile);
        // Each run of successive columns is one product.
        for (let start = 0, stop = 1; onUnknowns && start < width; start = stop++) {
          while (stop < width && columns[stop] === columns[stop - 1] + 1) stop++;
          const [from, to] = [tile.address + 16 * rows * start, own.address + 16 * rows * columns[start]];
          kernels.multiplyAdd(
            steps * steps,
            2 * rows * (stop - start),
            count,
            1,
            onUnknowns.address,
            count,
            1,
            from,
            2 * rows * width,
            to,
            own.stride,
          );
        }
      });
    }
    this.place(entriesOf(sums), first, rows, this.known);
    this.entries.set(entriesOf(own), 2 * first * steps * steps * size);
  }

  private place(sums: Float64Array, first: number, rows: number, [single, slope]: Pair): void {
    for (let step = 0; step < this.steps; step++) {
      for (let row = 0; row < rows; row++) {
        single[step * this.size + first + row] = sums[2 * step * rows + row];
        slope[step * this.size + first + row] = sums[(2 * step + 1) * rows + row];
      }
    }
  }

  /** Of phi at the ends of the steps. */
  applied(unknowns: Float64Array): Pair {
    const [{ steps }, all] = [this, unknowns.length];
    const pair = [new Float64Array(all), new Float64Array(all)] as const;
    withScratch(() => {
      const vector = matrixFrom(unknowns, 1, all);
      for (const { first, rows } of this.tiles) {
        withScratch(() => {
          const tile = matrixFrom(
            this.entries.subarray(2 * first * steps * all, 2 * (first + rows) * steps * all),
            steps * all,
            2 * rows,
          );
          const sums = zeros(steps, 2 * rows);
          for (let step = 0; step < steps; step++) addProduct(rowsOf(sums, step, 1), vector, rowsOf(tile, step * all, all));
          this.place(entriesOf(sums), first, rows, pair);
        });
      }
    });
    return pair;
  }

  /** The square matrix whose rows are those of S and of K times these factors. */
  mixed([onSingle, onSlope]: Pair): Float64Array {
    const [{ steps, size, entries }, all] = [this, onSingle.length];
    const matrix = new Float64Array(all * all);
    for (const { first, rows } of this.tiles) {
      for (let index = 0; index < steps * rows; index++) {
        const [step, own] = [Math.floor(index / rows), index % rows];
        const row = step * size + first + own;
        for (let column = 0, from = 2 * all * (first * steps + step * rows) + own; column < all; column++, from += 2 * rows)
          matrix[row * all + column] = onSingle[row] * entries[from] + onSlope[row] * entries[from + rows];
      }
    }
    return matrix;
  }
}
