// Effective properties of cells that are known without any of the methods for cells.
import { solve } from '../../../solver/hosts/library/index.ts';
import { range } from '../../../solver/numerics/arrays.ts';
import { PivotedFactors } from '../../../solver/numerics/pivoted-factors.ts';
import { projectOf } from './family.ts';

const { PI, sqrt } = Math;
const [GAMMA_OF_QUARTER, GAMMA_OF_THIRD] = [3.625609908221908, 2.678938534707748];

/** For a spacing of 1: the area of a cell, and the sums of w^-4 and w^-6 over the lattice. */
export const LATTICES = {
  square: { area: 1, fourth: GAMMA_OF_QUARTER ** 8 / (960 * PI ** 2), sixth: 0 },
  hexagonal: { area: sqrt(3) / 2, fourth: 0, sixth: GAMMA_OF_THIRD ** 18 / (8960 * PI ** 6) },
};

/** Rayleigh's equations for an array of cylinders, with the odd orders up to 599 and Weierstrass's recurrence for the lattice sums. */
export function cylinderArray(lattice: keyof typeof LATTICES, radius: number, contrast: number) {
  const [{ area, fourth, sixth }, count] = [LATTICES[lattice], 300];
  // (2 n - 1) times the sum of w^-2n.
  const sums = [0, PI / area, 3 * fourth, 5 * sixth];
  for (let n = 4; n < 2 * count; n++)
    sums.push((3 * range(n - 3).reduce((all, m) => all + sums[m + 2] * sums[n - m - 2], 0)) / ((2 * n + 1) * (n - 3)));
  const matrix = new Float64Array(count * count);
  for (let row = 0, l = 1; row < count; row++, l += 2) {
    matrix[row * count + row] = (contrast + 1) / (contrast - 1);
    // The factor is binomial(l + m - 1, l) radius^(l + m).
    for (let column = 0, m = 1, factor = radius ** (l + 1); column < count; column++, m += 2) {
      matrix[row * count + column] -= (factor * sums[(l + m) / 2]) / (l + m - 1);
      factor *= (radius ** 2 * (l + m) * (l + m + 1)) / (m * (m + 1));
    }
  }
  const [dipole] = new PivotedFactors(matrix, count).solve(range(count).map((row) => Number(row === 0)));
  return 1 + (2 * PI * radius ** 2 * dipole) / area;
}

/** Sangani and Acrivos's series for a simple cubic array of spheres. It is good to 3e-5 up to a fraction of 0.25. */
export function sphereArray(fraction: number, contrast: number) {
  const [answer, power] = [(n) => (contrast - 1) / (contrast + (n + 1) / n), (thirds) => fraction ** (thirds / 3)];
  const third = (1.3047 * answer(3) * power(10) * (1 + 0.2305 * answer(5) * power(11))) / (1 - 0.4054 * answer(3) * power(7));
  const higher = 0.07231 * answer(5) * power(14) + 0.1526 * answer(7) * power(18) + 0.0105 * answer(9) * power(22);
  return 1 + (3 * fraction) / (1 / answer(1) - fraction - third - higher);
}

/**
 * Mortola and Steffe's conductivities along x and y of a cell of four equal squares, with the rows a, b and c, d.
 * With b = c = d they are Obnosov's, for a square array of squares.
 */
export function fourSquares([a, b, c, d]: readonly number[]) {
  const mean = sqrt((a * b * c + a * b * d + a * c * d + b * c * d) / (a + b + c + d));
  const ratio = sqrt(((a + c) * (b + d)) / ((a + b) * (c + d)));
  return [mean * ratio, mean / ratio];
}

/** Hill's stiffness, in Voigt's form, of any arrangement of phases whose shear modulus is 1. Each has a fraction and Lame's modulus. */
export function equalShear(dimension: number, phases: readonly (readonly [number, number])[]) {
  const lame = 1 / phases.reduce((all, [fraction, own]) => all + fraction / (own + 2), 0) - 2;
  const axes = range(3 * dimension - 3);
  return axes.map((row) =>
    axes.map((column) => (row < dimension && column < dimension ? lame + 2 * Number(row === column) : Number(row === column))),
  );
}

/**
 * By boundary elements, in plane strain, for a unit cell with two lines of symmetry. Its sides then stay straight and free of shear
 * under a stretch, and keep their length under a shear.
 */
export async function mirroredCell(materials: object, body: { name: string; material?: string; shape: object }) {
  const bodies = [{ name: 'cell', material: 'matrix', shape: { type: 'rectangle', min: [0, 0], max: [1, 1] } }, body];
  const boundaries = { left: { x: 0 }, right: { x: 1 }, bottom: { y: 0 }, top: { y: 1 } };
  const forcesUnder = async (...moves) => {
    const conditions = Object.keys(boundaries).map((on, side) => ({ on, type: 'displacement', value: moves[side] }));
    const study = { type: 'elasticity', method: 'boundary-elements', plane: 'strain', tolerance: 1e-5, conditions };
    const { studies } = await solve({ ...projectOf(2, materials, bodies, study), boundaries }, { threads: 1 });
    return ['right', 'top'].map((side) => studies.study.boundaries[side].force.value as number[]);
  };
  const [[xx], [, xy]] = await forcesUnder([0, null], [1, null], [null, 0], [null, 0]);
  const [, [, yy]] = await forcesUnder([0, null], [0, null], [null, 0], [null, 1]);
  const [[, shear]] = await forcesUnder([null, 0], [null, 1], [0, null], [0, null]);
  return [
    [xx, xy, 0],
    [xy, yy, 0],
    [0, 0, shear],
  ];
}
