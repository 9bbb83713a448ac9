/** The faces that named boundaries take. Lists of faces are in rising order. */
import { MOST_FAULTS } from '../model/limits.ts';
import type { Body, Model, Selector } from '../model/model.ts';
import { isPositional } from '../model/operations/geometry.ts';
import { listed, quoted } from '../model/places.ts';
import type { ProjectSelector } from '../model/project.ts';
import { originOfKey, Refusal, refuse, type Fault } from '../model/refusal.ts';
import { inOrderOfExceptions } from '../model/resolve/boundaries.ts';
import type { BoundaryMesh } from './boundary-mesh.ts';
import { adviceFor, faceNoun } from './selecting/advice.ts';
import { selectorsForFaces } from './selecting/describe.ts';
import { matchingFaces } from './selecting/matching.ts';

export { selectorForFace, selectorsForFaces } from './selecting/describe.ts';
export { isExposed } from './selecting/matching.ts';

type FacesByName = ReadonlyMap<string, readonly number[]>;

/** Refuses a selector that takes nothing. `named` holds the faces of the boundaries in its `except`, and `bodies` are for its `side`. */
export function selectFaces(
  mesh: BoundaryMesh,
  selector: Selector,
  named: FacesByName = new Map(),
  bodies: readonly Body[] = [],
): number[] {
  const { origin, except = [] } = selector;
  const noun = faceNoun(mesh);
  const faces = matchingFaces(mesh, selector, bodies);
  if (faces.length === 0) {
    const { key, message } = adviceFor(mesh, selector, bodies);
    refuse(key === undefined ? origin : originOfKey(origin, key), `This takes nothing. ${message}`);
  }
  if (selector.at && faces.length > 1) {
    refuse(
      originOfKey(origin, 'at'),
      `This point lies where ${faces.length} ${noun}s meet. Move it to the inside of the one that is meant.`,
    );
  }
  const broken = except.find((name) => !named.has(name));
  if (broken !== undefined)
    refuse(originOfKey(origin, 'except'), `The boundary ${quoted(broken)} has a fault. Put that right first.`);
  const leftOut = new Set(except.flatMap((name) => named.get(name)!));
  const kept = faces.filter((face) => !leftOut.has(face));
  if (kept.length > 0) return kept;
  refuse(
    originOfKey(origin, 'except'),
    `This takes nothing, as each of its ${noun}s is in ${listed(except)}. Remove it, or leave out less.`,
  );
}

/** The faces of each boundary that has no fault, in the model's order, and the faults of the others. */
export function trySelectBoundaries(model: Model, mesh: BoundaryMesh): { faces: Map<string, number[]>; faults: Fault[] } {
  const found = new Map<string, number[]>();
  const faults: Fault[] = [];
  for (const { name, selectors } of inOrderOfExceptions(model.boundaries).ordered) {
    if (faults.length >= MOST_FAULTS) break;
    try {
      const union = new Set(selectors.flatMap((selector) => selectFaces(mesh, selector, found, model.bodies)));
      found.set(
        name,
        [...union].toSorted((a, b) => a - b),
      );
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults.push(...error.faults);
    }
  }
  return {
    faces: new Map(model.boundaries.flatMap(({ name }) => (found.has(name) ? [[name, found.get(name)!] as const] : []))),
    faults,
  };
}

/** For each boundary that finds faces of these bodies by their coordinates, selectors that can move with the bodies. */
export function fastenedBoundaries(model: Model, mesh: BoundaryMesh, bodies: readonly number[]): Map<string, ProjectSelector[]> {
  const found = trySelectBoundaries(model, mesh).faces;
  const fastened = new Map<string, ProjectSelector[]>();
  for (const { name, selectors } of model.boundaries) {
    const faces = found.get(name) ?? [];
    const moves = faces.some((face) => mesh.faces[face].bodies.some((body) => bodies.includes(body)));
    if (moves && selectors.some(isPositional)) fastened.set(name, selectorsForFaces(model, mesh, faces, bodies));
  }
  return fastened;
}

export function selectBoundaries(model: Model, mesh: BoundaryMesh): Map<string, number[]> {
  const { faces, faults } = trySelectBoundaries(model, mesh);
  if (faults.length > 0) throw new Refusal(faults);
  return faces;
}
