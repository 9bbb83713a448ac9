/**
 * Polynomials on a cell. They are kept as coefficients of monomials in the coordinates (u, v) of its frame, from -1 to 1, in the
 * order 1, u, v, u^2, u v, v^2 and so on.
 */
import { normOf, range } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { kernels, reserve, view, withScratch } from '../../../numerics/wasm.ts';
import { panelsOf, visitPanel } from './panels.ts';
import type { Frame, Part } from './partition.ts';
import { polygonOf, scan, touchingPoints } from './polygons.ts';

export const countOf = (degree: number): number => ((degree + 1) * (degree + 2)) / 2;

/** The degrees of the field and of a formula's fit are at most these. */
export const [MOST_DEGREE, FIT_DEGREE] = [4, 7];

/** For each monomial, its powers of u and v. */
export const POWERS = range(FIT_DEGREE + 1).flatMap((degree) => range(degree + 1).map((power) => [degree - power, power]));

export function fillMonomials(degree: number, u: number, v: number, target: Float64Array, start: number): void {
  target[start] = 1;
  for (let level = 1, at = start + 1; level <= degree; level++) {
    for (let power = 0; power < level; power++, at++) target[at] = u * target[at - level];
    target[at] = v * target[at - level - 1];
    at++;
  }
}

/** Of any whole degree; an empty one is zero. */
export function polynomialAt(coefficients: Float64Array, u: number, v: number): number {
  const count = coefficients.length;
  if (count < 2) return count ? coefficients[0] : 0;
  const degree = (Math.sqrt(2 * count) | 0) - 1;
  let sum = 0;
  for (let power = degree; power >= 0; power--) {
    let inner = 0;
    for (let level = degree, at = count - 1 - degree + power; level >= power; at -= level--) inner = inner * u + coefficients[at];
    sum = sum * v + inner;
  }
  return sum;
}

export const inFrame = ({ cos, sin, middles, reaches }: Frame, x: number, y: number): [number, number] => [
  (cos * x + sin * y - middles[0]) / reaches[0],
  (cos * y - sin * x - middles[1]) / reaches[1],
];

/** Polynomials that are orthonormal in the mean over a cell, and a rule for that mean. */
export interface Basis {
  /** x and y of each point. */
  readonly points: Float64Array;
  /** The square root of each point's weight. The weights add up to 1. */
  readonly roots: Float64Array;
  /** The share by which the rule misses the cell's area. */
  readonly ruleError: number;
  /** For each polynomial, its values times `roots`. */
  readonly values: readonly Float64Array[];
  /** For each polynomial, its coefficients. One that the cell is too thin to tell from the earlier ones is zero. */
  readonly coefficients: readonly Float64Array[];
}

function ruleOf({ edges, frame, area }: Part, sag: number, degree: number): Pick<Basis, 'points' | 'roots' | 'ruleError'> {
  const { cos, sin, middles, reaches } = frame;
  const polygon = polygonOf(edges, sag);
  const levelOf = ([x, y]: readonly number[]): number => cos * x + sin * y;
  const [low, high] = [middles[0] - reaches[0], middles[0] + reaches[0]];
  const { nodes, weights } = gaussRule(degree + 2);
  const [points, shares]: number[][] = [[], []];
  // A curve may also run along the scan lines, or nearly so, where it ends.
  const isCurved = polygon.isSmooth.includes(1);
  const roots = isCurved ? [low, high, ...touchingPoints(polygon, -sin, cos).map(levelOf)] : [];
  const panels = panelsOf(low, high, {
    wishes: [{ low, high, width: (high - low) / (isCurved ? 2 : 1) }],
    kinks: polygon.corners.map(levelOf),
    roots,
    pointsPerWidth: degree + 3,
    leastPoints: polygon.corners.length > 12 ? 3 : 5,
  });
  for (const panel of panels) {
    visitPanel(panel, (level, weight) => {
      const places = scan(edges, cos, sin, level);
      for (let pair = 0; pair + 1 < places.length; pair += 2) {
        const length = places[pair + 1] - places[pair];
        nodes.forEach((node, index) => {
          const place = places[pair] + length * node;
          points.push(cos * level - sin * place, sin * level + cos * place);
          shares.push(weight * length * weights[index]);
        });
      }
    });
  }
  const total = shares.reduce((sum, share) => sum + share, 0);
  return {
    ruleError: Math.abs(total / area - 1),
    points: Float64Array.from(points),
    roots: Float64Array.from(shares, (share) => Math.sqrt(share / (total || 1))),
  };
}

/** By Gram and Schmidt's process, in the order of the monomials. */
export function basisOf(part: Part, sag: number, degree: number): Basis {
  const { points, roots, ruleError } = ruleOf(part, sag, degree);
  const [count, length] = [countOf(degree), roots.length];
  return withScratch(() => {
    // Each row has a polynomial's values, and after them its coefficients.
    const stride = length + count;
    const address = reserve(count * stride);
    const rows = view(address, count * stride).fill(0);
    const monomials = new Float64Array(count);
    roots.forEach((root, point) => {
      fillMonomials(degree, ...inFrame(part.frame, points[2 * point], points[2 * point + 1]), monomials, 0);
      for (let index = 0; index < count; index++) rows[index * stride + point] = root * monomials[index];
    });
    const all = range(count).map((index) => {
      const [own, row] = [address + 8 * index * stride, rows.subarray(index * stride, (index + 1) * stride)];
      row[length + index] = 1;
      for (let earlier = address; earlier < own; earlier += 8 * stride)
        kernels.addScaled(own, earlier, -kernels.dot(own, earlier, length), stride);
      const norm = Math.sqrt(kernels.dot(own, own, length));
      const growth = normOf(row.subarray(length)) / norm;
      const factor = growth < (index < countOf(MOST_DEGREE) ? 3e4 : 1e8) ? 1 / norm : 0;
      for (let entry = 0; entry < stride; entry++) row[entry] *= factor;
      return row.slice();
    });
    return {
      points,
      roots,
      ruleError,
      values: all.map((row) => row.subarray(0, length)),
      coefficients: all.map((row) => row.subarray(length)),
    };
  });
}
