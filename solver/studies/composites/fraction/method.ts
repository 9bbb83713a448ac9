/**
 * The continued fraction of Bergman and Dunn (1992) for two materials of any shape. Its coefficients depend on the geometry alone.
 * The truncated problem and its dual are Galerkin methods, so between them they bound the true tensor.
 */
import { extrapolate, settle } from '../../../grid/extrapolate.ts';
import { countOf, voxelAt, type Counts } from '../../../grid/grid.ts';
import { formatBytes } from '../../../model/format.ts';
import type { CellStudy, Material, Model } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import type { Forecast, Run, StoredSolution } from '../../../model/results.ts';
import { entryOf, range, sumOf } from '../../../numerics/arrays.ts';
import { withThreads, type Threads } from '../../../numerics/threads.ts';
import { memoryLimit } from '../../memory.ts';
import type { MeshedModel, Method, Solution } from '../../method.ts';
import { constituentFractions } from '../posing/fractions.ts';
import { MULTIPLES } from '../posing/grids.ts';
import { isRefined, modesOf } from '../posing/options.ts';
import { refuseOption } from '../../common/options.ts';
import { poseCell, type CellProblem } from '../posing/problem.ts';
import { directedMaterial, periodicObjection } from '../posing/objections.ts';
import { confinedTo } from '../results/bracket.ts';
import { isotropicPart } from '../results/classical.ts';
import { Ladder, notRefined, withSolvingErrors, type Estimate } from '../results/ladder.ts';
import { localOutputs, meansUnder } from '../results/outputs.ts';
import { cellResult } from '../results/report.ts';
import { openSamples, storeSamples, type Sampler } from '../results/sampled-field.ts';
import { indicatorOf } from './indicator.ts';
import { Operator, type Pair } from './lanczos.ts';
import { modeField } from './mode-field.ts';
import { solveSides, TwoLadders } from './sides.ts';
import { Truncation } from './truncation.ts';

const NAME = 'continued-fraction';
const MOST_MODES = 4096;
/** Measured on two cores: the time of one product for one point and one component. No level is begun that would take longer than the second. */
const [POINT_SECONDS, MOST_SECONDS] = [8e-9, 60];
/** Without a load, pictures are made on grids of up to so many points. */
const PICTURE_POINTS = 3e5;

/** The host first. Undefined is a hole. */
function phasesOf({ background, bodies, cell }: Model): (Material | undefined)[] {
  const own = bodies.flatMap(({ shape, material, coating }) =>
    shape.type === 'image' ? [...shape.phases.values()] : [material, ...(coating ? [coating.material] : [])],
  );
  return [...new Set(cell?.vectors ? [background, ...own] : own)];
}

function objection(model: Model, study: CellStudy): string | undefined {
  const phases = phasesOf(model);
  if (phases.length > 2)
    return `It takes two materials, holes counting as one, and this cell has ${phases.length}. Use phantom-elements.`;
  if (study.conditions.length > 0) return 'It takes no contact resistance. Use phantom-elements or functional-equations.';
  const directed = directedMaterial(phases, study);
  return directed
    ? `It needs isotropic materials, and ${quoted(directed.name)} is not. Use phantom-elements.`
    : periodicObjection(study);
}

const bandOf = ({ flatAxes }: CellProblem, modes: number): Counts => flatAxes.map((isFlat) => (isFlat ? 0 : modes));

function costOf(problem: CellProblem, modes: number, steps: number): Forecast {
  const band = bandOf(problem, modes);
  const [points, unknowns] = [countOf(band.map((most) => 4.2 * most + 1)), countOf(band.map((most) => 2 * most + 1))];
  return {
    unknowns,
    bytes: 1.5e8 + 70 * points + 900 * unknowns,
    seconds: 0.1 + 2 * band.length ** 2 * (steps + 4) * points * POINT_SECONDS,
  };
}

/** The counts of modes to try in turn. */
function plannedModes(problem: CellProblem): number[] {
  const { study, geometry } = problem;
  const given = modesOf(study, MOST_MODES);
  if (given === undefined) {
    const first = Math.min(
      geometry.lattice.dimension === 2 ? 32 : 8,
      4 * geometry.particles.length ** (1 / geometry.lattice.dimension),
    );
    return MULTIPLES.filter(
      (modes) => modes >= Math.max(4, first) && costOf(problem, modes, 0).bytes <= memoryLimit() && modes <= MOST_MODES,
    );
  }
  const { bytes } = costOf(problem, given, 0);
  if (bytes > memoryLimit())
    refuseOption(
      study,
      'modes',
      `These would need about ${formatBytes(bytes)} of memory, and a solve may take ${formatBytes(memoryLimit())} here. Give fewer.`,
    );
  return isRefined(study) ? [...new Set([1 / 4, 3 / 8, 1 / 2, 3 / 4, 1].map((share) => Math.ceil(given * share)))] : [given];
}

function forecast(meshed: MeshedModel, study: CellStudy): Forecast {
  const problem = poseCell(meshed, study);
  const wanted = study.options.modes === undefined ? 5 + Math.max(0, Math.ceil(Math.log2(1e-3 / study.tolerance))) : 5;
  const costs = plannedModes(problem)
    .slice(0, wanted)
    .map((modes) => costOf(problem, modes, 20));
  const taken = costs.filter(({ seconds }, index) => index < 3 || seconds <= MOST_SECONDS || study.options.modes !== undefined);
  return { ...taken.at(-1)!, seconds: sumOf(taken, ({ seconds }) => seconds) };
}

/** The materials alone, which the samples of a sweep share. */
async function storeMaterials(problem: CellProblem, threads: Threads): Promise<StoredSolution> {
  const counts = bandOf(problem, problem.geometry.lattice.dimension === 2 ? 300 : 48).map((count) => count || 1);
  const { labels } = await problem.partition(counts, { accuracy: 1, breathe: () => threads.breathe() });
  const label = (fractions: readonly number[]): number => labels[voxelAt(counts, fractions)];
  return storeSamples(NAME, problem, [], { counts, label }, undefined, 0);
}

async function solveWith(problem: CellProblem, run: Run, threads: Threads): Promise<Solution> {
  const start = performance.now();
  const { study, physics, makeup, meshed } = problem;
  const [memory, refines, planned] = [meshed.memory ?? new Map<string, unknown>(), isRefined(study), plannedModes(problem)];
  const fullSolves = Number(![...memory.keys()].some((key) => key.startsWith(NAME)));
  const fractions = await constituentFractions(problem, () => threads.breathe());
  const phases = phasesOf(problem.model);
  const isFirst = makeup.constituents.map(({ material }) => phases.length > 1 && material === phases[1]);
  const valueOf = (phase: number): Pair[0] =>
    isotropicPart(physics, physics.media[makeup.constituents.findLastIndex(({ material }) => material === phases[phase])])[0];
  const pair: Pair = [valueOf(phases.length - 1), valueOf(0)];
  const posedFraction = sumOf(range(isFirst.length), (label) => (isFirst[label] ? fractions.shares[label] : 0));
  const share = Math.max(1e-13, study.tolerance * (refines ? 0.004 : 0.2));
  // A field has half the digits of its energy, and round holes the fraction gains those slowly.
  const energyShare = study.load && physics.media.every(Boolean) ? share ** 2 + 1e-15 : share;
  const fieldShare = Math.sqrt(energyShare);
  const [sides, locals, fields] = [new TwoLadders(), new Ladder(), [] as { sampler: Sampler; mean: readonly number[] }[]];
  let [obstacle, estimates, last] = [
    study.options.modes === undefined ? 'more modes would not fit in memory' : 'the count of modes is fixed',
    [] as Estimate[],
    0,
  ];
  let truncation!: Truncation;
  for (const [index, modes] of planned.entries()) {
    run.progress({ stage: `${modes} modes` });
    const band = bandOf(problem, (last = modes));
    truncation = await (entryOf(
      memory,
      `${NAME} ${modes}`,
      async () => new Truncation(new Operator(problem, band, await indicatorOf(problem, isFirst, band, threads))),
    ) as Promise<Truncation>);
    const { isExact, fraction, values } = truncation.operator.indicator;
    const found = await solveSides(
      problem,
      fractions,
      truncation,
      pair,
      energyShare,
      isExact ? 0 : 2 * (Math.abs(fraction - posedFraction) + fractions.error),
      threads,
    );
    sides.add(modes, found);
    if (study.load || (!meshed.memory && (values.length <= PICTURE_POINTS || index === 0))) {
      const means = meansUnder(problem, found.tensor);
      const sampler = await modeField(problem, truncation, pair, means.gradient, threads);
      fields.splice(0, fields.length - 1);
      fields.push({ sampler, mean: means.gradient });
      const outputs = withSolvingErrors(localOutputs(problem, means, sampler), [], fieldShare);
      locals.add(modes + 0.5, outputs);
      estimates = refines
        ? locals.judged((levels, { section }) => (section === 'probes' ? settle(levels) : extrapolate(levels, 1)))
        : outputs;
    }
    const [tensor, ...derived] = refines ? sides.judged(physics.isComplex) : found.primal;
    const bounded = found.bracket && (refines ? confinedTo(found.bracket, tensor) : { ...tensor, bounds: found.bracket.bounds });
    estimates = [bounded ?? tensor, ...derived, ...(study.load ? estimates : [])];
    const worst = locals.record(estimates, truncation.unknowns, run);
    if (study.options.modes !== undefined || index < 2 || index + 1 === planned.length) continue;
    if (worst <= study.tolerance / (index < 4 ? 20 : 1)) break;
    if (costOf(problem, planned[index + 1], 1.2 * truncation.steps).seconds > MOST_SECONDS) {
      obstacle = `${planned[index + 1]} modes would take too long; give them as "modes" in "options" to go on`;
      break;
    }
  }
  const warnings = [
    ...(refines ? [] : [notRefined(`the primal problem at ${last} modes`)]),
    ...(physics.isComplex && refines
      ? ['With lossy materials there are no bounds. The error covers the difference of the primal and the dual estimate.']
      : []),
    ...(physics.isComplex || truncation.operator.indicator.isExact
      ? []
      : [
          'The transform of these shapes comes from cut cells. The bounds allow for its estimated error, and hold as far as that estimate does.',
        ]),
  ];
  const diagnostics = { modes: last, iterations: truncation.steps, moments: await truncation.moments(threads), fullSolves };
  const findings = {
    method: NAME,
    estimates,
    unknowns: truncation.unknowns,
    passes: locals.passes,
    diagnostics,
    warnings,
    obstacle,
  };
  const [finest, before] = fields.toReversed();
  const stored = finest
    ? storeSamples(NAME, problem, finest.mean, finest.sampler, before?.sampler, fieldShare)
    : await (entryOf(memory, `materials for ${NAME}`, () => storeMaterials(problem, threads)) as Promise<StoredSolution>);
  return { result: cellResult(problem, fractions, findings, start), stored };
}

export const continuedFraction: Method<CellStudy> = {
  name: NAME,
  options: ['modes', 'refine'],
  servesSweeps: true,
  objection,
  // For one pair of materials, or for local fields, a grid with cut cells gets further in the same time.
  suits: (meshed, study) =>
    !study.load && (study.sweep !== undefined || meshed.memory !== undefined) && poseCell(meshed, study).physics.isComplex,
  isNeeded: ({ cell }) => cell!.lattice.dimension === 3 || cell!.particles.some(({ ball }) => !ball),
  forecast,
  solve: (meshed, study, run) => withThreads(run, (threads) => solveWith(poseCell(meshed, study), run, threads)),
  open: openSamples,
};
