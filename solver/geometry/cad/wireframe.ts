/** The CAD edges, divided into the segments that elements share. Faces ask for more divisions as they are meshed. */
import type { Brep, BrepEdge } from '../../formats/brep.ts';
import type { Vector } from '../../model/model.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { addScaled, distance, length } from '../../numerics/vector.ts';
import { edgeKey } from '../spatial/edges.ts';
import { NODES } from './series.ts';
import { alongSegment, type Segment, traceEdge, type Track } from './track.ts';

/** The height of the bump of `tilt`, over the segment's length and the angle. */
export const BUMP = 27 / 256;

/** How a CAD edge lies on a track. Edges that coincide share one. */
export interface Course {
  readonly track: Track;
  readonly sameWay: boolean;
  /** The edge's own parameter at a length along the track. */
  readonly parameterAt: (along: number) => number;
}

function roughLength({ curve, first, last }: BrepEdge): number {
  const points = [0, 1, 2, 3, 4, 5].map((step) => curve!.at(first + ((last - first) * step) / 5)[0]);
  return points.reduce((sum, point, step) => sum + (step ? distance(points[step - 1], point) : 0), 0);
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
      const gap = curve
        ? distance(curve.at(first)[0], brep.vertices[ends[0]]) + distance(curve.at(last)[0], brep.vertices[ends[1]])
        : 0;
      const size = curve ? roughLength(edge) : 0;
      // A tiny spline may double back on itself, where a blend was meant to end in a point.
      const knotted = (): boolean =>
        size < 2e4 * smallest &&
        traceEdge(
          edge,
          ends.map((end) => brep.vertices[end]),
        ).cuts.length > 9;
      if (size > Math.max(smallest, 2 * gap) && !knotted()) return true;
      this.deviation = Math.max(this.deviation, size);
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
    const ends = edge.ends.map((vertex) => this.vertexOf(vertex));
    const { track, parameterAt, cuts, gap } = traceEdge(
      edge,
      ends.map((vertex) => this.vertices[vertex]),
    );
    this.deviation = Math.max(this.deviation, gap);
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

  /** Turns one end of a segment by a small bump, d (1 - d/length)^3 times `tilt` at the distance d from that end. */
  tilt(segment: Segment, end: number, tilt: Vector): void {
    const { track } = segment;
    const index = track.segments.indexOf(segment);
    if (index < 0) return;
    const [before, size] = [track.at, segment.end - segment.start];
    track.at = (along): Vector => {
      const away = end === 0 ? along - segment.start : segment.end - along;
      return away > 0 && away < size ? addScaled(before(along), tilt, away * (1 - away / size) ** 3) : before(along);
    };
    track.segments[index] = { ...segment };
    this.deviation = Math.max(this.deviation, BUMP * size * length(tilt));
  }
}
