/** The method `shape-optimization`: a melting front as the minimiser of Lujano and Tausch's functional. */
import { formatNumber } from '../../../model/format.ts';
import type { Model } from '../../../model/model.ts';
import type { Forecast, Run } from '../../../model/results.ts';
import type { MeltingStudy } from '../../../model/transient.ts';
import { largestOf, sumOf } from '../../../numerics/arrays.ts';
import { refuseOption } from '../../common/options.ts';
import type { MeshedModel, Method, Solution } from '../../method.ts';
import type { Ending } from '../common/converge.ts';
import { poseInTime, type TimeProblem } from '../common/problem.ts';
import { solutionOf } from '../common/report.ts';
import { openInTime } from '../common/stored.ts';
import { heldAgainst, refined, resolutionOf, type Trust } from '../line/refine.ts';
import { Watch } from '../line/watch.ts';
import { gradientOf } from './adjoint.ts';
import { follow, type Followed } from './follow.ts';
import { openingOf, poseMelt, type Melt } from './melt.ts';
import { Recorded } from './record.ts';

const NAME = 'shape-optimization';
/** A level is asked for a thirtieth of the last one's error. This leaves room for a coarse level that is better than it was asked to be. */
const TRUST: Trust = { contraction: 0.25, smoothShare: 0.01 };

function objection({ bodies, background, symmetry }: Model): string | undefined {
  if (symmetry !== 'planar') return `Its front is plane, and the model is ${symmetry}. Remove "symmetry".`;
  if (background) return 'It takes no background. Remove that, and make the body as thick as the front may get.';
  return bodies.length === 1 && bodies[0].material ? undefined : 'It needs one "interval" body with a material, and no other.';
}

function checkTrial({ study }: Melt, opening: number): void {
  const { trialFront, maxIterations } = study.settings;
  if (!trialFront || opening === Infinity) return;
  const [first, last] = [opening, study.times.at(-1)!].map((t) => trialFront.at(0, 0, 0, t));
  if (Math.abs(first) > 1e-9 * Math.abs(last) && (opening === 0 || maxIterations === 0))
    refuseOption(
      study,
      'trialFront',
      `At t = ${formatNumber(opening)} s this is ${formatNumber(first)} m, but the front starts at the wall. Make it 0 then.`,
    );
}

function warningsOf({ sign }: Melt, { stop, overshoot, windows: [first] }: Followed, isHeld: boolean): string[] {
  const ending = { through: 'reaches the far end', returned: 'returns to the wall', lost: 'could be followed no further' };
  const layer = sign > 0 ? 'The melt falls below' : 'The frozen layer rises above';
  const growth = first?.mismatches.map((mismatch, node) => Math.abs(mismatch * first.clock.roots[node])) ?? [];
  return [
    ...(overshoot === undefined
      ? []
      : [
          `${layer} its melting point at the wall, by t = ${formatNumber(overshoot, 3)} s. A second front would start there, which this model does not have.`,
        ]),
    ...(stop ? [`The front ${ending[stop.cause]} at t = ${formatNumber(stop.time, 5)} s, and the steps stop there.`] : []),
    ...(isHeld &&
    growth[0] > 0.3 * largestOf(growth, Number) &&
    growth[0] * first.clock.width > 1e-3 * first.front.offset(first.clock.to)
      ? [
          'The mismatch of this front goes like 1/sqrt(t) at its start, so its true functional is infinite. That in the diagnostics is a sum over nodes.',
        ]
      : []),
  ];
}

async function endingOf(problem: TimeProblem<MeltingStudy>, melt: Melt, opening: number): Promise<Ending> {
  const { study, run, end } = problem;
  const { tolerance, settings } = study;
  const coefficientAt = (t: number): number => {
    const law = melt.lawAt(t);
    return law.type === 'open' ? law.coefficient : 0;
  };
  const plan = { opening, watch: new Watch([melt.driveAt, coefficientAt], end) };
  const free = await refined<Followed>(problem, TRUST, (resolution, before) =>
    follow(melt, { ...plan, resolution, scales: before?.scales }, run),
  );
  const [{ maxIterations }, { scales }] = [settings, free.evidence.levels.at(-1) as Followed];
  if (maxIterations === undefined) return free;
  const held = await follow(melt, { ...plan, resolution: resolutionOf(tolerance, 1), scales, maxIterations }, run);
  return heldAgainst(problem, held, free, 'the option maxIterations ends the search');
}

async function solve(meshed: MeshedModel, study: MeltingStudy, run: Run): Promise<Solution> {
  const [problem, melt, { directions, maxIterations }] = [
    await poseInTime(meshed, study, run),
    poseMelt(meshed, study),
    study.settings,
  ];
  const opening = openingOf(melt);
  checkTrial(melt, opening);
  const ending = await endingOf(problem, melt, opening);
  const level = ending.evidence.levels.at(-1) as Followed;
  const { windows, iterations, adjointSolves, stop } = level;
  const diagnostics = {
    functional: sumOf(windows, ({ clock, mismatches }) => clock.total(mismatches.map((mismatch) => mismatch ** 2 / 2))),
    ...(directions.length > 0 && { gradient: await gradientOf(melt, windows, directions, run) }),
    iterations,
    adjointSolves: adjointSolves + Number(directions.length > 0),
    windows: windows.length,
  };
  const shortfall =
    stop?.cause === 'lost'
      ? 'no speed of the front fits the heat that reaches it, which happens in a layer that is far past its melting point'
      : undefined;
  return solutionOf(problem, ending, {
    method: NAME,
    diagnostics,
    warnings: warningsOf(melt, level, maxIterations !== undefined),
    shortfall,
  });
}

function forecast(meshed: MeshedModel, study: MeltingStudy): Forecast {
  const melt = poseMelt(meshed, study);
  checkTrial(melt, openingOf(melt));
  const [windows, { order }] = [5 + study.times.length + 3 * study.breaks.length, resolutionOf(study.tolerance, 1)];
  return { unknowns: 3 * order * windows, bytes: 5e6 + 3000 * windows, seconds: 0.1 + 0.03 * windows };
}

export const shapeOptimization: Method<MeltingStudy> = {
  name: NAME,
  options: ['trialFront', 'maxIterations', 'directions'],
  takes: ['wall'],
  objection,
  forecast,
  solve,
  open: (stored) => openInTime<MeltingStudy>(stored, (saved, { meshed, study }) => Recorded.open(saved, poseMelt(meshed(), study))),
};
