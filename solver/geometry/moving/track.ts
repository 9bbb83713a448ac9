/** Curves that follow each other, as one with a parameter that does not depend on where it was cut. */
import type { Vector } from '../../model/model.ts';
import { findSwitch } from '../../numerics/roots.ts';
import { addScaled, distance, length, subtract, ZERO } from '../../numerics/vector.ts';

export type Path = (t: number) => Vector;

const STEP = 1e-3;
/** A one-sided difference of the fourth order. */
const WEIGHTS = [4, -3, 4 / 3, -1 / 4];

/** The derivative at an end of the path, pointing into it. */
export function tangentAt(path: Path, end: 0 | 1): Vector {
  const start = path(end);
  return WEIGHTS.reduce(
    (sum, weight, step) => addScaled(sum, subtract(path(Math.abs(end - STEP * (step + 1))), start), weight / STEP),
    ZERO,
  );
}

/** Each piece takes the share of 0 to 1 that keeps the speed continuous. So pieces of one curve get that curve's parameter back. */
export class Track {
  /** Where each piece starts, and then 1. They are not finite where the speed vanishes at a joint. */
  readonly breaks: readonly number[];
  private readonly pieces: readonly Path[];

  constructor(pieces: readonly Path[]) {
    const breaks = [0, 1];
    for (let index = 1; index < pieces.length; index++) {
      const ratio = length(tangentAt(pieces[index], 0)) / length(tangentAt(pieces[index - 1], 1));
      breaks.push(breaks[index] + ratio * (breaks[index] - breaks[index - 1]));
    }
    this.breaks = breaks.map((place) => place / breaks[pieces.length]);
    this.pieces = pieces;
  }

  get isSound(): boolean {
    return this.breaks.every((place, index) => index === 0 || place > this.breaks[index - 1]);
  }

  /** Past 1, a closed track starts again. */
  at(place: number): Vector {
    const { breaks, pieces } = this;
    const within = place > 1 + 1e-14 ? place - 1 : Math.min(1, place);
    let [low, high] = [0, pieces.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (breaks[middle] <= within) low = middle;
      else high = middle;
    }
    return pieces[low]((within - breaks[low]) / (breaks[high] - breaks[low]));
  }

  /** The place on a closed track that is nearest to a point. */
  nearest(point: Vector): number {
    const gapAt = (place: number): number => distance(this.at(place - Math.floor(place)), point);
    const count = 8 * this.pieces.length;
    let best = 0;
    for (let index = 1; index < count; index++) if (gapAt(index / count) < gapAt(best)) best = index / count;
    // Halving on the sign of a wide difference, which rounding does not blur as it does the gap itself.
    const isFalling = (place: number): boolean => gapAt(place + 0.1 / count) <= gapAt(place - 0.1 / count);
    const nearest = findSwitch(isFalling, best - 1 / count, best + 1 / count, 45);
    return nearest - Math.floor(nearest);
  }
}

/** Records that a vertex of one mesh is this one of another. False if either is paired otherwise already. */
export function pairVertices(pairs: Map<number, number>, own: number, other: number): boolean {
  if (pairs.has(own) || pairs.has(~other)) return pairs.get(own) === other;
  pairs.set(own, other).set(~other, own);
  return true;
}
