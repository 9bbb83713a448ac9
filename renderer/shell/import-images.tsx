/** What the Import dialog shows of files that are not geometry: images and tables. */
import { Info } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { formatNumber } from '../../solver/model/format.ts';
import { parseVoxelCounts, type ImageInspection, type TableInspection } from '../../solver/model/inspection.ts';
import { inspectAgain } from '../document/importing.ts';
import { plural } from './controls.tsx';
import { FactList, formatFact, repairsFact } from './import-facts.tsx';

const MOST_LISTED = 8;

function Notice({ children }: { children: string }): ReactElement {
  return (
    <p className="import-notice">
      <Info /> {children}
    </p>
  );
}

export function ImageFacts({ inspection }: { inspection: ImageInspection }): ReactElement {
  const { format, dimension, size, counts, range, dataset, datasets = [] } = inspection;
  const total = size.reduce((product, count) => product * count);
  const shares = Object.entries(counts).map(([value, count]) => `${value}: ${formatNumber((100 * count) / total, 3)} %`);
  const span = `${shares.length || 'Many'} levels, from ${formatNumber(range[0])} to ${formatNumber(range[1])}`;
  const facts = [
    formatFact(format, `${dimension}D image`),
    ['Size', `${size.join(' × ')} ${dimension === 2 ? 'pixels' : 'voxels'}`],
    ['Values', shares.length > 0 && shares.length <= MOST_LISTED ? shares.join('\n') : span],
    ...(inspection.repairs.length > 0 ? [['Notes', inspection.repairs.join('\n')]] : []),
  ];
  return (
    <>
      {datasets.length > 1 && (
        <label className="field">
          <span className="label">Data set</span>
          <select value={dataset} onChange={({ target }) => inspectAgain({ dataset: target.value })}>
            {datasets.map((path) => (
              <option key={path}>{path}</option>
            ))}
          </select>
        </label>
      )}
      <FactList facts={facts} />
    </>
  );
}

export function RawSize({ size = [] }: { size: readonly number[] | undefined }): ReactElement {
  const [text, setText] = useState(size.join(' × '));
  const counts = parseVoxelCounts(text);
  return (
    <form
      className="raw-size"
      onSubmit={(event) => {
        event.preventDefault();
        inspectAgain({ size: counts });
      }}
    >
      <label className="field">
        <span className="label">A raw file states no size. Its voxels along x, y and z are</span>
        <input value={text} placeholder="200 × 200 × 50" autoFocus onChange={({ target }) => setText(target.value)} />
      </label>
      <button className="button" disabled={!counts}>
        Read
      </button>
    </form>
  );
}

export function TableFacts({ inspection: { format, rows, columns, repairs } }: { inspection: TableInspection }): ReactElement {
  const described = columns.map(
    ({ name, unit, min, max }, index) => `${name || index + 1}: ${formatNumber(min)} to ${formatNumber(max)} ${unit ?? ''}`,
  );
  return (
    <>
      <FactList facts={[formatFact(format, plural(rows, 'row')), ['Columns', described.join('\n')], repairsFact(repairs)]} />
      <Notice>
        A table joins the model as a shape: name its columns x and y for an outline, or x, y and radius for circles. A log in time,
        or a fibre's centreline, is chosen in the form that uses it.
      </Notice>
    </>
  );
}
