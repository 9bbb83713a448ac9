// Dense matrix products, by register tiles of up to 4 x 4, and conversion between f64 and f32.
import { at, timesPlus } from './access';

// @ts-expect-error: AssemblyScript allows decorators on functions
@inline
function addToRow(width: i32, target: usize, factor: v128, left: v128, right: v128): void {
  if (width === 1) {
    v128.store64_lane(target, timesPlus(factor, left, v128.load64_zero(target)), 0);
    return;
  }
  v128.store(target, timesPlus(factor, left, v128.load(target)));
  if (width === 3) v128.store64_lane(target, timesPlus(factor, right, v128.load64_zero(target, 16)), 0, 16);
  if (width === 4) v128.store(target, timesPlus(factor, right, v128.load(target, 16)), 16);
}

/** One tile. `height` and `width` are constants at every call, so the tests on them compile away. Strides are in bytes. */
// @ts-expect-error: AssemblyScript allows decorators on functions
@inline
function tile(
  height: i32, width: i32, depth: i32, factor: v128,
  a: usize, aRow: usize, aStep: usize, b: usize, bRow: usize, c: usize, cRow: usize,
): void {
  let left0 = f64x2.splat(0);
  let left1 = left0, left2 = left0, left3 = left0;
  let right0 = left0, right1 = left0, right2 = left0, right3 = left0;
  const aTwoRows = 2 * aRow, aThreeRows = 3 * aRow;
  for (let remaining = depth; remaining > 0; remaining--) {
    const left = width === 1 ? v128.load64_zero(b) : v128.load(b);
    const right = width === 4 ? v128.load(b, 16) : width === 3 ? v128.load64_zero(b, 16) : left;
    let entry = v128.load64_splat(a);
    left0 = timesPlus(entry, left, left0);
    if (width > 2) right0 = timesPlus(entry, right, right0);
    if (height > 1) {
      entry = v128.load64_splat(a + aRow);
      left1 = timesPlus(entry, left, left1);
      if (width > 2) right1 = timesPlus(entry, right, right1);
    }
    if (height > 2) {
      entry = v128.load64_splat(a + aTwoRows);
      left2 = timesPlus(entry, left, left2);
      if (width > 2) right2 = timesPlus(entry, right, right2);
    }
    if (height > 3) {
      entry = v128.load64_splat(a + aThreeRows);
      left3 = timesPlus(entry, left, left3);
      if (width > 2) right3 = timesPlus(entry, right, right3);
    }
    a += aStep;
    b += bRow;
  }
  addToRow(width, c, factor, left0, right0);
  if (height > 1) addToRow(width, c + cRow, factor, left1, right1);
  if (height > 2) addToRow(width, c + 2 * cRow, factor, left2, right2);
  if (height > 3) addToRow(width, c + 3 * cRow, factor, left3, right3);
}

// @ts-expect-error: AssemblyScript allows decorators on functions
@inline
function band(
  height: i32, columns: i32, depth: i32, factor: v128,
  a: usize, aRow: usize, aStep: usize, b: usize, bRow: usize, c: usize, cRow: usize,
): void {
  let column = 0;
  for (; column + 4 <= columns; column += 4) tile(height, 4, depth, factor, a, aRow, aStep, at(b, column), bRow, at(c, column), cRow);
  const rest = columns & 3;
  if (rest === 3) tile(height, 3, depth, factor, a, aRow, aStep, at(b, column), bRow, at(c, column), cRow);
  else if (rest === 2) tile(height, 2, depth, factor, a, aRow, aStep, at(b, column), bRow, at(c, column), cRow);
  else if (rest === 1) tile(height, 1, depth, factor, a, aRow, aStep, at(b, column), bRow, at(c, column), cRow);
}

/** C += factor A B, where A[i][k] is entry i aRow + k aStep, so that swapping those two transposes A. */
export function multiplyAdd(
  rows: i32, columns: i32, depth: i32, factor: f64,
  a: usize, aRow: i32, aStep: i32, b: usize, bRow: i32, c: usize, cRow: i32,
): void {
  const factors = f64x2.splat(factor);
  const aRowBytes = at(0, aRow), aStepBytes = at(0, aStep), bRowBytes = at(0, bRow), cRowBytes = at(0, cRow);
  for (; rows >= 4; rows -= 4) {
    band(4, columns, depth, factors, a, aRowBytes, aStepBytes, b, bRowBytes, c, cRowBytes);
    a += 4 * aRowBytes;
    c += 4 * cRowBytes;
  }
  if (rows === 3) band(3, columns, depth, factors, a, aRowBytes, aStepBytes, b, bRowBytes, c, cRowBytes);
  else if (rows === 2) band(2, columns, depth, factors, a, aRowBytes, aStepBytes, b, bRowBytes, c, cRowBytes);
  else if (rows === 1) band(1, columns, depth, factors, a, aRowBytes, aStepBytes, b, bRowBytes, c, cRowBytes);
}

/** f32 to f64. Both arrays need room for an even count. */
export function widen(source: usize, target: usize, count: i32): void {
  for (let index = 0; index < count; index += 2) {
    v128.store(at(target, index), f64x2.promote_low_f32x4(v128.load64_zero(source + (usize(index) << 2))));
  }
}

/** f64 to f32. Both arrays need room for an even count. */
export function narrow(source: usize, target: usize, count: i32): void {
  for (let index = 0; index < count; index += 2) {
    v128.store64_lane(target + (usize(index) << 2), f32x4.demote_f64x2_zero(v128.load(at(source, index))), 0);
  }
}
