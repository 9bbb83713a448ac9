/** What studies of several types read alike. */
import type { Measure } from '../measures.ts';
import type { Condition } from '../model.ts';
import { quoted, valueAt } from '../places.ts';
import type { Path } from '../refusal.ts';
import { isValue } from '../schema/annotations.ts';
import { boundaryNames } from './boundaries.ts';
import type { Limit, Reader } from './reader.ts';

export function placedCondition<Form>(reader: Reader, path: Path, formAt: (path: Path) => Form): Condition<Form> {
  if ((valueAt(reader.project, [...path, 'on']) as string | string[]).length === 0)
    reader.blame([...path, 'on'], 'This condition is on no boundary. Name one.');
  const on = boundaryNames(reader, [...path, 'on']);
  return { ...formAt(path), on, origin: reader.origin(path) };
}

/** The body of the source at this path. */
export function sourceBodyAt(reader: Reader, path: Path): number {
  const index = reader.body([...path, 'body']);
  const { name, material, image } = reader.project.bodies![index];
  if (material === undefined && !image)
    reader.refuse(
      [...path, 'body'],
      `${quoted(name)} has no material, so it cannot hold a source. Give it one, or name another body.`,
    );
  return index;
}

/** The components of a symmetric tensor, as they are listed. */
export function tensorAt(reader: Reader, path: Path, measure: Measure, isPlane: boolean): number[] {
  const values = reader.numbers(path, measure);
  const names = isPlane ? ['xx', 'yy', 'xy'] : ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'];
  if (values.length !== names.length)
    reader.refuse(path, `This has ${values.length} values, but needs ${names.length}: [${names.join(', ')}].`);
  return values;
}

/** What `read` makes of the option, if the study has it. */
export function option<T>(reader: Reader, study: Path, key: string, read: (path: Path, written: unknown) => T): T | undefined {
  const path = [...study, 'options', key];
  const written = valueAt(reader.project, path);
  return written === undefined ? undefined : reader.attempt(() => read(path, written));
}

export function numberOption(reader: Reader, study: Path, key: string, measure: Measure, limit: Limit): number | undefined {
  return option(reader, study, key, (path, written) => {
    if (!isValue(written)) reader.refuse(path, `This must be ${measure.noun}, such as "${measure.example}".`);
    return reader.number(path, measure, limit);
  });
}
