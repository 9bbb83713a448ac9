/**
 * How much of the step over the three levels is still to come, where a scalar field is smooth all over the surface.
 *
 * On each cell the energy of the modes then falls geometrically with their order. The top two orders are held against the two
 * below, as every second order may vanish on a symmetric cell. Cells count by their share in the step of the energy.
 */
import { range, sumOf } from '../../numerics/arrays.ts';
import { type CellShape, type Degrees, SEGMENT } from '../basis/reference.ts';
import type { LevelSolution } from '../solving/level-solver.ts';
import type { Unknowns } from '../solving/unknowns.ts';
import { FINEST, fluxOrders, type Space } from '../space.ts';
import { traceOn } from '../traces.ts';

/** The energy of a polynomial's top two orders over that of the two below. A mode has its square times `weightOf` its order. */
function decayOf(shape: CellShape, degrees: Degrees, values: Float64Array, weightOf: (order: number) => number): number {
  const energies = new Float64Array(4);
  fluxOrders(shape, degrees).forEach(([alongU, alongV], term) => {
    const depth = Math.min(degrees[0] - alongU, shape === SEGMENT ? Infinity : degrees[1] - alongV);
    if (depth < energies.length) energies[depth] += values[term] ** 2 * weightOf(Math.max(alongU, alongV));
  });
  const [top, below] = [energies[0] + energies[1], energies[2] + energies[3]];
  return top < below ? top / below : 1;
}

/** From 0 to 1, for one load case. A cell's decay is no less than what its own last step shows. */
export function remainingShare(space: Space, { numbers }: Unknowns, levels: readonly LevelSolution[]): number {
  const finest = levels[FINEST].coefficients;
  const stepOn = (coefficients: Iterable<number>, level: number): number =>
    sumOf(coefficients, (index) =>
      numbers[index] >= 0 && space.levels[index] > level ? Math.abs(finest[index] * levels[level].residual[index]) : 0,
    );
  let [whole, left] = [0, 0];
  const add = (coefficients: Iterable<number>, decay: () => number): void => {
    const step = stepOn(coefficients, 0);
    if (step === 0) return;
    whole += step;
    left += step * Math.min(1, Math.max(decay(), (stepOn(coefficients, 1) / step) ** 2));
  };
  for (const { cell, firstFlux, fluxCount, fluxDegrees, sides } of space.panels) {
    const { shape } = space.mesh.cells[cell].patch;
    const fluxes = range(fluxCount).map((flux) => firstFlux + flux);
    add(fluxes, () => decayOf(shape, fluxDegrees, finest.subarray(firstFlux), (order) => 1 / (order + 1)));
    for (const side of sides)
      add(side.coefficients, () => decayOf(shape, side.degrees, traceOn(space, side, finest, FINEST), (order) => order));
  }
  return whole > 0 ? left / whole : 0;
}
