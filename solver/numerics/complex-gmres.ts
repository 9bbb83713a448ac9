/** As gmres.ts, for complex vectors whose real parts each stand before their imaginary parts. */
import type { Complex } from '../model/results.ts';
import { normOf } from './arrays.ts';
import { complex, conjugate, difference, modulus, product, quotient, stretched, sum } from './complex.ts';

/** target += factor source */
export function addComplexMultiple(target: Float64Array, source: Float64Array, { re, im }: Complex): void {
  for (let index = 0; index < source.length; index += 2) {
    target[index] += re * source[index] - im * source[index + 1];
    target[index + 1] += re * source[index + 1] + im * source[index];
  }
}

/** One step of modified Gram-Schmidt in one sweep: vector -= share earlier. Returns its share of `next`. */
function takeOff(vector: Float64Array, earlier: Float64Array, { re, im }: Complex, next: Float64Array): Complex {
  let [along, across] = [0, 0];
  for (let index = 0; index < vector.length; index += 2) {
    const real = (vector[index] -= re * earlier[index] - im * earlier[index + 1]);
    const imaginary = (vector[index + 1] -= re * earlier[index + 1] + im * earlier[index]);
    along += next[index] * real + next[index + 1] * imaginary;
    across += next[index] * imaginary - next[index + 1] * real;
  }
  return complex(along, across);
}

function divided(vector: Float64Array, size: number): Float64Array {
  const result = new Float64Array(vector.length);
  for (let index = 0; index < vector.length; index++) result[index] = vector[index] / size;
  return result;
}

export class ComplexKrylovSpace {
  readonly basis: Float64Array[];
  private readonly triangle: Complex[][] = [];
  private readonly rotations: { readonly cosine: Complex; readonly sine: number }[] = [];
  private readonly rightSide: Complex[];

  constructor(residual: Float64Array) {
    const size = normOf(residual);
    this.basis = [divided(residual, size)];
    this.rightSide = [complex(size)];
  }

  get residualNorm(): number {
    return modulus(this.rightSide[this.triangle.length]);
  }

  extend(vector: Float64Array): void {
    const { basis, rightSide } = this;
    const column = [takeOff(vector, basis[0], complex(0), basis[0])];
    for (let index = 0; index < basis.length; index++)
      column.push(takeOff(vector, basis[index], column[index], basis[index + 1] ?? vector));
    const size = Math.sqrt(column.pop()!.re);
    basis.push(divided(vector, size));
    for (const [row, { cosine, sine }] of this.rotations.entries()) {
      const [upper, lower] = [column[row], column[row + 1]];
      column[row] = sum(product(conjugate(cosine), upper), stretched(lower, sine));
      column[row + 1] = difference(product(cosine, lower), stretched(upper, sine));
    }
    const last = column.length - 1;
    const diagonal = Math.hypot(modulus(column[last]), size);
    const rotation = { cosine: stretched(column[last], 1 / diagonal), sine: size / diagonal };
    column[last] = complex(diagonal);
    this.rotations.push(rotation);
    this.triangle.push(column);
    rightSide.push(stretched(rightSide[last], -rotation.sine));
    rightSide[last] = product(conjugate(rotation.cosine), rightSide[last]);
  }

  solution(): Float64Array {
    const [shares, total] = [[...this.rightSide], new Float64Array(this.basis[0].length)];
    for (let step = this.triangle.length - 1; step >= 0; step--) {
      const column = this.triangle[step];
      const share = quotient(shares[step], column[step]);
      for (let row = 0; row < step; row++) shares[row] = difference(shares[row], product(share, column[row]));
      addComplexMultiple(total, this.basis[step], share);
    }
    return total;
  }
}
