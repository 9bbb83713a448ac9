/** The charts of results: along a line, across boundaries and studies, along a result's axis, and of convergence. */
import { type Chart, endsOf, type Series } from './chart.ts';
import { isComplex, type Level, modulusOf, type Part, partOf, PARTS, referenceOf } from './complex-fields.ts';
import { type Axis, axisOf, lastSolvedStep, type LinePlot, resultAt, type SteppedResult } from './datasets.ts';
import type { DisplayUnits } from './display-units.ts';
import { frequencyUnitOf, fromSi, labelOf } from './format.ts';
import { PLACE_KEYS } from './outputs/keys.ts';
import { levelSeries } from './patterns.ts';
import { resultRows, SECTION_LABELS, type ResultRow } from './result-rows.ts';
import { flatNumbers, isNumberList, type Numbers, type Quantity, type StudyResult } from './results.ts';
import { displayUnit, unitsForAll } from './shown-quantity.ts';
import { captionOf } from './tensor-tables.ts';
import { BY_DIRECTION, componentNames, type Entry, entryName, imaginaryPart, realPart, TENSOR_KEYS, tensorOf } from './tensors.ts';
import { timeUnitOf } from './time-words.ts';
import { directionNames } from './wave-rows.ts';

/** A vector by its length, whose error is at most that of all its components together. A matrix has no one number. */
export function sizeOf(quantity: Quantity | undefined): Quantity | undefined {
  if (!quantity || typeof quantity.value === 'number') return quantity;
  if (isNumberList(quantity.value) && quantity.value.some(isNumberList)) return undefined;
  return modulusOf(quantity);
}

export interface ChartRow {
  readonly name: string;
  readonly x: readonly number[];
  /** Of one number each. */
  readonly quantities: readonly (Quantity | undefined)[];
}

/** All in one unit, which also suits the values that the axis must `reach`. */
export function seriesOf(
  rows: readonly ChartRow[],
  key: string,
  units: DisplayUnits,
  reach?: readonly number[],
): Pick<Chart, 'series' | 'yLabel' | 'reach'> {
  const known = rows.flatMap(({ quantities }) => quantities.filter((quantity) => quantity !== undefined));
  const siUnit = known[0]?.unit ?? '';
  const all = {
    value: reach ?? known.map(({ value }) => value),
    error: known.reduce((most, { error }) => Math.max(most, error), 0),
    unit: siUnit,
    difference: known[0]?.difference,
  };
  const unit = displayUnit(all, siUnit === 'm' ? unitsForAll(units, [all]) : units);
  const convert = (value: number, difference: boolean): number => (unit === siUnit ? value : fromSi(value, unit, difference));
  const series = rows.map(({ name, x, quantities }): Series => ({
    name,
    x,
    y: quantities.map((quantity) => convert(Number(quantity?.value), quantity?.difference ?? false)),
    errors: quantities.map((quantity) => convert(quantity?.error ?? 0, true)),
  }));
  return { series, yLabel: captionOf(labelOf(key), unit), ...(reach && { reach: reach.map((value) => convert(value, false)) }) };
}

export const keysOfLine = (plot: LinePlot): string[] => [...new Set(plot.flatMap(({ quantities }) => Object.keys(quantities)))];

/** In dB below the highest level along a line. */
const LINE_DEPTH = 60;

export interface NamedPlot {
  readonly name: string;
  readonly plot: LinePlot;
}

/** One vector is drawn as its length and its components. Of several results, each gets one line. Complex values go by `part`. */
export function lineChart(
  plots: readonly NamedPlot[],
  key: string,
  units: DisplayUnits,
  part: Part = 'magnitude',
  reach?: readonly number[],
): Chart {
  const sample = plots.flatMap(({ plot }) => plot).find(({ quantities }) => quantities[key])?.quantities[key];
  const isWave = sample !== undefined && isComplex(sample.value);
  const hasAllParts = isWave && plots.length === 1 && !isNumberList(sample.value) && part !== 'level' && part !== 'phase';
  const rows = plots.flatMap(({ name, plot }): ChartRow[] => {
    const x = plot.map(({ distance }) => distance / units.metresPerUnit);
    const rowOf = (title: string, axis: number | undefined, own: Part = part): ChartRow => {
      const quantities = plot.map(({ quantities: { [key]: whole } }) => {
        const quantity = whole && axis !== undefined ? { ...whole, value: (whole.value as Entry[])[axis] } : whole;
        return quantity && isWave ? partOf(key, quantity, own) : sizeOf(quantity);
      });
      return { name: title, x, quantities };
    };
    if (hasAllParts) return (['magnitude', 'real', 'imaginary'] as const).map((own) => rowOf(PARTS[own], undefined, own));
    if (plots.length > 1 || !sample || !isNumberList(sample.value)) return [rowOf(name, undefined)];
    const names = componentNames(key, sample.value);
    const components = sample.value.map((_, axis) => rowOf((names ?? 'xyz')[axis], axis));
    return names || (isWave && part === 'phase') ? components : [rowOf('Magnitude', undefined), ...components];
  });
  const chart = {
    style: 'line',
    xLabel: captionOf('Distance along the line', units.lengthUnit),
    ...seriesOf(rows, key, units, reach),
  } as const;
  const { series, yLabel } = chart;
  if (!isWave || hasAllParts) return chart;
  if (part !== 'level') return { ...chart, yLabel: yLabel.replace(' (', `, ${PARTS[part].toLowerCase()} (`) };
  const floor = Math.max(...series.flatMap(({ y }) => y.filter(Number.isFinite))) - LINE_DEPTH;
  const levelsIn = ({ y, errors }: Series): (Level | undefined)[] =>
    y.map((value, point) =>
      Number.isNaN(value)
        ? undefined
        : {
            value,
            below: errors![point],
            above: 20 * Math.log10(2 - 10 ** (-errors![point] / 20)) * Number(errors![point] < Infinity),
          },
    );
  return {
    ...chart,
    yLabel: `${labelOf(key)} (dB ${referenceOf(key, sample.unit).words})`,
    series: series.map((each) => levelSeries(each.name, each.x, levelsIn(each), floor)),
  };
}

/** Lists of values along a fibre, which are no vectors. */
export const FIBER_KEYS = ['axisTemperature', 'axialHeatFlow'] as const;

const chartedRows = (result: StudyResult): ResultRow[] =>
  resultRows(result).filter(
    ({ key, quantity }) =>
      ![...PLACE_KEYS, ...FIBER_KEYS].includes(key) && (sizeOf(quantity) || [...TENSOR_KEYS, ...BY_DIRECTION].includes(key)),
  );

/** The quantities that can be charted: outputs, a cell's tensor and those of boundaries first, and areas last. */
export function keysOfResult(result: StudyResult): string[] {
  const rows = chartedRows(resultAt(result, lastSolvedStep(result)));
  const rankOf = ({ section, key }: ResultRow): number =>
    section === 'outputs' ? 0 : key === 'area' ? 3 : section === 'boundaries' || TENSOR_KEYS.includes(key) ? 1 : 2;
  return [...new Set(rows.toSorted((a, b) => rankOf(a) - rankOf(b)).map(({ key }) => key))];
}

const MOST_PLACES = 200;

/** The diagonal of a cell's tensor, in real and imaginary parts if it has both, or the components of a list of its constants. */
function byComponent(result: StudyResult, key: string): Map<string, Quantity> | undefined {
  const [tensor, quantity] = [tensorOf(result), result.values[key] as Quantity | undefined];
  if (!tensor || !quantity) return undefined;
  const { error, unit } = quantity;
  if (tensor.key !== key) {
    const names = componentNames(key, quantity.value);
    return names && new Map(names.map((name, index) => [name, { value: flatNumbers(quantity.value)[index], error, unit }]));
  }
  const diagonal = (words: string, part: (entry: Entry) => number): [string, Quantity][] =>
    tensor.value.map((row, index) => [words + entryName(key, row.length, index, index), { value: part(row[index]), error, unit }]);
  if (typeof tensor.value[0][0] === 'number') return new Map(diagonal('', realPart));
  return new Map([...diagonal('Real ', realPart), ...diagonal('Imaginary ', imaginaryPart)]);
}

/** The quantity at each place that has it. A probe and a boundary may share a name. `directions` names those of a whole sweep. */
function byPlace(result: StudyResult, key: string, directions?: readonly string[]): Map<string, Quantity> {
  const components = byComponent(result, key);
  if (components) return components;
  const rows = chartedRows(result).filter((row) => row.key === key);
  const isMixed = rows.some(({ section }) => section !== rows[0].section);
  const placeOf = ({ section, name }: ResultRow): string => (isMixed || !name ? `${SECTION_LABELS[section]} ${name}`.trim() : name);
  // The length of a list of stresses means nothing, so each component stands by itself.
  const entriesOf = (row: ResultRow): [string, Quantity][] => {
    const parts = row.quantity.value as Numbers[];
    const names = BY_DIRECTION.includes(key)
      ? (directions ?? directionNames([result], parts.length))
      : componentNames(key, parts)?.map((name) => `${placeOf(row)} ${name}`);
    return (
      names?.map((name, index) => [name, sizeOf({ ...row.quantity, value: parts[index] })!]) ?? [
        [placeOf(row), sizeOf(row.quantity)!],
      ]
    );
  };
  return new Map(rows.flatMap(entriesOf).slice(0, MOST_PLACES));
}

/** A bar for each place, and for each of the results that has the quantity. */
export function barChart(results: readonly (readonly [string, StudyResult])[], key: string, units: DisplayUnits): Chart {
  const found = results.map(([name, result]) => ({ name, places: byPlace(result, key) })).filter(({ places }) => places.size > 0);
  const categories = [...new Set(found.flatMap(({ places }) => [...places.keys()]))];
  const rows = found.map(({ name, places }) => ({
    name,
    x: [...categories.keys()],
    quantities: categories.map((each) => places.get(each)),
  }));
  return { style: 'bars', xLabel: '', categories, ...seriesOf(rows, key, units) };
}

/** Components that agree within their errors at every step are one curve, such as "xx = yy". */
function merged(rows: readonly ChartRow[]): ChartRow[] {
  const kindOf = ({ name }: ChartRow): string => /^(Real |Imaginary )?/.exec(name)![0];
  const agree = (first: ChartRow, second: ChartRow): boolean =>
    kindOf(first) === kindOf(second) &&
    first.quantities.every(
      (own, step) => !own || Math.abs(Number(own.value) - Number(second.quantities[step]?.value)) <= own.error,
    );
  const leaders = rows.map((row) => rows.find((other) => agree(other, row)) ?? row);
  return [...new Set(leaders)].map((leader) => {
    const names = rows
      .filter((row, index) => row === leader || leaders[index] === leader)
      .map(({ name }) => name.slice(kindOf(leader).length));
    return { ...leader, name: kindOf(leader) + names.join(' = ') };
  });
}

/** Whether they are positive and span decades, with most of them crowded at the low end. */
function spanDecades(values: readonly number[]): boolean {
  const sorted = values.filter(Number.isFinite).toSorted((a, b) => a - b);
  return sorted[0] > 0 && sorted.at(-1)! >= 100 * sorted[0] && sorted[(sorted.length - 1) >> 1] < sorted.at(-1)! / 4;
}

function unitOfAxis({ unit, values }: Axis): { unit: string; size: number } {
  const [time, frequency] = [timeUnitOf(values.at(-1)!), frequencyUnitOf(endsOf(values)[1])];
  if (unit === 's') return { unit: time.unit, size: time.seconds };
  return unit === 'Hz' && !spanDecades(values) ? { unit: frequency.unit, size: frequency.hertz } : { unit, size: 1 };
}

/** A curve for each place, over time, frequency or sample. Undefined for a result with no axis. */
export function axisChart(result: SteppedResult, key: string, units: DisplayUnits): Chart | undefined {
  const axis = axisOf(result);
  if (!axis) return undefined;
  const order = [...axis.values.keys()].sort((a, b) => axis.values[a] - axis.values[b]);
  const { unit, size } = unitOfAxis(axis);
  const results = order.map((step) => resultAt(result, step));
  const aimed = results.filter((each) => each.directions);
  const directions = aimed.length > 0 ? directionNames(aimed, aimed[0].directions!.length) : undefined;
  const [x, steps] = [order.map((step) => axis.values[step] / size), results.map((each) => byPlace(each, key, directions))];
  const names = new Set(steps.flatMap((places) => [...places.keys()]));
  const rows = [...names].map((name) => ({ name, x, quantities: steps.map((places) => places.get(name)) }));
  const { series, yLabel } = seriesOf(TENSOR_KEYS.includes(key) ? merged(rows) : rows, key, units);
  const peaks = x.map((_, step) => Math.max(...series.map(({ y }) => y[step])));
  return {
    style: steps.length > 40 ? 'line' : 'points',
    ...(result.samples && { steps: order }),
    xLabel: captionOf(axis.label, unit),
    yLabel,
    series,
    hasLogarithmicX: spanDecades(x),
    isLogarithmic: spanDecades(peaks) && series.every(({ y }) => y.every((value) => !(value <= 0))),
  };
}

export function convergenceChart(errors: readonly number[], tolerance: number | undefined): Chart {
  const target = tolerance
    ? [{ name: 'Tolerance', x: [-0.5, errors.length - 0.5], y: [tolerance, tolerance], isDashed: true }]
    : [];
  return {
    style: 'points',
    xLabel: 'Pass',
    yLabel: 'Relative error',
    isLogarithmic: true,
    categories: errors.map((_, pass) => String(pass + 1)),
    series: [{ name: 'Estimate', x: [...errors.keys()], y: errors }, ...target],
  };
}
