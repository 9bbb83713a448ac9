/**
 * The Galerkin matrices of the single layer S and of its normal derivative K, between all splines of a region, at a ladder of lags.
 * They depend on the lag alone and are smooth in its logarithm, so one table serves every step of every grid in time. A rung spans
 * a decade, and keeps only the entries that its Gaussians reach. K is the transpose of the double layer's matrix, which makes
 * the heat that a spline sends through the walls exact.
 */
import { accumulate, entryOf, innerProduct, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { gaussLagrange } from '../../../numerics/polynomials.ts';
import { nodesFor, type Rung, rungOf } from '../potentials/lags.ts';
import type { Layers } from '../potentials/layers.ts';
import { tipFactors } from '../potentials/tips.ts';
import type { SplineSpace } from './space.ts';
import { fillWide, type Skeleton, skeletonOf } from './wide.ts';

/** Some successive rows of all matrices of a rung. */
export interface Tile {
  readonly first: number;
  readonly rows: number;
  readonly columns: Int32Array;
  /** By lag, then by column: the rows of S, and then those of K. */
  readonly entries: Float64Array;
}

export interface Table {
  /** A tip, which sums all lags below a rung, has just their mean, and its matrices are integrals. */
  readonly rung: Rung;
  readonly isTip: boolean;
  readonly tiles: readonly Tile[];
  /** By lag, the part of each spline's heat that is still in the region. */
  readonly kept: readonly Float64Array[];
}

const TILE = 12;
/** Panels whose nodes go to the kernel at once. */
const BATCH = 16;

/** For each panel, those that may come within a distance of it. */
function neighboursOf({ sides }: SplineSpace, reach: number): number[][] {
  const discs = sides.map(({ path }) => [...path.pointAt(0), path.radius()]);
  return discs.map(([x, y, radius]) =>
    range(discs.length).filter(
      (other) => (discs[other][0] - x) ** 2 + (discs[other][1] - y) ** 2 <= (reach + radius + discs[other][2]) ** 2,
    ),
  );
}

export class Tables {
  readonly space: SplineSpace;
  readonly layers: Layers;
  private readonly end: number;
  private readonly youngest: number;
  private readonly targets: Float64Array;
  private readonly moments: Float64Array;
  private readonly rungs = new Map<number, Omit<Table, 'kept'>>();
  private readonly ladders = new Map<number, Table[]>();

  /** `youngest` is the least time from a sudden change to an output. */
  constructor(space: SplineSpace, layers: Layers, end: number, youngest: number) {
    [this.space, this.layers, this.end, this.youngest] = [space, layers, end, youngest];
    this.moments = new Float64Array(2 * space.order * space.numbers.length);
    this.targets = Float64Array.from(space.points.flatMap(({ x, y }) => [x, y]));
  }

  /** Adds to the pairs (S, D) of a whole matrix, by rows, what these panels feel. */
  private addAt(lag: number, factor: number, matrix: Float64Array, panels: readonly number[]): void {
    const { order, size, numbers, shapes, values, weights, nodeCount } = this.space;
    const [length, moments] = [2 * order + 2, this.moments];
    for (let batch = 0; batch < panels.length; batch += BATCH) {
      const own = panels.slice(batch, batch + BATCH);
      const targets = new Float64Array(2 * nodeCount * own.length);
      own.forEach((panel, slot) =>
        targets.set(this.targets.subarray(2 * panel * nodeCount, 2 * (panel + 1) * nodeCount), 2 * slot * nodeCount),
      );
      const blocks = this.layers.blocks(lag, lag, targets);
      const heads = new Int32Array(blocks.buffer);
      for (let at = 0; at < blocks.length;) {
        const slot = Math.floor(heads[2 * at] / nodeCount);
        const [panel, reached] = [own[slot], new Set<number>()];
        for (; at < blocks.length && heads[2 * at] < (slot + 1) * nodeCount; at += length) {
          const node = (panel - slot) * nodeCount + heads[2 * at];
          const source = heads[2 * at + 1];
          reached.add(source);
          for (let test = 0, entry = 2 * order * order * source; test < order; test++) {
            const weight = factor * weights[node] * values[node * order + test];
            for (let part = at + 2; part < at + length; part++) moments[entry++] += weight * blocks[part];
          }
        }
        for (const source of reached) {
          for (let test = 0, entry = 2 * order * order * source; test < order; test++, entry += 2 * order) {
            const row = size * numbers[panel * order + test];
            for (let spline = source * order; spline < (source + 1) * order; spline++) {
              let single = 0;
              let double = 0;
              for (let power = 0; power < order; power++) {
                single += shapes[spline * order + power] * moments[entry + 2 * power];
                double += shapes[spline * order + power] * moments[entry + 2 * power + 1];
              }
              matrix[2 * (row + numbers[spline])] += single;
              matrix[2 * (row + numbers[spline]) + 1] += double;
            }
          }
          moments.fill(0, 2 * order * order * source, 2 * order * order * (source + 1));
        }
      }
    }
  }

  private async tabulated(rung: Rung, fill: (lag: number, matrix: Float64Array) => Promise<void>): Promise<Tile[]> {
    const { order, size, numbers } = this.space;
    const reached = range(Math.ceil(size / TILE)).map(() => new Set<number>());
    neighboursOf(this.space, 2 * Math.sqrt(this.layers.diffusivity * rung.to * this.layers.exponent)).forEach((others, panel) => {
      for (const tile of new Set(numbers.subarray(panel * order, (panel + 1) * order).map((row) => row / TILE)))
        for (const other of others)
          for (let spline = other * order; spline < (other + 1) * order; spline++) reached[tile].add(numbers[spline]);
    });
    const tiles = reached.map((columns, tile): Tile => {
      const rows = Math.min(TILE, size - tile * TILE);
      const entries = new Float64Array(rung.lags.length * columns.size * 2 * rows);
      return { first: tile * TILE, rows, columns: Int32Array.from(columns).sort(), entries };
    });
    const matrix = new Float64Array(2 * size * size);
    for (const [node, lag] of rung.lags.entries()) {
      await fill(lag, matrix.fill(0));
      for (const { first, rows, columns, entries } of tiles) {
        for (let index = 0, entry = node * columns.length * 2 * rows; index < columns.length; index++, entry += rows) {
          for (let row = first; row < first + rows; row++, entry++) {
            entries[entry] = matrix[2 * (row * size + columns[index])];
            entries[entry + rows] = matrix[2 * (columns[index] * size + row) + 1];
          }
        }
      }
    }
    return tiles;
  }

  private rungTiles(rung: Rung, breathe: () => Promise<void>): Promise<Tile[]> {
    const { space } = this;
    const { diffusivity, exponent } = this.layers;
    const skeletons = new Map<number, Skeleton | undefined>();
    return this.tabulated(rung, (lag, matrix) => {
      const least = diffusivity * (lag * lag > rung.from * rung.to ? Math.sqrt(rung.from * rung.to) : rung.from);
      const pairs = (): number => sumOf(neighboursOf(space, 2 * Math.sqrt(2 * least * exponent)), ({ length }) => length);
      if (!skeletons.has(least)) skeletons.set(least, skeletonOf(space, least, exponent, pairs()));
      const skeleton = skeletons.get(least);
      if (skeleton) fillWide(skeleton, diffusivity * lag, matrix);
      else this.addAt(lag, 1, matrix, range(space.sides.length));
      return breathe();
    });
  }

  /** All lags up to this one: Gauss nodes in log(lag), down to where the formulas for a smooth wall hold. */
  private async tipBelow(to: number, breathe: () => Promise<void>): Promise<Omit<Table, 'kept'>> {
    const { space, layers } = this;
    const { diffusivity, exponent } = layers;
    const decades = space.sides.map(({ path }) => {
      const length = path.length();
      const width = Math.min(
        Math.exp(-exponent / 1.5) * (length / 2) ** 2,
        Math.min(length / 200, layers.clearance) ** 2 / (4 * exponent),
      );
      return Math.max(0, Math.ceil(Math.log10((diffusivity * to) / width)));
    });
    const rung = { from: 0, to, lags: Float64Array.of(to / 3) };
    const tiles = await this.tabulated(rung, async (_, matrix) => {
      const factors = space.points.map((point, node) =>
        tipFactors(point, 0, (diffusivity * to) / 10 ** decades[Math.floor(node / space.nodeCount)], diffusivity),
      );
      for (const layer of [0, 1])
        space.forEachProduct(
          (node) => factors[node][layer],
          (row, column, value) => (matrix[2 * (row * space.size + column) + layer] += value),
        );
      const { nodes, weights } = gaussRule(nodesFor(1, exponent, true) - 1);
      for (const decade of range(largestOf(decades, (count) => count))) {
        const panels = range(decades.length).filter((panel) => decades[panel] > decade);
        nodes.forEach((node, index) => {
          const lag = to / 10 ** (decade + node);
          this.addAt(lag, diffusivity * lag * weights[index] * Math.LN10, matrix, panels);
        });
        await breathe();
      }
    });
    return { rung, isTip: true, tiles };
  }

  /** The tip and the rungs above it, rising, for a grid with no shorter step than this. */
  async ladderFor(shortest: number, breathe: () => Promise<void>): Promise<Table[]> {
    const { end, youngest, layers } = this;
    const needed = Math.ceil(Math.log10(end / Math.min(0.1 * shortest, youngest * Math.exp(-layers.exponent / 2))));
    const known = [...this.ladders].find(([depth]) => depth >= needed);
    if (known) return known[1];
    // One decade more serves the grids that halve these steps.
    const depth = Math.max(needed, Math.ceil(Math.log10((300 * end) / shortest)));
    const tables = [await this.tipBelow(end / 10 ** depth, breathe)];
    for (const decade of range(depth).toReversed()) {
      if (!this.rungs.has(decade)) {
        const to = end / 10 ** decade;
        const rung = rungOf(end / 10 ** (decade + 1), to, nodesFor(1, layers.exponent, to < youngest / 100));
        const tiles = await this.rungTiles(rung, breathe);
        this.rungs.set(decade, { rung, isTip: false, tiles });
      }
      tables.push(this.rungs.get(decade)!);
    }
    return entryOf(this.ladders, depth, () => this.withKept(tables));
  }

  /** Half of a spline's heat starts in the region, and the sums of K's columns are the rates at which more comes in. */
  private withKept(tables: readonly Omit<Table, 'kept'>[]): Table[] {
    const held = this.space.lengths.map((length) => length / 2);
    return tables.map((table) => {
      const { lags, from, to } = table.rung;
      const rates = range(lags.length).map(() => new Float64Array(held.length));
      for (const { rows, columns, entries } of table.tiles)
        for (let node = 0, entry = rows; node < lags.length; node++)
          for (let index = 0; index < columns.length; index++, entry += rows)
            for (let row = 0; row < rows; row++) rates[node][columns[index]] += entries[entry++];
      if (table.isTip) {
        accumulate(held, rates[0]);
        return { ...table, kept: [held.map((value) => value * to * this.layers.diffusivity)] };
      }
      const { nodes, weights } = gaussRule(lags.length);
      const heldAt = (share: number): Float64Array => {
        const [sum, shares] = [held.slice(), Array.from(nodes, (node) => gaussLagrange(lags.length).at(share * node))];
        rates.forEach((rate, node) => {
          const integral =
            share *
            innerProduct(
              weights,
              shares.map((own) => own[node]),
            );
          accumulate(sum, rate, integral * Math.log(to / from) * lags[node] * this.layers.diffusivity);
        });
        return sum;
      };
      const kept = Array.from(nodes, heldAt);
      held.set(heldAt(1));
      return { ...table, kept };
    });
  }
}
