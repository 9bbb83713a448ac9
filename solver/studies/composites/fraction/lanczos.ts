/**
 * Bergman and Dunn's operator, Gamma = P theta P, on the vector modes of a band, and its continued fraction by Lanczos's method.
 * The primal side projects onto gradients, P = u u' with u = g / |g|, and the dual onto fields without divergence, P = I - u u'.
 */
import { forEachMode, modesLength, type BandTransform } from '../../../grid/band.ts';
import type { Counts } from '../../../grid/grid.ts';
import type { Complex } from '../../../model/results.ts';
import { accumulate, range, sharedZeros } from '../../../numerics/arrays.ts';
import { complex, difference, modulus, NOUGHT, product, quotient, reciprocal, stretched, sum } from '../../../numerics/complex.ts';
import { length } from '../../../numerics/vector.ts';
import type { CellProblem } from '../posing/problem.ts';
import { waveOf, type Indicator } from './indicator.ts';

export type Side = 'primal' | 'dual';
export type Modes = Float64Array[];

export class Operator {
  readonly band: Counts;
  readonly indicator: Indicator;
  /** For each place: the unit wave vector, 1 / |g|, and how often the mode counts, which is 0 for the mean and for padding. */
  readonly directions: readonly Float64Array[];
  readonly wavelengths: Float64Array;
  private readonly weights: Float64Array;
  private readonly middle: number;

  constructor(problem: CellProblem, band: Counts, indicator: Indicator) {
    const size = modesLength(band);
    [this.band, this.indicator] = [band, indicator];
    [this.directions, this.wavelengths, this.weights] = [
      band.map(() => new Float64Array(size)),
      new Float64Array(size),
      new Float64Array(size),
    ];
    this.middle = (size - modesLength([band[0]])) / 2;
    forEachMode(band, (place, indices) => {
      const wave = waveOf(problem, indices);
      for (const part of length(wave) > 0 ? [place, place + 2] : []) {
        this.directions.forEach((direction, axis) => (direction[part] = wave[axis] / length(wave)));
        [this.wavelengths[part], this.weights[part]] = [1 / length(wave), indices[0] === 0 ? 1 : 2];
      }
    });
  }

  blank(): Modes {
    return this.band.map(() => sharedZeros(this.weights.length));
  }

  /** A uniform field. */
  uniform(vector: readonly number[]): Modes {
    const modes = this.blank();
    modes.forEach((own, axis) => (own[this.middle] = vector[axis]));
    return modes;
  }

  /** P theta, in place. */
  async apply(modes: Modes, side: Side, transform: BandTransform): Promise<void> {
    await transform.multiply(modes, this.indicator.values);
    const { directions, weights } = this;
    for (let place = 0; place < weights.length; place++) {
      let along = 0;
      for (let axis = 0; axis < modes.length; axis++) along += directions[axis][place] * modes[axis][place];
      for (let axis = 0; axis < modes.length; axis++) {
        const gradient = along * directions[axis][place];
        modes[axis][place] = side === 'primal' || weights[place] === 0 ? gradient : modes[axis][place] - gradient;
      }
    }
  }

  product(first: Modes, second: Modes): number {
    const { weights } = this;
    let total = 0;
    for (const [axis, a] of first.entries())
      for (let place = 0, b = second[axis]; place < weights.length; place++) total += weights[place] * a[place] * b[place];
    return total;
  }
}

/** The materials of phases 1 and 2: permittivities on the primal side, and their reciprocals on the dual. */
export type Pair = readonly [Complex, Complex];

/** A norm below this is rounding: the Krylov space is then whole. */
const EXHAUSTED = 1e-11;

/** The recurrence from v = P theta e. It can be taken further at any time. */
export class Recurrence {
  /** The diagonal of the tridiagonal matrix T. */
  readonly diagonal: number[] = [];
  /** |v|, and then the entries beside the diagonal. */
  readonly norms: number[] = [];
  /** The next vector of the basis. */
  current: Modes;
  private earlier: Modes;
  private readonly operator: Operator;
  private readonly side: Side;

  constructor(operator: Operator, side: Side, direction: readonly number[]) {
    [this.operator, this.side] = [operator, side];
    [this.current, this.earlier] = [operator.uniform(direction), operator.blank()];
  }

  get isExhausted(): boolean {
    return this.norms.at(-1)! < EXHAUSTED;
  }

  /** The first step makes v. `work` is overwritten. */
  async step(transform: BandTransform, work: Modes): Promise<void> {
    const { operator, current, earlier, diagonal, norms } = this;
    work.forEach((values, axis) => values.set(current[axis]));
    await operator.apply(work, this.side, transform);
    if (norms.length > 0) {
      if (norms.length > 1) work.forEach((values, axis) => accumulate(values, earlier[axis], -norms.at(-1)!));
      diagonal.push(operator.product(work, current));
      work.forEach((values, axis) => accumulate(values, current[axis], -diagonal.at(-1)!));
    }
    norms.push(Math.sqrt(operator.product(work, work)));
    earlier.forEach((values, axis) => accumulate(values.fill(0), work[axis], this.isExhausted ? 0 : 1 / norms.at(-1)!));
    [this.current, this.earlier] = [earlier, current];
  }

  /** m_r = v' Gamma^(r - 1) v for r from 1 to 4. */
  moments(): number[] {
    const [[a = 0, next = 0], [size, b = 0]] = [this.diagonal, this.norms];
    return [1, a, a * a + b * b, a ** 3 + (2 * a + next) * b * b].map((factor) => factor * size * size);
  }

  /** The fraction for m2 + (m1 - m2) T, from each row on down. */
  private tails([first, second]: Pair, steps: number): Complex[] {
    const [contrast, tails] = [difference(first, second), [] as Complex[]];
    for (let row = steps - 1; row >= 0; row--) {
      const beside = stretched(contrast, this.norms[row + 1]);
      tails[row] = difference(
        sum(second, stretched(contrast, this.diagonal[row])),
        row + 1 < steps ? quotient(product(beside, beside), tails[row + 1]) : NOUGHT,
      );
    }
    return tails;
  }

  /** The field's factor for each vector of the basis: -(m1 - m2) |v| times the first column of the inverse of m2 + (m1 - m2) T. */
  factors(pair: Pair, steps = this.diagonal.length): Complex[] {
    const [tails, contrast] = [this.tails(pair, steps), difference(pair[0], pair[1])];
    let factor = complex(1);
    return range(steps).map(
      (row) => (factor = product(stretched(product(factor, contrast), -this.norms[row]), reciprocal(tails[row]))),
    );
  }

  /**
   * What the fluctuation takes off the mean of the two materials. For positive ones, any count of steps leaves an upper bound.
   * The remainder is the residual's bound, or three times what the last quarter of the steps changed if that is less.
   */
  relief(pair: Pair): { readonly value: Complex; readonly remainder: number } {
    const [steps, contrast] = [this.diagonal.length, difference(pair[0], pair[1])];
    const valueAfter = (count: number): Complex =>
      count > 0 ? stretched(product(this.factors(pair, count)[0], contrast), -this.norms[0]) : NOUGHT;
    const value = valueAfter(steps);
    if (this.isExhausted || modulus(contrast) === 0) return { value, remainder: 0 };
    const residual = modulus(contrast) * this.norms[steps] * (steps > 0 ? modulus(this.factors(pair).at(-1)!) : 1);
    const share = Math.max(0, Math.min(1, -(pair[1].re * contrast.re + pair[1].im * contrast.im) / modulus(contrast) ** 2));
    const bound = residual ** 2 / modulus(sum(pair[1], stretched(contrast, share)));
    return {
      value,
      remainder: Math.min(bound, steps >= 12 ? 3 * modulus(difference(value, valueAfter(Math.floor(0.75 * steps)))) : Infinity),
    };
  }
}
