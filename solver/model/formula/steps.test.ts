import { expect, test } from 'vitest';
import { instant } from './instant.ts';
import { resolveParameters } from './parameters.ts';
import { parseFormula } from './parse.ts';

const { sin, cos, exp, sqrt, hypot } = Math;
const NAMES = resolveParameters({ wave: 'sin(3*x - y)*cos(3*x - y) + exp(-(x^2 + z^2))/2 - x/y' });
const wave = (x, y, z) => sin(3 * x - y) * cos(3 * x - y) + exp(-(x * x + z * z)) / 2 - x / y;

test.each([
  ['wave', wave],
  ['wave*wave - sqrt(abs(wave))^3 + t', (...at) => wave(...at) * wave(...at) - sqrt(Math.abs(wave(...at))) ** 3 + 7],
  ['(x > y ? wave : hypot(x, y, z)) - (y - x)/(x - y)', (x, y, z) => (x > y ? wave(x, y, z) : hypot(x, y, z)) + 1],
  ['x < y ? -wave : wave', (x, y, z) => (x < y ? -1 : 1) * wave(x, y, z)],
  ['atan(1/(0*exp(wave))) - atan(1/(-0*exp(wave)))', () => Math.PI],
])('the long formula %s has the bits of plain arithmetic', (formula, plain) => {
  const { evaluate } = parseFormula(formula, NAMES);
  instant.t = 7;
  for (const at of [
    [0.3, -1.2, 2],
    [-4, 0.7, 0.1],
  ])
    expect(evaluate(...at)).toBe(plain(...at));
});
