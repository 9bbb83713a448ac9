/** A short run of the fuzzer, and the stated limits. test/validate/fuzz.test.ts is the long one. */
import { afterAll, expect, test } from 'vitest';
import { startFuzzer } from './fuzz/run.js';

const { fuzz, finish } = await startFuzzer();
afterAll(finish);

test('seeded damage ends in a result or a refusal', async () => {
  const { result, refusal, faults } = await fuzz('mixed', 0, 400);
  expect(faults).toEqual([]);
  expect(Math.min(result, refusal)).toBeGreaterThan(80);
});

test('a damaged result with a right digest is shown or refused, and its model opens', async () => {
  const { result, refusal, faults } = await fuzz('forged', 170, 5);
  expect(faults).toEqual([]);
  expect(Math.min(result, refusal)).toBeGreaterThan(0);
});

test('input past a limit is refused within 3 s and 1 GB', async () => {
  const { result, faults } = await fuzz('oversized', 0, Infinity, { seconds: 3, megabytes: 1000 });
  expect(faults).toEqual([]);
  expect(result).toBeGreaterThan(35);
});
