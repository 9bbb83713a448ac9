import type { Quantity } from '../../solver/model/results.ts';

/** Each a thousandth of the one before. */
const PREFIXES = ['', 'm', 'u', 'n', 'p', 'f'];

/** Temperatures as the user prefers them, and charges, capacitances and energies with a prefix, as in pF. */
export function displayUnit({ value, error, unit }: Quantity, temperatureUnit: string): string {
  if (unit === 'K') return temperatureUnit;
  const largest = ([value] as number[]).flat(2).reduce((most, part) => Math.max(most, Math.abs(part)), error);
  if (!/^[CFJ](\/m)?$/.test(unit) || !(largest > 0)) return unit;
  return PREFIXES[Math.max(0, Math.min(PREFIXES.length - 1, Math.ceil(-Math.log10(largest) / 3)))] + unit;
}
