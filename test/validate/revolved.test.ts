/** Axisymmetric results against the same bodies in 3D, and against their own far finer solves. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { flatNumbers } from '../../solver/model/results.ts';
import { range } from '../../solver/numerics/arrays.ts';
import { quantitiesIn, solveProject } from '../../solver/studies/conduction/testing/audit.ts';
import { electric, heat, revolved } from '../../solver/studies/conduction/testing/projects.ts';
import { coneInCup, randomSection, REVOLVED_PARTS, solidOf } from '../../solver/studies/conduction/testing/revolved-parts.ts';

const resultOf = async (project) => {
  const { result } = await solveProject(project);
  expect(result.status).toBe('converged');
  return quantitiesIn(result);
};

/** The quantities of the first that the second has too, and that differ by more than both errors. Places need not be unique. */
function disagreements(first, second, asFirst = (values) => values) {
  return [...first].flatMap(([path, { value, error, unit }]) => {
    const other = second.get(path);
    if (!other || path.endsWith('At')) return [];
    const [own, others] = [flatNumbers(value), asFirst(flatNumbers(other.value))];
    const gap = Math.max(...own.map((each, index) => Math.abs(each - others[index])));
    return gap <= error + other.error && unit === other.unit
      ? []
      : [`${path}: ${own} +- ${error} ${unit}, ${others} +- ${other.error} ${other.unit}`];
  });
}

const inSection = (values) => (values.length === 3 ? [values[0], values[2]] : values);

test.for(REVOLVED_PARTS)('$name is the same in 3D', { timeout: 300_000 }, async (part) => {
  const section = await resultOf(revolved(part.study(2, part.sketch)));
  const solid = await resultOf(solidOf({ ...part, sketch: { ...part.sketch, tolerance: 3e-3 } }));
  expect([...section.keys()].filter((path) => solid.has(path)).length).toBeGreaterThan(8);
  expect(disagreements(section, solid, inSection)).toEqual([]);
});

test('the post insulator has the capacitance of the same part in 3D', { timeout: 600_000 }, async () => {
  const { symmetry, ...plain } = JSON.parse(
    readFileSync(new URL('../../assets/examples/post-insulator.json', import.meta.url), 'utf8'),
  );
  const study = { ...plain.studies[0], probes: {}, ground: { z: 0 }, tolerance: 0.02, options: { refinePeaks: false } };
  const bodies = plain.bodies.map((body) => ({ ...body, shape: { type: 'revolve', profile: body.shape } }));
  const [section, solid] = [
    await resultOf({ ...plain, symmetry }),
    await resultOf({ ...plain, dimension: 3, bodies, studies: [study] }),
  ];
  expect(solid.has('values.capacitanceMatrix')).toBe(true);
  expect(disagreements(section, solid)).toEqual([]);
});

test.for([
  [0.15, 100],
  [0.6, 0.02],
])('the error holds at the tip of a 3D cone of radius %f and conductivity %f', { timeout: 300_000 }, async ([radius, k]) => {
  const sketch = coneInCup(radius, k);
  const section = await resultOf(revolved(heat(2, sketch)));
  const solid = await resultOf(solidOf({ study: heat, sketch: { ...sketch, tolerance: 1e-2 } }));
  expect(solid.has('probes.tip.temperature')).toBe(true);
  expect(disagreements(section, solid, inSection)).toEqual([]);
});

const CONES = [0.05, 0.3, 0.6, 0.95].flatMap((radius) => [0.02, 3, 100].map((conductivity) => [radius, conductivity]));

test.for(CONES)('the errors hold for a cone of radius %f and conductivity %f', { timeout: 120_000 }, async ([radius, k]) => {
  const solved = (tolerance) => resultOf(revolved(heat(2, { ...coneInCup(radius, k), tolerance })));
  const fine = await solved(1e-7);
  for (const tolerance of [1e-2, 1e-3, 1e-4, 1e-5]) expect(disagreements(await solved(tolerance), fine)).toEqual([]);
});

test.for(range(42))('the errors of random section %i cover the distance to a finer solve', { timeout: 120_000 }, async (seed) => {
  const solved = (tolerance) => resultOf(revolved(electric(2, { ...randomSection(seed), tolerance })));
  const fine = await solved(1e-7);
  for (const tolerance of [1e-2, 1e-3, 1e-5]) expect(disagreements(await solved(tolerance), fine)).toEqual([]);
});
