/** Solves sketches by heat potentials, and holds their reported errors against the true ones. */
import type { StudyResult } from '../../../../model/results.ts';
import { solverFor } from '../../plane/testing.ts';
import { audit } from '../../testing/sketches.ts';
import type { KnownCase } from './known.ts';

export const solveSketch = solverFor('heat-potentials');

/** The places at which the true error is above the reported one, apart from the rounding of the truth itself. */
export function uncovered(result: StudyResult, truths: KnownCase['truths'], rounding = 1e-12): string[] {
  return audit(result, truths).flatMap(({ path, miss, error }) =>
    miss <= error + rounding ? [] : [`${path}: off by ${miss}, with an error of ${error}`],
  );
}

/** What is wrong with the solution of a known case. */
export async function faultsOf({ sketch, truths }: KnownCase, tolerance: number): Promise<string[]> {
  const { result } = await solveSketch({ ...sketch, tolerance });
  return [...(result.status === 'converged' ? [] : result.warnings), ...uncovered(result, truths)];
}
