/** Gauss-Legendre rules on [0, 1], and the Legendre polynomials behind them. */

export interface Rule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** P_0 to P_degree at x in [-1, 1]. */
export function legendre(degree: number, x: number): Float64Array {
  const values = new Float64Array(degree + 1).fill(1);
  if (degree > 0) values[1] = x;
  for (let k = 1; k < degree; k++) values[k + 1] = ((2 * k + 1) * x * values[k] - k * values[k - 1]) / (k + 1);
  return values;
}

const rules = new Map<number, Rule>();

/** Exact to degree 2 count - 1. The arrays are shared: do not change them. */
export function gaussRule(count: number): Rule {
  const known = rules.get(count);
  if (known) return known;
  const rule = { nodes: new Float64Array(count), weights: new Float64Array(count) };
  for (let index = 0; index < count; index++) {
    let x = -Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 6; step++) {
      const values = legendre(count, x);
      slope = (count * (values[count - 1] - x * values[count])) / (1 - x * x);
      x -= values[count] / slope;
    }
    rule.nodes[index] = (1 + x) / 2;
    rule.weights[index] = 1 / ((1 - x * x) * slope * slope);
  }
  rules.set(count, rule);
  return rule;
}

/**
 * Weights at the nodes of `gaussRule(count)` for the integral of f(x) log(x) over [0, 1], exact below degree count.
 * The integral of P_k(2x - 1) log(x) is -1 for k = 0 and (-1)^(k+1) / (k (k + 1)) above.
 */
export function logarithmicWeights(count: number): Float64Array {
  const { nodes, weights } = gaussRule(count);
  return weights.map((weight, index) => {
    const values = legendre(count - 1, 2 * nodes[index] - 1);
    let sum = -1;
    for (let k = 1; k < count; k++) sum += ((k % 2 ? 1 : -1) * (2 * k + 1) * values[k]) / (k * (k + 1));
    return weight * sum;
  });
}

/** The weights at the nodes of `gaussRule(count)` that give a function's coefficient of one Legendre polynomial. */
export function legendreWeights(count: number, degree: number): Float64Array {
  const { nodes, weights } = gaussRule(count);
  return nodes.map((node, index) => (2 * degree + 1) * weights[index] * legendre(degree, 2 * node - 1)[degree]);
}
