/** Singular integrals over cells by the tanh-sinh rule, which shares nothing with the kernels' splitting and Gauss rules. */
import type { Vector } from '../../model/model.ts';
import { range } from '../../numerics/arrays.ts';
import { add } from '../../numerics/vector.ts';
import { areaVector, type Patch, surfacePoint } from '../basis/patch.ts';
import { nearestOn } from '../basis/nearest.ts';
import { type ReferencePoint, SEGMENT, TRIANGLE } from '../basis/reference.ts';

export interface Sample {
  readonly point: ReferencePoint;
  /** In reference measure. */
  readonly weight: number;
  readonly position: Vector;
  /** The normal times the Jacobian. */
  readonly area: Vector;
}

/** Nodes and weights on [0, 1], crowded toward both ends and toward `split`. They stop about 1e-10 short of those. */
function lineRule(steps: number, split: number): number[][] {
  const step = 2.7 / steps;
  const unit = range(2 * steps + 1).map((index) => {
    const time = (index - steps) * step;
    const node = 1 / (1 + Math.exp(-Math.PI * Math.sinh(time)));
    return [node, step * Math.PI * Math.cosh(time) * node * (1 - node)];
  });
  const parts = [
    [0, split],
    [split, 1 - split],
  ].filter(([, width]) => width > 0);
  return parts.flatMap(([start, width]) => unit.map(([node, weight]) => [start + width * node, width * weight]));
}

/** For integrands that are singular on the cell's rim, and near a position if one is given. */
export function samplesOn(patch: Patch, steps: number, near?: Vector): Sample[] {
  const [splitU, splitV] = near ? nearestOn(patch, near).point : [0, 0];
  const widthAt = (v: number): number => (patch.shape === TRIANGLE ? 1 - v : 1);
  const alongU = lineRule(steps, Math.min(1, splitU / (widthAt(splitV) || 1)));
  return (patch.shape === SEGMENT ? [[0, 1]] : lineRule(steps, splitV)).flatMap(([v, second]) =>
    alongU.map(([u, first]): Sample => {
      const point: ReferencePoint = [u * widthAt(v), v];
      const here = surfacePoint(patch, point);
      return { point, weight: first * second * widthAt(v), position: add(patch.anchor, here.offset), area: areaVector(here) };
    }),
  );
}
