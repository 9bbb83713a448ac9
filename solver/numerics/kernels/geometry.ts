// The geometry of a cell at a list of points, by Horner's rule in the variables s = 2u - 1 and t = 2v - 1.
import { at, determinant, get, getTwo, putTwo, spread, timesPlus } from './access';
import {
  GEOMETRY_DEGREES, LIST_ROW, MONOMIALS, NORMAL_X, NORMAL_Y, NORMAL_Z, SEGMENT, SHAPE, TANGENTS, TRIANGLE, U, V, whole, X, Y, Z,
} from './cells';

/** For each power along a line: x, y, z, a gap, and then their derivatives across it. */
const ON_LINE = memory.data(20 * 64, 16);

function centred(coordinate: v128): v128 {
  return timesPlus(f64x2.splat(2), coordinate, f64x2.splat(-1));
}

/** Takes the offset, and its derivatives by s and by t. */
// @ts-expect-error: AssemblyScript allows decorators on functions
@inline
function storePoints(
  place: usize, withTangents: bool, x: v128, y: v128, z: v128, xs: v128, ys: v128, zs: v128, xt: v128, yt: v128, zt: v128,
): void {
  const two = f64x2.splat(2), four = f64x2.splat(4);
  putTwo(place, X, x);
  putTwo(place, Y, y);
  putTwo(place, Z, z);
  putTwo(place, NORMAL_X, f64x2.mul(four, determinant(ys, zt, zs, yt)));
  putTwo(place, NORMAL_Y, f64x2.mul(four, determinant(zs, xt, xs, zt)));
  putTwo(place, NORMAL_Z, f64x2.mul(four, determinant(xs, yt, ys, xt)));
  if (!withTangents) return;
  putTwo(place, TANGENTS, f64x2.mul(two, xs));
  putTwo(place, TANGENTS + LIST_ROW, f64x2.mul(two, ys));
  putTwo(place, TANGENTS + 2 * LIST_ROW, f64x2.mul(two, zs));
  putTwo(place, TANGENTS + 3 * LIST_ROW, f64x2.mul(two, xt));
  putTwo(place, TANGENTS + 4 * LIST_ROW, f64x2.mul(two, yt));
  putTwo(place, TANGENTS + 5 * LIST_ROW, f64x2.mul(two, zt));
}

function evaluateScattered(record: usize, list: usize, count: i32, withTangents: bool): void {
  const shape = whole(record, SHAPE);
  const degreeU = whole(record, GEOMETRY_DEGREES), degreeV = whole(record, GEOMETRY_DEGREES + 1);
  const zero = f64x2.splat(0);
  for (let point = 0; point < count; point += 2) {
    const s = centred(getTwo(list, U + point)), t = centred(getTwo(list, V + point));
    let x = zero, y = zero, z = zero, xs = zero, ys = zero, zs = zero, xt = zero, yt = zero, zt = zero;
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
      xs = timesPlus(xs, s, x);
      ys = timesPlus(ys, s, y);
      zs = timesPlus(zs, s, z);
      x = timesPlus(x, s, px);
      y = timesPlus(y, s, py);
      z = timesPlus(z, s, pz);
      xt = timesPlus(xt, s, dx);
      yt = timesPlus(yt, s, dy);
      zt = timesPlus(zt, s, dz);
    }
    // A segment is a strip of unit depth along z.
    storePoints(at(list, point), withTangents, x, y, z, xs, ys, zs, xt, yt, shape === SEGMENT ? f64x2.splat(0.5) : zt);
  }
}

/** Points that share one coordinate: the polynomial is reduced to the line, along `axis`, once for all of them. */
function evaluateOnLine(record: usize, list: usize, count: i32, axis: i32, withTangents: bool): void {
  const along = whole(record, GEOMETRY_DEGREES + axis), across = whole(record, GEOMETRY_DEGREES + 1 - axis);
  const rowLength = 3 * (whole(record, GEOMETRY_DEGREES + 1) + 1), isTriangle = whole(record, SHAPE) === TRIANGLE;
  const stepAlong = axis === 0 ? rowLength : 3, stepAcross = axis === 0 ? 3 : rowLength;
  const fixed = centred(spread(list, axis === 0 ? V : U)), zero = f64x2.splat(0);
  for (let power = 0; power <= along; power++) {
    let xy = zero, z = zero, slopeXY = zero, slopeZ = zero;
    for (let other = isTriangle ? across - power : across; other >= 0; other--) {
      const term = at(record, MONOMIALS + power * stepAlong + other * stepAcross);
      slopeXY = timesPlus(slopeXY, fixed, xy);
      slopeZ = timesPlus(slopeZ, fixed, z);
      xy = timesPlus(xy, fixed, getTwo(term, 0));
      z = timesPlus(z, fixed, spread(term, 2));
    }
    putTwo(ON_LINE, 8 * power, xy);
    putTwo(ON_LINE, 8 * power + 2, z);
    putTwo(ON_LINE, 8 * power + 4, slopeXY);
    putTwo(ON_LINE, 8 * power + 6, slopeZ);
  }
  for (let point = 0; point < count; point += 2) {
    const moving = centred(getTwo(list, (axis === 0 ? U : V) + point));
    let term = at(ON_LINE, 8 * along);
    let x = spread(term, 0), y = spread(term, 1), z = spread(term, 2), xAlong = zero, yAlong = zero, zAlong = zero;
    let xAcross = spread(term, 4), yAcross = spread(term, 5), zAcross = spread(term, 6);
    while (term > ON_LINE) {
      term -= 64;
      xAlong = timesPlus(xAlong, moving, x);
      yAlong = timesPlus(yAlong, moving, y);
      zAlong = timesPlus(zAlong, moving, z);
      x = timesPlus(x, moving, spread(term, 0));
      y = timesPlus(y, moving, spread(term, 1));
      z = timesPlus(z, moving, spread(term, 2));
      xAcross = timesPlus(xAcross, moving, spread(term, 4));
      yAcross = timesPlus(yAcross, moving, spread(term, 5));
      zAcross = timesPlus(zAcross, moving, spread(term, 6));
    }
    if (axis === 0) storePoints(at(list, point), withTangents, x, y, z, xAlong, yAlong, zAlong, xAcross, yAcross, zAcross);
    else storePoints(at(list, point), withTangents, x, y, z, xAcross, yAcross, zAcross, xAlong, yAlong, zAlong);
  }
}

function runLength(row: usize, count: i32): i32 {
  let length = 1;
  while (length < count && get(row, length) === get(row, 0)) length++;
  return length;
}

/** Fills in the offsets from the anchor and the normals of a list's points, and if asked the tangents. */
export function evaluateGeometry(record: usize, list: usize, count: i32, withTangents: bool): void {
  if (whole(record, GEOMETRY_DEGREES) * whole(record, GEOMETRY_DEGREES + 1) < 4) return evaluateScattered(record, list, count, withTangents);
  for (let point = 0; point < count; ) {
    const rest = at(list, point);
    const alongU = runLength(at(rest, V), count - point), alongV = runLength(at(rest, U), count - point);
    const length = max(alongU, alongV);
    if (length > 2) evaluateOnLine(record, rest, length, alongU > alongV ? 0 : 1, withTangents);
    else evaluateScattered(record, rest, 2, withTangents);
    point += max(2, length);
  }
}
