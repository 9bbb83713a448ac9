import { spawnSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { memoryLimit } from '../studies/memory.ts';
import { allowanceFor } from './allowance.ts';

const [{ text }] = buildSync({
  entryPoints: ['solver/hosts/watchdog.ts'],
  bundle: true,
  platform: 'node',
  format: 'iife',
  globalName: 'built',
  write: false,
}).outputFiles;

/** In a process of its own, which may grow by 100 MB and stall for half a second. */
function watched(work: string) {
  const input = `${text}; const dog = new built.Watchdog(); dog.allow({ bytes: 1e8, seconds: 0.5 }); ${work}`;
  return spawnSync(process.execPath, { input, encoding: 'utf8', timeout: 60_000 });
}

const STALL = (milliseconds) => `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${milliseconds})`;

test.each([
  ['never returns', STALL(Infinity), /probably damaged: one step of it takes over 0.5 s/],
  ['takes too much memory', 'globalThis.kept = new Uint8Array(2e8).fill(1); setTimeout(() => {}, 1e5)', /over 100 MB of memory/],
])('work that %s is ended, with the cause', (_, work, words) => {
  expect(watched(work)).toMatchObject({ status: null, signal: 'SIGKILL', stderr: expect.stringMatching(words) });
});

test('work that comes up for air goes on, and so does any once the watch has ended', () => {
  expect(watched(`setTimeout(() => { dog.allow(undefined); ${STALL(800)} }, 800)`)).toMatchObject({ status: 0, stderr: '' });
});

test('a reduced sweep, however small, may take what a solve may', () => {
  const { bytes, seconds } = allowanceFor([{ method: 'reduced-sweep', header: {}, arrays: {} }], 1);
  expect(bytes).toBeGreaterThan(memoryLimit());
  expect(seconds).toBe(Infinity);
});
