/** Richardson's extrapolation over grids, with the order fitted to the results themselves. */
import { bestOf, innerProduct, largestGap, largestOf } from '../numerics/arrays.ts';
import { findSwitch } from '../numerics/roots.ts';

export interface Level {
  /** Elements or modes along an axis, or any number in proportion to those. */
  readonly resolution: number;
  readonly values: readonly number[];
}

export interface Extrapolated {
  readonly values: readonly number[];
  /** Of the worst component. It is an estimate. */
  readonly error: number;
  /** Undefined with fewer than three levels. */
  readonly order: number | undefined;
}

const [LEAST_ORDER, MOST_ORDER] = [0.25, 2];
/** However well extrapolated values agree, a share of the correction is doubted. It goes by the count of levels. */
const DOUBTS = [1, 1, 1, 0.7, 0.4, 0.2, 0.1];

const change = (from: readonly number[], to: readonly number[]): number[] => to.map((value, index) => value - from[index]);

/** The order p at which a + b / resolution^p passes through all three, along the direction of their change. */
function orderOf(coarse: Level, middle: Level, fine: Level): number {
  const [early, late] = [change(coarse.values, middle.values), change(middle.values, fine.values)];
  const ratio = innerProduct(early, late) / innerProduct(late, late);
  // Values that turn round show no order.
  if (!(ratio > 0)) return MOST_ORDER;
  const expected = (order: number): number =>
    ((middle.resolution / coarse.resolution) ** order - 1) / (1 - (middle.resolution / fine.resolution) ** order);
  return findSwitch((order) => expected(order) < ratio, LEAST_ORDER, MOST_ORDER);
}

function carried(coarse: Level, fine: Level, order: number): number[] {
  const factor = 1 / ((fine.resolution / coarse.resolution) ** order - 1);
  return fine.values.map((value, index) => value + factor * (value - coarse.values[index]));
}

/** The last level and two before it, a factor of 2 apart where there are enough: that keeps the scatter of cut cells small. */
function lastThree(levels: readonly Level[]): [Level, Level, Level] {
  return [levels[Math.max(0, levels.length - 5)], levels.at(levels.length > 3 ? -3 : -2)!, levels.at(-1)!];
}

/**
 * The levels rise, and there are at least two. `usual` is the order to assume where none can be fitted. The error sums how the
 * result drifts with the levels, how it moves with the order that the levels before gave, and a share of the correction.
 */
export function extrapolate(levels: readonly Level[], usual: number): Extrapolated {
  const fine = levels.at(-1)!;
  if (levels.length === 2) {
    const values = carried(levels[0], fine, usual);
    return { values, error: 1.5 * largestGap(fine.values, values), order: undefined };
  }
  const [coarse, middle] = lastThree(levels);
  const fitted = orderOf(coarse, middle, fine);
  // Scatter makes a low order of a few close levels, and that would magnify the scatter.
  const order = levels.length >= 5 ? fitted : Math.max(fitted, 0.75 * usual);
  const values = carried(middle, fine, order);
  const apart = (other: readonly number[]): number => largestGap(other, values);
  const drift = apart(carried(levels.at(levels.length > 3 ? -4 : -3)!, levels.at(-2)!, order));
  const wavering =
    levels.length > 5 ? apart(carried(middle, fine, Math.max(orderOf(...lastThree(levels.slice(0, -1))), 0.6 * order))) : 0;
  const doubted = (DOUBTS[levels.length] ?? DOUBTS.at(-1)!) + 0.3 * Math.max(0, 1 / fitted - 1);
  return { values, error: drift + wavering + doubted * apart(fine.values), order };
}

/**
 * The same where cut cells scatter the values by some percent of their error, which would spoil a fitted order. Each of the
 * `orders` that theory offers is tried instead. The error is the drift over the last two levels, summed where the order looks low.
 */
export function extrapolateScattered(levels: readonly Level[], orders: readonly number[]): Extrapolated {
  if (levels.length < 4) {
    const { values } = extrapolate(levels.slice(-2), orders[0]);
    return {
      values,
      error: largestOf([-2, -3], (back) => extrapolate([levels.at(back) ?? levels[0], levels.at(-1)!], orders[0]).error),
      order: undefined,
    };
  }
  const fitted = largestOf(levels.length > 5 ? [levels, levels.slice(0, -1)] : [levels], (own) => orderOf(...lastThree(own)));
  const candidates = orders.map((order) => {
    const [values, ...earlier] = [1, 2, 3].map((back) =>
      carried(levels[Math.max(0, levels.length - back - 2)], levels.at(-back)!, order),
    );
    const drift = largestOf(earlier, (other) => largestGap(other, values));
    const doubted = DOUBTS.at(Math.min(levels.length, DOUBTS.length - 1))! / 2;
    return {
      values,
      error: drift * Math.max(1, 1 / (2 ** fitted - 1)) ** 1.3 + doubted * largestGap(levels.at(-1)!.values, values),
      order,
    };
  });
  // The best of several may be so by luck.
  const best = bestOf(candidates, ({ error }) => -error);
  return { ...best, error: Math.min(orders.length, 2) * best.error };
}

/**
 * For levels a factor of sqrt(2) apart, whose values scatter or change their formula from level to level.
 * It is the surer of two: the value extrapolated at this order, with its drift; and the last value, where the last ones agree
 * better than that, as when the first levels missed a feature. Fewer than four levels give only the last value.
 */
export function extrapolateRough(levels: readonly Level[], order: number): Extrapolated {
  const fine = levels.at(-1)!.values;
  const back = (steps: number): Level => levels[Math.max(0, levels.length - 1 - steps)];
  const values = carried(back(2), back(0), order);
  const drift = (steps: number): number =>
    levels.length > steps + 2 ? largestGap(carried(back(steps + 2), back(steps), order), values) : 0;
  const moved = (steps: number): number => largestGap(back(steps).values, fine);
  const last = { values: fine, error: Math.max(2 * moved(1), moved(2)) + 0.1 * moved(3), order: undefined };
  if (levels.length < 4) return last;
  const error = Math.max(drift(1), 0.4 * drift(2)) + 0.8 * largestGap(fine, values);
  return error < last.error ? { values, error, order } : last;
}

/** For what converges too unevenly to extrapolate, such as a field at a point: the last value, and how far it still moves. */
export function settle(levels: readonly Level[]): Extrapolated {
  const fine = levels.at(-1)!;
  const error = largestOf(levels.slice(-3, -1), (coarse) => largestGap(fine.values, carried(coarse, fine, 1)));
  return { values: fine.values, error: 1.5 * error, order: undefined };
}
