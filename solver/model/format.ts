/** Numbers, quantities and result keys as people read them. */
import { parseUnit } from './formula/unit-phrases.ts';
import { TEMPERATURE_SCALES } from './formula/units.ts';
import { flatNumbers, isNumberList, mapNumbers, type Numbers, type Quantity } from './results.ts';

const tidyExponent = (text: string): string => text.replace('e+', 'e');

/** At most this many significant digits, with no trailing zeros. A formula reads it back. */
export function formatNumber(value: number, digits: number = 6): string {
  if (!Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-4 && size < 1e7) ? String(rounded) : tidyExponent(rounded.toExponential());
}

export function formatPoint(point: readonly number[], dimension: number): string {
  return `(${point
    .slice(0, dimension)
    .map((part) => formatNumber(part))
    .join(', ')}) m`;
}

/** An SI number in another unit, such as `mm` or `degC`. A difference of temperatures is not shifted. */
export function fromSi(value: number, unit: string, difference: boolean = false): number {
  const scale = TEMPERATURE_SCALES.get(unit);
  if (scale) return value / scale.size - (difference ? 0 : scale.offset);
  const parsed = parseUnit(unit);
  if (!parsed) throw new Error(`${unit} is not a unit.`);
  return value / parsed.size;
}

const MOST_DIGITS = 15;
const leadingPlace = (value: number): number => Number(value.toExponential().split('e')[1]);

/** Rounded to the decimal place 10^place, and written with the exponent if that is not 0. */
function atPlace(value: number, place: number, exponent: number): string {
  const digits = (value / 10 ** exponent).toFixed(Math.min(100, Math.max(0, exponent - place)));
  if (Number(digits) === 0) return '0';
  return exponent === 0 ? digits : `${digits}e${exponent}`;
}

function spellNumbers(numbers: Numbers, spell: (value: number) => string): string {
  if (isNumberList(numbers)) return `[${numbers.map((item) => spellNumbers(item, spell)).join(', ')}]`;
  if (typeof numbers === 'number') return spell(numbers);
  const [real, imaginary] = [spell(numbers.re), spell(Math.abs(numbers.im))];
  return imaginary === '0' ? real : `${real} ${numbers.im < 0 ? '-' : '+'} ${imaginary}i`;
}

export interface QuantityParts {
  readonly value: string;
  readonly error: string;
  readonly unit: string;
}

/** The error is rounded up to two digits, and the value is given to the same decimal place, or to 15 digits if that is fewer. */
export function formatParts(quantity: Quantity, displayUnit?: string): QuantityParts {
  const converts = displayUnit !== undefined && displayUnit !== quantity.unit;
  const value = converts ? mapNumbers(quantity.value, (part) => fromSi(part, displayUnit, quantity.difference)) : quantity.value;
  const error = converts ? fromSi(quantity.error, displayUnit, true) : quantity.error;
  const unit = displayUnit ?? quantity.unit;
  const largest = flatNumbers(value).reduce((most, part) => Math.max(most, Math.abs(part)), error);
  if (!(error > 0) || !Number.isFinite(largest)) {
    return { value: spellNumbers(value, (part) => formatNumber(part, MOST_DIGITS)), error: formatNumber(error), unit };
  }
  const errorPlace = leadingPlace(error) - 1;
  const roundedError = Math.ceil(error / 10 ** errorPlace - 1e-9) * 10 ** errorPlace;
  const place = Math.max(errorPlace, leadingPlace(largest) + 1 - MOST_DIGITS);
  // Rounding may carry into the next power of ten.
  const exponent = largest >= 1e-3 && largest < 1e7 ? 0 : leadingPlace(largest + 10 ** place / 2);
  return {
    value: spellNumbers(value, (part) => atPlace(part, place, exponent)),
    error: formatNumber(roundedError, 2),
    unit,
  };
}

/** Such as `303.5124 ± 0.0021 K`. */
export function formatQuantity(quantity: Quantity, displayUnit?: string): string {
  const { value, error, unit } = formatParts(quantity, displayUnit);
  return `${value} ± ${error} ${unit === '1' ? '' : unit}`.trim();
}

/** Nobody reads a level more finely. */
export const coarseLevel = (level: Quantity): Quantity => ({ ...level, error: Math.max(level.error, 0.01) });

/** Of a level in dB. With an infinite error it is an upper limit. */
export function levelWords(level: Quantity): string {
  if (level.value === -Infinity) return `−∞ ${level.unit}`;
  if (level.error < Infinity) return formatQuantity(coarseLevel(level));
  return `below ${formatNumber(Math.ceil(10 * Number(level.value)) / 10)} ${level.unit}`;
}

export function frequencyUnitOf(frequency: number): { unit: string; hertz: number } {
  const step = Math.max(0, Math.min(4, Math.floor(Math.log10(frequency) / 3 + 1e-9) || 0));
  return { unit: `${['', 'k', 'M', 'G', 'T'][step]}Hz`, hertz: 1000 ** step };
}

export function frequencyWords(frequency: number, digits: number = 6): string {
  const { unit, hertz } = frequencyUnitOf(frequency);
  return `${formatNumber(frequency / hertz, digits)} ${unit}`;
}

/** Before the name of one of the user's outputs, it makes a key that no other result has. */
export const OUTPUT_PREFIX = 'outputs.';

const PLACE_LABELS = new Map([
  ['minAt', 'Coldest at'],
  ['maxAt', 'Hottest at'],
]);

/** In planar 2D a boundary's `area` is its length. */
export const labelOfRow = ({ key, quantity }: { readonly key: string; readonly quantity: { readonly unit: string } }): string =>
  key === 'area' && quantity.unit === 'm' ? 'Length' : labelOf(key);

/** `meanHeatFlux` becomes "Mean heat flux". An output keeps the name that the user gave it. */
export function labelOf(key: string): string {
  if (key.startsWith(OUTPUT_PREFIX)) return key.slice(OUTPUT_PREFIX.length);
  if (PLACE_LABELS.has(key)) return PLACE_LABELS.get(key)!;
  const words = key
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/^(young|poisson)s /, "$1's ")
    .replace('cross section', 'cross-section')
    .replace('von mises', 'von Mises stress');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function formatBytes(bytes: number): string {
  const step = Math.min(4, Math.max(0, Math.floor(Math.log10(Math.max(1, bytes)) / 3)));
  return `${formatNumber(bytes / 1000 ** step, 3)} ${['B', 'kB', 'MB', 'GB', 'TB'][step]}`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 100) return `${formatNumber(Math.max(seconds, 0.001), 2)} s`;
  return seconds < 6000 ? `${formatNumber(seconds / 60, 2)} min` : `${formatNumber(seconds / 3600, 2)} h`;
}

/** A unit as it is printed, not as it is typed. A pure number has none. */
export function prettyUnit(unit: string): string {
  if (unit === '1') return '';
  return unit
    .replace(/deg(?=[CF])/, '°')
    .replace(/\bm\^0\.5/g, '√m')
    .replace(/\^2/g, '²')
    .replace(/\^3/g, '³')
    .replace(/(?<=^[munpf])ohm/, 'Ω')
    .replace(/\bu(?=[A-ZmΩ])/, 'µ');
}
