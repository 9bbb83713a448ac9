/** The geometry of a cell, as a polynomial. Offsets from a nearby anchor keep their digits however small the cell is. */
import type { Box, Vector } from '../../model/model.ts';
import { accumulate, entryOf, largestOf, range } from '../../numerics/arrays.ts';
import { add, addScaled, boxOf, cross, distance, dot, length, normalize, scale, subtract, ZERO } from '../../numerics/vector.ts';
import {
  basisOrders,
  type CellShape,
  cellRule,
  clampToShape,
  CORNERS,
  type Degrees,
  degreesFor,
  joinRows,
  keyOf,
  lattice,
  MIDDLES,
  mix,
  onEdge,
  orthonormalAt,
  project,
  QUADRILATERAL,
  raised,
  type ReferencePoint,
  SEGMENT,
  TRIANGLE,
} from './reference.ts';

export interface Patch {
  readonly shape: CellShape;
  readonly anchor: Vector;
  readonly degrees: Degrees;
  /** x, y, z of the offset for each monomial (2u - 1)^i (2v - 1)^j of the full rectangle of degrees, j running fastest. */
  readonly monomials: Float64Array;
}

export interface SurfacePoint {
  /** From the anchor. */
  readonly offset: Vector;
  readonly alongU: Vector;
  /** On a segment, the unit vector along z. */
  readonly alongV: Vector;
}

export function surfacePoint({ shape, degrees, monomials }: Patch, [u, v]: ReferencePoint): SurfacePoint {
  const s = 2 * u - 1;
  const t = 2 * v - 1;
  const offset: [number, number, number] = [0, 0, 0];
  const alongU: [number, number, number] = [0, 0, 0];
  const alongV: [number, number, number] = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    let value = 0;
    let byS = 0;
    let byT = 0;
    for (let i = degrees[0]; i >= 0; i--) {
      let inner = 0;
      let slope = 0;
      for (let j = shape === TRIANGLE ? degrees[1] - i : degrees[1]; j >= 0; j--) {
        slope = slope * t + inner;
        inner = inner * t + monomials[3 * (i * (degrees[1] + 1) + j) + axis];
      }
      byS = byS * s + value;
      value = value * s + inner;
      byT = byT * s + slope;
    }
    offset[axis] = value;
    alongU[axis] = 2 * byS;
    alongV[axis] = 2 * byT;
  }
  if (shape === SEGMENT) alongV[2] = 1;
  return { offset, alongU, alongV };
}

export const offsetAt = (patch: Patch, point: ReferencePoint): Vector => surfacePoint(patch, point).offset;
export const positionAt = (patch: Patch, point: ReferencePoint): Vector => add(patch.anchor, offsetAt(patch, point));
/** The normal times the Jacobian. */
export const areaVector = ({ alongU, alongV }: SurfacePoint): Vector => cross(alongU, alongV);

/** Where a chart's Jacobian vanishes, as at a cusp, the derivatives a little way in stand in for those at the point. */
export function regularPoint(patch: Patch, point: ReferencePoint): SurfacePoint {
  const here = surfacePoint(patch, point);
  return length(areaVector(here)) > 1e-5 * sizeOf(patch).area ? here : surfacePoint(patch, mix(point, MIDDLES[patch.shape], 1e-3));
}

/** The unit normal, out of the back side. */
export const normalAt = (patch: Patch, point: ReferencePoint): Vector => normalize(areaVector(regularPoint(patch, point)));

/** The linear or bilinear patch through these offsets. */
export function flatPatch(anchor: Vector, corners: readonly Vector[]): Patch {
  const shape = corners.length as CellShape;
  const shares = {
    2: [
      [2, 2],
      [-2, 2],
    ],
    3: [
      [0, 2, 2],
      [-2, 0, 2],
      [-2, 2, 0],
      [0, 0, 0],
    ],
    4: [
      [1, 1, 1, 1],
      [-1, -1, 1, 1],
      [-1, 1, 1, -1],
      [1, -1, 1, -1],
    ],
  }[shape];
  const terms = shares.map((row) => row.reduce((sum, share, corner) => addScaled(sum, corners[corner], share / 4), ZERO));
  return { shape, anchor, degrees: degreesFor(shape, 1), monomials: joinRows(terms) };
}

/** The coefficients of x^0, x^1, ... in the Legendre polynomials that are orthonormal on [0, 1], with x = 2u - 1. */
function legendreMonomials(degree: number): number[][] {
  const rows = [[1], [0, 1]];
  for (let n = 2; n <= degree; n++) {
    rows.push(range(n + 1).map((power) => ((2 * n - 1) * (rows[n - 1][power - 1] ?? 0) - (n - 1) * (rows[n - 2][power] ?? 0)) / n));
  }
  return rows.map((row, n) => row.map((value) => value * Math.sqrt(2 * n + 1)));
}

const conversionCache = new Map<number, readonly Float64Array[]>();

/** The monomials of each orthonormal polynomial. Those of a triangle go by way of the square round it. */
function monomialsOfBasis(shape: CellShape, degrees: Degrees): readonly Float64Array[] {
  return entryOf(conversionCache, keyOf(shape, degrees), () => {
    const square = basisOrders(QUADRILATERAL, degrees);
    if (shape !== TRIANGLE) {
      const legendre = legendreMonomials(Math.max(...degrees));
      return square.map(([i, j]) => Float64Array.from(square, ([a, b]) => (legendre[i][a] ?? 0) * (legendre[j][b] ?? 0)));
    }
    const rule = cellRule(QUADRILATERAL, degrees, raised(QUADRILATERAL, degrees, 1));
    const values = rule.points.map((point) => orthonormalAt(shape, degrees, point));
    const ofSquare = monomialsOfBasis(QUADRILATERAL, degrees);
    return basisOrders(shape, degrees).map(([i, j], index) => {
      const monomials = new Float64Array(square.length);
      project(
        rule,
        values.map((row) => row[index]),
      ).forEach((share, place) => {
        if (square[place][0] + square[place][1] <= i + j) accumulate(monomials, ofSquare[place], share);
      });
      return monomials;
    });
  });
}

/** The least degrees whose dropped terms sum to less than the tolerance. */
function degreesWithin(shape: CellShape, most: Degrees, sizes: readonly number[], tolerance: number): Degrees {
  const orders = basisOrders(shape, most);
  const [alongU, alongV] = [0, 1].map((axis) => {
    const byOrder = new Float64Array(most[axis] + 1);
    orders.forEach((order, index) => (byOrder[shape === TRIANGLE ? order[0] + order[1] : order[axis]] += sizes[index]));
    let degree = most[axis];
    for (let dropped = byOrder[degree]; degree > 1 && dropped < tolerance; dropped += byOrder[degree]) degree--;
    return degree;
  });
  return degreesFor(shape, alongU, alongV);
}

/** The least-squares polynomial of the lowest degrees, up to `most`, that meets the tolerance. */
export function fitPatch(
  shape: CellShape,
  anchor: Vector,
  offsetOf: (point: ReferencePoint) => Vector,
  most: Degrees,
  tolerance: number,
): Patch {
  const rule = cellRule(shape, most, raised(shape, most, 1));
  // Fitting only the departure from the flat patch keeps rounding in proportion to that departure.
  const flat = flatPatch(anchor, CORNERS[shape].map(offsetOf));
  const samples = rule.points.map((point) => subtract(offsetOf(point), offsetAt(flat, point)));
  const [x, y, z] = [0, 1, 2].map((axis) =>
    project(
      rule,
      samples.map((sample) => sample[axis]),
    ),
  );
  const orders = basisOrders(shape, most);
  const sizes = orders.map(([i, j], index) => Math.sqrt((2 * i + 1) * (2 * j + 1)) * length([x[index], y[index], z[index]]));
  const degrees = degreesWithin(shape, most, sizes, tolerance);
  const monomials = new Float64Array(3 * (degrees[0] + 1) * (degrees[1] + 1));
  const conversion = monomialsOfBasis(shape, degrees);
  let kept = 0;
  orders.forEach(([i, j], index) => {
    if (shape === TRIANGLE ? i + j > degrees[0] : i > degrees[0] || j > degrees[1]) return;
    const shares = conversion[kept++];
    for (let term = 0; term < shares.length; term++) {
      monomials[3 * term] += shares[term] * x[index];
      monomials[3 * term + 1] += shares[term] * y[index];
      monomials[3 * term + 2] += shares[term] * z[index];
    }
  });
  basisOrders(QUADRILATERAL, flat.degrees).forEach(([i, j], term) => {
    for (let axis = 0; axis < 3; axis++) monomials[3 * (i * (degrees[1] + 1) + j) + axis] += flat.monomials[3 * term + axis];
  });
  return { shape, anchor, degrees, monomials };
}

export const isBilinear = ({ degrees }: Patch): boolean => degrees[0] < 2 && degrees[1] < 2;

/** A cell counts as flat within this share of its size. */
export const FLATNESS = 1e-13;

export function isFlat(patch: Patch): boolean {
  const [normal, { monomials }] = [normalAt(patch, MIDDLES[patch.shape]), patch];
  let warp = 0;
  for (let term = 3; term < monomials.length; term += 3)
    warp += Math.abs(dot(normal, [monomials[term], monomials[term + 1], monomials[term + 2]]));
  return warp < FLATNESS * sizeOf(patch).radius;
}

/** The largest distance from a function, at points of the outline, where a least-squares fit is at its worst. */
export function departureFrom(patch: Patch, offsetOf: (point: ReferencePoint) => Vector): number {
  const points = range(patch.shape).flatMap((edge) => [0, 0.21, 0.5].map((fraction) => onEdge(patch.shape, edge, fraction)));
  return largestOf(points, (point) => distance(offsetAt(patch, point), offsetOf(point)));
}

/** A 3 x 3 matrix, by rows. */
export type Frame = readonly [Vector, Vector, Vector];

export const transform = (frame: Frame, vector: Vector): Vector => [
  dot(frame[0], vector),
  dot(frame[1], vector),
  dot(frame[2], vector),
];

export function transformPatch(patch: Patch, frame: Frame): Patch {
  const terms = range(patch.monomials.length / 3).map((term) => {
    const [x, y, z] = patch.monomials.subarray(3 * term, 3 * term + 3);
    return transform(frame, [x, y, z]);
  });
  return { ...patch, anchor: transform(frame, patch.anchor), monomials: joinRows(terms) };
}

export interface PatchSize {
  readonly center: Vector;
  readonly radius: number;
  readonly box: Box;
  /** Of each edge, from corner to corner by way of its middle. */
  readonly edgeLengths: readonly number[];
  /** A segment's is its length. */
  readonly area: number;
  /** The area over the longest edge; a segment's is its length. */
  readonly width: number;
}

const sizeCache = new WeakMap<Patch, PatchSize>();

export function sizeOf(patch: Patch): PatchSize {
  return entryOf(sizeCache, patch, () => {
    const { shape, anchor } = patch;
    const offsets = (isBilinear(patch) ? CORNERS[shape] : lattice(shape, degreesFor(shape, 4))).map((point) =>
      offsetAt(patch, point),
    );
    const { min, max } = boxOf(offsets);
    const middle = scale(add(min, max), 0.5);
    const edgeLengths = range(shape).map((edge) => {
      const [from, via, to] = [0, 0.5, 1].map((fraction) => offsetAt(patch, onEdge(shape, edge, fraction)));
      return distance(from, via) + distance(via, to);
    });
    const rule = cellRule(shape, [0, 0], degreesFor(shape, isBilinear(patch) ? 1 : 3));
    const area = rule.points.reduce(
      (sum, point, index) => sum + rule.weights[index] * length(areaVector(surfacePoint(patch, point))),
      0,
    );
    const radius = largestOf(offsets, (offset) => distance(offset, middle));
    // A curved cell may bulge between the samples.
    const bulge = isBilinear(patch) ? 0 : 0.03 * radius;
    const box = { min: addScaled(add(anchor, min), [1, 1, 1], -bulge), max: addScaled(add(anchor, max), [1, 1, 1], bulge) };
    return {
      center: add(anchor, middle),
      radius: radius + bulge,
      box,
      edgeLengths,
      area,
      width: shape === SEGMENT ? area : area / Math.max(...edgeLengths),
    };
  });
}

/** One Gauss-Newton step toward the target; where that leaves the shape, the best of the steps along its edges. */
function stepToward(patch: Patch, point: ReferencePoint, target: Vector): ReferencePoint {
  const { shape } = patch;
  const { offset, alongU, alongV } = surfacePoint(patch, point);
  const miss = subtract(target, offset);
  const normal = cross(alongU, alongV);
  const square = dot(normal, normal);
  const free: ReferencePoint = [
    point[0] + dot(cross(miss, alongV), normal) / square,
    point[1] + dot(cross(alongU, miss), normal) / square,
  ];
  const clamped = clampToShape(shape, free);
  if (shape === SEGMENT || (clamped[0] === free[0] && clamped[1] === free[1])) return clamped;
  const missAt = ([u, v]: ReferencePoint): Vector => addScaled(addScaled(miss, alongU, point[0] - u), alongV, point[1] - v);
  let best = point;
  for (let edge = 0; edge < shape; edge++) {
    const [from, to] = [missAt(onEdge(shape, edge, 0)), missAt(onEdge(shape, edge, 1))];
    const run = subtract(from, to);
    const candidate = onEdge(shape, edge, Math.min(1, Math.max(0, dot(from, run) / dot(run, run))));
    if (length(missAt(candidate)) < length(missAt(best))) best = candidate;
  }
  return best;
}

/** The patch's nearest point to a position. */
export function nearestOn(patch: Patch, position: Vector): { readonly point: ReferencePoint; readonly distance: number } {
  const target = subtract(position, patch.anchor);
  let point = MIDDLES[patch.shape];
  let gap = distance(offsetAt(patch, point), target);
  for (let step = 0, share = 1; step < 40 && share > 0.05; step++) {
    const full = stepToward(patch, point, target);
    const next: ReferencePoint = [point[0] + share * (full[0] - point[0]), point[1] + share * (full[1] - point[1])];
    const nextGap = distance(offsetAt(patch, next), target);
    if (Math.abs(full[0] - point[0]) + Math.abs(full[1] - point[1]) < 1e-13 || Math.abs(nextGap - gap) < 1e-12 * gap) break;
    if (nextGap < gap) [point, gap] = [next, nextGap];
    else share /= 2;
  }
  return { point, distance: gap };
}
