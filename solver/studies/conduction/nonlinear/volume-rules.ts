/**
 * Quadrature inside regions that have only a surface mesh: parallel lines are cut by the surface into chords, each with a Gauss rule.
 * In 2D the lines are Gauss's too, between the heights of corners and tangents. In 3D they form shifted Fibonacci lattices
 * across a direction that no usual face contains.
 */
import { isBilinear, offsetAt, type Patch, positionAt, sizeOf, surfacePoint } from '../../../boundary/basis/patch.ts';
import { degreesFor, lattice, type ReferencePoint } from '../../../boundary/basis/reference.ts';
import type { InteriorPoint } from '../../../boundary/fields/interior.ts';
import { type FieldSide, type LayerField } from '../../../boundary/fields/layer-field.ts';
import type { Vector } from '../../../model/model.ts';
import { Random } from '../../../model/random.ts';
import { clamp, entryOf, groupBy, range } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { findSwitch } from '../../../numerics/roots.ts';
import { addScaled, boxOf, cross, dot, normalize, scale } from '../../../numerics/vector.ts';
import { latticeCells } from '../../common/boundary/surface.ts';

export interface WeightedPoint extends InteriorPoint {
  readonly weight: number;
}

/** Where a line meets a side. */
interface Crossing {
  readonly along: number;
  readonly enters: boolean;
  readonly region: number;
}

/** On [0, 1], crowded toward both ends, where it makes a square root smooth. */
function crowdedRule(count: number): { node: number; weight: number }[] {
  const { nodes, weights } = gaussRule(count);
  return Array.from(nodes, (t, index) => ({ node: t * t * (3 - 2 * t), weight: 6 * t * (1 - t) * weights[index] }));
}

/** Calls back for each chord. A line that begins inside, as on an axis of revolution, does so at 0. */
function eachChord(
  crossings: readonly Crossing[],
  mayBeginInside: boolean,
  visit: (from: number, to: number, region: number) => void,
): void {
  for (const [region, own] of groupBy(crossings, (crossing) => crossing.region)) {
    const sorted = own.toSorted((a, b) => a.along - b.along);
    // The two sides of a sheet come in either order, so entries and exits are counted.
    let depth = mayBeginInside ? sorted.filter(({ enters }) => !enters).length - sorted.filter(({ enters }) => enters).length : 0;
    let last = 0;
    for (const { along, enters } of sorted) {
      if (depth > 0 && along > last + 1e-9) visit(last, along, region);
      [depth, last] = [depth + (enters ? 1 : -1), along];
    }
  }
}

function rootBetween(valueAt: (u: number) => number, from: number, to: number): number {
  const isRising = valueAt(to) > valueAt(from);
  return findSwitch((u) => valueAt(u) > 0 !== isRising, from, to, 46);
}

/** A part of a side along which y only rises or only falls. */
interface Arc {
  readonly side: FieldSide;
  readonly patch: Patch;
  readonly ends: readonly [number, number];
  readonly heights: readonly [number, number];
}

function arcsOf(side: FieldSide, patch: Patch): Arc[] {
  const slope = (u: number): number => surfacePoint(patch, [u, 0]).alongU[1];
  const turns = range(isBilinear(patch) ? 0 : 32).flatMap((step) =>
    slope(step / 32) > 0 === slope((step + 1) / 32) > 0 ? [] : rootBetween(slope, step / 32, (step + 1) / 32),
  );
  const ends = [0, ...turns, 1];
  const heights = ends.map((u) => positionAt(patch, [u, 0])[1]);
  return range(turns.length + 1).map((arc) => ({
    side,
    patch,
    ends: [ends[arc], ends[arc + 1]],
    heights: [heights[arc], heights[arc + 1]],
  }));
}

const MOST_POINTS = { 2: 400_000, 3: 60_000 };

function* planeRules(field: LayerField, sides: readonly FieldSide[]): Generator<WeightedPoint[][]> {
  const arcs = sides.flatMap((side) => arcsOf(side, field.cells[side.cell].patch));
  // An end is a corner or a tangent, unless the next arc goes on in the same direction.
  const tips = arcs
    .filter(({ ends }) => ends[1] - ends[0] > 1e-7)
    .flatMap(({ side, patch, ends, heights }) =>
      ends.map((u, end) => ({
        height: heights[end],
        x: positionAt(patch, [u, 0])[0],
        isTop: heights[end] > heights[1 - end],
        isSharp: u % 1 === 0 && (field.cells[side.cell].sharpness & (1 << u)) !== 0,
      })),
    );
  const goesOn = (tip: (typeof tips)[number]): boolean =>
    tips.some((other) => other.isTop !== tip.isTop && Math.abs(other.height - tip.height) + Math.abs(other.x - tip.x) < 1e-10);
  const heights = tips.flatMap((tip) => (tip.isSharp || !goesOn(tip) ? tip.height : [])).toSorted((a, b) => a - b);
  const bands = heights.slice(1).flatMap((top, index) => (top - heights[index] > 1e-9 ? [[heights[index], top]] : []));
  const tallest = Math.max(...bands.map(([bottom, top]) => top - bottom));
  for (let count = 6, round = 0; ; count = Math.ceil(1.5 * count), round++) {
    const points: WeightedPoint[] = [];
    const along = crowdedRule(count);
    for (const [bottom, top] of bands) {
      // An even number keeps the lines off the middle of a band, where two cells of a symmetric shape meet.
      for (const line of crowdedRule(2 * Math.max(1 + round, Math.ceil((count / 2) * Math.sqrt((top - bottom) / tallest))))) {
        const y = bottom + line.node * (top - bottom);
        const crossings = arcs
          .filter(({ heights: [first, last] }) => first > y !== last > y)
          .map(({ side, patch, ends, heights: [first, last] }): Crossing => {
            const u = rootBetween((each) => offsetAt(patch, [each, 0])[1] + patch.anchor[1] - y, ...ends);
            return { along: positionAt(patch, [u, 0])[0], enters: last > first === side.isFront, region: side.region };
          });
        eachChord(crossings, field.isRevolved === true, (from, to, region) => {
          for (const { node, weight } of along) {
            const x = from + node * (to - from);
            points.push({
              position: [x, y, 0],
              region,
              weight: weight * (to - from) * line.weight * (top - bottom) * (field.isRevolved ? 2 * Math.PI * x : 1),
            });
          }
        });
      }
    }
    yield [points];
    if (round > 0 && (count > 100 || 2.25 * points.length > MOST_POINTS[2])) return;
  }
}

const DIRECTION = normalize([0.5377, 0.6389, 0.5501]);
const ACROSS = normalize(cross(DIRECTION, [0.31, -0.83, 0.2]));
const UP = cross(DIRECTION, ACROSS);
const project = (position: Vector): Vector => [dot(position, ACROSS), dot(position, UP), dot(position, DIRECTION)];

/** A flat piece of a side, seen along the lines. */
interface Facet {
  readonly side: FieldSide;
  readonly patch: Patch;
  readonly places: readonly ReferencePoint[];
  readonly corners: readonly Vector[];
}

/** All cells are divided alike, so that the facets meet without gaps. */
function facetsOf(field: LayerField, sides: readonly FieldSide[]): Facet[] {
  const steps = sides.every(({ cell }) => isBilinear(field.cells[cell].patch))
    ? 1
    : clamp(Math.round(Math.sqrt(20_000 / sides.length)), 3, 48);
  return sides.flatMap((side) => {
    const { patch } = field.cells[side.cell];
    const places = lattice(patch.shape, degreesFor(patch.shape, steps));
    const [corners, cells] = [places.map((place) => project(positionAt(patch, place))), latticeCells(patch.shape, steps)];
    return range(cells.length / 3).map((facet) => {
      const own = cells.slice(3 * facet, 3 * facet + 3);
      return { side, patch, places: own.map((index) => places[index]), corners: own.map((index) => corners[index]) };
    });
  });
}

/** From the facet, and then by Newton's method on the cell itself, unless the line grazes it. */
function crossingOf({ side, patch, places, corners }: Facet, x: number, y: number): Crossing[] {
  const shares = range(3).map((corner) => {
    const [a, b] = [corners[(corner + 1) % 3], corners[(corner + 2) % 3]];
    return (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
  });
  if (!shares.every((share) => share > 0) && !shares.every((share) => share < 0)) return [];
  const whole = shares[0] + shares[1] + shares[2];
  const blend = (values: readonly (readonly number[])[], axis: number): number =>
    (shares[0] * values[0][axis] + shares[1] * values[1][axis] + shares[2] * values[2][axis]) / whole;
  let [along, u, v] = [blend(corners, 2), blend(places, 0), blend(places, 1)];
  for (let step = 0; step < 5 && Math.abs(u - 0.5) + Math.abs(v - 0.5) < 1.3; step++) {
    const { offset, alongU, alongV } = surfacePoint(patch, [u, v]);
    const [here, byU, byV] = [addScaled(patch.anchor, offset, 1), alongU, alongV].map(project);
    const [right, up, determinant] = [x - here[0], y - here[1], byU[0] * byV[1] - byU[1] * byV[0]];
    if (Math.hypot(right, up) < 1e-9 * sizeOf(patch).radius) {
      if (determinant * whole > 0) along = here[2];
      break;
    }
    [u, v] = [u + (right * byV[1] - up * byV[0]) / determinant, v + (up * byU[0] - right * byU[1]) / determinant];
  }
  return [{ along, enters: whole > 0 === side.isFront, region: side.region }];
}

const SHIFTS = 4;
const BINS = 64;

function* solidRules(field: LayerField, sides: readonly FieldSide[]): Generator<WeightedPoint[][]> {
  const facets = facetsOf(field, sides);
  const { min, max } = boxOf(facets.flatMap(({ corners }) => corners));
  const binOf = (value: number, axis: number): number => Math.floor((BINS * (value - min[axis])) / (max[axis] - min[axis]));
  const bins = new Map<number, Facet[]>();
  for (const facet of facets) {
    const box = boxOf(facet.corners);
    for (let column = binOf(box.min[0], 0); column <= binOf(box.max[0], 0); column++)
      for (let row = binOf(box.min[1], 1); row <= binOf(box.max[1], 1); row++)
        entryOf(bins, (BINS + 1) * row + column, () => []).push(facet);
  }
  const random = new Random(1);
  for (let [stride, count, round] = [13, 21, 0]; ; [stride, count, round] = [stride + count, stride + 2 * count, round + 1]) {
    const { nodes, weights } = gaussRule(Math.min(3 + round, 12));
    const along = Array.from(nodes, (node, index) => ({ node, weight: weights[index] }));
    const rules = range(SHIFTS).map(() => {
      const [points, shift] = [[] as WeightedPoint[], [random.between(0, 1), random.between(0, 1)]];
      for (let line = 0; line < count; line++) {
        const [x, y] = [line, line * stride].map(
          (steps, axis) => min[axis] + ((steps / count + shift[axis]) % 1) * (max[axis] - min[axis]),
        );
        const crossings = (bins.get((BINS + 1) * binOf(y, 1) + binOf(x, 0)) ?? []).flatMap((facet) => crossingOf(facet, x, y));
        const foot = addScaled(scale(ACROSS, x), UP, y);
        eachChord(crossings, false, (from, to, region) => {
          for (const { node, weight } of along)
            points.push({
              position: addScaled(foot, DIRECTION, from + node * (to - from)),
              region,
              weight: (weight * (to - from) * (max[0] - min[0]) * (max[1] - min[1])) / count,
            });
        });
      }
      return points;
    });
    // A slender body is met by few of the lines.
    const chords = Math.min(...rules.map(({ length }) => length)) / along.length;
    if (chords >= 8) yield rules;
    else round--;
    if (2.6 * rules.flat().length > MOST_POINTS[3] || count > 1e6) return;
  }
}

/** Finer and finer sets of rules. Those of one set are alike but for a shift. */
export function volumeRules(field: LayerField, regions: readonly number[]): Iterable<WeightedPoint[][]> {
  const sides = field.sides.filter(({ region }) => regions.includes(region));
  return (field.dimension === 2 ? planeRules : solidRules)(field, sides);
}
