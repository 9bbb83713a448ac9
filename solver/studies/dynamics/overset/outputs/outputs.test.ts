import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runOn } from '../../../conduction/testing/audit.ts';
import { Checkpoints } from '../checkpoints.ts';
import { marchOn, planOf, projectOf } from '../testing.ts';
import { drawingOf } from './drawing.ts';
import { lambFrequencies, lambTables } from './lamb.ts';
import { reflectionOf } from './reflection.ts';

const strip = { type: 'rectangle', min: [0, 0], max: [1, 0.2] };

test("Lamb waves are a thin plate's when long, Rayleigh's when short, and Lamé's where k = B", () => {
  const ratio = 1 / Math.sqrt(3);
  const plateSpeed = 2 * Math.sqrt(1 - ratio ** 2);
  expect(lambFrequencies(0.02, ratio, true, 1)[0] / 0.02).toBeCloseTo(plateSpeed, 3);
  expect(lambFrequencies(0.02, ratio, false, 1)[0] / 0.02 ** 2).toBeCloseTo(plateSpeed / Math.sqrt(3), 2);
  for (const isSymmetric of [true, false])
    expect(lambFrequencies(25, ratio, isSymmetric, 26)[0] / 25).toBeCloseTo(Math.sqrt(2 - 2 * ratio), 6);
  expect(lambFrequencies(Math.PI / 2, ratio, true, 3)[0]).toBeCloseTo(Math.PI / Math.SQRT2, 10);
});

test('a free strip has a table of them, and a clamped one has none', async () => {
  const [{ rows }] = lambTables(await planOf(projectOf(2, [strip], { times: [1] })));
  const [frequency, phaseSpeed, groupSpeed, wavelength] = rows.find(({ name }) => name === 'S0').values;
  for (const speed of [phaseSpeed, groupSpeed, frequency * wavelength]) expect(speed).toBeCloseTo(Math.sqrt(3), 2);
  expect(lambTables(await planOf(projectOf(2, [strip], { times: [1], conditions: [{ on: 'all', type: 'fixed' }] })))).toEqual([]);
});

test('the reflection coefficient takes a pulse and its echo to the edge of the hole', () => {
  const stations = [2, 3, 5].map((fromSource, probe) => ({ probe, fromSource, fromCenter: 10 - fromSource }));
  const pulse = (t) => Math.exp(-4 * t * t) * Math.cos(20 * t);
  const tracesTo = (end) =>
    stations.map(({ fromSource, fromCenter }) => [
      Array.from({ length: 2000 }, (_, row) => (row * end) / 2000).map(
        (t) => pulse(t - 1 - fromSource) / Math.sqrt(fromSource / 9) + (0.4 * pulse(t - 19 + fromSource)) / fromCenter ** 0.7,
      ),
    ]);
  expect(reflectionOf(stations, tracesTo(20), 1)).toBeCloseTo(0.4, 3);
  expect(reflectionOf(stations, tracesTo(16.8), 1)).toBeUndefined();
});

test('the drawing of a collar lies round its hole', async () => {
  const plan = await planOf(projectOf(2, [{ type: 'circle', center: [0, 0], radius: 1 }], { times: [1] }, { background: 'soft' }));
  for (const { points } of plan.lay(plan.firstSpacing).grid.patches.map(drawingOf)) {
    const radii = Array.from({ length: points.length / 3 }, (_, point) => Math.hypot(points[3 * point], points[3 * point + 1]));
    expect(Math.min(...radii)).toBeGreaterThan(1 - 1e-6);
    expect(Math.min(...radii)).toBeLessThan(1.5);
  }
});

test('a cancelled run goes on from its checkpoint to the same numbers', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'greenfield-checkpoints-'));
  vi.stubEnv('GREENFIELD_CACHE', folder);
  const conditions = [{ on: 'all', type: 'pressure', value: 'x*gaussian(t, 0.1, 0.05)' }];
  const project = projectOf(2, [strip], { wave: 'acoustic', times: [0.05, 0.2], conditions, probes: { middle: [0.5, 0.1] } });
  const cancel = new AbortController();
  const cancelled = await planOf(project, {
    ...runOn(),
    signal: cancel.signal,
    progress: ({ fraction }) => fraction > 0.5 && cancel.abort(),
  });
  await expect(marchOn(cancelled, [1], new Checkpoints(cancelled.problem, 0))).rejects.toThrow('aborted');
  const plan = await planOf(project);
  const checkpoints = new Checkpoints(plan.problem);
  const [[resumed], [whole]] = [await marchOn(plan, [1], checkpoints), await marchOn(plan, [1])];
  expect(resumed.diagnostics.resumedSteps).toBeGreaterThan(whole.diagnostics.timeSteps / 3);
  expect(resumed.steps).toEqual(whole.steps);
  expect(Buffer.from(resumed.save(true).arrays.frames1.buffer).equals(Buffer.from(whole.save(true).arrays.frames1.buffer))).toBe(
    true,
  );
  await checkpoints.clear();
  expect(readdirSync(join(folder, 'greenfield', 'checkpoints'))).toEqual([]);
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});
