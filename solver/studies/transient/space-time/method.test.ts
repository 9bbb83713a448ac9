import { expect, test } from 'vitest';
import { RUN } from '../../../model/testing.ts';
import { forecastStudy, methodFor, openSolution, solveStudy } from '../../solve.ts';
import { circle, meshSketch, rectangle, solverFor } from '../plane/testing.ts';
import { checkedAgainst } from './testing/checks.ts';
import { KNOWN_FIELDS } from './testing/known-fields.ts';

const SQUARE = {
  bodies: { part: [rectangle([0, 0], [1, 1]), 'unit'] },
  conditions: [{ on: 'part', type: 'temperature', value: 1 }],
};

const solved = async (sketch) => (await solverFor('space-time')(sketch)).result;

test.each(['a point source beside walls', 'outside a round hole with a film'])(
  '%s: every number lies within its error',
  async (name) => {
    const { sketch, truth } = KNOWN_FIELDS[name];
    const { result, checks } = await checkedAgainst({ ...sketch, times: sketch.times.slice(0, 1), tolerance: 0.02 }, truth);
    expect(result.status).toBe('converged');
    expect(checks.length).toBeGreaterThan(9);
    expect(checks.filter(({ miss, error }) => !(miss <= error))).toEqual([]);
  },
);

test('a shocked square gives the true flux, and reopens with its probes and pictures', async () => {
  const { sketch, truth } = KNOWN_FIELDS['a shocked square'];
  const { result, stored, checks } = await checkedAgainst({ ...sketch, times: [0.02], tolerance: 0.01 }, truth);
  expect(checks.filter(({ miss, error }) => !(miss <= error))).toEqual([]);
  const { storedHeat } = result.steps[0].values;
  expect(Math.abs(storedHeat.value - 0.536448368586)).toBeLessThan(storedHeat.error);
  const fields = openSolution(structuredClone(stored));
  const { temperature } = await fields.probe({ name: '', at: [0.2, 0.7, 0], origin: { path: [], place: '' } }, RUN);
  expect(Math.abs(temperature.value - truth(0.2, 0.7, 0.02))).toBeLessThan(temperature.error);
  const points = Array.from({ length: 36 }, (_, index) => [(index % 6) / 5, Math.floor(index / 6) ** 2 / 50, 0]);
  const [{ values }] = await fields.atTime(0.013).sample(Float64Array.from(points.flat()), new Int32Array(36), RUN);
  points.forEach(([x, y], index) => expect(Math.abs(values[index] - truth(x, y, 0.013))).toBeLessThan(0.01));
});

test('refining stops at maxElements, and says so', async () => {
  const result = await solved({ ...SQUARE, tolerance: 1e-6, options: { refinement: 'uniform', maxElements: 100 } });
  expect(result.status).toBe('tolerance-not-met');
  expect(result.diagnostics.passElements).toEqual([4, 16, 64]);
  expect(result.warnings.join()).toMatch(/maxElements, 100/);
});

test('the infinite flow between two set temperatures is left out, and the probes converge', async () => {
  const conditions = [
    { on: 'left', type: 'temperature', value: 1 },
    { on: 'bottom', type: 'temperature', value: -1 },
  ];
  const boundaries = { left: { x: 0 }, bottom: { y: 0 } };
  const result = await solved({
    ...SQUARE,
    boundaries,
    conditions,
    times: [0.002],
    tolerance: 0.03,
    probes: { middle: [0.02, 0.02] },
  });
  expect(result.status).toBe('converged');
  expect(result.warnings.join()).toMatch(/heat flow on the boundary "left" is unbounded/);
  expect(Object.keys(result.steps[0].boundaries.left)).not.toContain('heat');
  const { value, error } = result.steps[0].probes.middle.temperature;
  expect(Math.abs(value)).toBeLessThan(error);
});

test('it forecasts, tells its progress and can be cancelled', async () => {
  const meshed = await meshSketch({ ...SQUARE, method: 'space-time', tolerance: 1e-5 });
  expect(forecastStudy(meshed, meshed.model.studies[0]).unknowns).toBeGreaterThan(1e4);
  const stopper = new AbortController();
  const progress = ({ stage }) => /\d\d elements/.test(stage) && stopper.abort(new Error('Stopped.'));
  await expect(solveStudy(meshed, meshed.model.studies[0], { threads: 1, signal: stopper.signal, progress })).rejects.toThrow(
    'Stopped.',
  );
});

test('auto takes it for its own options, and leaves a smooth problem to others', async () => {
  const chosen = async (sketch) => {
    const meshed = await meshSketch({ ...SQUARE, ...sketch });
    return methodFor(meshed, meshed.model.studies[0]).name;
  };
  expect(await chosen({ options: { maxElements: 500 } })).toBe('space-time');
  expect(await chosen({ bodies: { part: [circle(1), 'unit'] } })).not.toBe('space-time');
});

test.each([
  [{ options: { maxElements: 3 } }, /already has 4 elements.*Raise maxElements/],
  [{ sources: [{ type: 'surface', shape: circle(0.1, [0.5, 0.5]), value: 1 }] }, /no surface heater/],
  [{ bodies: { part: [circle('1 + t'), 'unit'] } }, /cannot move/],
  [{ conditions: [{ on: 'part', type: 'floating' }] }, /no floating boundary/],
])('%j is refused', async (changes, message) => {
  await expect(solved({ ...SQUARE, ...changes })).rejects.toThrow(message);
});
