/** A solution on three levels, as plain polynomials on each cell. It needs no mesh topology, and is what is saved. */
import { areaVector, isBilinear, regularPoint } from '../../../boundary/basis/patch.ts';
import {
  basisOrders,
  combineRows,
  derivativeMatrices,
  orthonormalAt,
  raised,
  type ReferencePoint,
} from '../../../boundary/basis/reference.ts';
import type { FieldSide, SidedField } from '../../../boundary/fields/layer-field.ts';
import { outlineOf } from '../../../boundary/fields/outline.ts';
import { inverseTransposeOf } from '../../../boundary/fields/particular.ts';
import { LEVELS } from '../../../boundary/space.ts';
import type { ComplexVector, Layers, WavePanel } from '../../../boundary/waves/form.ts';
import type { Complex } from '../../../model/results.ts';
import { accumulate, entryOf, innerProduct, range } from '../../../numerics/arrays.ts';
import { complex, difference, NOUGHT, product, quotient, square, stretched, sum } from '../../../numerics/complex.ts';
import { length, scale } from '../../../numerics/vector.ts';
import { PAIRS } from '../../common/stiffness.ts';
import { levelPickers } from '../common/boundary.ts';
import { along } from '../common/elastic-incident.ts';
import { CellDensities, embedded } from './densities.ts';
import { componentsOf, HEAT, kernelsOf, type Solid } from './solid.ts';
import type { ElasticSystem } from './system.ts';
import { fieldTerms, fluxFactor } from './terms.ts';
import type { ElasticProblem } from './walls.ts';

/** A side's values are, for each component, for the jump and then the flux's density, for each level, a real and an imaginary polynomial. */
export const PARTS_A_COMPONENT = 4;
export const JUMP = 0;
export const FLUX = 1;

/** The real and the imaginary polynomial of each level. */
export function rowsOf(solid: Solid, { values }: FieldSide, j: number, kind: number): Float64Array[] {
  const count = values.length / (componentsOf(solid) * PARTS_A_COMPONENT * LEVELS);
  const first = (2 * j + kind) * 2 * LEVELS;
  return range(2 * LEVELS).map((row) => values.subarray((first + row) * count, (first + row + 1) * count));
}

export function wallFieldOf(
  { geometry, places }: ElasticProblem,
  system: ElasticSystem,
  solutions: readonly ComplexVector[],
): SidedField {
  const { cells, sides, regions } = outlineOf(system.spaces.mesh, geometry.faces, places.field.regions);
  const values = system.functions.map(({ degrees, unknowns, jumps, fluxes }, cell) => {
    const count = basisOrders(cells[cell].patch.shape, degrees).length;
    const own = new Float64Array(jumps.length * PARTS_A_COMPONENT * LEVELS * count);
    let start = 0;
    for (const { first, rows } of jumps.flatMap((jump, j) => [jump, fluxes[j]])) {
      for (const place of range(2 * LEVELS)) {
        const target = own.subarray(start, (start += count));
        rows.forEach((row, index) => accumulate(target, row, solutions[place >> 1][2 * unknowns[first + index] + (place & 1)]));
      }
    }
    return own;
  });
  return {
    dimension: 3,
    cells,
    regions,
    sides: sides.map((side) => ({ ...side, degrees: system.functions[side.cell].degrees, values: values[side.cell] })),
  };
}

/** One side of each cell, in the order of the cells. The two of a sheet have the same values. */
export const firstSides = ({ sides }: SidedField): FieldSide[] =>
  sides.filter(({ cell }, index) => sides[index - 1]?.cell !== cell);

/** The layers' unknowns are the real and the imaginary part of each level. */
export const LEVEL_SOLUTIONS: readonly ComplexVector[] = levelPickers(LEVELS);

const panelCache = new WeakMap<SidedField, WavePanel[]>();

function panelsOf(solid: Solid, field: SidedField): WavePanel[] {
  return entryOf(panelCache, field, () =>
    firstSides(field).map((side) => {
      const { patch } = field.cells[side.cell];
      // Near a curved wall the field shows what a projection drops.
      const degrees = raised(patch.shape, side.degrees, isBilinear(patch) ? 0 : 1);
      const [jumps, fluxes] = [JUMP, FLUX].map((kind) =>
        range(componentsOf(solid)).map((j) => {
          const rows = rowsOf(solid, side, j, kind);
          return {
            first: 0,
            rows: rows.some((row) => row.some(Boolean)) ? rows.map((row) => embedded(patch.shape, row, side.degrees, degrees)) : [],
          };
        }),
      );
      return {
        patch,
        degrees,
        vertices: [],
        unknowns: range(2 * LEVELS),
        densities: new CellDensities(patch, degrees).of(jumps, fluxes),
      };
    }),
  );
}

/** Of the scattered field, in scaled units: the whole state, or only the displacement. */
export function layersOf(solid: Solid, field: SidedField, isWholeState: boolean): Layers {
  const panels = panelsOf(solid, field);
  const terms = fieldTerms(solid, isWholeState).filter(({ trial }) => panels.some(({ densities }) => densities[trial]));
  return { kernels: kernelsOf(solid), terms, panels, outputs: isWholeState ? 6 + componentsOf(solid) : 3 };
}

/** The jumps or the fluxes' densities of a level, where the cell's polynomials have these values. */
export function valuesAt(solid: Solid, side: FieldSide, kind: number, level: number, basis: ArrayLike<number>): Complex[] {
  return range(componentsOf(solid)).map((j) => {
    const rows = rowsOf(solid, side, j, kind);
    const value = complex(innerProduct(rows[2 * level], basis), innerProduct(rows[2 * level + 1], basis));
    return kind === FLUX ? product(value, fluxFactor(j)) : value;
  });
}

/** The total state on a cavity's wall, in scaled units. The strain along the wall and the traction give the stress by Hooke's law. */
export function stateOnWall(
  solid: Solid,
  field: SidedField,
  side: FieldSide,
  point: ReferencePoint,
  level: number,
  known?: Float64Array,
): Complex[] {
  const { patch } = field.cells[side.cell];
  const basis = known ?? orthonormalAt(patch.shape, side.degrees, point);
  const signed = (kind: number, table: ArrayLike<number>, factor = 1): Complex[] =>
    valuesAt(solid, side, kind, level, table).map((value) => stretched(value, side.isFront ? factor : -factor));
  const geometry = regularPoint(patch, point);
  const jacobian = length(areaVector(geometry));
  const normal = scale(areaVector(geometry), 1 / jacobian);
  const [values, traction] = [signed(JUMP, basis), signed(FLUX, basis, 1 / jacobian)];
  const [byU, byV] = derivativeMatrices(patch.shape, side.degrees).map((matrix) => signed(JUMP, combineRows(matrix, basis)));
  const inverse = inverseTransposeOf([geometry.alongU, geometry.alongV, normal]);
  // Row i is the surface gradient of u_i.
  const slopes = range(3).map((i) =>
    range(3).map((axis) => sum(stretched(byU[i], inverse[0][axis]), stretched(byV[i], inverse[1][axis]))),
  );
  const tilts = range(3).map((axis) =>
    along(
      slopes.map((row) => row[axis]),
      normal,
    ),
  );
  const inPlane = (i: number, axis: number): Complex => difference(slopes[i][axis], stretched(tilts[axis], normal[i]));
  const spread = range(3)
    .map((axis) => slopes[axis][axis])
    .reduce(sum);
  const [pushing, modulus] = [along(traction, normal), square(quotient(solid.shearWavenumber, solid.pressureWavenumber))];
  const thermal = solid.heat ? product(solid.heat.coupling, values[HEAT]) : NOUGHT;
  // The normal stress is L (normal strain + spread) - 2 spread - G T.
  const stretch = difference(quotient(sum(sum(pushing, thermal), stretched(spread, 2)), modulus), spread);
  const isotropic = difference(pushing, stretched(stretch, 2));
  const stresses = PAIRS.map(([i, j]) =>
    [
      inPlane(i, j),
      inPlane(j, i),
      stretched(isotropic, Number(i === j) - normal[i] * normal[j]),
      stretched(traction[i], normal[j]),
      stretched(traction[j], normal[i]),
      stretched(pushing, -normal[i] * normal[j]),
    ].reduce(sum),
  );
  return [...values.slice(0, 3), ...stresses, ...values.slice(3)];
}
