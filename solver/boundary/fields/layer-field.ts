/** A solution on all three levels, as plain polynomials on each side of each cell. It needs no mesh topology, and is what is saved. */
import type { Vector } from '../../model/model.ts';
import { entryOf, innerProduct, largestOf, range } from '../../numerics/arrays.ts';
import { normalize, scale } from '../../numerics/vector.ts';
import { areaVector, normalAt, type Patch, positionAt, regularPoint, sizeOf, transform } from '../basis/patch.ts';
import { combine, type Degrees, derivativeMatrices, orthonormalAt, type ReferencePoint } from '../basis/reference.ts';
import { LEVELS } from '../space.ts';
import { inverseTransposeOf, type Medium, type Particular, type ValueAndGradient } from './particular.ts';

export interface FieldCell {
  readonly patch: Patch;
  readonly face: number;
  /** Bit i is set where corner i, and bit 4 + i where edge i, lies on a sharp feature. For the top bits, see tips.ts. */
  readonly sharpness: number;
}

/** The polynomials of a side, in the cell's orthonormal basis. */
export const PARTS = {
  /** The densities of the harmonic part's layers, in the region's frame. Those of a sheet are on its back side. */
  flux: 0,
  jump: 1,
  /** The whole field, and the flow into the material for each unit of area. On a sheet held at a value, that is the mean of both sides. */
  trace: 2,
  inflow: 3,
} as const;

export const PART_COUNT = 4;

export interface FieldSide {
  readonly cell: number;
  readonly isFront: boolean;
  readonly region: number;
  readonly degrees: Degrees;
  /** For each level, for each part. */
  readonly values: Float64Array;
}

export interface FieldRegion extends Medium {
  /** On an interface, the side of the higher rank is reported. */
  readonly rank: number;
  readonly unbounded: boolean;
  readonly onlyConductors: boolean;
  readonly particular: Particular;
  /** For each level: the field is this, plus the particular solution, plus the layers. */
  readonly constants: readonly number[];
}

/** A field of any physics, which decides what the sides' values are. */
export interface SidedField {
  readonly dimension: 2 | 3;
  /** Each cell stands for the band that it sweeps about x = 0. */
  readonly isRevolved?: boolean;
  readonly cells: readonly FieldCell[];
  readonly sides: readonly FieldSide[];
  readonly regions: readonly Pick<FieldRegion, 'rank' | 'unbounded' | 'ground'>[];
}

export interface LayerField extends SidedField {
  readonly regions: readonly FieldRegion[];
}

export function partOf({ values }: FieldSide, level: number, part: number): Float64Array {
  const count = values.length / (LEVELS * PART_COUNT);
  return values.subarray((level * PART_COUNT + part) * count, (level * PART_COUNT + part + 1) * count);
}

/** A part at a point where the orthonormal polynomials are `basis`. It makes no array, as searches call it very often. */
export function partAt({ values }: FieldSide, level: number, part: number, basis: Float64Array): number {
  const start = (level * PART_COUNT + part) * basis.length;
  let sum = 0;
  for (let index = 0; index < basis.length; index++) sum += basis[index] * values[start + index];
  return sum;
}

/** About how far rounding may have moved the trace on a side. */
export const traceRounding = (side: FieldSide): number =>
  30 * Number.EPSILON * largestOf(partOf(side, LEVELS - 1, PARTS.trace), Math.abs);

export function outwardNormal(field: SidedField, side: FieldSide, point: ReferencePoint): Vector {
  return scale(normalAt(field.cells[side.cell].patch, point), side.isFront ? -1 : 1);
}

const slopeCache = new WeakMap<FieldSide, Float64Array[][]>();

/**
 * The limit from the material on each level: the gradient is that with the trace's slopes along the surface and the inflow
 * across it. `basis` may give the orthonormal polynomials at the point, where they are known.
 */
export function valuesOnSide(field: LayerField, side: FieldSide, point: ReferencePoint, basis?: Float64Array): ValueAndGradient[] {
  const { patch } = field.cells[side.cell];
  const polynomials = basis ?? orthonormalAt(patch.shape, side.degrees, point);
  const slopes = entryOf(slopeCache, side, () =>
    range(LEVELS).map((level) =>
      derivativeMatrices(patch.shape, side.degrees).map((matrix) => combine(matrix, partOf(side, level, PARTS.trace))),
    ),
  );
  const geometry = regularPoint(patch, point);
  const conormal = transform(field.regions[side.region].tensor, scale(normalize(areaVector(geometry)), side.isFront ? -1 : 1));
  const [x, y, z] = inverseTransposeOf([geometry.alongU, geometry.alongV, conormal]);
  return range(LEVELS).map((level) => {
    const [byU, byV, inflow] = [...slopes[level], partOf(side, level, PARTS.inflow)].map((part) => innerProduct(part, polynomials));
    const component = (axis: number): number => byU * x[axis] + byV * y[axis] + inflow * z[axis];
    return {
      value: innerProduct(partOf(side, level, PARTS.trace), polynomials),
      gradient: [component(0), component(1), component(2)],
    };
  });
}

const sidesCache = new WeakMap<SidedField, FieldSide[][]>();

export function sidesOfCells(field: SidedField): readonly (readonly FieldSide[])[] {
  return entryOf(sidesCache, field, () => {
    const sides = field.cells.map((): FieldSide[] => []);
    for (const side of field.sides) sides[side.cell].push(side);
    return sides;
  });
}

/**
 * The exponent by which to judge a value at a cell's sharp corner. A point on an axis has no weight in the energy, so that the
 * levels close in there as if the singularity were twice as strong.
 */
export function exponentAtCorner({ isRevolved, cells }: SidedField, { cell }: FieldSide, leastExponent: number): number {
  const { patch, sharpness } = cells[cell];
  const isTip = (end: number): boolean =>
    (sharpness & (1 << end)) > 0 && positionAt(patch, [end, 0])[0] < 1e-6 * sizeOf(patch).area;
  return isRevolved && [0, 1].some(isTip) ? leastExponent / 2 : leastExponent;
}

/** Whether the side's region lies on both sides of its cell. */
export function isOnSheet(field: SidedField, { cell, region }: FieldSide): boolean {
  return sidesOfCells(field)[cell].filter((side) => side.region === region).length > 1;
}

/** The sides that speak for a cell: that of the higher rank, or both of a sheet. */
export function reportedSides(field: SidedField, cell: number): readonly FieldSide[] {
  const sides = sidesOfCells(field)[cell];
  const top = Math.max(...sides.map(({ region }) => field.regions[region].rank));
  return sides.filter(({ region }) => field.regions[region].rank === top);
}
