/**
 * The nodes of one layer, and the function U that their values stand for (Li and Greengard, "Strongly consistent marching schemes
 * for the wave equation"). In each cell U is the polynomial of the given degree that fits degree + 2 nodes round the cell by least
 * squares, and one node more where those span a cut cell. U jumps at the nodes, where its value is the mean of both sides.
 * Places are counted in regular cells from the layer's lower end.
 */
import { accumulate, clamp, entryOf, innerProduct, normOf, range } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';

/** Weights on the nodes from `first` on. */
export interface Stencil {
  readonly first: number;
  readonly weights: Float64Array;
}

export function combined(terms: readonly (readonly [factor: number, Stencil])[]): Stencil {
  const first = Math.min(...terms.map(([, stencil]) => stencil.first));
  const weights = new Float64Array(Math.max(...terms.map(([, stencil]) => stencil.first + stencil.weights.length)) - first);
  for (const [factor, stencil] of terms) accumulate(weights.subarray(stencil.first - first), stencil.weights, factor);
  return { first, weights };
}

/** For each power of x, the weights on the nodes that give its coefficient in the fit. By Gram and Schmidt's QR, taken twice. */
function fitOf(nodes: readonly number[], degree: number): Float64Array[] {
  const [columns, powers] = [[] as Float64Array[], [] as Float64Array[]];
  for (let power = 0; power <= degree; power++) {
    const column = Float64Array.from(nodes, (x) => x ** power);
    const own = new Float64Array(degree + 1).fill(1, power, power + 1);
    for (const earlier of [...range(power), ...range(power)]) {
      const share = innerProduct(columns[earlier], column);
      accumulate(column, columns[earlier], -share);
      accumulate(own, powers[earlier], -share);
    }
    const norm = normOf(column);
    columns.push(column.map((value) => value / norm));
    powers.push(own.map((value) => value / norm));
  }
  return range(degree + 1).map((power) => {
    const weights = new Float64Array(nodes.length);
    columns.forEach((column, index) => accumulate(weights, column, powers[index][power]));
    return weights;
  });
}

export interface GridPlan {
  readonly degree: number;
  readonly cells: number;
  /** The first and the last, as fractions of a regular one. */
  readonly endCells: readonly [number, number];
  /** U then has one degree more, on the same nodes. No scheme steps with that: it only shows how well the usual U is read. */
  readonly isRaised?: boolean;
}

export const fewestCells = (degree: number, endCells: GridPlan['endCells']): number =>
  degree + 1 + endCells.filter((cell) => cell < 1).length;

export class LayerGrid {
  readonly plan: GridPlan;
  readonly nodes: number;
  readonly length: number;
  private readonly fits = new Map<number, Float64Array[]>();

  constructor(plan: GridPlan) {
    this.plan = plan;
    this.nodes = plan.cells + 1;
    this.length = plan.cells - 2 + plan.endCells[0] + plan.endCells[1];
  }

  place(node: number): number {
    return node === 0 ? 0 : node === this.plan.cells ? this.length : node - 1 + this.plan.endCells[0];
  }

  /** U in one cell, or its slope. */
  private inCell(cell: number, place: number, isSlope: boolean): Stencil {
    const { degree, cells, endCells, isRaised } = this.plan;
    const highest = isRaised ? degree + 1 : degree;
    let count = degree + 2;
    let first = clamp(cell - degree / 2, 0, this.nodes - count);
    if (first === 0 && endCells[0] < 1) count++;
    if (first + count === this.nodes && endCells[1] < 1) [first, count] = [Math.max(0, first - 1), count + 1];
    const [middle, radius] = [(this.place(first) + this.place(first + count - 1)) / 2, (count - 1) / 2];
    const isRegular = first > 0 && first + count <= cells;
    const fit = entryOf(this.fits, isRegular ? -1 : first * 16 + count, () =>
      fitOf(
        range(count).map((node) => (isRegular ? node - radius : this.place(first + node) - middle) / radius),
        highest,
      ),
    );
    const [x, weights] = [(place - middle) / radius, new Float64Array(count)];
    for (let power = Number(isSlope); power <= highest; power++)
      accumulate(weights, fit[power], isSlope ? (power * x ** (power - 1)) / radius : x ** power);
    return { first, weights };
  }

  /** U, or its slope per regular cell. */
  at(place: number, isSlope = false): Stencil {
    const { cells, endCells } = this.plan;
    const slack = 1e-12 + 2e-15 * cells;
    const [below, above] = [-slack, slack].map((shift) => clamp(Math.floor(place + shift + 1 - endCells[0]), 0, cells - 1));
    if (below === above) return this.inCell(below, place, isSlope);
    return combined([below, above].map((cell) => [0.5, this.inCell(cell, place, isSlope)]));
  }

  /** The weight of each node in the integral of U. Away from the ends it is 1. */
  integral(): Float64Array {
    const { cells, degree } = this.plan;
    const [rule, sums, near] = [gaussRule(degree / 2 + 1), new Float64Array(this.nodes), degree + 3];
    for (let cell = 0; cell < cells; cell = cell === 2 * near ? Math.max(cell + 1, cells - 2 * near - 1) : cell + 1) {
      const [from, width] = [this.place(cell), this.place(cell + 1) - this.place(cell)];
      rule.nodes.forEach((share, index) => {
        const { first, weights } = this.inCell(cell, from + share * width, false);
        accumulate(sums.subarray(first), weights, width * rule.weights[index]);
      });
    }
    return sums.fill(1, near, Math.max(near, this.nodes - near));
  }
}
