/** From picked faces to a named boundary and its condition. */
import { standTogether, withLater } from '../../solver/model/face-conditions.ts';
import type { FormVariant } from '../../solver/model/forms.ts';
import type { Preview } from '../../solver/model/messages.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectCondition, ProjectStudy } from '../../solver/model/project.ts';
import { HEAT_IN_WAVES } from '../../solver/model/study-forms.ts';
import { newItem } from '../waves/items.ts';
import { ask } from './bridge.ts';
import { geometryOf, useGeometry, type GeometryState } from './geometry.ts';
import { namesAt, uniqueName, withValue } from './json.ts';
import { currentProject, edit, studyIndex, useDocument } from './store.ts';
import { conditionsOf, portsOf } from './studies.ts';
import { answerOf, select, useWorkspace, type Picked } from './workspace.ts';

export const boundariesOf = ({ on }: ProjectCondition): string[] => [on].flat();

export function actsOn(type: string, exposed: boolean): boolean {
  return type === 'surface-charge' || exposed !== (type === 'contact-resistance' || type === 'graded-joint');
}

/** For each face, the indices of the conditions that hold on it, in order. There are two only with radiation. */
export function conditionsOnFaces(study: ProjectStudy | undefined, { preview, boundaries }: GeometryState): number[][] {
  const faces = preview?.faces ?? [];
  const owners = faces.map((): { type: string; index: number }[] => []);
  conditionsOf(study).forEach((condition, index) => {
    for (const face of boundariesOf(condition).flatMap((name) => boundaries.faces.get(name) ?? [])) {
      if (actsOn(condition.type, faces[face].exposed)) owners[face] = withLater(owners[face], { type: condition.type, index });
    }
  });
  return owners.map((own) => own.map(({ index }) => index));
}

/** For each face, the last of those, or -1. */
export const conditionOfFaces = (study: ProjectStudy | undefined, geometry: GeometryState): number[] =>
  conditionsOnFaces(study, geometry).map((own) => own.at(-1) ?? -1);

const terminalsOf = (study: ProjectStudy | undefined): string[] => (study && 'terminals' in study && study.terminals) || [];

/** The exposed faces that have no condition and are no terminal. */
export function otherFaces(study: ProjectStudy | undefined, geometry: GeometryState): number[] {
  const terminals = new Set(terminalsOf(study).flatMap((name) => geometry.boundaries.faces.get(name) ?? []));
  return conditionOfFaces(study, geometry).flatMap((owner, face) =>
    owner < 0 && geometry.preview!.faces[face].exposed && !terminals.has(face) ? [face] : [],
  );
}

export function pickOthers(): void {
  const project = currentProject();
  const faces = otherFaces(project.studies?.[studyIndex(project)], useGeometry.getState());
  useWorkspace.setState({ picked: { faces, rest: true }, mode: 'model' });
}

export function pick(face: number | undefined, adding: boolean): void {
  const before = adding ? useWorkspace.getState().picked.faces : [];
  const faces = face === undefined ? before : before.includes(face) ? before.filter((other) => other !== face) : [...before, face];
  useWorkspace.setState({ picked: { faces, rest: false } });
}

export function pickFaces(faces: readonly number[], adding: boolean): void {
  const before = adding ? useWorkspace.getState().picked.faces : [];
  useWorkspace.setState({ picked: { faces: [...new Set([...before, ...faces])], rest: false } });
}

/** The name of the boundary that is just these faces, or else a new name that says where they are. */
export function nameForPicked(project: Project, { faces, rest }: Picked, { preview, boundaries }: GeometryState): string {
  const picked = new Set(faces);
  for (const [name, others] of boundaries.faces) {
    if (others.length === picked.size && others.every((face) => picked.has(face))) return name;
  }
  const usual = (preview!.dimension === 2 ? 'edge' : 'face') + (faces.length > 1 ? 's' : '');
  return uniqueName(
    rest ? 'rest' : (sideOf(preview!, faces) ?? bodyOf(project, preview!, picked) ?? usual),
    namesAt(project, ['boundaries']),
  );
}

/** The name of the body whose whole surface is picked. */
function bodyOf({ bodies = [] }: Project, { faces }: Preview, picked: ReadonlySet<number>): string | undefined {
  const [first] = picked;
  const whole = faces[first]?.bodies.find((body) => faces.every((face, index) => face.bodies.includes(body) === picked.has(index)));
  return bodies[whole ?? -1]?.name;
}

function sideOf({ box, faces, dimension }: Preview, picked: readonly number[]): string | undefined {
  const sides = dimension === 2 ? ['left', 'right', 'bottom', 'top'] : ['left', 'right', 'front', 'back', 'base', 'top'];
  return sides.find((_, side) => {
    const axis = Math.floor(side / 2);
    const slack = 1e-5 * (box.max[axis] - box.min[axis]);
    return picked.every((face) =>
      side % 2 === 0 ? faces[face].box.max[axis] < box.min[axis] + slack : faces[face].box.min[axis] > box.max[axis] - slack,
    );
  });
}

/** Takes a boundary out of this study's "all other faces", so that no heat flow is counted under both names. */
function withException(project: Project, index: number, name: string): Project {
  const usedBy = (study: ProjectStudy): string[] => conditionsOf(study).flatMap(boundariesOf);
  const shared = new Set(project.studies!.toSpliced(index, 1).flatMap(usedBy));
  const exceptionsOf = (boundary: string): unknown => valueAt(project.boundaries, [boundary, 'except']);
  if (exceptionsOf(name) !== undefined) return project;
  return usedBy(project.studies![index]).reduce((next, other) => {
    const names = exceptionsOf(other);
    const follows = Array.isArray(names) && !names.includes(name) && !shared.has(other);
    return follows ? withValue(next, ['boundaries', other, 'except'], [...names, name]) : next;
  }, project);
}

/** Names the picked faces, unless that boundary exists, and gives them the condition or coaxial port, if there is one. */
export async function applyToPicked(name: string, variant: FormVariant | undefined): Promise<void> {
  const { sources } = useDocument.getState();
  const { picked } = useWorkspace.getState();
  const { faces, rest } = picked;
  let { project } = sources;
  const index = studyIndex(project);
  const study = project.studies?.[index];
  const conditions = conditionsOf(study);
  if (!valueAt(project.boundaries, [name])) {
    const taken = [...conditions.filter(({ type }) => actsOn(type, true)).flatMap(boundariesOf), ...terminalsOf(study)];
    const selectors = rest
      ? [{ exposed: true, except: [...new Set(taken)] }]
      : answerOf(await ask('describe', { ...geometryOf(sources), faces }));
    if (!selectors || useDocument.getState().sources !== sources) return;
    project = withValue(project, ['boundaries', name], selectors.length === 1 ? selectors[0] : selectors);
  }
  // What was picked or chosen while the faces were being described stays so.
  const show = useWorkspace.getState().picked === picked ? select : undefined;
  if (!variant) {
    if (project === sources.project || edit('Add boundary', project)) show?.(['boundaries', name]);
    return;
  }
  if (variant.type === 'coax') {
    const path = ['studies', index, 'ports', portsOf(study).length];
    if (edit('Add port', withValue(project, path, { type: 'coax', on: name }))) show?.(path, true);
    return;
  }
  // The heat of an elastic wave's wall stands beside its load.
  const isOfHeat = (type: string): boolean => study?.type === 'elastic-scattering' && HEAT_IN_WAVES.includes(type);
  const kept = conditions.filter(
    ({ on, type }) => on !== name || isOfHeat(type) !== isOfHeat(variant.type) || standTogether(type, variant.type),
  );
  const item = newItem(project, study, variant, useGeometry.getState().preview, faces);
  project = withValue(project, ['studies', index, 'conditions'], [...kept, { ...item, on: name }]);
  if (actsOn(variant.type, true)) project = withException(project, index, name);
  if (edit(`Add ${variant.label.toLowerCase()}`, project)) show?.(['studies', index, 'conditions', kept.length], true);
}
