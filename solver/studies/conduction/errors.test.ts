/** The errors where the levels alone would mislead, and where a smooth model lets them be sharp. */
import { expect, test } from 'vitest';
import { meshModel } from '../solve.ts';
import { poseProblem } from './posing/problem.ts';
import { randomAssembly } from './testing/assemblies.ts';
import { modelOf, runOn, solveProject } from './testing/audit.ts';
import { circle, electric, heat, polygon, potential, revolved, VACUUM } from './testing/projects.ts';
import { coneInCup } from './testing/revolved-parts.ts';

const { PI, abs, acosh, sqrt } = Math;

/** A wire at 1 V beside one of radius 1 at 0 V: the true error of its charge, and the reported one. */
async function errorsOfWire(radius, gap, tolerance) {
  const apart = 1 + gap + radius;
  const bodies = { thick: [circle(1)], thin: [circle(radius, [apart * 0.8, apart * 0.6])] };
  const conditions = [potential('thick', 0), potential('thin', 1)];
  const { result } = await solveProject(
    electric(2, { background: 1, bodies, conditions, tolerance, options: { refinePeaks: false } }),
  );
  const { value, error } = result.boundaries.thin.charge;
  return [abs(value - (2 * PI * VACUUM) / acosh((apart ** 2 - 1 - radius ** 2) / (2 * radius))), error];
}

test.for([0.003, 0.01, 0.03])('the error holds for a wire of radius %f beside a far thicker one', async (radius) => {
  for (const tolerance of [3e-2, 1e-2, 1e-3, 1e-5]) {
    const [actual, reported] = await errorsOfWire(radius, 0.04, tolerance);
    expect(actual).toBeLessThan(0.7 * reported);
  }
});

test('the error of a smooth model is within a few hundred times the true one', async () => {
  const [actual, reported] = await errorsOfWire(0.7, 0.5, 1e-3);
  expect(reported / actual).toBeGreaterThan(2);
  expect(reported / actual).toBeLessThan(300);
});

test('the error holds for the coldest point, in a corner close to a singular one', async () => {
  const coldest = async (tolerance) =>
    (await solveProject(revolved(heat(2, { ...coneInCup(0.95, 100), tolerance })))).result.boundaries.top.minTemperature;
  const [loose, tight] = [await coldest(1e-3), await coldest(1e-5)];
  expect(abs(loose.value - tight.value) + tight.error).toBeLessThan(loose.error);
});

test('a finite peak converges in a corner that is singular beyond its body', async () => {
  const { result } = await solveProject(randomAssembly(2, 15, 1e-3));
  expect(result.status).toBe('converged');
  expect(result.bodies.part1.peakHeatFlux.error).toBeLessThan(1e-2 * result.bodies.part1.peakHeatFlux.value);
});

test('a conducting spike has the exponent of its cone', async () => {
  // The least degree of a Legendre function that vanishes at 150 degrees is 0.346.
  const profile = { ...polygon([0, -1], [sqrt(3) / 2, 0.5], [0, 2]), bulges: [1 / sqrt(3), 0, 0] };
  const model = modelOf(
    electric(3, { background: 1, bodies: { drop: [{ type: 'revolve', profile }] }, conditions: [potential('drop', 1)] }),
  );
  const { corners } = poseProblem(await meshModel(model, new Map(), runOn()), model.studies[0]).firstMesh;
  expect([...corners.values()].flatMap(({ tipExponent }) => tipExponent ?? [])).toEqual([expect.closeTo(0.346, 2)]);
});
