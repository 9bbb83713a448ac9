/** Every reported error must cover the true one. test/validate also runs the slow cases, and many more seeds. */
import { describe, expect, test } from 'vitest';
import { range } from '../../numerics/arrays.ts';
import { faultsOf } from './testing/audit.ts';
import { KNOWN_CASES } from './testing/cases/all.ts';
import { randomCase } from './testing/random-cases.ts';

const GROUPS = {
  ...KNOWN_CASES,
  'random shapes in 2D': range(16).flatMap((seed) =>
    ['polygon', 'curve'].map((family) => randomCase(family, seed, [1e-2, 1e-3, 1e-5, 1e-8][seed % 4])),
  ),
  'random shapes in 3D': range(2).flatMap((seed) =>
    ['box', 'ellipsoid', 'cylinder'].map((family) => randomCase(family, seed, 1e-2)),
  ),
};

describe.each(Object.keys(GROUPS))('%s', (group) => {
  const cases = GROUPS[group].filter(({ isSlow }) => !isSlow).map((known) => [known.name, known]);
  test.for(cases)('%s', { timeout: 60_000 }, async ([, known], { signal }) => expect(await faultsOf(known, signal)).toEqual([]));
});
