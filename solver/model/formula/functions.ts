/** The functions that a formula may call. */
import { erf, erfc } from './error-function.ts';

export interface FormulaFunction {
  readonly apply: (...values: number[]) => number;
  readonly fewest: number;
  readonly most: number;
  /**
   * `pure`: takes pure numbers. `alike`: takes values of one dimension. `free`: takes anything. These give a bare number.
   * A number: takes values of one dimension, and gives that power of it.
   */
  readonly dimensions: 'pure' | 'alike' | 'free' | number;
}

function group(
  functions: Record<string, FormulaFunction['apply']>,
  dimensions: FormulaFunction['dimensions'],
  fewest: number = 1,
  most: number = fewest,
): [string, FormulaFunction][] {
  return Object.entries(functions).map(([name, apply]) => [name, { apply, dimensions, fewest, most }]);
}

function gaussian(t: number, center: number, width: number): number {
  return Math.exp(-(((t - center) / width) ** 2));
}

function ricker(t: number, center: number, frequency: number): number {
  const squared = (Math.PI * frequency * (t - center)) ** 2;
  return (1 - 2 * squared) * Math.exp(-squared);
}

/** A sine from t = 0 under a Hann window that is `cycles` long. */
function burst(t: number, cycles: number, frequency: number): number {
  const turns = frequency * t;
  return turns <= 0 || turns >= cycles ? 0 : Math.sin(2 * Math.PI * turns) * Math.sin((Math.PI * turns) / cycles) ** 2;
}

const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh, exp, expm1 } = Math;
const { log, log2, log10, log1p, sqrt, cbrt, abs, sign, floor, ceil, trunc, min, max, hypot } = Math;

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map([
  ...group({ sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh, exp, expm1, log1p, erf, erfc }, 'pure'),
  ...group(
    { sec: (x: number): number => 1 / cos(x), csc: (x: number): number => 1 / sin(x), cot: (x: number): number => 1 / tan(x) },
    'pure',
  ),
  ...group({ sech: (x: number): number => 1 / cosh(x), csch: (x: number): number => 1 / sinh(x) }, 'pure'),
  ...group({ coth: (x: number): number => 1 / tanh(x) }, 'pure'),
  ...group({ log, ln: log, log2, log10, sign }, 'free'),
  ...group({ abs, floor, ceil, trunc, round: (x: number): number => sign(x) * Math.round(abs(x)) }, 1),
  ...group({ sqrt }, 1 / 2),
  ...group({ cbrt }, 1 / 3),
  ...group({ atan2 }, 'alike', 2),
  ...group({ mod: (x: number, period: number): number => x - period * floor(x / period) }, 1, 2),
  ...group({ min, max, hypot }, 1, 1, Infinity),
  ...group({ gaussian }, 'alike', 3),
  ...group({ ricker, burst }, 'free', 3),
]);
