import { describe, expect, test } from 'vitest';
import { length } from '../../numerics/vector.ts';
import { VOID } from '../boundary-mesh.ts';
import { areaVector, chartOf } from '../spatial/charts.ts';
import { faceAreas, meshFaults, regionVolumes } from '../spatial/testing.ts';
import { NODES, seriesOf, tailOf } from './series.ts';
import { meshOf } from './testing.ts';

const { PI } = Math;
const box = (min, max, more = {}) => ({ type: 'box', min, max, ...more });
const sphere = (center, radius, more = {}) => ({ type: 'sphere', center, radius, ...more });
const cylinder = (from, to, radius, more = {}) => ({ type: 'cylinder', from, to, radius, ...more });
const disc = (center, radius) => ({ type: 'disc', center, normal: [0, 0, 1], radius });
const combined =
  (type) =>
  (...of) => ({ type, of });
const [union, difference, intersection] = ['union', 'difference', 'intersection'].map(combined);
const CUBE = box([0, 0, 0], [1, 1, 1]);
const sum = (values) => values.reduce((total, value) => total + value, 0);

async function validMesh(shapes, extras = {}) {
  const mesh = await meshOf(shapes, extras);
  expect(meshFaults(mesh)).toEqual([]);
  return mesh;
}

function expectClose(values, expected, relative = 1e-8) {
  expect(values).toHaveLength(expected.length);
  values.forEach((value, index) => expect(Math.abs(value / expected[index] - 1)).toBeLessThan(relative));
}

describe('volumes and faces of curved shapes', () => {
  const slanted = { rotate: { axis: [1, 2, 3], angle: 0.4, about: [0, 0, 0] } };
  const ellipse = (radii) => ({ type: 'ellipse', center: [0, 0], radii });
  const flower = { type: 'curve', x: '(1 + 0.2*cos(6*pi*s))*cos(2*pi*s)', y: '(1 + 0.2*cos(6*pi*s))*sin(2*pi*s)' };
  const torus = { type: 'torus', center: [0, 0, 0], axis: [0, 1, 2], majorRadius: 2, minorRadius: 0.5 };
  const quarter = intersection(ellipse([1, 2]), { type: 'rectangle', min: [0, 0], max: [3, 3] });
  const corners = [0, 1].flatMap((x) => [0, 1].flatMap((y) => [0, 1].map((z) => sphere([x, y, z], 0.4))));
  test.each([
    ['a lens, cut through a seam', intersection(sphere([0, 0, 0], 1), sphere([1, 0, 0], 1)), (5 * PI) / 12, 2],
    ['two crossed cylinders', intersection(cylinder([-2, 0, 0], [2, 0, 0], 1), cylinder([0, -2, 0], [0, 2, 0], 1)), 16 / 3, 4],
    [
      'half an ellipsoid',
      intersection({ type: 'ellipsoid', center: [0, 0, 0], radii: [3, 2, 1] }, box([0, -5, -5], [5, 5, 5], slanted)),
      4 * PI,
      2,
    ],
    ['half a torus', difference(torus, box([-9, -9, 0], [9, 9, 9])), PI ** 2 / 2, 3],
    ['a cube without its corners', difference(CUBE, ...corners), 1 - (4 / 3) * PI * 0.4 ** 3, 14],
    ['a revolved quarter ellipse', { type: 'revolve', profile: quarter }, (4 * PI) / 3, 2],
    ['an extruded ring', { type: 'extrude', height: 2, profile: difference(ellipse([3, 2]), ellipse([1, 1])) }, 10 * PI, 4],
    ['an extruded formula', { type: 'extrude', height: 1, profile: flower }, 1.02 * PI, 3],
    ['two boxes in a row', union(CUBE, box([0.5, 0, 0], [2, 1, 1])), 2, 6],
  ])('%s', async (_, shape, volume, faces) => {
    const mesh = await validMesh([shape]);
    expectClose(regionVolumes(mesh), [volume], 1e-7);
    expect(mesh.faces).toHaveLength(faces);
    expect(mesh.elements.length).toBeLessThan(100);
  });

  test('a cone, whose apex slows the quadrature', async () => {
    const mesh = await validMesh([
      {
        type: 'revolve',
        profile: {
          type: 'polygon',
          points: [
            [0, 0],
            [1, 0],
            [0, 2],
          ],
        },
      },
    ]);
    expectClose(faceAreas(mesh).sort(), [PI, PI * Math.sqrt(5)], 1e-4);
  });
});

test('charts lie on a rational spline surface, and are smooth across its knots and at its poles', async () => {
  const mesh = await validMesh([{ type: 'ellipsoid', center: [0, 0, 0], radii: [1.5, 1.2, 1] }]);
  for (const { chart } of mesh.elements) {
    for (const points of [NODES.map((s) => chart!(s, 0.3 * (1 - s))), NODES.map((s) => chart!(0.4 * s, 0.6 * s))]) {
      for (const [x, y, z] of points) expect(Math.abs(Math.hypot(x / 1.5, y / 1.2, z) - 1)).toBeLessThan(1e-12 + mesh.deviation);
      for (const axis of [0, 1, 2]) expect(tailOf(seriesOf(points.map((point) => point[axis])))).toBeLessThan(1e-7);
    }
  }
  expect(mesh.deviation).toBeLessThan(1e-9);
});

test('the deviation covers the distance of an approximated intersection from both true surfaces', async () => {
  const mesh = await validMesh([union(cylinder([-2, 0, 0], [2, 0, 0], 1), cylinder([0, 0, 0], [0, 2, 0], 0.6))]);
  const off = ([x, y, z]) => Math.min(...[Math.hypot(y, z) - 1, Math.hypot(x, z) - 0.6, Math.abs(x) - 2, y - 2].map(Math.abs));
  const points = mesh.elements.flatMap((element) =>
    NODES.flatMap((s) =>
      [
        [s, 0],
        [0, s],
        [s, 1 - s],
      ].map(([u, v]) => chartOf(mesh.vertices, element)(u, v)),
    ),
  );
  expect(Math.max(...points.map(off))).toBeLessThan(3 * mesh.deviation);
  expect(mesh.deviation).toBeLessThan(1e-7);
});

test('a thin pipe is sixteen rectangles', async () => {
  const mesh = await validMesh([difference(cylinder([0, 0, 0], [0, 0, 10], 1), cylinder([0, 0, -1], [0, 0, 11], 0.99))]);
  expect(mesh.elements.map(({ vertices }) => vertices.length)).toEqual(Array(16).fill(4));
  expectClose(regionVolumes(mesh), [10 * PI * (1 - 0.99 ** 2)], 1e-7);
});

test('Jacobians stay even in a thin plate with a tiny hole and a narrow ligament', async () => {
  const holes = [cylinder([0.3, 0.4, -1], [0.3, 0.4, 1], 0.002), cylinder([0.8, 0.5, -1], [0.8, 0.5, 1], 0.199)];
  const mesh = await validMesh([difference(box([0, 0, 0], [1, 1, 0.001]), ...holes)]);
  expectClose(regionVolumes(mesh), [0.001 * (1 - PI * (0.002 ** 2 + 0.199 ** 2))]);
  for (const element of mesh.elements) {
    const places = [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.5, 0],
      [0, 0.5],
      [0.5, 0.5],
      [0.3, 0.3],
    ];
    const jacobians = places.map(([u, v]) =>
      length(areaVector(chartOf(mesh.vertices, element), 1e-4 + 0.999 * u, 1e-4 + 0.999 * v)),
    );
    expect(Math.min(...jacobians) / Math.max(...jacobians)).toBeGreaterThan(0.2);
  }
});

test.each([
  ['micrometre', 1e-6, 0],
  ['kilometre', 1e3, 0],
  ['far from the origin', 1, 1e5],
])('the later of two spheres wins: %s', async (_, size, shift) => {
  const mesh = await meshOf([sphere([shift, 0, 0], size), sphere([shift + 0.6 * size, 0.48 * size, 0.64 * size], size)]);
  expect(meshFaults(mesh, 1e-9)).toEqual([]);
  expectClose(regionVolumes(mesh), [(4 / 3 - 5 / 12) * PI * size ** 3, (4 / 3) * PI * size ** 3], 1e-6);
  expect(mesh.faces.map(({ bodies }) => bodies.join()).sort()).toEqual(['0', '1', '1']);
  expectClose([(mesh.box.max[2] - mesh.box.min[2]) / size], [2.64]);
});

test('three materials meet along edges, and a face knows every body whose surface it is on', async () => {
  const mesh = await validMesh([box([0, 0, 0], [6, 3, 6]), box([0, 3, 0], [6, 5, 6]), box([0, 3, 0], [1, 7, 2])]);
  expectClose(regionVolumes(mesh), [108, 68, 8]);
  const root = mesh.faces.filter(
    ({ box: { min, max } }) => Math.abs(min[1] - 3) + Math.abs(max[1] - 3) + Math.abs(max[0] - 1) < 1e-9,
  );
  expect(root.map(({ bodies, back, front }) => [bodies, [back, front].sort()])).toEqual([
    [
      [0, 1, 2],
      [0, 2],
    ],
  ]);
});

test('a hole stays void in a background, and a cavity is filled by it', async () => {
  const shell = difference(sphere([0, 0, 0], 2), sphere([0, 0, 0], 1));
  const mesh = await validMesh([shell, sphere([0, 2, 0], 0.5, { bare: true })], { background: true });
  expect(mesh.regions.map(({ body, unbounded }) => `${body} ${unbounded}`)).toEqual([
    '0 false',
    'background true',
    'background false',
  ]);
  expectClose([regionVolumes(mesh)[2]], [(4 / 3) * PI]);
  const ofHole = [...mesh.faces.keys()].filter((face) => mesh.faces[face].front === VOID);
  expectClose([sum(ofHole.map((face) => faceAreas(mesh)[face]))], [PI]);
});

test('sheets mark patches, lie inside material, end in the void, and vanish inside a later body', async () => {
  const sheets = [
    difference(disc([0.5, 0.5, 1], 0.4), disc([0.5, 0.5, 1], 0.2)),
    disc([0.5, 0.5, 0.6], 0.1),
    disc([1, 0.5, 0.3], 0.2),
  ];
  const mesh = await validMesh([
    { ...disc([0.5, 0.5, 0.1], 0.1), bare: true },
    CUBE,
    ...sheets.map((sheet) => ({ ...sheet, bare: true })),
  ]);
  const marked = [...mesh.faces.keys()]
    .filter((face) => mesh.faces[face].sheet)
    .sort((a, b) => mesh.faces[a].bodies.at(-1)! - mesh.faces[b].bodies.at(-1)!);
  expect(marked.map((face) => [mesh.faces[face].bodies, mesh.faces[face].front])).toEqual([
    [[1, 2], VOID],
    [[3], 0],
    [[4], 0],
  ]);
  expectClose(
    marked.map((face) => faceAreas(mesh)[face]),
    [0.12 * PI, 0.01 * PI, 0.02 * PI],
  );
});

test('a Boolean turns about the centre of what is left of it', async () => {
  const half = intersection(sphere([0, 0, 0], 1), box([0, -2, -2], [2, 2, 2]));
  const { box: turned } = await validMesh([{ ...half, rotate: { axis: [0, 0, 1], angle: '90 deg' }, translate: [0, 0, 5] }]);
  expectClose([...turned.min, ...turned.max], [-0.5, -0.5, 4, 1.5, 0.5, 6]);
});

test('a polyhedron from an STL file is cut by a sphere', async () => {
  const [o, x, y, z] = ['0 0 0', '3 0 0', '0 3 0', '0 0 3'];
  const facet = (corners) =>
    `facet normal 0 0 0\nouter loop\n${corners.map((corner) => `vertex ${corner}\n`).join('')}endloop\nendfacet\n`;
  const stl = Buffer.from(
    `solid corner\n${[
      [o, y, x],
      [o, x, z],
      [o, z, y],
      [x, y, z],
    ]
      .map(facet)
      .join('')}endsolid corner\n`,
  );
  const mesh = await validMesh([{ type: 'import', file: 'a.stl', unit: 'm' }, sphere([0, 0, 0], 1, { bare: true })], {
    files: { 'a.stl': stl },
  });
  expectClose(regionVolumes(mesh), [4.5 - PI / 6]);
  expect(mesh.faces.map(({ groups }) => groups.join()).sort()).toEqual(['', 'corner', 'corner', 'corner', 'corner']);
});

test.each([
  [intersection(CUBE, sphere([5, 5, 5], 1)), /body 1.*Nothing is left/],
  [difference(sphere([0.5, 0.5, 0.5], 0.2), CUBE, sphere([5, 5, 5], 1)), /body 1.*Nothing is left/],
  [{ type: 'revolve', profile: { type: 'circle', center: [0.5, 0], radius: 1 } }, /body 1.*x >= 0/],
])('a shape that cannot be built is refused by its name', async (shape, message) => {
  await expect(async () => meshOf([CUBE, shape])).rejects.toThrow(message);
});
