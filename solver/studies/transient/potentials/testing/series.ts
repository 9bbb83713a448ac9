/** Classical series for bars and slabs of unit size, conductivity and heat capacity. */
import { range, sumOf } from '../../../../numerics/arrays.ts';
import { besselOneOverArgument, besselZero } from '../../../../numerics/bessel.ts';
import { findZero } from '../../../../numerics/roots.ts';

/** What is left of a unit initial excess: at a place, its slope there, and its mean. */
export interface Cooling {
  at(x: number, t: number): number;
  slope(x: number, t: number): number;
  mean(t: number): number;
}

const TERMS = 400;
const besselOne = (x: number): number => x * besselOneOverArgument(x);

function coolingOf(
  roots: readonly number[],
  weight: (root: number) => number,
  modes: readonly ((x: number) => number)[],
  mean: (root: number) => number,
): Cooling {
  const sum = (t: number, term: (root: number) => number): number =>
    sumOf(roots, (root) => weight(root) * Math.exp(-root * root * t) * term(root));
  return {
    at: (x, t) => sum(t, (root) => modes[0](root * x)),
    slope: (x, t) => sum(t, (root) => -root * modes[1](root * x)),
    mean: (t) => sum(t, mean),
  };
}

/** A round bar with this Biot number. */
export function roundBar(biot: number): Cooling {
  const roots = range(TERMS).map((index) =>
    findZero((x) => (x * besselOne(x)) / biot - besselZero(x), index * Math.PI + 1e-9, (index + 1) * Math.PI),
  );
  const weight = (root: number): number => (2 * besselOne(root)) / (root * (besselZero(root) ** 2 + besselOne(root) ** 2));
  return coolingOf(roots, weight, [besselZero, besselOne], (root) => (2 * besselOne(root)) / root);
}

/** A slab that is insulated at x = 0. */
export function slab(biot: number): Cooling {
  const roots = range(TERMS).map((index) =>
    findZero((x) => (x * Math.sin(x)) / biot - Math.cos(x), index * Math.PI, (index + 0.51) * Math.PI),
  );
  return coolingOf(
    roots,
    (root) => (4 * Math.sin(root)) / (2 * root + Math.sin(2 * root)),
    [Math.cos, Math.sin],
    (root) => Math.sin(root) / root,
  );
}
