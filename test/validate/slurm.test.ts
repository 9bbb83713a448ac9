// Sweeps through a real Slurm of one node. It needs root, and Debian's slurm-wlm and munge.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startSlurm } from '../../scripts/slurm.js';
import { twoWires } from '../../solver/studies/sweeps/reduced/testing.ts';
import { laggedPipe } from '../../solver/studies/sweeps/testing.ts';

const COMMAND = fileURLToPath(new URL('../../scripts/greenfield.js', import.meta.url));
const WAIT = { timeout: 120_000, interval: 200 };
const root = mkdtempSync(join(tmpdir(), 'greenfield-sweep-'));
const folder = join(root, "it's $HOME; and more");
const model = join(folder, 'model.json');
let slurm;

beforeAll(async () => {
  mkdirSync(folder);
  const outer = { distribution: 'normal', mean: '60 mm', standardDeviation: '3 mm' };
  writeFileSync(model, JSON.stringify(laggedPipe({ parameters: { outer }, draws: 120, rows: [{ outer: -1 }] })));
  slurm = await startSlurm({ maxArraySize: 3 });
}, 200_000);

afterAll(async () => {
  await slurm?.stop();
  rmSync(root, { recursive: true });
});

function greenfield(...words) {
  const child = spawn(process.execPath, [COMMAND, ...words], { env: slurm.env });
  const said = { out: '', error: '' };
  child.stdout.on('data', (data) => (said.out += data));
  child.stderr.on('data', (data) => (said.error += data));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...said })) };
}

const queued = (...words) =>
  execFileSync('squeue', ['-h', '-r', '-o', '%i', ...words], { env: slurm.env, encoding: 'utf8' })
    .split('\n')
    .filter(Boolean);
const runningTask = () => vi.waitUntil(() => queued('-t', 'RUNNING')[0], WAIT);
const killTask = async () => execFileSync('scancel', ['--signal=KILL', '--full', await runningTask()], { env: slurm.env });

test('a sweep with one task killed gives the same samples as a local one', async () => {
  const saved = join(folder, 'solved.greenfield');
  const { ended } = greenfield('solve', model, '--json', '--on', 'slurm', '--out', saved, '--sbatch=--time=10');
  await killTask();
  const [far, near] = [await ended, await greenfield('solve', model, '--json').ended];
  expect(far.error).toMatch(/has 3 tasks for 121 samples\n.*which earlier tasks did not finish/);
  expect([far.status, near.status]).toEqual([3, 3]);
  const [ofFar, ofNear, ofSaved] = [far, near, await greenfield('results', saved, '--json').ended].map(({ out }) => ({
    ...JSON.parse(out).studies.loss,
    seconds: 0,
  }));
  expect(ofNear.samples).toHaveLength(121);
  expect(ofFar).toEqual(ofNear);
  expect(ofSaved).toEqual(ofNear);
  expect(existsSync(`${model}.slurm`)).toBe(false);
});

test('a reduced basis has its full solves done by job arrays, and with one task killed gives the same as a local one', async () => {
  const reduced = join(folder, 'reduced.json');
  writeFileSync(reduced, JSON.stringify(twoWires(60, 1e-3)));
  const { ended } = greenfield('solve', reduced, '--json', '--on', 'slurm', '--threads', '1');
  await killTask();
  const [far, near] = [await ended, await greenfield('solve', reduced, '--json').ended];
  expect(far.error).toMatch(/has 3 tasks for \d+ samples\n.*which earlier tasks did not finish/);
  const [ofFar, ofNear] = [far, near].map(({ out }) => ({ ...JSON.parse(out).studies.study, seconds: 0 }));
  expect(ofNear.sweepMethod).toBe('reduced-basis');
  expect(ofFar).toEqual(ofNear);
});

test('an interrupt cancels the job', async () => {
  const { child, ended } = greenfield('solve', model, '--on', 'slurm', '--sbatch=--hold');
  await vi.waitUntil(() => queued().length === 3, WAIT);
  child.kill('SIGINT');
  expect((await ended).error).toMatch(/Interrupted/);
  await vi.waitUntil(() => queued().length === 0, WAIT);
});

test('what Slurm refuses is passed on', async () => {
  const { status, error } = await greenfield('solve', model, '--on', 'slurm', '--sbatch=--partition=none').ended;
  expect([status, error]).toEqual([2, expect.stringMatching(/--on slurm: sbatch failed.*invalid partition/i)]);
});
