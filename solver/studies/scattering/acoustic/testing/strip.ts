/**
 * The strip from x = -1 to 1 on y = 0, under a plane wave, by collocation at Chebyshev points with a product rule for the logarithm.
 * With S the single layer, a soft strip has S sigma = p. A rigid one has (d^2/dx^2 + k^2) S mu = -dp/dy, which is integrated
 * twice as Hallen did, with mu zero at both ends. The error falls exponentially with the points.
 */
import type { Complex } from '../../../../model/results.ts';
import { range, sumOf } from '../../../../numerics/arrays.ts';
import { complex, NOUGHT, polar, product, stretched, timesI } from '../../../../numerics/complex.ts';
import { hankels } from '../../../../numerics/hankel.ts';
import { applied, inverse } from '../../../../numerics/small-matrix.ts';
import { EULER_GAMMA } from '../../../../numerics/special.ts';
import { total } from './series.ts';

const COUNT = 48;
const ANGLES = range(COUNT).map((node) => (Math.PI * (node + 0.5)) / COUNT);
const NODES = ANGLES.map(Math.cos);

/** The weights of values at the nodes in a sum over Chebyshev orders. */
const byOrders = (node: number, termOf: (order: number) => number): number =>
  sumOf(range(COUNT), (order) => ((order ? 2 : 1) / COUNT) * Math.cos(order * ANGLES[node]) * termOf(order));

/** Of a density that is its value at the node over sqrt(1 - x^2). */
function singleLayer(k: number, row: number, node: number): Complex {
  const gap = Math.abs(NODES[row] - NODES[node]);
  const ofLogarithm = byOrders(node, (order) => (order ? Math.cos(order * ANGLES[row]) / order : Math.LN2) / 2);
  if (row === node) return complex(ofLogarithm - (Math.log(k / 2) + EULER_GAMMA) / (2 * COUNT), Math.PI / (4 * COUNT));
  const [{ re: first, im: second }] = hankels(complex(k * gap));
  return complex(
    first * ofLogarithm + (Math.PI / COUNT) * ((first * Math.log(gap)) / (2 * Math.PI) - second / 4),
    (Math.PI * first) / (4 * COUNT),
  );
}

function solved(rows: readonly (readonly Complex[])[], right: readonly Complex[]): Complex[] {
  const real = rows.flatMap((row) => [row.flatMap(({ re, im }) => [re, -im]), row.flatMap(({ re, im }) => [im, re])]);
  const parts = applied(
    inverse(real),
    right.flatMap(({ re, im }) => [re, im]),
  );
  return range(COUNT).map((node) => complex(parts[2 * node], parts[2 * node + 1]));
}

/** The far field in each direction, for a wave of amplitude 1 toward `angle`. */
export function stripFarField(k: number, isSoft: boolean, angle: number): (direction: number) => Complex {
  const matrix = range(COUNT).map((row) => range(COUNT).map((node) => singleLayer(k, row, node)));
  const wave = NODES.map((x) => polar(1, k * x * Math.cos(angle)));
  const ends = [1, -1].map((end) => [
    ...range(COUNT).map((node) => complex(byOrders(node, (order) => end ** order))),
    NOUGHT,
    NOUGHT,
  ]);
  const density = isSoft
    ? solved(matrix, wave)
    : solved(
        [...matrix.map((row, node) => [...row, polar(1, k * NODES[node]), polar(1, -k * NODES[node])]), ...ends],
        [...wave.map((value) => stretched(timesI(value), -1 / (k * Math.sin(angle)))), NOUGHT, NOUGHT],
      );
  return (direction) => {
    const integral = total(
      density.map((value, node) => product(value, polar(Math.PI / COUNT, -k * NODES[node] * Math.cos(direction)))),
    );
    const factor = isSoft ? complex(-1) : complex(0, -k * Math.sin(direction));
    return product(product(integral, factor), polar(1 / Math.sqrt(8 * Math.PI * k), Math.PI / 4));
  };
}
