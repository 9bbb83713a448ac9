import { expect, test } from 'vitest';
import { largestOf, range, sharedZeros, sumOf } from '../../../../numerics/arrays.ts';
import { gaussRule } from '../../../../numerics/gauss.ts';
import { Random } from '../../../../model/random.ts';
import { identity } from '../../../../numerics/small-matrix.ts';
import { withThreads } from '../../../../numerics/threads.ts';
import { mandelFactor, PAIRS } from '../../../common/stiffness.ts';
import { addResponse, outputsOf, RADIAL, setGaussianRadials } from '../../green.ts';
import { Convolution } from './convolution.ts';
import { nodeCount, positionOf } from './node-box.ts';
import { layoutOf, spectraOf } from './spectra.ts';

const [PLANE, SPACE, SOLID] = [
  { dimension: 2, size: 2, kappa: 0 },
  { dimension: 3, size: 3, kappa: 0 },
  { dimension: 3, size: 6, kappa: 1 / 1.4 },
];
const squareOf = (x) => sumOf(x, (part) => part * part);
const delta = (i, j) => Number(i === j);

function kernelAt(host, [x, y, z = 0]) {
  setGaussianRadials(host.dimension, x * x + y * y + z * z, 1);
  return identity(host.size).map((unit) => {
    const column = new Float64Array(7);
    addResponse(host, x, y, z, unit, 0, column);
    return column;
  });
}

test('the radial functions have their unit values, and no step where their formula changes', () => {
  setGaussianRadials(3, 1, 1);
  [0.06606641, 0.03402679, 0.0080099].forEach((value, index) => expect(Math.abs(RADIAL[index] - value)).toBeLessThan(1e-8));
  for (const dimension of [2, 3]) {
    for (const squared of [1, 40]) {
      const [below, above] = [-1e-13, 1e-13].map((step) => (setGaussianRadials(dimension, squared + step, 1), [...RADIAL]));
      expect(largestOf(range(dimension), (index) => Math.abs(below[index] - above[index]))).toBeLessThan(1e-12);
    }
  }
});

test.each([PLANE, SPACE])('in $dimension dimensions the kernel is its integral form, and its trace the Gaussian', (host) => {
  const [{ dimension }, { nodes, weights }] = [host, gaussRule(40)];
  for (const point of [
    [0, 0, 0],
    [0.6, -0.4, 0.1],
    [1.3, 0.9, -0.7],
  ].map((own) => own.slice(0, dimension))) {
    const [kernel, peak] = [kernelAt(host, point), Math.PI ** (-dimension / 2)];
    expect(sumOf(range(dimension), (a) => kernel[a][a])).toBeCloseTo(peak * Math.exp(-squareOf(point)), 14);
    for (const [a, b] of PAIRS.filter((pair) => Math.max(...pair) < dimension)) {
      const at = (t) => t ** (dimension - 1) * (delta(a, b) - 2 * t * t * point[a] * point[b]) * Math.exp(-t * t * squareOf(point));
      expect(kernel[a][b]).toBeCloseTo(peak * sumOf(range(40), (node) => weights[node] * at(nodes[node])), 13);
    }
  }
});

test('the elastic kernel is the inverse transform of its symbol', () => {
  const [point, { nodes, weights }] = [[0.9, -0.5, 1.1], gaussRule(24)];
  const sums = identity(6, 0);
  for (const index of range(24 * 48)) {
    const [z, turn] = [nodes[index % 24], (Math.PI * Math.floor(index / 24)) / 24];
    const n = [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
    const along = sumOf(range(3), (axis) => n[axis] * point[axis]);
    // The integral of k^2 exp(-k^2/4) cos(k along) over all k, over (2 pi)^3, times the share of a hemisphere.
    const weight = (((1 - 2 * along ** 2) * Math.exp(-(along ** 2))) / Math.PI ** 1.5) * (weights[index % 24] / 48);
    PAIRS.forEach(([i, j], s) =>
      PAIRS.forEach(([k, l], t) => {
        const mixed = n[i] * n[k] * delta(j, l) + n[j] * n[k] * delta(i, l) + n[i] * n[l] * delta(j, k) + n[j] * n[l] * delta(i, k);
        sums[s][t] += weight * mandelFactor(6, s) * mandelFactor(6, t) * (mixed / 4 - SOLID.kappa * n[i] * n[j] * n[k] * n[l]);
      }),
    );
  }
  const kernel = kernelAt(SOLID, point);
  expect(
    largestOf(range(36), (entry) => Math.abs(kernel[entry % 6][(entry / 6) | 0] - sums[entry % 6][(entry / 6) | 0])),
  ).toBeLessThan(1e-12);
});

// A product gives the coefficients of Gaussians, which are summed here. Sources in the corners would show any wrapping round.
test.each([
  [PLANE, [23, 41, 1]],
  [SPACE, [14, 11, 17]],
  [SOLID, [11, 15, 13]],
])('the product by transforms is the direct sum, for %o', async (host, counts) => {
  const [box, random, outputs] = [{ origin: [0, 0, 0], spacing: 1, counts, margin: 0 }, new Random(1), outputsOf(host)];
  const nodes = range(nodeCount(box));
  const support = nodes.filter((node) => node === 0 || node === nodes.length - 1 || random.between(0, 1) < 0.3);
  const source = sharedZeros(host.size * support.length);
  source.forEach((_, index) => (source[index] = random.between(-1, 1)));
  const [whole, own] = [sharedZeros(outputs * nodes.length), sharedZeros(source.length)];
  await withThreads({ threads: 1, signal: new AbortController().signal, progress() {} }, async (threads) => {
    const convolution = new Convolution(await spectraOf(layoutOf(host, box, 1), threads), support, threads);
    await convolution.apply(source, whole, true);
    await convolution.apply(source, own);
  });
  const atSupport = (index) => whole[outputs * support[Math.floor(index / host.size)] + (index % host.size)];
  expect(largestOf(own.keys(), (index) => Math.abs(own[index] - atSupport(index)))).toBeLessThan(1e-13);
  for (const target of [counts.map((count) => Math.min(5, count - 1)), counts.map((count) => Math.max(0, count - 6))]) {
    const from = (node) => positionOf(box, node).map((part, axis) => target[axis] - part);
    const direct = new Float64Array(7);
    support.forEach((node, place) => {
      setGaussianRadials(host.dimension, squareOf(from(node)), 1);
      addResponse(host, ...from(node), source, host.size * place, direct);
    });
    for (const output of range(outputs)) {
      const sum = sumOf(nodes, (node) => whole[outputs * node + output] * Math.exp(-squareOf(from(node))));
      expect(Math.abs(sum / Math.PI ** (host.dimension / 2) - direct[output])).toBeLessThan(1e-12);
    }
  }
});
