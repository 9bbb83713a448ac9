/** The range of the colours, from all that is drawn. */
import type { Part } from '../../solver/model/complex-fields.ts';
import { type FieldKind, lockedRange, type Range, rangeOf } from '../../solver/model/field-values.ts';
import type { StudyResult } from '../../solver/model/results.ts';
import { baseOf, type Content, type Shown } from './content.ts';

export interface Side {
  readonly shown: Shown;
  readonly content: Content;
  readonly field: FieldKind;
  readonly result: StudyResult;
  /** Of a result in time. */
  readonly runRange: readonly [number, number] | undefined;
}

/** Of a magnitude, and in dB: a smaller spread of a wave is likely only its error, as on a ball that pulsates. */
const [EVEN_SHARE, EVEN_LEVEL, LEVEL_DEPTH] = [2e-3, 0.02, 20];

/** An even wave gets one colour. */
export function widened(range: Range, part: Part | undefined): Range {
  const { low, high } = range;
  if (part === 'magnitude' && high - low < EVEN_SHARE * high) return { ...range, low: 0 };
  return part === 'level' && high - low < EVEN_LEVEL ? { ...range, low: high - LEVEL_DEPTH } : range;
}

/** Two pictures of one field share a scale. */
export function rangeFor(
  { name, part, components }: FieldKind,
  sides: readonly Side[],
  lock: readonly [number, number] | undefined,
): Range {
  const datasets = sides
    .filter(({ field }) => field.name === name)
    .flatMap(({ shown, content: { cuts, grid, lobes } }) => [
      baseOf(shown.picture),
      ...cuts.map(({ dataset }) => dataset),
      ...[grid, lobes].filter((dataset) => dataset !== undefined),
    ]);
  const found = rangeOf(
    datasets,
    name,
    sides.map(({ result }) => result),
  );
  const ends = sides.flatMap(({ field, runRange }) => (field.name === name && runRange) || []);
  // A vector's length may fall to zero between the frames that its run's scale was taken from.
  if (components === 3 && ends.length > 0) ends.push(0);
  // Waves on a slice are far weaker than at the edges of a wall, and are what the slice is for.
  const slices = part
    ? sides.flatMap(({ field, content }) => (field.name === name ? content.cuts.map(({ dataset }) => dataset) : []))
    : [];
  const sliced = rangeOf(slices, name);
  if (sliced.high > sliced.low) ends.push(sliced.low, sliced.high);
  const fixed = lock ?? (ends.length > 0 ? ([Math.min(...ends), Math.max(...ends)] as const) : undefined);
  return fixed ? lockedRange(fixed, found) : widened(found, part);
}
