/** Forms made from the schema's descriptions. Groups and shapes hold forms of their own. */
import { Plus, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { formsFor, type FormField } from '../../../solver/model/forms.ts';
import { isRecord, valueAt } from '../../../solver/model/places.ts';
import type { ProjectShape, Value } from '../../../solver/model/project.ts';
import type { Path } from '../../../solver/model/refusal.ts';
import { hasCell } from '../../../solver/model/resolve/cells.ts';
import { isHistory } from '../../../solver/model/schema/annotations.ts';
import { randomPacking, wholeImage } from '../../document/cells.ts';
import { addCoating, setValue } from '../../document/commands.ts';
import { defaultShape } from '../../document/defaults.ts';
import { useGeometry } from '../../document/geometry.ts';
import { currentProject, edit, useProject } from '../../document/store.ts';
import { withReflection } from '../../dynamics/defaults.ts';
import { HeightField, KindField } from '../../dynamics/study-fields.tsx';
import { InitialField, PhaseField, TimesField } from '../../time/study-fields.tsx';
import { ComplexField } from '../../waves/complex-field.tsx';
import { defaultGround } from '../../waves/defaults.ts';
import { DirectionField, DirectionsField, FrequencyField } from '../../waves/study-fields.tsx';
import { IconButton } from '../controls.tsx';
import { CenterlineKind, fiberFields, FiberTools } from './fiber-fields.tsx';
import { Complaints, Row, Select, useFaultsUnder } from './inputs.tsx';
import { KernelField } from './kernel-field.tsx';
import { MaterialField } from './material-field.tsx';
import { ChoiceField, FlagField, NameField, ReferencesField, TextField } from './name-fields.tsx';
import { OutputsField } from './outputs-field.tsx';
import { packingFields, PackingKind, USUAL_IN_PACKINGS } from './packing.tsx';
import { ParameterField } from './parameter-field.tsx';
import { PhasesField } from './phases-field.tsx';
import { SweepField } from './sweep-field.tsx';
import { ComponentsField, MatrixField } from './tensor-fields.tsx';
import { ListField, PropertyField, ValueField, VectorField, type FieldProps } from './value-fields.tsx';

interface FieldsProps {
  readonly fields: readonly FormField[];
  readonly path: Path;
  readonly dimension: 2 | 3;
  /** Optional keys that are shown even when empty. The other empty ones are folded away. Without it, all are shown. */
  readonly usual?: readonly string[];
}

/** Keys that a JSON project may hold where no field shows them. If one is refused, the form offers to remove it. */
const HIDDEN_KEYS = ['options', 'about', 'y', 'z', 'axis'];

/** Also shows the refusals under its path that no field of its own would. */
export function Fields({ fields, path, dimension, usual }: FieldsProps): ReactElement {
  const project = useProject();
  // Fixed for the life of the form, so that a field does not move away from under the cursor.
  const [rare] = useState(() =>
    fields.filter(
      ({ key, required }) => usual && !required && !usual.includes(key) && valueAt(project, [...path, key]) === undefined,
    ),
  );
  const faults = useFaultsUnder(path);
  const isOf = (some: readonly FormField[], fault: { path: Path }): boolean =>
    some.some(({ key }) => key === fault.path[path.length]);
  const strays = HIDDEN_KEYS.filter((key) => faults.some((fault) => fault.path[path.length] === key && !isOf(fields, fault)));
  const isRare = ({ key }: FormField): boolean => rare.some((other) => other.key === key);
  const show = (field: FormField): ReactElement => (
    <Field key={field.key} field={field} path={[...path, field.key]} dimension={dimension} />
  );
  return (
    <>
      <Complaints messages={faults.filter((fault) => !isOf(fields, fault)).map(({ message }) => message)} />
      {strays.map((key) => (
        <button key={key} className="button" onClick={() => setValue(key, [...path, key], undefined)}>
          Remove “{key}”
        </button>
      ))}
      {fields.filter((field) => !isRare(field)).map(show)}
      {rare.length > 0 && (
        <details ref={(details) => void (details && faults.some((fault) => isOf(rare, fault)) && (details.open = true))}>
          <summary>{rare.length <= 3 ? rare.map(({ label }) => label).join(', ') : 'More'}</summary>
          {fields.filter(isRare).map(show)}
        </details>
      )}
    </>
  );
}

function GroupField({ field, path, dimension }: FieldProps): ReactElement {
  const project = useProject();
  const value = valueAt(project, path);
  const fields = field.fields!;
  const start = (): void => {
    if (field.key === 'coating') return addCoating(path);
    if (field.key === 'ground') return setValue(field.label, path, defaultGround(dimension, useGeometry.getState().preview?.box));
    if (field.key === 'reflection') {
      const { preview, boundaries } = useGeometry.getState();
      return void edit('Add reflection', withReflection(project, Number(path[1]), preview, boundaries.faces));
    }
    if (field.key === 'crop') return setValue(field.label, path, wholeImage(project, useGeometry.getState().preview));
    const needed = fields.filter(({ key, required }) => required || key === 'axis');
    const first = ({ key, kind }: FormField): Value | Value[] =>
      key === 'axis' ? [0, 0, 1] : kind === 'vector' ? Array(dimension).fill(0) : '0 deg';
    setValue(field.label, path, Object.fromEntries(needed.map((each) => [each.key, first(each)])));
  };
  if (field.key === 'image') return <Fields fields={fields} path={path} dimension={dimension} usual={['threshold', 'crop']} />;
  // In 2D a rotation may be a bare angle.
  if (value !== undefined && (!isRecord(value) || isHistory(value)))
    return (
      <ValueField field={{ ...fields.find(({ key }) => key === 'angle')!, label: field.label, required: false }} path={path} />
    );
  return (
    <div className={value ? 'subform' : 'subform empty'} role="group" aria-label={field.label}>
      <header title={field.help}>
        {field.label}
        {value ? (
          <IconButton
            icon={X}
            label={`Remove ${field.label.toLowerCase()}`}
            onClick={() => setValue(field.label, path, undefined)}
          />
        ) : (
          <IconButton icon={Plus} label={`Add ${field.label.toLowerCase()}`} onClick={start} />
        )}
      </header>
      {/* A material has three axes in a section too. */}
      {value && <Fields fields={fields} path={path} dimension={field.key === 'orientation' ? 3 : dimension} />}
    </div>
  );
}

const newShape = (type: string, dimension: 2 | 3): ProjectShape =>
  defaultShape(type, dimension, useGeometry.getState().preview?.box);

function ShapeField({ field, path, dimension: outer }: FieldProps): ReactElement {
  const dimension = field.key === 'profile' ? 2 : outer;
  const shape = valueAt(useProject(), path) as ProjectShape;
  const { shapes } = formsFor(dimension);
  const variant = shapes.find(({ type }) => type === shape.type);
  const own =
    shape.type === 'packing'
      ? packingFields(variant!.fields, shape, dimension)
      : shape.type === 'fiber'
        ? fiberFields(variant?.fields ?? [], shape)
        : variant?.fields;
  // The centre of a rotation that is a bare angle stands beside it.
  const fields = (own ?? []).flatMap((each) =>
    each.key === 'rotate' && (shape.about || (shape.rotate !== undefined && (!isRecord(shape.rotate) || isHistory(shape.rotate))))
      ? [each, each.fields!.find(({ key }) => key === 'about')!]
      : [each],
  );
  // A Boolean starts from the shape that was there.
  const change = (type: string): void => {
    const next = type === 'packing' && hasCell(currentProject()) ? randomPacking() : newShape(type, dimension);
    setValue(field.label, path, 'of' in next ? ('of' in shape ? { ...shape, type } : { type, of: [shape, next.of[1]] }) : next);
  };
  const options = shapes
    .filter(({ type }) => type === shape.type || (type !== 'import' && (!['packing', 'fiber'].includes(type) || path.length === 3)))
    .map(({ type, label }) => [type, label] as const);
  return (
    <div className={field.key === 'profile' ? 'subform' : 'shape'}>
      <Row label={field.label} help={variant?.help}>
        <Select label={field.label} value={shape.type} options={options} onChange={change} />
      </Row>
      {shape.type === 'packing' && <PackingKind path={path} />}
      {shape.type === 'fiber' && <CenterlineKind path={path} />}
      <Fields
        key={shape.type}
        fields={fields}
        path={path}
        dimension={dimension}
        usual={shape.type === 'packing' ? USUAL_IN_PACKINGS : shape.type === 'fiber' ? ['unit'] : []}
      />
      {shape.type === 'fiber' && <FiberTools />}
    </div>
  );
}

function ShapesField({ field, path, dimension }: FieldProps): ReactElement {
  const shapes = valueAt(useProject(), path) as ProjectShape[];
  const faults = useFaultsUnder(path).filter((fault) => fault.path.length === path.length);
  const add = (): void =>
    setValue(field.label, [...path, shapes.length], newShape(dimension === 2 ? 'circle' : 'sphere', dimension));
  return (
    <>
      <Complaints messages={faults.map(({ message }) => message)} />
      {shapes.map((_, index) => (
        <div key={`${index} of ${shapes.length}`} className="subform">
          <header>
            Part {index + 1}
            <IconButton
              icon={X}
              label={`Remove part ${index + 1}`}
              onClick={() => setValue(field.label, [...path, index], undefined)}
            />
          </header>
          <ShapeField field={{ ...field, label: 'Shape' }} path={[...path, index]} dimension={dimension} />
        </div>
      ))}
      <button className="button" onClick={add}>
        <Plus /> Add a part
      </button>
    </>
  );
}

const BY_KIND: Record<FormField['kind'], (props: FieldProps) => ReactElement> = {
  name: ({ path }) => <NameField item={path.slice(0, -1)} />,
  text: TextField,
  file: ChoiceField,
  flag: FlagField,
  choice: ChoiceField,
  reference: (props) => {
    const Chooser = { material: MaterialField, body: ChoiceField, boundary: ReferencesField }[props.field.refers!];
    return <Chooser {...props} />;
  },
  references: ReferencesField,
  value: (props) => {
    const Value =
      props.path[0] === 'parameters' ? ParameterField : props.field.key === 'initialTemperature' ? InitialField : ValueField;
    return <Value {...props} />;
  },
  values: (props) => (props.field.key === 'times' ? <TimesField {...props} /> : <ListField {...props} />),
  property: PropertyField,
  matrix: MatrixField,
  phases: PhasesField,
  sweep: SweepField,
  outputs: OutputsField,
  vector: VectorField,
  points: ListField,
  group: (props) => (props.field.key === 'kernel' ? <KernelField {...props} /> : <GroupField {...props} />),
  shape: ShapeField,
  shapes: ShapesField,
};

export function Field(props: FieldProps): ReactElement {
  const { key, kind, components, complex, mayBeAngle, required } = props.field;
  if (complex) return <ComplexField {...props} />;
  if (mayBeAngle) return kind === 'points' ? <DirectionsField {...props} /> : <DirectionField {...props} />;
  if (key === 'wave' || key === 'regime') return <KindField {...props} />;
  if (key === 'initialPhase') return <PhaseField {...props} />;
  if (key === 'height' && props.field.varies === 'position') return <HeightField {...props} />;
  if (key === 'frequency' && required && props.path.length === 3) return <FrequencyField {...props} />;
  const Kind = components && kind !== 'matrix' ? ComponentsField : BY_KIND[kind];
  return <Kind {...props} />;
}
