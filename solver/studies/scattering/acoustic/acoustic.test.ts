import { afterEach, describe, expect, test, vi } from 'vitest';
import { flatNumbers } from '../../../model/results.ts';
import { complex, difference, modulus } from '../../../numerics/complex.ts';
import { faultsOf, runOn, solveProject, withSettings } from '../../conduction/testing/audit.ts';
import { block, circle, polyline, sphere } from '../../conduction/testing/projects.ts';
import { openSolution } from '../../solve.ts';
import { doerflerSet, estimatorSlope } from './marking.ts';
import { lined, moving, soft, sound, unitSource, wave } from './testing/projects.ts';
import { ballInWave, domeOnGround, pulsatingBall, roundRoom, sourceBesideBall } from './testing/round-cases.ts';
import { Ball } from './testing/series.ts';
import { barrier, crossedScreens, duct, lShape, piston, smallDisc, strip } from './testing/sharp-cases.ts';

const RESONANCE = 2.404825557695773;
const gap = (a, b) => modulus(difference(a, b));
const resultOf = async (project) => (await solveProject(project)).result;

afterEach(() => vi.unstubAllEnvs());

test('the series give the published cross-sections', () => {
  const sizeOf = (dimension, k, radius, admittance) =>
    new Ball(dimension, complex(k), radius, admittance).crossSections().scattering;
  expect(sizeOf(3, Math.PI, 1)).toBeCloseTo(8.74917, 5);
  expect(sizeOf(3, 1, 1, complex(0))).toBeCloseTo(1.010427, 6);
  expect(sizeOf(2, 10 * RESONANCE, 0.1)).toBeCloseTo(0.5088285, 7);
});

describe('the reported errors cover the true ones', () => {
  test.for([
    ...['soft', 'rigid', 'lined'].flatMap((wall) =>
      ['direct', 'indirect'].map((formulation) => ballInWave(2, wall, RESONANCE, { isClose: true, options: { formulation } })),
    ),
    ballInWave(2, 'rigid', 1e-4, { radius: 1e-3 }),
    ballInWave(2, 'soft', RESONANCE, { tolerance: 1e-3, options: { degree: 0 } }),
    sourceBesideBall(2, 'lined', 1.01, 0.1, { tolerance: 1e-4 }),
    pulsatingBall(2, 2),
    domeOnGround(2, 'rigid', true),
    domeOnGround(2, 'soft', false),
    roundRoom(2, 0.1),
    lShape({ tolerance: 1e-4 }),
    strip(true),
    strip(false),
    barrier(false, false),
    barrier(false, true),
    crossedScreens(false),
    duct(2, { tolerance: 1e-4 }),
    ballInWave(3, 'lined', 1, { tolerance: 0.03 }),
    ballInWave(3, 'soft', 1, { tolerance: 0.03 }),
    smallDisc(false, { tolerance: 0.03 }),
    piston(true),
  ])('$name', async (known) => expect(await faultsOf(known)).toEqual([]));
});

test('an electric field along metal is the pressure at a soft wall', async () => {
  const known = ballInWave(2, 'soft', RESONANCE);
  const { project } = withSettings(known, {
    type: 'electromagnetic-scattering',
    method: undefined,
    conditions: undefined,
    frequency: (RESONANCE * 299_792_458) / (2 * Math.PI),
  });
  const truths = Object.fromEntries(
    Object.entries(known.truths).map(([path, truth]) => [path.replace('Pressure', 'ElectricField'), truth]),
  );
  const vacuum = JSON.parse(JSON.stringify({ ...project, materials: { air: {} } }));
  expect(await faultsOf({ ...known, project: vacuum, truths, uncertainty: 1e-9 })).toEqual([]);
});

test('a lined screen on a wall acts as a very thin lined body does', async () => {
  const withFin = async (fin) => {
    const bodies = { base: block([-1, -0.5], [1, 0]), fin };
    const study = { conditions: [lined('fin', complex(0.5, 0.2))], sources: [wave(1, -1)], directions: [[1, 1]], tolerance: 1e-3 };
    return resultOf(sound(2, { k: 3, bodies, ...study }));
  };
  const [screen, body] = [await withFin(polyline([0, 0], [0, 1])), await withFin(block([-5e-5, 0], [5e-5, 1]))];
  expect(screen.warnings).toEqual([]);
  expect(gap(screen.values.farField.value[0], body.values.farField.value[0])).toBeLessThan(
    2e-3 * modulus(body.values.farField.value[0]),
  );
  expect(screen.boundaries.fin.power.value / body.boundaries.fin.power.value).toBeCloseTo(1, 2);
});

test('a body of the same fluid is not felt, even with the source in it', async () => {
  const sketch = { k: 2, sources: [unitSource(2, 2, 0.5)], probes: { a: [2.2, 0], b: [-3, 1] }, directions: [[0, 1]] };
  const plain = await resultOf(sound(2, { ...sketch, bodies: { rod: circle(1) } }));
  const drawn = await resultOf(sound(2, { ...sketch, bodies: { air: block([0, -2], [3, 2]), rod: circle(1) }, filled: ['air'] }));
  for (const read of [
    (result) => result.probes.a.pressure,
    (result) => result.probes.b.pressure,
    (result) => result.values.farField,
  ]) {
    const [first, second] = [plain, drawn].map((result) => flatNumbers(read(result).value));
    expect(Math.hypot(first[0] - second[0], first[1] - second[1])).toBeLessThan(read(plain).error + read(drawn).error);
  }
});

test('many directions share one operator', async () => {
  const angles = [0, 1, 2, 3];
  const sources = [{ type: 'plane-wave', direction: 'angle', amplitude: 1 }];
  const sketch = { k: 3, bodies: { rod: circle(1) }, sources, directions: [[1, 0]], tolerance: 1e-4 };
  const { samples, diagnostics } = await resultOf({
    ...sound(2, { ...sketch, sweep: { parameters: { angle: angles } } }),
    parameters: { angle: 0 },
  });
  expect([samples.length, diagnostics.fullSolves]).toEqual([4, 1]);
  const ball = new Ball(2, complex(3), 1, complex(0));
  samples.forEach(({ values: { farField } }, sample) =>
    expect(gap(farField.value[0], ball.farField(Math.cos(angles[sample])))).toBeLessThan(farField.error),
  );
});

test('a sweep that brings a wall to rest keeps none of its motion', async () => {
  const sketch = { k: 3, bodies: { rod: circle(1) }, sources: [wave(1, 0)], directions: [[1, 0]], tolerance: 1e-3 };
  const swept = { ...sketch, conditions: [moving('rod', 'v')], sweep: { parameters: { v: [0.01, 0] } } };
  const { farField } = (await resultOf({ ...sound(2, swept), parameters: { v: 0 } })).samples[1].values;
  expect(gap(farField.value[0], new Ball(2, complex(3), 1, complex(0)).farField(1))).toBeLessThan(farField.error);
});

test('a reopened solution gives new probes with their errors, pictures and the estimator', async () => {
  const { stored } = await solveProject(sound(2, { k: 3, bodies: { rod: circle(1) }, sources: [wave(1, 0)], tolerance: 1e-4 }));
  const [fields, ball] = [openSolution(structuredClone(stored)), new Ball(2, complex(3), 1, complex(0))];
  const scatteredAt = (x, y) => ball.scattered(Math.hypot(x, y), x / Math.hypot(x, y));
  for (const radius of [1, 1.001, 3]) {
    const at = [0.6 * radius, 0.8 * radius, 0];
    const { scatteredPressure } = await fields.probe({ name: 'late', at, origin: { path: [], place: '' } }, runOn());
    expect(gap(scatteredPressure.value, scatteredAt(at[0], at[1]))).toBeLessThan(scatteredPressure.error);
    expect(scatteredPressure.error).toBeLessThan(0.01);
  }
  const valueOf = (all, point) => {
    const { values, imaginary } = all.find(({ name }) => name === 'scatteredPressure');
    return complex(values[point], imaginary[point]);
  };
  const surface = fields.surface();
  expect(gap(valueOf(surface.fields, 7), scatteredAt(surface.points[21], surface.points[22]))).toBeLessThan(1e-3);
  expect(Math.max(...surface.fields.find(({ name }) => name === 'estimator').values)).toBeGreaterThan(0.01);
  const sampled = await fields.sample(Float64Array.of(-2, 1, 0), Int32Array.of(surface.unboundedRegion), runOn());
  expect(gap(valueOf(sampled, 0), scatteredAt(-2, 1))).toBeLessThan(1e-3);
});

test('neither the unit of length nor the position changes the work or the relative error', async () => {
  const [small, large] = await Promise.all(
    [1e-3, 1e3].map((size) => {
      const bodies = { rod: block([5 * size, 0], [6 * size, size]) };
      return resultOf(sound(2, { k: 4 / size, bodies, conditions: [soft('rod')], sources: [wave(1, 0.3)], tolerance: 1e-4 }));
    }),
  );
  const [first, second] = [small, large].map(({ values }) => values.scatteringCrossSection);
  expect([large.unknowns, large.diagnostics.iterations]).toEqual([small.unknowns, small.diagnostics.iterations]);
  expect(second.value / first.value / 1e6).toBeCloseTo(1, 9);
  expect(second.error / first.error / 1e6).toBeCloseTo(1, 1);
});

test("Doerfler's set is the smallest that holds the share, and the slope is that of large meshes", () => {
  expect(doerflerSet([1, 6, 0, 3], 0.6)).toEqual([1]);
  expect(doerflerSet([1, 6, 0, 3], 0.7)).toEqual([1, 3]);
  expect(doerflerSet([1, 6, 0, 3], 1)).toHaveLength(4);
  const steps = [10, 100, 400, 900].map((elements) => ({ elements, estimator: Math.min(0.01, elements ** -1.5) }));
  expect(estimatorSlope(steps)).toBeCloseTo(-1.5, 12);
  expect(estimatorSlope(steps.slice(0, 2))).toBeUndefined();
});

describe('refusals', () => {
  const ball = { k: 1, bodies: { ball: sphere(1) }, sources: [wave(0, 0, 1)] };
  const joined = { k: 1, bodies: { base: block([-1, -1], [1, 0]), fin: polyline([0, 0], [0, 1]) }, sources: [wave(1, 0)] };
  const ofWater = sound(2, { ...joined, filled: ['base'] });
  ofWater.materials.water = { soundSpeed: 1480, density: 1000 };
  ofWater.bodies[0].material = 'water';

  test.for([
    ['thousands of wavelengths', sound(3, { ...ball, k: 1e4 }), /It would fit with a frequency of/],
    ['too many elements', sound(3, { ...ball, options: { degree: 3, stopAtElements: 1e6 } }), /About \d+ would fit/],
    ['too high a degree', sound(3, { ...ball, options: { degree: 9 } }), /at most 7/],
    ['another fluid', ofWater, /Remove its material/],
    ['an open lossy body', sound(2, { ...joined, filled: ['base'], lossFactor: 0.1 }), /cannot be told apart/],
    [
      'a soft joint',
      sound(2, { ...joined, conditions: [soft('fin')], options: { formulation: 'indirect' } }),
      /Use the direct one/,
    ],
  ])('of %s', async ([, project, words]) => {
    vi.stubEnv('GREENFIELD_MEMORY_GB', '8');
    await expect(solveProject(project)).rejects.toThrow(words);
  });
});
