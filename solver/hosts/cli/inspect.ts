/** `greenfield inspect`. */
import { readWholeFile } from '../../formats/project-file-disk.ts';
import { inspectFile } from '../../geometry/inspect.ts';
import { formatNumber } from '../../model/format.ts';
import type { Inspection } from '../../model/inspection.ts';
import type { Flags } from './flags.ts';
import { withProgress } from './progress.ts';
import { aligned } from './tables.ts';
import { EXIT, printJson, printLines, type Terminal } from './terminal.ts';

function inspectionRows({
  format,
  dimension,
  unit,
  min,
  max,
  closed,
  area,
  volume,
  solids,
  groups,
  repairs,
}: Inspection): string[][] {
  const measured = (text: string, power: string = ''): string => (unit ? `${text} ${unit}${power}` : text);
  const point = (coordinates: readonly number[]): string => `(${coordinates.map((part) => formatNumber(part)).join(', ')})`;
  return [
    ['Format', `${format}, ${dimension}D`],
    ['Unit', unit ?? 'none stated: give "unit" in the import'],
    ['Size', measured(max.map((upper, axis) => formatNumber(upper - min[axis])).join(' x '))],
    ['Extent', measured(`${point(min)} to ${point(max)}`)],
    ['Closed', closed ? 'yes' : 'no'],
    ['Area', measured(formatNumber(area), '^2')],
    ...(volume === null ? [] : [['Volume', measured(formatNumber(volume), '^3')]]),
    ['Solids', String(solids)],
    ['Groups', groups.join(', ') || 'none'],
    ...(repairs.length === 0 ? ['none'] : repairs).map((repair, index) => [index === 0 ? 'Repairs' : '', repair]),
  ];
}

export async function inspect(file: string, flags: Flags, terminal: Terminal): Promise<number> {
  const bytes = await readWholeFile(file);
  const inspection = await withProgress(terminal, file, undefined, (run) => inspectFile(bytes, file, run));
  if (flags.json) printJson(terminal, inspection);
  else printLines(terminal.out, [file, ...aligned(inspectionRows(inspection).map((row) => ['', ...row]))]);
  return EXIT.done;
}
