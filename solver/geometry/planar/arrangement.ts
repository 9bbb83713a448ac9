/** The graph that curves make when they are cut wherever they meet. Points and stretches within the tolerance are one. */
import { refuse } from '../../model/refusal.ts';
import { type Contact, distinctContacts, spanContacts } from './contacts.ts';
import { type Curve, directionAt, isLoop, pointAt, slice } from './curve.ts';
import {
  type Bounds,
  boundsAround,
  clusterPoints,
  diagonal,
  distance,
  dot,
  indexOf,
  near,
  type Point,
  roundingIn,
  type Search,
} from './plane.ts';
import { footOnSpan, footWithin, type Span, spansOf } from './spans.ts';

/** A part of a given curve. `start` is its parameter at the edge's `from`, so it may exceed `end`. */
export interface Source {
  readonly curve: number;
  readonly start: number;
  readonly end: number;
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** Every curve that runs here. The first gives the geometry, and runs forward. */
  readonly sources: Source[];
}

export interface Arrangement {
  readonly given: readonly Curve[];
  /** The same, but that whole circles and ellipses start elsewhere. */
  readonly curves: readonly Curve[];
  readonly vertices: readonly Point[];
  readonly edges: readonly Edge[];
  /** For each curve, the vertices at its two ends. */
  readonly ends: readonly (readonly [number, number])[];
  /** The spans of all curves, each one's curve, and a search among them. */
  readonly spans: readonly Span[];
  readonly spanCurves: readonly number[];
  readonly search: Search;
  readonly bounds: Bounds;
  readonly tolerance: number;
}

/** A loop needs a vertex. This far round it, that vertex is clear of the round angles at which things tend to touch. */
const SEAM = 0.0618034;

const MOST_CROSSINGS = 200_000;

/** `closeness` is the tolerance as a share of the size of the whole. */
export function arrange(given: readonly Curve[], closeness: number): Arrangement {
  const curves = given.map((curve) => (isLoop(curve) ? slice(curve, SEAM, SEAM + 1) : curve));
  const spansByCurve = curves.map(spansOf);
  const spans = spansByCurve.flat();
  const spanCurves = spansByCurve.flatMap((own, curve) => own.map(() => curve));
  const bounds = boundsAround(spans.map((span) => span.bounds));
  const tolerance = closeness * diagonal(bounds) + roundingIn(bounds);
  const search = indexOf(spans.map((span) => span.bounds));

  const points = spansByCurve.flatMap((own) => [own[0].from, own.at(-1)!.to]);
  const cuts = curves.map((): [point: number, t: number][] => []);
  spansByCurve.forEach((own, curve) => {
    const found = new Map<number, Contact[]>();
    for (const span of own) {
      for (const index of search(span.bounds, tolerance)) {
        const other = spanCurves[index];
        const contacts = other > curve ? spanContacts(span, spans[index], tolerance) : [];
        if (contacts.length > 0) found.set(other, [...(found.get(other) ?? []), ...contacts]);
      }
    }
    for (const [other, contacts] of found) {
      for (const { point, first, second } of distinctContacts(contacts, own, spansByCurve[other], tolerance)) {
        cuts[curve].push([points.length, first]);
        cuts[other].push([points.length, second]);
        points.push(point);
      }
    }
    if (points.length - 2 * curves.length > MOST_CROSSINGS) {
      const cure = 'Leave out hatching and other lines that bound no part.';
      refuse(
        { path: [], place: '' },
        `The outlines cross each other more often than the limit of ${MOST_CROSSINGS} times. ${cure}`,
      );
    }
  });

  const vertices: Point[] = [];
  const vertexOf: number[] = [];
  clusterPoints(points, tolerance).forEach((first, index) => {
    vertexOf.push(first === index ? vertices.push(points[index]) - 1 : vertexOf[first]);
  });
  const ends = curves.map((_, curve): [number, number] => [vertexOf[2 * curve], vertexOf[2 * curve + 1]]);
  const stops = cuts.map((own) => new Map(own.map(([point, t]) => [vertexOf[point], t])));
  vertices.forEach((point, vertex) => {
    for (const index of search(near(point), tolerance)) {
      const curve = spanCurves[index];
      if (ends[curve].includes(vertex) || stops[curve].has(vertex)) continue;
      const foot = footOnSpan(spans[index], point);
      if (foot.distance <= tolerance) stops[curve].set(vertex, foot.t);
    }
  });

  const edges: Edge[] = [];
  const between = new Map<number, Edge[]>();
  const addEdge = (from: number, to: number, source: Source): void => {
    const curve = curves[source.curve];
    const half = (source.start + source.end) / 2;
    const middle = pointAt(curve, half);
    if (from === to && (curve.type === 'line' || distance(middle, vertices[from]) <= 4 * tolerance)) return;
    const key = Math.min(from, to) * vertices.length + Math.max(from, to);
    const rivals = between.get(key) ?? [];
    for (const edge of rivals) {
      const [lead] = edge.sources;
      let forward = edge.from === from;
      if (curve.type !== 'line' || curves[lead.curve].type !== 'line') {
        const feet = [0.5, 0.19, 0.83].map((share) =>
          footWithin(spansByCurve[lead.curve], pointAt(curve, source.start + share * (source.end - source.start)), 4 * tolerance),
        );
        if (feet.some((foot) => !foot)) continue;
        const short = distance(middle, vertices[from]) <= 8 * tolerance;
        if (!short && (feet[0]!.t < lead.start || feet[0]!.t > lead.end)) continue;
        if (from === to) forward = dot(directionAt(curve, half), directionAt(curves[lead.curve], feet[0]!.t)) > 0;
      }
      edge.sources.push(forward ? source : { curve: source.curve, start: source.end, end: source.start });
      return;
    }
    const edge = { from, to, sources: [source] };
    edges.push(edge);
    between.set(key, [...rivals, edge]);
  };
  ends.forEach(([first, last], curve) => {
    const inner = [...stops[curve]].filter(([vertex]) => vertex !== first && vertex !== last).sort((a, b) => a[1] - b[1]);
    let [from, start] = [first, 0];
    for (const [to, end] of [...inner, [last, 1]]) {
      addEdge(from, to, { curve, start, end });
      [from, start] = [to, end];
    }
  });
  return { given, curves, vertices, edges, ends, spans, spanCurves, search, bounds, tolerance };
}

/** Half-edge 2e runs along edge e, and 2e + 1 against it. */
export const tailOf = ({ edges }: Arrangement, half: number): number => (half & 1 ? edges[half >> 1].to : edges[half >> 1].from);

export function sourceOf({ edges }: Arrangement, half: number): Source {
  const [lead] = edges[half >> 1].sources;
  return half & 1 ? { curve: lead.curve, start: lead.end, end: lead.start } : lead;
}

/** The direction in which a half-edge leaves its tail. */
export function headingOf(graph: Arrangement, half: number): Point {
  const { curve, start, end } = sourceOf(graph, half);
  const [x, y] = directionAt(graph.curves[curve], start);
  return end > start || (end === start && !(half & 1)) ? [x, y] : [-x, -y];
}

/** For each vertex, the half-edges that leave it, of the edges that are kept. */
export function spokesOf(graph: Arrangement, keep: (edge: number) => boolean = () => true): number[][] {
  const spokes = graph.vertices.map((): number[] => []);
  for (let half = 0; half < 2 * graph.edges.length; half++) if (keep(half >> 1)) spokes[tailOf(graph, half)].push(half);
  return spokes;
}
