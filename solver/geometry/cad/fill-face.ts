/**
 * Fills a face's outline with few, sound elements. It starts from the constrained Delaunay triangles, and makes the flips,
 * moves and insertions that lower a cost. What stays unsound is refined by force, or asks for its wall to be divided.
 */
import type { PlanePoint } from '../../formats/imported.ts';
import { distance as planeDistance, mix as planeBetween } from '../planar/plane.ts';
import { CrossingSegmentsError, triangulatePolygon } from '../planar/triangulate.ts';
import type { Domain } from './domain.ts';
import type { Outline } from './outline.ts';
import { cornerAngle, Judge } from './quality.ts';
import { gridPlaces, ringPlaces } from './seeds.ts';
import { type Division, footOnWall, type Node, placeOnWall, sagOf, type Wall } from './sides.ts';
import { type Change, circumcenter, flattening, type Pair, pairUp, sidesOf, type Triangle, Triangles } from './triangles.ts';

/** Triangles and quadrilaterals, anticlockwise in the plane, or the divisions that must come first. */
export type Filling =
  | { readonly cells: readonly (readonly Node[])[]; readonly judge: Judge; readonly acceptable: boolean }
  | { readonly divisions: Division[] };

/** A triangle with a smaller angle has a cost, which grows toward that of an unsound one. */
const NEEDLE = (11 * Math.PI) / 180;
/** What an added node must gain. */
const NODE_COST = 0.3;
const PASSES = 24;

class Filler {
  readonly divisions: Division[] = [];
  private readonly outline: Outline;
  private readonly judge: Judge;
  private readonly triangles: Triangles;
  private readonly pinned: ReadonlySet<Node>;
  /** How many more changes may be weighed. After that only flips are, so that a hopeless face does not take long. */
  private effort: number;
  private pairs = new Map<Triangle, Pair>();
  /** Triangles for which no change was found that pays. */
  private readonly settled = new Set<Triangle>();

  constructor(outline: Outline, judge: Judge, triangles: readonly Triangle[], pinned: ReadonlySet<Node>) {
    this.outline = outline;
    this.pinned = pinned;
    this.effort = 1500 + 250 * triangles.length;
    this.judge = judge;
    this.triangles = new Triangles(judge, triangles);
  }

  private readonly costOf = (triangle: Triangle): number => {
    const { soundness, sharpest } = this.judge.grade(triangle);
    return soundness >= 1 ? 0.6 * Math.max(0, 1 - sharpest / NEEDLE) : 2 - Math.max(-3, soundness || 0);
  };

  private loose(): Triangle[] {
    this.pairs = pairUp(this.judge, this.triangles.all, this.costOf);
    return [...this.triangles.all].filter((triangle) => !this.pairs.has(triangle));
  }

  /** The fall in cost. A triangle in a sound quadrilateral costs nothing. */
  private gainOf({ removed, added }: Change): number {
    const widowed = removed
      .flatMap((triangle) => this.pairs.get(triangle)?.halves ?? [])
      .filter((half) => !removed.includes(half));
    const after = [...added, ...widowed];
    const pairs = pairUp(this.judge, after, this.costOf);
    const sum = (triangles: readonly Triangle[], paired: Map<Triangle, Pair>): number =>
      triangles.reduce((total, triangle) => total + (paired.has(triangle) ? 0 : this.costOf(triangle) + 0.02), 0);
    return sum(removed, this.pairs) - sum(after, pairs) - (NODE_COST * (added.length - removed.length)) / 2;
  }

  private apply(change: Change): void {
    const widowed = change.removed.flatMap((triangle) => this.pairs.get(triangle)?.halves ?? []);
    for (const half of widowed) this.pairs.delete(half);
    this.triangles.apply(change);
    const free = [...change.added, ...new Set(widowed.filter((half) => this.triangles.all.has(half)))];
    for (const [half, pair] of pairUp(this.judge, free, this.costOf)) this.pairs.set(half, pair);
    for (const side of change.added.flatMap(sidesOf)) this.settled.delete(this.triangles.across(...side)!);
  }

  private applyBest(changes: readonly (Change | undefined)[]): boolean {
    let [best, most]: [Change | undefined, number] = [undefined, 0.03];
    this.effort -= changes.length;
    for (const change of changes) {
      const gain = change ? this.gainOf(change) : 0;
      if (gain > most) [best, most] = [change, gain];
    }
    if (best) this.apply(best);
    return best !== undefined;
  }

  /** Flips of a triangle's sides, and moves and removals of its nodes that are on no wall. */
  private rearrangements(triangle: Triangle, moving: boolean): (Change | undefined)[] {
    const changes = sidesOf(triangle).map((side) => this.triangles.flip(triangle, ...side));
    for (const center of this.effort > 0 ? triangle : []) {
      const star = center.vertex === undefined && !this.pinned.has(center) ? this.triangles.star(triangle, center) : undefined;
      if (!star) continue;
      for (const neighbour of star.map((around) => around[(around.indexOf(center) + 1) % 3])) {
        changes.push(this.triangles.replace(star, center, neighbour));
        for (const share of moving ? [0.25, -0.2] : []) {
          changes.push(
            this.triangles.replace(star, center, this.outline.makeNode(planeBetween(center.place, neighbour.place, share))),
          );
        }
      }
    }
    return changes;
  }

  private insertion(triangle: Triangle, place: PlanePoint): Change | undefined {
    if (!Number.isFinite(place[0] + place[1])) return undefined;
    const { triangle: holder, wall } = this.triangles.walk(triangle, place);
    return wall ? undefined : this.triangles.insert(holder, this.outline.makeNode(place));
  }

  /** New nodes in the middle, off the shortest side and each curved one, and off the ends of a curved side. */
  private insertions(triangle: Triangle): (Change | undefined)[] {
    const { flat, back } = flattening(triangle);
    const points = triangle.map(({ place }) => flat(place));
    const sizes = points.map((point, side) => planeDistance(point, points[(side + 1) % 3]));
    const candidates = [circumcenter(points), planeBetween(points[0], planeBetween(points[1], points[2], 0.5), 2 / 3)];
    sidesOf(triangle).forEach(([from, to], side) => {
      const wall = this.judge.wall(from, to);
      const offset = (s: number, height: number): PlanePoint => {
        const [before, after] = [s - 0.01, s + 0.01].map((at) =>
          flat(wall ? placeOnWall(wall, at) : planeBetween(from.place, to.place, at)),
        );
        const [x, y] = planeBetween(before, after, 0.5);
        return [x - 50 * height * (after[1] - before[1]), y + 50 * height * (after[0] - before[0])];
      };
      if (wall?.bend) for (const s of [0, 0.5, 1]) for (const height of [0.35, 0.65, 1.1]) candidates.push(offset(s, height));
      if (sizes[side] === Math.min(...sizes)) candidates.push(offset(0.5, 2), offset(0.5, 4));
    });
    return candidates.map((point) => this.insertion(triangle, back(point)));
  }

  private improve(loose: readonly Triangle[]): boolean {
    let changed = false;
    for (const triangle of loose.toSorted((a, b) => this.costOf(b) - this.costOf(a))) {
      if (!this.triangles.all.has(triangle) || this.pairs.has(triangle) || this.settled.has(triangle)) continue;
      const cost = this.costOf(triangle);
      this.settled.add(triangle);
      if (
        this.applyBest(this.rearrangements(triangle, cost > 0.1)) ||
        (cost > 0.15 && this.effort > 0 && this.applyBest(this.insertions(triangle)))
      )
        changed = true;
    }
    return changed;
  }

  private ask(wall: Wall, near: Node): void {
    const foot = footOnWall(wall, near);
    const { flat } = flattening([near]);
    const [start, on, end] = [0, foot, 1].map((s) => flat(placeOnWall(wall, s)));
    // Opposite a near node, so that a thin face gets rectangles; otherwise in the middle.
    const close = planeDistance(on, flat(near.place)) < 2 * Math.min(planeDistance(on, start), planeDistance(on, end));
    this.divisions.push(wall.division(close ? foot : 0.5));
  }

  /** Refines an unsound triangle whatever it costs. */
  private force(triangle: Triangle): Change | undefined {
    const sides = sidesOf(triangle);
    const opposite = (side: number): Node => triangle[(side + 2) % 3];
    const largest = (values: number[]): number => values.indexOf(Math.max(...values));
    const bisect = (side: number): Change | undefined => {
      const [from, to] = sides[side];
      const middle = this.outline.makeNode(planeBetween(from.place, to.place, 0.5));
      return this.triangles.bisect(triangle, from, to, middle);
    };
    const reaches = sides.map((side) => this.judge.reach(...side));
    if (Math.max(...reaches) > 1) return bisect(largest(reaches));
    const { flat, back } = flattening(triangle);
    const points = triangle.map(({ place }) => flat(place));
    const longest = largest(points.map((point, side) => planeDistance(point, points[(side + 1) % 3])));
    const walls = sides.map((side) => this.judge.wall(...side));
    const sags = walls.map((wall) => (wall ? sagOf(wall) : 0));
    const obtuse = cornerAngle(triangle, [], (longest + 2) % 3) > 2.3;
    const side =
      !obtuse && Math.max(...sags) > 1e-3 * planeDistance(points[longest], points[(longest + 1) % 3]) ? largest(sags) : longest;
    const center = back(circumcenter(points));
    const blocking = walls[side] ?? (obtuse ? this.triangles.walk(triangle, center).wall : undefined);
    if (!blocking) return (obtuse ? this.insertion(triangle, center) : undefined) ?? bisect(longest);
    this.ask(blocking, opposite(side));
    return undefined;
  }

  /** `acceptable` says which triangles need no force. */
  fill(acceptable: (triangle: Triangle) => boolean, spare: number): (readonly Node[])[] {
    const most = spare + 10 * this.triangles.all.size;
    for (let pass = 0; pass < PASSES && this.divisions.length === 0 && this.triangles.all.size < most; pass++) {
      for (let round = 0; round < 12 && this.improve(this.loose()); round++);
      const unsound = this.loose().filter((triangle) => !acceptable(triangle));
      if (unsound.length === 0) break;
      for (const triangle of unsound) {
        const change = this.triangles.all.has(triangle) ? this.force(triangle) : undefined;
        if (!change) continue;
        this.apply(change);
        for (const added of change.added) this.settled.add(added);
      }
    }
    return [...this.loose(), ...[...new Set(this.pairs.values())].map(({ quadrilateral }) => quadrilateral)];
  }
}

/** Where `lenient`, any element is taken that is not folded and does not reach too far. */
export function fillFace(domain: Domain, outline: Outline, forbidden: ReadonlySet<number>, lenient: boolean): Filling {
  const { walls } = outline;
  const nodes = [...new Set(walls.flatMap(({ from, to }) => [from, to]))];
  const rings = ringPlaces(walls).map((place) => outline.makeNode(place));
  nodes.push(...rings, ...(domain.face.surface.plane ? [] : gridPlaces(walls)).map((place) => outline.makeNode(place)));
  const indices = new Map(nodes.map((node, index) => [node, index]));
  const judge = new Judge(domain, walls, forbidden);
  try {
    const segments = walls.map(({ from, to }) => [indices.get(from)!, indices.get(to)!] as const);
    const { triangles } = triangulatePolygon(
      nodes.map(({ place }) => place),
      segments,
    );
    const filler = new Filler(
      outline,
      judge,
      triangles.map((corners) => corners.map((corner) => nodes[corner])),
      new Set(rings),
    );
    const acceptable = (triangle: Triangle): boolean => {
      const { soundness, evenness } = judge.grade(triangle);
      return soundness >= 1 || (lenient && evenness > 0.02 && sidesOf(triangle).every((side) => judge.reach(...side) <= 1.5));
    };
    const cells = filler.fill(acceptable, lenient ? 1000 : 200);
    return filler.divisions.length > 0 ? { divisions: filler.divisions } : { cells, judge, acceptable: cells.every(acceptable) };
  } catch (error) {
    if (error instanceof CrossingSegmentsError) return { divisions: [walls[error.segment].division(0.5)] };
    throw error;
  }
}
