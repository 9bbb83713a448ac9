/**
 * The least exponent of the fields r^exponent f(angle) that solve div(k grad u) = 0 in a fan of sectors.
 * Below 1 the gradient is infinite at the apex.
 */
import { clamp } from '../../numerics/arrays.ts';

export interface Sector {
  readonly angle: number;
  readonly conductivity: number;
}

/** A wall of a fan has a fixed value, or else a flux that is bounded. */
export type Wall = 'fixed' | 'free';

export const SMOOTH_EXPONENT = 2;

function firstCrossing(hasCrossed: (exponent: number) => boolean, low: number, high: number): number {
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2;
    if (hasCrossed(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** By Pruefer's phase, whose tangent is f over a multiple of f': it grows with the exponent, and the walls fix it at both ends. */
function exponentByPhase<Own extends Sector>(
  first: Wall,
  sectors: readonly Own[],
  last: Wall,
  phaseAfter: (sector: Own, phase: number, exponent: number) => number,
): number {
  const start = first === 'fixed' ? 0 : Math.PI / 2;
  const end = start + (first === last ? Math.PI : Math.PI / 2);
  const hasCrossed = (exponent: number): boolean => {
    let phase = start;
    sectors.forEach((sector, index) => {
      const turns = Math.PI * Math.round(phase / Math.PI);
      if (index > 0) phase = turns + Math.atan((Math.tan(phase - turns) * sector.conductivity) / sectors[index - 1].conductivity);
      phase = phaseAfter(sector, phase, exponent);
    });
    return phase >= end;
  };
  return firstCrossing(hasCrossed, 0, SMOOTH_EXPONENT);
}

export function exponentBetweenWalls(first: Wall, sectors: readonly Sector[], last: Wall): number {
  return exponentByPhase(first, sectors, last, ({ angle }, phase, exponent) => phase + exponent * angle);
}

/** In t = log tan(angle / 2), this is as near the axis as matters, and this the step. */
const [NEAR_AXIS, CONE_STEP] = [12, 0.15];

/**
 * For sectors between cones round an axis, each beginning at the angle `from` with it. The axis itself is a free wall.
 * Legendre's equation gives the phase the slope sqrt(exponent (exponent + 1)) sech t - tanh t sin(2 phase) / 2.
 */
export function exponentBetweenCones(first: Wall, sectors: readonly (Sector & { readonly from: number })[], last: Wall): number {
  return exponentByPhase(first, sectors, last, ({ from, angle }, start, exponent) => {
    const [low, high] = [from, Math.min(Math.PI, from + angle)].map((each) =>
      clamp(Math.log(Math.tan(each / 2)), -NEAR_AXIS, NEAR_AXIS),
    );
    const [steps, rate] = [Math.ceil((high - low) / CONE_STEP), Math.sqrt(exponent * (exponent + 1))];
    const slope = (t: number, phase: number): number => rate / Math.cosh(t) - (Math.tanh(t) * Math.sin(2 * phase)) / 2;
    let phase = start;
    for (let step = 0, width = (high - low) / steps, t = low; step < steps; step++, t += width) {
      const a = slope(t, phase);
      const b = slope(t + width / 2, phase + (width / 2) * a);
      const c = slope(t + width / 2, phase + (width / 2) * b);
      phase += (width / 6) * (a + 2 * b + 2 * c + slope(t + width, phase + width * c));
    }
    return phase;
  });
}

/** For sectors that fill a full turn: the first exponent at which the transfer matrix of (f, k f' / exponent) has trace 2. */
export function exponentOfRing(sectors: readonly Sector[]): number {
  const trace = (exponent: number): number => {
    let [a, b, c, d] = [1, 0, 0, 1];
    for (const { angle, conductivity } of sectors) {
      const [cosine, sine] = [Math.cos(exponent * angle), Math.sin(exponent * angle)];
      [a, c] = [cosine * a + (sine * c) / conductivity, cosine * c - sine * conductivity * a];
      [b, d] = [cosine * b + (sine * d) / conductivity, cosine * d - sine * conductivity * b];
    }
    return a + d;
  };
  // The least exponent of a ring is at most 1. The trace falls from 2 and comes back to it there. Where two fields share that
  // exponent, it only touches 2, at its first summit.
  const isFalling = (exponent: number): boolean => trace(exponent * (1 + 1e-6)) < trace(exponent * (1 - 1e-6));
  // It is over half the root of the least conductivity over the greatest (Piccinini and Spagnolo).
  const conductivities = sectors.map(({ conductivity }) => conductivity);
  let low = Math.max(1e-12, 0.5 * Math.sqrt(Math.min(...conductivities) / Math.max(...conductivities)));
  for (let hasRisen = false; ;) {
    hasRisen ||= !isFalling(low);
    const hasPassed = (each: number): boolean => trace(each) >= 2 || (hasRisen && isFalling(each));
    const high = low + Math.min(0.05 * low, 1 / 200);
    if (!(high < 1)) return firstCrossing((each) => trace(each) >= 2, low, 1);
    if (hasPassed(high)) return firstCrossing(hasPassed, low, high);
    low = high;
  }
}
