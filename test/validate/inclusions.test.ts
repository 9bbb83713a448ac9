/**
 * Bodies in a background: holds the errors of `gaussian-volume` and `equivalent-inclusions` against true ones, and prints their ratio.
 * `npm run validate:errors -- inclusions` runs this file. SEEDS sets the number of random 2D assemblies.
 */
import { availableParallelism } from 'node:os';
import { afterAll, describe, expect, test } from 'vitest';
import { range } from '../../solver/numerics/arrays.ts';
import { audit, modelOf, runOn } from '../../solver/studies/conduction/testing/audit.ts';
import { heat } from '../../solver/studies/conduction/testing/projects.ts';
import { assembly, unfittedAssembly } from '../../solver/studies/inclusions/testing/assemblies.ts';
import { GRADED_SPHERE, GRID, paperCases, SMOOTH, variedCases } from '../../solver/studies/inclusions/testing/cases.ts';
import { ratiosAgainst } from '../../solver/studies/inclusions/testing/compare.ts';
import { onGrids } from '../../solver/studies/inclusions/testing/grids.ts';
import { pairProject, PAIRS } from '../../solver/studies/inclusions/testing/pairs.ts';
import { conductingBall } from '../../solver/studies/inclusions/testing/radial.ts';
import { meshModel, solveStudy } from '../../solver/studies/solve.ts';
import { binaryStl, cuboid, tilted } from '../fixtures/meshes.ts';

const SEEDS = Number(process.env.SEEDS ?? 8);
const RUN = runOn(Number(process.env.THREADS ?? availableParallelism()));
const ELEMENTS = { method: 'boundary-elements' };
const ratios = {};

async function solve(project, files = new Map()) {
  const model = modelOf(project);
  return (await solveStudy(await meshModel(model, files, RUN), model.studies[0], RUN)).result;
}

function expectCovered(group, result, reference) {
  const found = ratiosAgainst(result, reference);
  (ratios[group] ??= []).push(...found.map(([, ratio]) => ratio));
  expect(found.length).toBeGreaterThan(3);
  expect(found.filter(([, ratio]) => !(ratio <= 1))).toEqual([]);
}

describe.each([
  ["the papers' examples", paperCases()],
  ['other known fields', variedCases()],
])('%s', (group, cases) => {
  test.each(cases)('$name', async (known) => {
    const result = await solve(known.project);
    const found = audit(known, result);
    (ratios[group] ??= []).push(...found.ratios);
    expect(result.method).toBe('gaussian-volume');
    expect(found.faults).toEqual([]);
  });
});

test.each(['strain', 'stress'])('the graded sphere converges at second order in at most 25 steps, in the %s form', async (form) => {
  // This tolerance leaves a residual of 1e-5.
  const grids = await onGrids(GRADED_SPHERE, { tolerance: 1e-3, options: { form } }, [0.2, 0.1, 0.05]);
  const errors = grids.map((grid) => Math.abs(grid.at('stress', [0, 0, 0])[0] / 1.99197 - 1));
  expect(errors[2]).toBeLessThan(0.005);
  expect(errors[1]).toBeGreaterThan(3 * errors[2]);
  expect(Math.max(...grids.map(({ iterations }) => iterations))).toBeLessThanOrEqual(25);
});

test('plain Gaussians converge at second order on the smooth disc', async () => {
  const known = conductingBall('disc', SMOOTH, [1, 0], { probes: [] });
  const grids = await onGrids(known, { tolerance: 1e-3, options: { edgeGaussians: false } }, [0.05, 0.025]);
  const [coarse, fine] = grids.map((grid) => Math.abs(grid.at('temperatureGradient', [0, 0, 0])[0] / 0.20161029 - 1));
  expect(coarse).toBeLessThan(0.003);
  expect(fine).toBeLessThan(coarse / 3);
});

describe('against boundary elements', () => {
  test.each(range(SEEDS))('assembly %i', async (seed) => {
    const result = await solve(assembly(seed, { ...GRID, tolerance: 0.1 }).project);
    expectCovered('assemblies in 2D', result, await solve(assembly(seed, { ...ELEMENTS, tolerance: 3e-4 }).project));
  });

  test('of shapes that the constants were not fitted to, 99 numbers in 100 are covered, and none is off by twice its error', async () => {
    const found = [];
    for (const seed of range(SEEDS)) {
      const solveBy = (settings) => solve(unfittedAssembly(100 + seed, settings).project);
      const [result, reference] = [await solveBy({ ...GRID, tolerance: 0.1 }), await solveBy({ ...ELEMENTS, tolerance: 3e-4 })];
      found.push(...ratiosAgainst(result, reference).map(([, ratio]) => ratio));
    }
    ratios['other shapes in 2D'] = found;
    expect(found.filter((ratio) => !(ratio <= 1)).length).toBeLessThanOrEqual(0.01 * found.length);
    expect(Math.max(...found)).toBeLessThan(2);
  });

  test('an imported brick', async () => {
    const files = new Map([['brick.stl', binaryStl(tilted(cuboid([-1, -0.8, -0.7], [1, 0.8, 0.7])))]]);
    const sketch = {
      bodies: { brick: [{ type: 'import', file: 'brick.stl', unit: 'mm' }, 6] },
      background: 1,
      farValue: 300,
      appliedGradient: [1000, 500, -300],
      probes: { middle: [0, 0, 0], outside: [2.5e-3, 0, 1e-3] },
      boundaries: { brick: undefined },
    };
    const result = await solve(heat(3, { ...sketch, ...GRID, tolerance: 0.03 }), files);
    expect(result.status).toBe('converged');
    expectCovered('an imported brick', result, await solve(heat(3, { ...sketch, tolerance: 2e-3 }), files));
  });

  test.each(range(PAIRS.length))('pair %i', async (index) => {
    const solveBy = (settings) => solve(pairProject(PAIRS[index], settings));
    const reference = await solveBy({ ...ELEMENTS, tolerance: 3e-2 });
    expectCovered('pairs, by the model', await solveBy({ method: 'equivalent-inclusions' }), reference);
    // A narrower gap takes minutes on grids.
    if (PAIRS[index].gap > 0.3 || process.env.THOROUGH)
      expectCovered('pairs, on grids', await solveBy({ ...GRID, tolerance: 0.3 }), reference);
  });
});

afterAll(() => {
  const rowOf = (all) => {
    const sorted = Float64Array.from(all).sort();
    const at = (share) => Number(sorted[Math.ceil(share * sorted.length) - 1].toPrecision(2));
    return { numbers: sorted.length, median: at(0.5), '90%': at(0.9), largest: at(1) };
  };
  console.log('True over reported error:');
  console.table(Object.fromEntries(Object.entries(ratios).map(([group, all]) => [group, rowOf(all)])));
});
