import { expect, test } from 'vitest';
import { RUN } from '../../solver/model/testing.ts';
import { checkedAgainst } from '../../solver/studies/transient/space-time/testing/checks.ts';
import { KNOWN_FIELDS } from '../../solver/studies/transient/splines/testing/known-fields.ts';
import * as paper from '../../solver/studies/transient/splines/testing/paper.ts';

const { DISC, missesOf, solveSketch, ...jobs } = paper;

test.each([
  ['COSINE_FLUX', 1e-6, 1e-5, 1e-12],
  ['VARYING_FILM', 2e-5, 1e-4, 0],
  ['UNEVEN_START', 6e-6, 1e-4, 0],
  ['QUENCH', 1e-7, 0.05, 1e-9],
  ['BOREHOLE', 1e-6, 0.002, 1e-8],
  ['COOLED_SECTION', 3e-5, 0.03, 1e-5],
])('%s at a tolerance of %s', async (name, tolerance, limit, uncertainty) => {
  const { result } = await solveSketch({ ...jobs[name].sketch, tolerance });
  expect(result.status).toBe('converged');
  for (const { miss, error } of missesOf(result, jobs[name])) expect(miss).toBeLessThan(Math.min(limit, error + uncertainty));
});

test.each(Object.keys(KNOWN_FIELDS).flatMap((name) => [1e-2, 1e-3, 1e-4].map((tolerance) => [name, tolerance])))(
  '%s, at %s, has errors that cover the true ones',
  async (name, tolerance) => {
    const { sketch, truth } = KNOWN_FIELDS[name];
    const { result, checks } = await checkedAgainst({ ...sketch, method: 'spline-galerkin', tolerance }, truth, RUN);
    expect(result.status).toBe('converged');
    for (const check of checks) expect(check.miss, check.name).toBeLessThanOrEqual(check.error);
  },
);

test('an insulated body keeps its heat over ten times of diffusion', async () => {
  const sketch = { bodies: DISC, initialTemperature: 'x^2 + y', times: [0.1, 10], probes: { rim: [0, 1] }, tolerance: 1e-5 };
  const { steps } = (await solveSketch(sketch)).result;
  for (const { values, bodies } of steps) {
    expect(Math.abs(values.storedHeat.value)).toBeLessThan(1e-5 * 2 * Math.PI);
    expect(Math.abs(bodies.part.meanTemperature.value - 0.25)).toBeLessThan(1e-5 * 2);
  }
  expect(Math.abs(steps[1].probes.rim.temperature.value - 0.25)).toBeLessThan(steps[1].probes.rim.temperature.error);
});
