import { describe, expect, test } from 'vitest';
import { Random } from '../../../model/random.ts';
import { RUN } from '../../../model/testing.ts';
import { solveProject } from '../../conduction/testing/audit.ts';
import { openSolution } from '../../solve.ts';
import { gridded, Scheme } from './scheme.ts';
import { spectralRadius } from './stability.ts';
import { edgesOf, exactReading, projectOf, randomStack } from './testing.ts';

const layer = (min, max, material = 'unit') => ({ name: `at ${min}`, material, shape: { type: 'interval', min, max } });
const ROD = {
  version: 1,
  dimension: 1,
  materials: { unit: { youngsModulus: 1, density: 1 }, heavy: { youngsModulus: 1, density: 4 } },
  bodies: [layer(0, 1)],
  boundaries: { left: { x: 0 }, right: { x: 1 }, ends: { exposed: true } },
};
const solved = (study, more = {}) => solveProject({ ...ROD, ...more, studies: [{ name: 'run', type: 'layered-waves', ...study }] });
const resultOf = async (study, more?) => (await solved(study, more)).result;
const FIXED = [{ on: 'ends', type: 'fixed' }];

function expectCovered({ value, error }, truth, most) {
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(error);
  expect(error).toBeLessThan(most);
}

describe('stability', () => {
  const radiusOf = (type, degree, endCell, courantNumber) => {
    const rod = { from: 0, to: 1, speed: 1, impedance: 1, ends: [{ type }, { type }] };
    const layers = gridded([rod], [{ degree, cells: 39, endCells: [endCell, endCell] }]);
    return spectralRadius(new Scheme(layers, courantNumber * layers[0].cellTime));
  };

  test.each([1, 0.5, 0.1, 1e-6])('degree 4 does not grow with end cells of %d, at steps near a regular cell', (endCell) => {
    for (const courantNumber of [0.9, 1, 1.1]) expect(Math.abs(radiusOf('held', 4, endCell, courantNumber) - 1)).toBeLessThan(1e-6);
    expect(Math.abs(radiusOf('loaded', 4, endCell, 1) - 1)).toBeLessThan(1e-6);
  });

  test('a scheme that would grow is found, replaced, and named', async () => {
    expect(radiusOf('loaded', 6, 0.8, 1)).toBeCloseTo(1.006, 3);
    const options = { degree: 6, courantNumber: 1, endCells: [0.8, 0.8], gridSpacings: [1 / 38.6] };
    const result = await resultOf({ options, initialDisplacement: 'cos(pi*x)', times: [200], probes: { end: 0 } });
    expect(result.warnings[0]).toMatch(/would grow/);
    expectCovered(result.steps[0].probes.end.displacement, 1, 1e-3);
  });

  test('a free stack with slivers keeps its energy for 20,000 steps', async () => {
    const options = { endCells: [1e-6, 1e-6], gridSpacings: [1 / 60, 1 / 100] };
    const study = { options, tolerance: 0.01, initialVelocity: 'x < 1 ? sin(pi*x)^4 : 0', times: [200] };
    const { steps, diagnostics } = await resultOf(study, { bodies: [layer(0, 1), layer(1, 1.4, 'heavy')] });
    expect(diagnostics.timeSteps).toBeGreaterThanOrEqual(20_000);
    expectCovered(steps[0].values.energy, 35 / 256, 2e-3);
  });
});

test.each([
  [4, [8.0e-3, 4.7e-4, 2.9e-5], 3.7],
  [6, [2.4e-4, 3.2e-6, 4.7e-8], 5.7],
])('degree %d keeps its order and its step beside slivers', async (degree, errors, order) => {
  const wave = 'sin(4*pi*(x - t))';
  const { diagnostics } = await resultOf({
    options: { degree, courantNumber: 1.1, endCells: [1e-6, 1e-6], gridSpacings: [1 / 37, 1 / 77, 1 / 157], exact: wave },
    initialDisplacement: 'sin(4*pi*x)',
    initialVelocity: '-4*pi*cos(4*pi*x)',
    conditions: [{ on: 'ends', type: 'displacement', value: wave }],
    times: [1],
  });
  errors.forEach((error, grid) => expect(Math.abs(Math.log(diagnostics.gridErrors[grid] / error))).toBeLessThan(Math.log(3)));
  expect(diagnostics.observedOrder).toBeGreaterThan(order);
  expect(diagnostics.timeSteps).toBe(Math.ceil(157 / 1.1));
});

test("at the paper's interface, between cut cells, a third comes back inverted and two thirds go on", async () => {
  const pulse = (place) => `exp(-100*(${place} + 0.6)^2)`;
  const exact = `x < 0 ? ${pulse('x - t')} - ${pulse('-x - t')}/3 : 2*${pulse('2*x - t')}/3`;
  const start = { initialDisplacement: pulse('x'), initialVelocity: `200*(x + 0.6)*${pulse('x')}` };
  const stack = { bodies: [layer(-1, 0), layer(0, 1, 'heavy')], boundaries: { ends: { exposed: true } } };
  for (const [degree, most] of [
    [4, 1.2e-4],
    [6, 1.6e-6],
  ]) {
    const options = { degree, endCells: [0.3, 0.1], gridSpacings: [0.00634], exact };
    expect((await resultOf({ ...start, options, conditions: FIXED, times: [1] }, stack)).diagnostics.gridErrors[0]).toBeLessThan(
      most,
    );
  }
});

test.each([1, 2])('a random stack %d follows its rays, also at a probe that is added later', async (seed) => {
  const random = new Random(seed);
  const stack = randomStack(random, 4);
  const edges = edgesOf(stack);
  const [x, later] = [0, 1].map(() => random.between(edges[0], edges.at(-1)));
  const times = [120 * stack.tick, 200 * stack.tick];
  const { result, stored } = await solveProject(projectOf(stack, { tolerance: 1e-4, times, probes: { x } }));
  expect(result.status).toBe('converged');
  const added = await openSolution(structuredClone(stored))
    .at(0)
    .probe({ at: [later, 0, 0] }, RUN);
  for (const key of ['displacement', 'velocity', 'stress']) {
    result.steps.forEach(({ time, probes }) => expectCovered(probes.x[key], exactReading(stack, x, time)[key], Infinity));
    expectCovered(added[key], exactReading(stack, later, times[0])[key], Infinity);
  }
});

test('a pulse goes round a ring, and leaves through a background', async () => {
  const pulse = { initialDisplacement: 'gaussian(x, 0.5, 0.08)', tolerance: 1e-5, probes: { x: 0.2 } };
  const ring = await resultOf({ ...pulse, periodic: ['x'], times: [0, 2.7] });
  expectCovered(ring.steps[0].probes.x.displacement, Math.exp(-(3.75 ** 2)), 1e-5);
  expectCovered(ring.steps[1].probes.x.displacement, (1 + Math.exp(-25)) / 2, 1e-5);
  const open = await resultOf({ ...pulse, times: [0.5 + 0.6], probes: { x: 1.3 } }, { background: 'heavy', boundaries: {} });
  expectCovered(open.steps[0].probes.x.displacement, 1 / 3, 1e-5);
  expect(open.steps[0].values).toEqual({});
});

test('a sudden load converges away from its front, and a sudden displacement has no energy', async () => {
  const study = { tolerance: 5e-3, times: [0.7], probes: { x: 0.3 } };
  const { steps, status } = await resultOf({ ...study, conditions: [{ on: 'left', type: 'pressure', value: 2 }] });
  expect(status).toBe('converged');
  expectCovered(steps[0].probes.x.stress, -2, 0.06);
  expectCovered(steps[0].values.energy, 4 * 0.7, 0.015);
  const torn = await resultOf({ ...study, conditions: [{ on: 'left', type: 'displacement', value: 2 }] });
  expectCovered(torn.steps[0].probes.x.displacement, 2, 0.015);
  expect([torn.steps[0].values, torn.warnings[0]]).toEqual([{}, expect.stringMatching(/energy is left out/)]);
});

test('a probe in a layer too thin to be refined has an error that covers its true one', async () => {
  const layers = [
    { ticks: 1, speed: 1, density: 1 },
    { ticks: 50, speed: 1, density: 4 },
  ];
  const stack = { layers, tick: 1, start: 0, left: 'pressure', right: 'absorbing', width: 6 };
  const { steps } = (await solveProject(projectOf(stack, { tolerance: 0.01, times: [40], probes: { face: 0 } }))).result;
  expectCovered(steps[0].probes.face.stress, exactReading(stack, 0, 40).stress, 0.05);
});

test('a late, narrow pulse is not taken for energy that grows by itself', async () => {
  const value = 'exp(-((t - 0.003)/5e-4)^2) + 2*exp(-((t - 2.985)/5e-4)^2)';
  const conditions = [
    { on: 'left', type: 'displacement', value },
    { on: 'right', type: 'absorbing' },
  ];
  const short = { bodies: [layer(0, 0.005)], boundaries: { left: { x: 0 }, right: { x: 0.005 } } };
  const { steps } = await resultOf({ conditions, tolerance: 0.1, times: [2.987, 4], probes: { x: 0.002 } }, short);
  expectCovered(steps[0].probes.x.displacement, 2, 0.2);
});

test('a trace and its spectrum are those of the pulse', async () => {
  const conditions = [
    { on: 'left', type: 'displacement', value: 'ricker(t, 0.4, 5)' },
    { on: 'right', type: 'absorbing' },
  ];
  const { histories, spectra } = await resultOf({ conditions, times: [2], probes: { x: 0.5 } });
  const [{ values, errors }] = histories.traces;
  histories.times.forEach((time, at) => {
    const square = (Math.PI * 5 * (time - 0.9)) ** 2;
    expect(Math.abs(values[at] - (1 - 2 * square) * Math.exp(-square))).toBeLessThan(errors[at] + 1e-9);
  });
  spectra.frequencies.forEach((frequency, line) => {
    const truth = ((2 * frequency ** 2) / (Math.sqrt(Math.PI) * 125)) * Math.exp(-((frequency / 5) ** 2));
    expect(Math.abs(spectra.traces[0].values[line] - truth)).toBeLessThan(1e-4);
  });
});

test.each([
  [{ probes: { x: 2 } }, {}, /lies in no material/],
  [{}, { materials: { unit: { density: 1, soundSpeed: 1 } } }, /"longitudinal"/],
  [{}, { materials: { unit: { density: '1 + x', youngsModulus: 1 } } }, /thinner layers/],
  [{ periodic: ['x'], conditions: FIXED }, {}, /takes no condition/],
  [{}, { bodies: [layer(0, 1), layer(0.5, 0.5 + 1e-8, 'heavy')] }, /"at 0.5" is so thin/],
])('refusal %#', (study, more, words) => expect(solved({ times: [1], ...study }, more)).rejects.toThrow(words));
