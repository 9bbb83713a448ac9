import { expect, test } from 'vitest';
import { CrossingSegmentsError, triangulatePolygon } from './triangulate.ts';

function loops(...rings) {
  const [points, segments] = [[], []];
  for (const ring of rings) {
    const first = points.length;
    ring.forEach((point, index) => {
      points.push(point);
      segments.push([first + index, first + ((index + 1) % ring.length)]);
    });
  }
  return [points, segments];
}
const square = (x, y, side) => [[x, y], [x + side, y], [x + side, y + side], [x, y + side]];
const ring = (count, radius) =>
  Array.from({ length: count }, radius).map((r, k) => [Math.cos, Math.sin].map((f) => r * f((2 * Math.PI * k) / count)));
const shoelace = (corners) => corners.reduce((sum, [x, y], k) => sum + (corners.at(k - 1)[0] * y - corners.at(k - 1)[1] * x) / 2, 0);
const cornersOf = ({ points, triangles }) => triangles.map((triangle) => triangle.map((index) => points[index]));
const sides = (corners) => corners.map(([x, y], k) => Math.hypot(x - corners.at(k - 1)[0], y - corners.at(k - 1)[1]));
function area(result) {
  const areas = cornersOf(result).map(shoelace);
  expect(areas.every((value) => value > -1e-15)).toBe(true);
  return areas.reduce((a, b) => a + b, 0);
}
const smallestAngle = (corners) => {
  const [, b, c] = sides(corners).sort((p, q) => p - q);
  return (Math.asin((2 * shoelace(corners)) / (b * c)) * 180) / Math.PI;
};

test('holes, islands and pieces that touch at a point', () => {
  const result = triangulatePolygon(...loops(square(0, 0, 5), square(1, 1, 3), square(2, 2, 1), square(5, 5, 2)));
  expect(area(result)).toBe(25 - 9 + 1 + 4);
});

test('a segment passes through a point that lies on it', () => {
  const result = triangulatePolygon(...loops(square(0, 0, 4), [[2, 0], [3, 1], [1, 1]]));
  expect(area(result)).toBe(15);
  expect(result.chains[0]).toEqual([0, 4, 1]);
});

test('crossing segments are reported', () => {
  expect(() => triangulatePolygon(...loops([[0, 0], [1, 1], [1, 0], [0, 1]]))).toThrow(CrossingSegmentsError);
});

test('random stars keep their area and their segments, refined or not', () => {
  let seed = 7;
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
  for (let trial = 0; trial < 60; trial++) {
    const star = ring(5 + 3 * trial, () => 0.05 + random());
    const options = [{}, { minAngle: 25, maxSize: 0.1 }, { minAngle: 25, splitSegments: true }][trial % 3];
    const result = triangulatePolygon(...loops(star), options);
    expect(area(result)).toBeCloseTo(shoelace(star), 11);
    expect(result.points.length).toBeLessThan(20_000);
    const edges = new Set(result.triangles.flatMap((corners) => corners.map((to, k) => `${corners.at(k - 1)} ${to}`)));
    expect(result.chains.every((chain) => chain.slice(1).every((to, k) => edges.has(`${chain[k]} ${to}`)))).toBe(true);
    if (!options.splitSegments) expect(result.chains.every((chain) => chain.length === 2)).toBe(true);
  }
});

test('with splitting, the angle and the size are met', () => {
  const result = triangulatePolygon(...loops(square(0, 0, 10), square(1, 1, 0.01)), { minAngle: 28, maxSize: 1, splitSegments: true });
  expect(Math.min(...cornersOf(result).map(smallestAngle))).toBeGreaterThan(27.99);
  expect(Math.max(...cornersOf(result).flatMap(sides))).toBeLessThan(2 / Math.sqrt(3) + 1e-9);
});

test('100,000 points on two circles give as many triangles', () => {
  const result = triangulatePolygon(...loops(ring(50_000, () => 1), ring(50_000, () => 0.5)));
  expect(result.triangles.length).toBe(100_000);
  expect(area(result)).toBeCloseTo(0.75 * Math.PI, 7);
}, 60_000);
