/**
 * Cuts a curve that is known only by its values into pieces that turn by about a right angle at most, and that a polynomial
 * of degree 12 resolves to about 1e-13 of the curve's size. Kinks and cusps become ends of pieces.
 */
import { type Origin, refuse } from '../../model/refusal.ts';
import { type Curve, line, pointAt, withEnds } from './curve.ts';
import {
  angleBetween,
  boundsOf,
  describeLength,
  diagonal,
  distance,
  distanceToSegment,
  dot,
  minus,
  type Point,
  roundingIn,
  unit,
} from './plane.ts';

const DEGREE = 12;
const MOST_PIECES = 20_000;
const NARROWEST = 2 ** -50;
/** Chebyshev points of twice the degree: the even ones interpolate, the odd ones test. */
const NODES = Array.from({ length: 2 * DEGREE + 1 }, (_, index) => Math.sin((Math.PI * index) / (4 * DEGREE)) ** 2);

type Path = (s: number) => Point;

/** The ranges of s, from 0 to 1. `scan` is the number of even steps that look for cusps and narrow features. */
export function smoothRanges(at: Path, scan: number, origin: Origin): [number, number][] {
  const scanned = Array.from({ length: scan + 1 }, (_, index) => at(index / scan));
  const bounds = boundsOf(scanned);
  // A formula that loses digits to cancellation is resolved as far as its own noise allows.
  for (const precision of [5e-14, 1e-11, 1e-9]) {
    const ranges = rangesWithin(at, scanned, precision * diagonal(bounds) + roundingIn(bounds) / 2);
    if (ranges) return ranges;
  }
  return refuse(
    origin,
    `This curve is too rough: it needs over ${MOST_PIECES} smooth pieces. Simplify it, or draw it as a polygon.`,
  );
}

/** Undefined if it would take too many. */
function rangesWithin(at: Path, scanned: readonly Point[], noise: number): [number, number][] | undefined {
  const scan = scanned.length - 1;
  const resolved = (a: number, b: number, slack: number): boolean => {
    const values = NODES.map((node) => at(a * (1 - node) + b * node));
    const extent = diagonal(boundsOf(values));
    // The second term is the rounding of s itself.
    const limit = slack * (noise + (1e-15 * extent) / (b - a));
    const fits = (t: number, value: Point): boolean => distance(interpolate(values, t), minus(value, values[0])) <= limit;
    if (!values.every((value, index) => index % 2 === 0 || fits(NODES[index], value))) return false;
    for (let index = Math.floor(a * scan) + 1; index < b * scan; index++) {
      if (!fits((index / scan - a) / (b - a), scanned[index])) return false;
    }
    return turnAlong(values, 1e3 * noise) <= Math.PI / 2 + 0.01;
  };

  let count = 0;
  const halve = (a: number, b: number): number[] => {
    if (count++ > 2 * MOST_PIECES) return [];
    return b - a <= NARROWEST || resolved(a, b, 1) ? [b] : [...halve(a, (a + b) / 2), ...halve((a + b) / 2, b)];
  };

  // Halving crowds round a kink. Joining the parts again, as far as they stay resolved, leaves one cut, on the kink.
  const ranges: [number, number][] = [];
  let start = 0;
  for (const stop of [...reversals(at, scanned, noise), 1]) {
    const cuts = halve(start, stop);
    if (count > 2 * MOST_PIECES) return undefined;
    for (let index = 0; index < cuts.length; index++) {
      while (index + 1 < cuts.length && resolved(start, cuts[index + 1], 2)) index++;
      let [end, beyond] = [cuts[index], cuts[index + 1]];
      if (beyond - end < 2 ** -12) {
        for (let step = 0; step < 40 && beyond - end > NARROWEST; step++) {
          if (resolved(start, (end + beyond) / 2, 2)) end = (end + beyond) / 2;
          else beyond = (end + beyond) / 2;
        }
      }
      ranges.push([start, end]);
      start = end;
    }
  }
  return ranges;
}

/** The barycentric formula on the even nodes, relative to the first value. */
function interpolate(values: readonly Point[], t: number): Point {
  let [x, y, total] = [0, 0, 0];
  for (let index = 0; index < values.length; index += 2) {
    if (t === NODES[index]) return minus(values[index], values[0]);
    const weight = ((index % 4 ? -1 : 1) * (index % (2 * DEGREE) ? 1 : 0.5)) / (t - NODES[index]);
    x += weight * (values[index][0] - values[0][0]);
    y += weight * (values[index][1] - values[0][1]);
    total += weight;
  }
  return [x / total, y / total];
}

function turnAlong(points: readonly Point[], shortest: number): number {
  const steps = points.slice(1).map((point, index) => minus(point, points[index]));
  const long = steps.filter((step) => dot(step, step) > shortest ** 2);
  return long.slice(1).reduce((sum, step, index) => sum + Math.abs(angleBetween(long[index], step)), 0);
}

/** Where the curve doubles back. A cusp is smooth in s, so only its tip, the furthest point, shows it. */
function reversals(at: Path, scanned: readonly Point[], noise: number): number[] {
  const found: number[] = [];
  const scan = scanned.length - 1;
  for (let index = 1; index < scan; index++) {
    const after = Math.min(scan, index + 2);
    const [inward, outward] = [minus(scanned[index], scanned[index - 1]), minus(scanned[after], scanned[after - 1])];
    if (dot(unit(inward), unit(outward)) > -0.95 || Math.min(dot(inward, inward), dot(outward, outward)) < (1e3 * noise) ** 2)
      continue;
    const tip = minus(unit(inward), unit(outward));
    let [low, high] = [(index - 1) / scan, after / scan];
    for (let step = 0; step < 90; step++) {
      const third = (high - low) / 3;
      if (dot(minus(at(low + third), at(high - third)), tip) < 0) low += third;
      else high -= third;
    }
    if (low - (found.at(-1) ?? 0) > 1e-6 && low < 1 - 1e-6) found.push(low);
    index++;
  }
  return found;
}

/** The curve as a line, if it is one to rounding. */
export function straightened(curve: Curve): Curve {
  const points = [0, 1, 0.07, 0.23, 0.4, 0.55, 0.71, 0.9].map((t) => pointAt(curve, t));
  const bounds = boundsOf(points);
  const limit = 1e-13 * diagonal(bounds) + roundingIn(bounds);
  return points.every((point) => distanceToSegment(points[0], points[1], point) <= limit) ? line(points[0], points[1]) : curve;
}

export interface FormulaCurve {
  readonly curves: readonly Curve[];
  /** The distance between its ends; 0 if they meet. */
  readonly gap: number;
  /** How far the pieces stray from the formula. */
  readonly deviation: number;
}

/** Toward a point of infinite speed, as of sqrt(s), pieces shrink without end: the last 1e-7 of the size is a straight line. */
export function formulaCurve(at: Path, origin: Origin): FormulaCurve {
  const ranges = smoothRanges(at, 1024, origin);
  const size = diagonal(boundsOf(ranges.flatMap(([a, b]) => [at(a), at((a + b) / 2), at(b)])));
  if (!(size > 0)) refuse(origin, 'This curve stays at one point. Make x or y depend on s, which runs from 0 to 1.');
  const curves: Curve[] = [];
  let [reached, deviation] = [at(0), 0];
  let skipped: Point[] = [];
  const bridge = (to: Point): void => {
    const long = distance(reached, to) > 1e-8 * size;
    for (const point of [...skipped, to]) deviation = Math.max(deviation, distanceToSegment(reached, long ? to : reached, point));
    skipped = [];
    if (!long) return;
    curves.push(line(reached, to));
    reached = to;
  };
  for (const [a, b] of ranges) {
    const [from, to] = [at(a), at(b)];
    const narrow = b - a < 1e-12;
    if (narrow && distance(from, to) > 1e-2 * size) {
      const jump = `jumps by ${describeLength(distance(from, to))} m at s = ${Number(a.toPrecision(6))}`;
      refuse(origin, `This curve ${jump}. Make its formulas agree on both sides of that value.`);
    }
    if (narrow || distance(from, to) < 1e-7 * size) {
      skipped.push(from, at((a + b) / 2));
      continue;
    }
    bridge(from);
    curves.push(withEnds(straightened({ type: 'formula', at: (t) => at(a * (1 - t) + b * t) }), reached, to));
    reached = to;
  }
  const gap = distance(at(0), at(1));
  const closed = gap <= 1e-6 * size + roundingIn(boundsOf([reached]));
  bridge(at(1));
  if (closed) {
    deviation = Math.max(deviation, distance(reached, at(0)));
    const last = curves.pop()!;
    curves.push(withEnds(last, pointAt(last, 0), at(0)));
  }
  return { curves, gap: closed ? 0 : gap, deviation: deviation > 1e-14 * size ? deviation : 0 };
}
