/** The strokes of a drawing as smooth curves. */
import type { Stroke } from '../../formats/imported.ts';
import type { Origin } from '../../model/refusal.ts';
import { arcAbout, type Bezier, type Curve, line, pointAt, slice } from './curve.ts';
import { along, distance, minus, type Point } from './plane.ts';
import { smoothRanges, straightened } from './smooth-pieces.ts';
import { turnOf } from './spans.ts';

export function curvesOfStroke(stroke: Stroke, origin: Origin): Curve[] {
  if (stroke.type === 'line') return [line(stroke.from, stroke.to)];
  if (stroke.type === 'arc')
    return [arcAbout(stroke.center, stroke.first, stroke.second, stroke.start, stroke.end - stroke.start)];
  const { degree, knots, controlPoints } = stroke;
  const curves: Curve[] = [];
  for (let span = degree; span < controlPoints.length; span++) {
    if (knots[span + 1] > knots[span]) curves.push(...gentlePieces(bezierOfSpan(stroke, span), origin));
  }
  return curves;
}

/** Control point k of a span is the spline's blossom at k copies of its end and the rest of its start: de Boor's scheme. */
function bezierOfSpan({ degree, knots, controlPoints, weights }: Stroke & { type: 'spline' }, span: number): Bezier {
  const first = span - degree;
  const base = controlPoints[first];
  const controls = Array.from({ length: degree + 1 }, (_, count) => {
    const rows = controlPoints
      .slice(first, span + 1)
      .map((point, index) => [...minus(point, base), 1].map((value) => value * weights[first + index]));
    for (let level = 1; level <= degree; level++) {
      const t = knots[level <= count ? span + 1 : span];
      for (let index = degree; index >= level; index--) {
        const share = (t - knots[first + index]) / (knots[span + 1 + index - level] - knots[first + index]);
        rows[index] = rows[index].map((value, column) => (1 - share) * rows[index - 1][column] + share * value);
      }
    }
    return rows[degree];
  });
  return {
    type: 'bezier',
    points: controls.map(([x, y, w]): Point => along(base, [x, y], 1 / w)),
    weights: controls.map((row) => row[2]),
  };
}

/** A Bezier curve in pieces that turn by a right angle at most. */
export function gentlePieces(curve: Bezier, origin: Origin): Curve[] {
  const { points, weights } = curve;
  if (points.every((point) => distance(point, points[0]) === 0)) return [];
  const straight = straightened(curve);
  if (straight.type === 'line') return [straight];
  const even = Math.max(...weights) <= 1.5 * Math.min(...weights);
  if (even && turnOf(curve, 0, 1) <= Math.PI / 2 + 0.01) return [curve];
  return smoothRanges((t) => pointAt(curve, t), 64, origin).map(([a, b]) => straightened(slice(curve, a, b)));
}
