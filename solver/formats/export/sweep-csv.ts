/** A sweep as CSV, with a column for each component of each quantity and one for its error. Of a study in time, those of its last step and of the run as a whole. */
import { type SampleOutputs, type SteppedResult } from '../../model/datasets.ts';
import { type DisplayUnits, SI_UNITS, unitsOf } from '../../model/display-units.ts';
import { resultRows } from '../../model/result-rows.ts';
import { heading, namedComponents, tableOf } from './csv.ts';

type Cells = Map<string, string | number>;

function cellsOf(first: readonly (readonly [string, string | number])[], outputs: SampleOutputs, units: DisplayUnits): Cells {
  const cells: Cells = new Map(first);
  const last = outputs.steps?.at(-1) ?? outputs;
  for (const { section, name, key, quantity } of resultRows({ ...last, values: { ...last.values, ...outputs.values } })) {
    const { value, error, unit, difference } = quantity;
    const shown = section === 'outputs' && difference ? unitsOf(SI_UNITS) : units;
    const path = section === 'outputs' ? key : [section, name, key].filter(Boolean).join('.');
    for (const [component, part] of namedComponents(key, value, false))
      cells.set(heading(path, component, unit, shown), shown.show(part, unit, { difference }).value);
    cells.set(heading(path, 'error', unit, shown), shown.show(error, unit, { difference: true }).value);
  }
  return cells;
}

function joined(rows: readonly Cells[]): string {
  const headings = new Set<string>();
  for (const cells of rows) for (const key of cells.keys()) headings.add(key);
  return tableOf([[...headings], ...rows.map((cells) => Array.from(headings, (key) => cells.get(key) ?? NaN))]);
}

/** A row for each sample. Its parameters are in SI. */
export function samplesCsvOf({ samples = [] }: SteppedResult, units: DisplayUnits = unitsOf(SI_UNITS)): string {
  return joined(
    samples.map((sample, index) => {
      const parameters = Object.entries(sample.parameters).map(([name, value]) => [`${name} (SI)`, value] as const);
      const first = [['sample', index + 1], ...parameters, ['solvedInFull', String(sample.solvedInFull)]] as const;
      return sample.refused === undefined
        ? cellsOf(first, sample, units)
        : new Map<string, string | number>([...first, ['refused', sample.refused]]);
    }),
  );
}

/** A row for each statistic. */
export const statisticsCsvOf = ({ statistics = {} }: SteppedResult, units: DisplayUnits = unitsOf(SI_UNITS)): string =>
  joined(Object.entries(statistics).map(([name, outputs]) => cellsOf([['statistic', name]], outputs, units)));
