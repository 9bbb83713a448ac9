import { expect, test } from 'vitest';
import { pointAt } from '../../../model/datasets.ts';
import { RUN } from '../../../model/testing.ts';
import { forecastStudy, openSolution } from '../../solve.ts';
import { audit, film, heated, held, quantityAt } from '../testing/sketches.ts';
import { FIBER_CASES } from './testing/fiber-cases.ts';
import { CUBE, fiber, meshSketch, solveSketch } from './testing/sketches.ts';
import { SKEW, SLAB, slabAt, SOLID_CASES } from './testing/solid-cases.ts';

const CASES = { ...SOLID_CASES, ...FIBER_CASES };
const NOWHERE = { path: [], place: 'probe' };
const reopened = ({ method, header, arrays }) => openSolution({ method, header: JSON.parse(JSON.stringify(header)), arrays });

test.each([
  'quenched steel ball',
  'two layers with a contact resistance',
  'a disc heater and a point source in a background',
  'a point source in an anisotropic background',
  'a floating cavity that is fed',
  'a drilled channel with a film',
  "the paper's cube with one fibre",
])('%s is right within its reported errors', { timeout: 120_000 }, async (name) => {
  const { sketch, answers, uncertainty = 0 } = CASES[name];
  const { result } = await solveSketch(sketch);
  expect(result.status).toBe('converged');
  for (const { path, miss, error } of audit(result, answers)) expect(miss, path).toBeLessThanOrEqual(error + uncertainty);
});

test('equal steps are of first order, and a reopened solution has its field at any time', { timeout: 120_000 }, async () => {
  const { result, stored } = await solveSketch({ ...SLAB, times: [0.4], tolerance: 1e-2, options: { timeSteps: [10, 20, 40] } });
  const [{ miss, error }] = audit(result, { 'steps.0.probes.face.temperature': slabAt(0, 0.4) });
  expect(miss).toBeLessThan(Math.min(error, 0.002 * slabAt(0, 0.4)));
  expect(error).toBeLessThan(1);
  expect(result.diagnostics.timeSteps).toBe(40);
  expect(Math.abs(Number(result.diagnostics.convergenceOrder) - 1)).toBeLessThan(0.2);
  const earlier = reopened(stored).atTime!(0.2);
  const { temperature } = await earlier.probe({ name: '', at: [0.3, 0.2, 0.6], origin: NOWHERE }, RUN);
  expect(Math.abs(Number(temperature.value) - slabAt(0.3, 0.2))).toBeLessThan(Math.min(0.3, temperature.error));
  const { points, fields } = earlier.surface();
  const misses = [...fields[0].values].map((value, point) => Math.abs(value - slabAt(points[3 * point], 0.2)));
  expect(Math.max(...misses)).toBeLessThan(1);
});

test('a steady fibre is drawn, sampled and probed after reopening', { timeout: 60_000 }, async () => {
  const { sketch, answers } = FIBER_CASES['steady flow along a fibre'];
  const { result, stored } = await solveSketch(sketch);
  for (const { path, miss, error } of audit(result, answers)) expect(miss, path).toBeLessThanOrEqual(error);
  expect(quantityAt(result, 'boundaries.hot.heatFlow').error).toBeLessThan(0.01);
  const opened = reopened(stored);
  const surface = opened.surface();
  expect(new Set(surface.faces).size).toBe(9);
  expect(
    Math.max(...surface.fields[0].values.map((value, point) => Math.abs(value - 100 * (1 - pointAt(surface.points, point)[2])))),
  ).toBeLessThan(0.11);
  const line = Array.from({ length: 21 }, (_, step) => [step / 20, 0.55, 0.3]);
  const regions = Int32Array.from(line, ([x]) => Number(x === 0.4));
  const [temperatures, fluxes] = await opened.sample(Float64Array.from(line.flat()), regions, RUN);
  regions.forEach((region, point) => {
    expect(temperatures.values[point]).toBeCloseTo(70, 1);
    expect(fluxes.values[3 * point + 2] / (region ? 1e4 : 100)).toBeCloseTo(1, 1);
  });
  const { temperatureGradient } = await opened.probe({ name: '', at: [0.41, 0.55, 0.9], origin: NOWHERE }, RUN);
  expect(temperatureGradient.value[2]).toBeCloseTo(-100, 3);
});

const WIRED = {
  bodies: { block: [CUBE, 'unit'], wire: [fiber(0.05, [0.5, 0.5, 0.2], [0.5, 0.5, 0.8]), 'unit'] },
  boundaries: { end: { x: 0 } },
} as const;

test.each([
  [{ conditions: [heated('end', 1)] }, /Nothing sets the level/],
  [{ conditions: [{ on: 'end', type: 'floating' }] }, /Nothing sets the level/],
  [{ conditions: [held('end', 1)], materials: { unit: [SKEW, 1] } }, /one conductivity for all directions/],
  [{ conditions: [held('end', 1)], options: { fiberModes: 4 } }, /odd number/],
  [{ conditions: [held('end', 1)], method: 'gaussian-volume' }, /takes no fiber/],
  [{ conditions: [held('end', 1)], sources: [{ type: 'point', at: [0.5, 0.5, 0.5], value: 1 }] }, /lies in the fiber "wire"/],
])('what cannot be solved is refused: %j', async (study, words) => {
  await expect(solveSketch({ ...WIRED, ...study })).rejects.toThrow(words);
});

test('a solve is forecast, reports its stages and can be cancelled', async () => {
  const sketch = { ...WIRED, conditions: [film('end', 1, 1)], times: [1] };
  const meshed = await meshSketch(sketch);
  expect(forecastStudy(meshed, meshed.model.studies[0]).unknowns).toBeGreaterThan(100);
  const controller = new AbortController();
  const progress = ({ stage }) => stage === 'Solving' && controller.abort(new Error('cancelled'));
  await expect(solveSketch(sketch, { threads: 1, signal: controller.signal, progress })).rejects.toThrow('cancelled');
});
