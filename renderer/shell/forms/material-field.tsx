import { Search } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { valueAt } from '../../../solver/model/places.ts';
import { isScatteringType } from '../../../solver/model/scattering.ts';
import { assignMaterial, isBlank, takeMaterial } from '../../document/commands.ts';
import { namesAt } from '../../document/json.ts';
import { libraryMaterial } from '../../document/own-materials.ts';
import { useProject, useStudy } from '../../document/store.ts';
import { WAVES } from '../../waves/defaults.ts';
import { showDialog } from '../dialogs/store.ts';
import { Row } from './inputs.tsx';
import { LibraryOptions } from './material-options.tsx';
import type { FieldProps } from './value-fields.tsx';

function emptyBodyIn(type: string | undefined): string {
  if (isScatteringType(type)) return `${WAVES[type].hole} or ${WAVES[type].sheet}`;
  return type === 'electrostatics' ? 'a conductor or a hole' : 'a hole or a sheet';
}

/** The project's materials, then those of the libraries that it lacks. */
export function MaterialField({ field, path, tools }: FieldProps & { tools?: ReactNode }): ReactElement {
  const [project, type] = [useProject(), useStudy().study?.type];
  const value = String(valueAt(project, path) ?? '');
  const present = [...new Set([...namesAt(project, ['materials']), value])].filter(Boolean);
  const option = (name: string): ReactElement => (
    <option key={name} value={name}>
      {name === value && isBlank(project, name) ? 'Choose, or type values' : name}
    </option>
  );
  const change = (name: string): void => {
    const entry = present.includes(name) ? undefined : libraryMaterial(name);
    if (entry) takeMaterial(entry, path);
    else assignMaterial(path, name || (field.kind === 'phases' ? null : undefined));
  };
  return (
    <Row label={field.label} path={path} tools={tools} note={isBlank(project, value) ? undefined : field.help}>
      <div className="inputs">
        <select aria-label={field.label} value={value} onChange={({ target }) => change(target.value)}>
          {present.map(option)}
          {field.kind === 'phases' && <option value="">None: a pore</option>}
          {!field.required && <option value="">{path.length > 1 ? `None: ${emptyBodyIn(type)}` : 'None'}</option>}
          <LibraryOptions present={present} study={type} />
        </select>
        <button
          className="icon-button outlined"
          title="Search the library"
          aria-label="Search the library"
          onClick={() => showDialog({ name: 'library', target: path })}
        >
          <Search />
        </button>
      </div>
    </Row>
  );
}
