// The radial functions of Helmholtz's kernel g: F_m = (d / (r dr))^m g, so that the gradient is F_1 (x - y), and so on.
// A complex number fills one register. A kernel is a count, and for each of its waves k and a weight; kappa is -ik.
import { at, get, getTwo, putTwo, timesPlus } from './access';

export const RADIAL_ORDERS = 4;
/** F_0 to F_3, as `evaluateRadially` left them. */
const RADIAL_VALUES = memory.data(16 * RADIAL_ORDERS, 16);
const OF_WAVE = memory.data(16 * RADIAL_ORDERS, 16);

/** Beyond so many natural digits of decay a wave is gone. */
export const DECAYED: f64 = 60;
const EULER: f64 = 0.5772156649015329;

function real(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

function imaginary(z: v128): f64 {
  return f64x2.extract_lane(z, 1);
}

export function modulus(z: v128): f64 {
  return Math.sqrt(real(z) * real(z) + imaginary(z) * imaginary(z));
}

export function scaled(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

function times(a: v128, b: v128): v128 {
  return timesPlus(f64x2(-imaginary(a), imaginary(a)), f64x2.shuffle(b, b, 1, 0), scaled(b, real(a)));
}

function inverse(z: v128): v128 {
  return scaled(f64x2(real(z), -imaginary(z)), 1 / (real(z) * real(z) + imaginary(z) * imaginary(z)));
}

/** For a real part that is not negative. */
function squareRoot(z: v128): v128 {
  const along = Math.sqrt(0.5 * (modulus(z) + real(z)));
  return f64x2(along, (0.5 * imaginary(z)) / along);
}

/** exp(-z) */
function decay(z: v128): v128 {
  return scaled(f64x2(Math.cos(imaginary(z)), -Math.sin(imaginary(z))), Math.exp(-real(z)));
}

function addTo(values: usize, order: i32, value: v128): void {
  putTwo(values, 2 * order, f64x2.add(getTwo(values, 2 * order), value));
}

/** The higher functions follow from Helmholtz's equation. */
function recur(dimension: i32, kappa: v128, r: f64): void {
  for (let order = 1; order < RADIAL_ORDERS - 1; order++) {
    const lower = times(times(kappa, kappa), getTwo(OF_WAVE, 2 * order - 2));
    const next = f64x2.sub(lower, scaled(getTwo(OF_WAVE, 2 * order), 2 * order + dimension - 2));
    putTwo(OF_WAVE, 2 * order + 2, scaled(next, 1 / (r * r)));
  }
}

/** Adds the functions of share (t / r)^power / (4 pi t), at t = r. */
function addPower(values: usize, share: v128, power: i32, r: f64): void {
  let factor = 0.25 / (Math.PI * r);
  for (let order = 0; order < RADIAL_ORDERS; order++) {
    addTo(values, order, scaled(share, factor));
    factor *= f64(power - 1 - 2 * order) / (r * r);
  }
}

/** Without the static part 1 / (4 pi r). */
function seriesInSpace(z: v128, r: f64): void {
  memory.fill(OF_WAVE, 0, 16 * RADIAL_ORDERS);
  let term = f64x2.neg(z);
  for (let power = 1, floor = 1e-18 * Math.pow(modulus(z), 4); power < 24 && modulus(term) > floor; power++) {
    addPower(OF_WAVE, term, power, r);
    term = scaled(times(term, z), -1.0 / (power + 1));
  }
}

function closedFormInSpace(kappa: v128, z: v128, r: f64): void {
  const green = scaled(decay(z), 0.25 / (Math.PI * r));
  putTwo(OF_WAVE, 0, green);
  putTwo(OF_WAVE, 2, scaled(times(green, f64x2.add(z, f64x2(1, 0))), -1 / (r * r)));
  recur(3, kappa, r);
}

/** g = K_0(z) / (2 pi), and F_1 = -z K_1(z) / (2 pi r^2). */
function inPlane(kappa: v128, z: v128, r: f64): void {
  let zeroth = f64x2.splat(0),
    first = zeroth;
  if (modulus(z) < 2) {
    const quarter = scaled(times(z, z), 0.25);
    let term = f64x2(1, 0),
      harmonic = f64x2(-EULER - Math.log(0.5 * modulus(z)), -Math.atan2(imaginary(z), real(z)));
    for (let order = 0; order < 14; order++) {
      zeroth = f64x2.add(zeroth, times(term, harmonic));
      first = f64x2.add(first, times(term, f64x2.sub(f64x2(1, 0), scaled(harmonic, 2 * order))));
      term = scaled(times(term, quarter), 1.0 / ((order + 1) * (order + 1)));
      harmonic = f64x2.add(harmonic, f64x2(1.0 / (order + 1), 0));
    }
  } else {
    // Hankel's integrals of exp(-u^2) (1 + u^2 / 2z)^(-1/2) and 2 u^2 exp(-u^2) (1 + u^2 / 2z)^(1/2), by the trapezoidal rule.
    const half = scaled(inverse(z), 0.5),
      front = times(squareRoot(half), decay(z));
    for (let node = 0; node < 29; node++) {
      const square = 0.0484 * node * node,
        weight = (node === 0 ? 0.22 : 0.44) * Math.exp(-square);
      const root = squareRoot(f64x2.add(f64x2(1, 0), scaled(half, square)));
      zeroth = f64x2.add(zeroth, scaled(inverse(root), weight));
      first = f64x2.add(first, scaled(root, 2 * square * weight));
    }
    zeroth = times(zeroth, front);
    first = times(times(first, front), z);
  }
  putTwo(OF_WAVE, 0, scaled(zeroth, 0.5 / Math.PI));
  putTwo(OF_WAVE, 2, scaled(first, -0.5 / (Math.PI * r * r)));
  recur(2, kappa, r);
}

function kappaOf(wave: usize): v128 {
  return f64x2(get(wave, 1), -get(wave, 0));
}

export function evaluateRadially(planar: bool, kernel: usize, r: f64): usize {
  memory.fill(RADIAL_VALUES, 0, 16 * RADIAL_ORDERS);
  let staticShare = f64x2.splat(0),
    staticSize: f64 = 0;
  for (let wave = at(kernel, 1), end = at(wave, 4 * i32(get(kernel, 0))); wave < end; wave += 32) {
    const kappa = kappaOf(wave),
      z = scaled(kappa, r),
      weight = getTwo(wave, 2);
    if (real(z) > DECAYED) continue;
    if (planar) inPlane(kappa, z, r);
    else if (modulus(z) >= 1) closedFormInSpace(kappa, z, r);
    else {
      seriesInSpace(z, r);
      staticShare = f64x2.add(staticShare, weight);
      staticSize += modulus(weight);
    }
    for (let order = 0; order < RADIAL_ORDERS; order++) addTo(RADIAL_VALUES, order, times(weight, getTwo(OF_WAVE, 2 * order)));
  }
  if (modulus(staticShare) > 1e-12 * staticSize) addPower(RADIAL_VALUES, staticShare, 0, r);
  return RADIAL_VALUES;
}

/** In the plane, the factors of log r: those of -I_0(kappa r) / (2 pi). */
export function evaluateLogarithmic(kernel: usize, square: f64, order: i32): v128 {
  let total = f64x2.splat(0);
  for (let wave = at(kernel, 1), end = at(wave, 4 * i32(get(kernel, 0))); wave < end; wave += 32) {
    const half = scaled(times(kappaOf(wave), kappaOf(wave)), 0.5),
      quarter = scaled(half, 0.5 * square);
    let term = scaled(getTwo(wave, 2), -0.5 / Math.PI);
    for (let step = 1; step <= order; step++) term = scaled(times(term, half), 1.0 / step);
    for (let index = 1, floor = 1e-17 * modulus(term); index < 80 && modulus(term) > floor; index++) {
      total = f64x2.add(total, term);
      term = scaled(times(term, quarter), 1.0 / (index * (index + order)));
    }
  }
  return total;
}
