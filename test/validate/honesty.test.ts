/**
 * Holds reported errors against true ones on many shapes, and prints how their ratio is distributed.
 * `npm run validate -- -t polygon` runs a part; SEEDS sets the number of shapes in each 2D family, of which 3D takes a tenth.
 */
import { availableParallelism } from 'node:os';
import { afterAll, describe, expect, test } from 'vitest';
import { range } from '../../solver/numerics/arrays.ts';
import { audit, runOn, solveProject } from '../../solver/studies/conduction/testing/audit.ts';
import { AWKWARD } from '../../solver/studies/conduction/testing/awkward.ts';
import { CORNERS, sector } from '../../solver/studies/conduction/testing/corners.ts';
import { PLANAR_HEAT } from '../../solver/studies/conduction/testing/planar-heat.ts';
import { PLANAR_OPEN } from '../../solver/studies/conduction/testing/planar-open.ts';
import { randomCase } from '../../solver/studies/conduction/testing/random-cases.ts';
import { SPATIAL } from '../../solver/studies/conduction/testing/spatial.ts';

const SEEDS = Number(process.env.SEEDS ?? 200);
const THREADS = Number(process.env.THREADS ?? availableParallelism());

const planar = (family) => range(SEEDS).map((seed) => randomCase(family, seed, [1e-2, 1e-3, 1e-5, 1e-8][seed % 4]));
const spatial = (family) => range(Math.ceil(SEEDS / 10)).map((seed) => randomCase(family, seed, [1e-2, 1e-3, 1e-2, 1e-4][seed % 4], seed % 5 === 4 ? 5 : 1));

const GROUPS = {
  'closed forms in 2D': [...PLANAR_HEAT, ...PLANAR_OPEN],
  'closed forms in 3D': SPATIAL,
  'awkward models': AWKWARD,
  'singular corners': [...CORNERS, ...[200, 330].flatMap((degrees) => [false, true].map((isMixed) => sector(3, degrees, isMixed, 1e-3)))],
  ...Object.fromEntries(['polygon', 'curve'].map((family) => [`random ${family}`, planar(family)])),
  ...Object.fromEntries(['box', 'ellipsoid', 'cylinder'].map((family) => [`random ${family}`, spatial(family)])),
};

const table = {};

describe.each(Object.keys(GROUPS))('%s', (group) => {
  const all = [];
  test.for(GROUPS[group].map((known) => [known.name, known]))('%s', async ([, known], { signal }) => {
    const { faults, ratios } = audit(known, (await solveProject(known.project, runOn(THREADS, signal))).result);
    all.push(...ratios);
    expect(faults).toEqual([]);
  });

  afterAll(() => {
    // A number that is exact, such as the mean over a fixed face, says nothing of the estimate.
    const sorted = Float64Array.from(all.filter((ratio) => ratio > 0)).sort();
    if (sorted.length === 0) return;
    const at = (share) => Number(sorted[Math.ceil(share * sorted.length) - 1].toPrecision(2));
    table[group] = { numbers: sorted.length, median: at(0.5), '90%': at(0.9), '99%': at(0.99), largest: at(1), 'above 1': all.filter((ratio) => ratio > 1).length };
  });
});

afterAll(() => {
  console.log('True over reported error:');
  console.table(table);
});
