/** The box, the ellipsoid and the flat sheet, with exact charts. */
import type { Box, Shape, Vector } from '../../model/model.ts';
import { originOfKey, refuse } from '../../model/refusal.ts';
import {
  add,
  boxCorners,
  boxDiagonal,
  boxOf,
  cross,
  distance,
  dot,
  length,
  normalize,
  subtract,
  ZERO,
} from '../../numerics/vector.ts';
import { triangulateRegion, type Segment } from './flat-mesh.ts';
import type { Facet, Surface } from './surface.ts';

/** Bit k of a corner's number says at which end of axis k it lies. */
const CUBE_FACES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

export function boxSurface(box: Box): Surface {
  return {
    points: boxCorners(box),
    facets: CUBE_FACES.map((vertices, patch) => ({ vertices, chart: undefined, patch, groups: [] })),
  };
}

/** The equiangular cubed sphere, stretched along the axes: six elements, one face. */
export function ellipsoidSurface(center: Vector, radii: Vector): Surface {
  const cube = boxCorners({ min: [-1, -1, -1], max: [1, 1, 1] });
  const project = (x: number, y: number, z: number): Vector => {
    const norm = Math.sqrt(x * x + y * y + z * z);
    return [center[0] + (radii[0] * x) / norm, center[1] + (radii[1] * y) / norm, center[2] + (radii[2] * z) / norm];
  };
  const facets = CUBE_FACES.map((vertices): Facet => {
    const [start, first, second] = [cube[vertices[0]], cube[vertices[1]], cube[vertices[3]]];
    const chart = (u: number, v: number): Vector => {
      const [s, t] = [(1 + Math.tan((Math.PI / 2) * (u - 0.5))) / 2, (1 + Math.tan((Math.PI / 2) * (v - 0.5))) / 2];
      const onCube = (axis: number): number => start[axis] + s * (first[axis] - start[axis]) + t * (second[axis] - start[axis]);
      return project(onCube(0), onCube(1), onCube(2));
    };
    return { vertices, chart, patch: 0, groups: [] };
  });
  return { points: cube.map((corner) => project(...corner)), facets };
}

/** Corners may be this far out of plane, as a share of the size: typed numbers are rounded. */
const SHEET_FLATNESS = 1e-6;

/** Any triangles that fill the polygon; it is meshed for use like other flat patches. `warp` is how far it is from flat. */
export function sheetSurface(shape: Extract<Shape, { type: 'polyline' | 'sheet' }>): Surface & { warp: number } {
  const origin = originOfKey(shape.origin, 'points');
  const size = boxDiagonal(boxOf(shape.points));
  const points = shape.points.filter((point, index) => distance(point, shape.points.at(index - 1)!) > 1e-12 * size);
  const fan = points.map((point, index) => cross(subtract(points.at(index - 1)!, points[0]), subtract(point, points[0])));
  const largest = fan.reduce((a, b) => (length(b) > length(a) ? b : a), ZERO);
  if (length(largest) <= 1e-12 * size * size)
    refuse(origin, 'The points of the sheet lie on one line. Give three or more that enclose an area.');
  const total = fan.reduce(add);
  const normal = normalize(length(total) > 1e-6 * length(largest) ? total : largest);
  const gap = points.reduce((most, point) => Math.max(most, Math.abs(dot(subtract(point, points[0]), normal))), 0);
  if (gap > SHEET_FLATNESS * size) {
    const cause = `The sheet is not flat: its points are up to ${gap.toPrecision(2)} m out of one plane.`;
    refuse(origin, `${cause} Correct them, or make each flat part a sheet of its own.`);
  }
  const segments = points.map((_, index): Segment => [index, (index + 1) % points.length]);
  const triangles = triangulateRegion(points, { origin: points[0], normal, segments, inner: [] }, false);
  if (!triangles) refuse(origin, 'The outline of the sheet crosses or touches itself. List its points in order round it.');
  return { warp: gap, points, facets: triangles.map((vertices) => ({ vertices, chart: undefined, patch: 0, groups: [] })) };
}
