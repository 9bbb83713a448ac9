/** The coefficients and the source of a cell as polynomials, with what those miss. */
import { accumulate, entryOf, innerProduct, normOf } from '../../../numerics/arrays.ts';
import { type Datum, type Kind, KINDS, type Problem } from '../problem.ts';
import { type Basis, basisOf, countOf, FIT_DEGREE, POWERS } from './basis.ts';
import type { Part } from './partition.ts';
import { unseenPart } from './peaks.ts';

export interface Fit {
  readonly coefficients: Float64Array;
  readonly mean: number;
  readonly least: number;
  readonly most: number;
  /** The root of the mean square of what the polynomial misses. */
  readonly misfit: number;
  /** How much of its highest terms varies along each axis. */
  readonly roughness: readonly [number, number];
}

export type Fits = Record<Kind, Fit>;

const bases = new WeakMap<Part, Map<number, Basis>>();

export const basisFor = (part: Part, sag: number, degree: number): Basis =>
  entryOf(
    entryOf(bases, part, () => new Map<number, Basis>()),
    degree,
    () => basisOf(part, sag, degree),
  );

/** What a polynomial misses has no mean, and does little. What the samples miss is lost whole, and only roughly known. */
const UNSEEN_WEIGHT = 40;

const uniform = (value: number): Fit => ({
  coefficients: new Float64Array(value ? [value] : []),
  mean: value,
  least: value,
  most: value,
  misfit: 0,
  roughness: [0, 0],
});

/** The projection on the cell's polynomials, without the degrees that add nothing. */
function fitOf({ outline, study }: Problem, part: Part, datum: Datum, isSearched: boolean): Fit {
  if (datum.constant !== undefined) return uniform(datum.constant);
  const { points, roots, ruleError, values, coefficients } = basisFor(part, outline.sag, FIT_DEGREE);
  if (roots.length === 0) return uniform(0);
  let [least, most] = [Infinity, 0];
  const rest = roots.map((root, point) => {
    const value = datum.at(points[2 * point], points[2 * point + 1]);
    least = Math.min(least, value);
    most = Math.max(most, value);
    return root * value;
  });
  const sum = new Float64Array(countOf(FIT_DEGREE));
  const roughness: [number, number] = [0, 0];
  let [mean, misfit, count] = [0, Infinity, 0];
  for (let degree = 0; degree <= FIT_DEGREE && misfit > 1e-4 * study.tolerance * least; degree++) {
    for (; count < countOf(degree); count++) {
      const share = innerProduct(values[count], rest);
      accumulate(rest, values[count], -share);
      accumulate(sum, coefficients[count], share);
      if (count === 0) mean = share;
      if (degree >= FIT_DEGREE - 1) for (const axis of [0, 1]) roughness[axis] += Math.abs(share) * POWERS[count][axis];
    }
    misfit = normOf(rest);
  }
  misfit += UNSEEN_WEIGHT * ruleError * (most - least);
  for (const term of isSearched ? datum.terms : []) {
    // One of several sources is held against the range of their sum, and may be as low as zero.
    const seen = [datum.terms.length > 1 ? 0 : least / outline.size, most / outline.size] as const;
    const unseen = (UNSEEN_WEIGHT * outline.size * unseenPart(term, part.edges, outline, seen)) / part.area;
    if (unseen > misfit) [misfit, roughness[0], roughness[1]] = [unseen, 0, 0];
  }
  return { coefficients: sum.slice(0, most > 0 ? count : 0), mean, least, most, misfit, roughness };
}

/** Keeps what it has fitted. With `isSearched`, a misfit also counts what lies between the samples. */
export function fitterOf(problem: Problem, isSearched = true): (part: Part) => Fits {
  const known = new WeakMap<Part, Fits>();
  const fit = (part: Part): Fits =>
    Object.fromEntries(KINDS.map((kind) => [kind, fitOf(problem, part, problem.regions[part.region][kind], isSearched)])) as Fits;
  return (part) => entryOf(known, part, () => fit(part));
}
