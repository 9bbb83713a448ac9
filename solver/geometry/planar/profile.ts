/** The outline of a 2D shape, with its Booleans and placement applied, for extruding and revolving. In metres. */
import type { Imported, PlanePoint } from '../../formats/imported.ts';
import type { Shape } from '../../model/model.ts';
import { profileParts } from './profile-parts.ts';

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

/** Refuses a shape that encloses nothing. */
export function profileOf(shape: Shape, imports: ReadonlyMap<string, Imported>): ProfilePart[] {
  return profileParts(shape, imports);
}
