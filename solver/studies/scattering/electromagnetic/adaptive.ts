/** Solves on three nested levels, and refines in size, degree and layers until the tolerance is met. */
import { refine } from '../../../boundary/adaptivity/refinement.ts';
import { type CellMesh, LEAST_DEGREE } from '../../../boundary/mesh/cell-mesh.ts';
import type { Run } from '../../../model/results.ts';
import { largestOf } from '../../../numerics/arrays.ts';
import { complex } from '../../../numerics/complex.ts';
import { Threads } from '../../../numerics/threads.ts';
import { type Course, TOO_CLOSE } from '../common/boundary.ts';
import { converge } from '../common/converge.ts';
import type { Assessment } from '../common/estimates.ts';
import { wouldFit } from './cost.ts';
import { type Goal, indicatorsOf } from './indicators.ts';
import { loadOf } from './loads.ts';
import { smallnessOf } from './low-frequency.ts';
import { firstMeshOf, startingMesh, withDipoles } from './meshes.ts';
import { assemble, type Assembled, type Outcome, solveOn } from './pass.ts';
import { FINEST_ACCURACY, firstAccuracy, type Posed } from './posing.ts';

const MOST_ADJOINTS = 6;
/** A dipole that has some of every direction, and no mirror symmetry. */
const OBLIQUE = [complex(0.7, 0.2), complex(-0.2, 0.6), complex(0.4, -0.5)];

async function goalsOf(
  { problem, equations }: Posed,
  { system, solver, operator }: Assembled,
  { drives }: Outcome,
  last: Assessment,
): Promise<Goal[]> {
  const excessOf = (isCounted: (place: readonly string[]) => boolean): number =>
    largestOf(last.measurements, ({ place, error, allowed }) => (isCounted(place) ? error / allowed : 0));
  const probes = problem.study.probes
    .map((probe, index) => ({
      probe,
      region: problem.probeRegions[index],
      weight: excessOf((place) => place[0] === 'probes' && place[1] === probe.name),
    }))
    .filter(({ weight }) => weight > 0.7)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_ADJOINTS);
  const loads = probes.map(({ probe, region }) =>
    loadOf(
      problem,
      equations,
      system,
      [{ region, source: { type: 'point', at: probe.at, value: OBLIQUE, origin: probe.origin } }],
      1e-3,
    ),
  );
  const adjoints = loads.length > 0 ? (await solver.solve(loads, { tolerance: Math.max(operator.accuracy, 1e-3) })).solutions : [];
  const weight = excessOf((place) => place[0] !== 'probes') / drives.length;
  return [
    ...drives.map((solution) => ({ solution, adjoint: solution, weight })),
    ...adjoints.map((adjoint, index) => ({ solution: drives[0], adjoint, weight: probes[index].weight / adjoints.length })),
  ];
}

/** What serves every sample of a sweep that changes only the sources. */
interface Kept {
  readonly assembled: Assembled;
  readonly threads: Threads;
}

/** Each pass aims at this share of the tolerance, as one pass too many costs more than a mesh that is a little too fine. */
const AIM = 0.5;
/** Below this radius in radians, an error that rises is that of low frequency. */
const SMALL = 1e-3;

/** The kept operator, unless a dipole has come so near that it needs cells of its own. */
function keptFor(posed: Posed): Kept | undefined {
  const kept = posed.problem.reuse.kept<Kept>();
  const mesh = kept?.assembled.system.space.mesh;
  return mesh && withDipoles(posed, mesh) === mesh ? kept : undefined;
}

export async function solveAdaptively(posed: Posed, run: Run): Promise<Course> {
  const { problem, equations } = posed;
  const kept = keptFor(posed);
  const threads = kept?.threads ?? new Threads(run);
  let assembled = kept?.assembled;
  let [accuracy, fullSolves] = [assembled?.operator.accuracy ?? firstAccuracy(posed), 0];
  let outcome: Outcome | undefined;
  let leastExcess = Infinity;
  const nextMesh = async (last: Assessment): Promise<CellMesh> => {
    const { system } = assembled!;
    if (system.space.mesh.cells[0].degrees[0] < LEAST_DEGREE) return startingMesh(posed);
    const isRough = last.floorExcess > 0.3 && accuracy > FINEST_ACCURACY;
    if (isRough) accuracy = Math.max(FINEST_ACCURACY, (0.05 * accuracy) / last.floorExcess);
    if (isRough && last.excess - last.floorExcess < 0.7) return system.space.mesh;
    const goals = await goalsOf(posed, assembled!, outcome!, last);
    return refine(system.space.mesh, indicatorsOf(equations, system, goals), last.excess / AIM);
  };
  try {
    const ending = await converge(problem, run, async (last, _, reporting) => {
      if (last && smallnessOf(equations) < SMALL && last.excess > leastExcess)
        return 'the model is so small against the wavelength that finer cells only add rounding. A higher frequency would do better';
      leastExcess = Math.min(leastExcess, last?.excess ?? Infinity);
      if (last || !assembled) {
        const mesh = last ? await nextMesh(last) : firstMeshOf(posed);
        if (last && !wouldFit(posed, mesh, accuracy)) return 'the next mesh would not fit in memory';
        assembled = await assemble(posed, mesh, accuracy, threads, reporting);
        fullSolves = 1;
      }
      if (!assembled) return TOO_CLOSE;
      outcome = await solveOn(posed, assembled, threads, reporting);
      return outcome.evidence;
    });
    problem.reuse.keep(assembled && ({ assembled, threads } satisfies Kept));
    return { ending, diagnostics: { ...outcome!.diagnostics, ...(problem.reuse.isInSweep && { fullSolves }) } };
  } finally {
    threads.close();
  }
}
