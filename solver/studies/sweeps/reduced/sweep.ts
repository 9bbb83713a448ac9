/**
 * A sweep by the method `reduced-basis`. Samples of another topology get a reduced model of their own if they are many. Those that
 * no model serves within the tolerance are solved by themselves, as by `each`.
 */
import type { SteppedResult } from '../../../model/datasets.ts';
import type { Study } from '../../../model/model.ts';
import { counted } from '../../../model/places.ts';
import type { Run } from '../../../model/results.ts';
import { largestOf, range } from '../../../numerics/arrays.ts';
import type { MeshedModel, Solution } from '../../method.ts';
import { Keeper } from '../fields.ts';
import { type Outcome, type Solver } from '../samples.ts';
import { localFolder, sweepKey } from '../shelf.ts';
import { described, forEachOutcome, Gathered } from '../sweep.ts';
import { type Answer, isSkipped } from './bench.ts';
import { Crew, type Farm } from './crew.ts';
import { isHeld } from './errors.ts';
import { Journal } from './journal.ts';
import { basisSizeOf } from './projection.ts';
import { type KeptModel, storeReduced } from './stored.ts';
import { type Trained, Training } from './training.ts';

/** Fewer samples of another topology are solved by themselves. */
const LEAST_FOR_A_MODEL = 60;
const MOST_MODELS = 8;
/** `auto` gives a model up where more than this share of its samples would be skeletons. */
const MOST_SHARE_OF_SKELETONS = 0.25;
/** If so many samples miss the tolerance by themselves too, the others are not tried. */
const TRIALS = 3;

interface Served {
  readonly models: readonly (Trained & KeptModel)[];
  readonly answers: ReadonlyMap<number, Answer>;
  readonly built: ReadonlySet<number>;
  /** Those that fit no model. */
  readonly strays: readonly number[];
}

async function serve(crew: Crew, study: Study, solver: Solver, run: Run): Promise<Served> {
  const samples = study.sweep!;
  const [models, answers, built] = [[] as (Trained & KeptModel)[], new Map<number, Answer>(), new Set<number>()];
  let left = range(samples.length);
  while (models.length === 0 || (left.length >= LEAST_FOR_A_MODEL && models.length < MOST_MODELS)) {
    const training = new Training(crew, samples, left, study.tolerance, run);
    const trained = await training.train(solver, study.sweepMethod === 'auto' ? MOST_SHARE_OF_SKELETONS * left.length : Infinity);
    for (const index of training.built) built.add(index);
    if (!trained) break;
    await crew.prepare(trained.setup);
    const asked = left.filter((index) => !training.skipped.has(index));
    // The first may yet be refused, and some fields must be at hand when the sweep is opened.
    const firstSolved = asked.find((index) => trained.solved.has(index));
    const outcomes = await crew.map(
      'Solving the reduced model',
      'answer',
      asked.map((index, place) => {
        const solved = trained.solved.get(index);
        const figures = solved && { outputs: solved.outputs, warnings: solved.warnings, unknowns: solved.unknowns };
        return [[...samples[index].formulas], { figures, wantsFields: place === 0 || index === firstSolved }];
      }),
    );
    outcomes.forEach((outcome, place) =>
      isSkipped(outcome) ? training.skipped.set(asked[place], outcome) : answers.set(asked[place], outcome),
    );
    const witness = await crew.bench.reduce(trained.setup.reference);
    models.push({ ...trained, witness: isSkipped(witness) ? [] : witness.outputs.filter(isHeld) });
    left = left.filter((index) => training.skipped.get(index)?.skipped === 'topology');
  }
  return { models, answers, built, strays: left };
}

/** Undefined where no reduced model could be made, or under `auto` none that pays. */
export async function solveReducedSweep(
  first: MeshedModel,
  study: Study,
  run: Run,
  solver: Solver,
  farm?: Farm,
): Promise<Solution | undefined> {
  // Where `each` takes over, it shares this folder and removes it.
  const journal = await Journal.open(await localFolder(await sweepKey(study, first.files)));
  try {
    const solution = await solveJournaled(first, study, run, solver, journal, farm);
    if (solution || farm) await journal.clear();
    return solution;
  } catch (error) {
    await journal.flush();
    throw error;
  }
}

async function solveJournaled(
  first: MeshedModel,
  study: Study,
  run: Run,
  solver: Solver,
  journal: Journal,
  farm?: Farm,
): Promise<Solution | undefined> {
  const [gathered, samples] = [new Gathered(study), study.sweep!];
  const brief = { project: study.sweptProject!, study: study.name, files: first.files };
  const crew = new Crew(brief, solver, run, journal, farm);
  const { models, answers, built, strays } = await serve(crew, study, solver, run).finally(() => crew.close());
  if (models.length === 0) return undefined;

  const [outcomes, keeper] = [new Map<number, Outcome>(answers), new Keeper()];
  const kept = [...answers].flatMap(([index, { stored }]) => (stored ? (keeper.keep(stored), index) : []));
  const solveAlone = async (indices: readonly number[]): Promise<void> => {
    const next = indices.values();
    if (indices.length === 0) return;
    await forEachOutcome(
      first,
      { ...study, sweep: indices.map((index) => samples[index]) },
      run,
      solver,
      ({ stored, ...outcome }) => {
        const index = next.next().value!;
        outcomes.set(index, outcome);
        if (stored) kept.push(index);
        if (stored) keeper.keep(stored);
      },
    );
  };
  const missed = [...answers.keys()].filter((index) => answers.get(index)!.result.status !== 'converged');
  const trials = missed.filter((_, place) => place % Math.ceil(missed.length / TRIALS) === 0);
  await solveAlone(trials);
  const isHelped = trials.some((index) => outcomes.get(index)!.result?.status !== 'tolerance-not-met');
  const again = isHelped ? missed : trials;
  await solveAlone([
    ...range(samples.length).filter((index) => !answers.has(index)),
    ...again.filter((index) => !trials.includes(index)),
  ]);
  for (const index of samples.keys()) gathered.add(outcomes.get(index)!);

  const result = gathered.result();
  const posed = strays.filter((index) => outcomes.get(index)!.result);
  const checked = models.filter(({ checks }) => checks > 0);
  const notes = [
    models.length > 1 &&
      `The samples do not all have one topology, or move too far for one mesh, and take ${models.length} reduced models.`,
    posed.length > 0 &&
      `${counted(posed.length, 'sample')} could not share the mesh of a reduced model, and had to be solved in full. The first is at ${described(samples[posed[0]])}.`,
    again.length > 0 &&
      `At ${counted(again.length, 'sample')} the reduced model missed the tolerance, and a full solve took its place.`,
    checked.length === 0 && 'The sweep is too short for a reduced basis to gain: all its samples were solved in full.',
  ].filter((note) => typeof note === 'string');
  const diagnostics = {
    fullSolves: samples.filter((_, index) => built.has(index) || result.samples![index].solvedInFull).length,
    basisSize: largestOf(models, ({ setup }) => basisSizeOf(setup.projection)),
    ...(checked.length > 0 && { checkedError: largestOf(checked, ({ setup }) => setup.calibration.reduction.worst) }),
    checks: checked.reduce((sum, { checks }) => sum + checks, 0),
    reducedModels: models.length,
    ...(crew.resumed.size > 0 && { resumedSamples: crew.resumed.size }),
  };
  const whole: SteppedResult = { ...result, warnings: [...result.warnings, ...notes], diagnostics, sweepMethod: 'reduced-basis' };
  return { result: whole, stored: storeReduced(brief, study, models, kept, keeper.stored) };
}
