/** From what the levels show to the errors that are reported, and how they stand against the tolerance. */
import { flatNumbers, type Numbers, type Quantity } from '../../../model/results.ts';
import { largestOf } from '../../../numerics/arrays.ts';
import type { Measurement } from './measurement.ts';

/** What a reported error has beyond that. It is saved, for probes that are added later. */
export interface ErrorModel {
  /** In SI. */
  readonly scales: Readonly<Record<string, number>>;
  /** What all levels share (geometry, quadrature, compression, iteration and rounding), against the scale of any kind. */
  readonly shared: number;
  /** The least that the levels are taken to show, against the scale of each kind. */
  readonly floors?: Readonly<Partial<Record<string, number>>>;
}

const SHARE_OF_WORST = 0.2;

export const largestComponent = (value: Numbers): number => largestOf(flatNumbers(value), Math.abs);

export function distanceBetween(first: Numbers, second: Numbers): number {
  const others = flatNumbers(second);
  return largestComponent(flatNumbers(first).map((value, index) => value - others[index]));
}

export function scaleOf({ kind, value, leastScale }: Measurement, scales: ErrorModel['scales']): number {
  return kind === 'own' || kind === 'place' ? Math.max(largestComponent(value), leastScale ?? 0, Number.MIN_VALUE) : scales[kind];
}

/**
 * Levels may agree by luck, as where errors of opposite signs cancel. So no number is trusted to be far better than the worst
 * of its kind, or of all, and each is moved halfway to that worst, on a logarithmic scale. That costs nothing, since the worst decide when to stop.
 */
export function floorsOf(measurements: readonly Measurement[], scales: ErrorModel['scales']): ErrorModel['floors'] {
  const worstOf = (all: readonly Measurement[]): number => largestOf(all, (each) => each.error / scaleOf(each, scales));
  const overall = 0.03 * worstOf(measurements);
  return Object.fromEntries(
    [...Object.keys(scales), 'own'].map((kind) => [
      kind,
      Math.max(overall, kind === 'own' ? 0 : SHARE_OF_WORST * worstOf(measurements.filter((each) => each.kind === kind))),
    ]),
  );
}

/** `margin` multiplies what the levels show. */
export function quantityOf(measurement: Measurement, model: ErrorModel, margin = 1): Quantity {
  const { value, unit } = measurement;
  const rounding = (measurement.rounding ?? 0) + 8 * Number.EPSILON * largestComponent(value);
  // Near a singular point a gradient may be far larger than the scale of its kind.
  const size = Math.max(scaleOf(measurement, model.scales), measurement.kind === 'level' ? 0 : largestComponent(value));
  // A number on which the levels agree to many more digits than on others is given by a condition, not by luck.
  const floor = (model.floors?.[measurement.kind] ?? 0) * scaleOf(measurement, model.scales);
  const { error } = measurement;
  const shown = error > 1e-5 * floor ? Math.max(error, floor, Math.sqrt((error * floor) / SHARE_OF_WORST)) : error;
  return {
    value,
    error:
      Math.min(margin * shown, measurement.ceiling ?? Infinity) + model.shared * (measurement.sensitivity ?? 1) * size + rounding,
    unit,
  };
}
