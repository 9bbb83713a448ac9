/** The long run of the fuzzer. GREENFIELD_SEED moves it to other cases. */
import { afterAll, expect, test } from 'vitest';
import { startFuzzer } from '../fuzz/run.js';

const { fuzz, finish } = await startFuzzer();
afterAll(finish);

const COUNTS = {
  rehearsals: 300,
  options: 1500,
  edited: 150,
  exported: 30,
  examples: 200,
  models: 3000,
  files: 3000,
  cad: 16,
  tables: 1000,
  formulas: 4000,
  archives: 200,
  unsealed: 200,
  forged: 400,
};

test.each(Object.entries(COUNTS))('%s: %i cases end in a result or a refusal', async (target, count) => {
  const { result, refusal, faults } = await fuzz(target, Number(process.env.GREENFIELD_SEED ?? 0), count, { seconds: 30 });
  console.log(`${target}: ${result} results, ${refusal} refusals`);
  expect(faults).toEqual([]);
  expect(result + refusal).toBe(count);
});

test('input that is built to waste time and memory is refused within 15 s and 2.5 GB', async () => {
  const { result, faults } = await fuzz('wasteful', 0, Infinity, { seconds: 15, megabytes: 2500 });
  expect(faults).toEqual([]);
  expect(result).toBeGreaterThan(15);
});
