import { describe, expect, test } from 'vitest';
import { readDxf } from '../../formats/dxf.ts';
import { inspectDrawing, inspectPlanarMesh } from './inspect.ts';
import { areasOf, bare, imported, meshOf, origin, rectangle } from './testing.ts';

const { PI, SQRT1_2 } = Math;

describe('drawings', () => {
  const draw = (...entities) =>
    readDxf(Buffer.from([0, 'SECTION', 2, 'ENTITIES', ...entities.flat(), 0, 'ENDSEC'].join('\n')), origin);
  const line = (x, y, u, v) => [0, 'LINE', 8, 'rim', 10, x, 20, y, 11, u, 21, v];
  const circle = (x, y, radius) => [0, 'CIRCLE', 8, 'holes', 10, x, 20, y, 40, radius];
  const each = (code, values) => values.flatMap((value) => [value].flat().flatMap((number, axis) => [code + 10 * axis, number]));
  const square = [line(0, 0, 10, 0), line(10, 10, 10, 0), line(10, 10, 0, 10), line(0, 0, 0, 10)];
  const corners = [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ];
  const ring = [
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
    [1, 0],
  ];

  test('nested loops alternate, and layers name the edges', () => {
    const file = draw(...square, circle(5, 5, 3), circle(5, 5, 1));
    expect(inspectDrawing(file)).toMatchObject({ closed: true, solids: 2, area: expect.closeTo(100 - 8 * PI, 11), repairs: [] });
    expect(
      meshOf([imported()], { file })
        .faces.map(({ groups }) => groups.join())
        .sort(),
    ).toEqual(['holes', 'holes', 'rim', 'rim', 'rim', 'rim']);
    expect(areasOf(meshOf([imported('holes')], { file }))).toEqual([expect.closeTo(8 * PI, 11)]);
    expect(() => meshOf([imported('hole')], { file })).toThrow(/no group "hole". Use one of "holes", "rim"/);
  });

  test('small gaps, overshoots and duplicates are repaired', () => {
    const file = draw(line(-2e-4, 0, 9.9997, 1e-4), ...square.slice(1), square[2], circle(5, 5, 1), circle(5, 5, 1));
    const { area, repairs } = inspectDrawing(file);
    expect(area).toBeCloseTo(100 - PI, 2);
    expect(repairs.join()).toMatch(/Closed 2 gaps.*Dropped 2 duplicate/);
    expect(meshOf([imported()], { file }).faces.length).toBe(5);
  });

  test.each([3, 5, 7, 10])('a turned, rounded plate of loose lines and arcs closes when written to %d decimals', (digits) => {
    for (let degrees = 1; degrees < 90; degrees += 4) {
      const turned = (quarter, x, y) => {
        const angle = (degrees / 180 + quarter / 2) * PI;
        return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)].map((v) =>
          v.toFixed(digits),
        );
      };
      const sides = [0, 1, 2, 3].flatMap((quarter) => {
        const [[x, y], start] = [turned(quarter, 15, 15), degrees + 90 * quarter];
        const arc = [0, 'ARC', 10, x, 20, y, 40, 5, 50, start, 51, start + 90];
        return [line(...turned(quarter, 20, -15), ...turned(quarter, 20, 15)), arc];
      });
      const mesh = meshOf([imported()], { file: draw(...sides) });
      expect([mesh.faces.length, mesh.elements.length, mesh.warnings]).toEqual([8, 8, []]);
      expect(areasOf(mesh)[0]).toBeCloseTo(1500 + 25 * PI, digits - 3);
    }
  });

  test('centre lines enclose nothing, but an untrimmed outline does', () => {
    const grid = (low, high) => [3, 7].flatMap((at) => [line(at, low, at, high), line(low, at, high, at)]);
    const mesh = meshOf([imported()], { file: draw(...square, circle(3, 3, 1), ...grid(1, 11)) });
    expect([areasOf(mesh), mesh.faces.length]).toEqual([[expect.closeTo(100 - PI, 11)], 5]);
    expect(mesh.warnings.join()).toMatch(/Left out lines/);
    expect(inspectDrawing(draw(...grid(2.5, 7.5), circle(5, 5, 1))).area).toBeCloseTo(16 - PI, 11);
  });

  test('an open outline is refused with its gap, and its holes never turn into the part', () => {
    const file = draw(line(0, 0, 9.9, 0), ...square.slice(1), circle(5, 5, 1));
    expect(inspectDrawing(file).closed).toBe(false);
    expect(() => meshOf([imported()], { file })).toThrow(/gap of 0.1 between \(9.9, 0\) and \(10, 0\)/);
    const apart = draw(
      line(0.1, 0, 9.9, 0),
      line(10, 0.1, 10, 9.9),
      line(0.1, 10, 9.9, 10),
      line(0, 0.1, 0, 9.9),
      circle(5, 5, 1),
    );
    expect(() => meshOf([imported()], { file: apart })).toThrow(/is open/);
  });

  test('open lines with no material are lines of the model', () => {
    const mesh = meshOf([rectangle(-1, -1, 11, 11), bare(imported())], { file: draw(square[0], square[2]) });
    expect(mesh.faces.filter(({ sheet }) => sheet).length).toBe(2);
  });

  test.each([
    ['a slot with bulges', [0, 'LWPOLYLINE', 70, 1, 10, 0, 20, 0, 10, 0, 20, 2, 10, 3, 20, 2, 42, -1, 10, 3, 20, 0], 6 + PI / 2],
    [
      'an old polyline',
      [0, 'POLYLINE', 70, 1, 0, 'VERTEX', 10, 0, 20, 0, 42, 1, 0, 'VERTEX', 10, 2, 20, 0, 42, 1, 0, 'SEQEND'],
      PI,
    ],
    ['an ellipse', [0, 'ELLIPSE', 10, 1, 20, 1, 11, 3, 21, 4, 40, 0.2, 41, 0, 42, 6.283185], 5 * PI],
    [
      'a rational circle',
      [
        0,
        'SPLINE',
        71,
        2,
        ...each(40, [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]),
        ...each(10, ring),
        ...each(
          41,
          ring.map((_, k) => (k % 2 ? SQRT1_2 : 1)),
        ),
      ],
      PI,
    ],
    // Four parabolas between the middles of a square's sides: each adds two thirds of a corner.
    ['a periodic spline', [0, 'SPLINE', 70, 3, 71, 2, ...each(40, [0, 1, 2, 3, 4]), ...each(10, corners)], 2 + 4 / 3],
    // By symmetry the slopes are 3/4 (1, 1): a side has the control points (1, -1), (3/2, -1/2), (3/2, 1/2), (1, 1).
    ['a spline through fit points', [0, 'SPLINE', 70, 1, 71, 3, ...each(11, corners)], 6.1],
  ])('%s', (_, entity, area) => {
    const file = draw(entity);
    expect(inspectDrawing(file).area).toBeCloseTo(area, 11);
    expect(areasOf(meshOf([imported()], { file }))).toEqual([expect.closeTo(area, 10)]);
  });
});

describe('flat meshes', () => {
  const block = (shape, nodesPerCell, nodes, ...groups) => ({ shape, nodesPerCell, nodes: Uint32Array.from(nodes), groups });
  const meshFile = (points, ...blocks) => ({
    kind: 'mesh',
    format: 'msh',
    unit: undefined,
    repairs: [],
    points: Float64Array.from(points.flatMap(([x, y, z = 2]) => [x, y, z])),
    blocks,
  });
  const grid = [
    [0, 0],
    [1, 0],
    [2, 0],
    [0, 1],
    [1, 1],
    [2, 1],
  ];
  const cells = [block('triangle', 3, [0, 1, 4, 0, 3, 4], 'left'), block('quadrilateral', 4, [1, 2, 5, 4], 'right')];

  test('mixed winding, and straight chains as single elements', () => {
    const file = meshFile(grid, ...cells, block('triangle', 3, [0, 1, 4], 'again'));
    expect(inspectPlanarMesh(file)).toMatchObject({ area: 2, solids: 1, closed: true, groups: ['again', 'left', 'right'] });
    const mesh = meshOf([imported()], { file });
    expect([mesh.faces.length, mesh.elements.length]).toEqual([4, 4]);
  });

  test('groups pick cells and name edges', () => {
    const file = meshFile(grid, ...cells, block('line', 2, [1, 0], 'hot'));
    expect(
      meshOf([imported()], { file })
        .faces.filter(({ groups }) => groups.includes('hot'))
        .map(({ box }) => box.max),
    ).toEqual([[1, 0, 0]]);
    const mesh = meshOf([imported('left'), imported('right')], { file });
    expect([areasOf(mesh), mesh.faces.length]).toEqual([[expect.closeTo(1, 12), expect.closeTo(1, 12)], 7]);
  });

  test('second-order sides stay curved', () => {
    const file = meshFile(
      [
        [0, 0],
        [2, 0],
        [0, 2],
        [1, -0.3],
        [1, 1],
        [0, 1],
      ],
      block('triangle', 6, [0, 1, 2, 3, 4, 5]),
    );
    expect(areasOf(meshOf([imported()], { file }))).toEqual([expect.closeTo(2 + (2 / 3) * 2 * 0.3, 12)]);
  });

  test('a mesh that is not flat is refused', () => {
    const file = meshFile(
      [
        [0, 0],
        [1, 0],
        [0, 1, 3],
      ],
      block('triangle', 3, [0, 1, 2]),
    );
    expect(() => meshOf([imported()], { file })).toThrow(/3D geometry/);
  });
});
