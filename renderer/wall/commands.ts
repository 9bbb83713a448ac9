/** The edits of a stack of layers, each one step of undo. */
import type { FormVariant } from '../../solver/model/forms.ts';
import type { Project, Value } from '../../solver/model/project.ts';
import type { Symmetry } from '../../solver/model/walls.ts';
import { namesAt, uniqueName, withValue } from '../document/json.ts';
import { boundariesOf } from '../document/picking.ts';
import { currentProject, edit, studyIndex } from '../document/store.ts';
import { conditionsOf } from '../document/studies.ts';
import { select } from '../document/workspace.ts';
import { newItem } from '../waves/items.ts';
import { boundariesAt, roundLength, selectorOfJoint, stackOf, withLayer, withStack } from './stack.ts';

const [USUAL_THICKNESS, USUAL_RADIUS] = [0.01, 0.05];

/** Of a blank material, which is still to be chosen. */
export function withNewLayer(project: Project): Project {
  const { layers } = stackOf(project)!;
  const name = uniqueName('layer', namesAt(project, ['bodies']));
  const material = uniqueName(`${name} material`, namesAt(project, ['materials']));
  const thickness = roundLength(project, layers.at(-1)?.thickness, USUAL_THICKNESS);
  return withLayer(withValue(project, ['materials', material], {}), layers.length, { name, material, thickness });
}

export function addLayer(): void {
  if (edit('Add layer', withNewLayer(currentProject()))) select(['bodies', currentProject().bodies!.length - 1]);
}

export function setThickness(index: number, thickness: Value): void {
  const [project, stack] = [currentProject(), stackOf(currentProject())!];
  if (thickness !== '')
    edit(
      'Change thickness',
      withStack(project, { ...stack, layers: stack.layers.with(index, { ...stack.layers[index], thickness }) }),
    );
}

export const setStart = (start: Value): void =>
  void edit('Change inner radius', withStack(currentProject(), { ...stackOf(currentProject())!, start: start || 0 }));

/** A wall that began at 0 gets a bore. */
export function setSymmetry(symmetry: Symmetry): void {
  const [project, stack] = [currentProject(), stackOf(currentProject())];
  const needsBore = stack?.start === 0 && (project.symmetry ?? 'planar') === 'planar';
  const next = needsBore ? withStack(project, { ...stack, start: roundLength(project, undefined, USUAL_RADIUS) }) : project;
  edit('Change shape of the wall', withValue(next, ['symmetry'], symmetry === 'planar' ? undefined : symmetry));
}

/** The indices of the study's conditions that are on this joint alone. */
export function conditionsAt(project: Project, study: number, joint: number): number[] {
  const names = boundariesAt(project, stackOf(project)!, joint);
  return conditionsOf(project.studies?.[study]).flatMap((condition, index) =>
    boundariesOf(condition).length > 0 && boundariesOf(condition).every((name) => names.includes(name)) ? [index] : [],
  );
}

/** Replaces what is on a joint or a face, which gets a name if it has none. Without variants it is left plain. */
export function setCondition(joint: number, variants: readonly FormVariant[]): void {
  let project = currentProject();
  const [stack, study] = [stackOf(project)!, studyIndex(project)];
  const isFace = joint === 0 || joint === stack.layers.length;
  const usual = joint === 0 ? 'inside' : isFace ? 'outside' : 'joint';
  const on = boundariesAt(project, stack, joint)[0] ?? uniqueName(usual, namesAt(project, ['boundaries']));
  const replaced = conditionsAt(project, study, joint);
  const kept = conditionsOf(project.studies![study]).filter((_, index) => !replaced.includes(index));
  if (variants.length > 0 && !namesAt(project, ['boundaries']).includes(on))
    project = withValue(project, ['boundaries', on], selectorOfJoint(stack, joint));
  // A graded joint starts narrow beside its layers.
  const widths = stack.layers.slice(joint - 1, joint + 1).map(({ thickness }) => roundLength(project, `(${thickness})/20`, 1e-4));
  const added = variants.map((variant) => {
    const present = replaced.map((index) => conditionsOf(project.studies![study])[index]).find(({ type }) => type === variant.type);
    const width = variant.type === 'graded-joint' && { width: roundLength(project, `min(${widths.join(', ')})`, 1e-4) };
    return present ?? { ...newItem(project, project.studies![study], variant), on, ...width };
  });
  edit(`Change ${isFace ? 'condition' : 'joint'}`, withValue(project, ['studies', study, 'conditions'], [...kept, ...added]));
}
