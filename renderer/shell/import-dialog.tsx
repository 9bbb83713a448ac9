/** What a file holds, before it joins the model. */
import { LoaderCircle } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { formatNumber } from '../../solver/model/format.ts';
import { formsFor } from '../../solver/model/forms.ts';
import type { Inspection } from '../../solver/model/inspection.ts';
import { acceptImport, dimensionAfterImport, dismissImport, useImport, type PendingImport } from '../document/importing.ts';
import { useProject } from '../document/store.ts';
import { complaintOf } from '../document/workspace.ts';
import { plural } from './controls.tsx';

const MOST_GROUPS = 200;
const UNITS = formsFor(3)
  .shapes.find(({ type }) => type === 'import')!
  .fields.find(({ key }) => key === 'unit')!.options!;

function Facts({ inspection, unit }: { inspection: Inspection; unit: string }): ReactElement {
  const { format, dimension, min, max, area, volume, solids, closed } = inspection;
  const amount = (value: number, power: string): string => `${formatNumber(value, 5)} ${unit && unit + power}`;
  const facts = [
    ['Format', `${format.replace(/^\w+/, (word) => word.toUpperCase())}, ${dimension}D`],
    ['Size', `${max.map((end, axis) => formatNumber(end - min[axis], 5)).join(' × ')} ${unit}`],
    ['Content', closed ? plural(solids, dimension === 3 ? 'solid' : 'area') : 'Not closed: it encloses no material'],
    ['Area', amount(area, '²')],
    ...(volume === null || dimension === 2 ? [] : [['Volume', amount(volume, '³')]]),
    ['Repairs', inspection.repairs.join('\n') || 'None needed'],
  ];
  return <FactList facts={facts} />;
}

export function FactList({ facts }: { facts: readonly (readonly string[])[] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function Choices({ pending, inspection }: { pending: PendingImport; inspection: Inspection }): ReactElement {
  const [unit, setUnit] = useState('');
  const [groups, setGroups] = useState<readonly string[]>([]);
  const [height, setHeight] = useState('10 mm');
  const dimension = dimensionAfterImport(useProject(), inspection);
  const extruded = dimension > inspection.dimension;
  const ready = dimension >= inspection.dimension && (inspection.unit !== null || unit !== '');
  const toggle = (group: string): void =>
    setGroups(inspection.groups.filter((other) => groups.includes(other) !== (other === group)));
  const accept = (): void =>
    acceptImport(pending, inspection, { unit: unit || undefined, groups, height: extruded ? height : undefined });
  return (
    <>
      <Facts inspection={inspection} unit={inspection.unit ?? unit} />
      {inspection.unit === null && (
        <label className="field">
          <span className="label">The file states no unit. Its numbers are in</span>
          <select value={unit} onChange={({ target }) => setUnit(target.value)}>
            <option value="">Choose a unit</option>
            {UNITS.map((option) => (
              <option key={option}>{option}</option>
            ))}
          </select>
        </label>
      )}
      {inspection.groups.length === 1 && <FactList facts={[['Group', inspection.groups[0]]]} />}
      {inspection.groups.length > 1 && (
        <fieldset className="groups">
          <legend className="label">
            Groups. Tick those that should be bodies of their own, or none to take the file as one body.
          </legend>
          {inspection.groups.slice(0, MOST_GROUPS).map((group) => (
            <label key={group} className="check">
              <input type="checkbox" checked={groups.includes(group)} onChange={() => toggle(group)} />
              {group}
            </label>
          ))}
          {inspection.groups.length > MOST_GROUPS && (
            <span className="muted">and {inspection.groups.length - MOST_GROUPS} more</span>
          )}
        </fieldset>
      )}
      {extruded && (
        <label className="field">
          <span className="label">This drawing goes into a 3D model. Extrude it along z by</span>
          <input value={height} onChange={({ target }) => setHeight(target.value)} />
        </label>
      )}
      {dimension < inspection.dimension && (
        <p className="fault">This part is 3D, but the model is 2D. Import it into a new 3D model.</p>
      )}
      <footer>
        <button className="button" onClick={dismissImport}>
          Cancel
        </button>
        <button
          className="button primary"
          disabled={!ready}
          onClick={accept}
          ref={(button) => void (unit || groups.length || extruded || button?.focus())}
        >
          Import
        </button>
      </footer>
    </>
  );
}

function showModal(dialog: HTMLDialogElement | null): void {
  dialog?.showModal();
}

export function ImportDialog(): ReactElement | undefined {
  const pending = useImport((state) => state.pending);
  if (!pending) return undefined;
  const { name, outcome, file } = pending;
  return (
    <dialog key={file} ref={showModal} aria-label={`Import ${name}`} onCancel={dismissImport}>
      <h2>Import {name}</h2>
      {outcome?.status === 'done' ? (
        <Choices pending={pending} inspection={outcome.answer} />
      ) : (
        <>
          {outcome && <p className="fault">{complaintOf(outcome)}</p>}
          {!outcome && (
            <p className="working">
              <LoaderCircle className="spin" /> Reading the file
            </p>
          )}
          <footer>
            <button className="button" onClick={dismissImport}>
              {outcome ? 'Close' : 'Cancel'}
            </button>
          </footer>
        </>
      )}
    </dialog>
  );
}
