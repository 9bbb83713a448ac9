// Cells of a boundary mesh: their geometry and their orthonormal polynomials at lists of reference points.
// The layouts are mirrored in boundary/basis/cell-record.ts.
import { at, determinant, get, getTwo, put, putTwo, roundUpToEven, spread, timesPlus } from './access';

// A record, in f64 entries. The shape is the number of corners.
export const SHAPE = 0;
export const DEGREES = 1;
export const GEOMETRY_DEGREES = 3;
export const ANCHOR = 5;
export const VERTICES = 8;
export const CENTER = 12;
export const RADIUS = 15;
/** The unit normal of a flat cell; zero for a curved one. */
export const PLANE_NORMAL = 16;
/** x, y, z of the offset from the anchor, for each monomial (2u - 1)^i (2v - 1)^j, with j running fastest. */
export const MONOMIALS = 19;

export const SEGMENT = 2;
export const TRIANGLE = 3;

// A point list: rows of this length, which is not a power of two so that rows do not share cache sets.
export const LIST_ROW = 1048;
export const LIST_CAPACITY = 1024;
export const U = 0;
export const V = LIST_ROW;
export const WEIGHT = 2 * LIST_ROW;
export const X = 3 * LIST_ROW;
export const Y = 4 * LIST_ROW;
export const Z = 5 * LIST_ROW;
/** The normal times the Jacobian. */
export const NORMAL_X = 6 * LIST_ROW;
export const NORMAL_Y = 7 * LIST_ROW;
export const NORMAL_Z = 8 * LIST_ROW;
/** Six rows: the derivatives of the position by u, then by v. */
const TANGENTS = 9 * LIST_ROW;
export const LIST_BYTES = 15 * LIST_ROW * 8;

export const MOST_FUNCTIONS = 100;
const ORDERS = 20;

export function whole(record: usize, field: i32): i32 {
  return i32(get(record, field));
}

export function basisCount(record: usize): i32 {
  const first = whole(record, DEGREES) + 1;
  return whole(record, SHAPE) === TRIANGLE ? (first * (first + 1)) >> 1 : first * (whole(record, DEGREES + 1) + 1);
}

export function basisStride(record: usize): i32 {
  return roundUpToEven(basisCount(record));
}

/** Fills in the offsets from the anchor and the normals of a list's points, by Horner's rule, and if asked the tangents. */
export function evaluateGeometry(record: usize, list: usize, count: i32, withTangents: bool): void {
  const shape = whole(record, SHAPE);
  const degreeU = whole(record, GEOMETRY_DEGREES), degreeV = whole(record, GEOMETRY_DEGREES + 1);
  const zero = f64x2.splat(0), two = f64x2.splat(2), minusOne = f64x2.splat(-1);
  for (let point = 0; point < count; point += 2) {
    const s = timesPlus(two, getTwo(list, U + point), minusOne), t = timesPlus(two, getTwo(list, V + point), minusOne);
    let x = zero, y = zero, z = zero, xu = zero, yu = zero, zu = zero, xv = zero, yv = zero, zv = zero;
    for (let i = degreeU; i >= 0; i--) {
      let j = shape === TRIANGLE ? degreeU - i : degreeV;
      let term = at(record, MONOMIALS + 3 * (i * (degreeV + 1) + j));
      let px = spread(term, 0), py = spread(term, 1), pz = spread(term, 2), dx = zero, dy = zero, dz = zero;
      for (; j > 0; j--) {
        term -= 24;
        dx = timesPlus(dx, t, px);
        dy = timesPlus(dy, t, py);
        dz = timesPlus(dz, t, pz);
        px = timesPlus(px, t, spread(term, 0));
        py = timesPlus(py, t, spread(term, 1));
        pz = timesPlus(pz, t, spread(term, 2));
      }
      xu = timesPlus(xu, s, x);
      yu = timesPlus(yu, s, y);
      zu = timesPlus(zu, s, z);
      x = timesPlus(x, s, px);
      y = timesPlus(y, s, py);
      z = timesPlus(z, s, pz);
      xv = timesPlus(xv, s, dx);
      yv = timesPlus(yv, s, dy);
      zv = timesPlus(zv, s, dz);
    }
    // A segment is a strip of unit depth along z.
    if (shape === SEGMENT) zv = f64x2.splat(0.5);
    const place = at(list, point), four = f64x2.splat(4);
    putTwo(place, X, x);
    putTwo(place, Y, y);
    putTwo(place, Z, z);
    putTwo(place, NORMAL_X, f64x2.mul(four, determinant(yu, zv, zu, yv)));
    putTwo(place, NORMAL_Y, f64x2.mul(four, determinant(zu, xv, xu, zv)));
    putTwo(place, NORMAL_Z, f64x2.mul(four, determinant(xu, yv, yu, xv)));
    if (!withTangents) continue;
    putTwo(place, TANGENTS, f64x2.mul(two, xu));
    putTwo(place, TANGENTS + LIST_ROW, f64x2.mul(two, yu));
    putTwo(place, TANGENTS + 2 * LIST_ROW, f64x2.mul(two, zu));
    putTwo(place, TANGENTS + 3 * LIST_ROW, f64x2.mul(two, xv));
    putTwo(place, TANGENTS + 4 * LIST_ROW, f64x2.mul(two, yv));
    putTwo(place, TANGENTS + 5 * LIST_ROW, f64x2.mul(two, zv));
  }
}

/** Three-term recurrences of the orthonormal polynomials for the weight (1 - x)^alpha on [0, 1], in the variable 2x - 1. */
const RECURRENCES = memory.data(2 * ORDERS * ORDERS * 4 * 8, 16);

function recurrenceOf(alpha: i32): usize {
  return at(RECURRENCES, 4 * ORDERS * alpha);
}

for (let alpha = 0; alpha < 2 * ORDERS; alpha++) {
  const a = f64(alpha);
  put(recurrenceOf(alpha), 0, Math.sqrt(a + 1));
  for (let order = 1; order < ORDERS; order++) {
    const n = f64(order), sum = 2 * n + a, entry = at(recurrenceOf(alpha), 4 * order);
    const factor = Math.sqrt((sum + 1) * (sum - 1)) / (2 * n * (n + a));
    put(entry, 0, factor * sum);
    put(entry, 1, alpha === 0 ? 0 : (factor * a * a) / (sum - 2));
    put(entry, 2, order === 1 ? 0 : (-Math.sqrt((sum + 1) / (sum - 3)) * (n + a - 1) * (n - 1) * sum) / (n * (n + a) * (sum - 2)));
  }
}

const ALONG_U = memory.data(ORDERS * 16, 16);
const ALONG_V = memory.data(ORDERS * 16, 16);

/** Legendre polynomials of x / scale, times scale^order. */
function scaledLegendre(degree: i32, x: v128, scaleSquared: v128, target: usize): void {
  let previous = f64x2.splat(0), current = f64x2.splat(1);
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
  const degreeU = whole(record, DEGREES), degreeV = whole(record, DEGREES + 1);
  const isTriangle = whole(record, SHAPE) === TRIANGLE;
  const stride = basisStride(record), rowBytes = at(0, stride);
  const one = f64x2.splat(1);
  for (let point = 0; point < count; point += 2) {
    const u = getTwo(list, U + point), v = getTwo(list, V + point);
    const s = f64x2.sub(f64x2.add(u, u), one), t = f64x2.sub(f64x2.add(v, v), one);
    let place = at(target, point * stride);
    put(place, stride - 1, 0);
    put(place, 2 * stride - 1, 0);
    if (isTriangle) {
      const width = f64x2.sub(one, v);
      scaledLegendre(degreeU, f64x2.add(s, v), f64x2.mul(width, width), ALONG_U);
      for (let i = 0; i <= degreeU; i++) {
        let entry = recurrenceOf(2 * i + 1);
        let previous = f64x2.splat(0), current = f64x2.mul(getTwo(ALONG_U, 2 * i), spread(entry, 0));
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
