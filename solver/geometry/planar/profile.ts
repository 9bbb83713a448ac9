/** The outline of a 2D shape, with its Booleans and placement applied, for extruding and revolving. In metres. */
import type { Imported, PlanePoint } from '../../formats/imported.ts';
import type { Shape } from '../../model/model.ts';
import { type Arc, type Curve, pointAt, sweptArea } from './curve.ts';
import { layOut } from './layout.ts';
import { figureOf, type Context } from './outline.ts';
import { along, cross, dot, minus, norm, times, unit } from './plane.ts';

export type PieceForm =
  | { readonly type: 'line' }
  /** At most a quarter turn. `sweep` is positive anticlockwise. */
  | { readonly type: 'arc'; readonly center: PlanePoint; readonly radius: number; readonly sweep: number }
  /** At most a quarter turn. `radii` are the major and the minor one; `majorAxis` is a unit vector. */
  | { readonly type: 'ellipse'; readonly center: PlanePoint; readonly radii: PlanePoint; readonly majorAxis: PlanePoint }
  /** One span of a spline, as a rational Bezier curve from `from` to `to`. Its degree is one less than its points. */
  | { readonly type: 'spline'; readonly controlPoints: readonly PlanePoint[]; readonly weights: readonly number[] }
  /** A smooth piece of a formula or a second-order mesh edge, known by `at`. A polynomial of degree 12 resolves it. */
  | { readonly type: 'curve' };

export type ProfilePiece = PieceForm & {
  /** `to` is the very same array as the next piece's `from`. */
  readonly from: PlanePoint;
  readonly to: PlanePoint;
  /** The exact curve, from 0 to 1. */
  readonly at: (t: number) => PlanePoint;
  /** Pieces with the same number make up one whole edge, such as a circle. */
  readonly edge: number;
  /** Its names in an imported file. */
  readonly groups: readonly string[];
};

/** One connected piece of the shape. Material lies to the left: `outer` runs anticlockwise, holes clockwise. */
export interface ProfilePart {
  readonly outer: readonly ProfilePiece[];
  readonly holes: readonly (readonly ProfilePiece[])[];
}

interface Link {
  readonly from: number;
  readonly to: number;
  readonly curve: Curve;
  readonly piece: ProfilePiece;
}

export interface Profile {
  readonly parts: readonly ProfilePart[];
  /** The furthest that the outline lies from the shape as it was given. */
  readonly deviation: number;
  /** What an imported drawing left in doubt. */
  readonly warnings: readonly string[];
}

/** Ends the refusal of a flat shape in a 3D model. */
export const USE_A_SWEEP = 'and the model is 3D. Make it the profile of an "extrude" or a "revolve".';

/** Refuses a shape that encloses nothing. */
export function profileOf(shape: Shape, imports: ReadonlyMap<string, Imported>): Profile {
  const context: Context = { imports, warnings: [], deviation: 0 };
  const { vertices, faces, regions, deviation } = layOut([{ figure: figureOf(shape, true, context), solid: true }], false);
  const links = regions.map((): Link[] => []);
  faces.forEach(({ back, groups, pieces }, edge) => {
    for (const { curve, from, to } of pieces) {
      const at = (t: number): PlanePoint => pointAt(curve, t);
      links[back].push({
        from,
        to,
        curve,
        piece: { ...formOf(curve), from: vertices[from], to: vertices[to], at, edge, groups },
      });
    }
  });
  const parts = links.map((own) => {
    const [outer, ...holes] = loopsOf(own)
      .map((loop) => ({ loop, area: loop.reduce((sum, { curve }) => sum + sweptArea(curve, loop[0].piece.from), 0) }))
      .sort((a, b) => b.area - a.area)
      .map(({ loop }) => loop.map(({ piece }) => piece));
    return { outer, holes };
  });
  return { parts, deviation: Math.max(deviation, context.deviation), warnings: context.warnings };
}

/** Simple loops. A walk that returns to any vertex of its own has closed one, so a hole that touches the rim stays a hole. */
function loopsOf(links: readonly Link[]): Link[][] {
  const leaving = new Map<number, Link[]>();
  for (const link of links) leaving.set(link.from, [...(leaving.get(link.from) ?? []), link]);
  const loops: Link[][] = [];
  for (const start of leaving.keys()) {
    const walk: Link[] = [];
    const visited = new Map<number, number>();
    for (let link = leaving.get(start)!.pop(); link; link = leaving.get(link.to)!.pop()) {
      visited.set(link.from, walk.push(link) - 1);
      if (!visited.has(link.to)) continue;
      loops.push(walk.splice(visited.get(link.to)!));
      for (const { from } of loops.at(-1)!) visited.delete(from);
    }
  }
  return loops;
}

function formOf(curve: Curve): PieceForm {
  if (curve.type === 'line') return { type: 'line' };
  if (curve.type === 'bezier') return { type: 'spline', controlPoints: curve.points, weights: curve.weights };
  return curve.type === 'arc' ? conicOf(curve) : { type: 'curve' };
}

function conicOf({ from, first, second, sweep }: Arc): PieceForm {
  const center = minus(from, first);
  // The parameter at which the radius is longest.
  const angle = Math.atan2(2 * dot(first, second), dot(first, first) - dot(second, second)) / 2;
  const major = along(times(first, Math.cos(angle)), second, Math.sin(angle));
  const radii: PlanePoint = [norm(major), Math.abs(cross(first, second)) / norm(major)];
  if (radii[0] - radii[1] > 1e-12 * radii[0]) return { type: 'ellipse', center, radii, majorAxis: unit(major) };
  return { type: 'arc', center, radius: norm(first), sweep: sweep * Math.sign(cross(first, second)) };
}
