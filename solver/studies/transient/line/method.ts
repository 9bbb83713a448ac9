/** The method `heat-potentials` for plane, pipe and spherical walls. */
import type { Forecast, Run } from '../../../model/results.ts';
import type { TransientStudy } from '../../../model/transient.ts';
import { isWall } from '../../../model/walls.ts';
import type { MeshedModel, Method, Solution } from '../../method.ts';
import type { Ending } from '../common/converge.ts';
import { convergenceOrder } from '../common/estimates.ts';
import { timeGrid } from '../common/grids.ts';
import { poseInTime, type TimeProblem } from '../common/problem.ts';
import { solutionOf } from '../common/report.ts';
import { openInTime } from '../common/stored.ts';
import { march, watchOf, type Marched, type Plan } from './march.ts';
import { Recorded } from './record.ts';
import { heldAgainst, refined, resolutionOf, type Trust } from './refine.ts';
import { startOf } from './start.ts';
import { poseWall } from './wall.ts';

const [NAME, STORED_AS] = ['heat-potentials', 'heat-potentials-1d'];

/** Of steps whose count is an option. It is low, so that the count is what limits the accuracy. */
const FIXED_ORDER = 4;
/** A level is usually far better than the one before, but in about one wall of twenty some number is nearly alike on both. */
const TRUST: Trust = { contraction: 0.6, smoothShare: 0.03 };

type Marcher = (plan: Plan) => Promise<Marched>;

const freeOf = (problem: TimeProblem, marchAt: Marcher): Promise<Ending> =>
  refined<Marched>(problem, TRUST, (resolution, before) =>
    marchAt({ ...resolution, scale: before && before.range![1] - before.range![0] }),
  );

/** The runs that the options ask for, held against one that is free of them. */
async function held(problem: TimeProblem<TransientStudy>, marchAt: Marcher): Promise<{ ending: Ending; runs: Marched[] }> {
  const { study } = problem;
  const { timeSteps, lagNodes } = study.settings;
  const free = await freeOf(problem, marchAt);
  const runs: Marched[] = [];
  const plan = { ...resolutionOf(study.tolerance, 1), scale: free.scales.temperature, lagNodes };
  if (!timeSteps) runs.push(await marchAt(plan));
  for (const doublings of timeSteps?.keys() ?? []) {
    const grid = timeGrid(study, { steps: timeSteps![0], doublings });
    runs.push(await marchAt({ ...plan, order: FIXED_ORDER, accuracy: Math.min(plan.accuracy, 1e-10), grid }));
  }
  const obstacle = `the option ${timeSteps ? 'timeSteps' : 'lagNodes'} holds the resolution`;
  return { ending: heldAgainst(problem, runs.at(-1)!, free, obstacle), runs };
}

async function solve(meshed: MeshedModel, study: TransientStudy, run: Run): Promise<Solution> {
  const [problem, wall] = [await poseInTime(meshed, study, run), poseWall(meshed, study)];
  const [start, watch] = [await startOf(wall, problem.initial), watchOf(wall)];
  const marchAt: Marcher = (plan) =>
    march(wall, start, watch, { ...plan, accuracy: Math.max(plan.accuracy, Math.min(1e-8, 1e-13 * wall.contrast)) }, run);
  const isHeld = study.settings.timeSteps ?? study.settings.lagNodes;
  const { ending, runs } = isHeld ? await held(problem, marchAt) : { ending: await freeOf(problem, marchAt), runs: [] };
  const { timeSteps, lagNodes, unknowns } = ending.evidence.levels.at(-1) as Marched;
  const diagnostics = { timeSteps, lagNodes, iterations: Number(unknowns > 0), ...convergenceOrder(runs) };
  return solutionOf(problem, ending, { method: NAME, storedAs: STORED_AS, diagnostics });
}

function forecast(meshed: MeshedModel, study: TransientStudy): Forecast {
  const { layers } = poseWall(meshed, study);
  const { order } = resolutionOf(study.tolerance, 1);
  const steps = study.settings.timeSteps?.at(-1) ?? 10 + study.times.length + 3 * study.breaks.length;
  const work = layers.length + 20 * layers.filter(({ sources }) => sources.some(({ variesInSpace }) => variesInSpace)).length;
  return {
    unknowns: 2 * order * layers.length * steps,
    bytes: 5e6 + 32 * order * steps * (1 + study.probes.length),
    seconds: 0.1 + 3e-3 * steps * work,
  };
}

export const linePotentials: Method<TransientStudy> = {
  name: NAME,
  storedAs: STORED_AS,
  options: ['timeSteps', 'lagNodes'],
  takes: ['wall'],
  objection: (model) => (isWall(model) ? undefined : 'It is for 1D and 2D models.'),
  forecast,
  solve,
  open: (stored) =>
    openInTime<TransientStudy>(stored, (saved, { meshed, study }) => Recorded.open(saved, poseWall(meshed(), study))),
};
