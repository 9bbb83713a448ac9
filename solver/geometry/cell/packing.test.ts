import { expect, test } from 'vitest';
import { parseProject } from '../../model/project.ts';
import { resolveGeometry } from '../../model/resolve.ts';
import { range, sumOf } from '../../numerics/arrays.ts';
import { add, distance, normalize, subtract } from '../../numerics/vector.ts';
import { meshCell } from '../mesh-bodies.ts';

async function cellOf(shape, size, text = '') {
  const model = resolveGeometry(
    parseProject({ version: 1, dimension: size.length, cell: { size }, bodies: [{ name: 'body', shape }] }),
  );
  const run = { threads: 1, signal: new AbortController().signal, progress: () => {} };
  return (await meshCell(model, new Map([['list.csv', new TextEncoder().encode(text)]]), run)).cell;
}
const packed = (keys, size, text?) => cellOf({ type: 'packing', ...keys }, size, text);
const volumeOf = ({ particles }) => sumOf(particles, ({ solid }) => solid.transform.at([0, 0, 0]).re);

test.each([
  [[2, 1], 0.75],
  [[1, 1, 1], 0.5],
])(
  'a dense random packing in a cell of %j has its fraction and its gaps, the same each time',
  async (size, fraction) => {
    const keys = { count: 40, fraction, minGap: 0.002, radiusSpread: 0.2, seed: 5 };
    const [cell, again, other] = [await packed(keys, size), await packed(keys, size), await packed({ ...keys, seed: 6 }, size)];
    const balls = cell.particles.map(({ ball }) => ball);
    expect(volumeOf(cell) / cell.lattice.volume).toBeCloseTo(fraction, 12);
    const gaps = cell.lattice
      .shiftsBetween([-1, -1, -1], [1, 1, 1])
      .flatMap((shift) =>
        balls.flatMap((a, index) =>
          balls.slice(0, index).map((b) => distance(a.center, add(b.center, shift)) - a.radius - b.radius),
        ),
      );
    expect(Math.min(...gaps)).toBeGreaterThan(0.002);
    expect(again.particles.map(({ ball }) => ball)).toEqual(balls);
    expect(other.particles[0].ball).not.toEqual(balls[0]);
  },
  60_000,
);

test.each([
  ['cylinder', 6],
  ['spheroid', 4],
  ['spheroid', 0.3],
])(
  '%ss of aspect %f follow the orientation tensor, and none overlaps',
  async (particle, aspectRatio) => {
    const cell = await packed({ count: 20, fraction: 0.15, particle, aspectRatio, orientationTensor: [0.7, 0.2, 0.1] }, [1, 1, 1]);
    const axes = cell.particles.map(({ alignment: { axis, angle } }) => [
      Math.cos(angle),
      Math.sin(angle) * axis[2],
      -Math.sin(angle) * axis[1],
    ]);
    expect(range(3).map((part) => sumOf(axes, (axis) => axis[part] ** 2) / 20)).toEqual(
      [0.7, 0.2, 0.1].map((value) => expect.closeTo(value, 6)),
    );
    if (particle === 'cylinder')
      expect(Math.abs(normalize(subtract(cell.particles[0].shape.to, cell.particles[0].shape.from))[1])).toBeCloseTo(
        Math.abs(axes[0][1]),
        9,
      );
    expect(volumeOf(cell)).toBeCloseTo(0.15, 12);
    const shifts = cell.lattice.shiftsBetween([-1, -1, -1], [1, 1, 1]);
    const counts = range(4000).map((step) => {
      const point = [0.8191725134, 0.6710436067, 0.5497004779].map((factor) => (factor * step) % 1);
      return sumOf(cell.particles, ({ solid }) => shifts.filter((shift) => solid.distance(...add(point, shift), false) < 0).length);
    });
    expect(Math.max(...counts)).toBe(1);
  },
  60_000,
);

test('a list is read as spreadsheets save it, with the unit in its header', async () => {
  const { particles } = await packed({ file: 'list.csv' }, [1, 1], '\ufeffX (mm);Y (mm);Radius (mm)\r\n1,5;2;0,25\r\n');
  expect(particles.map(({ ball }) => ball)).toEqual([{ center: [0.0015, 0.002, 0], radius: 0.00025 }]);
});

test('a column of pure numbers is in metres', async () => {
  const { particles } = await packed({ file: 'list.csv' }, [1, 1], 'x [1],y [1],radius (1)\n0.5,0.25,0.125\n');
  expect(particles.map(({ ball }) => ball)).toEqual([{ center: [0.5, 0.25, 0], radius: 0.125 }]);
});

test('a column in a unit that is no length is refused', () =>
  expect(packed({ file: 'list.csv' }, [1, 1], 'x,y,radius (g)\n1,2,3\n')).rejects.toThrow(
    /"g" of the column "radius" is not known as a length/,
  ));

test.each([
  [{ count: 10, fraction: 0.95 }, /No room was found/],
  [{ lattice: 'square', spacing: 0.3, radius: 0.1 }, /does not repeat with the cell/],
  [{ lattice: 'square', spacing: 1, fraction: 0.9 }, /overlap above a fraction of 0.7854/],
  [{ lattice: 'square', spacing: 1, radius: 0.1, seed: 3 }, /regular packing has no "seed"/],
  [{ file: 'list.csv' }, /no column "radius"/],
])('%j is refused', (keys, message) => expect(packed(keys, [1, 1], 'x,y\n1,2\n')).rejects.toThrow(message));

test.each([
  [{ type: 'torus', center: [0, 0, 0], axis: [1, 0, 0], majorRadius: 0.3, minorRadius: 0.1 }, [0.05, 0, 0.3], -0.05],
  [{ type: 'revolve', profile: { type: 'rectangle', min: [0, 0], max: [0.3, 0.4] } }, [0, 0.01, 0.25], -0.15],
  [
    {
      type: 'extrude',
      profile: {
        type: 'polygon',
        points: [
          [0, 0],
          [0.4, 0],
          [0, 0.4],
        ],
      },
      height: 0.2,
    },
    [-0.3, -0.4, 0.1],
    0.5,
  ],
  [
    { type: 'ellipsoid', center: [0, 0, 0], radii: [0.4, 0.2, 0.1], rotate: { axis: [0, 0, 1], angle: '90 deg' } },
    [0, 0.7, 0],
    0.3,
  ],
])('the distance to %j is the known one', async (shape, point, expected) => {
  expect((await cellOf(shape, [1, 1, 1])).particles[0].solid.distance(...point, false)).toBeCloseTo(expected, 9);
});
