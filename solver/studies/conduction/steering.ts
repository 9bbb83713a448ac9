/** Where to refine: one adjoint problem for the weighted sum of all quantities that miss their tolerance. */
import { Goal } from '../../boundary/adaptivity/goal.ts';
import { addIndicators, type Indicators, noIndicators } from '../../boundary/adaptivity/indicators.ts';
import { QUADRILATERAL } from '../../boundary/basis/reference.ts';
import { FINEST } from '../../boundary/space.ts';
import { sumOf } from '../../numerics/arrays.ts';
import type { Measurement, Pass } from './quantities/measurement.ts';

export interface Miss {
  readonly measurement: Measurement;
  /** Its error over what is allowed. */
  readonly excess: number;
}

/** Marking needs only the adjoint's higher orders, which are local and settle first. */
const ADJOINT_ACCURACY = 3e-3;

export async function indicatorsFor({ solver, main }: Pass, misses: readonly Miss[], onProgress: (fraction: number) => void): Promise<Indicators> {
  const { operator } = solver.matrix;
  const { numbers } = solver.unknowns;
  const indicators = noIndicators(operator.space);
  const goal = new Goal(operator);
  const steered: number[] = [];
  for (const { measurement: { steering, error }, excess } of misses) {
    if (steering && 'addTo' in steering) {
      steering.addTo(goal, excess / error);
      steered.push(excess);
      continue;
    }
    const cases = steering?.cases ?? [main];
    for (const { levels } of cases) {
      const term = (index: number, level: number): number => (numbers[index] < 0 ? 0 : levels[FINEST].coefficients[index] * levels[level].residual[index]);
      addIndicators(indicators, operator.space, term, excess / Math.sqrt(cases.length));
    }
  }
  if (steered.length === 0) return indicators;
  const [adjoint] = await solver.solve([{ loadCase: goal.loadCase(), level: FINEST, allowedError: (_, first) => ADJOINT_ACCURACY * first }], onProgress);
  // Coarser levels report a fixed trace without its higher orders, and so differ by those.
  const term = (index: number, level: number): number =>
    numbers[index] < 0 ? goal.traceWeight(index) * main.levels[FINEST].coefficients[index] : adjoint.coefficients[index] * main.levels[level].residual[index];
  const weight = Math.sqrt(sumOf(steered, (excess) => excess * excess));
  // What the adjoint cannot account for comes from a formula or a particular solution on the cells themselves.
  if (addIndicators(indicators, operator.space, term, weight) < 0.3 * weight) {
    for (const cell of goal.surfaceCells) {
      const axes = operator.space.mesh.cells[cell].patch.shape === QUADRILATERAL ? [0, 1] : [0];
      for (const axis of axes) indicators.coarse[2 * cell + axis] += weight / goal.surfaceCells.size;
    }
  }
  return indicators;
}
