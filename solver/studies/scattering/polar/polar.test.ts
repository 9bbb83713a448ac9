import { expect, test } from 'vitest';
import { RUN } from '../../../model/testing.ts';
import { range } from '../../../numerics/arrays.ts';
import { complex, complexOf, difference, modulus } from '../../../numerics/complex.ts';
import { solveProject } from '../../conduction/testing/audit.ts';
import { openSolution } from '../../solve.ts';
import { gapBetween } from '../common/estimates.ts';
import { missesOf, rodSeries, rodSketch, solveSketch, soundProject } from './testing/projects.ts';

const circle = (radius, center = [0, 0]) => ({ type: 'circle', center, radius });
const DISC = { frequency: 1, rods: [{ center: [1, 0], radius: 0.5, index: Math.SQRT2 }], angles: [0], tolerance: 1e-5 };
const ANGLES = range(180).map((step) => (Math.PI * step) / 90);

function expectCovered({ value, error }, exact, uncertainty = 0) {
  expect(gapBetween(value, exact)).toBeLessThanOrEqual(error + uncertainty);
}

test('about a centre outside it, a disc has the far-field errors of Table 5.2 of the paper, which fall at third order', async () => {
  const exact = ANGLES.map(rodSeries(DISC, 20).far);
  for (const [modes, printed] of [
    [30, 1.58e-3],
    [60, 1.83e-4],
  ]) {
    const { result } = await solveSketch(rodSketch({ ...DISC, directions: ANGLES, options: { center: [0, 0], modes } }));
    // The paper's far field is ours times sqrt(pi k / 2).
    expect((Math.PI * gapBetween(result.values.farField.value, exact)) / printed).toBeCloseTo(1, 1);
    expectCovered(result.values.farField, exact);
    expect(result.diagnostics.modes).toBe(modes);
    expect(result.warnings.join()).toContain(`the option "modes" fixes them at ${modes}`);
  }
});

test('the layered cylinder of Table 5.1 is solved in one step, to the digits of its Bessel series', async () => {
  const bodies = [
    { shape: circle(2), index: 3 },
    { shape: circle(1), index: 2 },
  ];
  const { result } = await solveSketch({ bodies, tolerance: 1e-10, probes: { axis: [0, 0], shell: [-1.2, 0.9] } });
  expect(result.status).toBe('converged');
  expect(result.diagnostics.iterations).toBeLessThanOrEqual(1);
  expectCovered(result.probes.axis.pressure, complex(0.84792537401, -0.27798410934), 1e-10);
  expectCovered(result.probes.shell.pressure, complex(0.54385887511, -0.67861817685), 1e-10);
  expectCovered(result.values.scatteringCrossSection, 7.3782955778, 1e-10);
});

test('a graded, lossy column away from the origin has the widths of its radial equation', async () => {
  const bump = '(1 - ((x + 0.04)^2 + (y - 0.07)^2)/0.16^2)^2';
  const { result } = await solveProject({
    version: 1,
    dimension: 2,
    materials: { air: {}, foam: { relativePermittivity: { re: `1 + 1.2*${bump}`, im: `0.15*${bump}` } } },
    background: 'air',
    bodies: [{ name: 'column', material: 'foam', shape: circle(0.16, [-0.04, 0.07]) }],
    studies: [
      {
        name: 'wave',
        type: 'electromagnetic-scattering',
        tolerance: 1e-7,
        frequency: 2.99792458e9,
        sources: [{ type: 'plane-wave', direction: '140 deg', amplitude: 1 }],
      },
    ],
  });
  expect(result.warnings).toEqual([]);
  expectCovered(result.values.scatteringCrossSection, 0.3966591834, 1e-8);
  expectCovered(result.values.extinctionCrossSection, 0.55812533398, 1e-8);
});

const RODS = [
  { center: [0.4, 0], radius: 0.2, index: 1.7 },
  { center: [-0.25, 0.35], radius: 0.15, index: 0.7 },
  { center: [-0.2, -0.35], radius: 0.25, index: 1.3, loss: 0.15 },
];
const SEEN = {
  frequency: 1.5,
  rods: RODS,
  probes: [
    [0, 0],
    [0.45, 0.05],
    [-1, 0.8],
  ],
  directions: [0.1, 2.4],
  tolerance: 1e-3,
};

test.each([
  ['a line source', { points: [[1.3, 1.1]] }],
  ['a source inside a rod', { points: [[0.38, 0.03]] }],
  ['a lossy background', { angles: [1], backgroundLoss: 0.1, directions: [] }],
  ['a soft ground', { angles: [-1], rods: RODS.slice(1), ground: { y: -0.7, soft: true } }],
])('rods with %s match the multiple-scattering series within their errors', async (_, changes) => {
  const example = { ...SEEN, ...changes };
  const { result } = await solveSketch(rodSketch(example));
  expect([result.status, ...result.warnings]).toEqual(['converged']);
  for (const miss of Object.values(missesOf(example, result, 14))) expect(miss).toBeLessThan(1);
});

test("a weak square has Born's far field, the transform of its shape", async () => {
  const [k, contrast] = [2 * Math.PI, 1e-7];
  const bodies = [{ shape: { type: 'rectangle', min: [-0.5, -0.3], max: [0.5, 0.3] }, index: Math.sqrt(1 + contrast) }];
  const { result } = await solveSketch({ bodies, tolerance: 1e-5, directions: [1, 2.5] });
  const exact = [1, 2.5].map((angle) => {
    const [alongX, alongY] = [k * (1 - Math.cos(angle)), k * Math.sin(angle)];
    const part =
      (k * k * contrast * 4 * Math.sin(0.5 * alongX) * Math.sin(0.3 * alongY)) / (alongX * alongY * Math.sqrt(16 * Math.PI * k));
    return complex(part, part);
  });
  expectCovered(result.values.farField, exact, 1e-6 * modulus(exact[0]));
});

test('a formula need hold only inside its body, and not on its outline or at the origin', async () => {
  const { result } = await solveSketch({ bodies: [{ shape: circle(0.3, [1, 0]), index: '1 + sqrt(0.3^2 - (x - 1)^2 - y^2)' }] });
  expect([result.status, ...result.warnings]).toEqual(['converged']);
});

test('a probe deep inside an absorber has the digits that are asked for', async () => {
  const rods = [{ center: [0, 0], radius: 1, index: 3, loss: 2 }];
  const example = { frequency: 1.5, rods, angles: [0], probes: [[0, 0]], tolerance: 1e-3 };
  const { result } = await solveSketch(rodSketch(example));
  expect(result.status).toBe('converged');
  expect(modulus(result.probes.p0.pressure.value)).toBeLessThan(1e-3);
  expect(missesOf(example, result, 24).probes).toBeLessThan(1);
});

test('a sweep over the direction of the wave keeps its operator, and each sample reopens with fields, pattern and probes', async () => {
  const example = { ...SEEN, rods: RODS.slice(0, 2), probes: [], directions: [], tolerance: 3e-3 };
  const sweep = { parameters: { angle: [0.3, 1, 2] } };
  const sources = [{ type: 'plane-wave', direction: 'angle', amplitude: 1 }];
  const { result, stored } = await solveSketch({ ...rodSketch(example), parameters: { angle: 0 }, sweep, sources });
  expect(result.diagnostics.fullSolves).toBeLessThan(3);
  const [fields, series] = [openSolution(structuredClone(stored)).at(2), rodSeries({ ...example, angles: [2] }, 14)];
  const { pressure } = await fields.probe({ name: 'late', origin: { path: [], place: '' }, at: [0.35, 0.1, 0] }, RUN);
  expectCovered(pressure, series.total([0.35, 0.1]));
  expect(pressure.error).toBeLessThan(0.1);
  const pattern = fields.pattern.at(Float64Array.from([Math.cos(4), Math.sin(4), 0]));
  expectCovered({ value: pattern.power.values[0], error: pattern.errors[0] }, 2 * Math.PI * modulus(series.far(4)) ** 2);
  const surface = fields.surface();
  const [{ values, imaginary }] = surface.fields;
  expect(
    modulus(difference(complex(values[5], imaginary[5]), series.total([surface.points[15], surface.points[16]]))),
  ).toBeLessThan(0.03);
  const [sampled] = await fields.sample(Float64Array.of(2, 1, 0), Int32Array.of(0), RUN);
  expect(modulus(difference(complexOf([sampled.values[0], sampled.imaginary[0]], 0), series.total([2, 1])))).toBeLessThan(0.01);
});

test.each([
  ['another density', (project) => (project.materials.m0.density = 2), /background's density/],
  ['a hole', (project) => delete project.bodies[0].material, /no holes/],
  ['a frequency out of reach', (project) => (project.studies[0].frequency = 1e4), /wavelengths across.*Hz would fit/],
  ['a body below the ground', (project) => (project.studies[0].ground = { y: 0 }), /"b0" reaches 0.5 m below the ground/],
  ['no source', (project) => (project.studies[0].sources = []), /Nothing drives/],
  ['a graded background', (project) => (project.materials.fluid.soundSpeed = '1 + x'), /background of waves is uniform/],
])('%s is refused', async (_, change, words) => {
  const project = soundProject({
    bodies: [{ shape: { type: 'rectangle', min: [0, -0.5], max: [1, 1] }, index: 2 }],
    method: 'fourier-volume',
  });
  change(project);
  await expect(solveProject(project)).rejects.toThrow(words);
});
