/**
 * The errors of a reduced sweep, all as shares of each sample's own scales. That of discretisation is the worst that any full solve
 * shows for the same output, or the sample's own if that is larger. That of reduction is twice the worst miss at the fresh samples
 * that were solved both ways, and more for a sample that the bases fit less well than any of those. Both are estimates,
 * and as they are seldom at their worst together, they add as squares.
 */
import { clamp, groupBy, largestOf } from '../../../numerics/arrays.ts';
import { distanceBetween } from '../../common/boundary/errors.ts';
import type { Output, Reading } from '../../common/linear-family.ts';

/** A reading without its fields, which can go to another thread. */
export type Figures = Omit<Reading, 'store'>;

/** By output. For one that has no scale it is the error itself. `worst` is of those that are held to the tolerance. */
interface Shares {
  readonly byOutput: Readonly<Record<string, number>>;
  readonly worst: number;
}

export interface Calibration {
  readonly discretisation: Shares;
  /** The misses at the checks, and their largest misfit. */
  readonly reduction: Shares;
  readonly misfit: number;
}

/** A few checks are unlikely to hold the worst sample. */
const MARGIN = 2;
/** An output may be hit well by luck, so none is trusted to be far better than the worst. */
const SHARE_OF_WORST = 0.2;

const keyOf = ({ place }: Output): string => JSON.stringify(place);
const hasScale = ({ scale }: Output): boolean => scale < Infinity;
export const isHeld = (output: Output): boolean => hasScale(output) && !output.isExtra;
const unitOf = (output: Output): number => (hasScale(output) ? output.scale : 1);

/** Of the outputs' own errors. */
export function sharesOf(outputs: readonly Output[]): Shares {
  const shareOf = (output: Output): number => output.quantity.error / unitOf(output);
  const byOutput = [...groupBy(outputs, keyOf)].map(([key, own]) => [key, largestOf(own, shareOf)]);
  return { byOutput: Object.fromEntries(byOutput), worst: largestOf(outputs.filter(isHeld), shareOf) };
}

/** The outputs that both have, each with its distance from the other's as its error. */
export function missesOf(full: readonly Output[], reduced: readonly Output[]): Output[] {
  const others = new Map(reduced.map((output) => [keyOf(output), output.quantity.value]));
  return full.flatMap((output) => {
    const other = others.get(keyOf(output));
    const error = other === undefined ? undefined : distanceBetween(output.quantity.value, other);
    return error === undefined
      ? []
      : { ...output, quantity: { ...output.quantity, error: Number.isNaN(error) ? Infinity : error } };
  });
}

const shareIn = ({ byOutput, worst }: Shares, output: Output): number => byOutput[keyOf(output)] ?? (hasScale(output) ? worst : 0);

/** By how much the misses are more than what discretisation leaves them of the tolerance, or than a good part of it if that is little. */
export function excessOf(misses: readonly Output[], discretisation: Shares, tolerance: number): number {
  return largestOf(misses.filter(isHeld), (output) => {
    const allowed = Math.sqrt(Math.max((0.4 * tolerance) ** 2, (0.9 * tolerance) ** 2 - shareIn(discretisation, output) ** 2));
    return (MARGIN / allowed) * (output.quantity.error / output.scale);
  });
}

/** What a misfit beyond that of the checks adds. It is taken to tell as it did there, within limits. */
function beyondChecks({ reduction, misfit: checked }: Calibration, misfit: number): number {
  return misfit > checked ? MARGIN * (misfit - checked) * clamp(reduction.worst / checked || 1, 1, 10) : 0;
}

export const addedErrorOf = (calibration: Calibration, misfit: number): number =>
  MARGIN * calibration.reduction.worst + beyondChecks(calibration, misfit);

/** With no misfit, of a full solve. */
export function withErrors(outputs: readonly Output[], calibration: Calibration, misfit?: number): Output[] {
  const { discretisation, reduction } = calibration;
  return outputs.map((output) => {
    const least = hasScale(output) ? SHARE_OF_WORST * reduction.worst : 0;
    const beyond = misfit !== undefined && hasScale(output) ? beyondChecks(calibration, misfit) : 0;
    const added = misfit === undefined ? 0 : MARGIN * Math.max(least, shareIn(reduction, output)) + beyond;
    const error = Math.hypot(
      Math.max(output.quantity.error, unitOf(output) * shareIn(discretisation, output)),
      unitOf(output) * added,
    );
    return { ...output, quantity: { ...output.quantity, error } };
  });
}
