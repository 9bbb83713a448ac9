import { expect, test } from 'vitest';
import { published } from '../../../model/published.ts';
import { RUN } from '../../../model/testing.ts';
import { erfc } from '../../../numerics/special.ts';
import { openSolution } from '../../solve.ts';
import { Clock, radauRule } from './clock.ts';
import { lagRule } from './lags.ts';
import { WALL_CASES } from './testing/cases.ts';
import { solveSketch, uncovered } from './testing/walls.ts';

const HALF_SPACE = {
  layers: [[-1, 0]],
  background: [1, 1],
  ends: { wall: 0 },
  conditions: [{ on: 'wall', type: 'temperature', value: 1 }],
};
const probeAt = (fields, x) => fields.probe({ name: 'point', at: [x, 0, 0], origin: { path: [], place: '' } }, RUN);

test('the rule in log(lag) and its tip integrate 1 / sqrt(lag)', () => {
  const clock = new Clock({ origin: 0, from: 0, to: 0.01 }, radauRule(4));
  const { lags, weights, tip } = lagRule(clock, 0.01, { accuracy: 1e-10, quickest: Infinity, peclet: 0, lagNodes: 12 });
  expect(lags.reduce((sum, lag, node) => sum + (lag > 0 ? weights[node] / Math.sqrt(lag) : 2 * Math.sqrt(tip)), 0)).toBeCloseTo(
    0.2,
    9,
  );
});

const quick = Object.keys(WALL_CASES).filter(
  (name) => !/point source|varies in|half of|pipe|root of|foil|table|advances|even source in|steady state/.test(name),
);

test.each(quick)('%s: the reported errors cover the true ones', async (name) => {
  const { result } = await solveSketch({ ...WALL_CASES[name].sketch, tolerance: 1e-3 });
  expect([result.status, uncovered(result, WALL_CASES[name])]).toEqual(['converged', []]);
});

test('NAFEMS T3 has the published 36.6 degC', async () => {
  const conditions = [
    { on: 'cold', type: 'temperature', value: '0 degC' },
    { on: 'driven', type: 'temperature', value: '273.15 + 100*sin(pi*t/40)' },
  ];
  const sketch = {
    layers: [[0, 0.1, 35, 7200 * 440.5]],
    ends: { cold: 0, driven: 0.1 },
    initialTemperature: '0 degC',
    conditions,
    times: [32],
    probes: { point: 0.08 },
  };
  expect((await solveSketch(sketch)).result.steps[0].probes.point.temperature.value - 273.15).toBeCloseTo(36.6, 2);
});

test('a history, and a reopened solution at any time, hold their errors', async () => {
  const { result, stored } = await solveSketch({ ...HALF_SPACE, times: [0, 1], probes: { deep: 0.5 }, tolerance: 1e-6 });
  const truth = (x, t) => erfc(x / (2 * Math.sqrt(t)));
  const { times, probes } = result.histories;
  times.forEach((t, node) => expect(Math.abs(probes.deep.values[node] - truth(0.5, t))).toBeLessThan(2 * probes.deep.errors[node]));
  expect(result.steps[0]).toMatchObject({ time: 0, probes: { deep: { temperature: { value: 0 } } } });
  const fields = openSolution(structuredClone(stored));
  for (const [x, t] of [
    [0.01, 1e-3],
    [0.3, 0.37],
    [2, 1],
  ]) {
    const { temperature, heatFlux } = await probeAt(fields.atTime(t), x);
    expect(Math.abs(temperature.value - truth(x, t))).toBeLessThan(temperature.error);
    expect(temperature.error).toBeLessThan(1e-6);
    expect(heatFlux.value).toBeCloseTo(Math.exp((-x * x) / (4 * t)) / Math.sqrt(Math.PI * t), 4);
  }
  expect(Math.max(...fields.at(1).surface().fields[0].values)).toBeCloseTo(1, 9);
  await expect(probeAt(fields, -0.5)).rejects.toThrow(/lies in no material/);
});

test('a log is kept with the solution, whose size stays bounded as steps pile up', async () => {
  const solve = (rows) => {
    const text = `t,q\n${Array.from({ length: rows + 1 }, (_, row) => `${row},${row % 2}`).join('\n')}`;
    const conditions = [{ on: 'wall', type: 'heat-flux', value: { file: 'log.csv', column: 'q' } }];
    return solveSketch(
      { layers: [[0, 10, 1, 1]], ends: { wall: 0 }, conditions, times: [rows], probes: { wall: 0 } },
      new Map([['log.csv', new TextEncoder().encode(text)]]),
    );
  };
  const { result, stored } = await solve(260);
  const { values, probes } = result.steps[0];
  expect(Math.abs(values.storedHeat.value - 130)).toBeLessThan(values.storedHeat.error);
  expect(stored.header.parts[0].header.stride).toBeGreaterThan(1);
  expect(Math.abs((await probeAt(openSolution(stored), 0)).temperature.value - probes.wall.temperature.value)).toBeLessThan(
    probes.wall.temperature.error,
  );
});

test('the format has a covered probe as outside, and events among the values', async () => {
  const events = { warm: { probe: 'ahead', temperature: 0.1 }, never: { probe: 'ahead', temperature: 2 } };
  const { result } = await solveSketch({
    ...HALF_SPACE,
    layers: [[-9, 't']],
    times: [1],
    probes: { behind: 0.5, ahead: 1.5 },
    events,
  });
  const { steps, values, warnings } = published({ studies: { run: result } }).studies.run;
  expect([steps[0].probes.behind, Object.keys(values.events)]).toEqual([{ outside: true }, ['warm']]);
  expect(warnings).toEqual([expect.stringMatching(/"never" does not happen/)]);
});

test('options hold the resolution, with errors that still cover', async () => {
  const rod = WALL_CASES['a rod in a bath'];
  for (const options of [{ timeSteps: [3, 6, 12] }, { lagNodes: 16 }]) {
    const { result } = await solveSketch({ ...rod.sketch, options, tolerance: options.lagNodes ? 1e-3 : 1e-7 });
    expect([result.status, uncovered(result, rod)]).toEqual(['tolerance-not-met', []]);
    if (options.lagNodes) expect(result.diagnostics.lagNodes).toBe(16);
    else expect([result.diagnostics.timeSteps, result.diagnostics.convergenceOrder > 2]).toEqual([12, true]);
  }
});

test('a source at the centre leaves out its own temperature, with a warning', async () => {
  const { result } = await solveSketch({ ...WALL_CASES['a line source'].sketch, times: [1], probes: { centre: 0 } });
  expect(result.warnings.join()).toMatch(/temperature at the probe "centre" is unbounded/);
});

test.each([
  [
    {
      layers: [
        [0, 1, 1, 1],
        [-1, '0.1 + t'],
      ],
    },
    /"b1" and "b0" meet at t = 0.9 s/,
  ],
  [
    {
      layers: [
        [0, 1, 1, 1],
        [0.5, '0.6 + t/10', 2, 2],
      ],
    },
    /moves between two materials/,
  ],
  [{ layers: [[0, 1, 1, 1]], sources: [{ type: 'point', at: 2, value: 1 }] }, /lies in no material/],
  [{ ...HALF_SPACE, background: undefined, symmetry: 'spherical', layers: [[0, 1, 1, 1]] }, /centre, which has no area/],
  [{ ...HALF_SPACE, conditions: [{ on: 'wall', type: 'contact-resistance', value: 1 }] }, /between two materials/],
  [{ ...HALF_SPACE, method: 'space-time' }, /does not apply/],
])('wall %# is refused with its cause', (sketch, words) => expect(solveSketch({ times: [1], ...sketch })).rejects.toThrow(words));
