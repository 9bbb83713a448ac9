/** Normals and outlines for a triangulated surface whose cells need not share points. Positions are in a `Frame`. */
import type { SurfaceDataset } from '../../solver/model/results.ts';
import { outlineOf } from './outline.ts';

type Triangles = Pick<SurfaceDataset, 'cells' | 'faces'>;

const STEPS = 2 ** 17;

/** For each point, the first point at the same place, to 1e-5 of the size. */
function weld(positions: Float32Array): Uint32Array {
  const firstAt = new Map<number, number>();
  // An odd offset keeps round coordinates away from the borders between steps.
  const step = (value: number): number => Math.floor((value * 0.9 + 0.5031) * STEPS);
  return Uint32Array.from({ length: positions.length / 3 }, (_, point) => {
    const key = (step(positions[3 * point]) * STEPS + step(positions[3 * point + 1])) * STEPS + step(positions[3 * point + 2]);
    if (!firstAt.has(key)) firstAt.set(key, point);
    return firstAt.get(key)!;
  });
}

export interface Shading {
  /** For each corner of each cell: smooth within a face, and sharp between faces. */
  readonly normals: Float32Array;
  /** Pairs of points: the lines between faces, and the rims of sheets. */
  readonly outline: Uint32Array;
}

function cornerNormals({ cells, faces }: Triangles, positions: Float32Array, welded: Uint32Array): Float32Array {
  const normals = new Float32Array(3 * cells.length);
  const firstCorner = new Map<number, number>();
  const owners = cells.map((point, corner) => {
    const key = faces[Math.floor(corner / 3)] * welded.length + welded[point];
    if (!firstCorner.has(key)) firstCorner.set(key, corner);
    return firstCorner.get(key)!;
  });
  for (let corner = 0; corner < cells.length; corner += 3) {
    const side = (to: number, axis: number): number =>
      positions[3 * cells[corner + to] + axis] - positions[3 * cells[corner] + axis];
    for (let axis = 0; axis < 3; axis++) {
      const area = side(1, (axis + 1) % 3) * side(2, (axis + 2) % 3) - side(1, (axis + 2) % 3) * side(2, (axis + 1) % 3);
      for (let k = 0; k < 3; k++) normals[3 * owners[corner + k] + axis] += area;
    }
  }
  // An owner comes before its other corners, and is of unit length by the time they copy it.
  owners.forEach((owner, corner) => {
    const length = Math.hypot(normals[3 * owner], normals[3 * owner + 1], normals[3 * owner + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) normals[3 * corner + axis] = normals[3 * owner + axis] / length;
  });
  return normals;
}

export function shadingOf(surface: Triangles, positions: Float32Array): Shading {
  const welded = weld(positions);
  const corners = surface.cells.map((point) => welded[point]);
  return {
    normals: cornerNormals(surface, positions, welded),
    outline: outlineOf(positions, corners, (triangle) => surface.faces[triangle]),
  };
}

/** The values of the given points, one after another. */
export function gather(values: ArrayLike<number>, points: Uint32Array, components: number): Float32Array {
  const result = new Float32Array(components * points.length);
  points.forEach((point, index) => {
    for (let k = 0; k < components; k++) result[components * index + k] = values[components * point + k];
  });
  return result;
}
