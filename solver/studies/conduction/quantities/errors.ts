/** From the differences between levels to the errors that are reported, and how they stand against the tolerance. */
import type { Numbers, Quantity } from '../../../model/results.ts';
import { largestOf } from '../../../numerics/arrays.ts';
import type { Kind, Measurement } from './measurement.ts';

/** All that turns a difference into an error. It is saved, for probes that are added later. */
export interface ErrorModel {
  /** In SI. */
  readonly scales: Readonly<Record<Exclude<Kind, 'own' | 'place'>, number>>;
  /** What all levels share (geometry, quadrature, compression, iteration and rounding), against the scale of any kind. */
  readonly shared: number;
  readonly leastExponent: number;
}

const componentsOf = (value: Numbers): number[] => (typeof value === 'number' ? [value] : value.flatMap(componentsOf));

export const largestComponent = (value: Numbers): number => largestOf(componentsOf(value), Math.abs);

export function scaleOf({ kind, value, leastScale }: Measurement, { scales }: ErrorModel): number {
  return kind === 'own' || kind === 'place' ? Math.max(largestComponent(value), leastScale ?? 0) : scales[kind];
}

/**
 * A difference is the coarsest level's error less the finest's, and so far more than the finest's, unless the levels close in
 * slowly. They do that in the innermost cells at a strong singularity, where the trace's degree goes from 1 to 3 and the error
 * falls by r = 3^(-4 exponent), or by its square root at the point itself. What is then left is r / (1 - r) of the difference.
 */
function slowness({ isAtSingularity }: Measurement, { leastExponent }: ErrorModel): number {
  const contraction = 3 ** (-(isAtSingularity ? 2 : 4) * Math.max(leastExponent, 1e-3));
  return Math.max(1, (2 * contraction) / (1 - contraction));
}

export const discretizationError = (measurement: Measurement, model: ErrorModel): number =>
  measurement.difference * (measurement.kind === 'place' ? 1 : slowness(measurement, model));

export function quantityOf(measurement: Measurement, model: ErrorModel): Quantity {
  const { value, unit } = measurement;
  const rounding = 8 * Number.EPSILON * largestComponent(value);
  // Near a singular point a gradient may be far larger than the scale of its kind.
  const size = Math.max(scaleOf(measurement, model), measurement.kind === 'level' ? 0 : largestComponent(value));
  return { value, error: discretizationError(measurement, model) + model.shared * size + rounding, unit };
}
