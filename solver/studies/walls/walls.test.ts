import { expect, test } from 'vitest';
import { studyFingerprint } from '../../model/fingerprint.ts';
import { VACUUM_PERMITTIVITY as VACUUM } from '../../model/measures.ts';
import { RUN } from '../../model/testing.ts';
import { solveProject } from '../conduction/testing/audit.ts';
import { openSolution } from '../solve.ts';
import { uncovered, wallOf } from './testing.ts';

const { PI, log } = Math;
const on = (name, type, value) => ({ on: name, type, value });
const point = (at, value) => ({ type: 'point', at, value });
const volume = (body, value) => ({ type: 'volume', body, value });
const electric = { type: 'electrostatics' };

test.each([
  [
    'a fuel rod with a gap and a film',
    {
      symmetry: 'cylindrical',
      layers: [
        [0, 3, 5],
        [0, 2, 2],
      ],
      ends: { gap: 2, skin: 3, axis: 0 },
      conditions: [on('gap', 'contact-resistance', 0.1), { on: 'skin', type: 'convection', coefficient: 4, ambient: 300 }],
      sources: [volume('b1', 6)],
      probes: { centre: 0, near: 1e-6, gap: 2 },
      bodyResults: true,
    },
    {
      'boundaries.skin.heatFlow': -24 * PI,
      'boundaries.gap.heatFlow': 0,
      'probes.gap.temperature': 301.6 + 2.4 * log(1.5),
      'boundaries.axis.meanTemperature': 304.6 + 2.4 * log(1.5),
      'probes.centre.heatFlux': 0,
      'probes.near.heatFlux': 3e-6,
      'bodies.b1.meanTemperature': 303.1 + 2.4 * log(1.5),
      'bodies.b1.maxTemperature': 304.6 + 2.4 * log(1.5),
      'bodies.b1.meanHeatFlux': 4,
      'bodies.b1.peakHeatFlux': 6,
      'bodies.b1.peakAt': 2,
      'values.heatBalance': 0,
    },
  ],
  [
    'a graded solid sphere',
    {
      symmetry: 'spherical',
      layers: [[0, 1, '1 + 9*x^2']],
      ends: { skin: 1 },
      conditions: [on('skin', 'temperature', 0)],
      sources: [volume('b0', 3)],
      probes: { centre: 0 },
    },
    { 'probes.centre.temperature': log(10) / 18, 'boundaries.skin.heatFlow': -4 * PI },
  ],
  [
    'a slab with its summit inside, a heated plane, and a second slab beyond a hole',
    {
      layers: [
        [0, 4, 1],
        [1, 2],
      ],
      ends: { first: { box: { min: 0, max: [1] } }, inner: { body: 'b1', side: 'right' }, outer: { at: 4 } },
      conditions: [on('first', 'temperature', 'x'), on('inner', 'heat-flux', '2 W/m^2'), on('outer', 'temperature', 1)],
      sources: [volume('b0', 'x < 1.5 ? 100 : 0'), point(3, '5 W/m^2')],
      probes: { inner: 2, heater: 3 },
      bodyResults: true,
    },
    {
      'bodies.b0.maxTemperature': 13.005,
      'boundaries.first.heatFlow': -100,
      'boundaries.first.meanTemperature': 0.5,
      'probes.inner.temperature': 10,
      'probes.heater.temperature': 8,
      'boundaries.outer.heatFlow': -7,
    },
  ],
  [
    'a foil a ten-millionth as thick as its insulation',
    {
      layers: [
        [0, '0.1 + 0.2', 1e-3],
        [0.3, 0.30000003, 1e4],
        [0.30000003, 1, 1e-3],
      ],
      ends: { left: 0, foil: 0.3, right: 1 },
      conditions: [on('left', 'temperature', 301), on('foil', 'contact-resistance', 50), on('right', 'temperature', 300)],
      probes: { foil: 0.30000001 },
    },
    { 'probes.foil.heatFlux': 1 / (1050 - 3e-5 + 3e-12) },
  ],
  [
    'a capacitor with a floating plate',
    {
      ...electric,
      layers: [
        [0, 1, 2],
        [2, 3, 4],
      ],
      ends: { low: 0, plate: [{ x: 1 }, { x: 2 }], high: 3 },
      conditions: [on('high', 'potential', 3), { on: 'plate', type: 'floating', charge: 6 * VACUUM }],
      terminals: ['low', 'high'],
    },
    {
      'boundaries.plate.meanPotential': 3,
      'boundaries.plate.charge': 6 * VACUUM,
      'boundaries.low.charge': -6 * VACUUM,
      'values.energy': 9 * VACUUM,
      'values.capacitanceMatrix': [1, -1, -1, 1].map((sign) => (sign * VACUUM) / 0.75),
    },
  ],
  [
    'a cable with a charged interface',
    {
      ...electric,
      symmetry: 'cylindrical',
      layers: [
        [1, 2, 2],
        [2, 4, 3],
      ],
      ends: { core: 1, middle: 2, sheath: 4 },
      conditions: [on('middle', 'surface-charge', VACUUM)],
      terminals: ['core', 'sheath'],
    },
    {
      'boundaries.middle.charge': 4 * PI * VACUUM,
      'boundaries.core.charge': -1.6 * PI * VACUUM,
      'boundaries.middle.meanPotential': 0.4 * log(2),
    },
  ],
  [
    'a conducting ball in space',
    {
      ...electric,
      symmetry: 'spherical',
      layers: [[0, 2]],
      background: 1,
      ends: { ball: 2 },
      conditions: [on('ball', 'potential', 6)],
      farValue: 1,
      terminals: ['ball'],
      probes: { far: 100 },
    },
    {
      'values.capacitanceMatrix': 8 * PI * VACUUM,
      'values.energy': 100 * PI * VACUUM,
      'probes.far.potential': 1.1,
      'probes.far.electricField': 1e-3,
    },
  ],
  [
    'a point source at the centre of a shell',
    {
      symmetry: 'spherical',
      layers: [[1, 2, 4]],
      background: 1,
      sources: [point(0, 4 * PI)],
      probes: { inside: 0.1 },
      bodyResults: true,
    },
    { 'probes.inside.temperature': 9.625, 'probes.inside.heatFlux': 100, 'bodies.b0.peakHeatFlux': 1 },
  ],
  [
    'a heated wire in open ground',
    {
      symmetry: 'cylindrical',
      layers: [[0, 0.1, 7]],
      background: 2,
      sources: [volume('b0', 400)],
      farValue: 300,
      probes: { far: 5 },
    },
    { 'probes.far.temperature': 300 - log(5), 'values.heatBalance': 0 },
  ],
  [
    'a slab across an applied gradient',
    { layers: [[-1, 1, 4]], background: 1, appliedGradient: 2, farValue: 50, probes: { inside: 0.5, far: -9 } },
    {
      'values.dipoleTensor': -0.75,
      'probes.inside.temperature': 50.25,
      'probes.far.temperature': 33.5,
      'probes.inside.heatFlux': -2,
    },
  ],
])('%s', async (_, sketch, truths) => {
  const { result } = await solveProject(wallOf(sketch));
  expect(uncovered(result, truths)).toEqual([]);
  expect(result.status, result.warnings.join()).toBe('converged');
});

const SLAB = {
  layers: [
    [0, 1, 2],
    [1, 2, 1],
  ],
  ends: { left: 0, middle: 1, right: 2 },
  conditions: [on('left', 'temperature', 3), on('right', 'temperature', 0)],
};
const withCondition = (condition) => ({ conditions: [...SLAB.conditions, condition] });

test('a saved wall gives pictures, samples and new probes', async () => {
  const fields = openSolution(structuredClone((await solveProject(wallOf(SLAB))).stored));
  const {
    points,
    cells,
    fields: [temperature, , flux],
  } = fields.surface();
  expect(cells.length).toBeGreaterThanOrEqual(800);
  temperature.values.forEach((value, index) =>
    expect(value).toBeCloseTo(Math.min(3 - points[3 * index], 4 - 2 * points[3 * index]), 12),
  );
  expect(flux.values[3]).toBeCloseTo(2, 12);
  const [, gradient] = await fields.sample(Float64Array.of(1, 0, 0, 1, 0, 0), Int32Array.of(0, 1), RUN);
  expect([gradient.values[0], gradient.values[3]]).toEqual([expect.closeTo(-1, 12), expect.closeTo(-2, 12)]);
  const probed = await fields.probe({ name: '', origin: { path: [], place: '' }, at: [1, 0, 0] }, RUN);
  expect(probed.temperatureGradient.value).toBeCloseTo(-2, 12);
});

test('a sweep moves the layers', async () => {
  const sketch = {
    ...SLAB,
    parameters: { d: 1 },
    layers: [
      [0, 2, 1],
      [0, 'd', 2],
    ],
    ends: { left: 0, right: 2 },
    sweep: { parameters: { d: [1, 1.6] } },
  };
  const { samples } = (await solveProject(wallOf(sketch))).result;
  expect(samples.map(({ boundaries }) => boundaries.left.heatFlow.value)).toEqual([expect.closeTo(2, 12), expect.closeTo(2.5, 12)]);
});

test('the symmetry sets the units, and makes a result stale', async () => {
  const walls = ['planar', 'cylindrical', 'spherical'].map((symmetry) =>
    wallOf({ ...SLAB, symmetry, conditions: SLAB.conditions.slice(1) }),
  );
  const results = await Promise.all(walls.map((wall) => solveProject(wall)));
  expect(results.map(({ result }) => result.boundaries.right.heatFlow.unit)).toEqual(['W/m^2', 'W/m', 'W']);
  expect(new Set(walls.map((wall) => studyFingerprint(wall, 'wall'))).size).toBe(3);
});

test.each([
  [{ conditions: [on('left', 'heat-flux', 1)] }, /Nothing fixes the temperature .* Fix a temperature/],
  [withCondition(on('middle', 'temperature', 1)), /acts on an exposed end/],
  [withCondition({ on: 'left', type: 'graded-joint', width: 0.1 }), /acts between two materials/],
  [withCondition({ on: 'middle', type: 'graded-joint', width: 0 }), /width: .*must be positive/],
  [{ symmetry: 'spherical' }, /on the centre/],
  [{ symmetry: 'spherical', layers: [[-1, 2, 1]] }, /x is the radius/],
  [{ layers: [[2, 0, 1]] }, /Swap them/],
  [
    {
      layers: [
        [0, 1, '1 - 2*gaussian(x, 0.3137, 1e-6)'],
        [1, 2, 1],
      ],
    },
    /At \(0.313.*must be positive/,
  ],
  [
    {
      layers: [
        [
          0,
          2,
          {
            table: [
              [1, 1],
              [0, 1],
            ],
          },
        ],
      ],
    },
    /rising order/,
  ],
  [{ layers: [[0, 2, { table: [1] }]] }, /table\[0\]: A row must be/],
  [{ probes: { out: 2.1 } }, /probes.out: .*lies in no material/],
  [{ probes: { flat: [1, 0] } }, /needs 1: a plain number/],
  [{ probes: { odd: true } }, /must be a number or a formula/],
  [{ sources: [point(1, '5 W')] }, /must be a heat flux/],
  [{ ends: { ...SLAB.ends, top: { y: 1 } } }, /A 1D model has no "y"/],
  [{ ends: { ...SLAB.ends, none: 0.5 } }, /No end lies in the plane/],
  [{ method: 'boundary-elements' }, /does not apply.*norm-preserving/],
  [{ options: { norm: 3 } }, /options.norm: This must be 1, 2 or "max"/],
  [{ type: 'elasticity', conditions: [] }, /A 1D model takes steady-heat.*draw the layers/],
])('%j is refused', async (changes, message) => {
  await expect(solveProject(wallOf({ ...SLAB, ...changes }))).rejects.toThrow(message);
});
