/**
 * Equivalent inclusions (Rodin, 1993): the stiffness of periodic spheres from six unknowns each. It is a model, whose own
 * error is taken from variational bounds where those are close, and otherwise from finite elements on the same cell.
 */
import type { CellStudy, Model } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Forecast, Run } from '../../../model/results.ts';
import { largestGap, largestOf, leastOf } from '../../../numerics/arrays.ts';
import { identity, largestEntry, plus, type Rows } from '../../../numerics/small-matrix.ts';
import { withThreads, type Threads } from '../../../numerics/threads.ts';
import { length } from '../../../numerics/vector.ts';
import type { MeshedModel, Method, Solution } from '../../method.ts';
import { refineGrids } from '../phantom/refine.ts';
import { isIsotropic, moduliOf, stiffnessOf } from '../../common/stiffness.ts';
import { constituentFractions, summedFractions, type Fractions } from '../posing/fractions.ts';
import { gapsOf, touches, type Gap } from '../posing/gaps.ts';
import { periodicObjection, refuseOverlap, roundObjection } from '../posing/objections.ts';
import { isRefined } from '../posing/options.ts';
import { poseCell, type CellProblem } from '../posing/problem.ts';
import { bracketOf, reachOf } from '../results/bracket.ts';
import { classicalEstimates } from '../results/classical.ts';
import { notRefined, placeOf, withSolvingErrors, type Estimate } from '../results/ladder.ts';
import { localOutputs, meansUnder, tensorOutputs } from '../results/outputs.ts';
import { cellResult } from '../results/report.ts';
import { openSamples, storeSamples } from '../results/sampled-field.ts';
import { solveEigenstrains } from './eigenstrains.ts';
import { sphereField } from './sphere-field.ts';

const NAME = 'equivalent-inclusions';
/** Their interactions are one dense matrix, which must stay below 2 GiB. */
const MOST_SPHERES = 2500;

function objection(model: Model, study: CellStudy): string | undefined {
  const coated = model.bodies.find(({ coating }) => coating);
  if (coated) return `It takes no coating, and ${quoted(coated.name)} has one. Use phantom-elements.`;
  const plain = roundObjection(model, 3, 'phantom-elements') ?? periodicObjection(study);
  return (
    plain ??
    (isIsotropic(stiffnessOf(model.background!, study.name))
      ? undefined
      : 'It needs an isotropic background. Use phantom-elements.')
  );
}

function contactOf({ geometry }: CellProblem): Gap | undefined {
  const balls = geometry.particles.map(({ ball }) => ball!);
  return gapsOf(geometry.lattice, balls, 1e-6).find((gap) => touches(balls, gap));
}

function pose(meshed: MeshedModel, study: CellStudy): CellProblem {
  const problem = poseCell(meshed, study);
  const [contact, count] = [contactOf(problem), problem.geometry.particles.length];
  if (contact) refuseOverlap(problem, contact.first, contact.second, length(contact.shift) > 0);
  if (count > MOST_SPHERES)
    refuse(
      study.origin,
      `This cell has ${count} spheres, and the method takes ${MOST_SPHERES}. Use a smaller cell, or phantom-elements.`,
    );
  return problem;
}

/** Whether bounds are likely to settle the model's error. The gap of the isotropic ones foretells that of the cell's own. */
function hasCloseBounds(problem: CellProblem, fractions: Fractions): boolean {
  if (problem.study.load || !problem.physics.media.every((medium) => medium && isIsotropic(medium))) return false;
  const [upper, lower] = ['upper', 'lower'].map((end) =>
    classicalEstimates(problem, fractions)
      .get(`Hashin-Shtrikman, ${end}`)!
      .map(({ re }) => re),
  );
  return 6 * largestGap(upper, lower) < problem.study.tolerance * Math.max(...upper);
}

/** The softest and the stiffest reference give a lower and an upper bound. */
async function withBounds(
  problem: CellProblem,
  fractions: Fractions,
  estimates: readonly Estimate[],
  threads: Threads,
): Promise<Estimate[]> {
  const moduli = problem.physics.media.map((medium) => moduliOf(medium!));
  const ends: Rows[] = [];
  for (const [pick, sign] of [
    [leastOf, -1],
    [largestOf, 1],
  ] as const) {
    const { tensor, error } = await solveEigenstrains(
      problem,
      { bulk: pick(moduli, ({ bulk }) => bulk), shear: pick(moduli, ({ shear }) => shear) },
      [],
      threads,
    );
    ends.push(plus(tensor, identity(tensor.length, 6 * sign * error * largestEntry(tensor))));
  }
  const [bracket, others] = [
    bracketOf(problem.physics, ends[0], ends[1]),
    ends.map((end) => tensorOutputs(problem, fractions, end)),
  ];
  return estimates.map((estimate, index) =>
    index === 0
      ? { ...estimate, error: reachOf(bracket, estimate.numbers), bounds: bracket.bounds }
      : {
          ...estimate,
          error: estimate.error + 2 * largestOf(others, (outputs) => largestGap(outputs[index].numbers, estimate.numbers)),
        },
  );
}

async function withSecondMethod(
  problem: CellProblem,
  fractions: Fractions,
  estimates: readonly Estimate[],
  threads: Threads,
  run: Run,
): Promise<Estimate[]> {
  const settings = {
    tolerance: Math.max(problem.study.tolerance / 3, 3e-3),
    grid: undefined,
    rule: undefined,
    isRefined: true,
    mostSeconds: 30,
  };
  const second = new Map(
    (await refineGrids(problem, fractions, settings, run, threads)).estimates.map((estimate) => [placeOf(estimate), estimate]),
  );
  return estimates.map((estimate) => {
    const other = second.get(placeOf(estimate));
    return {
      ...estimate,
      error: estimate.error + (other ? other.error + largestGap(other.numbers, estimate.numbers) : estimate.scale),
    };
  });
}

async function solveWith(problem: CellProblem, run: Run, threads: Threads): Promise<Solution> {
  const start = performance.now();
  const { study, physics, geometry } = problem;
  const fractions = await constituentFractions(problem, () => threads.breathe());
  const points = study.probes.map(({ at }) => at).filter((at) => problem.labelAt(at) === 0);
  run.progress({ stage: 'Solving for the eigenstrains' });
  const model = await solveEigenstrains(problem, moduliOf(physics.media[0]!), points, threads);
  const means = meansUnder(problem, model.tensor);
  const field = await sphereField(problem, model, means.gradient, points, threads);
  const solved = withSolvingErrors(
    [...tensorOutputs(problem, fractions, model.tensor), ...localOutputs(problem, means, field)],
    [],
    model.error,
  );
  const judge = hasCloseBounds(problem, fractions) ? withBounds : withSecondMethod;
  const estimates = isRefined(study) ? await judge(problem, fractions, solved, threads, run) : solved;
  const findings = {
    method: NAME,
    estimates,
    unknowns: 6 * geometry.particles.length,
    passes: [],
    diagnostics: { iterations: model.iterations, ...(isRefined(study) && { modelError: estimates[0].error / estimates[0].scale }) },
    warnings: isRefined(study) ? [] : [notRefined('the model of one uniform eigenstrain in each sphere')],
    obstacle: 'one uniform eigenstrain in each sphere is a model that cannot be refined; phantom-elements can be',
  };
  return {
    result: cellResult(problem, fractions, findings, start),
    stored: storeSamples(NAME, problem, means.gradient, field, undefined, 1),
  };
}

function forecast(meshed: MeshedModel, study: CellStudy): Forecast {
  const problem = pose(meshed, study);
  const count = problem.geometry.particles.length;
  const solves = isRefined(study) ? 3 : 1;
  const second = isRefined(study) && !hasCloseBounds(problem, summedFractions(problem)!) ? 15 : 0;
  return {
    unknowns: 6 * count,
    bytes: 2e8 + 288 * count * count + 3e4 * count,
    seconds: 0.5 + second + solves * (4e-3 * count + 1e-5 * count * count),
  };
}

export const equivalentInclusions: Method<CellStudy> = {
  name: NAME,
  options: ['refine'],
  objection,
  suits(meshed, study) {
    const problem = poseCell(meshed, study);
    return (
      problem.geometry.particles.length <= MOST_SPHERES && !contactOf(problem) && hasCloseBounds(problem, summedFractions(problem)!)
    );
  },
  isNeeded: () => true,
  forecast,
  solve: (meshed, study, run) => withThreads(run, (threads) => solveWith(pose(meshed, study), run, threads)),
  open: openSamples,
};
