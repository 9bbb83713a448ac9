/**
 * Holds reported errors against true ones on many shapes, and prints how their ratio is distributed.
 * `npm run validate:errors -- validate/honesty -t polygon` runs a part. SEEDS sets the number of shapes in each 2D family, of which 3D
 * takes a tenth. THOROUGH=1 runs every known case at its own tolerance, which takes many times as long.
 */
import { availableParallelism } from 'node:os';
import { afterAll, describe, expect, test } from 'vitest';
import { range } from '../../solver/numerics/arrays.ts';
import { randomAssembly } from '../../solver/studies/conduction/testing/assemblies.ts';
import {
  audit,
  quantitiesIn,
  runOn,
  solveProject,
  trueError,
  withSettings,
} from '../../solver/studies/conduction/testing/audit.ts';
import { KNOWN_CASES } from '../../solver/studies/conduction/testing/cases/all.ts';
import { sector } from '../../solver/studies/conduction/testing/cases/corners.ts';
import { randomCase } from '../../solver/studies/conduction/testing/random-cases.ts';
import { smoothBodies } from '../../solver/studies/conduction/testing/smooth-bodies.ts';
import { PLANAR_CASES } from '../../solver/studies/elasticity/testing/planar-cases.ts';
import { pointForceCase } from '../../solver/studies/elasticity/testing/point-forces.ts';
import { SPATIAL_CASES } from '../../solver/studies/elasticity/testing/spatial-cases.ts';

const SEEDS = Number(process.env.SEEDS ?? 20);
const IS_THOROUGH = Boolean(process.env.THOROUGH);
const THREADS = Number(process.env.THREADS ?? availableParallelism());

const planar = (family) => range(SEEDS).map((seed) => randomCase(family, seed, [1e-2, 1e-3, 1e-5, 1e-8][seed % 4]));
const spatial = (family) =>
  range(Math.ceil(SEEDS / 10)).map((seed) => randomCase(family, seed, [1e-2, 1e-3, 1e-2, 1e-4][seed % 4], seed % 5 === 4 ? 5 : 1));

/** Those that the unit tests leave out: in 3D loosely, unless the case is about its tolerance, and a third of a long list. */
function chosen(cases) {
  if (IS_THOROUGH) return cases;
  const slow = cases.filter(({ isSlow }) => isSlow);
  return slow
    .filter((_, index) => slow.length < 40 || index % 3 === 0)
    .map((known) => {
      const { dimension, studies } = known.project;
      const mayLoosen = dimension === 3 && !known.allowed && !known.status && !(studies[0].tolerance > 1e-2);
      return mayLoosen ? withSettings(known, { tolerance: 1e-2 }) : known;
    });
}

const KNOWN = Object.entries({ ...KNOWN_CASES, 'elastic parts': [...PLANAR_CASES, ...SPATIAL_CASES] });

const GROUPS = {
  ...Object.fromEntries(KNOWN.map(([group, cases]) => [group, chosen(cases)]).filter(([, cases]) => cases.length > 0)),
  'elastic parts beside a force': [
    ...range(Math.ceil(SEEDS / 5)).map((seed) => pointForceCase(2, seed, [1e-2, 1e-3, 1e-5, 1e-7][seed % 4])),
    ...range(Math.ceil(SEEDS / 50)).map((seed) => pointForceCase(3, seed, 1e-2)),
  ],
  'singular edges': [200, 330].flatMap((degrees) =>
    [false, true].map((isMixed) => {
      const known = sector(3, degrees, isMixed, IS_THOROUGH ? 1e-3 : 1e-2);
      // Its probe on the edge, where the exponent is 0.27, is out of reach. The errors must still cover the true ones.
      return degrees > 300 && isMixed ? { ...known, status: 'tolerance-not-met', warning: /was not met|infinite/ } : known;
    }),
  ),
  ...Object.fromEntries(['polygon', 'curve'].map((family) => [`random ${family}`, planar(family)])),
  ...Object.fromEntries(['box', 'ellipsoid', 'cylinder'].map((family) => [`random ${family}`, spatial(family)])),
};

const table = {};

function tabulate(group, ratios) {
  // A number that is exact, such as the mean over a fixed face, says nothing of the estimate.
  const sorted = Float64Array.from(ratios.filter((ratio) => ratio > 0)).sort();
  if (sorted.length === 0) return;
  const at = (share) => Number(sorted[Math.ceil(share * sorted.length) - 1].toPrecision(2));
  const uncovered = ratios.filter((ratio) => ratio > 1).length;
  table[group] = {
    numbers: sorted.length,
    median: at(0.5),
    '90%': at(0.9),
    '99%': at(0.99),
    largest: at(1),
    'above 1': uncovered,
  };
}

describe.each(Object.keys(GROUPS))('%s', (group) => {
  const all = [];
  test.for(GROUPS[group].map((known) => [known.name, known]))('%s', async ([, known], { signal }) => {
    const { faults, ratios } = audit(known, (await solveProject(known.project, runOn(THREADS, signal))).result);
    all.push(...ratios);
    expect(faults).toEqual([]);
  });

  afterAll(() => tabulate(group, all));
});

// With no closed form, a far tighter solve stands in. That tests the estimate and the convergence, but not the formulation.
describe.each([
  ['assemblies in 2D', (seed, tolerance) => randomAssembly(2, seed, tolerance), SEEDS / 2, 1e-3, 1e-5],
  ['assemblies in 3D', (seed, tolerance) => randomAssembly(3, seed, tolerance), SEEDS / 50, 3e-2, 3e-3],
  ['smooth bodies', smoothBodies, SEEDS, 1e-3, 1e-7],
])('%s', (group, projectOf, count, loose, tight) => {
  const all = [];
  test.for(range(Math.ceil(count)))('seed %i', async (seed, { signal }) => {
    const solveAt = async (tolerance) => (await solveProject(projectOf(seed, tolerance), runOn(THREADS, signal))).result;
    const [coarse, fine] = [await solveAt(loose), quantitiesIn(await solveAt(tight))];
    expect(coarse.status).toBe('converged');
    const ratios = [...quantitiesIn(coarse)]
      .filter(([path]) => !path.endsWith('At'))
      .map(([path, quantity]) => [path, (trueError(quantity, fine.get(path).value) - fine.get(path).error) / quantity.error]);
    all.push(...ratios.map(([, ratio]) => ratio));
    expect(ratios.filter(([, ratio]) => ratio > 1)).toEqual([]);
  });

  afterAll(() => tabulate(`${group}, against a tighter solve`, all));
});

afterAll(() => {
  console.log('True over reported error:');
  console.table(table);
});
