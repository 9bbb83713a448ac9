import { expect, test } from 'vitest';
import { RUN } from '../../../model/testing.ts';
import { openSolution } from '../../solve.ts';
import { circle, meshSketch, rectangle } from '../plane/testing.ts';
import { posePlane } from '../plane/problem.ts';
import { checkedAgainst } from '../space-time/testing/checks.ts';
import { firstLayout, heldLayout } from './knots.ts';
import { stretchesOf } from './outline.ts';
import { SplineSpace } from './space.ts';
import { KNOWN_FIELDS } from './testing/known-fields.ts';
import { BOREHOLE, COSINE_FLUX, DISC, missesOf, QUENCH, solveSketch, UNEVEN_START } from './testing/paper.ts';

const SQUARE = { part: [rectangle([0, 0], [1, 1]), 'unit'] };

function expectHonest(result, job, limit) {
  expect(result.status).toBe('converged');
  for (const { miss, error } of missesOf(result, job)) expect(miss).toBeLessThan(Math.min(limit, error));
}

test('splines sum to one, break at corners, are periodic on loops, and are as many as asked', async () => {
  const meshed = await meshSketch({ bodies: { ...SQUARE, hole: [{ type: 'ellipse', center: [0.5, 0.5], radii: [0.3, 0.1] }] } });
  const [study] = meshed.model.studies;
  const plane = posePlane(meshed, study);
  const stretches = stretchesOf(plane, study.tolerance);
  expect(stretches.map(({ isClosed }) => isClosed)).toEqual([false, false, false, false, true]);
  for (const [count, order] of [
    [11, 2],
    [20, 4],
    [77, 6],
  ]) {
    const layout = heldLayout(firstLayout(plane, stretches, study), count);
    const space = new SplineSpace(layout.divisions, layout.order);
    expect([space.size, space.order]).toEqual([count, order]);
    for (const sum of space.atNodes(space.projected(space.lengths))) expect(sum).toBeCloseTo(1, 9);
    // The ellipse's perimeter is 4 a E(e).
    expect(space.lengths.reduce((sum, length) => sum + length)).toBeCloseTo(4 + 1.33648932, 6);
  }
});

test('a cosine flux on a disc gives the Bessel functions of the second example', async () => {
  expectHonest((await solveSketch({ ...COSINE_FLUX.sketch, tolerance: 1e-3 })).result, COSINE_FLUX, 1e-5);
});

test('an uneven start is right from the first instants, and reopens at any place and time', async () => {
  const { result, stored } = await solveSketch({ ...UNEVEN_START.sketch, tolerance: 1e-3 });
  expectHonest(result, UNEVEN_START, 1e-4);
  const fields = openSolution(structuredClone(stored)).atTime(0.4);
  for (const [x, y] of [
    [0.3, -0.2],
    [0.6, 0.79999],
    [0, -1],
  ]) {
    const { temperature, heatFlux } = await fields.probe({ name: '', at: [x, y, 0], origin: { path: [], place: '' } }, RUN);
    expect(Math.abs(temperature.value - (x * x + y * y + 1.6))).toBeLessThan(temperature.error);
    expect(Math.hypot(heatFlux.value[0] + 2 * x, heatFlux.value[1] + 2 * y)).toBeLessThan(1e-3);
  }
});

test('the order in time is at least three on a disc with a Biot number of 5', async () => {
  const options = { timeSteps: [10, 20, 40, 80], splines: 8 };
  const { result } = await solveSketch({ ...QUENCH.sketch, times: [93.75], probes: { surface: [0.05, 0] }, events: {}, options });
  expect(result.diagnostics).toMatchObject({ timeSteps: 80, splines: 8 });
  expect(result.diagnostics.convergenceOrder).toBeGreaterThan(3.5);
  expectHonest(result, { temperatures: [[144.6121139]] }, 1e-4);
});

test('a quenched bar: temperatures, heat and an event', async () => {
  const { result } = await solveSketch({ ...QUENCH.sketch, tolerance: 1e-3 });
  expectHonest(result, QUENCH, 0.05);
  const { boundaries, values } = result.steps[2];
  for (const { value, error } of [boundaries.bar.heat, values.storedHeat])
    expect(Math.abs(value + 27576407.2975)).toBeLessThan(error);
  expect(Math.abs(result.events.cooled.time.value - 91.588729)).toBeLessThan(result.events.cooled.time.error);
});

test('a borehole in unbounded ground', async () => {
  expectHonest((await solveSketch({ ...BOREHOLE.sketch, tolerance: 1e-3 })).result, BOREHOLE, 0.002);
});

test('steps far longer than the time of a fierce film stay stable', async () => {
  const conditions = [{ on: 'part', type: 'convection', coefficient: 1e4, ambient: 1 }];
  const options = { timeSteps: 45, splines: 6 };
  const { result } = await solveSketch({ bodies: DISC, times: [50], conditions, probes: { core: [0, 0] }, options });
  expect(result.steps[0].probes.core.temperature.value).toBeCloseTo(1, 4);
});

test('corners and a switch, with both resolutions held, have errors that cover the true ones', async () => {
  const { sketch, truth } = KNOWN_FIELDS['an ambient that is switched on and off'];
  const options = { timeSteps: 18, splines: 40 };
  const { result, checks } = await checkedAgainst({ ...sketch, method: 'spline-galerkin', times: [0.1, 0.3], options }, truth);
  expect(result.diagnostics).toEqual(options);
  for (const { name, miss, error } of checks) expect(miss, name).toBeLessThanOrEqual(Math.min(0.01, error));
});

test('a formula that jumps along a wall is integrated exactly', async () => {
  const conditions = [{ on: 'part', type: 'heat-flux', value: 'x > 0.3 ? 1 : 0' }];
  const { result } = await solveSketch({ bodies: DISC, conditions, options: { timeSteps: 3, splines: 16 } });
  expect(result.steps[0].boundaries.part.heatFlow.value).toBeCloseTo(2 * Math.acos(0.3), 6);
});

test.each([
  [{ bodies: DISC, conditions: [{ on: 'part', type: 'temperature', value: 1 }] }, /flux, convection and insulated edges/],
  [{ bodies: { ...DISC, core: [circle(0.5), 'other'] }, materials: { other: [2, 2] } }, /both sides.*heat-potentials/],
  [{ bodies: { part: [circle('1 + t'), 'unit'] } }, /cannot move/],
  [{ bodies: SQUARE, options: { splines: 5 } }, /from 8 to 1000 splines/],
])('what it cannot solve is refused: %#', async (sketch, words) => {
  await expect(solveSketch(sketch)).rejects.toThrow(words);
});

test('it reports progress and can be cancelled', async () => {
  const controller = new AbortController();
  const progress = ({ stage, fraction }) => stage.startsWith('Marching') && fraction > 0 && controller.abort();
  await expect(solveSketch(QUENCH.sketch, { ...RUN, signal: controller.signal, progress })).rejects.toThrow(/abort/);
});
