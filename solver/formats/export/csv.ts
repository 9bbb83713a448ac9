/** Results as CSV (RFC 4180), with every digit. They are in SI unless other units are given. */
import { isComplex, realFieldsOf } from '../../model/complex-fields.ts';
import { axisOf, type LinePlot, resultAt, type SteppedResult, type Trace } from '../../model/datasets.ts';
import { type DisplayUnits, SI_UNITS, unitsOf } from '../../model/display-units.ts';
import { labelOf } from '../../model/format.ts';
import type { SampledPattern } from '../../model/patterns.ts';
import { resultRows, type ResultRow } from '../../model/result-rows.ts';
import { isNumberList, type Dataset, type Numbers, type Results, type StudyResult } from '../../model/results.ts';
import { BY_DIRECTION, componentNames, tensorOf } from '../../model/tensors.ts';

/** A spreadsheet runs text that begins like a formula, unless an apostrophe comes first. */
function textCell(text: string): string {
  const inert = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text;
  return /[",;\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A vector's components are x, y and z; a matrix's are its row and column from 0, such as `[0][1]`. Parts are `re` and `im`. */
function componentsOf(value: Numbers, label: string = ''): [string, number][] {
  if (typeof value === 'number') return [[label, value]];
  if (!isNumberList(value))
    return [
      [`${label} re`.trim(), value.re],
      [`${label} im`.trim(), value.im],
    ];
  const isVector = label === '' && value.length <= 3 && !isNumberList(value[0]);
  return value.flatMap((item, index) => componentsOf(item, isVector ? 'xyz'[index] : `${label}[${index}]`));
}

/**
 * A stress or strain by the names of its components, and a far field by the number of its direction. A cell's results keep the
 * labels of `componentsOf`, which scripts rely on.
 */
export function namedComponents(key: string, value: Numbers, isOfCell: boolean): [string, number][] {
  const entries = value as Numbers[];
  if (BY_DIRECTION.includes(key))
    return entries.flatMap((entry, index) =>
      componentsOf(entry).map(([label, part]): [string, number] => [`[${index}] ${label}`.trim(), part]),
    );
  const names = isOfCell && !(key === 'stress' && isComplex(value)) ? undefined : componentNames(key, value);
  return names?.flatMap((name, index) => componentsOf(entries[index], name)) ?? componentsOf(value);
}

/** A number that is missing leaves its cell empty. */
export function tableOf(rows: readonly (readonly (string | number)[])[]): string {
  const cell = (value: string | number): string =>
    typeof value === 'string' ? textCell(value) : Number.isFinite(value) ? String(value) : '';
  const text = rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('');
  // Without the mark, Excel takes other letters than ASCII for those of the local code page.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

/** One row for each component. Where a study has an axis, the column `step` gives each row's place on it, and in a sweep of a study in time `time` follows. */
export function csvOf({ studies }: Results, units: DisplayUnits = unitsOf(SI_UNITS)): string {
  const hasAxis = Object.values(studies).some(axisOf);
  const hasSweptTimes = Object.values(studies).some((result: SteppedResult) => result.samples?.some(({ steps }) => steps));
  type Row = Omit<ResultRow, 'section'> & { readonly section: string };
  const rowsOf = (
    study: string,
    result: StudyResult,
    step: number,
    own: Row[] = resultRows(result),
    time = NaN,
  ): (string | number)[][] =>
    own.flatMap(({ section, name, key, quantity: { value, error, unit, difference } }) => {
      const shown = section === 'outputs' && difference ? unitsOf(SI_UNITS) : units;
      return namedComponents(key, value, tensorOf(result) !== undefined).map(([component, part]) => [
        study,
        section,
        name,
        section === 'outputs' ? labelOf(key) : key,
        component,
        shown.show(part, unit, { difference }).value,
        shown.show(error, unit, { difference: true }).value,
        shown.unitFor(unit),
        result.status,
        ...(hasAxis ? [step] : []),
        ...(hasSweptTimes ? [time] : []),
      ]);
    });
  const eventRows = ({ events = {} }: Pick<SteppedResult, 'events'>): Row[] =>
    Object.entries(events).flatMap(([name, own]) =>
      Object.entries(own).map(([key, quantity]) => ({ section: 'events', name, key, quantity })),
    );
  const rows = Object.entries(studies).flatMap(([study, result]: [string, SteppedResult]) => [
    ...(axisOf(result)?.values ?? [NaN]).flatMap((value, step) => {
      const sample = result.samples?.[step];
      if (!sample?.steps) return rowsOf(study, resultAt(result, step), value);
      return [
        ...sample.steps.flatMap((each) => rowsOf(study, result, value, resultRows(each), each.time)),
        ...rowsOf(study, result, value, eventRows(sample)),
        ...rowsOf(study, result, value, resultRows({ probes: {}, boundaries: {}, values: sample.values })),
      ];
    }),
    ...rowsOf(study, result, NaN, eventRows(result)),
  ]);
  return tableOf([
    [
      ...'study,section,name,quantity,component,value,error,unit,status'.split(','),
      ...(hasAxis ? ['step'] : []),
      ...(hasSweptTimes ? ['time'] : []),
    ],
    ...rows,
  ]);
}

export const heading = (name: string, component: string, unit: string, units: DisplayUnits): string =>
  `${name}${component && ` ${component}`} (${units.unitFor(unit)})`;

const positionHeadings = (dimension: number, units: DisplayUnits): string[] =>
  Array.from('xyz'.slice(0, dimension), (axis) => heading(axis, '', 'm', units));

/** One row for each point of the line. After the columns of each quantity comes its error. */
export function lineCsvOf(plot: LinePlot, dimension: number, units: DisplayUnits = unitsOf(SI_UNITS)): string {
  const kinds = [...new Map(plot.flatMap(({ quantities }) => Object.entries(quantities)))];
  const isOfCell = !kinds.some(([key]) => key === 'principalStresses');
  const headings = kinds.flatMap(([key, { value, unit }]) =>
    [...namedComponents(key, value, isOfCell).map(([component]) => component), 'error'].map((component) =>
      heading(key, component, unit, units),
    ),
  );
  const rows = plot.map(({ distance, at, quantities }) => [
    ...[distance, ...at.slice(0, dimension)].map((length) => length / units.metresPerUnit),
    ...kinds.flatMap(([key, { value, unit }]) => {
      const quantity = quantities[key];
      if (!quantity) return [...componentsOf(value).map(() => NaN), NaN];
      const parts = componentsOf(quantity.value).map(([, part]) => units.show(part, unit, quantity).value);
      return [...parts, units.show(quantity.error, unit, { difference: true }).value];
    }),
  ]);
  return tableOf([[heading('distance', '', 'm', units), ...positionHeadings(dimension, units), ...headings], ...rows]);
}

/** One row for each point of a picture. */
export function fieldsCsvOf({ points, fields }: Dataset, dimension: number, units: DisplayUnits = unitsOf(SI_UNITS)): string {
  const axes = [0, 1, 2].slice(0, dimension);
  const columns = realFieldsOf(fields).flatMap((field) => (field.components === 1 ? [0] : axes).map((axis) => ({ field, axis })));
  const headings = columns.map(({ field, axis }) =>
    heading(field.name, field.components === 1 ? '' : 'xyz'[axis], field.unit, units),
  );
  const rows = Array.from({ length: points.length / 3 }, (_, point) => [
    ...axes.map((axis) => points[3 * point + axis] / units.metresPerUnit),
    ...columns.map(({ field, axis }) => units.show(field.values[field.components * point + axis], field.unit, field).value),
  ]);
  return tableOf([[...positionHeadings(dimension, units), ...headings], ...rows]);
}

const nameOfTrace = ({ name, key, component }: Trace): string => [name, key, component].filter(Boolean).join(' ');

/** One row for each frequency, in SI. */
export function spectraCsvOf({ frequencies, traces }: NonNullable<SteppedResult['spectra']>): string {
  const headings = traces.flatMap((trace) => ['', ' error'].map((part) => `${nameOfTrace(trace)}${part} (${trace.unit})`));
  const rows = frequencies.map((frequency, line) => [
    frequency,
    ...traces.flatMap(({ values, errors }) => [values[line]!, errors[line]]),
  ]);
  return tableOf([['frequency (Hz)', ...headings], ...rows]);
}

/** One row for each time of the histories, with each value and its error. A probe that was added later has fewer. */
export function historiesCsvOf({ histories }: SteppedResult, units: DisplayUnits = unitsOf(SI_UNITS)): string {
  const { times: usual = [], probes = {}, frontDepth, traces = [] } = histories ?? {};
  const columns = [
    ...Object.entries(probes).map(([name, series]) => ({ name: `${name} temperature`, unit: 'K', series })),
    ...traces.map((series) => ({ name: nameOfTrace(series), unit: series.unit, series })),
    ...(frontDepth ? [{ name: 'frontDepth', unit: 'm', series: frontDepth }] : []),
  ].map((column) => ({ ...column, places: new Map((column.series.times ?? usual).map((time, place) => [time, place])) }));
  const times = [...new Set(columns.flatMap(({ places }) => [...places.keys()]))].sort((a, b) => a - b);
  const rows = times.map((time) => [
    time,
    ...columns.flatMap(({ unit, series: { values, errors }, places }) => {
      const place = places.get(time) ?? -1;
      const value = values[place] ?? NaN;
      return [
        units.show(value, unit).value,
        units.show(Number.isNaN(value) ? NaN : errors[place], unit, { difference: true }).value,
      ];
    }),
  ]);
  const headings = columns.flatMap(({ name, unit }) => ['', 'error'].map((part) => heading(name, part, unit, units)));
  return tableOf([['time (s)', ...headings], ...rows]);
}

/** One row for each direction of each cut, with the power in SI and in dB. */
export function patternCsvOf({ key, unit, scale, cuts }: SampledPattern): string {
  const rows = cuts.flatMap(({ name, first, second, power, errors }) =>
    Array.from(power.subarray(0, -1), (value, step) => {
      const angle = (2 * Math.PI * step) / (power.length - 1);
      const direction = first.map((part, axis) => Number((Math.cos(angle) * part + Math.sin(angle) * second[axis]).toFixed(15)));
      return [name, (360 * step) / (power.length - 1), ...direction, value, errors[step], 10 * Math.log10(value / scale.reference)];
    }),
  );
  const units = ['', ' error'].map((part) => `${key}${part} (${unit})`);
  return tableOf([['cut', 'angle (deg)', 'x', 'y', 'z', ...units, `${scale.label} (${scale.unit})`], ...rows]);
}
