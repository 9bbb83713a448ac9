/** The law of a material, flux = C gradient + prestress, and what it asks of the fields at an interface. */
import { AT_REST } from '../../geometry/placement.ts';
import type { Vector } from '../../model/model.ts';
import { innerProduct, range } from '../../numerics/arrays.ts';
import { applied, identity, inverse, type Rows } from '../../numerics/small-matrix.ts';
import { dot, ZERO } from '../../numerics/vector.ts';
import { BASIS } from '../common/stiffness.ts';

/** The symmetric matrix [C prestress; prestress' 0], which takes a gradient followed by 1. */
export type Law = Rows;

/** The gradient, the flux, and the potential, which is 0 in elasticity. */
export type State = Float64Array;

export const sizeOf = (state: State): number => (state.length - 1) / 2;

/** The matrix is used up. */
export function lawOf(matrix: number[][], prestress: readonly number[]): Law {
  matrix.forEach((row, index) => row.push(prestress[index]));
  matrix.push([...prestress, 0]);
  return matrix;
}

export const matrixOf = (law: Law): number[][] => law.slice(0, -1).map((row) => row.slice(0, -1));

/** The same relation from the flux to the gradient. */
export function inverseLaw(law: Law): Law {
  const compliance = inverse(matrixOf(law));
  return lawOf(
    compliance,
    applied(compliance, law.at(-1)!).map((part) => -part),
  );
}

/** The mean of the diagonal. */
export function strengthOf(law: Law): number {
  let sum = 0;
  for (let index = 0; index < law.length - 1; index++) sum += law[index][index];
  return sum / (law.length - 1);
}

const STRAINS = new Map<number, readonly (readonly Vector[])[]>([
  [2, [...AT_REST.axes.slice(0, 2), ZERO].map((axis) => [axis])],
  [3, [...AT_REST.axes, ZERO].map((axis) => [axis])],
  [6, [...BASIS, [ZERO, ZERO, ZERO]]],
]);

/** How each column of a law comes from the derivatives of the potential or the displacement. The last does not. */
export const strainsOf = (size: number): readonly (readonly Vector[])[] => STRAINS.get(size)!;

/** The gradients that may jump across an interface with this normal, one a row. A flux times each is what may not. */
function jumpsOf(size: number, normal: Vector): number[][] {
  const strains = strainsOf(size).slice(0, size);
  return strains[0].map((_, component) => strains.map((strain) => dot(strain[component], normal)));
}

/** Sets the state's flux from its gradient. */
export function applyLaw(law: Law, state: State): State {
  const size = law.length - 1;
  for (let row = 0; row < size; row++) {
    let sum = law[row][size];
    for (let column = 0; column < size; column++) sum += law[row][column] * state[column];
    state[size + row] = sum;
  }
  return state;
}

/** Of a positive definite system, in place: the last column becomes the solution. */
function eliminate(rows: number[][]): void {
  rows.forEach((lead, pivot) => {
    for (let column = rows.length; column >= pivot; column--) lead[column] /= lead[pivot];
    for (const row of rows) {
      if (row !== lead) for (let column = rows.length; column >= pivot; column--) row[column] -= row[pivot] * lead[column];
    }
  });
}

/** The state in this material whose flux agrees with the given one along `ways`, and whose gradient differs only along those. */
export function matched(law: Law, ways: Rows, given: State): State {
  const size = law.length - 1;
  const state = applyLaw(law, given.slice());
  const misfit = ways[0].map((_, index) => given[size + index] - state[size + index]);
  const rows = ways.map((way) => {
    const pulled = way.map((_, row) => innerProduct(way, law[row]));
    return [...ways.map((other) => innerProduct(other, pulled)), innerProduct(way, misfit)];
  });
  eliminate(rows);
  ways.forEach((way, index) => way.forEach((part, row) => (state[row] += part * rows[index][ways.length])));
  return applyLaw(law, state);
}

/** The jump at a bonded interface: the state in this material that has the given one's tangential gradient and normal flux. */
export const across = (law: Law, normal: Vector, given: State): State => matched(law, jumpsOf(law.length - 1, normal), given);

const UNITS = new Map([2, 3, 6].map((size) => [size, identity(size)]));

/** The state in this material that has the given one's flux. */
export const underFlux = (law: Law, given: State): State => matched(law, UNITS.get(law.length - 1)!, given);

/** The part of a state's flux that crosses a plane with this normal. */
export function crossingFlux(normal: Vector, given: State): Float64Array {
  const size = sizeOf(given);
  return across(identity(size + 1), normal, given.slice().fill(0, 0, size)).subarray(0, size);
}

/** The gradients that may not jump, one a row. */
export function tangentsOf(size: number, first: Vector, second: Vector): number[][] {
  if (size < 6) return [first, second].slice(0, size - 1).map((tangent) => tangent.slice(0, size));
  const product = (a: Vector, b: Vector): number[] => range(6).map((s) => innerProduct(a, applied(BASIS[s], b)));
  return [product(first, first), product(second, second), product(first, second)];
}
