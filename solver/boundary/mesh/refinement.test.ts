import { describe, expect, test } from 'vitest';
import { groupBy, range, sumOf } from '../../numerics/arrays.ts';
import { Random } from '../../model/random.ts';
import { distance } from '../../numerics/vector.ts';
import { positionAt, sizeOf } from '../basis/patch.ts';
import { CORNERS, degreesFor, onEdge } from '../basis/reference.ts';
import { integrate, surfaceRule } from '../basis/surface-rule.ts';
import { meshOf, refinedAtRandom, SHAPES } from '../testing/meshes.ts';
import { edgeKeyOf } from './cell-mesh.ts';
import { exponentBetweenWalls, exponentOfRing } from './exponents.ts';
import { grade, GRADING_RATIO } from './grading.ts';

const { PI } = Math;

/** Where cells should meet: the ends of segments, or edges, each with points along it from its lower vertex. */
function seamsOf({ cells, dimension }) {
  return cells.flatMap((cell) =>
    range(cell.patch.shape).map((edge) => {
      const { patch, vertices } = cell;
      if (dimension === 2) return { key: vertices[edge], sense: 2 * edge - 1, points: [positionAt(patch, CORNERS[2][edge])] };
      const sense = Math.sign(vertices[(edge + 1) % patch.shape] - vertices[edge]);
      return {
        key: edgeKeyOf(cell, edge),
        sense,
        points: [-0.5, 0.2, 0.5].map((offset) => positionAt(patch, onEdge(patch.shape, edge, 0.5 + sense * offset))),
      };
    }),
  );
}

describe.each(Object.keys(SHAPES))('a %s after random grading and bisection', (name) => {
  test.each([1, 2, 3])('is closed, conforming and of the same area (seed %i)', async (seed) => {
    const { mesh: first, unit } = await meshOf(name);
    const mesh = refinedAtRandom(first, new Random(seed), 5);
    expect(mesh.cells.length).toBeGreaterThan(first.cells.length);
    const slack = 1e-9 + 4 * Math.max(...mesh.cells.map(({ deviation }) => deviation));
    for (const seam of groupBy(seamsOf(mesh), ({ key }) => key).values()) {
      expect(seam.map(({ sense }) => sense).sort()).toEqual([-1, 1]);
      expect(Math.max(...seam[0].points.map((point, index) => distance(point, seam[1].points[index])))).toBeLessThan(slack);
    }
    const area = sumOf(mesh.cells, ({ patch }) => integrate(surfaceRule(patch, degreesFor(patch.shape, 4), true), () => 1));
    expect((area * unit ** (mesh.dimension - 1)) / SHAPES[name][2]).toBeCloseTo(1, 7);
  });
});

test('each layer along the edges of a box adds a ring of strips to each face', async () => {
  const { mesh: first, unit } = await meshOf('box');
  let mesh = first;
  for (const layers of [1, 2, 3]) {
    mesh = grade(mesh, new Set(mesh.lines.values()), new Map());
    expect(mesh.cells.length).toBeLessThanOrEqual(6 * (2 * layers + 1) ** 2);
    expect(
      (unit * Math.min(...mesh.cells.flatMap(({ patch }) => sizeOf(patch).edgeLengths))) / GRADING_RATIO ** layers,
    ).toBeCloseTo(1, 9);
  }
});

describe('wedge exponents', () => {
  const sectors = (...pairs) => pairs.map(([angle, conductivity]) => ({ angle, conductivity }));

  test.each([0.3, 0.5, 0.75, 1, 1.5, 2])('of one material in an angle of %f pi', (turns) => {
    const wedge = sectors([0.4 * turns * PI, 3], [0.6 * turns * PI, 3]);
    for (const wall of ['fixed', 'free']) expect(exponentBetweenWalls(wall, wedge, wall)).toBeCloseTo(Math.min(2, 1 / turns), 9);
    expect(exponentBetweenWalls('fixed', wedge, 'free')).toBeCloseTo(0.5 / turns, 9);
    expect(exponentBetweenWalls('free', wedge, 'fixed')).toBeCloseTo(0.5 / turns, 9);
  });

  describe.each([1e-8, 0.01, 0.5, 4, 161.4476, 1e8])('at a contrast of %f', (contrast) => {
    const quarters = (...conductivities) => sectors(...conductivities.map((conductivity) => [PI / 2, conductivity]));

    test('two quarters between a fixed wall and a free one', () => {
      expect(exponentBetweenWalls('fixed', quarters(1, contrast), 'free')).toBeCloseTo((2 / PI) * Math.atan(contrast ** -0.5), 8);
    });

    test('a checkerboard', () => {
      expect(exponentOfRing(quarters(1, contrast, 1, contrast))).toBeCloseTo(
        (4 / PI) * Math.atan(Math.min(contrast, 1 / contrast) ** 0.5),
        6,
      );
    });

    test('the corner of a square inclusion', () => {
      expect(exponentOfRing(quarters(contrast, 1, 1, 1))).toBeCloseTo(
        (2 / PI) * Math.acos(Math.abs(contrast - 1) / (contrast + 1) / 2),
        6,
      );
    });

    // The transfer matrix of one pair of sectors turns by 2 pi over the count of pairs.
    test.each([3, 4])('a wheel of %i pairs of sectors, whose first two fields share an exponent', (pairs) => {
      const sectors = Array.from({ length: 2 * pairs }, (_, index) => ({
        angle: PI / pairs,
        conductivity: contrast ** (index % 2),
      }));
      const sine = (2 * Math.sin(PI / pairs)) / Math.sqrt(2 + contrast + 1 / contrast);
      expect(exponentOfRing(sectors)).toBeCloseTo((pairs / PI) * Math.asin(sine), 6);
    });

    test('a straight interface', () => expect(exponentOfRing(quarters(1, 1, contrast, contrast))).toBeCloseTo(1, 4));
  });
});
