/**
 * A face's outline in its plane, as walls between nodes. A pole, which is a whole line of that plane, is cut off by a cap
 * of triangles that get their charts in another way.
 */
import type { Brep, EdgeUse } from '../../formats/brep.ts';
import type { PlanePoint } from '../../formats/imported.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { cross, distance, length } from '../../numerics/vector.ts';
import { distance as planeDistance, mix as planeBetween } from '../planar/plane.ts';
import { conflictsOf, crossedCusps } from './conflicts.ts';
import type { Domain } from './domain.ts';
import { bendOf, NODES, tailOf } from './series.ts';
import { type Bend, bendFrom, type Division, type Node, nodeMaker, reverseWall, type Wall } from './sides.ts';
import { alongSegment, FIT, LARGEST_TURN, type Segment, turnOf } from './track.ts';
import type { Course, Wireframe } from './wireframe.ts';

/** A line from a pole to the rim of its cap. The first and last of a cap are walls. */
export interface Spoke {
  readonly pole: PlanePoint;
  readonly rim: Node;
  readonly wall: Wall | undefined;
}

export interface Cap {
  readonly vertex: number;
  readonly spokes: readonly Spoke[];
}

export interface Outline {
  readonly walls: Wall[];
  readonly caps: Cap[];
  /** While there are any, the outline cannot be meshed. */
  readonly divisions: Division[];
  readonly makeNode: (place: PlanePoint, vertex?: number) => Node;
}

/** A segment as one use of its edge sees it. */
interface Trace {
  readonly ends: readonly PlanePoint[];
  readonly bend: Bend | undefined;
  /** Where to divide it, if the surface turns too far or narrows too much along it, or its path is not simple enough. */
  readonly cut: number | undefined;
}

function traceOf(domain: Domain, use: EdgeUse, course: Course, segment: Segment): Trace {
  const placeAt = (s: number): PlanePoint => {
    const along = alongSegment(segment, s);
    const [stored, target] = [domain.placeOn(use, course.parameterAt(along)), segment.track.at(along)];
    // The stored path is only an approximation, with knots of its own; the projection of the edge is smooth.
    const projected = domain.stepToward(target, domain.stepToward(target, stored));
    return planeDistance(projected, stored) < 0.05 * (segment.end - segment.start) ? projected : stored;
  };
  const [ends, places] = [[placeAt(0), placeAt(1)], NODES.map(placeAt)];
  const chord = planeDistance(ends[0], ends[1]);
  const straight = places.every(
    (place, node) => planeDistance(place, planeBetween(ends[0], ends[1], NODES[node])) < 1e-11 * chord + 1e-12,
  );
  const [x, y] = [0, 1].map((axis) =>
    bendOf(
      ends[0][axis],
      ends[1][axis],
      places.map((place) => place[axis]),
    ),
  );
  const bend = straight ? undefined : bendFrom(x, y);
  const simple =
    !bend ||
    (tailOf(x) + tailOf(y) < 30 * FIT * chord + 100 * domain.face.tolerance &&
      bend.table.every(([a, b]) => Math.hypot(a, b) < 1.3 * chord));
  return { ends, bend, cut: simple && domain.turnAlong(placeAt) <= 1.1 * LARGEST_TURN ? narrowingCut(domain, placeAt) : 0.5 };
}

/** Toward a blunt tip, no element can span much of the fall in the surface's Jacobian. It is cut into equal ratios. */
function narrowingCut(domain: Domain, placeAt: (s: number) => PlanePoint): number | undefined {
  const levelAt = (s: number): number => {
    const [, alongX, alongY] = domain.frame(placeAt(s));
    return Math.log(length(cross(alongX, alongY)));
  };
  const [start, end] = [levelAt(0), levelAt(1)];
  const count = Math.ceil(Math.abs(end - start) / Math.log(3.8));
  // A Jacobian that falls to nothing marks a pinched corner, which no division cures.
  if (!(count > 1 && count < 6)) return undefined;
  const target = start < end ? start + ((end - start) * (count - 1)) / count : start + (end - start) / count;
  let [low, high] = [0, 1];
  while (high - low > 1e-9) {
    if (levelAt((low + high) / 2) > target === end > start) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return low;
}

/** Builds the outline of one face again and again, as its edges are divided. */
export class Outliner {
  private readonly domain: Domain;
  private readonly brep: Brep;
  private readonly wireframe: Wireframe;
  private readonly traces: Map<Segment, Trace>[];

  constructor(domain: Domain, brep: Brep, wireframe: Wireframe) {
    this.domain = domain;
    this.brep = brep;
    this.wireframe = wireframe;
    this.traces = domain.face.uses.map(() => new Map());
  }

  /** Whether the face has no area: its outline only runs out along some tracks and back. */
  isEmpty(): boolean {
    const { uses } = this.domain.face;
    const courses = [...new Set(uses.map(({ edge }) => this.wireframe.courses.get(edge)))].filter(
      (course) => course !== undefined,
    );
    const tracks = [...groupBy(courses, ({ track }) => track).values()];
    return tracks.every((sharing) => sharing.length === 2);
  }

  /** Where `lenient`, short walls are taken as they are. */
  outline(lenient: boolean): Outline {
    const { domain, wireframe } = this;
    const outline: Outline = { walls: [], caps: [], divisions: [], makeNode: nodeMaker(domain) };
    const poles = this.poles();
    const nodes = new Map<number, Node[]>();
    const nodeAt = (vertex: number, place: PlanePoint): Node => {
      const known = nodes.get(vertex) ?? [];
      const atPole = poles.some((pole) => pole.vertex === vertex);
      const node = known.find((other) => !atPole && this.coincide(vertex, other.place, place)) ?? outline.makeNode(place, vertex);
      nodes.set(vertex, [...known, node]);
      return node;
    };
    const rough = new Map<Wall, Division>();
    domain.face.uses.forEach((use, index) => {
      const course = wireframe.courses.get(use.edge);
      for (const segment of course?.track.segments ?? []) {
        const trace = this.traces[index].get(segment) ?? traceOf(domain, use, course!, segment);
        this.traces[index].set(segment, trace);
        const [from, to] = [nodeAt(segment.from, trace.ends[0]), nodeAt(segment.to, trace.ends[1])];
        const along: Wall = {
          from,
          to,
          bend: trace.bend,
          segment,
          forward: true,
          division: (fraction) => ({ segment, fraction }),
        };
        const wall = use.forward === course!.sameWay ? along : reverseWall(along);
        outline.walls.push(wall);
        const long = segment.end - segment.start > (lenient ? 0.05 : 1e-4) * Math.min(...domain.extent);
        if (trace.cut !== undefined && long) rough.set(wall, along.division(trace.cut));
      }
    });
    for (const pole of poles) this.addCap(outline, pole.vertex, pole.ends);
    for (const wall of outline.walls) if (rough.has(wall)) outline.divisions.push(rough.get(wall)!);
    if (outline.divisions.length === 0) outline.divisions.push(...conflictsOf(outline.walls));
    if (outline.divisions.length === 0) outline.divisions.push(...crossedCusps(domain, outline.walls));
    return outline;
  }

  /** Edges that are points in space but not in the plane, running as the outline does. */
  private poles(): { vertex: number; ends: PlanePoint[] }[] {
    return this.domain.face.uses.flatMap((use) => {
      if (this.wireframe.courses.has(use.edge)) return [];
      const { first, last, ends: vertices } = this.brep.edges[use.edge];
      const ends = (use.forward ? [first, last] : [last, first]).map((parameter) => this.domain.placeOn(use, parameter));
      const [, alongX, alongY] = this.domain.frame(planeBetween(ends[0], ends[1], 0.5));
      const [x, y] = [ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]];
      const inSpace = Math.hypot(...alongX.map((value, axis) => x * value + y * alongY[axis]));
      const isPole = Math.hypot(x, y) > 1e-6 * Math.min(...this.domain.extent) && inSpace < 0.1 * Math.hypot(x, y);
      return isPole ? [{ vertex: this.wireframe.vertexOf(vertices[0]), ends }] : [];
    });
  }

  /** Whether two places of one vertex differ only by the face's tolerance, not by a way round the surface. */
  private coincide(vertex: number, a: PlanePoint, b: PlanePoint): boolean {
    const [first, second, between] = [a, b, planeBetween(a, b, 0.37)].map((place) =>
      distance(this.domain.at(place), this.wireframe.vertices[vertex]),
    );
    return between <= 3 * (first + second) + 1e-7 * Math.min(...this.domain.extent);
  }

  private addCap(outline: Outline, vertex: number, ends: PlanePoint[]): void {
    const { domain } = this;
    const nearest = (key: 'from' | 'to', place: PlanePoint): Wall | undefined =>
      outline.walls
        .filter((wall) => wall[key].vertex === vertex)
        .sort((a, b) => planeDistance(a[key].place, place) - planeDistance(b[key].place, place))[0];
    const [arriving, leaving] = [nearest('to', ends[0]), nearest('from', ends[1])];
    if (!arriving?.segment || !leaving?.segment) return;
    const walls = [reverseWall(arriving), leaving];
    const sizes = walls.map(({ segment }) => segment!.end - segment!.start);
    const longer = walls[sizes[0] > sizes[1] ? 0 : 1];
    const balance = Math.min(...sizes) / Math.max(...sizes);
    // The cap keeps to an eighth of a turn, and leaves a part of its edges to the rest of the face.
    const large = walls.filter(({ segment }) => segment!.track.segments.length === 1 || turnOf(segment!) > LARGEST_TURN / 2);
    if (large.length > 0 || balance < 0.4) {
      outline.divisions.push(...(large.length > 0 ? large.map((wall) => wall.division(0.5)) : [longer.division(balance)]));
      return;
    }
    const onRim = (s: number): PlanePoint => planeBetween(walls[0].to.place, walls[1].to.place, s);
    const count = Math.max(1, Math.ceil(domain.turnAlong(onRim) / LARGEST_TURN));
    const spokes = Array.from({ length: count + 1 }, (_, index): Spoke => {
      const wall = index === 0 ? walls[0] : index === count ? walls[1] : undefined;
      return {
        pole: planeBetween(ends[0], ends[1], index / count),
        rim: wall?.to ?? outline.makeNode(onRim(index / count)),
        wall,
      };
    });
    outline.caps.push({ vertex, spokes });
    for (const wall of [arriving, leaving]) outline.walls.splice(outline.walls.indexOf(wall), 1);
    const division = (): Division => longer.division(0.5);
    for (let index = 0; index < count; index++) {
      outline.walls.push({
        from: spokes[index].rim,
        to: spokes[index + 1].rim,
        bend: undefined,
        segment: undefined,
        forward: true,
        division,
      });
    }
    // Two caps must not meet.
    for (const wall of walls) {
      const shared = outline.caps.slice(0, -1).some((cap) => cap.spokes.some(({ rim }) => rim === wall.to));
      if (shared) outline.divisions.push(wall.division(0.5));
    }
  }
}
