/** A value against time, up to the end of its study. */
import type { ReactElement } from 'react';
import { layOut } from '../../solver/model/chart.ts';
import { unitsForValues } from '../../solver/model/display-units.ts';
import { prettyUnit } from '../../solver/model/format.ts';
import type { FormField } from '../../solver/model/forms.ts';
import { instant } from '../../solver/model/formula/instant.ts';
import type { Term } from '../../solver/model/formula/terms.ts';
import type { Vector } from '../../solver/model/model.ts';
import { within } from '../../solver/model/result-walls.ts';
import { captionOf } from '../../solver/model/tensor-tables.ts';
import { timeUnitOf } from '../../solver/model/time-words.ts';
import { useDisplayUnits } from '../document/display-units.ts';
import { elementOf } from '../results/chart-view.tsx';
import type { Rows } from './times.ts';

const [WIDTH, HEIGHT] = [250, 140];
const SAMPLES = 500;

export function rowsOfTerm(term: Term, end: number, [x, y, z]: Vector): Rows {
  return Array.from({ length: SAMPLES + 1 }, (_, step) => {
    instant.t = (end * step) / SAMPLES;
    return [instant.t, term.evaluate(x, y, z)];
  });
}

interface Props {
  readonly label: string;
  readonly field: FormField;
  readonly rows: Rows;
  readonly end: number;
  readonly note?: string;
}

/** Beyond the rows the value is level. */
export function HistoryPlot({ label, field, rows, end, note }: Props): ReactElement | undefined {
  const chosen = useDisplayUnits();
  const values = rows.map(([, value]) => value).filter(Number.isFinite);
  if (values.length === 0) return undefined;
  const [units, siUnit, { unit, seconds }] = [
    unitsForValues(chosen, field.dimension, values),
    field.dimension?.unit ?? '',
    timeUnitOf(end),
  ];
  const all = [[Math.min(0, rows[0][0]), rows[0][1]], ...rows, [Math.max(end, rows.at(-1)![0]), rows.at(-1)![1]]];
  const series = [{ name: '', x: all.map(([time]) => time / seconds), y: all.map(([, value]) => units.show(value, siUnit).value) }];
  const labels = { xLabel: captionOf('Time', unit), yLabel: prettyUnit(units.unitFor(siUnit)) };
  return (
    <figure className="formula-preview" aria-label={`Plot of ${label.toLowerCase()}`}>
      <svg role="img" aria-label="Values" viewBox={`0 0 ${WIDTH} ${HEIGHT}`}>
        {layOut(within({ style: 'line', ...labels, series }, [0, end / seconds]), WIDTH, HEIGHT).marks.map(elementOf)}
      </svg>
      {note && <p className="note">{note}</p>}
    </figure>
  );
}
