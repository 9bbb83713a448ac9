/** From a field to colours and a legend. */
import { formatNumber } from '../../solver/model/format.ts';
import type { Dataset, PointField } from '../../solver/model/results.ts';

export interface Range {
  readonly low: number;
  readonly high: number;
  /** True where some values lie above `high`, and take its colour. */
  readonly capped: boolean;
}

/** A vector is shown by its length. */
export function magnitudes({ values, components }: PointField): Float64Array {
  if (components === 1) return values;
  return Float64Array.from({ length: values.length / 3 }, (_, point) =>
    Math.hypot(values[3 * point], values[3 * point + 1], values[3 * point + 2]),
  );
}

function triangleArea(points: Float64Array, [a, b, c]: Uint32Array): number {
  const side = (to: number, axis: number): number => points[3 * to + (axis % 3)] - points[3 * a + (axis % 3)];
  const part = (axis: number): number => side(b, axis + 1) * side(c, axis + 2) - side(b, axis + 2) * side(c, axis + 1);
  return Math.hypot(part(0), part(1), part(2)) / 2;
}

const COVERED_AREA = 0.995;
const BINS = 4096;

/** The value below which nearly all the area lies, from a histogram over the logarithm. */
function bulkLimit({ points, cells }: Dataset, values: Float64Array, high: number): number {
  const binsPerDecade = BINS / 8;
  const areas = new Float64Array(BINS);
  for (let corner = 0; corner < cells.length; corner += 3) {
    const corners = cells.subarray(corner, corner + 3);
    const area = triangleArea(points, corners);
    for (const point of corners) areas[Math.min(BINS - 1, Math.floor(binsPerDecade * Math.log10(high / values[point])))] += area;
  }
  let spare = (1 - COVERED_AREA) * areas.reduce((sum, area) => sum + area, 0);
  return (
    high *
    10 **
      (-Math.max(
        0,
        areas.findIndex((area) => (spare -= area) < 0),
      ) /
        binsPerDecade)
  );
}

/** A flux or field is infinite at a re-entrant edge, where it would take all the colours. Its range ends with the bulk of its values. */
export function rangeOf(datasets: readonly Dataset[], name: string): Range {
  let [low, high, bulk] = [Infinity, -Infinity, -Infinity];
  for (const dataset of datasets) {
    const field = dataset.fields.find((each) => each.name === name);
    if (!field) continue;
    const values = magnitudes(field);
    let most = -Infinity;
    for (const value of values) if (Number.isFinite(value)) [low, most] = [Math.min(low, value), Math.max(most, value)];
    high = Math.max(high, most);
    bulk = Math.max(
      bulk,
      field.components === 3 && dataset.cornersPerCell === 3 && most > 0 ? bulkLimit(dataset, values, most) : most,
    );
  }
  if (low > high) return { low: 0, high: 0, capped: false };
  return high - low > 1.5 * (bulk - low) && bulk > low ? { low, high: bulk, capped: true } : { low, high, capped: false };
}

/** A spread of mere rounding is no pattern. */
const isUniform = ({ low, high }: Omit<Range, 'capped'>): boolean => high - low <= 1e-9 * Math.max(Math.abs(low), Math.abs(high));

/** From 0 at the low end of the range to 1 at the high end. */
export function levelsOf(dataset: Dataset, name: string, range: Omit<Range, 'capped'>): Float32Array | undefined {
  const field = dataset.fields.find((each) => each.name === name);
  const { low, high } = range;
  return (
    field && Float32Array.from(magnitudes(field), (value) => (isUniform(range) ? 0.5 : Math.min(1, (value - low) / (high - low))))
  );
}

/** Evenly spaced from the top down, with the digits that tell them apart and no more. */
export function legendLabels(range: Range, convert: (value: number) => number, count: number): string[] {
  const [low, high] = [convert(range.low), convert(range.high)];
  if (isUniform(range)) return ['', formatNumber(high, 6), ''];
  const place = Math.floor(Math.log10(high - low)) - 2;
  const largest = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
  const exponent = largest >= -2 && largest < 6 ? 0 : largest;
  return Array.from({ length: count }, (_, index) => {
    const rounded = Math.round((high + ((low - high) * index) / (count - 1)) / 10 ** place) * 10 ** place;
    const digits = (rounded / 10 ** exponent).toFixed(Math.max(0, exponent - place));
    const text = rounded === 0 ? '0' : exponent === 0 ? digits : `${digits}e${exponent}`;
    return index === 0 && range.capped ? `≥ ${text}` : text;
  });
}
