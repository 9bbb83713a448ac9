// Heat potentials in the plane against known answers: every reported error must cover the true one.
import { expect, test } from 'vitest';
import { circle } from '../../solver/studies/transient/plane/testing.ts';
import { faultsOf, solveSketch } from '../../solver/studies/transient/potentials/testing/audit.ts';
import { KNOWN_CASES } from '../../solver/studies/transient/potentials/testing/cases.ts';

/** At 1e-5 each of these would take from a fifth of a minute to several, which is left to THOROUGH=1. */
const SLOW = /three kinds|turns and follows|like a root|heater that (enters|passes)|travelling|moving oval/;
const ALL = Object.keys(KNOWN_CASES).flatMap((name) =>
  [1e-3, SLOW.test(name) && !process.env.THOROUGH ? 1e-2 : 1e-5].map((tolerance) => [name, tolerance]),
);
const TIGHT = ['a quenched bar', 'a bar that is suddenly held cold', 'a fast heater'].map((name) => [name, 1e-8]);

test.each([...ALL, ...TIGHT])('%s, to %f', async (name, tolerance) => {
  expect(await faultsOf(KNOWN_CASES[name](), tolerance)).toEqual([]);
});

test('doubling the steps shows at least the third order', async () => {
  const conditions = [{ on: 'bar', type: 'convection', coefficient: 5, ambient: 'sin(6*t)' }];
  const sketch = { bodies: { bar: [circle(1), 'unit'] }, conditions, probes: { core: [0, 0], skin: [1, 0] } };
  const { result } = await solveSketch({ ...sketch, tolerance: 1e-6, options: { timeSteps: [8, 16, 32] } });
  expect(result.diagnostics.convergenceOrder).toBeGreaterThan(3);
});
