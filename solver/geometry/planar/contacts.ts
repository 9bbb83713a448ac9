/**
 * Where two curves cross or touch, other than at their ends. Curves that come within the tolerance without crossing
 * further than that touch at one point. Where they run together there is no contact: their ends mark the stretch.
 */
import { findZero } from '../../numerics/roots.ts';
import { type Curve, directionAt, pointAt } from './curve.ts';
import { along, cross, distance, dot, minus, mix, norm, type Point, unit } from './plane.ts';
import { footWithin, type Span, SPAN_TURN } from './spans.ts';

export interface Contact {
  readonly point: Point;
  /** The parameters on the two curves. */
  readonly first: number;
  readonly second: number;
  /** 0 for a true crossing or tangency; 1 where the curves are merely close at the end of a span. */
  readonly rank: number;
}

const SAMPLES = 6;

export function spanContacts(a: Span, b: Span, tolerance: number): Contact[] {
  if (separateCircles(a.curve, b.curve, tolerance) || clearOf(a, b, tolerance) || clearOf(b, a, tolerance)) return [];
  return a.curve.type === 'line' && b.curve.type === 'line' ? lineContacts(a, b, tolerance) : curvedContacts(a, b, tolerance);
}

/** A short cut for the many close spans of concentric or closely packed circles. */
function separateCircles(a: Curve, b: Curve, tolerance: number): boolean {
  if (a.type !== 'arc' || b.type !== 'arc') return false;
  const round = [a, b].every(({ first, second }) => norm(first) === norm(second) && dot(first, second) === 0);
  const [first, second, between] = [norm(a.first), norm(b.first), distance(minus(a.from, a.first), minus(b.from, b.first))];
  return round && Math.max(between - first - second, Math.abs(first - second) - between) > 2 * tolerance + 1e-14 * (first + second);
}

const offsets = (base: Span, other: Span): number[] =>
  [other.from, other.to].map((point) => cross(unit(minus(base.to, base.from)), minus(point, base.from)));

/** True where the other span lies wholly to one side of the strip that holds the base. */
function clearOf(base: Span, other: Span, tolerance: number): boolean {
  const bulge = ({ curve, from, to }: Span): number => (curve.type === 'line' ? 0 : (SPAN_TURN / 2) * distance(from, to));
  const [start, end] = offsets(base, other);
  return start * end > 0 && Math.min(Math.abs(start), Math.abs(end)) > bulge(base) + bulge(other) + tolerance;
}

function lineContacts(a: Span, b: Span, tolerance: number): Contact[] {
  const [[a0, a1], [b0, b1]] = [offsets(b, a), offsets(a, b)];
  if (a0 * a1 >= 0 || b0 * b1 >= 0 || [a0, a1, b0, b1].some((offset) => Math.abs(offset) <= tolerance)) return [];
  const [first, second] = [a0 / (a0 - a1), b0 / (b0 - b1)];
  const [onA, onB] = [mix(a.from, a.to, first), mix(b.from, b.to, second)];
  // A side along an axis keeps its coordinate exactly.
  const coordinate = (axis: number): number => (b.from[axis] === b.to[axis] ? onB : onA)[axis];
  return [{ point: [coordinate(0), coordinate(1)], first, second, rank: 0 }];
}

interface Sample {
  readonly s: number;
  readonly first: number;
  readonly second: number;
  readonly gap: number;
  /** The sine of the angle between the curves: zero at an extreme of the gap. */
  readonly slope: number;
  readonly extreme?: boolean;
}

/** Both spans are graphs over the bisector of their chords. The gap between the graphs is searched for zeros and extremes. */
function curvedContacts(a: Span, b: Span, tolerance: number): Contact[] {
  const [chordA, chordB] = [unit(minus(a.to, a.from)), unit(minus(b.to, b.from))];
  const axis = unit(along(chordA, chordB, dot(chordA, chordB) < 0 ? -1 : 1));
  const place = (point: Point): number => (point[0] - a.from[0]) * axis[0] + (point[1] - a.from[1]) * axis[1];
  const low = Math.max(0, Math.min(place(b.from), place(b.to)));
  const high = Math.min(place(a.to), Math.max(place(b.from), place(b.to)));
  if (low > high + tolerance) return [];
  const parameter = ({ curve, start, end, from, to }: Span, s: number): number =>
    findZero((t) => place(pointAt(curve, t)) - s, start, end, place(from) - s, place(to) - s);
  const sampleAt = (s: number): Sample => {
    const [first, second] = [parameter(a, s), parameter(b, s)];
    const gap = cross(axis, minus(pointAt(b.curve, second), pointAt(a.curve, first)));
    return { s, first, second, gap, slope: cross(unit(directionAt(a.curve, first)), unit(directionAt(b.curve, second))) };
  };
  const zeroOf = (key: 'gap' | 'slope', before: Sample, after: Sample): Sample =>
    sampleAt(findZero((s) => sampleAt(s)[key], before.s, after.s, before[key], after[key]));
  const contact = ({ first, second }: Sample, rank: number): Contact => {
    const point = b.curve.type === 'line' ? pointAt(b.curve, second) : pointAt(a.curve, first);
    return { point, first, second, rank };
  };

  if (high - low <= tolerance) {
    const only = sampleAt((low + high) / 2);
    return Math.abs(only.gap) <= tolerance ? [contact(only, 1)] : [];
  }
  const count = Math.abs(cross(chordA, chordB)) > 2 * SPAN_TURN ? 1 : SAMPLES;
  const even = Array.from({ length: count + 1 }, (_, index) => sampleAt(low + ((high - low) * index) / count));
  if (even.every(({ gap }) => Math.abs(gap) <= tolerance)) return [contact(even[0], 1)];
  const samples = even.flatMap((sample, index): Sample[] =>
    index > 0 && even[index - 1].slope * sample.slope < 0
      ? [{ ...zeroOf('slope', even[index - 1], sample), extreme: true }, sample]
      : [sample],
  );
  return samples.flatMap((sample, index) => {
    if (Math.abs(sample.gap) <= tolerance) return [contact(sample, sample.extreme ? 0 : 1)];
    const before = samples[index - 1];
    return before && Math.abs(before.gap) > tolerance && before.gap * sample.gap < 0
      ? [contact(zeroOf('gap', before, sample), 0)]
      : [];
  });
}

/** Keeps one contact of each stretch along which two curves stay within the tolerance, and none where it holds an end. */
export function distinctContacts(
  contacts: readonly Contact[],
  a: readonly Span[],
  b: readonly Span[],
  tolerance: number,
): Contact[] {
  const { curve } = a[0];
  if (curve.type === 'line' && b[0].curve.type === 'line') return [...contacts];
  const taken = [0, 1].filter((t) => footWithin(b, pointAt(curve, t), tolerance));
  for (const end of [b[0].from, b.at(-1)!.to]) {
    const foot = footWithin(a, end, tolerance);
    if (foot) taken.push(foot.t);
  }
  const together = (from: number, to: number): boolean =>
    [0.5, 0.19, 0.83].every((share) => footWithin(b, pointAt(curve, from + share * (to - from)), 1.5 * tolerance));
  return contacts
    .toSorted((one, other) => one.rank - other.rank)
    .filter(({ first }) => !taken.some((t) => together(t, first)) && taken.push(first));
}
