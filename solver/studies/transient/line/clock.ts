/**
 * One step in time. Within it, temperatures and positions are polynomials in s, the root of the time elapsed since the last
 * restart, and fluxes are such polynomials over s. So the first step after a jump has the true form of the solution.
 */
import { entryOf, innerProduct, sumOf } from '../../../numerics/arrays.ts';
import { gaussRule, legendre } from '../../../numerics/gauss.ts';
import { radauNodes } from '../../../numerics/polynomials.ts';
import { applied, inverse, type Rows } from '../../../numerics/small-matrix.ts';
import { justAfter } from '../common/grids.ts';

/** Points of [0, 1] at which equations are collocated. */
export interface Nodes {
  readonly points: readonly number[];
  readonly barycentric: readonly number[];
  /** From values to Legendre coefficients, and to the integrals from 0 to each point. */
  readonly modes: Rows;
  readonly integrals: Rows;
  readonly weights: readonly number[];
}

function lagrangeAt(
  { points, barycentric }: Pick<Nodes, 'points' | 'barycentric'>,
  at: number,
  into: Float64Array,
  first = 0,
): void {
  let sum = 0;
  for (let node = 0; node < points.length; node++) sum += into[first + node] = barycentric[node] / (at - points[node] || 1e-100);
  for (let node = 0; node < points.length; node++) into[first + node] /= sum;
}

function nodesAt(points: readonly number[]): Nodes {
  const count = points.length;
  const barycentric = points.map((point) =>
    points.reduce((product, other) => (other === point ? product : product / (point - other)), 1),
  );
  const modes = inverse(points.map((point) => [...legendre(count - 1, 2 * point - 1)]));
  const [rule, basis] = [gaussRule(count), new Float64Array(count)];
  const integrals = points.map((end) => {
    const row = points.map(() => 0);
    rule.nodes.forEach((node, index) => {
      lagrangeAt({ points, barycentric }, end * node, basis);
      basis.forEach((value, column) => (row[column] += end * rule.weights[index] * value));
    });
    return row;
  });
  return { points, barycentric, modes, integrals, weights: modes[0] };
}

const known = new Map<number, Nodes>();
export const radauRule = (count: number): Nodes => entryOf(known, count, () => nodesAt(radauNodes(count)));
export const gaussNodes = (count: number): Nodes => entryOf(known, -count, () => nodesAt([...gaussRule(count).nodes]));

/** `from` and `to` are times elapsed since `origin`. */
export interface Span {
  readonly origin: number;
  readonly from: number;
  readonly to: number;
}

export class Clock implements Span {
  readonly origin: number;
  readonly from: number;
  readonly to: number;
  readonly nodes: Nodes;
  readonly order: number;
  /** Of the step in s. */
  readonly start: number;
  readonly width: number;
  /** At each node: s, the time since the origin, and the time at which data are read. */
  readonly roots: readonly number[];
  readonly elapsed: readonly number[];
  readonly times: readonly number[];
  private readonly scratch: Float64Array;

  constructor({ origin, from, to }: Span, nodes: Nodes) {
    [this.origin, this.from, this.to, this.nodes, this.order] = [origin, from, to, nodes, nodes.points.length];
    this.start = Math.sqrt(from);
    this.width = (to - from) / (Math.sqrt(to) + this.start);
    this.roots = nodes.points.map((point) => this.start + point * this.width);
    this.elapsed = this.roots.map((root, node) => (nodes.points[node] === 1 ? to : root * root));
    this.times = this.elapsed.map((elapsed) => this.timeOf(elapsed));
    this.scratch = new Float64Array(this.order);
  }

  timeOf(elapsed: number): number {
    return Math.max(this.origin + elapsed, justAfter(this.origin));
  }

  /** From 0 to 1 along the step. */
  shareOf(elapsed: number): number {
    return (elapsed - this.from) / (Math.sqrt(elapsed) + this.start || 1) / this.width;
  }

  /** The polynomials that are 1 at one node and 0 at the others. */
  basisAt(elapsed: number, into: Float64Array, first = 0): void {
    lagrangeAt(this.nodes, this.shareOf(elapsed), into, first);
  }

  /** Of a temperature with these values at the nodes. */
  levelAt(values: ArrayLike<number>, elapsed: number): number {
    this.basisAt(elapsed, this.scratch);
    return innerProduct(this.scratch, values);
  }

  /** Of a flux or another rate. */
  rateAt(values: ArrayLike<number>, elapsed: number): number {
    this.basisAt(elapsed, this.scratch);
    return this.scratch.reduce((sum, basis, node) => sum + basis * values[node] * this.roots[node], 0) / Math.sqrt(elapsed);
  }

  private slopesOf(rates: ArrayLike<number>): number[] {
    return this.roots.map((root, node) => 2 * root * this.width * rates[node]);
  }

  /** Of a rate over time, across the step, and from its start to each node. */
  total(rates: ArrayLike<number>): number {
    return innerProduct(this.nodes.weights, this.slopesOf(rates));
  }

  totals(rates: ArrayLike<number>): number[] {
    return applied(this.nodes.integrals, this.slopesOf(rates));
  }

  /** The size of the last two Legendre terms: what the step fails to resolve. */
  levelTail(values: ArrayLike<number>): number {
    const changes = Array.from(values, (value) => value - values[0]);
    return sumOf(this.nodes.modes.slice(-2), (row) => Math.abs(innerProduct(row, changes)));
  }

  rateTail(values: ArrayLike<number>): number {
    return this.levelTail(this.roots.map((root, node) => (root * values[node]) / (this.start + this.width)));
  }
}
