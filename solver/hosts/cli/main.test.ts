/** The built command as a process, with the real engine. `npm test` builds it first. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { strapWith } from '../../model/testing.ts';

const BIN = resolve('scripts/greenfield.js');
const folder = mkdtempSync(join(tmpdir(), 'greenfield-process-'));
afterAll(() => rmSync(folder, { recursive: true }));

const greenfield = (...words) => spawnSync(process.execPath, [BIN, ...words], { cwd: folder, encoding: 'utf8', maxBuffer: 1e8 });
const write = (project) => writeFileSync(join(folder, 'model.json'), JSON.stringify(project));

function expectCovered({ value, error }, truth) {
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(error + 1e-12 * Math.abs(truth));
  expect(error).toBeLessThan(1e-3 * Math.abs(truth));
}

test('solves, saves, and takes a new probe from the saved solution', () => {
  write(strapWith({}));
  // The strap and the film are two resistances in series.
  const flux = 60 / (0.2 / 110 + 1 / 25);
  const solved = greenfield('solve', 'model.json', '--json', '--set', 'length=200 mm', '--out', 'solved.greenfield');
  expect(solved.status, solved.stderr).toBe(0);
  expectCovered(JSON.parse(solved.stdout).studies.leakage.boundaries.hotEnd.heatFlow, flux * 0.02);
  expect(greenfield('results', 'solved.greenfield', '--json').stdout).toBe(solved.stdout);
  const probed = greenfield('results', 'solved.greenfield', '--json', '--probe', 'far=0.75*length,5 mm');
  expectCovered(JSON.parse(probed.stdout).studies.leakage.probes.far.temperature, 353.15 - (flux * 0.15) / 110);
  expect(greenfield('results', 'solved.greenfield', '--probe', 'outside=1,1')).toMatchObject({ status: 2, stdout: '' });
  expect(greenfield('solve', 'solved.greenfield', '--out', 'exported').status).toBe(0);
  expect(readFileSync(join(folder, 'exported', 'leakage.domain.vtu'), 'utf8')).toContain('Name="temperature"');
});

test('a pipe gets all of a long output', () => {
  const names = Array.from({ length: 5000 }, (_, index) => `${index} ${'long name '.repeat(15)}`);
  write(strapWith({ boundaries: Object.fromEntries(names.map((name) => [name, { x: 0 }])), studies: [] }));
  expect(Object.keys(JSON.parse(greenfield('check', 'model.json', '--json').stdout).boundaries)).toEqual(names);
});

test.skipIf(process.platform === 'win32')('Ctrl-C stops a long solve, and nothing is saved', async () => {
  write({
    version: 1,
    dimension: 3,
    background: 'air',
    materials: { air: { relativePermittivity: 1 } },
    bodies: [{ name: 'cube', shape: { type: 'box', min: [0, 0, 0], max: [1, 1, 1] } }],
    boundaries: { cube: { body: 'cube' } },
    studies: [{ name: 'charge', type: 'electrostatics', tolerance: 1e-9, terminals: ['cube'] }],
  });
  const child = spawn(process.execPath, [BIN, 'solve', 'model.json', '--out', 'never.greenfield'], { cwd: folder });
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(existsSync(join(folder, 'never.greenfield'))).toBe(false);
});
