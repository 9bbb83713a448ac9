/** Polynomials in one variable: by their values at nodes, and by the coefficients of their powers, lowest first. */
import { entryOf, range } from './arrays.ts';
import { gaussRule, legendre } from './gauss.ts';

export function polynomialAt(powers: ArrayLike<number>, x: number): number {
  let value = 0;
  for (let power = powers.length - 1; power >= 0; power--) value = value * x + powers[power];
  return value;
}

/** The Lagrange polynomials of any distinct nodes. */
export class Lagrange {
  readonly nodes: Float64Array;
  private readonly weights: Float64Array;

  constructor(nodes: ArrayLike<number>) {
    this.nodes = Float64Array.from(nodes);
    // With this factor the products stay near 1, however many nodes there are.
    const scale = 4 / (Math.max(...this.nodes) - Math.min(...this.nodes));
    this.weights = this.nodes.map((node) =>
      this.nodes.reduce((all, other) => (other === node ? all : all / (scale * (node - other))), 1),
    );
  }

  /** The value of each, by the barycentric formula. */
  at(x: number, values: Float64Array = new Float64Array(this.nodes.length)): Float64Array {
    const { nodes, weights } = this;
    let sum = 0;
    for (let index = 0; index < nodes.length; index++) {
      if (x === nodes[index]) return values.fill(0).fill(1, index, index + 1);
      sum += values[index] = weights[index] / (x - nodes[index]);
    }
    for (let index = 0; index < nodes.length; index++) values[index] /= sum;
    return values;
  }

  slopesAt(x: number): Float64Array {
    const { nodes, weights } = this;
    const slopes = new Float64Array(nodes.length);
    this.at(x).forEach((share, row) => {
      for (let column = 0; column < nodes.length; column++) {
        const entry = column === row ? 0 : (share * weights[column]) / (weights[row] * (nodes[row] - nodes[column]));
        slopes[column] += entry;
        slopes[row] -= entry;
      }
    });
    return slopes;
  }

  /** The powers of the polynomial with these values, by Bjorck and Pereyra's differences. */
  powersOf(values: ArrayLike<number>): Float64Array {
    const { nodes } = this;
    const powers = Float64Array.from(values);
    for (let level = 1; level < nodes.length; level++)
      for (let index = nodes.length - 1; index >= level; index--)
        powers[index] = (powers[index] - powers[index - 1]) / (nodes[index] - nodes[index - level]);
    for (let level = nodes.length - 2; level >= 0; level--)
      for (let index = level; index < nodes.length - 1; index++) powers[index] -= nodes[level] * powers[index + 1];
    return powers;
  }
}

const gaussBases = new Map<number, Lagrange>();

/** On the nodes of `gaussRule(count)`. */
export const gaussLagrange = (count: number): Lagrange => entryOf(gaussBases, count, () => new Lagrange(gaussRule(count).nodes));

/** Of each node's value in the polynomial through all of them, for a few nodes that will not come again. */
export function lagrangeWeights(nodes: readonly number[], at: number): number[] {
  return nodes.map((node, index) =>
    nodes.reduce((weight, other, place) => (place === index ? weight : (weight * (at - other)) / (node - other)), 1),
  );
}

/** The zeros of a Chebyshev polynomial on [0, 1], rising. */
export const chebyshevNodes = (count: number): number[] =>
  range(count).map((index) => (1 - Math.cos((Math.PI * (index + 0.5)) / count)) / 2);

/** Chebyshev's extreme points of [0, 1], rising. */
export const lobattoNodes = (count: number): number[] =>
  range(count).map((index) => Math.sin((Math.PI * index) / (2 * count - 2)) ** 2);

/** The coefficient of one Chebyshev polynomial, from values at `lobattoNodes`. */
export function chebyshevCoefficient(values: ArrayLike<number>, degree: number): number {
  const last = values.length - 1;
  let sum = 0;
  for (let index = 0; index <= last; index++)
    sum += (index % last ? 2 : 1) * values[index] * Math.cos(degree * Math.PI * (1 - index / last));
  return sum / (degree % last ? last : 2 * last);
}

/** The size of the last two coefficients, which tells how well those values resolve a function. */
export const chebyshevTail = (values: ArrayLike<number>): number =>
  Math.abs(chebyshevCoefficient(values, values.length - 1)) + Math.abs(chebyshevCoefficient(values, values.length - 2));

const radauRules = new Map<number, number[]>();

/** Radau's points of (0, 1], the last of which is 1: the zeros of P_count - P_(count-1). */
export function radauNodes(count: number): number[] {
  return entryOf(radauRules, count, () =>
    range(count).map((index) => {
      if (index === count - 1) return 1;
      let x = Math.cos((2 * Math.PI * (count - 1 - index)) / (2 * count - 1));
      for (let step = 0; step < 12; step++) {
        const [before, last] = legendre(count, x).subarray(count - 1);
        x -= ((last - before) * (1 + x)) / (count * (last + before));
      }
      return (1 + x) / 2;
    }),
  );
}
