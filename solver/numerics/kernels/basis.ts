// The orthonormal polynomials of a cell at a list of points.
import { at, getTwo, put, putTwo, spread, timesPlus } from './access';
import { basisStride, DEGREES, SHAPE, TRIANGLE, U, V, whole } from './cells';

const ORDERS = 20;

/** Three-term recurrences of the orthonormal polynomials for the weight (1 - x)^alpha on [0, 1], in the variable 2x - 1. */
const RECURRENCES = memory.data(2 * ORDERS * ORDERS * 4 * 8, 16);

function recurrenceOf(alpha: i32): usize {
  return at(RECURRENCES, 4 * ORDERS * alpha);
}

for (let alpha = 0; alpha < 2 * ORDERS; alpha++) {
  const a = f64(alpha);
  put(recurrenceOf(alpha), 0, Math.sqrt(a + 1));
  for (let order = 1; order < ORDERS; order++) {
    const n = f64(order),
      sum = 2 * n + a,
      entry = at(recurrenceOf(alpha), 4 * order);
    const factor = Math.sqrt((sum + 1) * (sum - 1)) / (2 * n * (n + a));
    put(entry, 0, factor * sum);
    put(entry, 1, alpha === 0 ? 0 : (factor * a * a) / (sum - 2));
    put(entry, 2, order === 1 ? 0 : (-Math.sqrt((sum + 1) / (sum - 3)) * (n + a - 1) * (n - 1) * sum) / (n * (n + a) * (sum - 2)));
  }
}

const ALONG_U = memory.data(ORDERS * 16, 16);
const ALONG_V = memory.data(ORDERS * 16, 16);

/** Legendre polynomials of x / scale, times scale^order. */
export function scaledLegendre(degree: i32, x: v128, scaleSquared: v128, target: usize): void {
  let previous = f64x2.splat(0),
    current = f64x2.splat(1);
  putTwo(target, 0, current);
  for (let order = 1; order <= degree; order++) {
    const entry = at(RECURRENCES, 4 * order);
    const next = timesPlus(f64x2.mul(spread(entry, 0), x), current, f64x2.mul(f64x2.mul(spread(entry, 2), scaleSquared), previous));
    previous = current;
    current = next;
    putTwo(target, 2 * order, current);
  }
}

/**
 * The polynomials that are orthonormal on the reference shape, one row of `basisStride` a point: products of Legendre
 * polynomials, or Dubiner's on a triangle. The order in v runs fastest. The target needs room for an even count of rows.
 */
export function evaluateBasis(record: usize, list: usize, count: i32, target: usize): void {
  const degreeU = whole(record, DEGREES),
    degreeV = whole(record, DEGREES + 1);
  const isTriangle = whole(record, SHAPE) === TRIANGLE;
  const stride = basisStride(record),
    rowBytes = at(0, stride);
  const one = f64x2.splat(1);
  for (let point = 0; point < count; point += 2) {
    const u = getTwo(list, U + point),
      v = getTwo(list, V + point);
    const s = f64x2.sub(f64x2.add(u, u), one),
      t = f64x2.sub(f64x2.add(v, v), one);
    let place = at(target, point * stride);
    put(place, stride - 1, 0);
    put(place, 2 * stride - 1, 0);
    if (isTriangle) {
      const width = f64x2.sub(one, v);
      scaledLegendre(degreeU, f64x2.add(s, v), f64x2.mul(width, width), ALONG_U);
      for (let i = 0; i <= degreeU; i++) {
        let entry = recurrenceOf(2 * i + 1);
        let previous = f64x2.splat(0),
          current = f64x2.mul(getTwo(ALONG_U, 2 * i), spread(entry, 0));
        for (let j = i; ; j++) {
          v128.store64_lane(place, current, 0);
          v128.store64_lane(place + rowBytes, current, 1);
          place += 8;
          if (j === degreeU) break;
          entry += 32;
          const next = timesPlus(timesPlus(spread(entry, 0), t, spread(entry, 1)), current, f64x2.mul(spread(entry, 2), previous));
          previous = current;
          current = next;
        }
      }
      continue;
    }
    scaledLegendre(degreeU, s, one, ALONG_U);
    scaledLegendre(degreeV, t, one, ALONG_V);
    for (let i = 0; i <= degreeU; i++) {
      const alongU = getTwo(ALONG_U, 2 * i);
      for (let j = 0; j <= degreeV; j++) {
        const value = f64x2.mul(alongU, getTwo(ALONG_V, 2 * j));
        v128.store64_lane(place, value, 0);
        v128.store64_lane(place + rowBytes, value, 1);
        place += 8;
      }
    }
  }
}
