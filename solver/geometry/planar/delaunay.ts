/**
 * A constrained Delaunay triangulation that takes points and segments one at a time, with exact predicates.
 * Triangle t runs anticlockwise through the half-edges 3t, 3t + 1, 3t + 2. Four far points frame all others, so no
 * insertion meets the hull. Points go in by Lawson's flips, segments by Sloan's.
 */
import { incircle, orient2d } from 'robust-predicates';
import type { PlanePoint } from '../../formats/imported.ts';

export const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previous = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);
export const triangleOf = (edge: number): number => (edge / 3) | 0;

const KEY = 2 ** 26;

export class Delaunay {
  readonly x: number[];
  readonly y: number[];
  /** The first of the frame's four points. Given points come before them, added ones after. */
  readonly frame: number;
  /** For each half-edge: where it starts, its other half (-1 on the frame), and how many segments lie on it. */
  readonly starts: number[] = [];
  readonly twins: number[] = [];
  readonly walls: number[] = [];
  /** For each triangle, the caller's own number. New triangles inherit it. */
  readonly labels: number[] = [];
  private readonly leaving: number[];
  private readonly middles = new Map<number, number>();
  private turn = 1;

  /** The points are only noted: `insert` puts each one in. */
  constructor(points: readonly PlanePoint[]) {
    this.x = points.map((point) => point[0]);
    this.y = points.map((point) => point[1]);
    this.leaving = points.map(() => -1);
    const [left, right] = [this.x.reduce((a, b) => Math.min(a, b)), this.x.reduce((a, b) => Math.max(a, b))];
    const [low, high] = [this.y.reduce((a, b) => Math.min(a, b)), this.y.reduce((a, b) => Math.max(a, b))];
    const margin = 3 * Math.max(right - left, high - low, 1e-9 * Math.abs(left), 1e-9 * Math.abs(low)) || 1;
    const first = (this.frame = this.addPoint(left - margin, low - margin));
    this.addPoint(right + margin, low - margin);
    this.addPoint(right + margin, high + margin);
    this.addPoint(left - margin, high + margin);
    this.setTriangle(this.newTriangle(0), first, first + 1, first + 2);
    this.setTriangle(this.newTriangle(0), first, first + 2, first + 3);
    this.link(2, 3, 0);
  }

  addPoint(x: number, y: number): number {
    this.x.push(x);
    this.y.push(y);
    return this.leaving.push(-1) - 1;
  }

  /** Positive where (x, y) is to the left of the line from a to b. */
  side(a: number, b: number, x: number, y: number): number {
    return -orient2d(this.x[a], this.y[a], this.x[b], this.y[b], x, y);
  }

  /** True where (x, y) is strictly inside the circumcircle of the triangle. */
  encircles(triangle: number, px: number, py: number): boolean {
    const { x, y, starts } = this;
    const a = starts[3 * triangle];
    const b = starts[3 * triangle + 1];
    const c = starts[3 * triangle + 2];
    return incircle(x[a], y[a], x[b], y[b], x[c], y[c], px, py) > 0;
  }

  /** The half-edges that start at a point, anticlockwise. */
  around(point: number): number[] {
    const edges: number[] = [];
    let edge = this.leaving[point];
    while (edge >= 0 && edge !== edges[0]) {
      edges.push(edge);
      edge = this.twins[previous(edge)];
    }
    return edges;
  }

  /** The half-edge from a to b, or -1. */
  edgeBetween(a: number, b: number): number {
    if (a >= this.frame && a < this.frame + 4) return this.twins[this.edgeBetween(b, a)] ?? -1;
    return this.around(a).find((edge) => this.starts[next(edge)] === b) ?? -1;
  }

  /** Puts in a noted point, walking from the triangle `near`. Gives the point, or the one already in that place. */
  insert(point: number, near = this.labels.length - 1): number {
    const { starts } = this;
    const [x, y] = [this.x[point], this.y[point]];
    const triangle = this.locate(x, y, near);
    let on = -1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (this.x[starts[edge]] === x && this.y[starts[edge]] === y) return starts[edge];
      if (this.side(starts[edge], starts[next(edge)], x, y) === 0) on = edge;
    }
    if (on >= 0) this.splitEdge(on, point);
    else this.fan(point, [3 * triangle, 3 * triangle + 1, 3 * triangle + 2], [triangle], [0, 0, 0]);
    return point;
  }

  /** True where a point that is on the edge but for rounding can divide it without folding a triangle. */
  canSplit(edge: number, x: number, y: number): boolean {
    const rim = [next(edge), previous(edge), next(this.twins[edge]), previous(this.twins[edge])];
    return rim.every((side) => this.side(this.starts[side], this.starts[next(side)], x, y) > 0);
  }

  splitEdge(edge: number, point: number): void {
    const twin = this.twins[edge];
    const wall = this.walls[edge];
    if (wall) this.noteMiddle(this.starts[edge], this.starts[twin], point);
    this.fan(
      point,
      [next(edge), previous(edge), next(twin), previous(twin)],
      [triangleOf(edge), triangleOf(twin)],
      [wall, 0, wall, 0],
    );
  }

  /**
   * Makes the segment a chain of edges, through any points that lie exactly on it. Where it crosses an earlier segment,
   * both are cut if `mayCross`; otherwise it stops and gives the ends of the wall in its way.
   */
  constrain(from: number, to: number, mayCross: boolean, count = 1): [number, number] | undefined {
    const pending = [[from, to]];
    for (let rounds = 0; pending.length > 0;) {
      const [a, b] = pending.pop()!;
      if (a === b) continue;
      const { crossed, reached } = this.trace(a, b);
      const wall = crossed.find((edge) => this.walls[edge] > 0);
      if (wall !== undefined) {
        if (!mayCross || rounds++ > this.x.length + 100) return [this.starts[wall], this.starts[next(wall)]];
        const middle = this.cutWall(wall, a, b);
        this.noteMiddle(a, b, middle);
        pending.push([middle, b], [a, middle]);
        continue;
      }
      this.force(a, reached, crossed, count);
      if (reached === b) continue;
      this.noteMiddle(a, b, reached);
      pending.push([reached, b]);
    }
    return undefined;
  }

  /** The points along a segment that was constrained, with both ends. */
  chain(from: number, to: number): number[] {
    const points = [from];
    for (const ahead = [to]; ahead.length > 0 && ahead.length <= this.x.length;) {
      const [a, b] = [points.at(-1)!, ahead.at(-1)!];
      const middle = this.middles.get(Math.min(a, b) * KEY + Math.max(a, b));
      if (middle === undefined) points.push(ahead.pop()!);
      else ahead.push(middle);
    }
    return points;
  }

  private noteMiddle(a: number, b: number, middle: number): void {
    if (middle !== a && middle !== b) this.middles.set(Math.min(a, b) * KEY + Math.max(a, b), middle);
  }

  /** The point where the line from a to b passes a wall: a new one, or the wall's nearer end if rounding leaves no room. */
  private cutWall(wall: number, a: number, b: number): number {
    const [c, d] = [this.starts[wall], this.starts[next(wall)]];
    const [first, second] = [this.side(a, b, this.x[c], this.y[c]), this.side(a, b, this.x[d], this.y[d])];
    const fraction = first / (first - second);
    const [x, y] = [this.x[c] + fraction * (this.x[d] - this.x[c]), this.y[c] + fraction * (this.y[d] - this.y[c])];
    if (!this.canSplit(wall, x, y)) return fraction < 0.5 ? c : d;
    const point = this.addPoint(x, y);
    this.splitEdge(wall, point);
    return point;
  }

  /** The half-edges that the line from a toward b crosses, from its right to its left, until it meets a point. */
  private trace(a: number, b: number): { crossed: number[]; reached: number } {
    const { starts, twins, x, y } = this;
    const sideOf = (point: number): number => this.side(a, b, x[point], y[point]);
    let edge = -1;
    for (const spoke of this.around(a)) {
      const end = starts[next(spoke)];
      const side = sideOf(end);
      if (side === 0 && (x[end] - x[a]) * (x[b] - x[a]) + (y[end] - y[a]) * (y[b] - y[a]) > 0)
        return { crossed: [], reached: end };
      if (side < 0 && sideOf(starts[previous(spoke)]) > 0) edge = next(spoke);
    }
    for (const crossed = [edge]; ; crossed.push(edge)) {
      const apex = starts[previous(twins[edge])];
      const side = sideOf(apex);
      if (side === 0) return { crossed, reached: apex };
      edge = side > 0 ? next(twins[edge]) : previous(twins[edge]);
    }
  }

  private force(a: number, b: number, crossed: readonly number[], count: number): void {
    const { starts, twins, x, y } = this;
    const apart = (p: number, q: number, r: number, s: number): boolean =>
      Math.sign(this.side(p, q, x[r], y[r])) * Math.sign(this.side(p, q, x[s], y[s])) < 0;
    const made: number[][] = [];
    for (let queue = crossed.map((edge) => [starts[edge], starts[next(edge)]]); queue.length > 0;) {
      const later: number[][] = [];
      for (const [p, q] of queue) {
        const edge = this.edgeBetween(p, q);
        const [r, s] = [starts[previous(edge)], starts[previous(twins[edge])]];
        if (apart(r, s, p, q)) {
          this.flip(edge);
          (apart(a, b, r, s) ? later : made).push([r, s]);
        } else later.push([p, q]);
      }
      queue = later.toReversed();
    }
    const edge = this.edgeBetween(a, b);
    this.link(edge, twins[edge], this.walls[edge] + count);
    const suspects = made.map(([p, q]) => this.edgeBetween(p, q)).filter((found) => found >= 0);
    this.legalize(
      suspects.flatMap((one) => [one, next(one), previous(one), next(twins[one]), previous(twins[one])]),
      true,
    );
  }

  /** A visibility walk. It leaves by edges in a varying order, as a fixed one can circle in a constrained triangulation. */
  private locate(x: number, y: number, near: number): number {
    const { starts, twins } = this;
    for (let triangle = near; ;) {
      this.turn = (this.turn * 75) % 65537;
      let edge = 3 * triangle + (this.turn % 3);
      let tried = 0;
      for (; tried < 3 && this.side(starts[edge], starts[next(edge)], x, y) >= 0; tried++) edge = next(edge);
      if (tried === 3) return triangle;
      triangle = triangleOf(twins[edge]);
    }
  }

  /** Replaces the triangles inside a rim of half-edges by a fan. `spokes` has the walls from the point to each start. */
  private fan(point: number, rim: readonly number[], reused: readonly number[], spokes: readonly number[]): void {
    const old = rim.map((edge) => [this.starts[edge], this.twins[edge], this.walls[edge], this.labels[triangleOf(edge)]]);
    const bases = old.map(([start, twin, wall, label], index) => {
      const triangle = reused[index] ?? this.newTriangle(label);
      this.labels[triangle] = label;
      this.setTriangle(triangle, start, old[(index + 1) % old.length][0], point);
      this.link(3 * triangle, twin, wall);
      return 3 * triangle;
    });
    bases.forEach((base, index) => this.link(base + 2, bases.at(index - 1)! + 1, spokes[index]));
    this.legalize(bases, false);
  }

  /** After a new point, only the edges opposite it can be illegal; otherwise all four round a flip can. */
  private legalize(stack: number[], allSides: boolean): void {
    while (stack.length > 0) {
      const edge = stack.pop()!;
      const twin = this.twins[edge];
      if (twin < 0 || this.walls[edge] > 0) continue;
      const apex = this.starts[previous(twin)];
      if (!this.encircles(triangleOf(edge), this.x[apex], this.y[apex])) continue;
      this.flip(edge);
      stack.push(edge, next(twin));
      if (allSides) stack.push(twin, next(edge));
    }
  }

  /** The triangles (a, b, c) and (b, a, d) become (d, b, c) and (c, a, d). */
  private flip(edge: number): void {
    const { starts, twins, walls, leaving } = this;
    const twin = twins[edge];
    const [before, twinBefore] = [previous(edge), previous(twin)];
    const [outer, outerWall] = [twins[before], walls[before]];
    leaving[starts[edge]] = next(twin);
    leaving[starts[twin]] = next(edge);
    starts[edge] = starts[twinBefore];
    starts[twin] = starts[before];
    this.link(edge, twins[twinBefore], walls[twinBefore]);
    this.link(twin, outer, outerWall);
    this.link(before, twinBefore, 0);
  }

  private newTriangle(label: number): number {
    this.starts.push(0, 0, 0);
    this.twins.push(-1, -1, -1);
    this.walls.push(0, 0, 0);
    return this.labels.push(label) - 1;
  }

  private setTriangle(triangle: number, a: number, b: number, c: number): void {
    this.starts[(this.leaving[a] = 3 * triangle)] = a;
    this.starts[(this.leaving[b] = 3 * triangle + 1)] = b;
    this.starts[(this.leaving[c] = 3 * triangle + 2)] = c;
  }

  private link(edge: number, twin: number, wall: number): void {
    this.twins[edge] = twin;
    this.walls[edge] = wall;
    if (twin < 0) return;
    this.twins[twin] = edge;
    this.walls[twin] = wall;
  }
}
