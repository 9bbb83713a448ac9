import { expect, test } from 'vitest';
import { cross, dot, normalize, subtract } from '../../numerics/vector.ts';
import { bare, circle, meshOf, polyline, rectangle, seeded } from '../planar/testing.ts';
import { fillRegions, sliceRegions } from './section.ts';
import { tessellate } from './tessellate.ts';

const { PI } = Math;
const cornersOf = ({ points, cells }, first) =>
  [0, 1, 2].map((k) => [...points.subarray(3 * cells[first + k], 3 * cells[first + k] + 3)]);

function areasOf(section, normal = [0, 0, 1]) {
  const areas = [];
  for (let first = 0; first < section.cells.length; first += 3) {
    const [a, b, c] = cornersOf(section, first);
    const [region, ...others] = [0, 1, 2].map((k) => section.regions[section.cells[first + k]]);
    if (others.some((other) => other !== region)) throw new Error('A triangle spans two regions.');
    areas[region] = (areas[region] ?? 0) + dot(cross(subtract(b, a), subtract(c, a)), normalize(normal)) / 2;
  }
  return areas;
}

/** The cube from -1 to 1, or the unit sphere charted over it. */
function solid(round) {
  const vertices = Array.from({ length: 8 }, (_, k) => [k & 1, k & 2, k & 4].map((bit) => (bit ? 1 : -1)));
  const elements = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ].map((corners) => {
    const [a, b, , d] = corners.map((corner) => vertices[corner]);
    const chart = (u, v) => normalize(a.map((value, axis) => value + u * (b[axis] - value) + v * (d[axis] - value)));
    return { face: 0, vertices: corners, chart: round ? chart : undefined };
  });
  return tessellate({
    dimension: 3,
    vertices,
    elements,
    faces: [{ back: 0, front: -1 }],
    regions: [{ body: 0, unbounded: false }],
  });
}

test('regions are filled, holes are not, and the count of points is as promised', () => {
  const section = fillRegions(
    tessellate(meshOf([rectangle(0, 0, 4, 2), circle(1, 1, 1), bare(circle(3, 1, 0.5)), bare(polyline([2.2, 0], [2.2, 1]))])),
  );
  expect(areasOf(section).reduce((a, b) => a + b)).toBeCloseTo(8 - PI / 4, 3);
  expect(areasOf(section).at(-1)).toBeCloseTo(PI, 2);
  expect(section.regions.length).toBeGreaterThan(5000);
  expect(section.regions.length).toBeLessThan(15_000);
});

test('the unbounded region is cut off at twice the size', () => {
  const section = fillRegions(tessellate(meshOf([bare(rectangle(0, 0, 1, 1))], { background: true })));
  expect(areasOf(section)).toEqual([expect.closeTo(3, 10)]);
  expect(section.regions.length).toBeLessThan(15_000);
});

test('segments that miss or cross each other slightly still enclose their regions', () => {
  const surface = tessellate(meshOf([circle(0, 0, 2), circle(0, 0, 1)]));
  const random = seeded(5);
  const points = Float64Array.from(
    [...surface.cells].flatMap((point) => [0, 1, 2].map((axis) => surface.points[3 * point + axis] + 1e-4 * random())),
  );
  const section = fillRegions({ ...surface, points, cells: surface.cells.map((_, index) => index) });
  expect(areasOf(section)).toEqual([expect.closeTo(3 * PI, 2), expect.closeTo(PI, 2)]);
});

test.each([
  ['through the middle', [0, 0, 0], [0, 0, 1], 4],
  ['in the top face', [0, 0, 1], [0, 0, 1], 4],
  ['in the bottom face', [0, 0, -1], [0, 0, 1], 4],
  ['through two edges', [0, 0, 0], [1, 1, 0], 4 * Math.SQRT2],
  ['through three corners', [1, 1, -1], [1, 1, 1], 2 * Math.sqrt(3)],
])('a cube is sliced %s', (_, point, normal, area) => {
  const section = sliceRegions(solid(false), { point, normal });
  expect(areasOf(section, normal)).toEqual([expect.closeTo(area, 10)]);
  expect(section.regions.length).toBeGreaterThan(3000);
  expect(section.regions.length).toBeLessThan(6000);
});

test('a plane that only touches, or misses, gives nothing', () => {
  for (const point of [
    [1, 1, 1],
    [3, 3, 3],
  ])
    expect(sliceRegions(solid(false), { point, normal: [1, 1, 1] }).cells.length).toBe(0);
  expect(sliceRegions(solid(false), { point: [1, 1, 0], normal: [1, 1, 0] }).cells.length).toBe(0);
});

test('a tessellated sphere has round sections', () => {
  expect(areasOf(sliceRegions(solid(true), { point: [0.6, 0, 0], normal: [1, 0, 0] }), [1, 0, 0])[0] / (0.64 * PI)).toBeCloseTo(
    1,
    2,
  );
});
