import { expect, test } from 'vitest';
import { RUN } from '../../../model/testing.ts';
import { openSolution } from '../../solve.ts';
import { circle } from '../plane/testing.ts';
import { faultsOf, solveSketch, uncovered } from './testing/audit.ts';
import { KNOWN_CASES } from './testing/cases.ts';

test.each([
  ['a quenched bar', 1e-5],
  ['a bar whose wall jumps and ramps', 1e-3],
  ['layers with a contact resistance', 3e-3],
  ['an L with a hole and three kinds of wall', 1e-2],
  ['a shrinking bar with sources', 1e-3],
  ['a floating wall', 1e-3],
  ['a point source in a box', 1e-3],
  ['the hottest point of a block that cools', 1e-3],
  ['a point source in an anisotropic background', 1e-5],
  ['a fast heater', 1e-7],
  ['a heater that enters a block and leaves it', 1e-2],
])('%s meets a tolerance of %f, within its reported errors', async (name, tolerance) => {
  expect(await faultsOf(KNOWN_CASES[name](), tolerance)).toEqual([]);
});

const PROBE = {
  materials: { ground: [2, 2e6] },
  background: 'ground',
  bodies: { tool: [circle(0.025, ['0.00005*t', 0])] },
  conditions: [{ on: 'tool', type: 'temperature', value: 60 }],
  initialTemperature: 10,
  times: [800],
};

test('a travelling hot wall gives the Bessel series of its own frame, at probes and once reopened', async () => {
  const { result, stored } = await solveSketch({
    ...PROBE,
    tolerance: 1e-4,
    probes: { near: [0.06505, 0], wake: [0, 0], covered: [0.04, 0] },
  });
  expect(
    uncovered(result, { 'steps.0.probes.near.temperature': 59.8055654708, 'steps.0.probes.wake.temperature': 50.0100369398 }, 1e-7),
  ).toEqual([]);
  expect(result.steps[0].probes.covered).toEqual({});
  const fields = openSolution({ ...stored, header: JSON.parse(JSON.stringify(stored.header)) });
  const { temperature } = await fields.probe({ name: 'side', at: [0.04, 0.04, 0], origin: { path: [], place: '' } }, RUN);
  expect(Math.abs(temperature.value - 36.3868394697)).toBeLessThan(temperature.error);
  expect(temperature.error).toBeLessThan(0.01);
  expect(new Set(fields.atTime(300).surface().fields[0].values)).toEqual(new Set([60]));
});

test('a heater alone needs no solve, and its peak is found between outputs', async () => {
  const { result } = await solveSketch({
    materials: { steel: [20, 4e6] },
    background: 'steel',
    sources: [{ type: 'surface', shape: circle(0.004, ['0.005*t', 0]), power: 150_000 }],
    initialTemperature: 20,
    times: [6],
    tolerance: 1e-7,
    probes: { front: [0.034, 0], ahead: [0.03402, 0], beside: [0.01, 0.006] },
    events: { top: { probe: 'beside', peak: true } },
  });
  expect([result.status, result.unknowns]).toEqual(['converged', 0]);
  // The ring's kernel is a Bessel function, integrated in time by an adaptive rule.
  const truths = {
    'steps.0.probes.front.temperature': 280.481028753,
    'steps.0.probes.ahead.temperature': 274.439411029,
    'events.top.time': 4.29002,
  };
  expect(uncovered(result, truths, 1e-6)).toEqual([]);
});

test('options hold the resolution, and the errors still cover the truth', async () => {
  const { sketch, truths } = KNOWN_CASES['a bar that is suddenly held cold']();
  const { result } = await solveSketch({ ...sketch, options: { timeSteps: [2, 4, 8], lagNodes: 10 } });
  expect(result.diagnostics).toMatchObject({ timeSteps: 8, lagNodes: 10 });
  expect(uncovered(result, truths)).toEqual([]);
});

test('a run reports its progress and can be cancelled', async () => {
  const stop = new AbortController();
  const progress = ({ fraction }) => fraction > 0 && stop.abort(new Error('cancelled'));
  await expect(solveSketch({ ...PROBE, options: { timeSteps: 1000 } }, { ...RUN, signal: stop.signal, progress })).rejects.toThrow(
    'cancelled',
  );
});

test('what it cannot solve is refused with the cure', async () => {
  const line = {
    type: 'polyline',
    points: [
      [0, 0],
      [1, 0],
    ],
  };
  await expect(solveSketch({ background: 'unit', bodies: { crack: [line] } })).rejects.toThrow(/"crack".*thin hole/);
  await expect(solveSketch({ background: 'unit', bodies: { rod: [circle('1 + t'), 'unit'] } })).rejects.toThrow(
    /"rod".*exposed wall/,
  );
});
