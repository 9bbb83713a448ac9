import { expect, test } from 'vitest';
import { RUN } from '../../../model/testing.ts';
import { sumOf } from '../../../numerics/arrays.ts';
import { erf, exponentialIntegral } from '../../../numerics/special.ts';
import { poseInTime } from '../common/problem.ts';
import { heated } from '../testing/sketches.ts';
import { FreeField } from './free-field.ts';
import { cutAtJumps } from './jumps.ts';
import { posePlane, regionAt } from './problem.ts';
import { packedStarts, startsOf, unpackedStarts } from './start.ts';
import { circle, meshSketch } from './testing.ts';

async function posed(sketch) {
  const meshed = await meshSketch(sketch);
  const { initial, study } = await poseInTime(meshed, meshed.model.studies[0], RUN);
  const plane = posePlane(meshed, study);
  const freeField = async () =>
    new FreeField(plane, 0, unpackedStarts(packedStarts(await startsOf(plane, initial, 1e-8)))[0], 1e-8);
  return { ...plane, freeField };
}

const SQUARE = { type: 'rectangle', min: [-1, -1], max: [1, 1] };

test('a wall that moves, turns and deforms has the place, curvature and speed of its formula', async () => {
  const shape = { type: 'ellipse', center: ['0.5*t', 0], radii: ['1 + 0.3*t', '0.7 - 0.1*t'], rotate: 't' };
  const plane = await posed({ bodies: { oval: [shape, 'unit'] }, tolerance: 1e-8 });
  const level = (x, y, t) =>
    Math.hypot(
      ((x - t / 2) * Math.cos(t) + y * Math.sin(t)) / (1 + 0.3 * t),
      (y * Math.cos(t) - (x - t / 2) * Math.sin(t)) / (0.7 - 0.1 * t),
    );
  for (const { path } of plane.walls) {
    const { x, y, normalX, normalY, normalSpeed } = path.at(0.3, 0.6);
    expect(level(x, y, 0.6)).toBeCloseTo(1, 10);
    expect(level(x + 1e-6 * normalSpeed * normalX, y + 1e-6 * normalSpeed * normalY, 0.6 + 1e-6)).toBeCloseTo(1, 10);
  }
  expect(plane.walls[0].path.at(-1, 1).curvature).toBeCloseTo(1.3 / 0.6 ** 2, 6);
  expect(Math.max(...plane.corners)).toBe(0);
  expect([regionAt(plane, -0.9, 0, 0), regionAt(plane, -0.9, 0, 1)]).toEqual([0, -1]);
});

test('walls that meet are refused with both names and the time', async () => {
  const clearanceWith = async (drill) =>
    (await posed({ bodies: { plate: [SQUARE, 'unit'], drill: [drill] }, boundaries: {} })).clearance();
  await expect(clearanceWith(circle(0.2, ['2*t', 0]))).rejects.toThrow(/"drill" meets that of "plate" at t = 0.4 s/);
  await expect(clearanceWith(circle(0.2, ['3 - 3*t', 0.5]))).rejects.toThrow(/"drill" meets that of "plate" at t = 0.6 s/);
  await expect(clearanceWith(circle(0.2, ['t/2', 1]))).rejects.toThrow(/"drill" meets that of "plate" at t = 0 s/);
  expect(await clearanceWith(circle(0.2, ['0.75*t', 0]))).toBeCloseTo(0.05, 4);
});

test('a heater at rest is cut where it crosses walls', async () => {
  const sources = [
    {
      type: 'surface',
      shape: {
        type: 'polyline',
        points: [
          [0, 0],
          [2, 0],
        ],
      },
      power: 4,
    },
  ];
  const { heaters, warnings } = await posed({ bodies: { plate: [SQUARE, 'unit'], rod: [circle(0.25), 'unit'] }, sources });
  const heatIn = (index) =>
    sumOf(heaters, ({ path, region, strengthAt }) => (region === index ? path.length() * strengthAt(0, 0, 0) : 0));
  expect(heatIn(0)).toBeCloseTo(1.5, 10);
  expect(heatIn(1)).toBeCloseTo(0.5, 10);
  expect(warnings.join()).toMatch(/50% of this heater/);
});

test('a formula that jumps along a wall makes a corner, also where two walls meet', async () => {
  const cornersFor = async (value) => {
    const meshed = await meshSketch({ bodies: { bar: [circle(1), 'unit'] }, conditions: [heated('bar', value)] });
    const { walls, corners } = cutAtJumps(posePlane(meshed, meshed.model.studies[0]), meshed.model.studies[0]);
    return walls.flatMap(({ path, vertices }) => (corners[vertices[0]] > 0 ? [path.pointAt(-1)[1]] : []));
  };
  expect(await cornersFor('y > 0.3 ? 1 : 0')).toEqual([expect.closeTo(0.3, 8), expect.closeTo(0.3, 8)]);
  expect(await cornersFor('y > 0 ? 1 : 0')).toEqual([expect.closeTo(0, 8), expect.closeTo(0, 8)]);
  expect(await cornersFor('y > t/2 ? 1 : 0')).toEqual([]);
});

test('the initial potential is right at any width, on the wall too', async () => {
  const free = await (await posed({ bodies: { plate: [SQUARE, 'unit'] }, initialTemperature: 'exp(x)' })).freeField();
  const level = free.baseAt(0);
  const share = (x, t) => (erf((1 - x) / Math.sqrt(4 * t)) + erf((1 + x) / Math.sqrt(4 * t))) / 2;
  const truth = (x, y, t) => (Math.exp(x + t) * share(x + 2 * t, t) - level * share(x, t)) * share(y, t);
  for (const t of [1e-8, 1e-3, 1]) {
    const values = free.watch(Float64Array.of(1, 0.3, 0.2, 0.99), true)(t);
    expect(values[0]).toBeCloseTo(truth(1, 0.3, t), 7);
    expect(values[3]).toBeCloseTo(truth(0.2, 0.99, t), 7);
    expect(values[5]).toBeCloseTo((truth(0.2, 0.99 + 1e-6, t) - truth(0.2, 0.99 - 1e-6, t)) / 2e-6, 4);
  }
  const disc = await (
    await posed({ bodies: { ring: [circle(1), 'unit'], bore: [circle(0.9)] }, initialTemperature: 'x^2' })
  ).freeField();
  expect(disc.initialExcess() + disc.baseAt(0) * Math.PI * 0.19).toBeCloseTo((Math.PI / 4) * (1 - 0.9 ** 4), 8);
});

test('point and volume sources give their fields in the whole plane', async () => {
  const bodies = { plate: [SQUARE, 'unit'] };
  const atPoint = async (source) =>
    (await (await posed({ bodies, sources: [source] })).freeField()).watch(Float64Array.of(0.1, 0))(0.05)[0];
  expect(await atPoint({ type: 'point', at: [0, 0], value: 3 })).toBeCloseTo((3 * exponentialIntegral(0.05)) / (4 * Math.PI), 8);
  // A Gaussian spot is a point source that has already diffused for 0.01.
  const spot = await atPoint({ type: 'volume', body: 'plate', value: 'exp(-(x^2 + y^2)/0.04)' });
  expect(spot).toBeCloseTo(0.01 * (exponentialIntegral(0.01 / 0.24) - exponentialIntegral(0.25)), 8);
});
