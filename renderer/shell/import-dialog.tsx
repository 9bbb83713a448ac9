/** What a file holds, before it joins the model. */
import { LoaderCircle } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { formatNumber, prettyUnit } from '../../solver/model/format.ts';
import { formsFor } from '../../solver/model/forms.ts';
import { isGeometry, type Inspection } from '../../solver/model/inspection.ts';
import { withDisplayUnit } from '../document/display-units.ts';
import {
  acceptImport,
  traceImport,
  dimensionAfterImport,
  dismissImport,
  needsMending,
  useImport,
  type PendingImport,
} from '../document/importing.ts';
import { useProject } from '../document/store.ts';
import { complaintOf } from '../document/workspace.ts';
import { plural } from './controls.tsx';
import { showModal } from './dialogs/modal.tsx';
import { ImageChoices } from './image-choices.tsx';
import { FactList, formatFact, repairsFact } from './import-facts.tsx';
import { RawSize, TableFacts } from './import-images.tsx';
import './import-dialog.css';

const MOST_GROUPS = 200;
const UNITS = formsFor(3)
  .shapes.find(({ type }) => type === 'import')!
  .fields.find(({ key }) => key === 'unit')!
  .options!.map(String);
const PIXELS = new Map([
  ['1/96 in', 'px, 96 to the inch'],
  ['1/72 in', 'px, 72 to the inch'],
]);

function Facts({ inspection, unit }: { inspection: Inspection; unit: string }): ReactElement {
  const { dimension, min, max, area, volume, solids, closed } = inspection;
  const symbol = PIXELS.has(unit) ? 'px' : prettyUnit(unit);
  const amount = (value: number, power: string): string => `${formatNumber(value, 5)} ${symbol && symbol + power}`;
  const facts = [
    formatFact(inspection.format, `${dimension}D`),
    ['Size', `${max.map((end, axis) => formatNumber(end - min[axis], 5)).join(' × ')} ${symbol}`],
    ['Content', closed ? plural(solids, dimension === 3 ? 'solid' : 'area') : 'Not closed: it encloses no material'],
    ['Area', amount(area, '²')],
    ...(volume === null || dimension === 2 ? [] : [['Volume', amount(volume, '³')]]),
    ...(inspection.groups.length === 1 ? [['Group', inspection.groups[0]]] : []),
    repairsFact(inspection.repairs),
  ];
  return <FactList facts={facts} />;
}

function UnitChoice(props: { inspection: Inspection; unit: string; onChange: (unit: string) => void }): ReactElement {
  const { unit: stated, format } = props.inspection;
  return (
    <label className="field">
      <span className="label">{stated === null ? 'The file states no unit. Its numbers are in' : 'Its numbers are in'}</span>
      <select value={props.unit} onChange={({ target }) => props.onChange(target.value)}>
        <option value="">{stated === null ? 'Choose a unit' : `${prettyUnit(stated)}, as the file states`}</option>
        {[...(format === 'svg' && stated === null ? PIXELS.keys() : []), ...UNITS.filter((unit) => unit !== stated)].map((unit) => (
          <option key={unit} value={unit}>
            {PIXELS.get(unit) ?? prettyUnit(unit)}
          </option>
        ))}
      </select>
    </label>
  );
}

function GroupChoice(props: {
  all: readonly string[];
  chosen: readonly string[];
  onChange: (chosen: string[]) => void;
}): ReactElement {
  const { all, chosen } = props;
  const toggle = (group: string): void => props.onChange(all.filter((other) => chosen.includes(other) !== (other === group)));
  return (
    <fieldset className="groups">
      <legend className="label">
        Groups. Tick those that should be bodies of their own, or none to take the file as one body.
      </legend>
      {all.slice(0, MOST_GROUPS).map((group) => (
        <label key={group} className="check">
          <input type="checkbox" checked={chosen.includes(group)} onChange={() => toggle(group)} />
          {group}
        </label>
      ))}
      {all.length > MOST_GROUPS && <span className="muted">and {all.length - MOST_GROUPS} more</span>}
    </fieldset>
  );
}

function Choices({ pending, inspection }: { pending: PendingImport; inspection: Inspection }): ReactElement {
  const [unit, setUnit] = useState('');
  const [groups, setGroups] = useState<readonly string[]>([]);
  const [height, setHeight] = useState('10 mm');
  const dimension = dimensionAfterImport(useProject(), inspection);
  const extruded = dimension > inspection.dimension;
  const ready = dimension >= inspection.dimension && (inspection.unit !== null || unit !== '');
  const choices = { unit: unit || undefined, groups, height: extruded ? withDisplayUnit(height, 'm') : undefined };
  return (
    <>
      <Facts inspection={inspection} unit={unit || (inspection.unit ?? '')} />
      {(inspection.unit === null || inspection.dimension === 2) && (
        <UnitChoice inspection={inspection} unit={unit} onChange={setUnit} />
      )}
      {inspection.groups.length > 1 && <GroupChoice all={inspection.groups} chosen={groups} onChange={setGroups} />}
      {extruded && (
        <label className="field">
          <span className="label">This drawing goes into a 3D model. Extrude it along z by</span>
          <input value={height} onChange={({ target }) => setHeight(target.value)} />
        </label>
      )}
      {needsMending(inspection) && ready && (
        <p className="note">It opens in the mesh editor, where you can weld it and fill its holes.</p>
      )}
      {dimension < inspection.dimension && (
        <p className="fault">This part is 3D, but the model is 2D. Import it into a new 3D model.</p>
      )}
      <footer>
        <button className="button" onClick={dismissImport}>
          Cancel
        </button>
        {/dxf|svg/.test(inspection.format) && (
          <button
            className="button"
            title="Shows the lines, so that each area that you click becomes a body. For drawings whose parts share edges, or have gaps."
            disabled={!ready}
            onClick={() => traceImport(pending, inspection, choices)}
          >
            Pick areas…
          </button>
        )}
        <button
          className="button primary"
          disabled={!ready}
          onClick={() => acceptImport(pending, inspection, choices)}
          ref={(button) => void (unit || groups.length || extruded || button?.focus())}
        >
          Import
        </button>
      </footer>
    </>
  );
}

function Content({ pending }: { pending: PendingImport }): ReactElement {
  const { outcome } = pending;
  const inspection = outcome?.status === 'done' ? outcome.answer : undefined;
  if (inspection && isGeometry(inspection)) return <Choices pending={pending} inspection={inspection} />;
  if (inspection && 'counts' in inspection)
    return (
      <>
        {inspection.format === 'raw' && <RawSize size={inspection.size} />}
        <ImageChoices pending={pending} inspection={inspection} />
      </>
    );
  const lacksSize = outcome?.status === 'refused' && outcome.faults[0].path.at(-1) === 'size';
  return (
    <>
      {!outcome && (
        <p className="working">
          <LoaderCircle className="spin" /> Reading the file
        </p>
      )}
      {outcome && !inspection && !(lacksSize && !pending.options.size) && <p className="fault">{complaintOf(outcome)}</p>}
      {lacksSize && <RawSize size={pending.options.size} />}
      {inspection && <TableFacts inspection={inspection} />}
      <footer>
        <button className="button" onClick={dismissImport}>
          {outcome ? 'Close' : 'Cancel'}
        </button>
      </footer>
    </>
  );
}

export function ImportDialog(): ReactElement | undefined {
  const pending = useImport((state) => state.pending);
  if (!pending) return undefined;
  return (
    <dialog key={pending.file} ref={showModal} aria-label={`Import ${pending.name}`} onCancel={dismissImport}>
      <h2>Import {pending.name}</h2>
      <Content pending={pending} />
    </dialog>
  );
}
