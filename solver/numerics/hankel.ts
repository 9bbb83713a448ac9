/** Hankel functions of the first kind, of orders 0 and 1, for a complex argument with an imaginary part of zero or more. To about 1e-15. */
import type { Complex } from '../model/results.ts';
import {
  complex,
  difference,
  exponential,
  modulus,
  ONE,
  product,
  quotient,
  reciprocal,
  squareRoot,
  stretched,
  sum,
  timesI,
} from './complex.ts';
import { EULER_GAMMA } from './special.ts';

/** K0(w) and K1(w) by their power series. */
function nearZero(w: Complex): [Complex, Complex] {
  const quarter = stretched(product(w, w), 0.25);
  // The digamma function of index + 1, less log(w/2).
  let shift = complex(-EULER_GAMMA - Math.log(Math.hypot(w.re, w.im) / 2), -Math.atan2(w.im, w.re));
  let [term, zeroth, first] = [ONE, complex(0), complex(0)];
  for (let index = 1; index < 30 && modulus(term) > 1e-18; index++) {
    zeroth = sum(zeroth, product(term, shift));
    first = sum(first, stretched(product(term, complex(shift.re + 0.5 / index, shift.im)), 1 / index));
    shift = complex(shift.re + 1 / index, shift.im);
    term = stretched(product(term, quarter), 1 / (index * index));
  }
  return [zeroth, difference(reciprocal(w), stretched(product(w, first), 0.5))];
}

/** K0(w) and K1(w) times exp(w), by Temme's backward recurrence for the confluent functions U(n + 1/2, 1, 2w). */
function farFromZero(w: Complex): [Complex, Complex] {
  // `ratio` is that of one term to the one before, and `total` the sum from there on, over the one before.
  let [ratioRe, ratioIm, totalRe, totalIm] = [0, 0, 0, 0];
  for (let index = Math.ceil(12 + 400 / Math.hypot(w.re, w.im)); index >= 1; index--) {
    const [re, im] = [2 * (index + w.re) - (index + 1) * ratioRe, 2 * w.im - (index + 1) * ratioIm];
    const factor = (index - 0.5) ** 2 / index / (re * re + im * im);
    ratioRe = re * factor;
    ratioIm = -im * factor;
    [totalRe, totalIm] = [ratioRe * (1 + totalRe) - ratioIm * totalIm, ratioRe * totalIm + ratioIm * (1 + totalRe)];
  }
  const zeroth = quotient(squareRoot(stretched(reciprocal(w), Math.PI / 2)), complex(1 + totalRe, totalIm));
  return [zeroth, product(zeroth, quotient(complex(w.re + 0.5 - ratioRe, w.im - ratioIm), w))];
}

/** H0(z) and H1(z), each times exp(Im z), so that loss never makes them underflow. */
export function scaledHankels(z: Complex): [Complex, Complex] {
  const w = complex(z.im, -z.re);
  const isNear = modulus(w) <= 2;
  const [zeroth, first] = isNear ? nearZero(w) : farFromZero(w);
  const factor = stretched(exponential(isNear ? complex(z.im) : complex(0, z.re)), -2 / Math.PI);
  return [timesI(product(zeroth, factor)), product(first, factor)];
}

export function hankels(z: Complex): [Complex, Complex] {
  const [zeroth, first] = scaledHankels(z);
  return [stretched(zeroth, Math.exp(-z.im)), stretched(first, Math.exp(-z.im))];
}

/** J of the orders 0 to `order` at a real x of zero or more, or the spherical j. */
export function besselSequence(order: number, x: number, isSpherical: boolean): Float64Array {
  const values = new Float64Array(Math.max(order, 1) + 1);
  if (x < 1e-100) return values.fill(1, 0, 1);
  const shift = isSpherical ? 1 : 0;
  const known = isSpherical ? [Math.sin(x) / x, (Math.sin(x) / x - Math.cos(x)) / x] : hankels(complex(x)).map(({ re }) => re);
  if (x > order + 1) {
    values.set(known);
    for (let index = 1; index < order; index++) values[index + 1] = ((2 * index + shift) / x) * values[index] - values[index - 1];
    return values;
  }
  // Beyond x the recurrence is stable only downward: it gives the ratios, from the larger of the first two values on.
  const ratios = new Float64Array(values.length);
  for (let index = Math.ceil(order + 20 + 8 * Math.cbrt(x)), ratio = 0; index >= 1; index--) {
    ratio = x / (2 * index + shift - x * ratio || 1e-30);
    if (index < ratios.length) ratios[index] = ratio;
  }
  values[0] = x < 1 || Math.abs(known[0]) > Math.abs(known[1]) ? known[0] : known[1] / ratios[1];
  for (let index = 1; index < values.length; index++) values[index] = values[index - 1] * ratios[index];
  return values;
}
