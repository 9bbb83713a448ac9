/** The tips of cones and of slender pyramids in 3D, and how singular a scalar field is at each. */
import { VOID } from '../../geometry/boundary-mesh.ts';
import type { Vector } from '../../model/model.ts';
import { groupBy, largestOf, leastOf, sumOf } from '../../numerics/arrays.ts';
import { add, dot, normalize, subtract, ZERO } from '../../numerics/vector.ts';
import { normalAt, offsetAt } from '../basis/patch.ts';
import { CORNERS, MIDDLES } from '../basis/reference.ts';
import type { Cell, CellMesh, Feature } from './cell-mesh.ts';
import { exponentBetweenCones } from './exponents.ts';
import type { Layout } from './features.ts';

interface Touch {
  readonly cell: Cell;
  readonly corner: number;
}

/** For grading. It also stands for the fields that vary round the tip's axis, and for a vector field, which are not worked out. */
const GRADING_EXPONENT = 0.5;
/** A vertex on lines is a tip only if all its edges lie within this angle of their mean. */
const SLENDER = 0.55;

/** The axis points from the tip into the cone. */
function coneOf(touches: readonly Touch[]): { readonly axis: Vector; readonly angles: number[] } {
  const directions = touches.flatMap(({ cell: { patch }, corner }) => {
    const from = offsetAt(patch, CORNERS[patch.shape][corner]);
    return [1, -1].map((step) =>
      normalize(subtract(offsetAt(patch, CORNERS[patch.shape].at((corner + step) % patch.shape)!), from)),
    );
  });
  const axis = normalize(directions.reduce(add, ZERO));
  return { axis, angles: directions.map((direction) => Math.acos(Math.min(1, dot(direction, axis)))) };
}

/** That of a round cone with the same mean angle, for the most singular of the faces' conditions. */
function exponentOfCone({ faces, walls, regions }: Layout, touches: readonly Touch[]): number {
  const { axis, angles } = coneOf(touches);
  const angle = sumOf(angles, Number) / angles.length;
  return leastOf(touches, ({ cell: { face, patch } }) => {
    const [{ back, front }, wall] = [faces[face], walls[face]];
    const sides = dot(normalAt(patch, MIDDLES[patch.shape]), axis) > 0 ? [front, back] : [back, front];
    const [inner, outer] = sides.map((region, isOuter) =>
      region === VOID
        ? []
        : [{ conductivity: regions[region].conductivity, from: isOuter * angle, angle: isOuter ? Math.PI - angle : angle }],
    );
    if (wall === 'bonded') return exponentBetweenCones('free', [...inner, ...outer], 'free');
    return outer.length > 0 ? exponentBetweenCones(wall, outer, 'free') : exponentBetweenCones('free', inner, wall);
  });
}

/** The corners, with one more at each vertex on no line round which the surface still turns sharply, and with the tips marked. */
export function withTips(mesh: CellMesh, layout: Layout, isOnLine: (vertex: number) => boolean): Map<number, Feature> {
  const corners = new Map(mesh.corners);
  const all = mesh.cells.flatMap((cell) => cell.vertices.map((_, corner): Touch => ({ cell, corner })));
  for (const [vertex, touches] of groupBy(all, ({ cell, corner }) => cell.vertices[corner])) {
    const known = corners.get(vertex);
    if (isOnLine(vertex)) {
      if (!known?.isSharp || !coneOf(touches).angles.every((angle) => angle < SLENDER)) continue;
    } else {
      const normals = touches.map(({ cell: { patch }, corner }) => normalAt(patch, CORNERS[patch.shape][corner]));
      if (!(largestOf(normals, (normal) => 1 - Math.abs(dot(normal, normals[0]))) > 0.2)) continue;
    }
    const tipExponent = layout.components === 1 ? exponentOfCone(layout, touches) : GRADING_EXPONENT;
    corners.set(vertex, { exponent: known?.exponent ?? GRADING_EXPONENT, isSharp: true, tipExponent });
  }
  return corners;
}
