/** The DXF entity SPLINE: by control points, rational or periodic, or by fit points alone. */
import type { Vector } from '../model/model.ts';
import { add, addScaled, distance, length, normalize, scale, subtract } from '../numerics/vector.ts';
import { type SpaceStroke, vectorOf } from './dxf-space.ts';
import type { DxfRecord } from './dxf-records.ts';

const HIGHEST_DEGREE = 25;

function pointsOf(record: DxfRecord, code: number): Vector[] {
  const [x, y, z] = [0, 10, 20].map((offset) => record.numbers(code + offset));
  if (x.length !== y.length) record.refuse('has a point with a coordinate missing');
  return x.map((value, index) => [value, y[index], z[index] ?? 0]);
}

export function splineOf(record: DxfRecord): SpaceStroke[] {
  const closed = (record.number(70, 0) & 3) > 0;
  let controlPoints = pointsOf(record, 10);
  if (controlPoints.length === 0) return throughFitPoints(record, closed);
  if (controlPoints.length === 1) return [];
  const count = controlPoints.length;
  let degree = record.number(71, 3);
  let knots = record.numbers(40);
  let weights = record.numbers(41);
  if (!Number.isInteger(degree) || degree < 1 || degree > HIGHEST_DEGREE)
    record.refuse(`has degree ${degree}, outside 1 to ${HIGHEST_DEGREE}`);
  if (weights.length === 0) weights = controlPoints.map(() => 1);
  if (weights.length !== count || weights.some((weight) => weight <= 0))
    record.refuse('does not have one positive weight for each control point');
  if (knots.length === 0 && closed) knots = Array.from({ length: count + 1 }, (_, index) => index);
  if (knots.length === 0) {
    degree = Math.min(degree, count - 1);
    knots = Array.from({ length: count + degree + 1 }, (_, index) => Math.min(count, Math.max(degree, index)));
  }
  if (closed && knots.length === count + 1) {
    // One period is stored: unroll it.
    const period = knots;
    const unrolled = (index: number): number =>
      period[((index % count) + count) % count] + Math.floor(index / count) * (period[count] - period[0]);
    const wrapped = <T>(values: readonly T[]): T[] => Array.from({ length: count + degree }, (_, index) => values[index % count]);
    knots = Array.from({ length: count + 2 * degree + 1 }, (_, index) => unrolled(index - degree));
    [controlPoints, weights] = [wrapped(controlPoints), wrapped(weights)];
  }
  if (knots.length !== controlPoints.length + degree + 1 || controlPoints.length <= degree) {
    record.refuse(`has ${knots.length} knots, which do not suit ${count} control points of degree ${degree}`);
  }
  const range = knots.at(-1)! - knots[0];
  for (let index = 1; index < knots.length; index++) {
    const step = knots[index] - knots[index - 1];
    if (!(range > 0) || step < -1e-10 * range) record.refuse('has knots that do not rise');
    if (step < 1e-10 * range) knots[index] = knots[index - 1];
  }
  return [{ type: 'spline', degree, knots, controlPoints, weights }];
}

/**
 * The cubic spline through the points, with chord lengths as its parameter. It is periodic if closed; otherwise each end
 * has its given tangent, or no curvature. The equations for the slopes are diagonally dominant, so sweeps solve them.
 */
function throughFitPoints(record: DxfRecord, closed: boolean): SpaceStroke[] {
  const points = pointsOf(record, 11).filter((point, index, all) => index === 0 || distance(point, all[index - 1]) > 0);
  if (points.length < 2) return [];
  if (closed && distance(points[0], points.at(-1)!) > 0) points.push(points[0]);
  const last = points.length - 1;
  const steps = points.slice(1).map((point, index) => distance(point, points[index]));
  const chords = points.slice(1).map((point, index) => normalize(subtract(point, points[index])));
  const [atStart, atEnd] = [12, 13]
    .map((code) => vectorOf(record, code, 0))
    .map((tangent) => (length(tangent) > 0 ? normalize(tangent) : undefined));
  const slopes = [...chords, chords[last - 1]];
  const inner = (before: number, after: number): Vector => {
    const share = steps[after] / (steps[before] + steps[after]);
    const pull = (side: number, neighbour: number): Vector => addScaled(scale(chords[side], 1.5), slopes[neighbour], -0.5);
    return add(scale(pull(before, before), share), scale(pull(after, after + 1), 1 - share));
  };
  for (let sweep = 0; sweep < 55; sweep++) {
    for (let index = 1; index < last; index++) slopes[index] = inner(index - 1, index);
    if (closed) slopes[0] = slopes[last] = inner(last - 1, 0);
    else {
      slopes[0] = atStart ?? addScaled(scale(chords[0], 1.5), slopes[1], -0.5);
      slopes[last] = atEnd ?? addScaled(scale(chords[last - 1], 1.5), slopes[last - 1], -0.5);
    }
  }
  const controlPoints = [points[0]];
  const knots = [0, 0, 0, 0];
  steps.forEach((step, index) => {
    const [from, to] = [points[index], points[index + 1]];
    controlPoints.push(addScaled(from, slopes[index], step / 3), addScaled(to, slopes[index + 1], -step / 3), to);
    knots.push(index + 1, index + 1, index + 1);
  });
  return [{ type: 'spline', degree: 3, knots: [...knots, last], controlPoints, weights: controlPoints.map(() => 1) }];
}
