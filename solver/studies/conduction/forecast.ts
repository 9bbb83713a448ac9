/** What a solve is likely to cost, from its first mesh and its tolerance. */
import { buildSpace } from '../../boundary/space.ts';
import type { Forecast } from '../../model/results.ts';
import type { Problem } from './posing/problem.ts';

export function forecastOf(problem: Problem): Forecast {
  const { count } = buildSpace(problem.firstMesh, problem.layout);
  const digits = Math.max(1, -Math.log10(problem.study.tolerance));
  const isPlanar = problem.mesh.dimension === 2;
  const unknowns = Math.round(count * (isPlanar ? 1.5 * digits : 0.6 * digits ** 2));
  return { unknowns, bytes: 1e8 + unknowns * (isPlanar ? 1e4 : 3e4), seconds: 0.3 + unknowns * (isPlanar ? 2e-4 : 1e-3) };
}
