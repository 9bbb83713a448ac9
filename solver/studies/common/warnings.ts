/** Sentences that several families of studies say. */
import { formatNumber } from '../../model/format.ts';

export const IN_A_HOLE = 'This point lies in a hole, where there is no material. Move it.';

/** `cause` follows "as". `error` is against its scale, and `place` is its path in the result. */
export const toleranceMissed = (tolerance: number, cause: string, error: number, place: string): string =>
  `The tolerance of ${tolerance} was not met, as ${cause}. The largest error is ${error.toPrecision(2)} of its scale, in ${place}.`;

export const belowAbsoluteZero = (least: number): string =>
  `The temperature falls to ${formatNumber(least, 4)} K, below absolute zero. That is right only if temperatures are meant as differences; a bare number is in kelvin.`;
