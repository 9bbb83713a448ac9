/** The CAD edges, divided into the segments that elements share. Faces ask for more divisions as they are meshed. */
import type { Brep, BrepEdge } from '../../formats/brep.ts';
import type { Vector } from '../../model/model.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { add, between, distance, dot, length, normalize, scale, subtract } from '../../numerics/vector.ts';
import { edgeKey, groupBy } from '../spatial/edges.ts';
import { rulerOf } from './arc-length.ts';
import { angleBetween } from './domain.ts';
import { NODES, seriesOf, tailOf } from './series.ts';

/** The most that a tangent or a normal turns along a side of an element: a quarter turn, with some slack. */
export const LARGEST_TURN = 1.62;

/** A segment is divided until a polynomial of degree 12 follows it to this share of its length. */
export const FIT = 1e-5;

/** An edge as a function of the length along it, with its ends moved onto its vertices. */
export interface Track {
  readonly total: number;
  readonly knots: readonly number[];
  readonly at: (along: number) => Vector;
  readonly tangent: (along: number) => Vector;
  /** In order. */
  readonly segments: Segment[];
}

/** How a CAD edge lies on a track. Edges that coincide share one. */
export interface Course {
  readonly track: Track;
  readonly sameWay: boolean;
  /** The edge's own parameter at a length along the track. */
  readonly parameterAt: (along: number) => number;
}

export interface Segment {
  readonly track: Track;
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
}

export const alongSegment = ({ start, end }: Segment, s: number): number => start + s * (end - start);

/** The turn of the tangent from the start up to each of some equal steps. */
function turnsOf(track: Track, start: number, end: number): number[] {
  const steps = 16 + 2 * track.knots.filter((knot) => knot > start && knot < end).length;
  const inset = 1e-6 * (end - start);
  const tangents = Array.from({ length: steps + 1 }, (_, step) => track.tangent(start + inset + ((end - start - 2 * inset) * step) / steps));
  let sum = 0;
  return tangents.map((tangent, step) => (sum += step ? angleBetween(tangents[step - 1], tangent) : 0));
}

export const turnOf = ({ track, start, end }: Segment): number => turnsOf(track, start, end).at(-1)!;

/** Knots at which the edge has a corner, and those at which its curvature jumps if they are few. */
function strongKnots({ knots, tangent, total }: Track): number[] {
  const jumps = knots.map((knot, index) => {
    const step = 1e-4 * Math.min(knot - (knots[index - 1] ?? 0), (knots[index + 1] ?? total) - knot);
    const [early, before, after, late] = [-2, -1, 1, 2].map((steps) => normalize(tangent(knot + steps * step)));
    const [left, right] = [scale(subtract(before, early), 1 / step), scale(subtract(late, after), 1 / step)];
    const curvature = Math.max(length(left), length(right), 0.3 / total);
    return { knot, corner: distance(before, after) > 2e-3 + 3 * step * curvature, bends: distance(left, right) > 0.3 * curvature };
  });
  const few = jumps.filter(({ bends }) => bends).length <= 16;
  return jumps.filter(({ corner, bends }) => corner || (bends && few)).map(({ knot }) => knot);
}

/** The cuts between two places on an edge, in rising order. */
function cutsBetween(track: Track, start: number, end: number, depth: number): number[] {
  if (depth > 8) return [];
  const turns = turnsOf(track, start, end);
  const steps = turns.length - 1;
  const count = Math.ceil(turns[steps] / LARGEST_TURN);
  let cuts: number[] = [];
  if (count > 1) {
    const shares = turns.map((turn, step) => (turn / turns[steps] + step / steps) / 2);
    cuts = Array.from({ length: count - 1 }, (_, cut) => {
      const share = (cut + 1) / count;
      const step = shares.findIndex((value) => value >= share);
      const even = start + (end - start) * share;
      const found = start + ((end - start) * (step - (shares[step] - share) / (shares[step] - shares[step - 1]))) / steps;
      return Math.abs(found - even) < 1e-4 * (end - start) ? even : found;
    });
  } else {
    const points = NODES.map((s) => track.at(start + s * (end - start)));
    const tail = Math.max(...[0, 1, 2].map((axis) => tailOf(seriesOf(points.map((point) => point[axis])))));
    if (tail <= FIT * (end - start) + 1e-8 * track.total) return [];
    const middle = (start + end) / 2;
    const near = track.knots.filter((knot) => Math.abs(knot - middle) < 0.3 * (end - start));
    cuts = [near.sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))[0] ?? middle];
  }
  return withCutsBetween(track, [start, ...cuts, end], depth + 1).slice(1, -1);
}

const withCutsBetween = (track: Track, cuts: readonly number[], depth: number): number[] =>
  cuts.flatMap((cut, index) => (index ? [...cutsBetween(track, cuts[index - 1], cut, depth), cut] : [cut]));

function roughLength({ curve, first, last }: BrepEdge): number {
  const points = [0, 1, 2, 3, 4, 5].map((step) => curve!.at(first + ((last - first) * step) / 5)[0]);
  return points.reduce((sum, point, step) => sum + (step ? distance(points[step - 1], point) : 0), 0);
}

/** Whether a short spline doubles back on itself, as happens where a blend was meant to end in a point. */
function isKnotted(edge: BrepEdge): boolean {
  const { curve, first, last, tolerance } = edge;
  if (!curve?.knots || roughLength(edge) > 1000 * tolerance) return false;
  const tangents = Array.from({ length: 65 }, (_, step) => curve.at(first + ((last - first) * step) / 64)[1]);
  return tangents.some((tangent, step) => step > 0 && dot(tangent, tangents[step - 1]) < 0);
}

export class Wireframe {
  /** The CAD vertices, then those that divide edges. */
  readonly vertices: Vector[];
  /** By edge. An edge that is a point has none. */
  readonly courses = new Map<number, Course>();
  readonly tracks: Track[] = [];
  /** The largest distance by which an edge was moved to meet its vertex. */
  deviation = 0;
  private readonly joined: DisjointSets;
  private readonly tracksByEnds = new Map<number, Track[]>();

  /** Edges shorter than `smallest`, or than the gaps at their ends, shrink to a point. */
  constructor(brep: Brep, edges: Iterable<number>, smallest: number) {
    this.vertices = [...brep.vertices];
    this.joined = new DisjointSets(brep.vertices.length);
    const kept = [...edges].filter((index) => {
      const edge = brep.edges[index];
      const { curve, ends, first, last } = edge;
      const gap = curve ? distance(curve.at(first)[0], brep.vertices[ends[0]]) + distance(curve.at(last)[0], brep.vertices[ends[1]]) : 0;
      if (curve && roughLength(edge) > Math.max(smallest, 2 * gap) && !isKnotted(edge)) return true;
      this.joined.join(...ends);
      return false;
    });
    for (const index of kept) this.courses.set(index, this.courseOf(brep.edges[index], smallest));
    // Two vertices may be joined by one segment at most.
    const segments = this.tracks.flatMap((track) => track.segments);
    for (const twins of groupBy(segments, ({ from, to }) => edgeKey(from, to)).values()) {
      twins.sort((a, b) => a.end - a.start - (b.end - b.start));
      for (const segment of twins.slice(1)) this.divide(segment, 0.5);
    }
  }

  /** The vertex of the mesh that stands for a CAD vertex. */
  vertexOf(cadVertex: number): number {
    return this.joined.find(cadVertex);
  }

  private courseOf(edge: BrepEdge, smallest: number): Course {
    const curve = edge.curve!;
    const ruler = rulerOf((t) => length(curve.at(t)[1]), curve.knots, edge.first, edge.last);
    const parameterAt = (along: number): number => ruler.parameterAt(along)[0];
    const ends = edge.ends.map((vertex) => this.vertexOf(vertex));
    const gaps = [0, ruler.total].map((along, end) => subtract(this.vertices[ends[end]], curve.at(parameterAt(along))[0]));
    this.deviation = Math.max(this.deviation, ...gaps.map(length));
    const track: Track = {
      total: ruler.total,
      knots: ruler.knots,
      at: (along) => add(curve.at(parameterAt(along))[0], between(gaps[0], gaps[1], along / ruler.total)),
      tangent: (along) => curve.at(parameterAt(along))[1],
      segments: [],
    };
    const key = edgeKey(ends[0], ends[1]);
    for (const other of this.tracksByEnds.get(key) ?? []) {
      // The two sides of a face that has no width.
      for (const sameWay of [true, false]) {
        const own = (along: number): number => track.total * (sameWay ? along / other.total : 1 - along / other.total);
        const apart = Math.max(...NODES.map((s) => distance(other.at(s * other.total), track.at(own(s * other.total)))));
        if (apart > Math.max(smallest, Math.min(edge.tolerance, 1e-4 * track.total))) continue;
        this.deviation = Math.max(this.deviation, apart);
        return { track: other, sameWay, parameterAt: (along) => parameterAt(own(along)) };
      }
    }
    this.tracksByEnds.set(key, [...(this.tracksByEnds.get(key) ?? []), track]);
    const cuts = withCutsBetween(track, [0, ...strongKnots(track), track.total], 0);
    // A loop with a corner may turn too little to get the three segments that it needs.
    if (ends[0] === ends[1] && cuts.length < 4) cuts.splice(1, cuts.length - 2, track.total / 3, (2 * track.total) / 3);
    const vertices = [ends[0], ...cuts.slice(1, -1).map((cut) => this.vertices.push(track.at(cut)) - 1), ends[1]];
    for (let cut = 1; cut < cuts.length; cut++) {
      track.segments.push({ track, start: cuts[cut - 1], end: cuts[cut], from: vertices[cut - 1], to: vertices[cut] });
    }
    this.tracks.push(track);
    return { track, sameWay: true, parameterAt };
  }

  /** Does nothing to a segment that has been divided already. */
  divide(segment: Segment, fraction: number): void {
    const { track } = segment;
    const index = track.segments.indexOf(segment);
    if (index < 0) return;
    const cut = alongSegment(segment, fraction);
    const vertex = this.vertices.push(track.at(cut)) - 1;
    track.segments.splice(index, 1, { ...segment, end: cut, to: vertex }, { ...segment, start: cut, from: vertex });
  }
}
