import { expect, test } from 'vitest';
import { RUN } from '../../../model/testing.ts';
import { largestOf, range } from '../../../numerics/arrays.ts';
import { openSolution } from '../../solve.ts';
import { projectOf, solveSketch, uncovered } from '../line/testing/walls.ts';
import { Watch } from '../line/watch.ts';
import { meshProject } from '../testing/sketches.ts';
import { follow } from './follow.ts';
import { poseMelt } from './melt.ts';
import { FRONT_CASES, heated, slab } from './testing.ts';

const quick = Object.keys(FRONT_CASES).filter((name) => !/swings|very hot|barely|pulse|warms/.test(name));

test.each(quick)('%s: the reported errors cover the true ones', async (name) => {
  const { result } = await solveSketch({ ...FRONT_CASES[name].sketch, tolerance: 1e-3 });
  expect([result.status, uncovered(result, FRONT_CASES[name])]).toEqual(['converged', []]);
});

// Table 1 of Lujano and Tausch has these errors, rounded up, for so many steps in time. The true front is at x = t.
test.each([
  [20, 3e-4],
  [80, 3e-5],
  [320, 3e-6],
])('under the flux exp(t), fronts of degree 5 with at most %i nodes in time are right throughout to %f', async (nodes, limit) => {
  const meshed = await meshProject(projectOf(slab(heated('exp(t)'), { times: [1], options: { trialFront: 't/2' } })));
  const melt = poseMelt(meshed, meshed.model.studies[0]);
  const plan = { resolution: { order: 5, accuracy: 100 * limit }, opening: 0, watch: new Watch([], 1) };
  const { windows, depthAt } = await follow(melt, plan, RUN);
  expect(5 * windows.length).toBeLessThanOrEqual(nodes);
  expect(largestOf(range(321), (step) => Math.abs(depthAt(step / 320) - step / 320))).toBeLessThan(limit);
});

test('a de-icing heater melts 3.81998 mm in 300 s, and is then at 29.32 degC', async () => {
  const properties = { density: 1000, specificHeat: 4200, latentHeat: '334 kJ/kg', meltingPoint: '0 degC' };
  const { result } = await solveSketch(
    slab(heated('5 kW/m^2'), { layers: [[0, '20 mm', 0.57]], properties, times: [300], tolerance: 1e-5 }),
  );
  const [{ values, boundaries }] = result.steps;
  expect([values.frontDepth.value * 1000, values.layerMass.value]).toEqual([
    expect.closeTo(3.81998, 5),
    expect.closeTo(3.81998, 5),
  ]);
  expect(boundaries.wall.meanTemperature.value - 273.15).toBeCloseTo(29.32, 2);
});

const evaluated = async (condition, trialFront, directions = []) =>
  (await solveSketch(slab(condition, { times: [1], options: { trialFront, directions, maxIterations: 0 } }))).result;

test('at a wrong front, the functional and its gradient are those of an independent solution, from one adjoint solve', async () => {
  const { diagnostics, status, steps } = await evaluated(heated('exp(t)'), 't/2', ['t', 't^2']);
  expect(diagnostics).toMatchObject({
    functional: expect.closeTo(0.4869, 4),
    gradient: [expect.closeTo(-1.9623, 3), expect.closeTo(-2.1195, 3)],
    iterations: 0,
    adjointSolves: 1,
  });
  expect([status, steps[0].values.frontDepth.value, steps[0].values.frontDepth.error > 0.5]).toEqual([
    'tolerance-not-met',
    expect.closeTo(0.5, 12),
    true,
  ]);
});

test('a melt that is cooled below its melting point is warned of', async () => {
  const { result } = await solveSketch(slab(heated('t < 1 ? 0.01 : -0.01'), { times: [1.1] }));
  expect(result.warnings).toEqual([expect.stringMatching(/melting point/)]);
});

test('a reopened front gives its field at any time', async () => {
  const fields = openSolution(structuredClone((await solveSketch(slab(heated('exp(t)'), { times: [1] }))).stored)).atTime(0.7);
  for (const x of [0, 0.3, 2]) {
    const { temperature } = await fields.probe({ name: 'point', at: [x, 0, 0], origin: { path: [], place: '' } }, RUN);
    expect(Math.abs(temperature.value - 299 - Math.exp(Math.max(0, 0.7 - x)))).toBeLessThan(temperature.error);
  }
  expect(fields.surface().points.some((x) => Math.abs(x - 0.7) < 1e-4)).toBe(true);
});

test.each([
  [slab(heated(-1), {}), /Set "initialPhase" to "liquid"/],
  [slab(heated(1), { conditions: [] }), /No end has a condition/],
  [slab(heated(1), { ends: { wall: { exposed: true } } }), /Both ends/],
  [slab(heated(1), { symmetry: 'spherical' }), /front is plane/],
  [slab(heated(1), { properties: { meltingPoint: 300 } }), /needs latentHeat/],
  [slab(heated(1), { options: { trialFront: '1 + t' } }), /starts at the wall/],
  [slab(heated(1), { options: { trialFront: '-t', maxIterations: 0 } }), /not positive/],
])('front %# is refused with its cause', (sketch, words) => expect(solveSketch({ times: [1], ...sketch })).rejects.toThrow(words));
