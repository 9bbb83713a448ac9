import { expect, test } from 'vitest';
import { distance, scale, subtract } from '../numerics/vector.ts';
import { readCurve, readSurface, Words } from './brep-geometry.ts';
import { BrepWriter, ellipseText } from './brep-writer.ts';
import { readBrep } from './brep.ts';

const { cos, sin, cosh, sinh, SQRT1_2 } = Math;
const FRAME = '1 2 3  0 0 1  1 0 0  0 1 0';
const QUARTER = `1 0 0 1  1 1 0 ${SQRT1_2}  0 1 0 1`;
const slope = (at, t) => scale(subtract(at(t + 1e-5), at(t - 1e-5)), 5e4);

test.each([
  ['ellipse', `3 ${FRAME} 5 4`, (t) => [1 + 5 * cos(t), 2 + 4 * sin(t), 3]],
  ['parabola', `4 ${FRAME} 2`, (t) => [1 + (t * t) / 8, 2 + t, 3]],
  ['hyperbola', `5 ${FRAME} 5 4`, (t) => [1 + 5 * cosh(t), 2 + 4 * sinh(t), 3]],
  ['Bezier curve', '6 0 2  0 0 0  1 0 0  2 1 0', (t) => [2 * t, t * t, 0]],
  ['offset of a trimmed circle', `9 0.5 0 0 1  8 0 3  2 ${FRAME} 2`, (t) => [1 + 2.5 * cos(t), 2 + 2.5 * sin(t), 3]],
])('%s', (_, record, expected) => {
  const [point, tangent] = readCurve(new Words(record), 3).at(0.3);
  expect(distance(point, expected(0.3))).toBeLessThan(1e-14);
  expect(distance(tangent, slope(expected, 0.3))).toBeLessThan(1e-8);
});

test('a periodic rational spline is a circle, also beyond its range', () => {
  const poles = [0, 1, 2, 3, 4, 5].map(
    (pole) =>
      `${(1 + (pole % 2)) * cos((pole * Math.PI) / 3)} ${(1 + (pole % 2)) * sin((pole * Math.PI) / 3)} 0 ${pole % 2 ? 0.5 : 1}`,
  );
  const curve = readCurve(new Words(`7 1 1 2 6 4 ${poles.join(' ')} 0 2 1 2 2 2 3 2`), 3);
  for (const t of [-0.4, 0, 0.7, 1, 2.9, 4.2]) expect(Math.hypot(...curve.at(t)[0])).toBeCloseTo(1, 14);
  expect(distance(curve.at(3)[0], [1, 0, 0])).toBeLessThan(1e-14);
});

test.each([
  ['cone', `3 ${FRAME} 2 0.5`, (u, v) => [1 + (2 + v * sin(0.5)) * cos(u), 2 + (2 + v * sin(0.5)) * sin(u), 3 + v * cos(0.5)]],
  ['extrusion', `6 0 0 1  3 ${FRAME} 5 4`, (u, v) => [1 + 5 * cos(u), 2 + 4 * sin(u), 3 + v]],
  [
    'revolution of a skew line',
    '7 0 0 0  0 0 1  1 1 0 0  0 0.6 0.8',
    (u, v) => [cos(u) - 0.6 * v * sin(u), sin(u) + 0.6 * v * cos(u), 0.8 * v],
  ],
  ['Bezier surface', '8 0 0 1 1  0 0 0  0 1 0  1 0 0  1 1 1', (u, v) => [u, v, u * v]],
  [
    'offset of a trimmed torus',
    `11 0.5  10 0 1 0 1  5 ${FRAME} 4 1`,
    (u, v) => [1 + (4 + 1.5 * cos(v)) * cos(u), 2 + (4 + 1.5 * cos(v)) * sin(u), 3 + 1.5 * sin(v)],
  ],
])('%s', (_, record, expected) => {
  const [point, alongU, alongV] = readSurface(new Words(record)).at(0.3, 0.7);
  expect(distance(point, expected(0.3, 0.7))).toBeLessThan(1e-14);
  expect(
    distance(
      alongU,
      slope((u) => expected(u, 0.7), 0.3),
    ),
  ).toBeLessThan(1e-8);
  expect(
    distance(
      alongV,
      slope((v) => expected(0.3, v), 0.7),
    ),
  ).toBeLessThan(1e-8);
});

test("a rational spline's derivative is that of its points", () => {
  const curve = readCurve(new Words(`7 1 0 2 3 2 ${QUARTER} 0 3 2 3`), 3);
  expect(distance(curve.at(1)[0], [SQRT1_2, SQRT1_2, 0])).toBeLessThan(1e-15);
  expect(
    distance(
      curve.at(0.4)[1],
      slope((t) => curve.at(t)[0], 0.4),
    ),
  ).toBeLessThan(1e-9);
});

test('a written disc is read with its rim in its plane', () => {
  const writer = new BrepWriter(0);
  const start = writer.vertex([0, 2, 5]);
  const rim = writer.edge(ellipseText([0, 0, 5], [0, 1, 0], [0, 0, 1], [2, 2], 0, 2 * Math.PI), start, start);
  const { faces, edges, solids } = readBrep(writer.text([writer.face([0, 0, 4], [0, 1, 0], [0, 0, 1], [[rim]])]));
  expect([faces.length, edges[0].ends, solids]).toEqual([1, [0, 0], []]);
  expect(distance(faces[0].uses[0].path(1), [2 * cos(1), 1 + 2 * sin(1), 0])).toBeLessThan(1e-14);
});
