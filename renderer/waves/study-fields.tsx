/** The fields of directions and of the frequency. */
import { Axis3d, Plus, Undo2, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatNumber } from '../../solver/model/format.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Value } from '../../solver/model/project.ts';
import { setValue } from '../document/commands.ts';
import { unitsForLength, useDisplayUnits } from '../document/display-units.ts';
import { useGeometry } from '../document/geometry.ts';
import { useProject } from '../document/store.ts';
import { sourcesOf } from '../document/studies.ts';
import { IconButton, MenuButton, type MenuItem } from '../shell/controls.tsx';
import { Row } from '../shell/forms/inputs.tsx';
import { PagedRows } from '../shell/forms/paged-rows.tsx';
import { Coordinates, type FieldProps, ValueField } from '../shell/forms/value-fields.tsx';
import { ValueInput } from '../shell/forms/value-input.tsx';
import { longestSide } from './defaults.ts';
import { backscatterOf } from './items.ts';
import { wavelengthOf } from './written.ts';

const ROWS_AT_A_TIME = 24;

/** Both ways along each axis. In 2D they are angles. */
function axisItems(dimension: number, take: (direction: Value | Value[]) => void): MenuItem[] {
  return Array.from('xyz'.slice(0, dimension)).flatMap((name, axis) =>
    [1, -1].map((sign) => ({
      label: `${sign > 0 ? '+' : '−'}${name}`,
      run: () => take(dimension === 2 ? `${90 * axis + 90 * (1 - sign)} deg` : [0, 1, 2].map((each) => (each === axis ? sign : 0))),
    })),
  );
}

/** As it is written: a vector, or an angle. */
function DirectionInputs({ label, ...props }: FieldProps & { label: string }): ReactElement {
  const { field, path } = props;
  const written = valueAt(useProject(), path);
  if (Array.isArray(written) || props.dimension === 3)
    return <Coordinates {...props} field={{ ...field, required: true }} label={label} />;
  return (
    <ValueInput
      label={label}
      prefix="angle"
      value={written as Value}
      unit="rad"
      onFinish={(typed) => setValue(field.label, path, typed === '' ? 0 : typed)}
    />
  );
}

export function DirectionField(props: FieldProps): ReactElement {
  const { field, path, dimension } = props;
  const tools = (
    <MenuButton
      label="Along an axis"
      className="icon-button small"
      items={axisItems(dimension, (direction) => setValue(field.label, path, direction))}
    >
      <Axis3d />
    </MenuButton>
  );
  return (
    <Row label={field.label} path={path} tools={tools} note={field.help}>
      <div className="inputs">
        <DirectionInputs {...props} label={field.label} />
      </div>
    </Row>
  );
}

export function DirectionsField({ field, path, dimension }: FieldProps): ReactElement {
  const project = useProject();
  const all = (valueAt(project, path) ?? []) as unknown[];
  const put = (next: readonly unknown[]): void => setValue(field.label, path, next.length > 0 ? next : undefined);
  const wave = sourcesOf(project.studies![Number(path[1])]).find(({ type }) => type === 'plane-wave');
  const ofWave: MenuItem[] = wave
    ? [
        {
          label: 'Backscatter',
          help: 'Back towards where the wave comes from.',
          icon: Undo2,
          group: 'wave',
          run: () => put([...all, backscatterOf(wave)]),
        },
        {
          label: 'Forward',
          help: 'The way that the wave travels.',
          group: 'wave',
          run: () => put([...all, valueAt(wave, ['direction'])]),
        },
      ]
    : [];
  const tools = (
    <MenuButton
      label="Add a direction"
      className="icon-button small"
      items={[...ofWave, ...axisItems(dimension, (direction) => put([...all, direction]))]}
    >
      <Plus />
    </MenuButton>
  );
  return (
    <Row
      label={field.label}
      help={field.help}
      path={path}
      tools={tools}
      note="Where the table gives the far field, outward from the model. The pattern needs none."
    >
      <PagedRows rows={all} atFirst={ROWS_AT_A_TIME}>
        {(_, index) => (
          <div key={index} className="inputs">
            <DirectionInputs field={field} path={[...path, index]} dimension={dimension} label={`Direction ${index + 1}`} />
            <IconButton icon={X} label={`Remove direction ${index + 1}`} onClick={() => put(all.toSpliced(index, 1))} />
          </div>
        )}
      </PagedRows>
    </Row>
  );
}

function WavelengthNote({ index }: { index: number }): ReactElement | undefined {
  const [project, units, box] = [useProject(), useDisplayUnits(), useGeometry(({ preview }) => preview?.box)];
  const study = project.studies![index];
  const wavelength = wavelengthOf(project, study);
  if (!(wavelength > 0 && wavelength < Infinity)) return undefined;
  const { metresPerUnit, lengthUnit } = unitsForLength(units, wavelength);
  const across = box ? ` The model is ${formatNumber(longestSide(box) / wavelength, 2)} of them long.` : '';
  return (
    <p className="note wavelength">
      A {study.type === 'elastic-scattering' && 'shear '}wavelength in {project.background} is{' '}
      {formatNumber(wavelength / metresPerUnit, 3)} {lengthUnit}.{across}
    </p>
  );
}

export function FrequencyField(props: FieldProps): ReactElement {
  return (
    <>
      <ValueField {...props} />
      <WavelengthNote index={Number(props.path[1])} />
    </>
  );
}
