/** The triangles of one face in its plane, the local changes that can be made to them, and their pairing into quadrilaterals. */
import type { PlanePoint } from '../../formats/imported.ts';
import { planeArea } from './domain.ts';
import type { Judge } from './quality.ts';
import type { Node, Wall } from './sides.ts';

/** Anticlockwise. */
export type Triangle = readonly Node[];

export interface Change {
  readonly removed: readonly Triangle[];
  readonly added: readonly Triangle[];
}

const sideKey = (from: Node, to: Node): number => from.id * 2 ** 26 + to.id;
export const sidesOf = (cell: readonly Node[]): [Node, Node][] =>
  cell.map((node, side) => [node, cell[(side + 1) % cell.length]]);
const apexOf = (triangle: Triangle, from: Node, to: Node): Node => triangle.find((node) => node !== from && node !== to)!;

/** Cartesian coordinates on the surface near some nodes, and the way back to the plane. */
export function flattening(nodes: readonly Node[]): {
  flat: (place: PlanePoint) => PlanePoint;
  back: (point: PlanePoint) => PlanePoint;
} {
  const [a, b, c] = [0, 1, 2].map((entry) => nodes.reduce((sum, { stretch }) => sum + stretch[entry], 0) / nodes.length);
  return { flat: ([x, y]) => [a * x + b * y, c * y], back: ([x, y]) => [(x - (b * y) / c) / a, y / c] };
}

export function circumcenter([a, b, c]: readonly PlanePoint[]): PlanePoint {
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const [toB, toC, twice] = [bx * bx + by * by, cx * cx + cy * cy, 2 * planeArea(a, b, c)];
  return [a[0] + (cy * toB - by * toC) / twice, a[1] + (bx * toC - cx * toB) / twice];
}

export class Triangles {
  readonly all = new Set<Triangle>();
  private readonly judge: Judge;
  private readonly bySide = new Map<number, Triangle>();

  constructor(judge: Judge, triangles: readonly Triangle[]) {
    this.judge = judge;
    this.apply({ removed: [], added: triangles });
  }

  apply({ removed, added }: Change): void {
    for (const triangle of removed) {
      this.all.delete(triangle);
      for (const side of sidesOf(triangle)) this.bySide.delete(sideKey(...side));
    }
    for (const triangle of added) {
      this.all.add(triangle);
      for (const side of sidesOf(triangle)) this.bySide.set(sideKey(...side), triangle);
    }
  }

  /** The triangle behind a side of another; none behind a wall. */
  across(from: Node, to: Node): Triangle | undefined {
    return this.judge.wall(from, to) ? undefined : this.bySide.get(sideKey(to, from));
  }

  flip(triangle: Triangle, from: Node, to: Node): Change | undefined {
    const other = this.across(from, to);
    if (!other) return undefined;
    const [near, far] = [apexOf(triangle, from, to), apexOf(other, from, to)];
    return valid({
      removed: [triangle, other],
      added: [
        [near, from, far],
        [far, to, near],
      ],
    });
  }

  /** The triangles round a node that is on no wall, anticlockwise. */
  star(triangle: Triangle, node: Node): Triangle[] | undefined {
    const star: Triangle[] = [];
    for (let next: Triangle | undefined = triangle; next; next = this.across(next[(next.indexOf(node) + 2) % 3], node)) {
      if (next === star[0]) return star;
      star.push(next);
    }
    return undefined;
  }

  /** Puts another node in the place of the centre of a star. If that is one of its neighbours, the centre vanishes. */
  replace(star: readonly Triangle[], center: Node, other: Node): Change | undefined {
    const added = star
      .filter((triangle) => !triangle.includes(other))
      .map((triangle) => triangle.map((node) => (node === center ? other : node)));
    return valid({ removed: star, added });
  }

  /** Walks straight from the middle of a triangle to the one that holds a place, or to the wall in the way. */
  walk(start: Triangle, target: PlanePoint): { triangle: Triangle; wall?: Wall } {
    const [x, y] = [0, 1].map((axis) => start.reduce((sum, { place }) => sum + place[axis], 0) / 3);
    let triangle = start;
    for (let steps = this.all.size; steps > 0; steps--) {
      const exit = sidesOf(triangle).find(
        ([{ place: from }, { place: to }]) =>
          planeArea(from, to, target) < 0 && planeArea([x, y], target, from) <= 0 && planeArea([x, y], target, to) >= 0,
      );
      const next = exit && this.across(...exit);
      if (!next) return { triangle, wall: exit && this.judge.wall(...exit) };
      triangle = next;
    }
    return { triangle };
  }

  /** Bowyer and Watson's insertion into the triangle that holds the node, with circles as they are on the surface there. */
  insert(holder: Triangle, node: Node): Change | undefined {
    const { flat } = flattening([node]);
    const [x, y] = flat(node.place);
    const removed = [holder];
    const corners = new Set(holder);
    for (const triangle of removed) {
      for (const [from, to] of sidesOf(triangle)) {
        const other = this.across(from, to);
        if (!other || corners.has(apexOf(other, from, to))) continue;
        const points = other.map(({ place }) => flat(place));
        const center = circumcenter(points);
        if (Math.hypot(x - center[0], y - center[1]) >= Math.hypot(points[0][0] - center[0], points[0][1] - center[1])) continue;
        const apex = apexOf(other, from, to);
        if (planeArea(from.place, apex.place, node.place) <= 0 || planeArea(apex.place, to.place, node.place) <= 0) continue;
        removed.push(other);
        corners.add(apex);
      }
    }
    const rim = removed.flatMap(sidesOf).filter((side) => !removed.includes(this.across(...side)!));
    return valid({ removed, added: rim.map((side) => [...side, node]) });
  }

  /** Divides a side that is no wall, and both triangles on it. */
  bisect(triangle: Triangle, from: Node, to: Node, node: Node): Change | undefined {
    const other = this.across(from, to);
    if (!other) return undefined;
    const [near, far] = [apexOf(triangle, from, to), apexOf(other, from, to)];
    return valid({
      removed: [triangle, other],
      added: [
        [near, from, node],
        [to, near, node],
        [from, far, node],
        [far, to, node],
      ],
    });
  }
}

const valid = (change: Change): Change | undefined =>
  change.added.every(([a, b, c]) => planeArea(a.place, b.place, c.place) > 0) ? change : undefined;

export interface Pair {
  readonly halves: readonly [Triangle, Triangle];
  readonly quadrilateral: readonly Node[];
}

/** Joins neighbours into sound quadrilaterals: first those that are poor as triangles, and the best shapes. */
export function pairUp(judge: Judge, triangles: Iterable<Triangle>, costOf: (triangle: Triangle) => number): Map<Triangle, Pair> {
  const bySide = new Map<number, Triangle>();
  const options = new Map<Triangle, Pair[]>();
  const ranked: { pair: Pair; rank: number }[] = [];
  for (const triangle of triangles) {
    options.set(triangle, []);
    for (const [from, to] of sidesOf(triangle)) {
      bySide.set(sideKey(from, to), triangle);
      const other = bySide.get(sideKey(to, from));
      if (!other || judge.wall(from, to)) continue;
      const quadrilateral = [from, apexOf(other, from, to), to, apexOf(triangle, from, to)];
      const { soundness } = judge.grade(quadrilateral);
      if (!(soundness >= 1)) continue;
      const pair: Pair = { halves: [triangle, other], quadrilateral };
      for (const half of pair.halves) options.get(half)!.push(pair);
      ranked.push({ pair, rank: soundness + Math.min(1, costOf(triangle)) + Math.min(1, costOf(other)) });
    }
  }
  const pairs = new Map<Triangle, Pair>();
  const take = (pair: Pair): void => pair.halves.forEach((half) => pairs.set(half, pair));
  for (const { pair } of ranked.sort((a, b) => b.rank - a.rank)) if (!pair.halves.some((half) => pairs.has(half))) take(pair);
  // A triangle that is left over takes its neighbour's partner's place, if that one finds another, and so on.
  const partner = ({ halves }: Pair, half: Triangle): Triangle => halves[halves[0] === half ? 1 : 0];
  const rematch = (triangle: Triangle, seen: Set<Triangle>): boolean =>
    options.get(triangle)!.some((pair) => {
      const neighbour = partner(pair, triangle);
      if (seen.has(neighbour) || seen.size > 24) return false;
      const ousted = pairs.has(neighbour) ? partner(pairs.get(neighbour)!, neighbour) : undefined;
      if (ousted && !rematch(ousted, seen.add(neighbour).add(ousted))) return false;
      take(pair);
      return true;
    });
  for (const triangle of options.keys()) if (!pairs.has(triangle)) rematch(triangle, new Set([triangle]));
  return pairs;
}
