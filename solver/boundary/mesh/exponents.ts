/**
 * The least exponent of the fields r^exponent f(angle) that solve div(k grad u) = 0 in a fan of sectors.
 * Below 1 the gradient is infinite at the apex.
 */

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

/** By Pruefer's phase, whose tangent is f over f' / exponent: it grows with the exponent, and the walls fix it at both ends. */
export function exponentBetweenWalls(first: Wall, sectors: readonly Sector[], last: Wall): number {
  const start = first === 'fixed' ? 0 : Math.PI / 2;
  const end = start + (first === last ? Math.PI : Math.PI / 2);
  const hasCrossed = (exponent: number): boolean => {
    let phase = start;
    sectors.forEach(({ angle, conductivity }, index) => {
      const turns = Math.PI * Math.round(phase / Math.PI);
      if (index > 0) phase = turns + Math.atan((Math.tan(phase - turns) * conductivity) / sectors[index - 1].conductivity);
      phase += exponent * angle;
    });
    return phase >= end;
  };
  return firstCrossing(hasCrossed, 0, SMOOTH_EXPONENT);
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
  // The least exponent of a ring is at most 1. The trace falls from 2 and comes back to it there, by crossing or by touching.
  const step = 1 / 200;
  for (let exponent = step; exponent < 1 - step / 2; exponent += step) {
    if (trace(exponent) >= 2) return firstCrossing((each) => trace(each) >= 2, exponent - step, exponent);
  }
  return firstCrossing((each) => trace(each) >= 2, 1 - step, 1);
}
