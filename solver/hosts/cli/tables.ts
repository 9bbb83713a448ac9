/** Results as aligned text. */
import { resultAt, type Statistic, STATISTIC_LABELS, type SteppedResult } from '../../model/datasets.ts';
import { SI_UNITS, unitsOf } from '../../model/display-units.ts';
import { formatNumber, formatParts, formatQuantity, labelOf, labelOfRow, OUTPUT_PREFIX } from '../../model/format.ts';
import { published } from '../../model/published.ts';
import { readable, resultRows, runSummary, SECTION_LABELS, tellingRows, type ResultRow } from '../../model/result-rows.ts';
import { flatNumbers, type Results, type ResultTable, type StudyResult, type WaveFacts } from '../../model/results.ts';
import { displayUnit } from '../../model/shown-quantity.ts';
import { WAVE_NOTE } from '../../model/table-rows.ts';
import { polarWords, type WaveRow, waveRows } from '../../model/wave-rows.ts';
import { EXIT, printJson, printLines, type Terminal } from './terminal.ts';

const AS_IN_SI = unitsOf(SI_UNITS);

/** Pads every column but the last. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.slice(0, -1).forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Of a matrix, those of its diagonal. They are rounded outward. */
function boundsLines({ bounds, value, unit }: ResultRow['quantity']): string[] {
  if (!bounds) return [];
  const [lower, upper] = bounds.map(flatNumbers);
  const step = Array.isArray(value) && Array.isArray(value[0]) ? value.length + 1 : 1;
  const outward = (end: number, sign: number): string => formatNumber(end + sign * 1e-6 * Math.abs(end), 7);
  const ranges = lower.flatMap((end, index) => (index % step === 0 ? [`${outward(end, -1)} to ${outward(upper[index], 1)}`] : []));
  return [`bounds${step > 1 ? ' of the diagonal' : ''}: ${ranges.join(', ')} ${unit === '1' ? '' : unit}`];
}

function tableLines({ title, columns, rows }: ResultTable): string[] {
  const heads = columns.map(({ label, unit }) => (unit === '1' ? label : `${label} (${unit})`));
  return [
    '',
    ...aligned([
      ['', title, ...heads],
      ...rows.map(({ name, values }) => ['', name, ...values.map((value) => formatNumber(value))]),
    ]),
  ];
}

/** A matrix takes a line for each row. A temperature is also given in degrees Celsius. */
function valueLines({ key, quantity }: Pick<ResultRow, 'key' | 'quantity'>): string[] {
  if (quantity.unit === 'K' && !quantity.difference && (/temperature$/i.test(key) || key.startsWith(OUTPUT_PREFIX)))
    return [`${formatQuantity(quantity)}  (${formatParts(quantity, 'degC').value} degC)`];
  const lines = formatQuantity(quantity).split(/(?<=\],) /);
  return [...lines.map((line, index) => (index === 0 ? line : ` ${line}`)), ...boundsLines(quantity)];
}

/** A line for each direction and each entry of a matrix, with its magnitude and phase or its level. */
function waveLines(result: StudyResult): string[] {
  const rows = [
    ...resultRows({ ...result, values: {} }).map((row) => ({ ...row, owner: `${SECTION_LABELS[row.section]} ${row.name}` })),
    ...waveRows(result).map((row) => ({ ...row, owner: row.name ? `Direction ${row.name}` : SECTION_LABELS.values })),
  ];
  return aligned(
    rows.map(({ owner, key, label = labelOf(key), quantity, also }: WaveRow & { owner: string }, index) => {
      const other = also ?? polarWords(key, quantity, AS_IN_SI);
      return [
        '',
        rows[index - 1]?.owner === owner ? '' : owner,
        label,
        formatQuantity(quantity, displayUnit(quantity, AS_IN_SI)) + (other ? `  (${other})` : ''),
      ];
    }),
  );
}

function outputLines(result: Parameters<typeof resultRows>[0] & WaveFacts): string[] {
  if (result.frequency) return waveLines(result as StudyResult);
  const rows = tellingRows(result).flatMap((row, index, all) => {
    const isFirst = index === 0 || all[index - 1].section !== row.section || all[index - 1].name !== row.name;
    const owner = isFirst ? `${SECTION_LABELS[row.section]} ${row.name}` : '';
    return valueLines(row.key === 'area' ? { ...row, quantity: readable(row) } : row).map((line, lineIndex) =>
      lineIndex === 0 ? ['', owner, labelOfRow(row), line] : ['', '', '', line],
    );
  });
  return aligned(rows);
}

/** Undefined unless the study is in time. */
function timeLines({ steps, events = {} }: Pick<SteppedResult, 'steps' | 'events'>): string[] | undefined {
  const eventRows = Object.entries(events).flatMap(([name, quantities]) =>
    Object.entries(quantities).map(([key, quantity], index) => [
      '',
      index === 0 ? `Event ${name}` : '',
      labelOf(key),
      ...valueLines({ key, quantity }),
    ]),
  );
  const stepLines = steps?.flatMap((step) => [
    '',
    `  At t = ${formatNumber(step.time)} s`,
    ...outputLines(step),
    ...Object.entries(step.probes).flatMap(([name, own]) =>
      Object.keys(own).length > 0 ? [] : [`  Probe ${name} lies in no material`],
    ),
  ]);
  return stepLines && [...stepLines, ...(eventRows.length > 0 ? ['', ...aligned(eventRows)] : [])];
}

function statisticLines({ statistics = {} }: SteppedResult): string[] {
  return Object.entries(STATISTIC_LABELS).flatMap(([key, label]) => {
    const own = statistics[key as Statistic];
    const lines = own ? (timeLines(own) ?? outputLines(own)) : [];
    return lines.length > 0 ? ['', `  ${label} of the samples`, ...lines] : [];
  });
}

function studyLines(name: string, result: SteppedResult): string[] {
  const samples = result.samples?.flatMap(({ parameters, refused }, index) => {
    const settings = Object.entries(parameters).map(([key, value]) => `${key} = ${formatNumber(value)}`);
    return [
      '',
      `  Sample ${index + 1}: ${settings.join(', ')}`,
      ...(refused ? [`  Refused: ${refused}`] : (timeLines(result.samples![index]) ?? outputLines(resultAt(result, index)))),
    ];
  });
  return [
    `Study ${name}`,
    `  ${runSummary(result)}`,
    ...((result.frequency ?? result.samples?.find(({ frequency }) => frequency)) ? [`  ${WAVE_NOTE}`] : []),
    ...result.warnings.map((warning) => `  Warning: ${warning}`),
    ...(samples ?? timeLines(result) ?? ['', ...outputLines(result), ...(result.tables ?? []).flatMap(tableLines)]),
    ...statisticLines(result),
  ];
}

/** Gives the exit status that the results call for. */
export function printResults(terminal: Terminal, results: Results, asJson: boolean | undefined): number {
  const studies = Object.entries(results.studies);
  if (asJson) printJson(terminal, published(results));
  else
    printLines(
      terminal.out,
      studies.flatMap(([name, result], index) => [...(index > 0 ? [''] : []), ...studyLines(name, result)]),
    );
  return studies.every(([, { status }]) => status === 'converged') ? EXIT.done : EXIT.toleranceNotMet;
}
