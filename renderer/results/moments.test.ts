import { expect, test } from 'vitest';
import { timeOf } from './moments.ts';

const runOf = (...energies) => ({
  frames: [0, 1, 2, 3],
  histories: { times: [0, 3], traces: [] },
  steps: energies.map((value, index) => ({ time: index + 1, values: { energy: { value } } })),
});

test('a run opens at its end, unless its waves have left by then', () => {
  const [unchosen, last] = [Infinity, 3].map((time) => ({ step: 0, time }));
  expect([runOf(1, 9, 8), runOf(1, 9, 0.1), runOf(0, 0, 0)].map((run) => timeOf(run, unchosen))).toEqual([3, 2, 3]);
  expect(timeOf(runOf(1, 9, 0.1), last)).toBe(3);
});
