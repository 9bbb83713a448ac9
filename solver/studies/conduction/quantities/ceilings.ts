/**
 * Sharper errors for the flows, means and energies of a smooth model: one with no corner, edge or formula. The decay of its modes
 * then shows how much of the levels' step is left, and no floor or margin need stand in for that.
 */
import { remainingShare } from '../../../boundary/adaptivity/decay.ts';
import { largestOf } from '../../../numerics/arrays.ts';
import { scaleOf } from '../../common/boundary/errors.ts';
import { formulasOf } from '../posing/formulas.ts';
import type { Problem } from '../posing/problem.ts';
import { allCases, type SolvedCases } from '../solve-cases.ts';
import type { Measured } from './measure.ts';
import type { Measurement } from './measurement.ts';

/** A slow part may hide below the modes that are seen. So the share is multiplied, and is never taken to be less than this. */
const [SAFETY, LEAST_SHARE] = [5, 0.03];

function isSmooth({ firstMesh: { corners, lines }, laws, regions }: Problem): boolean {
  const hasFormula = formulasOf(laws).some(({ data }) => data.constant === undefined) || regions.some(({ isSpread }) => isSpread);
  return corners.size + lines.size === 0 && !hasFormula;
}

/** One number's step may be small by luck, so each takes the largest of all, against their scales. */
export function withCeilings(problem: Problem, solved: SolvedCases, measured: Measured): Measured {
  if (!isSmooth(problem)) return measured;
  const [{ matrix, unknowns }, { measurements, scales }] = [solved.solver, measured];
  const remaining = largestOf(allCases(solved), ({ levels }) => remainingShare(matrix.operator.space, unknowns, levels));
  const step = largestOf(measurements, (each) => (each.step ?? 0) / scaleOf(each, scales));
  const share = step * Math.max(LEAST_SHARE, SAFETY * remaining);
  const withCeiling = (each: Measurement): Measurement => {
    // A mean also rests on an adjoint, which may be less well resolved than the field.
    const least = each.kind === 'flow' || each.kind === 'own' ? 0 : each.error;
    return each.step === undefined ? each : { ...each, ceiling: Math.max(least, share * scaleOf(each, scales)) };
  };
  return { ...measured, measurements: measurements.map(withCeiling) };
}
