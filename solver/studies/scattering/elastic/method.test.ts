/** Every reported error must cover the true one. test/validate/elastic-waves.test.ts has the slower cases. */
import { afterEach, expect, test, vi } from 'vitest';
import { complex } from '../../../numerics/complex.ts';
import { audit, faultsOf, runOn, solveProject, trueError, withSettings } from '../../conduction/testing/audit.ts';
import { openSolution } from '../../solve.ts';
import { ball, COUPLED, pennyCase, planeWave, SOLID, sphereCase, TITANIUM, waves } from './testing/known-cases.ts';
import { PennyCrack } from './testing/penny-crack.ts';
import { SphereSeries } from './testing/sphere-series.ts';

afterEach(() => vi.unstubAllEnvs());

test('the series has the known cross-sections, and keeps the optical theorem for a shear wave', () => {
  const [pressure, shear] = ['pressure', 'shear'].map((wave) => new SphereSeries({ material: SOLID, radius: 1, omega: 1, wave }));
  expect(pressure.crossSection(false)).toBeCloseTo(0.409984, 6);
  expect(pressure.crossSection(true)).toBeCloseTo(0.495481, 6);
  expect(shear.crossSection(false) + shear.crossSection(true)).toBeCloseTo(4 * Math.PI * shear.farField([0, 0, 1], true)[0].im, 10);
});

test("the transforms give Sneddon's opening of a crack under a slow pressure", () =>
  expect(new PennyCrack(0.05, 0.25).middle.re).toBeCloseTo((2 * 0.75) / Math.PI, 2));

test.for(
  [
    sphereCase('a held ball away from the origin, in a shear wave', {
      wave: 'shear',
      isHeld: true,
      center: [3, 1, 0],
      tolerance: 0.03,
    }),
    sphereCase('a heated cavity in a pressure wave', {
      wave: 'pressure',
      material: COUPLED,
      referenceTemperature: 400,
      heatFlux: 2,
      tolerance: 0.03,
    }),
    sphereCase('a pressure at the frequency at which the ball would breathe', { pressure: 1, omega: 5.487415, tolerance: 0.03 }),
    pennyCase('a crack that a pressure wave meets', 1.5, 0.03, true),
  ].map((known) => [known.name, known]),
)('%s', async ([, known], { signal }) => expect(await faultsOf(known, signal)).toEqual([]));

test('a pore in SI units reopens with its pictures, and gives a new probe on its wall', async () => {
  const cavity = { material: TITANIUM, radius: 5e-4, omega: 7e6, wave: 'pressure' };
  const known = sphereCase('pore', { ...cavity, tolerance: 0.01 });
  const { result, stored } = await solveProject(known.project);
  expect(audit(known, result).faults).toEqual([]);
  const [fields, series, at] = [openSolution(structuredClone(stored)), new SphereSeries(cavity), [3e-4, 0, 4e-4]];
  const { stress } = await fields.probe({ name: 'wall', at, origin: { path: [], place: 'probe' } }, runOn());
  expect(trueError(stress, series.stress(at))).toBeLessThan(stress.error);
  expect(stress.error).toBeLessThan(0.2 * Math.max(...series.stress(at).map(({ re, im }) => Math.hypot(re, im))));
  const surface = fields.surface();
  const { values, imaginary } = surface.fields.find(({ name }) => name === 'displacement');
  const shown = [0, 1, 2].map((axis) => complex(values[300 + axis], imaginary[300 + axis]));
  expect(trueError({ value: shown }, series.field([...surface.points.subarray(300, 303)]).slice(0, 3))).toBeLessThan(0.01);
});

test('many directions share one operator', async () => {
  const sources = [planeWave(['sin(turn)', 0, 'cos(turn)'], ['sin(turn)', 0, 'cos(turn)'])];
  const sketch = { shapes: { wall: ball() }, tolerance: 0.02, sources, sweep: { parameters: { turn: [0, 0.4, 2] } } };
  const { result } = await solveProject({ ...waves(sketch), parameters: { turn: 0 } });
  expect(result.diagnostics.fullSolves).toBe(1);
  for (const { values } of result.samples)
    expect(trueError(values.shearCrossSection, 0.4954815)).toBeLessThan(values.shearCrossSection.error);
});

test('a body of the same solid is not felt, even with the source in it, and claims no absorbed power', async () => {
  const sources = [{ type: 'point', at: [0, 0, 30], value: [0, 0, 1] }];
  const drawn = (material) => {
    const project = waves({
      shapes: { wall: ball(0.01), round: ball(1, [0, 0, 30]) },
      omega: 0.1,
      material,
      tolerance: 0.1,
      sources,
    });
    project.bodies[1].material = 'solid';
    return project;
  };
  // A unit force radiates omega^2 (2 / cs^3 + 1 / cp^3) / (24 pi density), and so small a cavity adds nothing.
  const { radiatedPower } = (await solveProject(drawn(SOLID))).result.values;
  expect(radiatedPower.value / ((0.01 * 2.125) / (24 * Math.PI))).toBeCloseTo(1, 4);
  const { bodies, warnings } = (await solveProject(drawn({ ...SOLID, lossFactor: 0.1 }))).result;
  expect(bodies).toBeUndefined();
  expect(warnings.join()).toMatch(/"round".*absorbs/);
});

const STRUCK = sphereCase('struck', { wave: 'pressure', tolerance: 0.01 });
const heated = (thermalConductivity) => ({
  material: { ...COUPLED, thermalConductivity },
  referenceTemperature: 300,
  heatFlux: 1,
  tolerance: 0.01,
});

test.each([
  ['thousands of wavelengths', withSettings(STRUCK, { frequency: 500 }).project, /memory.*would fit with a frequency of/],
  [
    'too many refinements',
    withSettings(STRUCK, { options: { elementSize: 0.5, refinements: 7 } }).project,
    /memory.*Lower "refinements"/,
  ],
  [
    'a thermal skin of a ten millionth',
    sphereCase('thin', heated(1e-14)).project,
    /Heat reaches only.*remove referenceTemperature/,
  ],
  [
    'an inclusion',
    {
      ...STRUCK.project,
      materials: { solid: SOLID, other: TITANIUM },
      bodies: [{ name: 'wall', shape: ball(), material: 'other' }],
    },
    /"wall" has another material/,
  ],
])('%s is refused', async (_, project, words) => {
  vi.stubEnv('GREENFIELD_MEMORY_GB', '4');
  await expect(solveProject(project)).rejects.toThrow(words);
});
