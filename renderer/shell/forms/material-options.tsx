import type { ReactElement } from 'react';
import { propertyInWords } from '../../document/fault-words.ts';
import { allMaterials, useOwnMaterials } from '../../document/own-materials.ts';
import { lackedBy } from '../../document/studies.ts';

interface LibraryOptionsProps {
  readonly present: readonly string[];
  /** A value is this and a name. */
  readonly prefix?: string;
  /** Materials that lack what a study of this type needs come last. */
  readonly study?: Parameters<typeof lackedBy>[1];
}

/** The options of a list for the libraries' materials, by group, but for those that are `present`. */
export function LibraryOptions({ present, prefix = '', study }: LibraryOptionsProps): ReactElement[] {
  const offered = allMaterials(useOwnMaterials(({ materials }) => materials))
    .filter(({ name }, index, all) => !present.includes(name) && all.findIndex((other) => other.name === name) === index)
    .map(({ name, group, material }) => {
      const lacked = lackedBy(material, study);
      return { name, lacked, heading: lacked ? `With no ${propertyInWords(lacked)}` : group };
    })
    .toSorted((a, b) => Number(Boolean(a.lacked)) - Number(Boolean(b.lacked)));
  return [...new Set(offered.map(({ heading }) => heading))].map((heading) => (
    <optgroup key={heading} label={heading}>
      {offered
        .filter((each) => each.heading === heading)
        .map(({ name }) => (
          <option key={name} value={prefix + name}>
            {name}
          </option>
        ))}
    </optgroup>
  ));
}
