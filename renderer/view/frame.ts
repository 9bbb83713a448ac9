/** Pictures are drawn about the origin at unit size, so that single precision serves any model, wherever it lies. */
import type { Box, Vector } from '../../solver/model/model.ts';

export interface Frame {
  readonly box: Box;
  readonly center: Vector;
  /** The diagonal of the box, in metres. */
  readonly size: number;
}

export function frameAround(box: Box): Frame {
  const { min, max } = box;
  const size = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) || 1;
  return { box, size, center: [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2] };
}

export function boxOfPoints(points: Float64Array): Box {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  points.forEach((value, index) => {
    min[index % 3] = Math.min(min[index % 3], value);
    max[index % 3] = Math.max(max[index % 3], value);
  });
  return { min, max };
}

export function inFrame({ center, size }: Frame, points: ArrayLike<number>): Float32Array {
  const result = new Float32Array(points.length);
  for (let index = 0; index < result.length; index++) result[index] = (points[index] - center[index % 3]) / size;
  return result;
}
