/** Results as aligned text. */
import { formatParts, formatQuantity, labelOf } from '../../model/format.ts';
import { resultRows, runSummary, SECTION_LABELS, type ResultRow } from '../../model/result-rows.ts';
import type { Results, StudyResult } from '../../model/results.ts';
import { EXIT, printJson, printLines, type Terminal } from './terminal.ts';

/** Pads every column but the last. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.slice(0, -1).forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** A matrix takes a line for each row. A temperature is also given in degrees Celsius. */
function valueLines({ key, quantity }: ResultRow): string[] {
  if (quantity.unit === 'K' && /temperature$/i.test(key))
    return [`${formatQuantity(quantity)}  (${formatParts(quantity, 'degC').value} degC)`];
  const lines = formatQuantity(quantity).split(/(?<=\],) /);
  return lines.map((line, index) => (index === 0 ? line : ` ${line}`));
}

function studyLines(name: string, result: StudyResult): string[] {
  const rows = resultRows(result).flatMap((row, index, all) => {
    const isFirst = index === 0 || all[index - 1].section !== row.section || all[index - 1].name !== row.name;
    const owner = isFirst ? `${SECTION_LABELS[row.section]} ${row.name}` : '';
    return valueLines(row).map((line, lineIndex) => (lineIndex === 0 ? ['', owner, labelOf(row.key), line] : ['', '', '', line]));
  });
  return [
    `Study ${name}`,
    `  ${runSummary(result)}`,
    ...result.warnings.map((warning) => `  Warning: ${warning}`),
    '',
    ...aligned(rows),
  ];
}

/** Gives the exit status that the results call for. */
export function printResults(terminal: Terminal, results: Results, asJson: boolean | undefined): number {
  const studies = Object.entries(results.studies);
  if (asJson) printJson(terminal, results);
  else
    printLines(
      terminal.out,
      studies.flatMap(([name, result], index) => [...(index > 0 ? [''] : []), ...studyLines(name, result)]),
    );
  return studies.every(([, { status }]) => status === 'converged') ? EXIT.done : EXIT.toleranceNotMet;
}
