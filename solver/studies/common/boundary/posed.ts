/** What every study has once it is posed for the boundary engine, whatever its physics. */
import { locate, type Location, type Outline } from '../../../boundary/fields/location.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { type Scaling, toMetres, toScaled } from '../../../boundary/mesh/first-mesh.ts';
import type { SpaceLayout } from '../../../boundary/space.ts';
import type { BoundaryMesh } from '../../../geometry/boundary-mesh.ts';
import { isExposed } from '../../../geometry/selecting/matching.ts';
import type { Condition, Field, Probe, Study, Vector } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { type Origin, refuse } from '../../../model/refusal.ts';
import type { MeshedModel } from '../../method.ts';
import type { RegionMeasure } from './region-measures.ts';

export interface Posed extends Pick<MeshedModel, 'memory'> {
  readonly study: Study;
  readonly scaling: Scaling;
  readonly layout: SpaceLayout;
  readonly regions: readonly Pick<RegionMeasure, 'thickness'>[];
  readonly firstMesh: CellMesh;
  /** The load cases beyond the study's own that each cost as much as it does. */
  readonly extraCases: number;
  /** The largest ratio between the model's conductances or stiffnesses. */
  readonly contrast: number;
  /** That of the strongest singularity. */
  readonly leastExponent: number;
  /** How far the cells may lie from the true surface, in scaled lengths. */
  readonly deviation: number;
  /** The relative error in the integrals of the conditions' formulas, and what the first mesh leaves unseen in thin layers. */
  readonly dataError: number;
  /** By how much thin regions and narrow gaps magnify an error in the operator. */
  readonly thinness: number;
  /** By how much more the bending of a slender part does. */
  readonly bending?: number;
  /** By how much more a gradient does, where it is read on the tiny cells of a mesh. */
  readonly closeUp?: (mesh: CellMesh) => number;
  /** Raises the degrees of a refined mesh to the least that the physics needs. */
  readonly withLeastDegrees?: (mesh: CellMesh) => CellMesh;
  /** What an unknown costs, against one of a temperature. */
  readonly unknownCost?: number;
  /** What to do about faces that are too close together to be integrated, as a sentence. */
  readonly closeFacesCure: string;
  /** Whether any gradient is asked for on or just under the surface. */
  readonly hasSurfaceGradients: boolean;
  /** Each pass is solved by Newton's method, from the solution of the last. */
  readonly isNonlinear?: boolean;
  readonly warnings: readonly string[];
}

/** A function of the scaled position. */
export interface Data {
  readonly constant: number | undefined;
  at(position: Vector): number;
}

/** Scaling there and back must not take a point off the plane x = 0, or off the model's end, where sqrt(x) may be meant. */
function inMetres({ box }: BoundaryMesh, scaling: Scaling, position: Vector): Vector {
  const [x, y, z] = toMetres(scaling, position).map((value, axis) => {
    const noise = 16 * Number.EPSILON * (Math.abs(scaling.origin[axis]) + scaling.unit);
    return [0, box.min[axis], box.max[axis]].find((exact) => Math.abs(value - exact) < noise) ?? value;
  });
  return [x, y, z];
}

export function dataOf(field: Field, mesh: BoundaryMesh, scaling: Scaling, convert: (value: number) => number): Data {
  const constant = field.constant === undefined ? undefined : convert(field.constant);
  return { constant, at: (position) => constant ?? convert(field.at(...inMetres(mesh, scaling, position))) };
}

/** In metres, for a message. What scaling there and back has left of a zero is dropped. */
export function placeInWords(scaling: Scaling, position: Vector, dimension: number, digits = 5): string {
  const coordinates = toMetres(scaling, position).slice(0, dimension);
  return `(${coordinates.map((value) => (Math.abs(value) < 1e-9 * scaling.unit ? 0 : Number(value.toPrecision(digits)))).join(', ')}) m`;
}

export function exposedFaces({ mesh, boundaryFaces }: MeshedModel, name: string): number[] {
  return boundaryFaces.get(name)!.filter((face) => isExposed(mesh.faces[face]));
}

/** Refuses a boundary that has none. */
export function facesExposedTo(meshed: MeshedModel, { type, origin }: Condition<{ type: string }>, name: string): number[] {
  const faces = exposedFaces(meshed, name);
  if (faces.length > 0) return faces;
  return refuse(
    { path: [...origin.path, 'on'], place: origin.place },
    `The boundary ${quoted(name)} has material on both sides, and "${type}" acts on exposed faces only. ` +
      'Select an exposed face, lay a sheet or polyline on this one, or make the body a hole by removing its material.',
  );
}

export function checkSourceBody({ model, mesh }: MeshedModel, body: number, origin: Origin): void {
  if (mesh.regions.some((region) => region.body === body)) return;
  refuse(
    origin,
    `No material is left of the body ${quoted(model.bodies[body].name)} to hold this source. Give it a material, or move it after the bodies that cover it.`,
  );
}

export function locateProbe<Side extends Outline['sides'][number]>(
  outline: Outline<Side>,
  { at, origin }: Pick<Probe, 'at' | 'origin'>,
  scaling: Scaling,
  deviation: number,
  region?: number,
): Location<Side> {
  return (
    locate(outline, toScaled(scaling, at), deviation, region) ??
    refuse(
      origin,
      'This point lies in no material: it is outside the model, or in a hole. Move it into a body or onto its surface, and check its units.',
    )
  );
}
