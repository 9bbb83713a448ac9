import { describe, expect, test } from 'vitest';
import { closeTo, meshOf } from '../../../test/fixtures/spatial.ts';
import { VOID } from '../boundary-mesh.ts';
import { NeedsCad } from './parts.ts';
import { meshFaults } from './testing.ts';

const { PI } = Math;
const box = (min: number[], max: number[], more = {}) => ({ type: 'box', min, max, ...more });
const sphere = (radius: number, center = [0, 0, 0], more = {}) => ({ type: 'sphere', center, radius, ...more });
const rod = (radius: number, from: number, to: number, more = {}) => ({
  type: 'cylinder',
  from: [from, 0, 0],
  to: [to, 0, 0],
  radius,
  ...more,
});
const square = (low: number, high: number, z: number) => ({
  type: 'sheet',
  points: [
    [low, low, z],
    [high, low, z],
    [high, high, z],
    [low, high, z],
  ],
});
const ball = (radius: number) => (4 / 3) * PI * radius ** 3;
const circle = (radius: number, center = [0, 0]) => ({ type: 'circle', center, radius });
const rectangle = (min: number[], max: number[]) => ({ type: 'rectangle', min, max });
const tilt = { rotate: { axis: [1, 2, 3], angle: 0.7, about: [0, 0, 0] }, translate: [5, -3, 2] };

describe('one shape', () => {
  const eccentricity = Math.sqrt(3) / 2;
  test.each([
    [box([0, 0, 0], [1, 2, 3]), 6, 22, 6, 6],
    [sphere(2), ball(2), 16 * PI, 1, 6],
    [
      { type: 'ellipsoid', center: [1, 0, 0], radii: [1, 2, 1] },
      2 * ball(1),
      2 * PI * (1 + (2 * Math.asin(eccentricity)) / eccentricity),
      1,
      6,
    ],
    [rod(1, 2, -1), 3 * PI, 8 * PI, 3, 14],
    [{ type: 'torus', center: [0, 0, 1], axis: [1, 1, 0], majorRadius: 3, minorRadius: 1 }, 6 * PI * PI, 12 * PI * PI, 1, 16],
    [{ type: 'revolve', profile: rectangle([1, 0], [2, 3]) }, 9 * PI, 24 * PI, 4, 16],
    [
      { type: 'revolve', profile: { type: 'intersection', of: [circle(1), rectangle([0, 0], [2, 2])] } },
      ball(1) / 2,
      3 * PI,
      2,
      14,
    ],
    [
      {
        type: 'extrude',
        profile: {
          type: 'polygon',
          points: [
            [0, 0],
            [4, 0],
            [0, 3],
          ],
        },
        height: 2,
      },
      12,
      36,
      5,
      5,
    ],
  ])('%o has its volume, area, faces and few elements, wherever it is placed', (shape, volume, area, faces, elements) => {
    for (const placement of [{}, tilt]) {
      const mesh = meshOf([{ ...shape, ...placement }]);
      expect([...mesh.volumes, mesh.area]).toEqual(closeTo([volume, area], 6));
      expect([mesh.faces.length, mesh.deviation]).toEqual([faces, 0]);
      expect(mesh.elements.length).toBeLessThanOrEqual(elements);
    }
  });

  test.each([
    [circle(1), PI, 3],
    [{ type: 'ellipse', center: [0, 0], radii: [5, 1] }, 5 * PI, 3],
    [{ type: 'difference', of: [circle(1), circle(0.99)] }, PI * (1 - 0.99 ** 2), 4],
    [{ type: 'difference', of: [circle(1), circle(0.5, [0.3, 0.39])] }, 0.75 * PI, 4],
    [{ type: 'difference', of: [rectangle([-9, -2], [9, 2]), circle(0.1), circle(1.9, [5, 0])] }, 72 - 3.62 * PI, 8],
    [
      {
        type: 'polygon',
        points: [
          [0, 0],
          [4, 0],
          [4, 2],
          [0, 2],
        ],
        bulges: [0, 1, 0, -0.2],
      },
      8 + PI / 2 - (2.6 ** 2 * 2 * Math.atan(0.2) - 2.4),
      6,
    ],
    [
      {
        type: 'polygon',
        points: [
          [0, 0],
          [3, 0],
          [3, 1],
          [1, 1],
          [1, 3],
          [0, 3],
        ],
      },
      5,
      8,
    ],
  ])('an extrusion of %o', (profile, area, faces) => {
    const mesh = meshOf([{ type: 'extrude', profile, height: 2 }]);
    expect(mesh.volumes).toEqual(closeTo([2 * area], 6));
    expect(mesh.faces).toHaveLength(faces);
    expect(mesh.elements.length).toBeLessThan(250);
  });

  test('a thin tube is extruded in rings', () => {
    const tube = { type: 'extrude', profile: { type: 'difference', of: [circle(1, [3, 4]), circle(0.999, [3, 4])] }, height: 2 };
    expect(meshOf([tube]).elements).toHaveLength(16);
    expect(meshOf([tube]).box).toEqual({ min: closeTo([2, 3, 0]), max: closeTo([4, 5, 2]) });
  });

  test("a face's box is that of the true surface", () => {
    const mesh = meshOf([{ type: 'torus', center: [0, 0, 0], axis: [0.36, 0.48, 0.8], majorRadius: 3, minorRadius: 1 }]);
    expect(mesh.box.max).toEqual(closeTo([0.36, 0.48, 0.8].map((share) => 1 + 3 * Math.sqrt(1 - share ** 2))));
  });

  test('a shape turns about the centre of what its Booleans leave', () => {
    const rotate = { axis: [0, 0, 1], angle: '90 deg' };
    const mesh = meshOf([{ type: 'difference', of: [box([0, 0, 0], [9, 2, 1]), box([4, -1, -1], [10, 3, 2])], rotate }]);
    expect(mesh.box).toEqual({ min: [1, -1, 0], max: [3, 3, 1] });
  });

  test('sheets', () => {
    const background = { background: true };
    const plain = meshOf([{ ...square(0, 2, 0), ...tilt }], background);
    expect([plain.elements.length, plain.area]).toEqual(closeTo([1, 4]));
    expect(plain.faces).toMatchObject([{ back: 0, front: 0, sheet: true, bodies: [0] }]);
    expect(meshOf([{ type: 'disc', center: [0, 0, 0], normal: [1, 2, 2], radius: 2 }], background).areas).toEqual(
      closeTo([4 * PI]),
    );
    const arrow = {
      type: 'sheet',
      points: [
        [0, 0, 0],
        [4, 1, 0],
        [0, 2, 0],
        [1, 1, 0],
      ],
      ...tilt,
    };
    expect(meshOf([arrow], background).areas).toEqual(closeTo([3]));
    expect(() =>
      meshOf(
        [
          {
            type: 'sheet',
            points: [
              [0, 0, 0],
              [1, 0, 0],
              [1, 1, 0.1],
              [0, 1, 0],
            ],
          },
        ],
        background,
      ),
    ).toThrow(/plane|flat/);
    expect(() =>
      meshOf(
        [
          {
            type: 'sheet',
            points: [
              [0, 0, 0],
              [2, 1, 0],
              [2, 0, 0],
              [0, 2, 0],
            ],
          },
        ],
        background,
      ),
    ).toThrow(/cross/);
  });
});

describe('separate shapes', () => {
  test('a coated shell in a background, with background inside it', () => {
    const core = { type: 'difference', of: [sphere(2), sphere(1)] };
    const mesh = meshOf([{ type: 'difference', of: [sphere(3), sphere(1.5)] }, core, sphere(0.5, [0, 0, 0], { hole: true })], {
      background: true,
    });
    expect(mesh.regions.map(({ body, unbounded }) => [body, unbounded])).toEqual([
      [0, false],
      [1, false],
      ['background', true],
      ['background', false],
    ]);
    expect(mesh.volumes).toEqual(closeTo([ball(3) - ball(2), ball(2) - ball(1), -ball(3), ball(1) - ball(0.5)], 6));
    expect(mesh.faces).toHaveLength(4);
  });

  test('each cavity belongs to the piece round it', () => {
    const pieces = { type: 'union', of: [sphere(3), box([4, 0, 0], [7, 3, 3])] };
    const mesh = meshOf([pieces, sphere(1, [5.5, 1.5, 1.5], { hole: true }), sphere(2.9999, [0, 0, 0], { hole: true })]);
    expect(mesh.volumes).toEqual(closeTo([ball(3) - ball(2.9999), 27 - ball(1)], 6));
  });

  test('a later body hides an earlier one, and a model of holes is refused', () => {
    const mesh = meshOf([sphere(1), box([-2, -2, -2], [2, 2, 2]), square(0, 1, 5)]);
    expect(mesh.regions).toEqual([{ body: 1, unbounded: false }]);
    expect(mesh.warnings).toEqual([
      expect.stringMatching(/"body0".*cover all/),
      expect.stringMatching(/"body2".*borders no material/),
    ]);
    expect(() => meshOf([sphere(1), sphere(2, [0, 0, 0], { hole: true })])).toThrow(/No surface is left/);
  });

  const torus = { type: 'torus', center: [0, 0, 0], axis: [1, 0, 0], majorRadius: 2, minorRadius: 1 };
  test.each([
    ['two spheres', (gap: number) => [sphere(1), sphere(1, [0.6 * (2 + gap), 0.8 * (2 + gap), 0])]],
    ['a sphere in a box', (gap: number) => [box([-1, -2, -2], [2, 2, 2]), sphere(1 - gap)]],
    ["a sphere by a box's edge", (gap: number) => [box([0.6, 0.8, -1], [2, 2, 2]), sphere(1 - gap)]],
    ['a rod through a torus', (gap: number) => [torus, rod(1 - gap, -3, 3)]],
    ['a sphere in a rod', (gap: number) => [rod(1, -2, 2), sphere(1 - gap)]],
    ['parallel rods', (gap: number) => [rod(1, -9, 9), rod(1, -9, 8, { translate: [0, 0.6 * (2 + gap), 0.8 * (2 + gap)] })]],
  ])('%s: a gap of 1e-4 is told from a touch and an overlap', (_, shapes) => {
    expect(meshOf(shapes(1e-4)).regions).toHaveLength(2);
    expect(() => meshOf(shapes(0))).toThrow(NeedsCad);
    expect(() => meshOf(shapes(-1e-4))).toThrow(NeedsCad);
  });
});

describe('boxes that meet', () => {
  const wall = [box([0, 0, 0], [3, 1, 3]), box([0, 1, 0], [3, 2, 3]), box([0, 1, 0], [1, 4, 1])];
  test.each([{}, tilt])('a bracket through a wall, placed by %o', (placement) => {
    const mesh = meshOf(wall.map((shape) => ({ ...shape, ...placement })));
    expect(mesh.volumes).toEqual(closeTo([9, 8, 3]));
    expect(mesh.faces).toHaveLength(21);
    expect(mesh.elements.every(({ vertices }) => vertices.length === 4)).toBe(true);
  });

  test('a union has whole faces, and no line that they do not need', () => {
    const mesh = meshOf([
      { type: 'union', of: [box([0, 0, 0], [0.1 + 0.2, 1, 1]), box([0.3, 0, 0], [2, 1, 1]), box([1, 0.2, 0.2], [1.5, 1, 0.7])] },
    ]);
    expect([mesh.faces.length, mesh.elements.length, mesh.area]).toEqual(closeTo([6, 6, 10]));
  });

  test('a hole cuts a body in two, and pieces that share only an edge or a corner stay apart', () => {
    expect(meshOf([box([0, 0, 0], [4, 1, 1]), box([1, -1, -1], [2, 2, 2], { hole: true })]).volumes.sort()).toEqual(
      closeTo([1, 2]),
    );
    const chain = [box([0, 0, 0], [1, 1, 1]), box([1, 1, 0], [2, 2, 1]), box([2, 2, 1], [3, 3, 2])];
    expect(meshOf([{ type: 'union', of: chain }], { background: true }).volumes).toEqual(closeTo([1, 1, 1, -3]));
  });

  test('a sheet marks a patch of a face, and divides a body only if it spans it', () => {
    const cube = box([0, 0, 0], [3, 3, 3]);
    const marked = meshOf([square(1, 2, 3), cube]);
    expect(marked.faces.filter(({ sheet }) => sheet)).toMatchObject([
      { bodies: [0, 1], back: 0, front: VOID, box: { min: [1, 1, 3] } },
    ]);
    expect(marked.faces).toHaveLength(7);
    expect(meshOf([cube, square(0, 2, 1)]).volumes).toEqual(closeTo([27]));
    expect(meshOf([cube, square(-1, 4, 1)]).volumes.sort((a, b) => a - b)).toEqual(closeTo([9, 18]));
  });

  test('seeded random boxes fill the volumes that counting cubes gives', () => {
    let state = 7;
    const random = (count: number) => (state = (state * 48271) % 2147483647) % count;
    for (let trial = 0; trial < 40; trial++) {
      const boxes = Array.from({ length: 5 }, (_, index) => {
        const min = [random(4), random(4), random(4)];
        return { type: 'box', min, max: min.map((low) => low + 1 + random(4)), hole: index < 4 && random(3) === 0 };
      });
      const expected = boxes.map(() => 0);
      for (let cube = 0; cube < 512; cube++) {
        const at = [cube & 7, (cube >> 3) & 7, cube >> 6];
        const owner = boxes.findLastIndex(({ min, max }) => at.every((value, axis) => value >= min[axis] && value < max[axis]));
        if (owner >= 0 && !boxes[owner].hole) expected[owner]++;
      }
      const { regions, volumes } = meshOf(boxes, { background: trial % 2 === 0 });
      const found = boxes.map((_, body) =>
        volumes.reduce((sum, volume, region) => sum + (regions[region].body === body ? volume : 0), 0),
      );
      expect(found).toEqual(closeTo(expected));
    }
  });
});

test('coaxial cylinders and discs cut each other', () => {
  const pipe = meshOf([rod(3, 0, 2), rod(2, 2, -1), rod(1, -5, 5, { hole: true })]);
  expect(pipe.volumes).toEqual(closeTo([10 * PI, 9 * PI], 6));
  const marked = meshOf([rod(2, 0, 1), { type: 'disc', center: [1, 0, 0], normal: [-1, 0, 0], radius: 1 }]);
  expect(marked.areas.filter((_, face) => marked.faces[face].sheet)).toEqual(closeTo([PI]));
  expect(meshOf([{ type: 'union', of: [rod(1, 0, 2), rod(1, 1, 3)] }]).elements).toHaveLength(14);
});

test('the validity check finds a missing, a turned and a displaced element', () => {
  const mesh = meshOf([sphere(1)]);
  const [first, ...rest] = mesh.elements;
  const faultsWith = (...elements: (typeof first)[]) => meshFaults({ ...mesh, elements: [...elements, ...rest] }).join();
  expect(faultsWith()).toMatch(/is open/);
  expect(faultsWith({ ...first, vertices: first.vertices.toReversed() })).toMatch(/orientation/);
  expect(faultsWith({ ...first, chart: (u, v) => first.chart!(u * u, v) })).toMatch(/disagree/);
});

describe('flat-sided shapes that stand on each other', () => {
  const plate = box([-2, -2, -1], [2, 2, 0]);
  const turned = { rotate: { axis: [0, 0, 1], angle: '45 deg' } };

  test('a turned box that overhangs a plate touches it in an octagon', () => {
    const mesh = meshOf([plate, box([-2, -2, 0], [2, 2, 2], turned)]);
    expect(mesh.volumes).toEqual(closeTo([16, 32]));
    expect(mesh.areas.filter((_, face) => mesh.faces[face].bodies.length === 2)).toEqual(closeTo([32 * (Math.SQRT2 - 1)]));
    expect(mesh.faces).toHaveLength(5 + 5 + 4 + 4 + 1);
  });

  test('a flush hole, and a triangular patch that reaches an edge', () => {
    const patch = {
      type: 'sheet',
      points: [
        [2, 0, 0],
        [1.6, 1, 0],
        [2, 1, 0],
      ],
    };
    const mesh = meshOf([plate, box([-1, -1, -1], [1, 1, 0], { ...turned, hole: true }), patch]);
    expect(mesh.volumes).toEqual(closeTo([12]));
    expect(mesh.areas.filter((_, face) => mesh.faces[face].sheet)).toEqual(closeTo([0.2]));
  });

  test('one that sinks into the other is left to the CAD kernel', () => {
    expect(() => meshOf([plate, box([-1, -1, -0.5], [1, 1, 2], turned)])).toThrow(NeedsCad);
  });

  test('seeded random stacks keep their volumes', () => {
    let state = 11;
    const random = (count: number) => (state = (state * 48271) % 2147483647) % count;
    for (let trial = 0; trial < 30; trial++) {
      const layers = [0, 1, 2].map((z) => {
        const [x, y, width, depth] = [random(3), random(3), 1 + random(4), 1 + random(4)];
        return {
          shape: box([x, y, z], [x + width, y + depth, z + 1], { rotate: { axis: [0, 0, 1], angle: (random(8) * PI) / 12 } }),
          volume: width * depth,
        };
      });
      expect(meshOf(layers.map(({ shape }) => shape)).volumes).toEqual(closeTo(layers.map(({ volume }) => volume)));
    }
  });
});

test('a swept drawing keeps its warnings', () => {
  const entities = [0, 'CIRCLE', 10, 5, 20, 0, 40, 1, 0, 'LINE', 10, 7, 20, 0, 11, 8, 21, 0];
  const files = { 'ring.dxf': Buffer.from([0, 'SECTION', 2, 'ENTITIES', ...entities, 0, 'ENDSEC'].join('\n')) };
  const profile = { type: 'import', file: 'ring.dxf', unit: 'm' };
  for (const sweep of [{ type: 'extrude', height: 1 }, { type: 'revolve' }])
    expect(meshOf([{ ...sweep, profile }], { files }).warnings).toEqual([expect.stringMatching(/Left out lines/)]);
});
