import { describe, expect, test } from 'vitest';
import { distance } from '../../numerics/vector.ts';
import { profileOf } from './profile.ts';
import {
  areasOf,
  bare,
  circle,
  combine,
  curve,
  ellipse,
  meshOf,
  pointOn,
  polygon,
  polyline,
  rectangle,
  seeded,
} from './testing.ts';

const { PI, cos, sin, abs, sqrt } = Math;
const counts = (mesh) => [mesh.regions.length, mesh.faces.length];
const expectAreas = (mesh, areas, digits = 11) => expect(areasOf(mesh)).toEqual(areas.map((area) => expect.closeTo(area, digits)));

/** Charts end on their vertices, no two elements share both, and each region's boundary closes. */
function expectSound(mesh) {
  const size = Math.max(...mesh.box.min.map(abs), ...mesh.box.max.map(abs));
  const balance = new Map();
  let miss = 0;
  for (const element of mesh.elements) {
    const { back, front } = mesh.faces[element.face];
    element.vertices.forEach((vertex, end) => {
      miss = Math.max(miss, distance(pointOn(mesh, element, end), mesh.vertices[vertex]));
      balance.set(`${back} ${vertex}`, (balance.get(`${back} ${vertex}`) ?? 0) + (2 * end - 1));
      balance.set(`${front} ${vertex}`, (balance.get(`${front} ${vertex}`) ?? 0) - (2 * end - 1));
    });
  }
  expect(miss).toBeLessThan(4e-15 * size);
  expect([...balance.values()].every((sum) => sum === 0)).toBe(true);
  expect(new Set(mesh.elements.map(({ vertices }) => vertices.toSorted().join())).size).toBe(mesh.elements.length);
  return mesh;
}
const sound = (...model) => expectSound(meshOf(...model));

describe('overlapping bodies', () => {
  test('a lagged pipe has whole circles, with normals out of the material', () => {
    const mesh = sound([circle(0, 0, 3), circle(0, 0, 2), bare(circle(0, 0, 1))]);
    expectAreas(mesh, [5 * PI, 3 * PI]);
    expect(mesh.faces.map(({ back, front, bodies }) => [back, front, bodies])).toEqual([
      [0, -1, [0]],
      [1, 0, [1]],
      [1, -1, [2]],
    ]);
    expect(mesh.elements.length).toBe(12);
    expect(mesh.box).toEqual({ min: [expect.closeTo(-3, 14), expect.closeTo(-3, 14), 0], max: [3, expect.closeTo(3, 14), 0] });
  });

  test('sides that agree but for rounding merge, and list both bodies', () => {
    const mesh = sound([rectangle(0, 0, 0.1 + 0.2, 1), rectangle(0.3, 0.25, 1, 0.75)]);
    expect(counts(mesh)).toEqual([2, 9]);
    expect(mesh.faces.filter(({ front }) => front >= 0).map(({ bodies }) => bodies)).toEqual([[0, 1]]);
  });

  test('a side stays whole where only a vanished edge met it', () => {
    expect(counts(sound([rectangle(0, 0, 4, 1), bare(rectangle(1, 0.5, 2, 3)), rectangle(0, 0, 4, 1)]))).toEqual([1, 4]);
    const mesh = sound([circle(0.9, 0, 0.5), bare(circle(0, 0, 2)), circle(0, 0, 1)]);
    expect([mesh.faces.length, mesh.elements.length]).toEqual([1, 4]);
    expect(mesh.warnings.join()).toMatch(/"body 0" is wholly covered/);
  });

  test.each([
    [1, 0],
    [1e-6, 0],
    [1e3, 0],
    [1, 1e5],
  ])('tangent circles share one vertex and gaps stay, at size %d and place %d', (size, place) => {
    for (const angle of [0, 1e-6, 0.7, PI / 2, 4]) {
      const at = (reach, radius) => circle(place + size * reach * cos(angle), place + size * reach * sin(angle), size * radius);
      const junctions = (mesh) => mesh.elements.length - mesh.vertices.length;
      for (const [reach, gap] of [
        [1.5, 1],
        [0.5, -1],
      ]) {
        const touching = sound([at(0, 1), at(reach, 0.5)]);
        expect([...counts(touching), junctions(touching)]).toEqual([2, 2, 1]);
        const apart = sound([at(0, 1), at(reach + gap * 2e-8, 0.5)]);
        expect([...counts(apart), junctions(apart)]).toEqual([2, 2, 0]);
      }
    }
  });

  test('an inscribed hole leaves four regions', () => {
    expectAreas(sound([rectangle(-2, -1, 2, 1), bare(ellipse(0, 0, 2, 1))]), Array(4).fill(2 - PI / 2));
  });

  test('a background has one unbounded region, and pockets', () => {
    const mesh = sound([circle(-1, 0, 1), circle(1, 0, 1), bare(circle(0, sqrt(3), 1))], { background: true });
    expect(mesh.regions.map(({ body, unbounded }) => `${body} ${unbounded}`)).toEqual([
      'background true',
      'background false',
      '0 false',
      '1 false',
    ]);
    expect(areasOf(mesh)[1]).toBeCloseTo(sqrt(3) - PI / 2, 11);
  });

  test('bulges, and arcs on a circle', () => {
    expectAreas(
      sound([
        polygon(
          [
            [-1, 0],
            [1, 0],
          ],
          [1, 0.5],
        ),
      ]),
      [PI / 2 + (25 / 16) * (2 * Math.atan(0.5) - 12 / 25)],
    );
    const half = polygon(
      [
        [cos(1), sin(1)],
        [-cos(1), -sin(1)],
      ],
      [1, 0],
    );
    const mesh = sound([circle(0, 0, 1), half]);
    expectAreas(mesh, [PI / 2, PI / 2]);
    expect(mesh.faces.length).toBe(3);
    expectAreas(
      sound([
        polygon(
          [
            [0, 0],
            [1, 0],
            [0, 1],
          ],
          [3e-9],
        ),
      ]),
      [0.5 + 1e-9],
      13,
    );
  });

  test('a Boolean turns about the centre of what is left of it', () => {
    const left = combine('difference', rectangle(0, 0, 4, 1), rectangle(2, -1, 5, 2));
    const { box } = sound([{ ...left, rotate: { axis: [0, 0, 1], angle: PI / 2 }, translate: [10, 0, 0] }]);
    expect(box).toEqual({ min: [10.5, -0.5, 0], max: [11.5, 1.5, 0] });
    expectAreas(sound([combine('intersection', circle(0, 0, 1), circle(1, 0, 1))]), [(2 * PI) / 3 - sqrt(3) / 2]);
  });

  test('900 touching circles in a plate', () => {
    const circles = Array.from({ length: 900 }, (_, k) => circle(1 + 2 * (k % 30), 1 + 2 * Math.floor(k / 30), 1));
    expect(sound([rectangle(0, 0, 60, 60), ...circles]).regions.length).toBe(900 + 31 * 31);
  }, 30_000);
});

describe('lines', () => {
  const plate = rectangle(0, 0, 4, 2);
  const sheets = (mesh) => mesh.faces.filter(({ sheet }) => sheet).map(({ back, front, bodies }) => [back, front, bodies]);

  test('on a boundary they mark a patch', () => {
    const mesh = sound([bare(polyline([1, 0], [2, 0])), plate]);
    expect([mesh.faces.length, sheets(mesh)]).toEqual([6, [[0, -1, [0, 1]]]]);
  });

  test('they are cut by edges, end in the void and are covered by later bodies', () => {
    expect(sheets(sound([plate, bare(polyline([1, 1], [9, 1])), circle(2, 1, 0.5)]))).toEqual([
      [0, 0, [1]],
      [0, 0, [1]],
    ]);
    expectAreas(sound([plate, bare(polyline([1, -1], [1, 3]))]), [2, 6]);
  });

  test('free strips and crossing lines lie in the background', () => {
    const strips = [polyline([-2, 0], [-1, 0]), polyline([1, 0], [2, 0]), polyline([0, -1], [0, 1]), polyline([-0.5, 0], [0.5, 0])];
    expect(counts(sound(strips.map(bare), { background: true }))).toEqual([1, 6]);
    expect(counts(sound([bare(curve((s) => [s, sin(9 * s)]))], { background: true }))).toEqual([1, 1]);
  });
});

describe('formula curves', () => {
  const polar = (radius) => curve((s) => [radius(s) * cos(2 * PI * s), radius(s) * sin(2 * PI * s)]);
  test.each([
    ['three lobes', polar((s) => 1 + 0.2 * cos(6 * PI * s)), 1.02 * PI, 1],
    ['a drop', curve((s) => [3 * sin(PI * s), -2 * sin(2 * PI * s)]), 8, 1],
    ['a turned square', polar((s) => 1 / (abs(cos(2 * PI * s + 1)) + abs(sin(2 * PI * s + 1)))), 2, 4],
    ['a parabola and its chord', curve((s) => (s < 0.3 ? [s / 0.3, 0] : [(1 - s) / 0.7, ((1 - s) * (s - 0.3)) / 0.49])), 1 / 6, 2],
    ['an astroid', curve((s) => [cos(2 * PI * s + 1) ** 3, sin(2 * PI * s + 1) ** 3]), (3 * PI) / 8, 4],
    ['a cardioid', polar((s) => 1 - cos(2 * PI * s)), 1.5 * PI, 1],
  ])('%s', (_, shape, area, faces) => {
    const mesh = sound([shape]);
    expectAreas(mesh, [area], 10);
    expect(mesh.faces.length).toBe(faces);
    expect(mesh.elements.length).toBeLessThan(30);
  });

  test('a square root is followed to within the stated deviation', () => {
    const mesh = sound([curve((s) => [1 - abs(4 * s - 2), Math.sign(s - 0.5) * sqrt(1 - (1 - abs(4 * s - 2)) ** 2)])]);
    expectAreas(mesh, [PI], 7);
    expect(mesh.deviation).toBeLessThan(1e-7);
  });

  test('a formula that retraces a circle merges with it', () => {
    expect(
      sound([circle(0, 0, 1), curve((s) => [cos(2 * PI * s + 1), sin(2 * PI * s + 1)])]).faces.map(({ bodies }) => bodies),
    ).toEqual([[0, 1]]);
  });
});

test.each([
  [
    [
      polygon([
        [0, 0],
        [2, 2],
        [2, 0],
        [0, 2],
      ]),
    ],
    /crosses itself at \(1, 1\) m/,
  ],
  [[curve((s) => [cos(2 * PI * s), sin(4 * PI * s)])], /crosses itself at \(0, 0\) m/],
  [
    [
      polygon([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
    ],
    /encloses no area/,
  ],
  [[curve((s) => [s, s * s])], /open.*1\.41 m apart/],
  [[bare(curve((s) => [s, s < 0.3 ? 0 : 1]))], /jumps by 1 m at s = 0\.3/],
  [[combine('intersection', circle(0, 0, 1), circle(2, 0, 1))], /intersection is empty/],
  [[circle(0, 0, 1), bare(circle(0, 0, 1))], /No material is left/],
  [[], /no body with a material/],
])('refusal %#', (bodies, message) => expect(() => meshOf(bodies)).toThrow(message));

test('random shapes on a coarse grid, full of tangents and shared edges, agree with their own inside tests', () => {
  const random = seeded(11);
  const whole = (count) => Math.floor(random() * count);
  const randomShape = (depth) => {
    const [x, y, a, b, kind] = [whole(5), whole(5), 1 + whole(3), 1 + whole(3), whole(depth ? 5 : 6)];
    if (kind === 0) return [rectangle(x, y, x + a, y + b), (u, v) => u > x && u < x + a && v > y && v < y + b];
    if (kind === 1) return [circle(x, y, a), (u, v) => Math.hypot(u - x, v - y) < a];
    if (kind === 2)
      return [
        polygon([
          [x, y],
          [x, y + b],
          [x + a, y],
        ]),
        (u, v) => u > x && v > y && (u - x) / a + (v - y) / b < 1,
      ];
    const oval = kind === 3 ? ellipse(x, y, a, b) : curve((s) => [x + a * sin(2 * PI * s + 2), y + b * cos(2 * PI * s + 2)]);
    if (kind < 5) return [oval, (u, v) => Math.hypot((u - x) / a, (v - y) / b) < 1];
    const [[first, inFirst], [second, inSecond]] = [randomShape(1), randomShape(1)];
    return [combine('union', first, second), (u, v) => inFirst(u, v) || inSecond(u, v)];
  };
  for (let trial = 0; trial < 200; trial++) {
    const shapes = Array.from({ length: 2 + whole(6) }, () => randomShape(0));
    const rotate = { axis: [0, 0, 1], angle: trial % 2 ? 7 * random() : 0, about: [0, 0, 0] };
    const mesh = sound(
      shapes.map(([shape]) => ({ ...shape, rotate })),
      { background: true },
    );
    expect(Math.min(...areasOf(mesh).slice(1)), `trial ${trial}`).toBeGreaterThan(1e-12);
    const wrong = mesh.elements.filter((element) => {
      const [from, to] = [0.4321, 0.4322].map((u) => pointOn(mesh, element, u));
      const [nx, ny] = [to[1] - from[1], from[0] - to[0]].map((value) => (1e-9 * value) / distance(from, to));
      return [
        ['back', -1],
        ['front', 1],
      ].some(([side, sign]) => {
        const [x, y] = [from[0] + sign * nx, from[1] + sign * ny];
        const [u, v] = [x * cos(rotate.angle) + y * sin(rotate.angle), y * cos(rotate.angle) - x * sin(rotate.angle)];
        const owner = shapes.findLastIndex(([, inside]) => inside(u, v));
        return mesh.regions[mesh.faces[element.face][side]].body !== (owner < 0 ? 'background' : owner);
      });
    });
    expect(wrong, `trial ${trial}`).toEqual([]);
    expect(areasOf(mesh).find((_, region) => mesh.regions[region].body === shapes.length - 1)).toBeGreaterThan(0);
  }
}, 60_000);

test('shapes that miss each other by about the tolerance still give a sound mesh, with the areas of the exact ones', () => {
  const areasByBody = (seed, noise) => {
    const [random, jitter] = [seeded(seed), seeded(seed + 1)];
    const about = (least, count) => least + Math.floor(random() * count) + noise * (jitter() - 0.5);
    const shapes = Array.from({ length: 6 }, (_, index) => {
      const [x, y, a, b] = [about(0, 3), about(0, 3), about(1, 2), about(1, 2)];
      return [rectangle(x, y, x + a, y + b), circle(x, y, a), ellipse(x, y, a, b)][index % 3];
    });
    const mesh = sound(shapes);
    const areas = areasOf(mesh);
    return shapes.map((_, body) => areas.reduce((sum, area, region) => sum + (mesh.regions[region].body === body ? area : 0), 0));
  };
  for (let seed = 7919; seed < 7919 * 100; seed += 7919) {
    expect(areasByBody(seed, 1.5e-9)).toEqual(areasByBody(seed, 0).map((area) => expect.closeTo(area, 6)));
  }
}, 60_000);

test('a profile has anticlockwise rims and clockwise holes, also where they touch', () => {
  const shape = combine('union', combine('difference', rectangle(0, 0, 4, 4), circle(2, 1, 1)), ellipse(9, 0, 1, 2));
  const [plate, oval] = profileOf(shape, new Map()).parts;
  expect(plate.outer.map(({ type }) => type)).toEqual(Array(5).fill('line'));
  expect(plate.holes).toMatchObject([
    Array(4).fill({ type: 'arc', radius: expect.closeTo(1, 14), sweep: expect.closeTo(-PI / 2, 9) }),
  ]);
  expect(oval.outer[0]).toMatchObject({ type: 'ellipse', radii: [expect.closeTo(2, 14), expect.closeTo(1, 14)] });
  expect(oval.outer.every(({ from }, index) => from === oval.outer.at(index - 1).to)).toBe(true);
});
