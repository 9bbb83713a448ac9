// Heat in 3D solids, with and without fibres: reported errors against true ones.
import { expect, test } from 'vitest';
import { FIBER_CASES, TWIN_CASES } from '../../solver/studies/transient/solid/testing/fiber-cases.ts';
import { CUBE, fiber, solveSketch } from '../../solver/studies/transient/solid/testing/sketches.ts';
import { SOLID_CASES } from '../../solver/studies/transient/solid/testing/solid-cases.ts';
import { audit, film, heated, quantityAt } from '../../solver/studies/transient/testing/sketches.ts';

test.each(Object.entries({ ...SOLID_CASES, ...FIBER_CASES }))('%s', async (_, { sketch, answers, uncertainty = 0 }) => {
  const { result } = await solveSketch(sketch);
  expect(result.status).toBe('converged');
  for (const { path, miss, error } of audit(result, answers)) expect(miss, path).toBeLessThanOrEqual(error + uncertainty);
});

test.each(Object.entries(TWIN_CASES))('%s agrees with the same shape as an ordinary body', async (_, { sketch, twin, paths }) => {
  const bodies = { ...sketch.bodies, wire: [twin, sketch.bodies!.wire[1]] as const };
  const [own, other] = [(await solveSketch(sketch)).result, (await solveSketch({ ...sketch, bodies, tolerance: 3e-4 })).result];
  for (const path of paths) {
    const [first, second] = [own, other].map((result) => quantityAt(result, path));
    expect(Math.abs(Number(first.value) - Number(second.value)), path).toBeLessThan(Math.min(1e-3, 2 * first.error + second.error));
  }
});

test('a channel with a mitred corner converges, and balances its heat', async () => {
  const { result } = await solveSketch({
    bodies: { block: [CUBE, 'unit'], bore: [fiber(0.04, [0.2, 0, 0.2], [0.2, 0.7, 0.2], [0.2, 0.7, 1])] },
    boundaries: { heated: { x: 0 }, wall: { body: 'bore' } },
    conditions: [heated('heated', 100), film('wall', 20, 0)],
    tolerance: 0.01,
  });
  expect(result.status).toBe('converged');
  // All that enters leaves through the film, which sets the wall's mean temperature.
  const answers = { 'boundaries.wall.heatFlow': -100, 'boundaries.wall.meanTemperature': 100 / (20 * 2 * Math.PI * 0.04 * 1.5) };
  for (const { path, miss, error } of audit(result, answers)) expect(miss, path).toBeLessThanOrEqual(error);
});
