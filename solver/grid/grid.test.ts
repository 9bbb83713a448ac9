import { describe, expect, test } from 'vitest';
import { Lattice } from '../geometry/cell/lattice.ts';
import { AT_REST, motionOf } from '../geometry/placement.ts';
import { ball, oval, prism, rectangle } from '../geometry/solids/primitives.ts';
import { combined, placed } from '../geometry/solids/solid.ts';
import { innerProduct, range, sharedZeros, sumOf } from '../numerics/arrays.ts';
import { Random } from '../model/random.ts';
import { applied, identity, plus, tabulated, times, transposed } from '../numerics/small-matrix.ts';
import { largestDifference } from '../numerics/testing/twins.ts';
import { withThreads } from '../numerics/threads.ts';
import { dot, scale, ZERO } from '../numerics/vector.ts';
import { BandTransform, forEachMode, modesLength } from './band.ts';
import { cutGrid } from './cutting/cut-grid.ts';
import { CutCells, fractionsOf } from './cutting/partition.ts';
import { POINTS } from './cutting/plane-cut.ts';
import { boxRule } from './elements/substitution.ts';
import { System } from './elements/system.ts';
import { Voxel } from './elements/voxel.ts';
import { extrapolate } from './extrapolate.ts';
import { countOf, gridOver, indexOf, placeOf, sharedLabels } from './grid.ts';
import { percolatingDirections } from './percolation.ts';
import { fieldProduct } from './vectors.ts';

const run = { threads: 1, signal: new AbortController().signal, progress: () => {} };
const unitCell = (dimension) => new Lattice(AT_REST.axes.slice(0, dimension));
const at = (solid, translate, rotate?) =>
  placed(
    solid,
    motionOf({ translate, rotate }, () => solid.box),
  );

function cut(solids, counts, wantsWeights?) {
  const pieces = solids.map((solid) => ({ solid, shift: ZERO, inset: 0, label: 1 }));
  const accuracy = counts.length === 2 ? 1e-8 : 1e-4;
  return cutGrid({ grid: gridOver(unitCell(counts.length), counts), pieces, accuracy, wantsWeights, breathe: async () => {} });
}

describe('cut cells', () => {
  const [middle, tilt] = [[0.5, 0.47, 0.52], { axis: [1, 2, 3], angle: 0.7 }];
  const brick = (x) => at(prism(rectangle(0.1, 0.2), -0.15, 0.15), [x, 0.5, 0.5]);

  test.each([
    ['a circle', [at(ball(0.3, 2), middle)], [17, 23], Math.PI * 0.09, 1e-7],
    ['a turned rectangle', [at(rectangle(0.3, 0.1), middle, { axis: [0, 0, 1], angle: 0.4 })], [17, 23], 0.12, 1e-9],
    ['a turned ellipsoid', [at(oval([0.4, 0.2, 0.1], 3), middle, tilt)], [15, 17, 19], (0.032 * Math.PI) / 3, 3e-5],
    ['two bricks that abut', [brick(0.33), brick(0.53)], [9, 9, 9], 0.048, 1e-5],
    ['their union', [combined('union', [brick(0.33), brick(0.53)])], [9, 9, 9], 0.048, 3e-5],
  ])('give the volume of %s', async (_, solids, counts, volume, allowed) => {
    expect(Math.abs(fractionsOf(await cut(solids, counts), 2)[1] - volume)).toBeLessThan(allowed);
  });

  test('are none where a box follows the grid', async () => expect((await cut([brick(0.3)], [10, 10, 20])).cuts.count).toBe(0));

  test('have weights that integrate x^2 y^2 over a circle, and its normals', async () => {
    const { labels, cuts } = await cut([at(ball(0.3, 2), [0.5, 0.5, 0])], [11, 11], () => true);
    const integrand = (voxel, point) =>
      placeOf([11, 11], voxel).reduce(
        (product, place, axis) => product * ((place + 0.5 + POINTS[placeOf([3, 3], point)[axis]]) / 11 - 0.5) ** 2,
        1,
      );
    const whole = range(9).map((point) =>
      placeOf([3, 3], point).reduce((product, digit) => product * (digit === 1 ? 8 / 18 : 5 / 18), 1),
    );
    const integral = sumOf(labels.keys(), (voxel) => {
      const weights = cuts.find(voxel)?.shares.find(({ label }) => label === 1).weights ?? (labels[voxel] ? whole : []);
      return sumOf(range(weights.length), (point) => weights[point] * integrand(voxel, point)) / 121;
    });
    expect(integral / ((Math.PI * 0.3 ** 6) / 24)).toBeCloseTo(1, 5);
    for (const { voxel, normal } of cuts) {
      const [x, y] = placeOf([11, 11], voxel).map((place) => place - 5);
      expect(Math.abs(dot(normal, [x, y, 0])) / Math.hypot(x, y)).toBeGreaterThan(0.99);
    }
  });
});

describe.each([
  [[7, 5], 1],
  [[6, 37], 2],
  [[5, 4, 3], 1],
  [[9, 3, 20], 3],
])('elements on a grid of %j with %i components', (counts, components) => {
  const random = new Random(countOf(counts));
  const vectorOf = () => range(3).map((axis) => (axis < counts.length ? random.between(-1, 1) : 0));
  const strains = range(counts.length * components).map(() => range(components).map(vectorOf));
  const mediumOf = () =>
    ((root) => plus(times(root, transposed(root)), identity(strains.length)))(
      tabulated(strains.length, strains.length, () => random.between(-1, 1)),
    );
  const media = [mediumOf(), mediumOf(), undefined];
  const skew = new Lattice(
    AT_REST.axes.slice(0, counts.length).map((axis) => axis.map((part, index) => part + 0.2 * vectorOf()[index])),
  );

  function systemOf(labels, threads, parity = 'periodic', own = { strains, media, lattice: skew }) {
    const partition = { counts, labels: sharedLabels(countOf(counts)), cuts: new CutCells() };
    partition.labels.set(labels);
    return new System(
      { voxel: new Voxel(own.strains, own.lattice.duals), partition, media: own.media, reference: own.media[0], parity },
      threads,
    );
  }

  test('the product agrees with plain Gauss quadrature of each element', () =>
    withThreads(run, async (threads) => {
      const labels = range(countOf(counts)).map(() => random.pick([0, 0, 0, 1, 1, 2]));
      const system = systemOf(labels, threads);
      const [{ solution, forces }, load] = [system.vectors, random.values(strains.length)];
      for (const values of solution) values.set(random.values(values.length));
      const { stresses, energy } = await system.multiply(solution, load);
      const [expected, sums] = [solution.map((values) => new Float64Array(values.length)), load.map(() => 0)];
      labels.forEach((label, voxel) => {
        const nodes = range(2 ** counts.length).map((corner) =>
          indexOf(
            counts,
            placeOf(counts, voxel).map((place, axis) => place + ((corner >> axis) & 1)),
          ),
        );
        for (const { gradients } of media[label] ? boxRule(skew.vectors) : []) {
          const strain = strains.map(
            (along, s) =>
              load[s] + sumOf(along.keys(), (a) => sumOf(nodes.keys(), (k) => dot(along[a], gradients[k]) * solution[a][nodes[k]])),
          );
          applied(media[label], strain).forEach((stress, s) => {
            sums[s] += stress / nodes.length;
            strains[s].forEach((along, a) =>
              nodes.forEach((node, k) => (expected[a][node] += (stress * dot(along, gradients[k])) / nodes.length)),
            );
          });
        }
      });
      forces.forEach((values, a) => expect(largestDifference(values, expected[a])).toBeLessThan(1e-11));
      expect(largestDifference(stresses, sums)).toBeLessThan(1e-9);
      expect(energy / (await fieldProduct(expected, solution, threads))).toBeCloseTo(1, 11);
    }));

  test.each(['periodic', 'sine', 'cosine'])('the %s preconditioner inverts a uniform grid', (parity) =>
    withThreads(run, async (threads) => {
      const axes = AT_REST.axes.slice(0, counts.length);
      const plain = {
        strains: axes.map((axis) => [axis]),
        media: [identity(counts.length, 2)],
        lattice: new Lattice(axes.map((axis, index) => scale(axis, 1 + index))),
      };
      const system = systemOf([], threads, parity, parity === 'periodic' ? { strains, media, lattice: skew } : plain);
      const { solution, direction } = system.vectors;
      const isHeld = (node) => parity === 'sine' && placeOf(system.nodes, node).includes(0);
      for (const values of solution) values.set(random.values(values.length).map((value, node) => (isHeld(node) ? 0 : value)));
      const { energy } = await system.multiply(solution);
      expect((await system.precondition(-1)) / energy).toBeCloseTo(1, 10);
      await system.advance(0, 0);
      const relative = (values) => values.map((value) => value - values[0]);
      solution.forEach((values, a) => expect(largestDifference(relative(direction[a]), relative(values))).toBeLessThan(1e-10));
    }),
  );
});

test.each([
  [
    [12, 9],
    [2, 3],
  ],
  [
    [15, 10, 8],
    [3, 2, 1],
  ],
])('a band on a grid of %j has the modes of the plain sum', (counts, band) =>
  withThreads(run, async (threads) => {
    const [values, modes] = [sharedZeros(countOf(counts)), sharedZeros(modesLength(band))];
    values.set(new Random(1).values(values.length));
    await new BandTransform(counts, band, 1, threads).toModes([values], [modes]);
    forEachMode(band, (place, indices) => {
      const angle = (point) =>
        -2 *
        Math.PI *
        innerProduct(
          indices,
          placeOf(counts, point).map((index, axis) => index / counts[axis]),
        );
      const expected = [Math.cos, Math.sin].map((wave) => sumOf(values.keys(), (point) => values[point] * wave(angle(point))));
      expect(largestDifference([modes[place], modes[place + 2]], expected)).toBeLessThan(1e-11);
    });
  }),
);

test('a diagonal stripe percolates along itself only, and an island not at all', () => {
  const directionsOf = (isSolid) => {
    const labels = Uint16Array.from(range(64), (voxel) => Number(isSolid(...placeOf([8, 8], voxel))));
    return percolatingDirections({ counts: [8, 8], labels, cuts: new CutCells() }, [false, true]);
  };
  expect(directionsOf((x, y) => (x + y) % 8 < 2).map(([x, y]) => x / y)).toEqual([-1]);
  expect(directionsOf((x, y) => (x + 2) % 8 < 4 && (y + 1) % 8 < 3)).toEqual([]);
  expect(directionsOf((x, y) => x === 3 || y === 5)).toHaveLength(2);
});

test.each([0.5, 1, 1.4, 2])('extrapolation finds an order of %f, and its error holds', (order) => {
  const levels = [8, 12, 16, 24, 32, 48].map((resolution) => ({
    resolution,
    values: [3 + resolution ** -order + resolution ** (-order - 1)],
  }));
  const found = extrapolate(levels, 1);
  expect(Math.abs(found.order - order)).toBeLessThan(0.15);
  expect(Math.abs(found.values[0] - 3)).toBeLessThan(found.error);
  expect(found.error).toBeLessThan(levels.at(-1).values[0] - 3);
});
