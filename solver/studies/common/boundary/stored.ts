/** A solution as it is saved: enough to draw it and to add a probe, with its error, with no new solve. */
import { basisOrders, type CellShape, joinRows } from '../../../boundary/basis/reference.ts';
import type { FieldCell, FieldSide, SidedField } from '../../../boundary/fields/layer-field.ts';
import type { Scaling } from '../../../boundary/mesh/first-mesh.ts';
import { LEVELS } from '../../../boundary/space.ts';
import type { StoredSolution } from '../../../model/results.ts';
import { range } from '../../../numerics/arrays.ts';
import { refuseStored } from '../packing.ts';
import type { ErrorModel } from './errors.ts';

export interface SavedField<Field extends SidedField = SidedField> {
  readonly scaling: Scaling;
  readonly deviation: number;
  readonly leastExponent: number;
  readonly errorModel: ErrorModel;
  readonly field: Field;
}

export const REOPENED_DIGITS = 24;
/** The mesh was not refined for a probe that is added later, so its levels may not have begun to close in there. */
export const UNSTEERED_MARGIN = 3;

/** A change to the layout needs a new number, and a reader for each earlier one. The second adds the axis and the ground. */
const [PLAIN_LAYOUT, LAYOUT] = [1, 2];

interface Header extends Omit<SavedField, 'field'> {
  readonly layout: number;
  readonly dimension: 2 | 3;
  readonly isRevolved?: boolean;
  readonly regions: SidedField['regions'];
}

/** Shape, the geometry's two degrees, face, sharpness. `geometry` has each cell's anchor and then its monomials. */
const CELL_COLUMNS = 5;
/** Cell, 1 for the front, region, two degrees. `values` has each side's polynomials. */
const SIDE_COLUMNS = 5;

/** Any other keys of the saved field must be plain JSON. */
export function store<Saved extends SavedField>(method: string, { field, ...rest }: Saved): StoredSolution {
  const { cells, sides, regions, dimension, isRevolved } = field;
  const layout = isRevolved || regions.some(({ ground }) => ground !== undefined) ? LAYOUT : PLAIN_LAYOUT;
  const header: Header = { layout, ...rest, dimension, isRevolved, regions };
  return {
    method,
    header: JSON.parse(JSON.stringify(header)),
    arrays: {
      cells: Int32Array.from(cells.flatMap(({ patch, face, sharpness }) => [patch.shape, ...patch.degrees, face, sharpness])),
      geometry: joinRows(cells.flatMap(({ patch }) => [patch.anchor, patch.monomials])),
      sides: Int32Array.from(sides.flatMap(({ cell, isFront, region, degrees }) => [cell, Number(isFront), region, ...degrees])),
      values: joinRows(sides.map(({ values }) => values)),
    },
  };
}

/** Hands out an array piece by piece. */
function readerOf(array: Float64Array | Int32Array | undefined): (count: number) => Float64Array {
  let start = 0;
  return (count) =>
    array instanceof Float64Array && start + count <= array.length ? array.subarray(start, (start += count)) : refuseStored();
}

function rowsOf(array: Float64Array | Int32Array | undefined, columns: number): number[][] {
  if (!(array instanceof Int32Array) || array.length === 0 || array.length % columns !== 0) return refuseStored();
  return range(array.length / columns).map((row) => [...array.subarray(row * columns, (row + 1) * columns)]);
}

/** The kernels trust these limits. */
const fitsKernels = (alongU: number, alongV: number, most: number): boolean =>
  Math.min(alongU, alongV) >= 0 && Math.max(alongU, alongV) <= 16 && (alongU + 1) * (alongV + 1) <= most;

/** `partCount` gives the polynomials that a side has on each level. */
export function restore<Saved extends SavedField>(
  { header: plain, arrays }: StoredSolution,
  partCount: (dimension: number) => number,
): Saved {
  const { layout, dimension, isRevolved, regions, ...rest } = (plain ?? {}) as Header;
  if (layout > LAYOUT) refuseStored('The stored solution comes from a later version of Greenfield.');
  if (![PLAIN_LAYOUT, LAYOUT].includes(layout) || !Array.isArray(regions) || !rest.scaling || !rest.errorModel) refuseStored();
  const [nextGeometry, nextValues] = [readerOf(arrays.geometry), readerOf(arrays.values)];
  const cells = rowsOf(arrays.cells, CELL_COLUMNS).map(([shape, alongU, alongV, face, sharpness]): FieldCell => {
    if (shape < 2 || shape > 4 || !fitsKernels(alongU, alongV, 289)) refuseStored();
    const [x, y, z] = nextGeometry(3);
    return {
      face,
      sharpness,
      patch: {
        shape: shape as CellShape,
        anchor: [x, y, z],
        degrees: [alongU, alongV],
        monomials: nextGeometry(3 * (alongU + 1) * (alongV + 1)),
      },
    };
  });
  const sides = rowsOf(arrays.sides, SIDE_COLUMNS).map(([cell, front, region, alongU, alongV]): FieldSide => {
    if (!cells[cell] || !regions[region] || !fitsKernels(alongU, alongV, 100)) refuseStored();
    const values = nextValues(LEVELS * partCount(dimension) * basisOrders(cells[cell].patch.shape, [alongU, alongV]).length);
    return { cell, isFront: front === 1, region, degrees: [alongU, alongV], values };
  });
  return { ...rest, field: { dimension, isRevolved, cells, sides, regions } } as unknown as Saved;
}
