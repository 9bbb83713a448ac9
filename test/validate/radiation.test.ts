/** Radiative transfer against closed forms, the diffusion limit and counts of photons; on threads; and under a reduced basis. */
import { describe, expect, test } from 'vitest';
import { valueAt } from '../../solver/model/places.ts';
import { faultsOf, quantitiesIn, runOn, solveProject } from '../../solver/studies/conduction/testing/audit.ts';
import { CASES } from '../../solver/studies/radiation/testing/cases.ts';
import { missesOf, SCENES } from '../../solver/studies/radiation/testing/counted.ts';
import { box, disc, projectOf, spot } from '../../solver/studies/radiation/testing/scenes.ts';
import { openSolution } from '../../solver/studies/solve.ts';

describe.each([1e-2, 1e-3, 1e-4])('at a tolerance of %s', (tolerance) => {
  test.each(Object.keys(CASES))('%s', async (name) => {
    expect(await faultsOf({ name, ...CASES[name](tolerance) })).toEqual([]);
  });
});

test.each(Object.keys(SCENES))('%s agrees with a million photons', async (name) => {
  expect(Math.max(...(await missesOf(SCENES[name], 1e-3, 1e6)))).toBeLessThan(1);
});

// Section 4.2 of Etter, Fan and Ying. The figures are from a separate program of polar product quadrature, good to 2e-4.
test.each([
  [2, [0.5, 0.5], 0.6, [0.07249, 0.009192, 0.008939, 0.0106212]],
  [6, [0.25, 0.75], 0.3, [0.0698, 0.008808, 0.008613, 0.0100708]],
  [10, [0.8, 0.1], 0.2, [0.06269, 0.007737, 0.008929, 0.00921616]],
])("the paper's cloud of peak %s at %j is within 0.5 percent", async (peak, center, width, truths) => {
  const fog = { figure: box(0, 0, 1, 1), scattering: spot(peak, center, width, 1), source: spot(1, [0.5, 0.5], 1 / 16) };
  const probes = { lamp: [0.5, 0.5], upper: [0.25, 0.75], lower: [0.8, 0.3] };
  const { result } = await solveProject(projectOf([fog], { tolerance: 5e-4, bodyResults: true, probes }));
  const quantities = [...Object.keys(probes).map((name) => result.probes[name].fluenceRate), result.bodies.body0.meanFluenceRate];
  quantities.forEach(({ value, error }, place) =>
    expect(Math.abs(value - truths[place])).toBeLessThan(Math.min(0.005 * truths[place], error + 3e-4 * truths[place])),
  );
});

test('two threads give the numbers of one', async () => {
  const project = projectOf(SCENES['an L with a hole, an inclusion and a lamp'].patches, { probes: { at: [1, 1] } });
  const [one, two] = [await solveProject(project), await solveProject(project, runOn(2))];
  expect(quantitiesIn(two.result)).toEqual(quantitiesIn(one.result));
});

test('a source with a jump meets no tight tolerance, says why, and is still within its error', async () => {
  const source = { text: 'hypot(x - 0.4, y - 0.5) < 0.2 ? 1 : 0' };
  const project = projectOf([{ figure: box(0, 0, 1, 1), absorption: 2, source }], { tolerance: 1e-4, probes: { at: [0.4, 0.5] } });
  const truths = { 'probes.at.fluenceRate': (1 - Math.exp(-0.4)) / 2, 'values.emittedPower': 0.04 * Math.PI };
  expect(await faultsOf({ project, truths, status: 'tolerance-not-met', warning: /source in "body0" varies too sharply/ })).toEqual(
    [],
  );
});

test('a reduced sweep over a size and a place agrees with solves of its own', async () => {
  const patches = [
    { figure: disc('size'), absorption: 0.5, scattering: 2 },
    { figure: disc(0.2, ['shift', 0]), absorption: 1, source: 1 },
  ];
  const ranges = { size: { from: 0.9, to: 1.2, count: 14 }, shift: { from: 0, to: 0.3, count: 14 } };
  const study = { tolerance: 5e-3, bodyResults: true, probes: { near: [0, 0.4], far: [-0.7, 0] } };
  const sweep = { method: 'reduced-basis', parameters: ranges };
  const { result, stored } = await solveProject({
    ...projectOf(patches, { ...study, sweep }),
    parameters: { size: 1, shift: 0 },
  });
  expect(result).toMatchObject({ status: 'converged', sweepMethod: 'reduced-basis' });
  expect(result.diagnostics.fullSolves).toBeLessThan(result.samples.length / 2);
  for (const sample of result.samples.filter(({ solvedInFull }, index) => !solvedInFull && index % 29 === 0)) {
    const alone = await solveProject({ ...projectOf(patches, { ...study, tolerance: 5e-4 }), parameters: sample.parameters });
    for (const [path, { value, error }] of quantitiesIn(alone.result)) {
      const reduced = valueAt(sample, path.split('.'));
      expect(Math.abs(reduced.value - value), path).toBeLessThan(reduced.error + error);
    }
  }
  const { sample, fields } = await openSolution(structuredClone(stored)).reduced.at({ size: 1.03, shift: 0.11 }, runOn());
  const [{ fluenceRate: later }, { fluenceRate }] = [await fields.probe({ at: [0, 0.4, 0] }, runOn()), sample.probes.near];
  expect(Math.abs(later.value - fluenceRate.value)).toBeLessThan(later.error + fluenceRate.error);
});
