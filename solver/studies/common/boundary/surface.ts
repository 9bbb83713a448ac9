/** The points at which a solution is read for pictures. */
import { isBilinear, positionAt, sizeOf } from '../../../boundary/basis/patch.ts';
import {
  type CellShape,
  degreesFor,
  keyOf,
  lattice,
  orthonormalAt,
  type ReferencePoint,
  SEGMENT,
  TRIANGLE,
} from '../../../boundary/basis/reference.ts';
import type { InteriorPoint } from '../../../boundary/fields/interior.ts';
import {
  type FieldCell,
  type FieldSide,
  isOnSheet,
  outwardNormal,
  reportedSides,
  type SidedField,
  sidesOfCells,
} from '../../../boundary/fields/layer-field.ts';
import { feetOf, type Foot, footFinder } from '../../../boundary/fields/location.ts';
import { type Scaling, toMetres, toScaled } from '../../../boundary/mesh/first-mesh.ts';
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { pointAt } from '../../../model/datasets.ts';
import type { Vector } from '../../../model/model.ts';
import type { SurfaceDataset } from '../../../model/results.ts';
import { clamp, entryOf, range } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { dot, subtract } from '../../../numerics/vector.ts';

/** The cells of `lattice`, by the numbers of their points. */
export function latticeCells(shape: CellShape, steps: number): number[] {
  if (shape === SEGMENT) return range(steps).flatMap((step) => [step, step + 1]);
  const cells: number[] = [];
  for (let row = 0, start = 0; row < steps; row++) {
    const width = shape === TRIANGLE ? steps - row : steps;
    const above = start + width + 1;
    for (let step = 0; step < width; step++) {
      cells.push(start + step, start + step + 1, above + step);
      if (shape !== TRIANGLE || step < width - 1) cells.push(start + step + 1, above + step + 1, above + step);
    }
    start = above;
  }
  return cells;
}

/** In 3D all cells are divided alike, so that the pieces meet without gaps. */
function stepsFor({ cells, dimension }: SidedField, { patch }: FieldCell): number {
  if (dimension === 3) return clamp(Math.round(Math.sqrt(40_000 / cells.length)), 2, 16);
  return clamp(Math.ceil(sizeOf(patch).area / 0.002), isBilinear(patch) || sizeOf(patch).area < 1e-5 ? 1 : 8, 200);
}

/** `visit` is called for each point in order, with the orthonormal polynomials there. */
export function divideSurface(
  field: SidedField,
  scaling: Scaling,
  visit: (side: FieldSide, place: ReferencePoint, basis: Float64Array) => void,
): Omit<SurfaceDataset, 'fields'> {
  const [points, cells, owners]: number[][] = [[], [], []];
  const cornersPerCell = field.dimension;
  const tables = new Map<number, Float64Array[]>();
  field.cells.forEach((cell, index) => {
    const { patch } = cell;
    const steps = stepsFor(field, cell);
    const [side] = reportedSides(field, index);
    const corners = latticeCells(patch.shape, steps);
    for (const corner of corners) cells.push(points.length / 3 + corner);
    for (let piece = 0; piece < corners.length; piece += cornersPerCell) owners.push(index);
    const places = lattice(patch.shape, degreesFor(patch.shape, steps));
    const table = entryOf(tables, 256 * keyOf(patch.shape, side.degrees) + steps, () =>
      places.map((place) => orthonormalAt(patch.shape, side.degrees, place)),
    );
    places.forEach((place, point) => {
      points.push(...toMetres(scaling, positionAt(patch, place)));
      visit(side, place, table[point]);
    });
  });
  const regionsOn = (isFront: boolean): Int32Array =>
    Int32Array.from(owners, (cell) => sidesOfCells(field)[cell].find((side) => side.isFront === isFront)?.region ?? VOID);
  const { ground } = field.regions.find(({ unbounded }) => unbounded) ?? {};
  return {
    ...(field.isRevolved && { isRevolved: true }),
    ...(ground !== undefined && { ground: toMetres(scaling, [0, ground, ground])[field.dimension - 1] }),
    points: Float64Array.from(points),
    cornersPerCell,
    cells: Uint32Array.from(cells),
    faces: Uint32Array.from(owners, (cell) => field.cells[cell].face),
    frontRegions: regionsOn(true),
    backRegions: regionsOn(false),
    unboundedRegion: field.regions.findIndex(({ unbounded }) => unbounded),
  };
}

export const PICTURE_DIGITS = 8;
/** Points of a section lie on chords of the surface, and so may be this far from it, in scaled lengths. */
const CHORD_SLACK = 5e-3;

const finders = new WeakMap<SidedField, Map<number, (position: Vector) => Foot<FieldSide> | undefined>>();

/** The foot of a point of this region that lies on its surface, or just outside it. */
function footOnSurface(field: SidedField, region: number, position: Vector): Foot<FieldSide> | undefined {
  const make = (): ReturnType<typeof footFinder<FieldSide>> =>
    footFinder(
      field.cells,
      field.sides.filter((side) => side.region === region),
      CHORD_SLACK,
    );
  const foot = entryOf(
    entryOf(finders, field, () => new Map()),
    region,
    make,
  )(position) as Foot<FieldSide> | undefined;
  if (!foot || foot.distance < 1e-6) return foot;
  const { side, point, distance } = foot;
  const height = dot(subtract(position, positionAt(field.cells[side.cell].patch, point)), outwardNormal(field, side, point));
  return !isOnSheet(field, side) && height > 0.9 * distance ? foot : undefined;
}

/** In metres. */
export function nearestOnSurface({ cells, sides }: SidedField, scaling: Scaling, point: Vector): Vector {
  const [foot] = feetOf(cells, sides, toScaled(scaling, point), 0);
  return toMetres(scaling, positionAt(cells[foot.side.cell].patch, foot.point));
}

/** For each point its foot, if it is read on the surface; and in their order the others, which are read through the layers. */
export async function placeSamples(
  field: SidedField,
  scaling: Scaling,
  points: Float64Array,
  regions: Int32Array,
  threads: Threads,
): Promise<{ readonly feet: (Foot<FieldSide> | undefined)[]; readonly interior: InteriorPoint[] }> {
  const [feet, interior]: [(Foot<FieldSide> | undefined)[], InteriorPoint[]] = [[], []];
  for (const [index, region] of regions.entries()) {
    const position = toScaled(scaling, pointAt(points, index));
    feet.push(footOnSurface(field, region, position));
    if (!feet[index]) interior.push({ position, region });
    if (index % 64 === 0) await threads.breathe();
  }
  return { feet, interior };
}
