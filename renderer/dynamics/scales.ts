/** The sizes that a study of waves in time or of flow goes by: its material, the time that a wave takes, and a gentle speed. */
import { pointAt } from '../../solver/model/datasets.ts';
import type { Term } from '../../solver/model/formula/terms.ts';
import type { Preview } from '../../solver/model/messages.ts';
import type { Vector } from '../../solver/model/model.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectStudy } from '../../solver/model/project.ts';
import { spansOf } from '../../solver/model/result-walls.ts';
import { constantAt, speedIn } from '../../solver/model/wave-speeds.ts';
import { conditionsOf } from '../document/studies.ts';

export const isWaveType = (type: string | undefined): boolean => type === 'layered-waves' || type === 'elastodynamics';

/** The first that fills anything. */
export const mainMaterial = ({ background, bodies }: Project): string | undefined =>
  background ?? bodies?.find(({ material }) => material)?.material;

const USUAL_SIDE = 0.1;

/** The shortest first. */
export function sidesOf({ dimension }: Project, preview: Preview | undefined): number[] {
  const sides = preview?.box.max.slice(0, dimension).map((end, axis) => end - preview.box.min[axis]) ?? [];
  return sides.some(Boolean) ? sides.filter(Boolean).toSorted((a, b) => a - b) : [USUAL_SIDE];
}

/** Through all layers, or along the model's longest side. It is NaN where a material does not give its speed, unless that is `usual`. */
export function travelTime(project: Project, study: ProjectStudy, preview: Preview | undefined, usual: number = NaN): number {
  const speed = (name: string | undefined): number => speedIn(project, name, study) || usual;
  if (study.type !== 'layered-waves' || !preview) return sidesOf(project, preview).at(-1)! / speed(mainMaterial(project));
  return spansOf(preview).reduce(
    (sum, { from, to, body }) =>
      sum + (to - from) / speed(body === 'background' ? project.background : project.bodies?.[body]?.material),
    0,
  );
}

/** On the model's shorter side. Such a flow is steady, and is solved quickly. */
const GENTLE_REYNOLDS = 20;
/** The viscosity of water over its density, in m^2/s. */
const USUAL_DIFFUSIVITY = 1e-6;

export function diffusivityOf(project: Project): number {
  const fluid = valueAt(project.materials, [mainMaterial(project) ?? '']);
  return constantAt(project, fluid, 'viscosity') / constantAt(project, fluid, 'density');
}

/** The flow rate of the first inlet. NaN where there is none, or it varies. */
export function inflowOf(project: Project, study: ProjectStudy): number {
  const inlet = conditionsOf(study).find(({ type }) => type === 'inlet');
  return Math.abs(constantAt(project, inlet, 'flowRate'));
}

export const gentleSpeed = (project: Project, preview: Preview | undefined): number =>
  (GENTLE_REYNOLDS * (diffusivityOf(project) || USUAL_DIFFUSIVITY)) / sidesOf(project, preview)[0];

/** Along each side of a box. */
const STOPS = 21;

/** Where a formula in x, y and z is largest in size: on these faces, or else in the model's box. */
export function strongestPoint(
  { evaluate }: Term,
  { surface, box, dimension }: Preview,
  faces: readonly number[] | undefined,
): Vector {
  const stop = (index: number, axis: number): number =>
    box.min[axis] + ((box.max[axis] - box.min[axis]) * (Math.floor(index / STOPS ** axis) % STOPS)) / (STOPS - 1);
  const { points, cells, cornersPerCell } = surface;
  const chosen = new Set(faces);
  const onFaces = Array.from(surface.faces).flatMap((face, cell) => {
    if (!chosen.has(face)) return [];
    const [from, to] = [0, 1].map((corner) => pointAt(points, cells[cornersPerCell * cell + corner]));
    return Array.from({ length: STOPS }, (_, step) =>
      pointAt(
        from.map((start, axis) => start + ((to[axis] - start) * step) / (STOPS - 1)),
        0,
      ),
    );
  });
  const places =
    onFaces.length > 0
      ? onFaces
      : Array.from({ length: STOPS ** dimension }, (_, index) =>
          pointAt(
            [0, 1, 2].map((axis) => stop(index, axis)),
            0,
          ),
        );
  const sizes = places.map((place) => Math.abs(evaluate(...place)) || 0);
  return places[sizes.reduce((best, size, index) => (size > sizes[best] ? index : best), 0)];
}
