/** Picking, hiding, ordering and combining whole bodies. */
import { Box3 } from 'three';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectBody, ProjectShape } from '../../solver/model/project.ts';
import { isWall } from '../../solver/model/walls.ts';
import { isThin, withBody, withoutUnusedBlank } from '../document/commands.ts';
import { useGeometry } from '../document/geometry.ts';
import { namesAt, uniqueName, withValue } from '../document/json.ts';
import { libraryMaterial } from '../document/own-materials.ts';
import { currentProject, edit, useProject } from '../document/store.ts';
import { select, tell, useWorkspace } from '../document/workspace.ts';
import { combined, type BooleanType } from './shapes/restructure.ts';
import { boxOfOutlines, boxOutlines, outlinesOfWritten, pointsIn, sidesThrough, vectorOf, type Outline } from './shapes/strokes.ts';
import { hasImport } from './shapes/transforms.ts';
import { useEditor } from './store.ts';

/** Of an import's edges, beyond which its box stands for it. */
const MOST_CHORDS = 5000;

/** In the order of picking. */
export function pickedBodies(): number[] {
  const { selection, picked } = useWorkspace.getState();
  const bodies = currentProject().bodies ?? [];
  if (selection[0] !== 'bodies' || picked.faces.length > 0) return [];
  if (selection.length > 1) return bodies[Number(selection[1])] ? [Number(selection[1])] : [];
  return useEditor.getState().bodies.flatMap((name) => {
    const index = bodies.findIndex((body) => body.name === name);
    return index < 0 ? [] : [index];
  });
}

export function usePickedBodies(): number[] {
  useProject();
  useWorkspace(({ selection }) => selection);
  useWorkspace(({ picked }) => picked);
  useEditor(({ bodies }) => bodies);
  return pickedBodies();
}

export const useIsHidden = (name: string): boolean => useEditor(({ hidden }) => hidden.has(name));

export function pickBodies(indices: readonly number[]): void {
  useEditor.setState({ bodies: indices.length > 1 ? indices.map((index) => currentProject().bodies![index].name) : [] });
  select(indices.length === 1 ? ['bodies', indices[0]] : ['bodies']);
}

/** `adding` adds the body to the picked ones, or takes it from them. */
export function pickBody(index: number, adding: boolean): void {
  const before = adding && !isWall(currentProject()) ? pickedBodies() : [];
  pickBodies(before.includes(index) ? before.filter((other) => other !== index) : [...before, index]);
}

/** The picked bodies, or those whose material lies behind the picked faces. */
export function meantBodies(): number[] {
  const { preview } = useGeometry.getState();
  const ofFace = (face: number): number => {
    const { back, front, bodies } = preview!.faces[face];
    return [back, front].map((region) => preview!.regionBodies[region]).find((body) => typeof body === 'number') ?? bodies.at(-1)!;
  };
  const { faces } = useWorkspace.getState().picked;
  return faces.length > 0 ? [...new Set(faces.map(ofFace))] : pickedBodies();
}

/** Those that bound their material. For a body that has none, those that lie on its shape. */
export function facesOfBodies(bodies: readonly number[]): number[] {
  const { faces = [], regionBodies = [] } = useGeometry.getState().preview ?? {};
  const [wanted, filled] = [new Set<unknown>(bodies), new Set(regionBodies)];
  return faces.flatMap(({ back, front, bodies: under }, face) =>
    wanted.has(regionBodies[back]) || wanted.has(regionBodies[front]) || under.some((body) => wanted.has(body) && !filled.has(body))
      ? [face]
      : [],
  );
}

/** Whether only the solver knows its lines: an import, a packing, an image or a fibre from a file. */
const isPreviewed = ({ shape }: ProjectBody): boolean => !shape || shape.type === 'packing' || 'file' in shape || hasImport(shape);

export function boxOfBodies(project: Project, bodies: readonly number[]): Box3 {
  const { preview, draft } = useGeometry.getState();
  const box = boxOfOutlines(bodies.flatMap((body) => outlinesOfWritten(project, project.bodies![body].shape)));
  const imported = bodies.filter((body) => isPreviewed(project.bodies![body]));
  const parts = imported.length === 0 ? [] : draft ? [draft] : facesOfBodies(imported).map((face) => preview!.faces[face]);
  for (const part of parts) box.union(new Box3(vectorOf(part.box.min), vectorOf(part.box.max)));
  return box;
}

/** The lines that stand for a body. An import has none of its own, so it takes those of the preview. */
export function outlinesOfBody(project: Project, body: number): Outline[] {
  if (!isPreviewed(project.bodies![body])) return outlinesOfWritten(project, project.bodies![body].shape);
  const faces = new Set(facesOfBodies([body]));
  const { preview, draft } = useGeometry.getState();
  const edges = (!draft && preview?.edges.filter((edge) => edge.faces.some((face) => faces.has(face)))) || [];
  const chords = edges.reduce((count, { points }) => count + points.length / 3, 0);
  const box = boxOfBodies(project, [body]);
  if (chords === 0 || chords > MOST_CHORDS) return box.isEmpty() ? [] : boxOutlines(box);
  return edges.map(({ points }) => sidesThrough(pointsIn(points), [], false));
}

const namesOf = (bodies: readonly number[]): string[] => bodies.map((body) => currentProject().bodies![body].name);

export function toggleHidden(name: string): void {
  const hidden = new Set(useEditor.getState().hidden);
  if (!hidden.delete(name)) hidden.add(name);
  useEditor.setState({ hidden });
}

export function hide(bodies: readonly number[]): void {
  useEditor.setState(({ hidden }) => ({ hidden: new Set([...hidden, ...namesOf(bodies)]) }));
  pickBodies([]);
}

export function isolate(bodies: readonly number[]): void {
  const shown = namesOf(bodies);
  useEditor.setState({ hidden: new Set(namesAt(currentProject(), ['bodies']).filter((name) => !shown.includes(name))) });
}

/** With the material that the tools are set to, which may be the library's, unless it has no thickness. */
export function withDrawnBody(project: Project, wanted: string, shape: ProjectShape): Project {
  const { material } = useEditor.getState();
  const name = uniqueName(wanted, namesAt(project, ['bodies']));
  const place = ['bodies', project.bodies?.length ?? 0];
  if (isThin(shape) || material === null) return withValue(project, place, { name, shape });
  const values =
    material === undefined ? undefined : (valueAt(project.materials, [material]) ?? libraryMaterial(material)?.material);
  if (!values) return withBody(project, wanted, shape);
  return withValue(withValue(project, ['materials', material!], values), place, { name, material, shape });
}

/** Without the blank materials that only these bodies had. */
const tidied = (project: Project, gone: readonly ProjectBody[]): Project =>
  gone.reduce((next, { material }) => withoutUnusedBlank(next, material), project);

export const bodiesWords = (bodies: readonly number[]): string => (bodies.length === 1 ? 'body' : `${bodies.length} bodies`);

function editBodies(
  verb: string,
  indices: readonly number[],
  change: (project: Project, bodies: ProjectBody[]) => Project,
): boolean {
  const project = currentProject();
  const bodies = indices.map((index) => project.bodies![index]);
  return edit(`${verb} ${bodiesWords(indices)}`, tidied(change(project, bodies), bodies));
}

const pickNamed = (names: readonly string[]): void =>
  pickBodies(names.map((name) => namesAt(currentProject(), ['bodies']).indexOf(name)));

export function withoutBodies(project: Project, indices: readonly number[]): Project {
  const gone = indices.map((index) => project.bodies![index]);
  return tidied({ ...project, bodies: project.bodies!.filter((body) => !gone.includes(body)) }, gone);
}

export function deleteBodies(indices: readonly number[]): void {
  if (edit(`Delete ${bodiesWords(indices)}`, withoutBodies(currentProject(), indices))) pickBodies([]);
}

export function setMaterial(indices: readonly number[], material: string | undefined): void {
  editBodies('Change material of', indices, (project) =>
    indices
      .filter((index) => !project.bodies![index].image)
      .reduce((next, index) => withValue(next, ['bodies', index, 'material'], material), project),
  );
}

/** Where bodies overlap, the one in front wins: it is the later in the list. */
export function reorder(indices: readonly number[], end: 'front' | 'back'): void {
  const names = namesOf(indices);
  const change = (project: Project, moving: ProjectBody[]): Project => {
    const [taken, rest] = [true, false].map((wanted) => project.bodies!.filter((body) => moving.includes(body) === wanted));
    return { ...project, bodies: end === 'front' ? [...rest, ...taken] : [...taken, ...rest] };
  };
  if (editBodies(end === 'front' ? 'Bring forward' : 'Send back', indices, change)) pickNamed(names);
}

/** Each set of copies follows the last of the originals, in their order, so that later holes still cut them all. */
export function withCopies(
  project: Project,
  indices: readonly number[],
  reshapers: readonly ((shape: ProjectShape) => ProjectShape)[],
): [Project, string[]] {
  const taken = namesAt(project, ['bodies']);
  const originals = project.bodies!.filter((_, index) => indices.includes(index));
  const copies = reshapers.flatMap((reshape) =>
    originals.map((body) => {
      taken.push(uniqueName(body.name.replace(/ \d+$/, '').slice(0, 190), taken));
      return { ...body, name: taken.at(-1)!, shape: reshape(body.shape!) };
    }),
  );
  return [
    { ...project, bodies: project.bodies!.toSpliced(Math.max(...indices) + 1, 0, ...copies) },
    copies.map(({ name }) => name),
  ];
}

/** Whether each body has a shape that may be changed, as a packing's may only where `packings` says so. If not, it says why. */
export function canReshape(indices: readonly number[], packings: boolean = true): boolean {
  const fixed = indices
    .map((index) => currentProject().bodies![index])
    .find(({ shape }) => !shape || (shape.type === 'packing' && !packings));
  if (fixed?.shape) tell('error', `"${fixed.name}" is a packing, which can only be moved or copied. Change it in its form.`);
  else if (fixed)
    tell('error', `"${fixed.name}" is an image, which stays at the origin. Crop it in its form, or move the other bodies.`);
  return !fixed;
}

export function duplicateBodies(indices: readonly number[]): void {
  if (!canReshape(indices)) return;
  const [project, names] = withCopies(currentProject(), indices, [(shape): ProjectShape => shape]);
  if (edit(`Duplicate ${bodiesWords(indices)}`, project)) pickNamed(names);
}

const VERBS = { union: 'Unite', difference: 'Subtract', intersection: 'Intersect' };

/** The first keeps its name and its material. */
export function combineBodies(type: BooleanType, [first, ...others]: readonly number[]): void {
  if (!canReshape([first, ...others], false)) return;
  const names = namesOf([first]);
  if (editBodies(VERBS[type], [first, ...others], (project) => combined(project, type, first, others))) pickNamed(names);
}
