/** The passes of a solve to a tolerance. */
import { refine } from '../../../boundary/adaptivity/refinement.ts';
import { type CellMesh, LEAST_DEGREE } from '../../../boundary/mesh/cell-mesh.ts';
import { refineToward } from '../../../boundary/mesh/first-mesh.ts';
import type { Run } from '../../../model/results.ts';
import { Threads } from '../../../numerics/threads.ts';
import { memoryLimit } from '../../memory.ts';
import { type Course, TOO_CLOSE } from '../common/boundary.ts';
import { converge } from '../common/converge.ts';
import type { Assessment } from '../common/estimates.ts';
import type { Evidence } from '../common/level.ts';
import { costOf } from './cost.ts';
import { firstCells, type FirstCells, sourcePoints } from './first-cells.ts';
import { accuracyFor, assemble, type Assembled, FINEST_ACCURACY, type Solved, solveLevels } from './pass.ts';
import { spacesOn } from './spaces.ts';
import { indicatorsOf } from './steering.ts';
import type { ElasticProblem } from './walls.ts';

/** What the next sample of a sweep may use again. The threads hold its memory. */
interface Kept {
  readonly assembled: Assembled;
  readonly threads: Threads;
}

/** Each pass aims at this share of the tolerance, as one pass too many costs more than a mesh that is a little too fine. */
const AIM = 0.4;
/**
 * Beyond what the rate of the levels gives, these shares of the steps from the coarsest and the middle one count as error. On a
 * symmetric cell every second degree does little, and at a singular edge the last step leaves as much again.
 */
const SHARES_OF_STEPS = [0.02, 0.8];

function evidenceOf({ levels, floor }: Solved, mesh: CellMesh, dataError: number): Evidence {
  // A cell of a lower degree has only two levels.
  if (mesh.cells.some(({ degrees }) => Math.min(...degrees) < LEAST_DEGREE))
    return { levels: [levels[0], levels[2]], gain: 1, floor: floor + dataError };
  return { levels, checks: SHARES_OF_STEPS.map((factor, level) => ({ level: levels[level], factor })), floor: floor + dataError };
}

/** The loads of walls are part of the operator, and a source near a wall needs cells of its own. */
function keptFor(problem: ElasticProblem): Kept | undefined {
  const kept = problem.isDrivenByWalls ? undefined : problem.reuse.kept<Kept>();
  if (!kept) return undefined;
  const { mesh } = kept.assembled.system.spaces;
  return refineToward(mesh, sourcePoints(problem)) === mesh ? kept : undefined;
}

export async function solveToTolerance(problem: ElasticProblem, base: FirstCells, run: Run): Promise<Course> {
  const kept = keptFor(problem);
  const threads = kept?.threads ?? new Threads(run);
  const first = kept ? { mesh: kept.assembled.system.spaces.mesh, dataError: 0 } : firstCells(problem, base);
  let [assembled, solved, { mesh }] = [kept?.assembled, undefined as Solved | undefined, first];
  let [accuracy, fullSolves] = [assembled?.operator.accuracy ?? accuracyFor(problem, mesh), 0];

  async function next(last: Assessment | undefined, _: number, own: Run): Promise<Evidence | string> {
    if (last || !assembled) {
      let finer = mesh;
      if (last) {
        const { excess, floorExcess } = last;
        if (floorExcess > 0.3) accuracy = Math.max(FINEST_ACCURACY, (0.1 * accuracy) / floorExcess);
        if (excess - floorExcess > 0.7)
          finer = refine(mesh, indicatorsOf(problem, assembled!.system.spaces, await solved!.energies(), last), excess / AIM);
      }
      const spaces = spacesOn(problem, finer);
      if (last && costOf(problem, spaces, accuracy)(1).bytes > memoryLimit()) return 'the next mesh would not fit in memory';
      threads.reuse();
      assembled = await assemble(problem, spaces, accuracy, threads, own);
      if (!assembled) return TOO_CLOSE;
      [mesh, fullSolves] = [finer, fullSolves + 1];
    }
    solved = await solveLevels(problem, assembled, threads, own);
    return evidenceOf(solved, mesh, first.dataError);
  }

  try {
    const ending = await converge(problem, run, next);
    problem.reuse.keep(assembled && !problem.isDrivenByWalls ? { assembled, threads } : undefined);
    return {
      ending,
      diagnostics: { elements: mesh.cells.length, ...(problem.reuse.isInSweep && { fullSolves: Math.min(1, fullSolves) }) },
    };
  } finally {
    threads.close();
  }
}
