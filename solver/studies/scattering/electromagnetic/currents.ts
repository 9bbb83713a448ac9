/** Solved currents as plain polynomials on each panel. They need no topology, and are what is saved. */
import { areaVector, regularPoint } from '../../../boundary/basis/patch.ts';
import { combine, combineRows, type Degrees, orthonormalAt, type ReferencePoint } from '../../../boundary/basis/reference.ts';
import type { FieldCell } from '../../../boundary/fields/layer-field.ts';
import { featureBits } from '../../../boundary/fields/outline.ts';
import type { ComplexVector, Layers, Term } from '../../../boundary/waves/form.ts';
import type { Vector } from '../../../model/model.ts';
import type { Complex } from '../../../model/results.ts';
import { range } from '../../../numerics/arrays.ts';
import { complex, ONE, product, quotient } from '../../../numerics/complex.ts';
import { cross, dot, length, scale, addScaled } from '../../../numerics/vector.ts';
import { levelPickers } from '../common/boundary.ts';
import { ELECTRIC, MAGNETIC, termsOf } from './formulations.ts';
import type { Arrangement } from './layout.ts';
import { type CurrentSystem, kernelOf } from './system.ts';

/** x, y, z and the divergence of J, and then of M. */
export const DENSITIES = 8;

export interface CurrentSide {
  readonly cell: number;
  readonly region: number;
  /** As in `CurrentPanel`. */
  readonly side: number;
  readonly degrees: Degrees;
  /** For each solution, for each density: the coefficients of its real part, and then of its imaginary part. */
  readonly values: readonly Float64Array[];
}

export interface CurrentField {
  readonly surroundings: Omit<Arrangement, 'thinness'>;
  /** Their sharpness marks where the field is unbounded. */
  readonly cells: readonly FieldCell[];
  readonly sides: readonly CurrentSide[];
}

/** The real parts of some coefficients of a solution, and their imaginary parts. */
export const partsAt = (solution: ComplexVector, unknowns: readonly number[]): number[][] =>
  [0, 1].map((part) => unknowns.map((unknown) => solution[2 * unknown + part]));

export function fieldOf(
  surroundings: Arrangement,
  { space, panels }: CurrentSystem,
  solutions: readonly ComplexVector[],
): CurrentField {
  const bits = featureBits(space.mesh, ({ exponent }) => exponent < 0.999);
  const sides = panels.map(({ cell, region, side, samples, runs }) => {
    const valuesOf = (solution: ComplexVector): Float64Array => {
      const values = new Float64Array(2 * DENSITIES * samples.count);
      for (const kind of [ELECTRIC, MAGNETIC].filter((each) => runs[each].unknowns.length > 0)) {
        partsAt(solution, runs[kind].unknowns).forEach((shares, part) =>
          runs[kind].currents.forEach((rows, density) =>
            values.set(combineRows(rows, shares), (2 * (kind + density) + part) * samples.count),
          ),
        );
      }
      return values;
    };
    return { cell, region, side, degrees: samples.degrees, values: solutions.map(valuesOf) };
  });
  return { surroundings, sides, cells: space.mesh.cells.map(({ patch, face }, cell) => ({ patch, face, sharpness: bits[cell] })) };
}

/** The layers of one region, whose outputs are E and then H. Each solution's real and imaginary parts are two functions. */
export function layersOf(
  { surroundings, cells, sides }: CurrentField,
  region: number,
  keeps: (term: Term) => boolean = () => true,
): { readonly layers: Layers; readonly solutions: ComplexVector[] } {
  const count = sides[0].values.length;
  const panels = sides
    .filter((side) => side.region === region)
    .map(({ cell, degrees, values }) => {
      const size = values[0].length / DENSITIES;
      const densities = range(DENSITIES).map((density) => {
        const rows = new Float64Array(count * size);
        values.forEach((each, solution) => rows.set(each.subarray(density * size, (density + 1) * size), solution * size));
        return rows.some((value) => value !== 0) ? { first: 0, values: rows } : undefined;
      });
      const { patch } = cells[cell];
      return {
        patch,
        vertices: range(patch.shape).map((corner) => 4 * cell + corner),
        degrees,
        unknowns: range(2 * count),
        densities,
      };
    });
  const terms = [ELECTRIC, MAGNETIC]
    .flatMap((field, place) => termsOf(field, 3 * place, false, ONE, surroundings.media[region], surroundings.wavenumber))
    .filter((term) => keeps(term) && panels.some(({ densities }) => densities[term.trial]));
  return { layers: { ...kernelOf(surroundings, region, DENSITIES), terms, panels, outputs: 6 }, solutions: levelPickers(count) };
}

export interface Trace {
  /** Of the cell, turned into the region. */
  readonly normal: Vector;
  /** J: three complex numbers. */
  readonly current: Float64Array;
  /** E and H on the surface: six complex numbers. On a sheet within one region, those of its front less those of its back. */
  readonly fields: Float64Array;
}

/** E = n x M + n div J / (i k0 eps), and H = J x n + n div M / (i k0 mu). */
export function traceAt(
  { surroundings, cells }: CurrentField,
  side: CurrentSide,
  solution: number,
  point: ReferencePoint,
  basis?: Float64Array,
): Trace {
  const { patch } = cells[side.cell];
  const area = areaVector(regularPoint(patch, point));
  const normal = scale(area, (side.side || 1) / length(area));
  const values = combine(side.values[solution], basis ?? orthonormalAt(patch.shape, side.degrees, point)).map(
    (value) => value / length(area),
  );
  const vectorOf = (kind: number, part: number): Vector => [
    values[2 * kind + part],
    values[2 * kind + 2 + part],
    values[2 * kind + 4 + part],
  ];
  const { permittivity, permeability } = surroundings.media[side.region];
  const across = (kind: number, property: Complex): Complex =>
    quotient(complex(values[2 * kind + 6], values[2 * kind + 7]), product(complex(0, surroundings.wavenumber), property));
  const [electric, magnetic] = [across(ELECTRIC, permittivity), across(MAGNETIC, permeability)];
  const [current, fields] = [new Float64Array(6), new Float64Array(12)];
  (['re', 'im'] as const).forEach((key, part) => {
    const flow = vectorOf(ELECTRIC, part);
    addScaled(flow, normal, -dot(flow, normal)).forEach((value, axis) => (current[2 * axis + part] = value));
    [
      ...addScaled(cross(normal, vectorOf(MAGNETIC, part)), normal, electric[key]),
      ...addScaled(cross(flow, normal), normal, magnetic[key]),
    ].forEach((value, place) => (fields[2 * place + part] = value));
  });
  return { normal, current, fields };
}
