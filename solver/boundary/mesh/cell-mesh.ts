/** The mesh that the engine refines: conforming cells with their own geometry and degrees, in scaled coordinates. */
import type { Vector } from '../../model/model.ts';
import { distance, subtract } from '../../numerics/vector.ts';
import { offsetAt, type Patch, sizeOf } from '../basis/patch.ts';
import { departureFrom, fitPatch } from '../basis/patch-fit.ts';
import { CORNERS, type CellShape, type Degrees, degreesFor, type ReferencePoint, SEGMENT } from '../basis/reference.ts';

export type ExactChart = (point: ReferencePoint) => Vector;

export interface Cell {
  readonly face: number;
  readonly vertices: readonly number[];
  readonly patch: Patch;
  /** Of the flux; the trace has one more. At least LEAST_DEGREE. */
  readonly degrees: Degrees;
  /** Cells cut from one by grading share this point, which keeps a stack of strips in one cluster. */
  readonly home: Vector;
  /** The measured distance of the patch from the true surface. */
  readonly deviation: number;
  /** Kept while the patch is not yet as accurate as wanted, so that parts of the cell are fitted afresh. */
  readonly chart?: ExactChart;
  /** Its degree has not been raised since it was made by halving. Decay is a noisy guide, so the two take turns. */
  readonly isFreshlyHalved?: boolean;
  /** The cell of the last solved mesh that it is part of, or at first the geometry's element, and where its corners lie in that. */
  readonly lineage?: { readonly cell: number; readonly corners: readonly ReferencePoint[] };
}

/** Three nested levels lie at, one below and two below a cell's degrees. */
export const LEAST_DEGREE = 2;

/** A line (in 2D, a point) or a corner where the field need not be smooth. */
export interface Feature {
  /** The field goes as distance^exponent, capped at 2. */
  readonly exponent: number;
  /** False where the surface and its conditions run on smoothly, so that the gradient has a limit. */
  readonly isSharp: boolean;
  /** Two faces leave it along the same tangent. */
  readonly isCusp?: boolean;
  /** It is not sharp, but layers pay all the same: where the curvature jumps, the stress goes as r log r. */
  readonly isRough?: boolean;
  /** Of the tip of a cone or a spike in 3D: the exponent with which the field reaches its value there. */
  readonly tipExponent?: number;
}

/** Below this exponent a higher degree gains too little, and only layers help. */
export const STRONG_EXPONENT = 0.85;

export const isStrong = (feature: Feature | undefined): boolean => feature !== undefined && feature.exponent < STRONG_EXPONENT;

/** An endless plane at a fixed value, below the cells: see ground.ts. */
export interface Ground {
  /** Along the last axis. */
  readonly height: number;
  /** The last face, which stands for the plane and has no cells. */
  readonly face: number;
  /** Those on it. An edge between two of them lies on it. */
  readonly vertices: ReadonlySet<number>;
}

export interface CellMesh {
  readonly dimension: 2 | 3;
  /** Each cell stands for the band that it sweeps about x = 0. */
  readonly isRevolved?: boolean;
  readonly ground?: Ground;
  readonly cells: readonly Cell[];
  /** Of the vertices of the first mesh, which keep their numbers. */
  readonly positions: readonly Vector[];
  readonly vertexCount: number;
  /** By `edgeKey`. The edges of one smooth stretch of a line share one object. */
  readonly lines: ReadonlyMap<number, Feature>;
  /** By vertex: in 3D, the tips, and where lines end, meet or turn. */
  readonly corners: ReadonlyMap<number, Feature>;
  /** Thin layers are quick to integrate only between quadrilaterals that line up, so refinement then makes no triangles of them. */
  readonly hasThinLayers?: boolean;
  /** A flat quadrilateral may end a cut if its edges differ by less than this factor, 2.5 by default. */
  readonly stoutness?: number;
  /** The rounding error of a position. */
  readonly noise: number;
}

const KEY_BASE = 2 ** 26;

export const edgeKey = (a: number, b: number): number => Math.min(a, b) * KEY_BASE + Math.max(a, b);
export const endsOfEdge = (key: number): [number, number] => [Math.floor(key / KEY_BASE), key % KEY_BASE];

export function edgeKeyOf({ vertices }: Pick<Cell, 'vertices'>, edge: number): number {
  return edgeKey(vertices[edge], vertices[(edge + 1) % vertices.length]);
}

/** How closely patches follow the surface, against their width, where a degree of 12 (in 2D, 16) can. */
export const patchAccuracy = (shape: CellShape): number => (shape === SEGMENT ? 1e-14 : 1e-10);

/** Fits a cell's geometry to the true surface. */
export function fitToChart(
  shape: CellShape,
  anchor: Vector,
  chart: ExactChart,
  noise: number,
): Pick<Cell, 'patch' | 'deviation' | 'chart'> {
  const offsetOf = (point: ReferencePoint): Vector => subtract(chart(point), anchor);
  const corners = CORNERS[shape].map(offsetOf);
  const shortest = Math.min(...corners.map((corner, index) => distance(corner, corners[(index + 1) % shape])));
  const tolerance = Math.max(patchAccuracy(shape) * shortest, noise);
  const patch = fitPatch(shape, anchor, offsetOf, degreesFor(shape, shape === SEGMENT ? 16 : 12), tolerance);
  const deviation = departureFrom(patch, offsetOf);
  return { patch, deviation, chart: deviation > 100 * tolerance ? chart : undefined };
}

export const homeOf = (patch: Patch): Vector => sizeOf(patch).center;

/** The same patch, measured from one of its corners, whose position is known exactly. */
export function anchorAt(patch: Patch, corner: number, position: Vector): Patch {
  const monomials = patch.monomials.slice();
  monomials.set(subtract([monomials[0], monomials[1], monomials[2]], offsetAt(patch, CORNERS[patch.shape][corner])));
  return { ...patch, anchor: position, monomials };
}
