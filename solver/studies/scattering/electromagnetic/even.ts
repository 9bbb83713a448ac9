/** The paper's own discretisation, which `elementSize` and `refinements` ask for: RWG functions on even meshes of triangles. */
import { splitInFour } from '../../../boundary/waves/mesh.ts';
import type { Run } from '../../../model/results.ts';
import { Threads } from '../../../numerics/threads.ts';
import { type Course, TOO_CLOSE } from '../common/boundary.ts';
import { converge } from '../common/converge.ts';
import { probeOrder } from '../common/estimates.ts';
import type { Level } from '../common/level.ts';
import { evenMeshOf } from './meshes.ts';
import { assemble, solveOn } from './pass.ts';
import { firstAccuracy, type Posed } from './posing.ts';

/** One more degree leaves at most a quarter of the error, even at the rim of a sheet. */
const GAIN_OVER_NEXT_DEGREE = 2;

export async function solveEvenly(posed: Posed, run: Run): Promise<Course> {
  const { problem } = posed;
  const { refinements = 0 } = problem.study.settings;
  const [levels, threads] = [[] as Level[], new Threads(run)];
  let [mesh, diagnostics] = [evenMeshOf(posed), {}];
  try {
    const ending = await converge(problem, run, async (_last, _pass, reporting) => {
      for (;;) {
        if (levels.length > 0) mesh = splitInFour(mesh);
        // Differences between the meshes must stand well clear of the operator's own error.
        const assembled = await assemble(posed, mesh, Math.min(1e-5, firstAccuracy(posed)), threads, reporting);
        if (!assembled) return TOO_CLOSE;
        const outcome = await solveOn(posed, assembled, threads, reporting);
        const { levels: own, floor } = outcome.evidence;
        ({ diagnostics } = outcome);
        const limit = levels.push(own[0]) > refinements ? 'the options fix the mesh' : undefined;
        if (refinements === 0) return { levels: [own[1], own[0]], gain: GAIN_OVER_NEXT_DEGREE, floor, limit };
        if (levels.length > 1) return { levels: [...levels], floor, limit, goesOn: true };
      }
    });
    const convergenceOrder = await probeOrder(problem, levels, run);
    return { ending, diagnostics: { ...diagnostics, ...(convergenceOrder !== undefined && { convergenceOrder }) } };
  } finally {
    threads.close();
  }
}
