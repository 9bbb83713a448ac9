/** A value that varies in time: the choice of a pulse, a formula, a table or a log, the editor of each, and its plot. */
import { ChartLine, FileUp, Plus, SeparatorVertical, X } from 'lucide-react';
import { type ComponentProps, type ReactElement, useContext } from 'react';
import { isDynamicType } from '../../solver/model/dynamics.ts';
import type { FormField } from '../../solver/model/forms.ts';
import { NORMAL, POSITION, TIME } from '../../solver/model/formula/instant.ts';
import { MEASURES } from '../../solver/model/measures.ts';
import { valueAt } from '../../solver/model/places.ts';
import { previewTerm, previewValue } from '../../solver/model/preview.ts';
import type { Project, ProjectStudy, Value } from '../../solver/model/project.ts';
import type { Path } from '../../solver/model/refusal.ts';
import { isHistory } from '../../solver/model/schema/annotations.ts';
import { shownPoint } from '../../solver/model/shown-quantity.ts';
import { timeWords } from '../../solver/model/time-words.ts';
import { setValue } from '../document/commands.ts';
import { unitsForLength, useDisplayUnits } from '../document/display-units.ts';
import { useGeometry } from '../document/geometry.ts';
import { useDocument, useProject } from '../document/store.ts';
import { pulseIn } from '../dynamics/pulses.ts';
import { isWaveType, strongestPoint } from '../dynamics/scales.ts';
import { PulseFields, SpectrumPlot, windowOf } from '../dynamics/signal-editor.tsx';
import { useFetched } from '../results/answers.ts';
import { IconButton, MenuButton, type MenuItem, plural } from '../shell/controls.tsx';
import { ShowsFormulas } from '../shell/forms/formula-preview.tsx';
import { Complaints, Select, useFaultsUnder } from '../shell/forms/inputs.tsx';
import { ValueInput } from '../shell/forms/value-input.tsx';
import { chooseLog, makeConstant, makeFormula, makePulse, makeTable, mayVaryInTime, runLengthAt } from './history-edits.ts';
import { HistoryPlot, rowsOfTerm } from './history-plot.tsx';
import { timeText, variesInTime } from './times.ts';
import { PagedRows } from '../shell/forms/paged-rows.tsx';

const ROWS_AT_A_TIME = 30;

interface Props {
  readonly field: FormField;
  readonly path: Path;
  /** Of a vector's component. */
  readonly label?: string;
}

function dynamicStudyAt({ studies }: Project, [root, index]: Path): ProjectStudy | undefined {
  const study = root === 'studies' ? studies?.[Number(index)] : undefined;
  return study && isDynamicType(study.type) ? study : undefined;
}

/** A signal of waves has its spectrum too. */
function Plots({ path, ...plot }: ComponentProps<typeof HistoryPlot> & { path: Path }): ReactElement {
  const study = dynamicStudyAt(useProject(), path);
  return (
    <>
      <HistoryPlot {...plot} />
      {isWaveType(study?.type) && <SpectrumPlot {...plot} study={study!} />}
    </>
  );
}

/** `axes` are those of a vector. `prepare` makes sure that their components exist. */
export function HistoryMenu({ field, path, axes, prepare }: Props & { axes?: string; prepare?(): void }): ReactElement | undefined {
  const project = useProject();
  const study = dynamicStudyAt(project, path);
  if (!useContext(ShowsFormulas) || !mayVaryInTime(project, field) || (study && !('times' in study))) return undefined;
  const items = Array.from(axes ?? ' ').flatMap((axis, index): MenuItem[] => {
    const own = axes ? [...path, index] : path;
    const item = (words: string, change: (field: FormField, path: Path) => unknown): MenuItem => ({
      label: axes ? `${axis}: ${words}` : words,
      group: axis,
      run: (): void => {
        prepare?.();
        change(field, own);
      },
    });
    return [
      ...(variesInTime(valueAt(project, own)) ? [item('Constant', makeConstant)] : []),
      ...(study && !pulseIn(valueAt(project, own)) ? [item('Pulse', makePulse)] : []),
      item('Formula in t', makeFormula),
      item('Table', makeTable),
      item('CSV log…', chooseLog),
    ];
  });
  return (
    <MenuButton label={`Vary ${field.label.toLowerCase()} in time`} className="icon-button small" items={items}>
      <ChartLine />
    </MenuButton>
  );
}

function TableEditor({ field, path, label = field.label }: Props): ReactElement {
  const project = useProject();
  const written = valueAt(project, [...path, 'table']);
  const rows = (Array.isArray(written) ? written : []).map((row) => [0, 1].map((column) => valueAt(row, [column]) ?? 0) as Value[]);
  const end = runLengthAt(project, path);
  const numbers = rows.map(([time, value]): [number, number] => [
    previewValue(project, time, { dimension: MEASURES.time }).value ?? NaN,
    previewValue(project, value, { dimension: field.dimension }).value ?? NaN,
  ]);
  const set = (table: Value[][]): void => setValue(field.label, path, table.length > 0 ? { table } : rows[0][1]);
  const insert = (index: number): void => {
    const [time] = numbers[index];
    const next = numbers[index + 1]?.[0] ?? time + end;
    set(
      rows.toSpliced(index + 1, 0, [
        Number.isFinite(time + next) ? timeText((time + next) / 2, end) : rows[index][0],
        rows[index][1],
      ]),
    );
  };
  return (
    <>
      <Plots {...{ label, field, path, end }} rows={numbers.filter(([time]) => Number.isFinite(time))} />
      <PagedRows rows={rows} atFirst={ROWS_AT_A_TIME}>
        {(row, index) => (
          <div key={index} className="inputs history-row">
            {['Time', label].map((name, column) => (
              <ValueInput
                key={column}
                label={`${name} ${index + 1}`}
                value={row[column]}
                unit={column === 0 ? 's' : field.dimension?.unit}
                onFinish={(typed) => set(rows.with(index, row.with(column, typed || 0)))}
              />
            ))}
            <IconButton icon={Plus} label={`Insert after row ${index + 1}`} onClick={() => insert(index)} />
            <IconButton
              icon={SeparatorVertical}
              label={`Jump at row ${index + 1}`}
              onClick={() => set(rows.toSpliced(index, 0, row))}
            />
            <IconButton icon={X} label={`Remove row ${index + 1}`} onClick={() => set(rows.toSpliced(index, 1))} />
          </div>
        )}
      </PagedRows>
      <p className="note">Linear between rows, and level beyond them. A repeated time is a jump.</p>
    </>
  );
}

function LogEditor({ field, path, label = field.label }: Props): ReactElement {
  const { project, files } = useDocument(({ sources }) => sources);
  const { file: name, column } = valueAt(project, path) as { file: string; column?: string };
  const file = files.get(name);
  const { last, complaint } = useFetched('readLog', file ? { file, name, column, unit: field.dimension?.unit } : undefined);
  const { columns = [], rows = [], rowCount = 0, fault = complaint } = last?.answer ?? {};
  const isRefused = useFaultsUnder(path).length > 0;
  const end = runLengthAt(project, path);
  const logEnd = rows.at(-1)?.[0] ?? end;
  const note = `${plural(rowCount, 'row')}, to ${timeWords(logEnd, end)}.${logEnd < end ? ' After that the value stays level.' : ''}`;
  return (
    <>
      <div className="inputs">
        {columns.length > 0 && (
          <Select
            label="Column"
            value={column ?? (columns.length === 1 ? columns[0] : '')}
            options={columns.map((each) => [each, each])}
            onChange={(each) => setValue('column', [...path, 'column'], each || undefined)}
          />
        )}
        <button className="button" onClick={() => chooseLog(field, path)}>
          <FileUp /> Another file
        </button>
      </div>
      <Plots {...{ label, field, path, rows, end, note }} />
      {!isRefused && <Complaints messages={!file ? ['This file is not in the project. Choose it again.'] : fault ? [fault] : []} />}
    </>
  );
}

/** One that also varies in space is drawn at one point: of its first face, or of a pulse where that is strongest. */
function FormulaPlot({ field, path, label = field.label, value }: Props & { value: Value }): ReactElement | undefined {
  const [project, units, { preview, boundaries }] = [useProject(), useDisplayUnits(), useGeometry()];
  const term = previewTerm(project, value, field);
  if (typeof term === 'string' || !(term.uses & TIME) || term.uses & NORMAL) return undefined;
  const [on] = [valueAt(project, [...path.slice(0, 4), 'on'])].flat();
  const [faces, pulse] = [boundaries.faces.get(String(on)), pulseIn(value)];
  const amplitude = pulse && previewTerm(project, pulse.amplitude, field);
  const point =
    (preview && typeof amplitude === 'object' && amplitude.uses & POSITION && strongestPoint(amplitude, preview, faces)) ||
    (preview?.faces[faces?.[0] ?? 0]?.point ?? [0, 0, 0]);
  const note =
    term.uses & POSITION ? `At ${shownPoint(point, project.dimension, unitsForLength(units, Math.hypot(...point)))}.` : undefined;
  const end = windowOf(project, pulse, runLengthAt(project, path));
  return <Plots {...{ label, field, path, end, note }} rows={rowsOfTerm(term, end, point)} />;
}

/** Nothing for a value that does not vary in time. `typed` is what is being typed in its place. */
export function HistoryEditor({ typed, ...props }: Props & { typed?: Value }): ReactElement | undefined {
  const { field, path, label } = props;
  const project = useProject();
  const written = valueAt(project, path);
  if (!useContext(ShowsFormulas) || !(field.moves || field.varies?.includes('time'))) return undefined;
  const value = typed ?? written;
  if (!isHistory(written) && !(typeof value === 'string' && variesInTime(value))) return undefined;
  const pulse = dynamicStudyAt(project, path) && pulseIn(value);
  return (
    <div className="history" role="group" aria-label={`${label ?? field.label} in time`}>
      {label && <span className="label">{label}</span>}
      {pulse && <PulseFields {...{ pulse, field, path }} end={runLengthAt(project, path)} />}
      {!isHistory(written) ? (
        <FormulaPlot {...props} value={value as Value} />
      ) : 'table' in written ? (
        <TableEditor {...props} />
      ) : (
        <LogEditor {...props} />
      )}
    </div>
  );
}
