/** A CAD edge by the length along it, and its first division into segments that are smooth and turn little. */
import type { BrepEdge } from '../../formats/brep.ts';
import type { Vector } from '../../model/model.ts';
import { add, between, distance, length, normalize, radiansBetween, scale, subtract } from '../../numerics/vector.ts';
import { rulerOf } from './arc-length.ts';
import { NODES, seriesOf, tailOf } from './series.ts';

/** The most that a tangent or a normal turns along a side of an element: a quarter turn, with some slack. */
export const LARGEST_TURN = 1.62;

/** A segment is divided until a polynomial of degree 12 follows it to this share of its length. */
export const FIT = 1e-5;

/** An edge as a function of the length along it, with its ends moved onto its vertices. */
export interface Track {
  readonly total: number;
  readonly knots: readonly number[];
  at: (along: number) => Vector;
  readonly tangent: (along: number) => Vector;
  /** In order. */
  readonly segments: Segment[];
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
  const tangents = Array.from({ length: steps + 1 }, (_, step) =>
    track.tangent(start + inset + ((end - start - 2 * inset) * step) / steps),
  );
  let sum = 0;
  return tangents.map((tangent, step) => (sum += step ? radiansBetween(tangents[step - 1], tangent) : 0));
}

export const turnOf = ({ track, start, end }: Segment): number => turnsOf(track, start, end).at(-1)!;

/** Knots at which the edge has a corner, and those at which its curvature jumps if they are few. */
function strongKnots({ knots, tangent, total }: Track): number[] {
  const jumps = knots.map((knot, index) => {
    const step = 1e-4 * Math.min(knot - (knots[index - 1] ?? 0), (knots[index + 1] ?? total) - knot);
    const [early, before, after, late] = [-2, -1, 1, 2].map((steps) => normalize(tangent(knot + steps * step)));
    const [left, right] = [scale(subtract(before, early), 1 / step), scale(subtract(late, after), 1 / step)];
    const curvature = Math.max(length(left), length(right), 0.3 / total);
    return {
      knot,
      corner: distance(before, after) > 2e-3 + 3 * step * curvature,
      bends: distance(left, right) > 0.3 * curvature,
    };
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

/** An edge with its first division. */
export interface Traced {
  readonly track: Track;
  readonly parameterAt: (along: number) => number;
  /** From 0 to the track's length. */
  readonly cuts: number[];
  /** The most by which the edge was moved to meet its vertices. */
  readonly gap: number;
}

/** The track has no segments yet. */
export function traceEdge(edge: BrepEdge, ends: readonly Vector[], mayTrim = true): Traced {
  const curve = edge.curve!;
  const ruler = rulerOf((t) => length(curve.at(t)[1]), curve.knots, edge.first, edge.last);
  const { total, knots } = ruler;
  const parameterAt = (along: number): number => ruler.parameterAt(along)[0];
  const gaps = [0, total].map((along, end) => subtract(ends[end], curve.at(parameterAt(along))[0]));
  const track: Track = {
    total,
    knots,
    at: (along) => add(curve.at(parameterAt(along))[0], between(gaps[0], gaps[1], along / total)),
    tangent: (along) => curve.at(parameterAt(along))[1],
    segments: [],
  };
  const cuts = withCutsBetween(track, [0, ...strongKnots(track), total], 0);
  // Within its tolerance of a vertex a spline may end in a hook, which is left off.
  const zone = Math.min(2 * edge.tolerance, 0.02 * total);
  const [start, end] = [cuts.findLast((cut) => cut <= zone)!, cuts.find((cut) => cut >= total - zone)!];
  if (mayTrim && (start > 0 || end < total))
    return traceEdge({ ...edge, first: parameterAt(start), last: parameterAt(end) }, ends, false);
  return { track, parameterAt, cuts, gap: Math.max(...gaps.map(length)) };
}
