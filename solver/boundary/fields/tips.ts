/**
 * A value at a tip in 3D. The point has no weight in the energy, so the levels hardly move toward its value, and what they do show
 * may cancel against steps from elsewhere. Its error is taken from how much the field varies over a cell that touches it.
 */
import { largestOf, leastOf } from '../../numerics/arrays.ts';
import { CORNERS, type ReferencePoint } from '../basis/reference.ts';
import type { FieldCell } from './layer-field.ts';

/** A cell's `sharpness` holds the exponent of a tip that it touches in its top six bits, in these steps, or zero. */
const [FIRST_BIT, STEP, MOST_STEPS] = [25, 1 / 32, 63];

export const tipBits = (exponent: number): number => Math.min(MOST_STEPS, Math.max(1, Math.floor(exponent / STEP))) << FIRST_BIT;

export const touchesTip = ({ sharpness }: FieldCell): boolean => sharpness >> FIRST_BIT !== 0;

/** A cell's polynomials follow r^exponent down to about this share of its size, and miss what it rises by within that. */
const FOLLOWED = 0.15;

/** Zero for a cell that touches no tip. */
export function errorAtTip(cell: FieldCell, valueAt: (point: ReferencePoint) => number): number {
  if (!touchesTip(cell)) return 0;
  const { patch, sharpness } = cell;
  const [values, missed] = [CORNERS[patch.shape].map(valueAt), FOLLOWED ** (STEP * (sharpness >> FIRST_BIT))];
  return ((largestOf(values, Number, -Infinity) - leastOf(values, Number)) * missed) / (1 - missed);
}
