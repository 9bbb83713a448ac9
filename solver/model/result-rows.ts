/** A study's result as a flat list, for tables. */
import { formatSeconds, OUTPUT_PREFIX } from './format.ts';
import { flatNumbers, type Quantities, type Quantity, type StudyResult } from './results.ts';
import { TENSOR_KEYS } from './tensors.ts';

export interface ResultRow {
  readonly section: 'probes' | 'boundaries' | 'bodies' | 'values' | 'outputs';
  /** Of the probe, boundary or body. Empty under `values` and `outputs`. */
  readonly name: string;
  readonly key: string;
  readonly quantity: Quantity;
}

export const SECTION_LABELS: Readonly<Record<ResultRow['section'], string>> = {
  probes: 'Probe',
  boundaries: 'Boundary',
  bodies: 'Body',
  values: 'Model',
  outputs: 'Output',
};

export const outputRows = ({ outputs = {} }: Pick<StudyResult, 'outputs'>): ResultRow[] =>
  Object.entries(outputs).map(([name, quantity]) => ({ section: 'outputs', name: '', key: OUTPUT_PREFIX + name, quantity }));

/** The user's own outputs come first. */
export function resultRows(result: Pick<StudyResult, ResultRow['section']>): ResultRow[] {
  const rows = (section: ResultRow['section'], name: string, quantities: Quantities): ResultRow[] =>
    Object.entries(quantities).map(([key, quantity]) => ({ section, name, key, quantity }));
  const named = (['probes', 'boundaries', 'bodies'] as const).flatMap((section) =>
    Object.entries(result[section] ?? {}).flatMap(([name, quantities]) => rows(section, name, quantities)),
  );
  return [...outputRows(result), ...named, ...rows('values', '', result.values)];
}

/** Whether a boundary's coldest and hottest places are worth showing: on one of uniform temperature, any place is both. */
export function isUneven({ minAt, minTemperature: least, maxTemperature: most }: Quantities): boolean {
  return minAt !== undefined && Number(most.value) - Number(least.value) > most.error + least.error;
}

/** For people to read. */
export const tellingRows = (result: Pick<StudyResult, ResultRow['section']>): ResultRow[] =>
  resultRows(result).filter(({ name, key }) => (key !== 'minAt' && key !== 'maxAt') || isUneven(result.boundaries[name]));

/** What may be exact is cut to a readable length. */
export function readable({ section, key, quantity }: Pick<ResultRow, 'section' | 'key' | 'quantity'>): Quantity {
  if (key === 'volumeFractions') return { ...quantity, error: Math.max(quantity.error, 1e-5) };
  if (key !== 'area' && section !== 'outputs') return quantity;
  const size = Math.hypot(...flatNumbers(quantity.value));
  const isExact = quantity.error > 0 && quantity.error < (key === 'area' ? 1e-6 : 5e-15) * size;
  return isExact ? { ...quantity, error: 1e-6 * size } : quantity;
}

/** Without a cell's tensor, which has a table of its own. */
export const plainRows = (result: StudyResult): ResultRow[] =>
  tellingRows(result)
    .filter(({ section, key }) => section !== 'values' || !TENSOR_KEYS.includes(key))
    .map((row) => ({ ...row, quantity: readable(row) }));

/** Such as "Converged: boundary-elements, 192 unknowns, 0.04 s". */
export function runSummary({ status, method, unknowns, seconds }: StudyResult): string {
  return `${status === 'converged' ? 'Converged' : 'Tolerance not met'}: ${method}, ${unknowns} unknowns, ${formatSeconds(seconds)}`;
}
