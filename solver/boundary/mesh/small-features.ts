/**
 * Features in 2D that are far smaller than the cells near them: a tight bend, and a singular corner. To such a cell each is a
 * singularity that the mesh knows nothing of. Its levels then close in too slowly to show their error, so it is halved before the first solve.
 */
import { BoxTree } from '../../geometry/spatial/box-tree.ts';
import type { Vector } from '../../model/model.ts';
import { range } from '../../numerics/arrays.ts';
import { distance, length } from '../../numerics/vector.ts';
import { nearestOn } from '../basis/nearest.ts';
import { isBilinear, normalAt, positionAt, sizeOf, surfacePoint } from '../basis/patch.ts';
import type { Cell, CellMesh } from './cell-mesh.ts';
import { meetingOfFaces } from './facing.ts';
import { halveWhile } from './first-mesh.ts';

/** Above this exponent a corner is too faint to matter, as between the chords of a curve. */
const FAINT_EXPONENT = 0.95;
/** A cell may be so many times as long as its distance from a corner, and from the centre of a bend. */
const [CORNER_RATIO, BEND_RATIO] = [6, 2];
/** By how much the speed of a curve's parameter may vary over a cell. It dips where an ellipse or a spline bends tightly. */
const MOST_SLOWING = 2;
const MOST_ROUNDS = 12;
const MOST_CELLS_ADDED = 1000;

interface Spot {
  readonly position: Vector;
  /** The longest that a cell may be at this distance from it. */
  lengthAt(cell: Cell, gap: number): number;
}

function holdsTightBend({ patch }: Cell): boolean {
  if (isBilinear(patch)) return false;
  const speeds = range(17).map((step) => length(surfacePoint(patch, [step / 16, 0]).alongU));
  return Math.max(...speeds) > MOST_SLOWING * Math.min(...speeds);
}

function cornersOf({ corners, positions }: CellMesh): Spot[] {
  return [...corners]
    .filter(([vertex, { exponent }]) => exponent < FAINT_EXPONENT && positions[vertex])
    .map(([vertex]) => ({
      position: positions[vertex],
      lengthAt: ({ vertices }, gap) => (vertices.includes(vertex) ? Infinity : CORNER_RATIO * gap),
    }));
}

/** A bend counts only for faces that do not meet its own: along those the field is that of a corner, which grading sees to. */
function bendsOf({ cells }: CellMesh): Spot[] {
  const doMeet = meetingOfFaces(cells);
  return cells
    .filter(({ patch }) => !isBilinear(patch))
    .map(({ patch, face }) => {
      const radius = sizeOf(patch).area / distance(normalAt(patch, [0, 0]), normalAt(patch, [1, 0]));
      return {
        position: positionAt(patch, [0.5, 0]),
        lengthAt: (cell, gap) => (cell.face === face || doMeet(cell.face, face) ? Infinity : BEND_RATIO * (gap + radius)),
      };
    });
}

export function resolveSmallFeatures(first: CellMesh): CellMesh {
  if (first.dimension === 3) return first;
  let mesh = halveWhile(first, MOST_ROUNDS, holdsTightBend);
  const spots = [...cornersOf(mesh), ...bendsOf(mesh)];
  if (spots.length === 0) return mesh;
  const tree = new BoxTree(spots.map(({ position }) => ({ min: position, max: position })));
  const settled = new WeakSet<Cell>();
  const isTooLong = (cell: Cell): boolean => {
    if (settled.has(cell)) return false;
    const { area, box } = sizeOf(cell.patch);
    const isNear = ({ position, lengthAt }: Spot): boolean =>
      area > lengthAt(cell, 0) && area > lengthAt(cell, nearestOn(cell.patch, position).distance);
    settled.add(cell);
    return tree.near(box, area / BEND_RATIO).some((index) => isNear(spots[index]));
  };
  for (let round = 0; round < MOST_ROUNDS && mesh.cells.length < first.cells.length + MOST_CELLS_ADDED; round++)
    mesh = halveWhile(mesh, 1, isTooLong);
  return mesh;
}
