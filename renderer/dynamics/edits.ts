/** What the hints of waves in time and of flow offer to do. Each is one step of undo. */
import { setValue } from '../document/commands.ts';
import { useGeometry } from '../document/geometry.ts';
import { namesAt, uniqueName, withValue } from '../document/json.ts';
import { currentProject, edit } from '../document/store.ts';
import { conditionsOf } from '../document/studies.ts';
import { fittedToModel } from './defaults.ts';

export function fitTimes(index: number): void {
  const project = currentProject();
  setValue('output times', ['studies', index], fittedToModel(project, project.studies![index], useGeometry.getState().preview));
}

/** Gives the whole outline of a body a name, under which its loads are reported. */
export function nameOutline(body: string): void {
  const project = currentProject();
  edit('Add boundary', withValue(project, ['boundaries', uniqueName(body, namesAt(project, ['boundaries']))], { body }));
}

/** Makes the sides and the bottom of a height map absorbing. That comes first, so that conditions which they have still hold. */
export function continueGround(index: number, body: string): void {
  const project = currentProject();
  const on = uniqueName('more ground', namesAt(project, ['boundaries']));
  const sides = ['left', 'right', ...(project.dimension === 3 ? ['front', 'back', 'base'] : ['bottom'])].map((side) => ({
    body,
    side,
  }));
  const conditions = [{ type: 'absorbing', on }, ...conditionsOf(project.studies![index])];
  edit('Add condition', withValue(withValue(project, ['boundaries', on], sides), ['studies', index, 'conditions'], conditions));
}
