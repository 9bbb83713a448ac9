/**
 * Surfaces of revolution about the z axis, from meridians in (radius, z) that have the material on their left.
 * A meridian gives four quadrilaterals of a quarter turn; one that ends on the axis gives those and a square in the middle.
 */
import type { PlanePoint } from '../../formats/imported.ts';
import type { Vector } from '../../model/model.ts';
import { add, between } from '../../numerics/vector.ts';
import type { ProfilePart, ProfilePiece } from '../planar/profile.ts';
import { reversed } from './charts.ts';
import { mapped, type Facet, type Surface } from './surface.ts';

export interface Meridian {
  /** Meridians meet where these are equal. */
  readonly from: PlanePoint;
  readonly to: PlanePoint;
  /** Undefined where it is straight. From an end on the axis, the radius must be odd in the parameter, and z even. */
  readonly at?: (t: number) => PlanePoint;
  readonly patch: number;
  readonly groups: readonly string[];
}

const QUARTER = Math.PI / 2;
const QUADRANTS = [0, 1, 2, 3];
/** The corners of the middle square, in the unit disc. */
const SQUARE: readonly Vector[] = [[0.55, 0, 0], [0, 0.55, 0], [-0.55, 0, 0], [0, -0.55, 0]];
/** A ring is split where its outer radius is more than this many times its inner one. */
const WIDEST_RING = 6;

function curveOf({ from, to, at }: Meridian): (t: number) => PlanePoint {
  return at ?? ((t): PlanePoint => [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])]);
}

const turned = ([radius, z]: PlanePoint, quarters: number): Vector => [
  radius * Math.cos(quarters * QUARTER),
  radius * Math.sin(quarters * QUARTER),
  z,
];

function narrowed(meridian: Meridian): Meridian[] {
  const [first, second] = [meridian.from[0], meridian.to[0]];
  if (meridian.at || first * second === 0 || Math.max(first / second, second / first) <= WIDEST_RING) return [meridian];
  const middle = curveOf(meridian)((Math.sqrt(first * second) - first) / (second - first));
  return [{ ...meridian, to: middle }, { ...meridian, from: middle }].flatMap(narrowed);
}

export function revolved(meridians: readonly Meridian[]): Surface {
  const points: Vector[] = [];
  const rings = new Map<string, number[]>();
  const ringAt = (point: PlanePoint): number[] => {
    const ring = rings.get(point.join()) ?? QUADRANTS.map((quadrant) => points.push(turned(point, quadrant)) - 1);
    rings.set(point.join(), ring);
    return ring;
  };
  const facets = meridians.flatMap(narrowed).flatMap((meridian): Facet[] => {
    const { from, to, patch, groups } = meridian;
    const curve = curveOf(meridian);
    const band = (first: number[], second: number[], chartOf: (quadrant: number, u: number, v: number) => Vector): Facet[] =>
      QUADRANTS.map((quadrant) => {
        const next = (quadrant + 1) % 4;
        const vertices = [first[quadrant], first[next], second[next], second[quadrant]];
        return { vertices, chart: (u, v) => chartOf(quadrant, u, v), patch, groups };
      });
    if (from[0] > 0 && to[0] > 0) return band(ringAt(from), ringAt(to), (quadrant, u, v) => turned(curve(v), quadrant + u));

    // The unit disc, with the distance from its centre as the meridian's parameter from the axis.
    const outward = from[0] === 0;
    const lift = ([x, y]: Vector): Vector => {
      const t = Math.hypot(x, y);
      const [radius, z] = curve(outward ? t : 1 - t);
      return t === 0 ? [0, 0, z] : [(radius * x) / t, (radius * y) / t, z];
    };
    const square = SQUARE.map((corner) => points.push(lift(corner)) - 1);
    const onSquare = (side: number, u: number): Vector => between(SQUARE[side], SQUARE[(side + 1) % 4], u);
    const middle = (u: number, v: number): Vector => lift(between(onSquare(0, u), onSquare(2, 1 - u), v));
    const cap = [
      { vertices: square, chart: meridian.at && middle, patch, groups },
      ...band(ringAt(outward ? to : from), square, (quadrant, u, v) =>
        lift(between(turned([1, 0], quadrant + u), onSquare(quadrant, u), v)),
      ),
    ];
    return outward ? cap.map(reversed) : cap;
  });
  return { points, facets };
}

function path(corners: readonly PlanePoint[]): Meridian[] {
  return corners.slice(1).map((to, patch) => ({ from: corners[patch], to, patch, groups: [] }));
}

export const cylinderSurface = (radius: number, height: number): Surface =>
  revolved(
    path([
      [0, 0],
      [radius, 0],
      [radius, height],
      [0, height],
    ]),
  );
export const discSurface = (radius: number): Surface => revolved(path([[radius, 0], [0, 0]]));

/** The extrusion of a profile of circles about one centre, in fewer elements than caps of triangles take; else undefined. */
export function extrudedRings(parts: readonly ProfilePart[], height: number): Surface | undefined {
  const { outer: [first] } = parts[0];
  if (first.type !== 'arc') return undefined;
  const [x, y] = first.center;
  const radiusOf = (piece: ProfilePiece): number =>
    piece.type === 'arc' && Math.hypot(piece.center[0] - x, piece.center[1] - y) <= 1e-13 * piece.radius ? piece.radius : NaN;
  const isCircle = (loop: readonly ProfilePiece[]): boolean =>
    loop.every((piece) => radiusOf(piece) > 0 && piece.edge === loop[0].edge);
  if (!parts.every(({ outer, holes }) => [outer, ...holes].every(isCircle))) return undefined;
  const [low, high] = [Math.min(0, height), Math.max(0, height)];
  const meridians = parts.flatMap(({ outer: [rim], holes }, part) => {
    const bore = holes[0]?.[0];
    const [inner, outer] = [bore ? radiusOf(bore) : 0, radiusOf(rim)];
    const sides = path([[inner, low], [outer, low], [outer, high], [inner, high], [inner, low]]).slice(0, bore ? 4 : 3);
    return sides.map((side, index) => ({ ...side, patch: 4 * part + index, groups: [[], rim.groups, [], bore?.groups][index] }));
  });
  return mapped(revolved(meridians), (point) => add(point, [x, y, 0]));
}

export function torusSurface(major: number, minor: number): Surface {
  const at = (quarters: number): PlanePoint => [major + minor * Math.cos(quarters * QUARTER), minor * Math.sin(quarters * QUARTER)];
  return revolved(QUADRANTS.map((arc) => ({ from: at(arc), to: at((arc + 1) % 4), at: (t) => at(arc + t), patch: 0, groups: [] })));
}

/** Undefined where the profile meets the axis in a point or a cone, where no chart is smooth, or goes past it. */
export function revolvedProfile(parts: readonly ProfilePart[]): Surface | undefined {
  const loops = parts.flatMap(({ outer, holes }) => [outer, ...holes]);
  const slack = 1e-9 * loops.flat().reduce((most, { from }) => Math.max(most, Math.abs(from[0])), 0);
  const snapped = (point: PlanePoint): PlanePoint => (Math.abs(point[0]) <= slack ? [0, point[1]] : point);
  const meridians: Meridian[] = [];
  for (const loop of loops) {
    for (const piece of loop) {
      const [from, to] = [snapped(piece.from), snapped(piece.to)];
      const straight = piece.type === 'line';
      if (straight && from[0] === 0 && to[0] === 0) continue;
      const radii = Array.from({ length: 63 }, (_, index) => piece.at((index + 1) / 64)[0]);
      if (
        Math.min(from[0], to[0]) < 0 ||
        Math.min(...radii) <= slack ||
        (from[0] * to[0] === 0 && !crossesSquarely(piece, slack))
      )
        return undefined;
      const names = { patch: piece.edge, groups: piece.groups };
      if (straight) meridians.push({ from, to, ...names });
      else if (loop.length > 2) meridians.push({ from, to, at: piece.at, ...names });
      else {
        // Two vertices may be joined by only one edge.
        const middle = piece.at(0.5);
        meridians.push(
          { from, to: middle, at: (t) => piece.at(t / 2), ...names },
          { from: middle, to, at: (t) => piece.at(0.5 + t / 2), ...names },
        );
      }
    }
  }
  return revolved(meridians);
}

function crossesSquarely(piece: ProfilePiece, slack: number): boolean {
  if (piece.type === 'line') return Math.abs(piece.from[1] - piece.to[1]) <= 1e-3 * slack;
  if (piece.type === 'ellipse' && Math.abs(piece.majorAxis[0] * piece.majorAxis[1]) > 1e-12) return false;
  return (piece.type === 'arc' || piece.type === 'ellipse') && Math.abs(piece.center[0]) <= slack;
}
