import type { ReactElement } from 'react';
import { allMaterials, useOwnMaterials } from '../../document/own-materials.ts';

/** The options of a list for the libraries' materials, by group, but for those that are `present`. A value is `prefix` and a name. */
export function LibraryOptions({ present, prefix = '' }: { present: readonly string[]; prefix?: string }): ReactElement[] {
  const offered = allMaterials(useOwnMaterials(({ materials }) => materials)).filter(
    ({ name }, index, all) => !present.includes(name) && all.findIndex((other) => other.name === name) === index,
  );
  return [...new Set(offered.map(({ group }) => group))].map((heading) => (
    <optgroup key={heading} label={heading}>
      {offered
        .filter(({ group }) => group === heading)
        .map(({ name }) => (
          <option key={name} value={prefix + name}>
            {name}
          </option>
        ))}
    </optgroup>
  ));
}
