/** Where a function of one variable vanishes, or a condition changes, between two places. */

/** A zero of a function between two places where its signs differ, to rounding: false position, Illinois variant. */
export function findZero(value: (t: number) => number, a: number, b: number, atA = value(a), atB = value(b)): number {
  if (atA * atB >= 0) return Math.abs(atA) <= Math.abs(atB) ? a : b;
  for (let step = 0; step < 100; step++) {
    const t = b - (atB * (b - a)) / (atB - atA);
    const atT = value(t);
    if (atT === 0 || Math.abs(t - b) <= 2e-16 * Math.abs(t)) return t;
    if (atT * atB > 0) atA /= 2;
    else [a, atA] = [b, atB];
    [b, atB] = [t, atT];
  }
  return b;
}

/** By bisection: where a condition that holds toward `from` stops holding. The ends are never tried. */
export function findSwitch(isBefore: (t: number) => boolean, from: number, to: number, steps = 53): number {
  let [before, after] = [from, to];
  for (let step = 0; step < steps; step++) {
    const middle = (before + after) / 2;
    if (isBefore(middle)) before = middle;
    else after = middle;
  }
  return (before + after) / 2;
}
