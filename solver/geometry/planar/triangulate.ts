/** Constrained Delaunay triangulation of a region of the plane that is given by its bounding segments. */
import type { PlanePoint } from '../../formats/imported.ts';
import { Delaunay, triangleOf } from './delaunay.ts';
import { refine, type Refinement } from './refine.ts';

export type TriangulateOptions = Refinement;

export interface Triangulation {
  /** The given points, at their own indices, then the added ones. */
  readonly points: PlanePoint[];
  /** Anticlockwise. Of given points that are equal, only the first is used. */
  readonly triangles: [number, number, number][];
  /** For each given segment, its points from start to end: its own two, given ones exactly on it, and any added there. */
  readonly chains: number[][];
}

export class CrossingSegmentsError extends Error {
  /** The index of a segment that crosses an earlier one. */
  readonly segment: number;

  constructor(segment: number) {
    super(`Segment ${segment} crosses an earlier one.`);
    this.name = 'CrossingSegmentsError';
    this.segment = segment;
  }
}

/**
 * The region is what lies behind an odd number of segments, whichever way they run, so it may have holes and several
 * pieces; a segment given twice is an edge inside it. Points on no segment become vertices if they are in the region.
 * Segments may touch and overlap; if they cross, this throws `CrossingSegmentsError`. About O(n log n).
 */
export function triangulatePolygon(
  points: readonly PlanePoint[],
  segments: readonly (readonly [number, number])[],
  options: TriangulateOptions = {},
): Triangulation {
  if (points.length === 0) return { points: [], triangles: [], chains: [] };
  const { mesh, used } = triangulatePoints(points);
  segments.forEach(([from, to], index) => {
    if (mesh.constrain(used[from], used[to], false)) throw new CrossingSegmentsError(index);
  });
  labelByParity(mesh);
  refine(mesh, options);
  const renumber = (point: number): number => (point < mesh.frame ? point : point - 4);
  const triangles: [number, number, number][] = [];
  mesh.labels.forEach((label, triangle) => {
    const corner = (index: number): number => renumber(mesh.starts[3 * triangle + index]);
    if (label >= 0) triangles.push([corner(0), corner(1), corner(2)]);
  });
  const added = mesh.x.slice(mesh.frame + 4).map((x, index): PlanePoint => [x, mesh.y[mesh.frame + 4 + index]]);
  const chains = segments.map(([from, to]) => mesh.chain(used[from], used[to]).map(renumber));
  return { points: [...points, ...added], triangles, chains };
}

/**
 * The Delaunay triangulation of the points, and for each the first that equals it. They go in by rounds of growing size,
 * each a scattered sample in Z order: that keeps both the walks and the flips few.
 */
export function triangulatePoints(points: readonly PlanePoint[]): { mesh: Delaunay; used: Int32Array } {
  if (!points.every(([x, y]) => Number.isFinite(x + y))) throw new RangeError('A point to triangulate is not finite.');
  const mesh = new Delaunay(points);
  const [left, low] = [mesh.x[mesh.frame], mesh.y[mesh.frame]];
  const cell = Math.max(mesh.x[mesh.frame + 2] - left, mesh.y[mesh.frame + 2] - low) / 2 ** 22;
  const keys = new Float64Array(points.length);
  const used = new Int32Array(points.length);
  const byPlace = Array.from(points.keys()).sort((a, b) => mesh.x[a] - mesh.x[b] || mesh.y[a] - mesh.y[b] || a - b);
  const distinct = byPlace.filter((index, rank) => {
    const before = byPlace[rank - 1];
    const repeats = rank > 0 && mesh.x[before] === mesh.x[index] && mesh.y[before] === mesh.y[index];
    used[index] = repeats ? used[before] : index;
    return !repeats;
  });
  for (const index of distinct) {
    const [column, row] = [(mesh.x[index] - left) / cell, (mesh.y[index] - low) / cell];
    let key = 16 - (Math.clz32(Math.imul(index + 1, 0x9e3779b1)) >> 1);
    for (let bit = 21; bit >= 0; bit--) key = 4 * key + 2 * ((column >> bit) & 1) + ((row >> bit) & 1);
    keys[index] = key;
  }
  for (const index of distinct.sort((a, b) => keys[a] - keys[b])) mesh.insert(index);
  return { mesh, used };
}

/** Labels triangles 0 inside and -1 outside. Those at the frame are outside even if the segments leave a gap. */
function labelByParity(mesh: Delaunay): void {
  const { labels, starts, twins, walls, frame } = mesh;
  const UNSEEN = -2;
  labels.fill(UNSEEN);
  let front = Array.from(starts.keys())
    .filter((edge) => starts[edge] >= frame)
    .map(triangleOf);
  for (let label = -1; front.length > 0; label = -1 - label) {
    const behind: number[] = [];
    while (front.length > 0) {
      const triangle = front.pop()!;
      if (labels[triangle] !== UNSEEN) continue;
      labels[triangle] = label;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (twins[edge] >= 0) (walls[edge] % 2 ? behind : front).push(triangleOf(twins[edge]));
      }
    }
    front = behind;
  }
}
