/** Rational B-spline curves and surfaces with their first derivatives. Beyond its ends a spline continues its last span. */
import type { Vector } from '../model/model.ts';

/** One direction of a spline. */
export interface Basis {
  readonly degree: number;
  /** With repeats. A periodic spline's are continued at both ends, and its poles are taken cyclically. */
  readonly knots: readonly number[];
  /** The distinct knots, from the start of the range to its end. */
  readonly breaks: readonly number[];
  readonly periodic: boolean;
  readonly poleCount: number;
}

export function basisOf(degree: number, breaks: number[], repeats: number[], periodic: boolean, poleCount: number): Basis {
  const knots = breaks.flatMap((knot, index) => Array<number>(repeats[index]).fill(knot));
  if (periodic) {
    const period = breaks[breaks.length - 1] - breaks[0];
    for (let added = repeats[0]; added <= degree; added++) {
      knots.unshift(knots[poleCount - 1] - period);
      knots.push(knots[knots.length - poleCount] + period);
    }
  }
  return { degree, knots, breaks, periodic, poleCount };
}

export const bezierBasis = (degree: number): Basis => basisOf(degree, [0, 1], [degree + 1, degree + 1], false, degree + 1);

/** The functions that are not zero at the parameter, by the Cox-de Boor recurrence, and the index of the first. */
function basisAt(basis: Basis, parameter: number): { first: number; values: number[]; slopes: number[] } {
  const { degree, knots } = basis;
  let [low, high] = [degree, knots.length - degree - 1];
  const period = knots[high] - knots[low];
  const t = basis.periodic ? parameter - period * Math.floor((parameter - knots[low]) / period) : parameter;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (t < knots[middle]) high = middle;
    else low = middle;
  }
  const values = [1];
  const slopes: number[] = [];
  for (let order = 1; order <= degree; order++) {
    let [carried, before] = [0, 0];
    for (let index = 0; index < order; index++) {
      const left = knots[low + 1 - order + index];
      const right = knots[low + 1 + index];
      const share = values[index] / (right - left);
      values[index] = carried + (right - t) * share;
      carried = (t - left) * share;
      if (order === degree) slopes.push(degree * (before - share));
      before = share;
    }
    values.push(carried);
    if (order === degree) slopes.push(degree * before);
  }
  return { first: low - degree, values, slopes };
}

/** The quotient rule, for sums that hold w x, w y, w z, w and then their derivatives. */
function derivative(sums: number[], at: number, point: Vector): Vector {
  const [weight, slope] = [sums[3], sums[at + 3]];
  return [
    (sums[at] - slope * point[0]) / weight,
    (sums[at + 1] - slope * point[1]) / weight,
    (sums[at + 2] - slope * point[2]) / weight,
  ];
}

/** `poles` holds w x, w y, w z, w of each pole. */
export function splineCurveAt(basis: Basis, poles: readonly number[], t: number): [Vector, Vector] {
  const { first, values, slopes } = basisAt(basis, t);
  const sums = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let index = 0; index <= basis.degree; index++) {
    const pole = 4 * ((first + index) % basis.poleCount);
    for (let axis = 0; axis < 4; axis++) {
      sums[axis] += values[index] * poles[pole + axis];
      sums[4 + axis] += slopes[index] * poles[pole + axis];
    }
  }
  const point: Vector = [sums[0] / sums[3], sums[1] / sums[3], sums[2] / sums[3]];
  return [point, derivative(sums, 4, point)];
}

/** The poles are listed with v running fastest. */
export function splineSurfaceAt(
  bases: readonly Basis[],
  poles: readonly number[],
  u: number,
  v: number,
): [Vector, Vector, Vector] {
  const [alongU, alongV] = [basisAt(bases[0], u), basisAt(bases[1], v)];
  const sums = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let row = 0; row <= bases[0].degree; row++) {
    const start = ((alongU.first + row) % bases[0].poleCount) * bases[1].poleCount;
    for (let axis = 0; axis < 4; axis++) {
      let value = 0;
      let slope = 0;
      for (let column = 0; column <= bases[1].degree; column++) {
        const pole = poles[4 * (start + ((alongV.first + column) % bases[1].poleCount)) + axis];
        value += alongV.values[column] * pole;
        slope += alongV.slopes[column] * pole;
      }
      sums[axis] += alongU.values[row] * value;
      sums[4 + axis] += alongU.slopes[row] * value;
      sums[8 + axis] += alongU.values[row] * slope;
    }
  }
  const point: Vector = [sums[0] / sums[3], sums[1] / sums[3], sums[2] / sums[3]];
  return [point, derivative(sums, 4, point), derivative(sums, 8, point)];
}
