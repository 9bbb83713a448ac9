/** The table of one step's results as text, for the window and the report alike. */
import type { DisplayUnits } from './display-units.ts';
import { labelOfRow, type QuantityParts } from './format.ts';
import { plainRows, SECTION_LABELS } from './result-rows.ts';
import { flatNumbers, type Quantity, type StudyResult } from './results.ts';
import { displayUnit, inUnit, shownParts, unitsForResult } from './shown-quantity.ts';
import { boundTexts } from './tensor-tables.ts';
import { labelWithComponents } from './tensors.ts';
import { polarWords, type WaveRow, waveRows } from './wave-rows.ts';

export interface TableRow extends QuantityParts {
  /** Such as "Probe". */
  readonly place: string;
  readonly name: string;
  /** Of the rows of its place. */
  readonly isFirst: boolean;
  /** Without the names of its components, and with them. */
  readonly title: string;
  readonly label: string;
  /** The same value in another form, such as a magnitude and a phase. */
  readonly also: string | undefined;
  /** "bound" with its interval, or "estimate". Undefined where no row has a bound. */
  readonly proof: string | undefined;
}

export const WAVE_NOTE = 'Complex values are peak amplitudes of exp(−iωt).';

/** With a line for each of its numbers. */
export function boundsText(quantity: Quantity, unit: string): string {
  const [lower, upper] = quantity.bounds!.map((end) => flatNumbers(end).map((part) => inUnit(part, quantity.unit, unit)));
  const scale = Math.max(...[...lower, ...upper].map(Math.abs));
  return lower.map((end, index) => boundTexts(end, upper[index], scale).join(' to ')).join('\n');
}

export function tableRows(result: StudyResult, units: DisplayUnits, materials: readonly string[]): TableRow[] {
  const shared = unitsForResult(units, result);
  const plain = plainRows(result.frequency ? { ...result, values: {} } : result);
  const rows: (WaveRow & { place: string })[] = [
    ...plain.map((row) => ({ ...row, place: SECTION_LABELS[row.section] })),
    ...(result.frequency ? waveRows(result) : []).map((row) => ({ ...row, place: row.name ? 'Direction' : SECTION_LABELS.values })),
  ];
  const hasProof = rows.some(({ quantity }) => quantity.bounds);
  return rows.map(({ place, name, key, label, quantity, also }, index) => ({
    ...shownParts(quantity, shared),
    place,
    name,
    isFirst: rows[index - 1]?.name !== name || rows[index - 1].place !== place,
    title: label ?? labelOfRow({ key, quantity }),
    label: label ?? labelWithComponents(key, quantity, materials),
    also: also ?? (result.frequency ? polarWords(key, quantity, shared) : undefined),
    proof: quantity.bounds ? `bound: ${boundsText(quantity, displayUnit(quantity, shared))}` : hasProof ? 'estimate' : undefined,
  }));
}
