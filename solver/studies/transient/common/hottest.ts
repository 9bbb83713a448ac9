/** The greatest temperature inside a body, by a quasi-Newton ascent (BFGS) from the hottest of some scattered points. */
import type { Vector } from '../../../model/model.ts';
import { bestOf, largestOf } from '../../../numerics/arrays.ts';
import { applied, identity } from '../../../numerics/small-matrix.ts';
import { addScaled, distance, dot, length, scale, subtract } from '../../../numerics/vector.ts';
import { updatedInverse } from './bfgs.ts';
import { forward, type Isotropy } from './isotropy.ts';

export interface Spot {
  readonly at: Vector;
  readonly value: number;
  readonly gradient: Vector;
}

/** From the temperature and the three parts of the flux. */
export function spotOf(
  at: Vector,
  [value, ...flux]: readonly number[],
  { conductivity, isotropy }: { conductivity: number; isotropy?: Isotropy },
): Spot {
  return { at, value, gradient: scale(forward(isotropy, forward(isotropy, flux as unknown as Vector)), -1 / conductivity) };
}

export interface Search {
  readonly seeds: readonly Pick<Spot, 'at' | 'value'>[];
  /** About the distance between seeds. */
  readonly spacing: number;
  /** In kelvin. */
  readonly accuracy: number;
  /** The greatest temperature on the body's faces. */
  readonly onFaces: number;
  /** Undefined outside the body. */
  spotAt(point: Vector): Spot | undefined;
}

const MOST_TRIALS = 60;
/** So many steps that leave the body show that the slope leads to a face. */
const MOST_EXITS = 6;

function ascended(start: Spot, { spacing, accuracy, onFaces, spotAt }: Search): number {
  let [best, share, exits] = [start, 1, 0];
  let inverse = identity(3, spacing / (2 * length(start.gradient)));
  for (let trial = 0; trial < MOST_TRIALS && (exits < MOST_EXITS || best.value > onFaces); trial++) {
    const step = scale(applied(inverse, best.gradient) as unknown as Vector, share);
    if (!(dot(step, best.gradient) > accuracy)) break;
    const next = spotAt(addScaled(best.at, step, Math.min(1, (4 * spacing) / length(step))));
    if (!next) exits++;
    if (!next || !(next.value > best.value)) {
      share /= 3;
      continue;
    }
    const updated = updatedInverse(inverse, subtract(next.at, best.at), subtract(best.gradient, next.gradient));
    [best, inverse, share] = [next, updated ?? inverse, updated ? 1 : 2 * share];
  }
  return best.value;
}

/** Further ascents start from other peaks among the seeds, as a body may have several hot places. */
export function hottestOf(search: Search): number {
  const { seeds, spacing, onFaces, spotAt } = search;
  if (seeds.length === 0) return onFaces;
  const first = bestOf(seeds, ({ value }) => value);
  const peaks = seeds.filter(
    (seed) =>
      distance(seed.at, first.at) > 2 * spacing &&
      !seeds.some(({ at, value }) => value > seed.value && distance(at, seed.at) < 2 * spacing),
  );
  const starts = [first, ...peaks.toSorted((a, b) => b.value - a.value).slice(0, 2)].flatMap(({ at }) => spotAt(at) ?? []);
  return largestOf(starts, (start) => ascended(start, search), onFaces);
}

export const NO_PEAK_FLUX = 'Bodies report no peakHeatFlux here. Put probes where the flux matters, or look at its picture.';
