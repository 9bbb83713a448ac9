/**
 * Charts onto the true surface. An element is blended from its sides in the face's plane and mapped by the surface. What
 * that misses of the edges in space (CAD edges lie on their faces only to a tolerance) is blended in too, so neighbours agree.
 * Quadrilaterals take Coons's blend. Triangles take Szabo and Babuska's, a b bend((1 + b - a)/2) for the side between the
 * barycentric coordinates a and b, which is analytic at the corners.
 */
import type { PlanePoint } from '../../formats/imported.ts';
import type { Vector } from '../../model/model.ts';
import { add, addScaled, between, cross, distance, dot, length, normalize, subtract, ZERO } from '../../numerics/vector.ts';
import type { Chart } from '../boundary-mesh.ts';
import { mix as planeBetween } from '../planar/plane.ts';
import { cornerWeights, REFERENCE_CORNERS } from '../reference-shapes.ts';
import { areaVector } from '../spatial/charts.ts';
import type { Domain } from './domain.ts';
import type { Spoke } from './outline.ts';
import type { Node, Wall } from './sides.ts';
import { alongSegment } from './track.ts';

type Path = (s: number) => Vector;

/** Misses below this share of the coordinates are rounding. */
const ROUNDING = 2e-14;

const SAMPLES = [0.04, 0.17, 0.33, 0.52, 0.69, 0.86, 0.97];

/** Where on a side its bend is taken for a point of the element, and by what that is multiplied. */
function blendAt(weights: readonly number[], side: number): [number, number] {
  const [start, end] = [weights[side], weights[(side + 1) % weights.length]];
  if (weights.length === 3) return [(1 + end - start) / 2, start * end];
  const s = end + weights[(side + 2) % 4];
  return [s, (start + end) * s * (1 - s)];
}

export interface Fitted {
  readonly chart: Chart;
  /** The most by which the chart was lifted off the surface to meet its edges. */
  readonly deviation: number;
}

/** Moves a map onto given corners, and onto the paths of those sides that have one. */
function fitted(base: Chart, corners: readonly Vector[], paths: readonly (Path | undefined)[]): Fitted {
  const references = REFERENCE_CORNERS[corners.length];
  const gaps = corners.map((corner, index) => subtract(corner, base(...references[index])));
  const noise = ROUNDING * Math.max(...corners.map(length));
  let [deviation, largest] = [0, 0];
  const measure = (shift: Vector, at: PlanePoint): void => {
    largest = Math.max(largest, length(shift));
    if (length(shift) <= Math.max(noise, deviation)) return;
    const normal = normalize(areaVector(base, ...planeBetween(at, [0.3, 0.3], 1e-3)));
    deviation = Math.max(deviation, Math.abs(dot(shift, normal)) || 0);
  };
  gaps.forEach((gap, corner) => measure(gap, references[corner]));
  const misses = paths.map((path, side): Path | undefined => {
    if (!path) return undefined;
    const next = (side + 1) % corners.length;
    const miss: Path = (s) =>
      subtract(path(s), add(base(...planeBetween(references[side], references[next], s)), between(gaps[side], gaps[next], s)));
    const sampled = SAMPLES.map(miss);
    SAMPLES.forEach((s, index) => {
      measure(add(sampled[index], between(gaps[side], gaps[next], s)), planeBetween(references[side], references[next], s));
    });
    return sampled.some((sample) => length(sample) > noise) ? miss : undefined;
  });
  if (largest <= noise) return { chart: base, deviation };
  const chart: Chart = (u, v) => {
    const weights = cornerWeights(corners.length, [u, v]);
    let point = gaps.reduce((sum, gap, corner) => addScaled(sum, gap, weights[corner]), base(u, v));
    misses.forEach((miss, side) => {
      const [s, factor] = blendAt(weights, side);
      if (miss && s * (1 - s) > 1e-14 && factor !== 0) point = addScaled(point, miss(s), factor / (s * (1 - s)));
    });
    return point;
  };
  return { chart, deviation };
}

function pathOfWall(wall: Wall | undefined): Path | undefined {
  const segment = wall?.segment;
  return segment && ((s): Vector => segment.track.at(alongSegment(segment, wall.forward ? s : 1 - s)));
}

/** `walls` has an entry for each side, from each node to the next. */
export function chartOfCell(
  domain: Domain,
  nodes: readonly Node[],
  walls: readonly (Wall | undefined)[],
  corners: readonly Vector[],
): Fitted {
  const places = nodes.map(({ place }) => place);
  const bends = walls.map((wall) => wall?.bend);
  const base: Chart = (u, v) => {
    const weights = cornerWeights(places.length, [u, v]);
    let [x, y] = [0, 0];
    for (let side = 0; side < places.length; side++) {
      x += weights[side] * places[side][0];
      y += weights[side] * places[side][1];
      const bend = bends[side];
      if (!bend) continue;
      const [s, factor] = blendAt(weights, side);
      const [bendX, bendY] = bend.at(s);
      x += factor * bendX;
      y += factor * bendY;
    }
    return domain.at([x, y]);
  };
  return fitted(base, corners, walls.map(pathOfWall));
}

/**
 * The triangle from a pole to two spokes' ends. The surface's parameters are singular there, so its sides are blended in
 * space, and the blend is lifted onto the surface along one fixed direction.
 */
export function chartOfCap(domain: Domain, first: Spoke, second: Spoke, corners: readonly Vector[]): Fitted {
  const straight = (from: PlanePoint, to: PlanePoint, start: Vector, end: Vector): Path => {
    const gaps = [subtract(start, domain.at(from)), subtract(end, domain.at(to))];
    return (s) => add(domain.at(planeBetween(from, to, s)), between(gaps[0], gaps[1], s));
  };
  const [out, back] = [first, second].map(
    ({ wall, pole, rim }, index) => pathOfWall(wall) ?? straight(pole, rim.place, corners[0], corners[1 + index]),
  );
  const paths = [out, straight(first.rim.place, second.rim.place, corners[1], corners[2]), (s: number): Vector => back(1 - s)];
  const blend = fitted(
    (u, v) => addScaled(between(corners[0], corners[1], u), subtract(corners[2], corners[0]), v),
    corners,
    paths,
  ).chart;
  const guess = (u: number, v: number): PlanePoint => {
    const round = v / (u + v);
    return planeBetween(
      planeBetween(first.pole, second.pole, round),
      planeBetween(first.rim.place, second.rim.place, round),
      u + v,
    );
  };
  const up = normalize(
    [guess(0.5, 0), guess(0.25, 0.25), guess(0, 0.5)].reduce((sum, place) => add(sum, domain.normal(place)), ZERO),
  );
  const size = distance(corners[0], corners[1]);
  const lifted: Chart = (u, v) => {
    const target = blend(u, v);
    if (u + v < 1e-9) return target;
    let [x, y] = guess(u, v);
    for (let step = 0; step < 20; step++) {
      const [point, alongX, alongY] = domain.frame([x, y]);
      const miss = subtract(target, point);
      const area = dot(cross(alongX, alongY), up);
      const [stepX, stepY] = [dot(cross(miss, alongY), up) / area, dot(cross(alongX, miss), up) / area];
      // The last step is taken on the tangent plane.
      if (length(cross(miss, up)) < 1e-8 * size * (u + v) + 1e-13 * length(target))
        return addScaled(addScaled(point, alongX, stepX), alongY, stepY);
      x += stepX;
      y += stepY;
    }
    // Within its tolerance of a pole, an edge may have no surface beneath it.
    return target;
  };
  return fitted(lifted, corners, paths);
}
