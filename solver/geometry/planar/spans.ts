/** Curves cut into spans that are monotone in x and y and nearly straight, so that each search on one has one answer. */
import { findZero } from '../../numerics/roots.ts';
import { type Curve, directionAt, pointAt } from './curve.ts';
import { angleBetween, type Bounds, boundsOf, distance, dot, footOn, minus, norm, type Point } from './plane.ts';

export interface Span {
  readonly curve: Curve;
  readonly start: number;
  readonly end: number;
  readonly from: Point;
  readonly to: Point;
  /** Exact, as the span is monotone. */
  readonly bounds: Bounds;
}

/** The most that a span's tangent turns, in radians. */
export const SPAN_TURN = 0.4;

/** The ends of a curve's monotone parts. */
function turningPoints(curve: Curve): number[] {
  const found = [0, 1];
  if (curve.type === 'line') return found;
  const count = curve.type === 'arc' ? 4 : 16;
  const directions = Array.from({ length: count + 1 }, (_, index) => directionAt(curve, index / count));
  for (const axis of [0, 1]) {
    for (let index = 0; index < count; index++) {
      const [before, after] = [directions[index][axis], directions[index + 1][axis]];
      if (before > 0 === after > 0) continue;
      const t = findZero((at) => directionAt(curve, at)[axis], index / count, (index + 1) / count, before, after);
      if (found.every((other) => Math.abs(other - t) > 1e-9)) found.push(t);
    }
  }
  return found.sort((a, b) => a - b);
}

export const curveBounds = (curves: readonly Curve[]): Bounds =>
  boundsOf(curves.flatMap((curve) => turningPoints(curve).map((t) => pointAt(curve, t))));

export function spansOf(curve: Curve): Span[] {
  const spans: Span[] = [];
  const divide = (start: number, end: number, depth: number): void => {
    if (curve.type !== 'line' && depth < 24 && turnOf(curve, start, end) > SPAN_TURN) {
      divide(start, (start + end) / 2, depth + (curve.type === 'arc' ? 1 : 3));
      divide((start + end) / 2, end, depth + (curve.type === 'arc' ? 1 : 3));
      return;
    }
    const [from, to] = [pointAt(curve, start), pointAt(curve, end)];
    spans.push({ curve, start, end, from, to, bounds: boundsOf([from, to]) });
  };
  turningPoints(curve).forEach((end, index, ends) => index > 0 && divide(ends[index - 1], end, 0));
  return spans;
}

/** How far the tangent turns between two parameters, either way counting. */
export function turnOf(curve: Curve, start: number, end: number): number {
  const count = curve.type === 'arc' ? 1 : 6;
  let [turn, last] = [0, directionAt(curve, start)];
  for (let index = 1; index <= count; index++) {
    const direction = directionAt(curve, start + ((end - start) * index) / count);
    turn += Math.abs(angleBetween(last, direction));
    last = direction;
  }
  return turn;
}

export interface Foot {
  readonly t: number;
  readonly distance: number;
}

/** The nearest point of the span, for a point that is close to it. */
export function footOnSpan({ curve, start, end, from, to }: Span, point: Point): Foot {
  const advance = (t: number): number => {
    const direction = directionAt(curve, t);
    return dot(minus(pointAt(curve, t), point), direction) / (norm(direction) || 1);
  };
  const t = curve.type === 'line' ? footOn(from, to, point) : findZero(advance, start, end);
  return { t, distance: distance(pointAt(curve, t), point) };
}

/** The nearest point of these spans, if it is within the tolerance. */
export function footWithin(spans: readonly Span[], point: Point, tolerance: number): Foot | undefined {
  let best: Foot | undefined;
  for (const span of spans) {
    const { bounds } = span;
    if (Math.max(bounds[0] - point[0], point[0] - bounds[2], bounds[1] - point[1], point[1] - bounds[3]) > tolerance) continue;
    const foot = footOnSpan(span, point);
    if (foot.distance <= (best?.distance ?? tolerance)) best = foot;
  }
  return best;
}
