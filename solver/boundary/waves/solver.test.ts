import { expect, test } from 'vitest';
import { RUN } from '../../model/testing.ts';
import { complex, difference, modulus, stretched } from '../../numerics/complex.ts';
import { withThreads } from '../../numerics/threads.ts';
import { meshOf } from '../testing/meshes.ts';
import { polynomialSystem, softLoad, softSphereForward } from '../testing/waves.ts';
import { farFieldsOf } from './far-fields.ts';
import { iterate } from './iteration.ts';
import { assembleWaves, measureWaveError } from './operator.ts';
import { potentialsNow, potentialsOn } from './potentials.ts';
import { WaveSolver } from './solver.ts';

test('a single layer solves the soft sphere on three levels', async () => {
  const { mesh, unit } = await meshOf('sphere');
  const k = 2 * unit;
  const system = polynomialSystem(mesh, 6, complex(k));
  const layers = { ...system.regions[0], outputs: 1 };
  await withThreads(RUN, async (threads) => {
    const operator = (await assembleWaves(system, { accuracy: 1e-6 }, threads))!;
    const solver = new WaveSolver(operator, threads);
    const load = softLoad(system, k, [0, 0, 1]);
    const solutions = [];
    for (const level of [0, 1, 2]) solutions.push(...(await solver.solve([load], { level, tolerance: 1e-9 })).solutions);
    const errors = farFieldsOf(layers, complex(k), solutions, [[0, 0, 1]]).map(([re, im]) =>
      modulus(difference(stretched(complex(re, im), unit), softSphereForward(2))),
    );
    expect(errors[0]).toBeGreaterThan(10 * errors[2]);
    expect(errors[2]).toBeLessThan(1e-5);
    expect(await measureWaveError(operator, solutions[2], threads)).toBeLessThan(1e-6);
    // Within the sphere and on it, the layer cancels the plane wave.
    for (const height of [0.1, 0.9, 0.9999]) {
      const [[re, im]] = potentialsNow(layers, [solutions[2]], [[0, (0.6 * height) / unit, (0.8 * height) / unit]], 1e-6);
      expect(Math.hypot(re + Math.cos(1.6 * height), im + Math.sin(1.6 * height))).toBeLessThan(3e-3 * height);
    }
    const [[re, im]] = await potentialsOn(layers, [solutions[2]], [{ panel: 3, at: [0.3, 0.4] }], 0, 1e-6, threads);
    expect(Math.hypot(re, im)).toBeCloseTo(1, 2);
  });
});

test('an iteration with an empty list of starts begins from its preconditioner', async () => {
  const times = (factor) => async (vectors) => vectors.map((vector) => vector.map((value) => factor * value));
  const iteration = { multiply: times(2), precondition: times(1), tolerance: 1e-12, mostIterations: 5 };
  const { solutions } = await iterate(iteration, [Float64Array.of(2, 4)], []);
  expect([...solutions[0]]).toEqual([expect.closeTo(1, 10), expect.closeTo(2, 10)]);
});
