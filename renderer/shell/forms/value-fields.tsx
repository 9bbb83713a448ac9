/** Fields of numbers and formulas: one value, a vector, a matrix, and lists of them. */
import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatNumber, fromSi } from '../../../solver/model/format.ts';
import type { FormField } from '../../../solver/model/forms.ts';
import { isRecord, valueAt } from '../../../solver/model/places.ts';
import { previewValue } from '../../../solver/model/preview.ts';
import type { Project, Value } from '../../../solver/model/project.ts';
import type { Path } from '../../../solver/model/refusal.ts';
import { setValue } from '../../document/commands.ts';
import { useProject } from '../../document/store.ts';
import { IconButton, prettyUnit } from '../controls.tsx';
import { Row, TextInput, valueOfText } from './inputs.tsx';

export interface FieldProps {
  readonly field: FormField;
  readonly path: Path;
  /** Of the shape that it belongs to: a profile is 2D in a 3D model. */
  readonly dimension: 2 | 3;
}

const MOST_ROWS = 100;

const unitOf = (field: FormField): string => prettyUnit(field.dimension?.unit ?? '');

/** What a formula comes to, in SI. A temperature is given both ways, since a bare 80 is 80 K. */
function meaningOf(project: Project, value: Value, field: FormField): { note?: string; complaint?: string } {
  const { value: number, text, fault } = previewValue(project, value, field);
  if (fault !== undefined) return { complaint: fault };
  if (number !== undefined && field.dimension?.unit === 'K') {
    return { note: `= ${formatNumber(number, 6)} K, or ${formatNumber(fromSi(number, 'degC'), 6)} °C` };
  }
  return typeof value === 'string' && text !== value ? { note: (number === undefined ? '' : '= ') + prettyUnit(text) } : {};
}

/** One value of a list or matrix, which cannot be left out. */
function Cell({ field, path, label, prefix }: Omit<FieldProps, 'dimension'> & { label: string; prefix?: string }): ReactElement {
  const text = String(valueAt(useProject(), path) ?? '');
  return (
    <TextInput
      label={label}
      prefix={prefix}
      text={text}
      unit={unitOf(field)}
      onFinish={(typed) => setValue(field.label, path, valueOfText(typed))}
    />
  );
}

export function ValueField({
  field,
  path,
  onChange,
}: Omit<FieldProps, 'dimension'> & { onChange?: (value: Value) => void }): ReactElement {
  const project = useProject();
  const value = valueAt(project, path) as Value | undefined;
  const finish = (text: string): void =>
    onChange
      ? onChange(valueOfText(text))
      : setValue(field.label, path, text === '' && !field.required ? undefined : valueOfText(text));
  const placeholder = field.default === undefined ? `e.g. ${field.dimension?.example}` : String(field.default);
  return (
    <Row
      label={field.label}
      help={field.help}
      path={path}
      {...(value === undefined ? { note: field.help } : meaningOf(project, value, field))}
    >
      <TextInput
        label={field.label}
        text={String(value ?? '')}
        placeholder={placeholder}
        unit={unitOf(field)}
        onFinish={finish}
      />
    </Row>
  );
}

/** A value, unless the project already has a matrix or a complex number here. */
export function PropertyField({ field, path }: FieldProps): ReactElement {
  const value = valueAt(useProject(), path);
  if (typeof value !== 'object') return <ValueField field={field} path={path} />;
  const rows: Path[][] = isRecord(value) ? [[['re'], ['im']]] : (value as Value[][]).map((row, i) => row.map((_, j) => [i, j]));
  return (
    <Row label={field.label} help={field.help} path={path}>
      {rows.map((row, index) => (
        <div key={index} className="inputs">
          {row.map((cell) => (
            <Cell key={String(cell)} field={field} path={[...path, ...cell]} label={`${field.label} ${cell.join(' ')}`} />
          ))}
          {index === 0 && (
            <IconButton
              icon={X}
              label={`Remove ${field.label.toLowerCase()}`}
              onClick={() => setValue(field.label, path, undefined)}
            />
          )}
        </div>
      ))}
    </Row>
  );
}

function Coordinates({ field, path, dimension, label }: FieldProps & { label: string }): ReactElement {
  const values = valueAt(useProject(), path) as Value[] | undefined;
  const axes = ['x', 'y', 'z'].slice(0, dimension);
  const finish = (changed: number, text: string): void => {
    const next = axes.map((_, axis) => (axis === changed ? valueOfText(text) : (values?.[axis] ?? 0)));
    const cleared = !field.required && text === '' && next.every((value) => value === '' || value === 0);
    setValue(field.label, path, cleared ? undefined : next.map((value) => (value === '' ? 0 : value)));
  };
  return (
    <>
      {axes.map((name, axis) => (
        <TextInput
          key={name}
          label={`${label} ${name}`}
          prefix={name}
          text={String(values?.[axis] ?? '')}
          unit={values?.[axis] === 0 ? undefined : unitOf(field)}
          onFinish={(text) => finish(axis, text)}
        />
      ))}
    </>
  );
}

export function VectorField(props: FieldProps): ReactElement {
  const { field, path } = props;
  const project = useProject();
  const values = (valueAt(project, path) ?? []) as Value[];
  const complaint = values.map((value) => previewValue(project, value, field).fault).find(Boolean);
  return (
    <Row label={field.label} help={field.help} path={path} complaint={complaint}>
      <div className={values.some((value) => String(value).length > 24 / values.length) ? 'inputs stacked' : 'inputs'}>
        <Coordinates {...props} label={field.label} />
      </div>
    </Row>
  );
}

/** Of points, or of single values. */
export function ListField({ field, path, dimension }: FieldProps): ReactElement {
  const items = (valueAt(useProject(), path) ?? []) as unknown[];
  const replace = (next: unknown[]): void => setValue(field.label, path, next.length === 0 && !field.required ? undefined : next);
  const blank = field.kind === 'points' ? Array(dimension).fill(0) : 0;
  const note = items.length > MOST_ROWS ? `The first ${MOST_ROWS} of ${items.length} are shown.` : field.help;
  return (
    <Row label={field.label} path={path} note={note}>
      {items.slice(0, MOST_ROWS).map((_, index) => {
        const label = `${field.label} ${index + 1}`;
        return (
          <div key={index} className="inputs">
            {field.kind === 'points' ? (
              <Coordinates field={field} path={[...path, index]} dimension={dimension} label={label} />
            ) : (
              <Cell field={field} path={[...path, index]} label={label} prefix={String(index + 1)} />
            )}
            <IconButton
              icon={Plus}
              label={`Insert after ${label}`}
              onClick={() => replace(items.toSpliced(index, 0, items[index]))}
            />
            <IconButton icon={X} label={`Remove ${label}`} onClick={() => replace(items.toSpliced(index, 1))} />
          </div>
        );
      })}
      {items.length === 0 && <IconButton icon={Plus} label={`Add to ${field.label}`} onClick={() => replace([blank])} />}
    </Row>
  );
}
