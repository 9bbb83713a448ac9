/** Quadrature on one cell for data that are not polynomials: conditions, particular solutions and moments. */
import type { Vector } from '../../model/model.ts';
import { entryOf, largestOf, range } from '../../numerics/arrays.ts';
import { add, length, scale } from '../../numerics/vector.ts';
import { copyIn, withScratch } from '../../numerics/wasm.ts';
import { cellRecord, LIST_AREA_VECTORS, LIST_OFFSETS, listVector, sampleRecord } from './cell-record.ts';
import { isBilinear, type Patch } from './patch.ts';
import { type CellRule, cellRule, combine, type Degrees, degreesFor, project, SEGMENT } from './reference.ts';
import { sparePoints } from './trace-basis.ts';

export interface SurfaceRule extends CellRule {
  readonly positions: readonly Vector[];
  /** Unit normals, out of the back side. */
  readonly normals: readonly Vector[];
  readonly jacobians: Float64Array;
}

function surfaceRuleOf(patch: Patch, degrees: Degrees, counts: Degrees): SurfaceRule {
  const rule = cellRule(patch.shape, degrees, counts);
  return withScratch(() => {
    const list = sampleRecord(copyIn(cellRecord(patch, [], degrees)), rule.points);
    const areas = rule.points.map((_, point) => listVector(list + LIST_AREA_VECTORS + point));
    const jacobians = new Float64Array(areas.map(length));
    const positions = rule.points.map((_, point) => add(patch.anchor, listVector(list + LIST_OFFSETS + point)));
    return { ...rule, positions, normals: areas.map((area, point) => scale(area, 1 / jacobians[point])), jacobians };
  });
}

const ruleCache = new WeakMap<Patch, Map<number, SurfaceRule>>();

/**
 * Exact, or nearly, for a product of two polynomials of these degrees on the cell. With `isRough` it has points to spare for
 * data that vary on the scale of the cell.
 */
export function surfaceRule(patch: Patch, degrees: Degrees, isRough: boolean): SurfaceRule {
  const spare = isRough || patch.shape === SEGMENT ? sparePoints(patch.shape) : 1;
  const [alongU, alongV] = [0, 1].map((axis) => degrees[axis] + Math.max(spare, 1 + Math.ceil(patch.degrees[axis] / 3)));
  const key = degrees[0] + 32 * (degrees[1] + 32 * spare);
  return entryOf(
    entryOf(ruleCache, patch, () => new Map()),
    key,
    () => surfaceRuleOf(patch, degrees, degreesFor(patch.shape, alongU, alongV)),
  );
}

const revolvedCache = new WeakMap<SurfaceRule, SurfaceRule>();

/** The rule for the band that a segment sweeps about x = 0: its Jacobians have the factor 2 pi x. */
export function revolvedRule(rule: SurfaceRule): SurfaceRule {
  return entryOf(revolvedCache, rule, () => ({
    ...rule,
    jacobians: rule.jacobians.map((jacobian, point) => 2 * Math.PI * rule.positions[point][0] * jacobian),
  }));
}

/** The nearest polynomial of these degrees to a given one times 2 pi x. */
export function timesRingLength(patch: Patch, degrees: Degrees, polynomial: Float64Array): Float64Array {
  const rule = surfaceRule(patch, degrees, false);
  return project(
    rule,
    combine(rule.basis, polynomial).map((value, point) => 2 * Math.PI * rule.positions[point][0] * value),
  );
}

/** The share of the Jacobian that polynomials of these degrees miss. Fluxes are multiplied by it on all levels alike. */
export function jacobianTail(patch: Patch, degrees: Degrees): number {
  if (isBilinear(patch)) return 0;
  const rule = surfaceRule(patch, degrees, false);
  const fitted = combine(rule.basis, project(rule, rule.jacobians));
  return (
    largestOf(range(fitted.length), (point) => Math.abs(fitted[point] - rule.jacobians[point])) /
    largestOf(rule.jacobians, (value) => value)
  );
}

/** The integrals over the surface of a function, given at the rule's points, times each orthonormal polynomial. */
export function momentsOf(rule: SurfaceRule, valueAt: (point: number) => number): Float64Array {
  const values: number[] = [];
  for (let point = 0; point < rule.jacobians.length; point++) values.push(rule.jacobians[point] * valueAt(point));
  return project(rule, values);
}

export function integrate(rule: SurfaceRule, valueAt: (point: number) => number): number {
  return rule.jacobians.reduce((sum, jacobian, point) => sum + rule.weights[point] * jacobian * valueAt(point), 0);
}
