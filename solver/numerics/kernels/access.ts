// Indexed access to arrays of f64 at a byte address.

export function at(base: usize, index: i32): usize {
  return base + (usize(index) << 3);
}

export function get(base: usize, index: i32): f64 {
  return load<f64>(at(base, index));
}

export function put(base: usize, index: i32, value: f64): void {
  store<f64>(at(base, index), value);
}

/** Entries index and index + 1. */
export function getTwo(base: usize, index: i32): v128 {
  return v128.load(at(base, index));
}

export function putTwo(base: usize, index: i32, value: v128): void {
  v128.store(at(base, index), value);
}

/** One entry, in both lanes. */
export function spread(base: usize, index: i32): v128 {
  return v128.load64_splat(at(base, index));
}

export function clear(base: usize, count: i32): void {
  memory.fill(base, 0, usize(count) << 3);
}

/** a b + c */
export function timesPlus(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** a b - c d */
export function determinant(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

export function dotThree(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return timesPlus(ax, bx, timesPlus(ay, by, f64x2.mul(az, bz)));
}

export function laneSum(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

export function roundUpToEven(count: i32): i32 {
  return (count + 1) & ~1;
}

export function dot(a: usize, b: usize, count: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    first = timesPlus(getTwo(a, index), getTwo(b, index), first);
    second = timesPlus(getTwo(a, index + 2), getTwo(b, index + 2), second);
  }
  let sum = laneSum(f64x2.add(first, second));
  for (; index < count; index++) sum += get(a, index) * get(b, index);
  return sum;
}

/** target += factor source */
export function addScaled(target: usize, source: usize, factor: f64, count: i32): void {
  const factors = f64x2.splat(factor);
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    putTwo(target, index, timesPlus(factors, getTwo(source, index), getTwo(target, index)));
    putTwo(target, index + 2, timesPlus(factors, getTwo(source, index + 2), getTwo(target, index + 2)));
  }
  for (; index < count; index++) put(target, index, get(target, index) + factor * get(source, index));
}
