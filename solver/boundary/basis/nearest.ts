/** The point of a patch that is nearest to a position. */
import type { Vector } from '../../model/model.ts';
import { addScaled, cross, distance, dot, length, subtract } from '../../numerics/vector.ts';
import { clampToShape, MIDDLES, onEdge, type ReferencePoint, SEGMENT } from './reference.ts';
import { offsetAt, type Patch, surfacePoint } from './patch.ts';

/** One Gauss-Newton step toward the target; where that leaves the shape, the best of the steps along its edges. */
function stepToward(patch: Patch, point: ReferencePoint, target: Vector): ReferencePoint {
  const { shape } = patch;
  const { offset, alongU, alongV } = surfacePoint(patch, point);
  const miss = subtract(target, offset);
  const normal = cross(alongU, alongV);
  const square = dot(normal, normal);
  const free: ReferencePoint = [
    point[0] + dot(cross(miss, alongV), normal) / square,
    point[1] + dot(cross(alongU, miss), normal) / square,
  ];
  const clamped = clampToShape(shape, free);
  if (shape === SEGMENT || (clamped[0] === free[0] && clamped[1] === free[1])) return clamped;
  const missAt = ([u, v]: ReferencePoint): Vector => addScaled(addScaled(miss, alongU, point[0] - u), alongV, point[1] - v);
  let best = point;
  for (let edge = 0; edge < shape; edge++) {
    const [from, to] = [missAt(onEdge(shape, edge, 0)), missAt(onEdge(shape, edge, 1))];
    const run = subtract(from, to);
    const candidate = onEdge(shape, edge, Math.min(1, Math.max(0, dot(from, run) / dot(run, run))));
    if (length(missAt(candidate)) < length(missAt(best))) best = candidate;
  }
  return best;
}

export function nearestOn(patch: Patch, position: Vector): { readonly point: ReferencePoint; readonly distance: number } {
  const target = subtract(position, patch.anchor);
  let point = MIDDLES[patch.shape];
  let gap = distance(offsetAt(patch, point), target);
  for (let step = 0, share = 1; step < 40 && share > 0.05; step++) {
    const full = stepToward(patch, point, target);
    const next: ReferencePoint = [point[0] + share * (full[0] - point[0]), point[1] + share * (full[1] - point[1])];
    const nextGap = distance(offsetAt(patch, next), target);
    if (Math.abs(full[0] - point[0]) + Math.abs(full[1] - point[1]) < 1e-13 || Math.abs(nextGap - gap) < 1e-12 * gap) break;
    if (nextGap < gap) [point, gap] = [next, nextGap];
    else share /= 2;
  }
  return { point, distance: gap };
}
