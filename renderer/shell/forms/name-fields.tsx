/** Fields of names and choices. */
import { useState, type ReactElement } from 'react';
import { LIMITS } from '../../../solver/model/limits.ts';
import { valueAt } from '../../../solver/model/places.ts';
import type { Path } from '../../../solver/model/refusal.ts';
import { rename, setValue } from '../../document/commands.ts';
import { namesAt } from '../../document/json.ts';
import { nameAt, objectionToName } from '../../document/references.ts';
import { useDocument, useProject } from '../../document/store.ts';
import { wordsOfOption } from './choice-words.ts';
import { Row, Select, TextInput } from './inputs.tsx';
import type { FieldProps } from './value-fields.tsx';

const COLLECTIONS = { material: 'materials', body: 'bodies', boundary: 'boundaries' } as const;

export function NameField({ item }: { item: Path }): ReactElement {
  const project = useProject();
  const [objection, setObjection] = useState<string>();
  const name = nameAt(project, item);
  const finish = (typed: string): boolean => {
    const found = typed === name ? undefined : objectionToName(project, item, typed);
    setObjection(found);
    if (found === undefined && typed !== name) rename(item, typed);
    return found === undefined;
  };
  return (
    <Row label="Name" path={[...item, 'name']} complaint={objection}>
      <TextInput label="Name" text={name} most={LIMITS.nameLength} onFinish={finish} onRevert={() => setObjection(undefined)} />
    </Row>
  );
}

export function TextField({ field, path }: FieldProps): ReactElement {
  const text = String(valueAt(useProject(), path) ?? '');
  return (
    <Row label={field.label} help={field.help} path={path}>
      <TextInput label={field.label} text={text} onFinish={(typed) => setValue(field.label, path, typed || undefined)} />
    </Row>
  );
}

export function FlagField({ field, path }: FieldProps): ReactElement {
  const checked = valueAt(useProject(), path) === true;
  return (
    <Row label="" path={path}>
      <label className="check" title={field.help}>
        <input type="checkbox" checked={checked} onChange={() => setValue(field.label, path, !checked || undefined)} />
        {field.label}
      </label>
    </Row>
  );
}

/** One of the schema's options, of the imported files, or of the project's bodies or boundaries. */
export function ChoiceField({ field, path, dimension }: FieldProps): ReactElement {
  const { project, files } = useDocument(({ sources }) => sources);
  const names = field.refers ? namesAt(project, [COLLECTIONS[field.refers]]) : (field.options?.map(String) ?? [...files.keys()]);
  const none =
    field.required || field.default !== undefined
      ? []
      : [['', field.refers ? 'Any' : path[0] === 'studies' ? 'Not set' : 'As the file states'] as const];
  return (
    <Row label={field.label} help={field.help} path={path}>
      <Select
        label={field.label}
        value={String(valueAt(project, path) ?? field.default ?? '')}
        options={[
          ...none,
          ...names.map((name) => [name, field.options ? wordsOfOption(field.key, name, dimension) : name] as const),
        ]}
        onChange={(name) => setValue(field.label, path, name || undefined)}
      />
    </Row>
  );
}

/** Boundaries or axes, in the order in which they were ticked. */
export function ReferencesField({ field, path }: FieldProps): ReactElement {
  const project = useProject();
  const chosen = [valueAt(project, path) ?? []].flat() as string[];
  const offered = field.refers
    ? namesAt(project, [COLLECTIONS[field.refers]])
    : field.options!.slice(0, project.dimension).map(String);
  const names = [...new Set([...offered, ...chosen])].filter((name) => path[0] !== 'boundaries' || name !== path[1]);
  const toggle = (name: string): void => {
    const next = chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name];
    setValue(
      field.label,
      path,
      field.kind === 'reference' && next.length === 1 ? next[0] : next.length > 0 || field.required ? next : undefined,
    );
  };
  return (
    <Row
      label={field.label}
      path={path}
      note={names.length > 0 ? field.help : 'There is no boundary to choose yet. Click the model to make one.'}
    >
      <div className="chips">
        {names.map((name) => (
          <button key={name} aria-pressed={chosen.includes(name)} onClick={() => toggle(name)}>
            {name}
          </button>
        ))}
      </div>
    </Row>
  );
}
