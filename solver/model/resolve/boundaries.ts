/** Named boundaries and their selectors in SI. What they take is found once there is a mesh. */
import { MEASURES } from '../measures.ts';
import type { Box, NamedBoundary, Selector } from '../model.ts';
import type { ProjectBoundary, ProjectSelector } from '../project.ts';
import type { Path } from '../refusal.ts';
import type { Reader } from './reader.ts';

function readBox(reader: Reader, path: Path): Box {
  const { dimension } = reader.project;
  const [min, max] = [reader.vector([...path, 'min'], dimension), reader.vector([...path, 'max'], dimension)];
  const axis = max.findIndex((upper, index) => upper < min[index]);
  if (axis >= 0) reader.refuse([...path, 'max', axis], `Along ${'xyz'[axis]}, max is below min. Swap them, or check their units.`);
  return { min, max };
}

function resolveSelector(reader: Reader, path: Path, written: ProjectSelector): Selector {
  const { dimension } = reader.project;
  if (Object.values(written).every((value) => value === undefined)) {
    reader.refuse(path, 'This selector says nothing. Give it one or more of body, group, x, y, z, box, exposed and at.');
  }
  if (dimension === 2 && written.z !== undefined) reader.refuse([...path, 'z'], 'A 2D model has no z. Select by x or y.');
  const plane = (axis: 'x' | 'y' | 'z'): Partial<Selector> =>
    written[axis] === undefined ? {} : { [axis]: reader.number([...path, axis], MEASURES.length) };
  return {
    origin: reader.origin(path),
    ...(written.body !== undefined && { body: reader.body([...path, 'body']) }),
    ...(written.group !== undefined && { group: written.group }),
    ...plane('x'),
    ...plane('y'),
    ...plane('z'),
    ...(written.box && { box: readBox(reader, [...path, 'box']) }),
    ...(written.exposed !== undefined && { exposed: written.exposed }),
    ...(written.at && { at: reader.vector([...path, 'at'], dimension) }),
  };
}

export function resolveBoundary(reader: Reader, name: string, written: ProjectBoundary): NamedBoundary {
  const path = ['boundaries', name];
  const origin = reader.origin(path);
  if (!Array.isArray(written)) return { name, origin, selectors: [resolveSelector(reader, path, written)] };
  if (written.length === 0) reader.refuse(path, 'This boundary has no selector, so it takes nothing. Add one, or remove the boundary.');
  return { name, origin, selectors: reader.each(written, (selector, index) => resolveSelector(reader, [...path, index], selector)) };
}
