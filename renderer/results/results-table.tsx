/** The numbers of the active study, each with its error. */
import { TriangleAlert } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { type Statistic, STATISTIC_LABELS, type SteppedResult } from '../../solver/model/datasets.ts';
import { SECTION_LABELS } from '../../solver/model/result-rows.ts';
import { tableRows, WAVE_NOTE } from '../../solver/model/table-rows.ts';
import { tensorTables } from '../../solver/model/tensor-tables.ts';
import { useDisplayUnits } from '../document/display-units.ts';
import { namesAt } from '../document/json.ts';
import { useDocument, useProject, useStudy } from '../document/store.ts';
import { Select } from '../shell/forms/inputs.tsx';
import { liveIn, outputsAt, stepOf, timeOf, usePlace } from './moments.ts';
import { unbroken } from './quantity-text.tsx';
import { type StudySource, studySources } from './sources.ts';
import { TensorTables } from './tensor-tables.tsx';
import { OutputTimes, SampleChoice } from './time-tables.tsx';

const MOST_ROWS = 2000;

/** That of the active study. */
export function useShownResult(): StudySource | undefined {
  const active = useStudy().index;
  return useDocument(studySources).find(({ index }) => index === active);
}

export function StatusBadges({ shown }: { shown: StudySource }): ReactElement {
  if (shown.stale) return <span className="badge warning">Stale: the model has changed</span>;
  return shown.result.status === 'converged' ? (
    <span className="badge good">Converged</span>
  ) : (
    <span className="badge warning">Tolerance not met</span>
  );
}

export function ResultsTable(): ReactElement {
  const shown = useShownResult();
  const [project, units] = [useProject(), useDisplayUnits()];
  const place = usePlace();
  const [wanted, setWanted] = useState('');
  if (!shown) return <p className="placeholder">Solve the study to see its numbers here, each with its error.</p>;
  const { samples, statistics = {} } = shown.result as SteppedResult;
  const statistic = statistics[wanted as Statistic];
  const result = outputsAt(
    statistic ? ({ ...shown.result, ...statistic, samples: undefined } as SteppedResult) : shown.result,
    place,
  );
  const offered = Object.entries(STATISTIC_LABELS).filter(([key]) => key in statistics);
  const outside = Object.keys(result.probes).filter((name) => Object.keys(result.probes[name]).length === 0);
  const tables = tensorTables(result, units);
  const isInTime = timeOf(shown.result, place) !== undefined;
  const live = statistic ? undefined : liveIn(shown.result, place);
  const refusal = !statistic && !live && samples?.[stepOf(shown.result, place)].refused;
  // The materials of a stale result may have been others.
  const materials = shown.stale ? [] : namesAt(project, ['materials']);
  const rows = tableRows(result, units, materials);
  return (
    <>
      <div className="messages">
        {[...(refusal ? [`This sample was refused. ${refusal}`] : []), ...(live?.warnings ?? []), ...shown.result.warnings].map(
          (warning) => (
            <div key={warning} className="warning">
              <TriangleAlert />
              <span>{warning}</span>
            </div>
          ),
        )}
      </div>
      <SampleChoice result={shown.result}>
        {offered.length > 0 && (
          <Select
            label="Statistic"
            value={statistic ? wanted : ''}
            options={[['', 'This sample'], ...offered]}
            onChange={setWanted}
          />
        )}
      </SampleChoice>
      <OutputTimes result={shown.result} />
      {tables.length > 0 && !isInTime && <TensorTables tables={tables} stale={shown.stale} />}
      <table className="table" data-outdated={shown.stale || undefined}>
        <thead>
          <tr>
            <th>Where</th>
            <th>Quantity</th>
            <th className="number">Value</th>
            <th>Estimated error</th>
            <th>Unit</th>
            {rows[0]?.proof && <th>Proof</th>}
          </tr>
        </thead>
        <tbody>
          {rows
            .slice(0, MOST_ROWS)
            .map(({ place: section, name, isFirst, title, label, value, error, unit, also, proof }, index) => (
              <tr key={index} aria-label={`${name || section}: ${title}`} className={isFirst ? 'first' : undefined}>
                <td>
                  {isFirst && <span className="muted">{section}</span>} {isFirst && <strong>{name}</strong>}
                </td>
                <td>
                  {label}
                  {also && <span className="also">{also}</span>}
                </td>
                <td className="number">{unbroken(value)}</td>
                <td className="muted">± {error}</td>
                <td>{unit}</td>
                {proof && <td className={proof === 'estimate' ? 'muted' : 'proven'}>{proof}</td>}
              </tr>
            ))}
          {outside.map((name) => (
            <tr key={name} className="first" aria-label={`${name}: Outside`}>
              <td>
                <span className="muted">{SECTION_LABELS.probes}</span> <strong>{name}</strong>
              </td>
              <td colSpan={4} className="muted">
                There is no material here at this time.
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {tables.length > 0 && isInTime && <TensorTables tables={tables} stale={shown.stale} />}
      {result.frequency && <p className="note table-note">{WAVE_NOTE}</p>}
      {rows.length + tables.length + outside.length === 0 && (
        <p className="placeholder">This study reports numbers only where you ask. Add a probe, or name a boundary.</p>
      )}
      {rows.length > MOST_ROWS && <p className="placeholder">For all {rows.length} rows, export the table as CSV.</p>}
    </>
  );
}
