/** The edits that the tree and the forms offer, each one step of undo. */
import type { FormVariant } from '../../solver/model/forms.ts';
import { LIMITS } from '../../solver/model/limits.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectShape, ProjectStudy, Value } from '../../solver/model/project.ts';
import type { Path } from '../../solver/model/refusal.ts';
import { hasCell } from '../../solver/model/resolve/cells.ts';
import { isScatteringType } from '../../solver/model/scattering.ts';
import { KERNELS, type KernelType, type StudyList } from '../../solver/model/study-forms.ts';
import { isWall } from '../../solver/model/walls.ts';
import { furtherBody, placedAsHole, timesFor } from '../dynamics/defaults.ts';
import { isWaveType } from '../dynamics/scales.ts';
import { EVENT_KINDS, type EventKind, withEvent } from '../time/events.ts';
import { stackOf, withLayer, withLayerMoved, withoutLayer } from '../wall/stack.ts';
import { asWaveProject, boxOfFaces, gapPortIn, WAVES, withoutSpare } from '../waves/defaults.ts';
import { bandAround, newItem } from '../waves/items.ts';
import { asCellProject, FIRST_STUDY, newStudy, randomPacking, shortestSideOf, withoutCell } from './cells.ts';
import { defaultPoint, defaultShape, lengthText } from './defaults.ts';
import { useGeometry } from './geometry.ts';
import { keysAt, namesAt, uniqueName, withValue } from './json.ts';
import { isPartOf, type LibraryMaterial } from './material-library.ts';
import { isReferenced, moved, nameAt, removed, renamed } from './references.ts';
import { currentProject, edit, useDocument } from './store.ts';
import { isEffective, isOnlyOfWaves } from './studies.ts';
import { select, useWorkspace } from './workspace.ts';

const NOUNS: Record<string, string> = {
  parameters: 'parameter',
  materials: 'material',
  bodies: 'body',
  boundaries: 'boundary',
  studies: 'study',
  conditions: 'condition',
  sources: 'source',
  ports: 'port',
  probes: 'probe',
  events: 'event',
};

/** Whether the shape has no thickness, and so no material. */
export const isThin = (shape: ProjectShape): boolean =>
  ['polyline', 'sheet', 'disc'].includes(shape.type) || (shape.type === 'spline' && shape.open === true);

export const nounOf = (item: Path): string => NOUNS[item.at(-2)!];

export function setValue(label: string, path: Path, value: unknown): void {
  const project = currentProject();
  if (JSON.stringify(valueAt(project, path)) !== JSON.stringify(value))
    edit(`Change ${label.toLowerCase()}`, withValue(project, path, value));
}

function add(path: Path, item: unknown): void {
  if (edit(`Add ${nounOf(path)}`, withValue(currentProject(), path, item))) select(path, true);
}

function addNamed(collection: Path, name: string, item: unknown, separator?: string): void {
  add([...collection, uniqueName(name, namesAt(currentProject(), collection), separator)], item);
}

const append = (list: Path, item: unknown): void => add([...list, keysAt(currentProject(), list).length], item);

export const addParameter = (): void => addNamed(['parameters'], 'size', '10 mm', '');
export const addMaterial = (): void => addNamed(['materials'], 'New material', {});
export const addBoundary = (): void => addNamed(['boundaries'], 'boundary', { exposed: true });

export function addProbe(study: number, at?: Value, name: string = 'probe'): void {
  addNamed(['studies', study, 'probes'], name, at ?? defaultPoint(useGeometry.getState().preview, currentProject().dimension));
}

export function addEvent(study: number, kind: EventKind): void {
  const project = currentProject();
  const name = uniqueName(EVENT_KINDS[kind].name, namesAt(project, ['studies', study, 'events']));
  if (edit('Add event', withEvent(project, study, name, kind, useGeometry.getState().preview)))
    select(['studies', study, 'events', name], true);
}

export function addStudy(type: string): void {
  // A deleted study keeps its results under its name, for undo.
  const taken = [...namesAt(currentProject(), ['studies']), ...useDocument.getState().solved.keys()];
  const { studies = [] } = currentProject();
  // Left beside it, the study that a new model starts with would ask each material for a conductivity.
  const isFirst = type !== FIRST_STUDY.type && JSON.stringify(studies) === JSON.stringify([FIRST_STUDY]);
  const index = isFirst && useDocument.getState().solved.size === 0 ? 0 : studies.length;
  if (edit('Add study', withStudy(index, newStudy(type, taken, currentProject().dimension)))) select(['studies', index], true);
}

/** Takes back what `asWaveProject` did, if the model is still only walls in the usual background. */
function withoutWaves(project: Project): Project {
  const { background, bodies = [] } = project;
  if (
    !Object.values(WAVES).some((usual) => usual.background === background) ||
    bodies.some(({ material, shape }) => material || !shape)
  )
    return project;
  const emptied = withValue(withoutSpare(withValue(project, ['background'], undefined), background), ['bodies'], []);
  return bodies.reduce((next, { name, shape }) => withBody(next, name, shape!), emptied);
}

/** The first study of effective properties brings a cell with it, and one of waves a background, or times that suit the model. */
export function withStudy(index: number, study: ProjectStudy): Project {
  const replaced = withValue(currentProject(), ['studies', index], study);
  const changed = isEffective(currentProject().studies?.[index]?.type ?? '') ? withoutCell(replaced) : replaced;
  const project =
    isOnlyOfWaves(currentProject()) && !changed.studies!.some(({ type }) => isScatteringType(type))
      ? withoutWaves(changed)
      : changed;
  if (isWaveType(study.type))
    return withValue(project, ['studies', index, 'times'], timesFor(project, study, useGeometry.getState().preview));
  if (isScatteringType(study.type)) return asWaveProject(project, index, useGeometry.getState().preview?.box);
  return isEffective(study.type) && !hasCell(project) ? asCellProject(project, useGeometry.getState().preview) : project;
}

/** Makes the study's frequency a parameter, unless it is one, and sweeps that: for waves round its value, and else over nine decades. */
export function sweepFrequency(study: Path): void {
  const project = currentProject();
  const [present, names] = [valueAt(project, [...study, 'frequency']), namesAt(project, ['parameters'])];
  const name = names.find((each) => each === present) ?? uniqueName('frequency', names, '_');
  const named = name === present ? project : withValue(project, ['parameters', name], present ?? '1 MHz');
  const range = isScatteringType(valueAt(project, [...study, 'type']))
    ? bandAround(project, present)
    : { from: '1 Hz', to: '1 GHz', count: 28, spacing: 'logarithmic' };
  edit(
    'Sweep the frequency',
    withValue(withValue(named, [...study, 'frequency'], name), [...study, 'sweep', 'parameters', name], range),
  );
}

/** A source that still has the old kernel's example takes the new one's. Any other stays as it was typed. */
export function changeKernel(index: number, type: KernelType): void {
  let project = currentProject();
  const study = project.studies![index];
  if (study.type !== 'potential-integral') return;
  const [old, next] = [study.kernel.type, type].map((each) => KERNELS[each].source.dimension.example);
  const sources = study.sources?.map((source) => (source.value === old ? { ...source, value: next } : source));
  const material = uniqueName('ground', namesAt(project, ['materials']));
  if (type === 'settlement') project = withValue(project, ['materials', material], {});
  const kernel = { type, ...(type === 'power' && { exponent: 1 }), ...(type === 'settlement' && { material }) };
  project = withValue(project, ['studies', index], { ...study, kernel, ...(sources && { sources }) });
  edit('Change kernel', withoutUnusedBlank(project, study.kernel.material));
}

export function addStudyItem(study: number, list: StudyList, variant: FormVariant): void {
  append(
    ['studies', study, list],
    newItem(currentProject(), currentProject().studies![study], variant, useGeometry.getState().preview),
  );
}

/** Across the middle of these faces. */
export function addGapPort(study: number, faces: readonly number[]): void {
  append(['studies', study, 'ports'], gapPortIn(boxOfFaces(useGeometry.getState().preview!, faces)));
}

/** A body with no material would be a hole, so a new one gets a blank material to be filled in, unless it is for waves. */
export function withBody(project: Project, wanted: string, shape: ProjectShape): Project {
  const name = uniqueName(wanted, namesAt(project, ['bodies']));
  const place = ['bodies', project.bodies?.length ?? 0];
  if (isThin(shape) || isOnlyOfWaves(project)) return withValue(project, place, { name, shape });
  const further = furtherBody(project, shape.type);
  if (further) return withValue(project, place, { name, ...further, shape });
  const material = uniqueName(`${name} material`, namesAt(project, ['materials']));
  return withValue(withValue(project, ['materials', material], {}), place, { name, material, shape });
}

export function addBody(type: string): void {
  const project = currentProject();
  const box = useGeometry.getState().preview?.box;
  // A lattice would have to fit the cell that is there.
  const next = withBody(
    project,
    { fiber: 'fibre', 'height-map': 'ground' }[type] ?? type,
    type === 'packing' && hasCell(project)
      ? randomPacking(undefined, shortestSideOf(useGeometry.getState().preview))
      : placedAsHole(project, defaultShape(type, project.dimension, box), useGeometry.getState().preview),
  );
  if (edit('Add body', hasCell(next) && !hasCell(project) ? asCellProject(next, useGeometry.getState().preview) : next))
    select(['bodies', project.bodies?.length ?? 0]);
}

/** A fibre with no material. */
export function addChannel(): void {
  const project = currentProject();
  const path = ['bodies', project.bodies?.length ?? 0];
  const shape = defaultShape('fiber', 3, useGeometry.getState().preview?.box);
  if (edit('Add channel', withValue(project, path, { name: uniqueName('channel', namesAt(project, ['bodies'])), shape })))
    select(path);
}

/** Of a blank material, and thin beside the body. */
export function addCoating(path: Path): void {
  const project = currentProject();
  const material = uniqueName('coat', namesAt(project, ['materials']));
  const cell = useGeometry.getState().preview?.cell?.[0];
  const thickness = lengthText(cell ? Math.hypot(...cell) / 100 : 1e-6, 1);
  edit('Add coating', withValue(withValue(project, ['materials', material], {}), path, { material, thickness }));
}

export function isBlank(project: Project, material: unknown): material is string {
  return typeof material === 'string' && JSON.stringify(valueAt(project.materials, [material])) === '{}';
}

export function withoutUnusedBlank(project: Project, material: unknown): Project {
  return isBlank(project, material) && !isReferenced(project, ['materials', material])
    ? removed(project, ['materials', material])
    : project;
}

export function assignMaterial(path: Path, name: string | null | undefined): void {
  const project = currentProject();
  edit('Change material', withoutUnusedBlank(withValue(project, path, name), valueAt(project, path)));
}

/**
 * Copies a library's material into the project, and assigns it at the path if there is one. A material of the same name is
 * completed if its values agree, and otherwise left alone.
 */
export function takeMaterial({ name: wanted, material }: LibraryMaterial, path?: Path): void {
  const project = currentProject();
  const differing = Object.entries(project.materials ?? {}).filter(([, values]) => !isPartOf(values, material));
  const name = uniqueName(
    wanted,
    differing.map(([other]) => other),
  );
  if (!path) return add(['materials', name], material);
  const next = withValue(withValue(project, ['materials', name], material), path, name);
  edit('Change material', withoutUnusedBlank(next, valueAt(project, path)));
}

/** The place in a wall's stack of the body at this path, if it is a layer of one. */
function layerAt(project: Project, path: Path): number | undefined {
  const stack = isWall(project) && path[0] === 'bodies' ? stackOf(project) : undefined;
  return stack?.layers.findIndex(({ name }) => name === nameAt(project, path));
}

/** The copy comes right after the item, under a name of its own. */
export function duplicate(path: Path): void {
  const project = currentProject();
  const [parent, key, item] = [path.slice(0, -1), path.at(-1)!, valueAt(project, path)];
  const taken = [...namesAt(project, parent), ...(nounOf(path) === 'study' ? useDocument.getState().solved.keys() : [])];
  const stem = nameAt(project, path)
    .replace(/ \d+$/, '')
    .slice(0, LIMITS.nameLength - 8);
  const name = uniqueName(stem, [stem, ...taken], path[0] === 'parameters' ? '_' : ' ');
  const layer = layerAt(project, path);
  if (layer !== undefined) {
    if (edit('Duplicate layer', withLayer(project, layer + 1, { ...stackOf(project)!.layers[layer], name })))
      select(['bodies', layer + 1]);
    return;
  }
  const entries = Object.entries(valueAt(project, parent) as object);
  const copy = typeof key === 'number' && valueAt(item, ['name']) !== undefined ? withValue(item, ['name'], name) : item;
  const all = entries.toSpliced(keysAt(project, parent).indexOf(key) + 1, 0, [name, copy]);
  const collection = typeof key === 'number' ? all.map(([, value]) => value) : Object.fromEntries(all);
  if (edit(`Duplicate ${nounOf(path)}`, withValue(project, parent, collection)))
    select([...parent, typeof key === 'number' ? key + 1 : name]);
}

export function rename(path: Path, name: string): void {
  const project = currentProject();
  const [next, selection] = renamed(project, path, name);
  const swap = nounOf(path) === 'study' ? ([nameAt(project, path), name] as const) : undefined;
  if (edit(`Rename ${nounOf(path)}`, next, { swap })) useWorkspace.setState({ selection });
}

export function remove(path: Path): void {
  const project = currentProject();
  const material = path[0] === 'bodies' ? valueAt(project, [...path, 'material']) : undefined;
  const parent = path.slice(0, -1);
  const index = keysAt(project, parent).indexOf(path.at(-1)!);
  const layer = layerAt(project, path);
  const next = layer === undefined ? removed(project, path) : withoutLayer(project, layer);
  if (!edit(`Delete ${layer === undefined ? nounOf(path) : 'layer'}`, withoutUnusedBlank(next, material))) return;
  const left = keysAt(currentProject(), parent);
  select(left.length > 0 ? [...parent, left[Math.min(index, left.length - 1)]] : path.slice(0, -2));
}

export function move(path: Path, step: 1 | -1): void {
  const layer = layerAt(currentProject(), path);
  if (layer !== undefined) {
    const next = withLayerMoved(currentProject(), layer, step);
    if (next && edit('Move layer', next)) select(['bodies', layer + step]);
    return;
  }
  const result = moved(currentProject(), path, step);
  if (result && edit(`Move ${nounOf(path)}`, result[0])) select(result[1]);
}
