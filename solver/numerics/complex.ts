/** Complex numbers as values, for code that is not a hot loop. */
import type { Complex } from '../model/results.ts';

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const sum = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });
export const difference = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });
export const product = (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
export const square = (a: Complex): Complex => product(a, a);
export const stretched = (a: Complex, factor: number): Complex => ({ re: a.re * factor, im: a.im * factor });
export const conjugate = (a: Complex): Complex => ({ re: a.re, im: -a.im });
export const modulus = (a: Complex): number => Math.sqrt(a.re * a.re + a.im * a.im);
export const reciprocal = (a: Complex): Complex => stretched(conjugate(a), 1 / (a.re * a.re + a.im * a.im));
export const quotient = (a: Complex, b: Complex): Complex => product(a, reciprocal(b));
export const polar = (size: number, angle: number): Complex => ({ re: size * Math.cos(angle), im: size * Math.sin(angle) });
export const timesI = (a: Complex): Complex => ({ re: -a.im, im: a.re });
export const exponential = (a: Complex): Complex => polar(Math.exp(a.re), a.im);

/** The root with a real part of zero or more. That of a negative number is +i times a positive one. */
export function squareRoot({ re, im }: Complex): Complex {
  const larger = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2);
  const smaller = larger === 0 ? 0 : Math.abs(im) / (2 * larger);
  const sign = im < 0 ? -1 : 1;
  return re >= 0 ? { re: larger, im: sign * smaller } : { re: smaller, im: sign * larger };
}

/** Of an array that holds the real and the imaginary part of each number in turn. */
export const complexOf = (values: ArrayLike<number>, index: number): Complex => ({
  re: values[2 * index],
  im: values[2 * index + 1],
});

export const ONE = complex(1);
export const NOUGHT = complex(0);
