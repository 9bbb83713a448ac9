import { describe, expect, test } from 'vitest';
import {
  binaryStl, boredPlate, cuboid, encode, fan, hexahedronAt, mshFile, prism, quartered, textStl, tilted, type Point, type Triangle,
} from '../../../test/fixtures/meshes.ts';
import { closeTo, meshOf, run } from '../../../test/fixtures/spatial.ts';
import { inspectFile } from '../inspect.ts';
import { NeedsCad } from './parts.ts';
import { anglesOf } from './triangles.ts';

const cube = cuboid([0, 0, 0], [1, 1, 1]);
const stl = (triangles: readonly Triangle[]) => encode(textStl(triangles));
const part = (more = {}) => ({ type: 'import', file: 'part', unit: 'm', ...more });
const meshOfFile = (file: Uint8Array, shapes: Record<string, unknown>[] = [part()], background = false) =>
  meshOf(shapes, { files: { part: file }, background });
const inspect = (file: Uint8Array) => inspectFile(file, 'part', run);
const shuffled = (first: Triangle[], second: Triangle[]) => first.flatMap((corners, index) => [corners, second[index]]);
const middle = (...points: Point[]) => [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

describe('repair', () => {
  const [a, b, c] = cube[0];
  const junction = [[a, middle(a, b), c], [middle(a, b), b, c], ...cube.slice(1)];
  test.each([
    ['mixed winding', cube.map((corners, index) => (index % 3 ? corners : corners.toReversed())), /Turned over 4 /],
    ['inside out', cube.map((corners) => corners.toReversed()), /Turned over 12 /],
    ['seams', cube.map((corners, index) => corners.map(([x, y, z]) => [x + 1e-8 * index, y, z])), /Joined/],
    ['a repeat', [...cube, cube[3]], /1 repeated facet/],
    ['two-sided facets', [...cube, ...cube.map((corners) => corners.toReversed())], /12 repeated/],
    ['a needle', [...cube, [a, a, b]], /1 facet with no area/],
    ['a T-junction', junction, /Split facets at 1 vertex/],
    ['a cap', [...junction, [a, b, middle(a, b)]], /1 facet with no area/],
    [
      'a face cut finer than its neighbours',
      [...quartered(quartered(cube.slice(0, 2))), ...cube.slice(2)],
      /Split facets at 12 /,
    ],
    [
      'two halves with one wall',
      [...cuboid([0, 0, 0], [0.5, 1, 1]), ...cuboid([0.5, 0, 0], [1, 1, 1]).slice(2)],
      /2 facets where solids/,
    ],
    ['two halves', shuffled(cuboid([0, 0, 0], [0.5, 1, 1]), cuboid([0.5, 0, 0], [1, 1, 1])), /Dropped/],
  ])('%s', async (_, triangles, repair) => {
    for (const file of [stl(triangles), binaryStl(tilted(triangles))]) {
      const found = await inspect(file);
      expect(found).toMatchObject({ closed: true, solids: 1, area: expect.closeTo(6, 5), volume: expect.closeTo(1, 5) });
      expect(found.repairs.join()).toMatch(repair);
      const mesh = meshOfFile(file);
      expect([mesh.elements.length, mesh.faces.length, ...mesh.volumes]).toEqual(closeTo([6, 6, 1], 5));
    }
  });

  test('solids that triangulate their common wall differently are one', async () => {
    const mirrored = cube.map((corners) => corners.map(([x, y, z]) => [x + 1, 1 - y, z]));
    expect(await inspect(stl(shuffled(cube, mirrored)))).toMatchObject({
      solids: 1,
      area: expect.closeTo(10),
      volume: expect.closeTo(2),
    });
  });

  test('solids that are listed in turn are counted apart, and united as a body', async () => {
    const mirrored = cube.map((corners) => corners.map(([x, y, z]) => [x + 1, 1 - y, z]));
    const file = binaryStl(tilted([...cube, ...mirrored, ...cuboid([0, 1, 0], [1, 2, 1]), ...cuboid([1, 1, 0], [2, 2, 1])]));
    expect(await inspect(file)).toMatchObject({ solids: 4, volume: expect.closeTo(4) });
    expect(meshOfFile(file).volumes).toEqual(closeTo([4], 5));
  });

  test('nested shells alternate between material and cavity', async () => {
    const file = stl(tilted([4, 3, 2].flatMap((half) => cuboid([-half, -half, -half], [half, half, half]))));
    expect(await inspect(file)).toMatchObject({ solids: 2, volume: expect.closeTo(512 - 216 + 64) });
    expect(meshOfFile(file).volumes).toEqual(closeTo([512 - 216, 64]));
  });

  test('solids that share an edge are two', async () => {
    const file = stl(tilted([...cube, ...cuboid([1, 1, 0], [2, 3, 1])]));
    expect(await inspect(file)).toMatchObject({ closed: true, solids: 2, volume: expect.closeTo(3) });
    expect(meshOfFile(file).volumes.sort()).toEqual(closeTo([1, 2]));
  });
});

describe('an STL body', () => {
  test('flat faces of many rounded facets become one element each, and the rounding is reported', () => {
    const mesh = meshOfFile(binaryStl(tilted(quartered(quartered(quartered(cube))))), [part({ unit: 'mm' })]);
    expect([mesh.elements.length, mesh.volumes[0] * 1e9]).toEqual(closeTo([6, 1], 5));
    expect(mesh.deviation).toBeGreaterThan(1e-12);
    expect(mesh.deviation).toBeLessThan(1e-9);
  });

  test('faces end at creases of 30 degrees or more', () => {
    expect([12, 13].map((sides) => meshOfFile(binaryStl(prism(sides))).faces.length)).toEqual([14, 3]);
  });

  test('slivers give way to graded elements, and each facet of a bore is one quadrilateral', () => {
    const sides = 64;
    const mesh = meshOfFile(binaryStl(boredPlate(50, sides)));
    expect(mesh.volumes).toEqual(closeTo([1e4 - (sides / 2) * Math.sin((2 * Math.PI) / sides)], 5));
    const bore = mesh.faces.findIndex(({ box }) => box.max[0] < 2 && box.min[0] > -2);
    expect(mesh.elements.filter(({ face }) => face === bore).map(({ vertices }) => vertices.length)).toEqual(Array(sides).fill(4));
    expect(Math.max(...mesh.elements.flatMap(({ vertices }) => anglesOf(mesh.vertices, vertices)))).toBeLessThan(150);
    expect(mesh.elements.length).toBeLessThan(6 * sides);
  });

  test('an open mesh is a sheet, and no solid', async () => {
    const file = stl(tilted(cube.slice(2)));
    expect(await inspect(file)).toMatchObject({ closed: false, volume: null, solids: 0, area: expect.closeTo(5) });
    expect(() => meshOfFile(file)).toThrow(/"body0".*\(part\).*not closed.*4 open edges/);
    const mesh = meshOfFile(file, [part({ hole: true })], true);
    expect(mesh.faces.map(({ sheet }) => sheet)).toEqual(Array(5).fill(true));
  });

  test('a missing unit, an unknown group and a crossing are refused', () => {
    expect(() => meshOfFile(stl(cube), [{ type: 'import', file: 'part' }])).toThrow(/states no unit/);
    expect(() => meshOfFile(encode(textStl(cube, 'housing')), [part({ group: 'housng' })])).toThrow(/Did you mean "housing"/);
    const pushed = cube.map((corners) => corners.map((point) => (point.join() === '1,1,1' ? [0.3, 0.4, -1] : point)));
    expect(() => meshOfFile(stl(pushed))).toThrow(/passes through/);
  });

  test('solids of one file are bodies by their names, and share matching facets', () => {
    const above = prism(5).map((corners) => corners.map(([x, y, z]) => [x, y, 3 - 2 * z]));
    const area = 2.5 * Math.sin(0.4 * Math.PI);
    const file = encode(textStl(prism(5), 'low') + textStl(above, 'high'));
    const mesh = meshOfFile(file, [part({ group: 'low' }), part({ group: 'high' })]);
    expect(mesh.volumes).toEqual(closeTo([area, 2 * area]));
    expect(mesh.faces.filter(({ bodies }) => bodies.length === 2)).toMatchObject([{ groups: ['high', 'low'] }]);
  });

  test('flat walls are shared whatever their triangles', () => {
    const [first, second] = [cube, quartered(cube).map((corners) => corners.map(([x, y, z]) => [x + 1, 1 - y, z]))].map(tilted);
    const mesh = meshOfFile(encode(textStl(first, 'a') + textStl(second, 'b')), [part({ group: 'a' }), part({ group: 'b' })]);
    expect([mesh.elements.length, ...mesh.volumes]).toEqual(closeTo([11, 1, 1]));
  });

  test('solids of one file that overlap or stand on each other are united', () => {
    expect(meshOfFile(stl([...cuboid([0, 0, 0], [2, 2, 2]), ...cuboid([1, 1, 1], [3, 3, 3])])).volumes).toEqual(closeTo([15]));
    expect(meshOfFile(binaryStl(tilted([...prism(4), ...cuboid([-2, -2, -1], [2, 2, 0])]))).volumes).toEqual(closeTo([18], 5));
  });

  test('it nests with other shapes, and meets boxes if it is square to the axes', () => {
    const ball = { type: 'sphere', center: [0, 0, 0.5], radius: 0.4, hole: true };
    expect(meshOfFile(stl(prism(4)), [part(), ball]).volumes).toEqual(closeTo([2 - (4 / 3) * Math.PI * 0.064]));
    expect(() => meshOfFile(stl(prism(4)), [part(), { ...ball, radius: 0.6 }])).toThrow(NeedsCad);
    // In single precision, 0.1 is not the box's 0.1.
    const mesh = meshOfFile(binaryStl(cuboid([0, 0, 0.1], [1, 1, 1.1])), [
      part(),
      { type: 'box', min: [-1, -1, 0], max: [2, 2, 0.1] },
    ]);
    expect([mesh.faces.length, ...mesh.volumes]).toEqual(closeTo([12, 1, 0.9], 6));
  });
});

describe('a Gmsh mesh', () => {
  const [left, right] = [hexahedronAt(0), hexahedronAt(1)];
  const pick = (points: Point[], corners: number[]) => corners.map((corner) => points[corner]);
  const bar = mshFile([
    { dimension: 2, type: 3, physical: 1, name: 'end', cells: [pick(left, [0, 3, 7, 4])] },
    { dimension: 2, type: 3, physical: 2, name: 'joint', cells: [pick(left, [1, 2, 6, 5])] },
    { dimension: 3, type: 5, physical: 3, name: 'left', cells: [left] },
    {
      dimension: 3,
      type: 6,
      physical: 4,
      name: 'right',
      cells: [pick(right, [0, 1, 2, 4, 5, 6]), pick(right, [0, 2, 3, 4, 6, 7])],
    },
  ]);

  test('groups of cells share their interface, which vanishes where it separates nothing', () => {
    const named = (mesh: ReturnType<typeof meshOf>, name: string) => mesh.faces.filter(({ groups }) => groups.includes(name));
    const two = meshOfFile(bar, [part({ group: 'left' }), part({ group: 'right' })]);
    expect(two.volumes).toEqual(closeTo([1, 1]));
    expect(named(two, 'joint')).toMatchObject([{ bodies: [0, 1], box: { min: [1, 0, 0], max: [1, 1, 1] } }]);
    const one = meshOfFile(bar);
    expect([named(one, 'joint').length, named(one, 'end').length, ...one.volumes]).toEqual(closeTo([0, 1, 2]));
    expect(meshOfFile(bar, [part(), part({ group: 'right' })]).volumes).toEqual(closeTo([1, 1]));
  });

  // Gmsh's numbering of the further nodes, by the corners that each lies between.
  const hexahedron = '01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567';
  test.each([
    ['tetrahedron', 11, [0, 1, 3, 4], '01 12 02 03 23 13', 1 / 6],
    ['hexahedron', 12, [0, 1, 2, 3, 4, 5, 6, 7], hexahedron, 1],
    ['20-node hexahedron', 17, [0, 1, 2, 3, 4, 5, 6, 7], hexahedron.slice(0, 35), 1],
    ['prism', 13, [0, 1, 3, 4, 5, 7], '01 02 03 12 14 25 34 35 45 0134 0235 1245', 1 / 2],
    ['pyramid', 14, [0, 1, 2, 3, 4], '01 03 04 12 14 23 24 34 0123', 1 / 3],
  ])('a second-order %s stays curved under a shear that keeps its volume', async (_, type, corners, further, volume) => {
    const straight = pick(left, corners);
    const nodes = [...straight, ...further.split(' ').map((between) => middle(...pick(straight, [...between].map(Number))))];
    const file = mshFile([{ dimension: 3, type, cells: [nodes.map(([x, y, z]) => [x, y, z + x * (1 - x) + 0.3 * y * y])] }]);
    expect((await inspect(file)).volume).toBeCloseTo(volume, 8);
    const mesh = meshOfFile(file);
    expect(mesh.volumes).toEqual(closeTo([volume]));
    expect(mesh.elements.some(({ chart }) => chart)).toBe(true);
  });

  test('a flat mesh is 2D', async () => {
    const file = mshFile([{ dimension: 2, type: 2, cells: fan(left.slice(4)) }]);
    expect(await inspect(file)).toMatchObject({ dimension: 2, area: expect.closeTo(1), max: [1, 1] });
  });
});
