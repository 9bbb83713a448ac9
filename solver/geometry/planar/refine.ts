/**
 * Delaunay refinement: a triangle that is too large or too thin gets a point at its circumcentre. Where that point would
 * crowd a segment, the segment is halved as in Ruppert's method or, if segments must stay whole, the triangle is left.
 */
import { type Delaunay, next, triangleOf } from './delaunay.ts';

export interface Refinement {
  /** The smallest angle to aim for, in degrees; at most 30. */
  readonly minAngle?: number;
  /** The side of the largest equilateral triangle wanted, everywhere or near a point. */
  readonly maxSize?: number | ((x: number, y: number) => number);
  /** Refinement stops after this many points. By default 200,000. */
  readonly maxAddedPoints?: number;
  /** Lets points be added on the segments too. Without it, angles and sizes beside a long segment may stay poor. */
  readonly splitSegments?: boolean;
}

/** Refines the triangles whose label is not negative. */
export function refine(mesh: Delaunay, { minAngle = 0, maxSize, maxAddedPoints = 200_000, splitSegments }: Refinement): void {
  if (!minAngle && maxSize === undefined) return;
  const { x, y, starts, labels } = mesh;
  const sizeAt = typeof maxSize === 'function' ? maxSize : (): number => maxSize ?? Infinity;
  const sine = Math.sin((Math.min(minAngle, 30) * Math.PI) / 180);
  const firstAdded = x.length;
  const span = (a: number, b: number): number => Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2);
  /** For a point added on a segment, that segment's ends. */
  const hosts = new Map<number, number[]>();

  /** Two points equally far from a sharp corner, one on each of its sides: no refinement mends the angle between them. */
  const spansCorner = (a: number, b: number): boolean => {
    const shared = hosts.get(a)?.filter((end) => hosts.get(b)?.includes(end)) ?? [];
    return shared.length === 1 && Math.abs(span(a, shared[0]) / span(b, shared[0]) - 1) < 1e-3;
  };

  /** Beside a given point the cut is at a power of two from it, so that cuts on its segments line up in shells. */
  const split = (edge: number): number => {
    const [a, b] = [starts[edge], starts[next(edge)]].sort((p, q) => p - q);
    const fraction = a < firstAdded && b >= firstAdded ? 2 ** Math.round(Math.log2(span(a, b) / 2)) / span(a, b) : 0.5;
    const [px, py] = [x[a] + fraction * (x[b] - x[a]), y[a] + fraction * (y[b] - y[a])];
    if (!mesh.canSplit(edge, px, py)) return -1;
    const point = mesh.addPoint(px, py);
    hosts.set(point, hosts.get(a) ?? hosts.get(b) ?? [a, b]);
    mesh.splitEdge(edge, point);
    return point;
  };

  const improve = (triangle: number): number => {
    const [a, b, c] = [starts[3 * triangle], starts[3 * triangle + 1], starts[3 * triangle + 2]];
    const [bx, by, cx, cy] = [x[b] - x[a], y[b] - y[a], x[c] - x[a], y[c] - y[a]];
    const twice = 2 * mesh.side(a, b, x[c], y[c]);
    const dx = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) / twice;
    const dy = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) / twice;
    const radius = Math.sqrt(dx * dx + dy * dy);
    if (!Number.isFinite(radius)) return -1;
    if (radius * Math.sqrt(3) <= sizeAt(x[a] + (bx + cx) / 3, y[a] + (by + cy) / 3)) {
      const shortest = Math.min(span(a, b), span(b, c), span(c, a));
      if (shortest >= 2 * radius * sine || shortest < 1e-13 * (Math.abs(x[a]) + Math.abs(y[a]))) return -1;
      if (shortest === span(a, b) ? spansCorner(a, b) : spansCorner(shortest === span(b, c) ? b : a, c)) return -1;
    }
    const [px, py] = [x[a] + dx, y[a] + dy];
    if (!mesh.encircles(triangle, px, py)) return -1;
    const { wall, home } = survey(mesh, triangle, px, py, splitSegments ? 0 : -0.5);
    if (wall >= 0) return splitSegments ? split(wall) : -1;
    return home < 0 ? -1 : mesh.insert(mesh.addPoint(px, py), home);
  };

  for (let queue = new Set(labels.keys()); queue.size > 0;) {
    const later = new Set<number>();
    for (const triangle of queue) {
      if (x.length - firstAdded >= maxAddedPoints) return;
      const point = labels[triangle] < 0 ? -1 : improve(triangle);
      if (point < 0) continue;
      later.add(triangle);
      for (const edge of mesh.around(point)) later.add(triangleOf(edge));
    }
    queue = later;
  }
}

/**
 * Searches the triangles that a new point would replace for the one that holds it, and for a wall that hides the point or
 * subtends at it an angle whose cosine is under the given one.
 */
function survey(mesh: Delaunay, first: number, px: number, py: number, cosine: number): { wall: number; home: number } {
  const { x, y, starts, twins, walls } = mesh;
  const cavity = new Set([first]);
  let home = -1;
  for (const triangle of cavity) {
    let holds = true;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const [a, b] = [starts[edge], starts[next(edge)]];
      const side = mesh.side(a, b, px, py);
      if (side < 0) holds = false;
      if (walls[edge] > 0) {
        const [ax, ay, bx, by] = [x[a] - px, y[a] - py, x[b] - px, y[b] - py];
        const crowded = ax * bx + ay * by < cosine * Math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by));
        if (side <= 0 || crowded) return { wall: edge, home };
      } else if (twins[edge] >= 0) {
        const beyond = triangleOf(twins[edge]);
        if (mesh.labels[beyond] >= 0 && mesh.encircles(beyond, px, py)) cavity.add(beyond);
      }
    }
    if (holds) home = triangle;
  }
  return { wall: -1, home };
}
