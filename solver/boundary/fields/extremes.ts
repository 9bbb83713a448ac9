/** The greatest value of a function of the field over a set of sides, with what the coarser levels say of it. */
import { bestOf, entryOf, largestOf } from '../../numerics/arrays.ts';
import { errorFromSteps, shareAtSingularity, stepsOf } from '../adaptivity/levels.ts';
import { polynomialsAt } from '../basis/cell-record.ts';
import {
  type CellShape,
  clampToShape,
  type Degrees,
  keyOf,
  lattice,
  raised,
  type ReferencePoint,
  SEGMENT,
} from '../basis/reference.ts';
import { FINEST } from '../space.ts';
import { exponentAtCorner, type FieldSide, type SidedField } from './layer-field.ts';
import { errorAtTip } from './tips.ts';

/** The function on each level, at a point where the orthonormal polynomials have the given values. */
export type SideFunction = (side: FieldSide, point: ReferencePoint, basis: Float64Array) => readonly number[];

export interface SideSample {
  readonly side: FieldSide;
  readonly point: ReferencePoint;
  readonly levels: readonly number[];
}

export interface Extreme {
  readonly best: SideSample;
  /** How far the greatest value could be off, if each sample were off by its own error. */
  readonly error: number;
  /** The samples that could lie above the greatest, at most one a cell, with by how much, and how much of that a tip adds: the worst first. */
  readonly rivals: readonly (SideSample & { readonly excess: number; readonly ofTip: number })[];
}

const latticeCache = new Map<number, readonly { readonly point: ReferencePoint; readonly basis: Float64Array }[]>();

function latticeOf(
  shape: CellShape,
  degrees: Degrees,
): readonly { readonly point: ReferencePoint; readonly basis: Float64Array }[] {
  return entryOf(latticeCache, keyOf(shape, degrees), () =>
    lattice(shape, raised(shape, degrees, shape === SEGMENT ? degrees[0] : 1)).map((point) => ({
      point,
      basis: polynomialsAt(shape, degrees, point),
    })),
  );
}

/** A pattern search within one cell. */
function climb(shape: CellShape, start: SideSample, valueOf: SideFunction): SideSample {
  const { side } = start;
  const directions =
    shape === SEGMENT
      ? [
          [1, 0],
          [-1, 0],
        ]
      : [
          [1, 0],
          [-1, 0],
          [0, 1],
          [0, -1],
          [1, -1],
          [-1, 1],
        ];
  // The value is then off by about the square of this, against its range on the cell.
  const least = shape === SEGMENT ? 2e-8 : 1e-5;
  let best = start;
  for (let step = 0.5 / (Math.max(...side.degrees) + 1), moves = 0; step > least && moves < 80; moves++) {
    const trials = directions.map(([u, v]) => {
      const point = clampToShape(shape, [best.point[0] + step * u, best.point[1] + step * v]);
      if (point[0] === best.point[0] && point[1] === best.point[1]) return best;
      return { side, point, levels: valueOf(side, point, polynomialsAt(shape, side.degrees, point)) };
    });
    const next = bestOf([best, ...trials], ({ levels }) => levels[FINEST]);
    if (next === best) step /= 3;
    best = next;
  }
  return best;
}

const MOST_CLIMBS = 40;
/** An extreme at a corner rests on one sample, so its step is trusted less than that of a probe with its neighbours. */
const POINT_SHARE = 0.35;
/** The best point's error is no less than this share of the largest in its cell. */
const CELL_SHARE = 0.25;

/** `leastExponent` is that of the strongest singularity. `unseenShare` is a relative error on a side that its levels share. */
export function findGreatest(
  field: SidedField,
  sides: readonly FieldSide[],
  valueOf: SideFunction,
  leastExponent: number,
  unseenShare?: (side: FieldSide) => number,
  mayBeOnSingularity = true,
): Extreme {
  const unseen = new Map(sides.map((side) => [side, unseenShare?.(side) ?? 0]));
  const shapeOf = (side: FieldSide): CellShape => field.cells[side.cell].patch.shape;
  const heightOf = ({ levels }: SideSample): number => levels[FINEST];
  const shareOf = (side: FieldSide): number => {
    const isAtPoint = mayBeOnSingularity && field.cells[side.cell].sharpness !== 0;
    const exponent = isAtPoint ? exponentAtCorner(field, side, leastExponent) : leastExponent;
    return Math.max(POINT_SHARE, shareAtSingularity(exponent, isAtPoint));
  };
  const shares = new Map(sides.map((side) => [side, shareOf(side)]));
  const tipErrorOf = (side: FieldSide): number =>
    errorAtTip(field.cells[side.cell], (point) => valueOf(side, point, polynomialsAt(shapeOf(side), side.degrees, point))[FINEST]);
  const tipErrors = new Map(sides.map((side) => [side, mayBeOnSingularity ? tipErrorOf(side) : 0]));
  const reachOf = ({ side, levels }: SideSample): number =>
    levels[FINEST] +
    Math.abs(levels[FINEST]) * unseen.get(side)! +
    tipErrors.get(side)! +
    errorFromSteps(stepsOf(levels), shares.get(side)!);
  const cells = sides.map((side) => {
    const samples = latticeOf(shapeOf(side), side.degrees).map(({ point, basis }) => ({
      side,
      point,
      levels: valueOf(side, point, basis),
    }));
    const top = bestOf(samples, heightOf);
    // Between samples a polynomial may rise by a share of its range.
    const hope = heightOf(top) + 0.15 * largestOf(samples, (sample) => heightOf(top) - heightOf(sample));
    return {
      top,
      hope,
      reach: bestOf(samples, reachOf),
      doubt: largestOf(samples, (sample) => reachOf(sample) - heightOf(sample)),
    };
  });
  let best = bestOf(
    cells.map(({ top }) => top),
    heightOf,
  );
  for (const { top, hope } of cells
    .toSorted((a, b) => heightOf(b.top) - heightOf(a.top))
    .filter(({ hope }) => hope > heightOf(best))
    .slice(0, MOST_CLIMBS)) {
    if (hope > heightOf(best)) best = bestOf([best, climb(shapeOf(top.side), top, valueOf)], heightOf);
  }
  // In a smooth cell the levels may cross just at the best point.
  const least = field.cells[best.side.cell].sharpness === 0 ? CELL_SHARE * cells[sides.indexOf(best.side)].doubt : 0;
  const rivals = [best, ...cells.map(({ reach }) => reach).filter((sample) => reachOf(sample) > heightOf(best))]
    .map((sample) => ({
      ...sample,
      ofTip: tipErrors.get(sample.side)!,
      excess: Math.max(reachOf(sample) - heightOf(best), sample === best ? least : 0),
    }))
    .sort((a, b) => b.excess - a.excess);
  return { best, rivals, error: rivals[0].excess };
}
