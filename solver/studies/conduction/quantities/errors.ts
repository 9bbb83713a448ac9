/** From what the levels show to the errors that are reported, and how they stand against the tolerance. */
import { BEST_CONTRACTION } from '../../../boundary/adaptivity/levels.ts';
import type { Numbers, Quantity } from '../../../model/results.ts';
import { groupBy, largestOf } from '../../../numerics/arrays.ts';
import type { Kind, Measurement } from './measurement.ts';

/** What a reported error has beyond that. It is saved, for probes that are added later. */
export interface ErrorModel {
  /** In SI. */
  readonly scales: Readonly<Record<Exclude<Kind, 'own' | 'place'>, number>>;
  /** What all levels share (geometry, quadrature, compression, iteration and rounding), against the scale of any kind. */
  readonly shared: number;
}

const componentsOf = (value: Numbers): number[] => (typeof value === 'number' ? [value] : value.flatMap(componentsOf));

export const largestComponent = (value: Numbers): number => largestOf(componentsOf(value), Math.abs);

export function distanceBetween(first: Numbers, second: Numbers): number {
  const others = componentsOf(second);
  return largestComponent(componentsOf(first).map((value, index) => value - others[index]));
}

export function scaleOf({ kind, value, leastScale }: Measurement, scales: ErrorModel['scales']): number {
  return kind === 'own' || kind === 'place' ? Math.max(largestComponent(value), leastScale ?? 0, Number.MIN_VALUE) : scales[kind];
}

/** A small step may be small by luck. So only the largest integrals of a kind are scaled down, and none to less than they are. */
export function guardAgainstLuck(measurements: readonly Measurement[]): Measurement[] {
  const integrals = groupBy(measurements.filter(({ step, kind }) => step !== undefined && kind !== 'own'), ({ kind }) => kind);
  const floors = new Map([...integrals].map(([kind, own]) => [kind, BEST_CONTRACTION * largestOf(own, ({ step }) => step!)]));
  return measurements.map((each) => ({ ...each, error: Math.max(each.error, Math.min(each.step ?? 0, floors.get(each.kind) ?? 0)) }));
}

export function quantityOf(measurement: Measurement, model: ErrorModel): Quantity {
  const { value, unit } = measurement;
  const rounding = (measurement.rounding ?? 0) + 8 * Number.EPSILON * largestComponent(value);
  // Near a singular point a gradient may be far larger than the scale of its kind.
  const size = Math.max(scaleOf(measurement, model.scales), measurement.kind === 'level' ? 0 : largestComponent(value));
  return { value, error: measurement.error + model.shared * size + rounding, unit };
}
