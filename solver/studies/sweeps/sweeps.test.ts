import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { parseProject } from '../../model/project.ts';
import { resolveModel } from '../../model/resolve.ts';
import { RUN } from '../../model/testing.ts';
import { meshModel, solveStudy } from '../solve.ts';
import { Pool } from './pool.ts';
import { laggedPipe, lossOf } from './testing.ts';

const cache = mkdtempSync(join(tmpdir(), 'greenfield-'));
vi.stubEnv('GREENFIELD_CACHE', cache);
afterAll(() => rmSync(cache, { recursive: true }));

const modelOf = (sweep) => resolveModel(parseProject(laggedPipe(sweep)));
const drawn = (sweep, name) => modelOf(sweep).studies[0].sweep.map(({ parameters }) => parameters[name]);
const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;

async function solve(sweep, run = RUN) {
  const model = modelOf(sweep);
  return (await solveStudy(await meshModel(model, new Map(), run), model.studies[0], run)).result;
}

test.each([
  [{ distribution: 'uniform', min: 2, max: 8 }, 5, Math.sqrt(3)],
  [{ distribution: 'normal', mean: 10, standardDeviation: 2 }, 10, 2],
  [{ distribution: 'log-uniform', min: 1, max: Math.E }, Math.E - 1, Math.sqrt((Math.E ** 2 - 1) / 2 - (Math.E - 1) ** 2)],
])('%j has its mean and its spread', (film, mean, spread) => {
  const values = drawn({ parameters: { film }, draws: 4000 }, 'film');
  expect(Math.abs(meanOf(values) - mean)).toBeLessThan((4 * spread) / Math.sqrt(4000));
  expect(Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2))) / spread).toBeCloseTo(1, 1);
});

test('draws are the fastest, fresh at each point, and set by the seed', () => {
  const sweep = {
    parameters: { film: { distribution: 'uniform', min: 1, max: 2 }, outer: [0.03, 0.04] },
    draws: 2,
    rows: [{ film: 7 }],
  };
  expect(drawn(sweep, 'outer')).toEqual([0.03, 0.03, 0.04, 0.04, 0.06]);
  expect(new Set(drawn(sweep, 'film')).size).toBe(5);
  expect(drawn({ ...sweep, seed: 1 }, 'film')).toEqual(drawn(sweep, 'film'));
  expect(drawn({ ...sweep, seed: 2 }, 'film')[0]).not.toBe(drawn(sweep, 'film')[0]);
});

test.each([
  [{ parameters: { film: { distribution: 'uniform', min: 1, max: 2 } } }, /needs "draws"/],
  [{ parameters: { film: [1] }, draws: 5 }, /No parameter is random/],
  [{ parameters: { film: { distribution: 'uniform', min: 2, max: 1 } }, draws: 5 }, /less than "min"/],
  [{ parameters: { film: { distribution: 'log-uniform', min: 0, max: 1 } }, draws: 5 }, /one side of zero/],
  [{ parameters: { film: { distribution: 'normal', mean: 1, standardDeviation: '2 degC' } }, draws: 5 }, /Write it in K/],
  [
    { parameters: { film: { distribution: 'normal', mean: 1, min: 1 } }, draws: 5 },
    /Add "standardDeviation"[^]*"min" is not known|"min" is not known[^]*Add "standardDeviation"/,
  ],
  [{ parameters: { film: { distribution: 'gauss', mean: 1, standardDeviation: 1 } }, draws: 5 }, /"log-uniform" or "normal"/],
  [
    { parameters: { film: { distribution: 'normal', mean: 1, standardDeviation: 1 }, outer: [1, 2] }, draws: 60_000 },
    /past the limit/,
  ],
])('%j is refused', (sweep, words) => expect(() => modelOf(sweep)).toThrow(words));

test('statistics leave out rows and refused samples, and hold the true ones within their errors', async () => {
  const { statistics, status } = await solve({ parameters: { outer: [0.03, 0.05, -1, 0.04] }, rows: [{ film: 1 }] });
  const [most, middle, least] = [0.03, 0.04, 0.05].map((outer) => lossOf({ outer }));
  const mean = (most + middle + least) / 3;
  const truths = {
    mean,
    standardDeviation: Math.hypot(most - mean, middle - mean, least - mean) / Math.SQRT2,
    min: least,
    max: most,
    median: middle,
    percentile5: 0.9 * least + 0.1 * middle,
    percentile95: 0.9 * most + 0.1 * middle,
  };
  expect([status, Object.keys(statistics)]).toEqual(['tolerance-not-met', Object.keys(truths)]);
  for (const [key, truth] of Object.entries(truths)) {
    const { value, error } = statistics[key].boundaries.inside.heatFlow;
    expect(Math.abs(value - truth), key).toBeLessThan(Math.min(error, 0.05));
  }
  expect(statistics.standardDeviation.boundaries.outside.meanTemperature.difference).toBe(true);
});

test('a cancelled sweep resumes, also past a damaged file, and leaves nothing behind', async () => {
  const [sweep, shelves] = [{ parameters: { film: [1, 2, 3, 4, 5] } }, join(cache, 'greenfield', 'sweeps')];
  const controller = new AbortController();
  const progress = ({ stage }) => stage === 'Sample 4 of 5' && controller.abort(new Error('cancelled'));
  await expect(solve(sweep, { ...RUN, signal: controller.signal, progress })).rejects.toThrow('cancelled');
  writeFileSync(join(shelves, readdirSync(shelves)[0], '4+1.samples'), 'cut short');
  const [resumed, fresh] = [await solve(sweep), await solve(sweep)];
  expect([resumed.diagnostics.resumedSamples, fresh.diagnostics.resumedSamples]).toEqual([3, undefined]);
  expect(resumed.samples).toEqual(fresh.samples);
  expect(readdirSync(shelves)).toEqual([]);
});

const REDUCED = { method: 'reduced-basis', parameters: { film: { from: 5, to: 50, count: 24 } } };
let unbroken;

test.each(['Projecting', 'Solving the reduced model'])('a reduced sweep that is cancelled at "%s" resumes', async (last) => {
  const [sweep, shelves] = [REDUCED, join(cache, 'greenfield', 'sweeps')];
  const [controller, stages] = [new AbortController(), new Set()];
  const progress = ({ stage, fraction }) => stage === last && fraction > 0.5 && controller.abort(new Error('cancelled'));
  await expect(solve(sweep, { ...RUN, signal: controller.signal, progress })).rejects.toThrow('cancelled');
  writeFileSync(join(shelves, readdirSync(shelves)[0], 'other.steps'), 'cut short');
  const resumed = await solve(sweep, { ...RUN, progress: ({ stage }) => stages.add(stage) });
  expect(['Refining the shared mesh', 'Solving coarsely', 'Solving in full'].filter((stage) => stages.has(stage))).toEqual([]);
  expect(resumed.diagnostics.resumedSamples).toBeGreaterThanOrEqual(resumed.diagnostics.fullSolves);
  expect(resumed.samples).toEqual((unbroken ??= await solve(sweep)).samples);
  expect(readdirSync(shelves)).toEqual([]);
});

test('worker threads give the same samples', async () => {
  const sweep = { parameters: { outer: [0.03, -1, 0.04] } };
  const [{ samples }, pool] = [
    await solve(sweep),
    new Pool(modelOf(sweep).studies[0], new Map(), [0, 1, 2], { ...RUN, threads: 2 }),
  ];
  const outcomes = [await pool.take(0), await pool.take(1), await pool.take(2)];
  pool.close();
  expect(outcomes.map(({ result }) => result?.boundaries ?? {})).toEqual(samples.map(({ boundaries }) => boundaries));
  expect(samples[1].refused).toContain(outcomes[1].faults[0].message);
});
