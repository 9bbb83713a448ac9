/** erf and erfc, to a few units in the last place over the whole real line. */

const SERIES_BELOW = 0.5;

/** erf(x) = 2/sqrt(pi) sum of (-1)^n x^(2n+1) / (n! (2n + 1)). */
function erfBySeries(x: number): number {
  let term = x;
  let sum = x;
  for (let n = 1; n <= 14; n++) {
    term *= (-x * x) / n;
    sum += term / (2 * n + 1);
  }
  return (2 / Math.sqrt(Math.PI)) * sum;
}

const STEP = 0.5;
const WEIGHTS = Array.from({ length: 14 }, (_, n) => Math.exp(-((n * STEP) ** 2)));

/**
 * The trapezoidal rule with step h on erfc(x) = (x/pi) exp(-x^2) integral of exp(-t^2)/(t^2 + x^2) dt, plus the residue of the
 * pole at t = ix while x < pi/h. What is left is of relative size exp(-pi^2/h^2), which is 7e-18.
 */
function erfcOfPositive(x: number): number {
  if (x > 28) return 0;
  let sum = 0;
  for (let n = WEIGHTS.length - 1; n > 0; n--) sum += WEIGHTS[n] / ((n * STEP) ** 2 + x * x);
  sum += 0.5 / (x * x);
  // The square of `head` is exact, which keeps the rounding of x^2 out of the exponent.
  const head = Math.fround(x);
  const gaussian = Math.exp(-head * head) * Math.exp((head - x) * (head + x));
  const residue = x < Math.PI / STEP ? 2 / (1 - Math.exp((2 * Math.PI * x) / STEP)) : 0;
  return ((2 * x * STEP) / Math.PI) * sum * gaussian + residue;
}

export function erf(x: number): number {
  return Math.abs(x) < SERIES_BELOW ? erfBySeries(x) : Math.sign(x) * (1 - erfcOfPositive(Math.abs(x)));
}

export function erfc(x: number): number {
  if (Math.abs(x) < SERIES_BELOW) return 1 - erfBySeries(x);
  return x > 0 ? erfcOfPositive(x) : 2 - erfcOfPositive(-x);
}
