/** The value under the pointer, and all quantities at a clicked point, each with its error. */
import { Crosshair, X } from 'lucide-react';
import { type CSSProperties, type ReactElement, useSyncExternalStore } from 'react';
import type { Reading } from '../../solver/model/datasets.ts';
import { unitsOfField, type FieldKind, type Span } from '../../solver/model/field-values.ts';
import { formatNumber, prettyUnit } from '../../solver/model/format.ts';
import type { Moment } from '../../solver/model/messages.ts';
import type { Vector } from '../../solver/model/model.ts';
import { quantityOfField } from '../../solver/model/result-fields.ts';
import { shownPoint } from '../../solver/model/shown-quantity.ts';
import { labelWithComponents } from '../../solver/model/tensors.ts';
import { displayUnits, useDisplayUnits } from '../document/display-units.ts';
import { namesAt, uniqueName, withValue } from '../document/json.ts';
import { currentProject, edit } from '../document/store.ts';
import { useWorkspace } from '../document/workspace.ts';
import { IconButton } from '../shell/controls.tsx';
import { view } from '../view/camera.ts';
import type { Frame } from '../view/frame.ts';
import { useFetched } from './answers.ts';
import { useTurn } from './display.ts';
import type { Pointed } from './pointer.ts';
import { PolarText, QuantityText } from './quantity-text.tsx';

interface Props {
  readonly pointed: Pointed;
  readonly moment: Moment;
  readonly frame: Frame;
  readonly dimension: number;
}

function useReading({ pointed: { at, isOnSurface }, moment }: Props): { reading?: Reading; complaint?: string } {
  const { last, isBusy, complaint } = useFetched('readPoint', { ...moment, at, isOnSurface });
  return { reading: isBusy ? undefined : last?.answer, complaint };
}

/** A dot on the point, and the corner of it at which a note has room. */
function useAnchor({ pointed, frame }: Props): { style: CSSProperties; 'data-side': string } {
  useSyncExternalStore(view.subscribe, view.snapshot);
  const [left, top] = view.project(frame, pointed.drawnAt);
  return {
    style: { left, top, '--room': `${Math.max(left, view.width - left) - 20}px` } as CSSProperties,
    'data-side': `${top > view.height / 2 ? 'above' : 'below'} ${left > view.width / 2 ? 'left' : 'right'}`,
  };
}

/** At once the picture's own value, and a moment later a probe's. */
export function HoverNote(props: Props & { field: FieldKind; range: Span }): ReactElement {
  const { pointed, field, range, dimension } = props;
  const units = unitsOfField(useDisplayUnits(), field, range);
  const { reading } = useReading(props);
  const turn = useTurn();
  const quantity = reading && quantityOfField(reading.quantities, field.name, turn);
  const rough = pointed.value === undefined ? undefined : units.show(pointed.value, field.unit, field);
  return (
    <div className="point-note" {...useAnchor(props)}>
      <div role="tooltip">
        {quantity ? (
          <QuantityText quantity={quantity} among={[{ ...quantity, value: [range.low, range.high] }]} />
        ) : (
          rough && (
            <span className="quantity">
              ≈ {formatNumber(rough.value, 4)} {prettyUnit(rough.unit)}
            </span>
          )
        )}
        <span className="muted">{shownPoint(reading?.at ?? pointed.at, dimension, units)}</span>
      </div>
    </div>
  );
}

function addProbeAt(study: number, at: Vector, dimension: number): void {
  const [project, { metresPerUnit, lengthUnit }] = [currentProject(), displayUnits()];
  const probes = ['studies', study, 'probes'];
  const point = at.slice(0, dimension).map((value) => value && `${formatNumber(value / metresPerUnit, 13)} ${lengthUnit}`);
  edit('Add probe', withValue(project, [...probes, uniqueName('probe', namesAt(project, probes))], point));
  useWorkspace.setState({ tab: 'Results' });
}

/** With the index of a study, the point can be made one of its probes. */
export function PinnedPoint(props: Props & { study: number | undefined; onClose(): void }): ReactElement {
  const { pointed, dimension, study, onClose } = props;
  const units = useDisplayUnits();
  const { reading, complaint } = useReading(props);
  const quantities = Object.entries(reading?.quantities ?? {});
  const keep = (): void => {
    addProbeAt(study!, reading!.at, dimension);
    onClose();
  };
  return (
    <div className="point-note pinned" {...useAnchor(props)}>
      <div role="group" aria-label="Clicked point">
        <header>
          <strong>{shownPoint(reading?.at ?? pointed.at, dimension, units)}</strong>
          <IconButton icon={X} label="Close" onClick={onClose} />
        </header>
        {quantities.map(([key, quantity]) => (
          <p key={key}>
            <span className="muted">{labelWithComponents(key, quantity)}</span>{' '}
            <QuantityText quantity={quantity} among={Object.values(reading!.quantities)} />
            <PolarText name={key} quantity={quantity} among={Object.values(reading!.quantities)} />
          </p>
        ))}
        {quantities.length === 0 && <p className="muted">{complaint ?? (reading ? 'There is no material here.' : 'Probing…')}</p>}
        {study !== undefined && quantities.length > 0 && (
          <button className="button" onClick={keep}>
            <Crosshair /> Keep as a probe
          </button>
        )}
      </div>
    </div>
  );
}
