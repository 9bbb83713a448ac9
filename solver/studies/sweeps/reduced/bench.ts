/** What a reduced sweep does with one sample at a time. Each thread has a bench of its own, and all that goes in or out is plain data. */
import { logsIn } from '../../../formats/logs.ts';
import type { SteppedResult } from '../../../model/datasets.ts';
import type { Model, ProjectFiles } from '../../../model/model.ts';
import type { Project } from '../../../model/project.ts';
import { Random } from '../../../model/random.ts';
import { type Fault, Refusal } from '../../../model/refusal.ts';
import { resolveModel } from '../../../model/resolve.ts';
import type { Run, StoredSolution } from '../../../model/results.ts';
import { largestOf } from '../../../numerics/arrays.ts';
import { normalized } from '../../../numerics/low-rank.ts';
import { Threads } from '../../../numerics/threads.ts';
import type { LinearFamily, Member, Output, Resolution } from '../../common/linear-family.ts';
import { withOutputs } from '../../common/outputs/add.ts';
import { sectionsOf } from '../../common/outputs/sections.ts';
import type { MeshedModel, Method } from '../../method.ts';
import { Sampler, type Solver } from '../samples.ts';
import { addedErrorOf, type Calibration, type Figures, sharesOf, withErrors } from './errors.ts';
import {
  type BlockBasis,
  misfitOf,
  projectedOperator,
  type Projection,
  type Snapshot,
  solveReduced,
  trialVectors,
} from './projection.ts';

/** The formulas of the parameters that differ from the project's. */
export type Formulas = readonly (readonly [string, string])[];

export interface Brief {
  /** Without sweeps. */
  readonly project: Project;
  readonly study: string;
  readonly files: ProjectFiles;
}

export interface Setup {
  readonly reference: Formulas;
  readonly resolution: Resolution;
  readonly bases?: readonly BlockBasis[];
  readonly projection?: Projection;
  readonly calibration?: Calibration;
}

/** Why a family has no answer for a sample: it is not of the family, or it was refused, perhaps only by the family. */
export interface Skipped {
  readonly skipped: 'topology' | 'refused';
  readonly faults?: readonly Fault[];
}

export const isSkipped = (outcome: object): outcome is Skipped => 'skipped' in outcome;

/** What the skeletons are chosen by, each of length 1: the coarse solutions, the sampled entries, and the loads. */
export type Survey = readonly [Float64Array, Float64Array, Float64Array];

export interface Answer {
  readonly result: SteppedResult;
  readonly stored?: StoredSolution;
}

export interface Question {
  /** Those of its full solve, if it had one. */
  readonly figures?: Figures;
  readonly wantsFields?: boolean;
  /** A basis of the skeletons' coarse solutions, for a sample that may be unlike all of the sweep's. */
  readonly coarse?: { readonly basis: readonly Float64Array[]; readonly accuracy: number };
}

/** Away from all checks, a misfit has been seen to cause several times its size in error. */
const UNCHECKED_MARGIN = 8;
const SKETCH_LENGTH = 400;
const MOST_KEPT_ELEMENTS = 50_000;

function joined(vectors: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(vectors.reduce((sum, { length }) => sum + length, 0));
  vectors.reduce((start, vector) => (whole.set(normalized(vector), start), start + vector.length), 0);
  return normalized(whole);
}

/** Each entry goes to one random place with a random sign, which keeps lengths and angles about as they are. */
function sketched(vector: Float64Array): Float64Array {
  if (vector.length <= SKETCH_LENGTH) return vector;
  const [sketch, random] = [new Float64Array(SKETCH_LENGTH), new Random(1)];
  for (const value of vector) {
    const place = random.between(-SKETCH_LENGTH, SKETCH_LENGTH);
    sketch[Math.floor(Math.abs(place)) % SKETCH_LENGTH] += place < 0 ? -value : value;
  }
  return sketch;
}

export class Bench {
  private readonly brief: Brief;
  private readonly solver: Solver;
  private readonly sampler: Sampler;
  private readonly threads: Threads;
  private readonly run: Run;
  private readonly logs: ReturnType<typeof logsIn>;
  private readonly meshes = new Map<string, MeshedModel>();
  private keptElements = 0;
  private opened: { readonly setup: Setup; readonly family: LinearFamily; readonly method: Method } | undefined;

  constructor(brief: Brief, solver: Solver, { signal, threads }: Pick<Run, 'signal' | 'threads'>) {
    [this.brief, this.solver, this.logs] = [brief, solver, logsIn(brief.files)];
    this.run = { signal, threads, progress: (): void => {} };
    [this.sampler, this.threads] = [new Sampler(solver, brief.files, this.run), new Threads(this.run)];
  }

  close(): void {
    this.threads.close();
  }

  resolve(formulas: Formulas): Model {
    return resolveModel(this.brief.project, new Map(formulas), this.brief.study, this.logs);
  }

  /** Training comes back to its samples, so the first few are kept. */
  async mesh(formulas: Formulas): Promise<MeshedModel> {
    const key = JSON.stringify(formulas);
    if (this.meshes.has(key)) return this.meshes.get(key)!;
    const meshed = await this.sampler.mesh(this.resolve(formulas));
    if (!this.opened?.setup.calibration && (this.keptElements += 20 + meshed.mesh.elements.length) < MOST_KEPT_ELEMENTS)
      this.meshes.set(key, meshed);
    return meshed;
  }

  get family(): LinearFamily {
    return this.opened!.family;
  }

  async prepare(setup: Setup): Promise<void> {
    if (this.opened?.setup.resolution === setup.resolution) return void (this.opened = { ...this.opened, setup });
    const reference = await this.mesh(setup.reference);
    const method = this.solver.linearMethod(reference.model, reference.model.studies[0]);
    this.opened = { setup, method, family: method.reduction!.open(reference, setup.resolution, this.threads) };
  }

  survey(formulas: Formulas, accuracy: number): Promise<Survey | Skipped> {
    return this.withMember(formulas, async (member) => {
      const loads = sketched(joined(member.cases().flatMap(({ given, loads: own }) => [given, own])));
      const entries = normalized(member.entries());
      return [joined(await member.coarse(accuracy)), entries, loads] as const;
    });
  }

  refine(formulas: Formulas, tolerance: number): Promise<Resolution | Skipped> {
    return this.withMember(formulas, (member) => member.refine(tolerance, this.run));
  }

  solve(formulas: Formulas): Promise<(Snapshot & Figures) | Skipped> {
    return this.withMember(formulas, async (member) => {
      const [givens, entries] = [member.cases().map(({ isGiven }) => isGiven), member.entries()];
      const { states, reading } = await member.solve();
      return { givens, entries, states, outputs: reading.outputs, warnings: reading.warnings, unknowns: reading.unknowns };
    });
  }

  project(formulas: Formulas): Promise<Float64Array | Skipped> {
    const { bases } = this.opened!.setup;
    return this.withMember(formulas, async (member) => projectedOperator(bases!, await member.apply(trialVectors(bases!))));
  }

  /** By the reduced model, before its errors are known. The outputs are empty where it breaks down. */
  reduce(formulas: Formulas): Promise<(Figures & { readonly misfit: number }) | Skipped> {
    return this.withMember(formulas, async (member) => {
      const { states, misfit } = solveReduced(this.opened!.setup.projection!, member.entries(), member.cases());
      if (misfit === Infinity) return { outputs: [], warnings: [], unknowns: 0, misfit };
      const { outputs, warnings, unknowns } = await member.read(states);
      return { outputs, warnings, unknowns, misfit };
    });
  }

  /** By how much the user's own outputs magnify errors that are this share of the results' scales. At least 1. */
  async magnification(formulas: Formulas, figures: Figures): Promise<number> {
    const meshed = await this.mesh(formulas);
    const [study] = meshed.model.studies;
    const outputs = figures.outputs.map(({ place, quantity, scale }) => ({
      place,
      scale,
      quantity: scale < Infinity ? { ...quantity, error: study.tolerance * scale } : quantity,
    }));
    const { misses } = withOutputs(meshed, study, this.resultOf(meshed, figures, outputs, true));
    return largestOf(misses, ({ share }) => (share < Infinity ? share / study.tolerance : 1), 1);
  }

  /** A sample's result with all its errors, which may miss the tolerance. */
  answer(formulas: Formulas, { figures, wantsFields, coarse }: Question = {}): Promise<Answer | Skipped> {
    const { projection, calibration } = this.opened!.setup;
    const finished = (meshed: MeshedModel, own: Figures, misfit?: number): SteppedResult => {
      const outputs = withErrors(own.outputs, calibration!, misfit);
      const [study] = meshed.model.studies;
      const { result, misses } = withOutputs(meshed, study, this.resultOf(meshed, own, outputs, misfit === undefined));
      return misses.length === 0 && sharesOf(outputs).worst <= study.tolerance
        ? result
        : { ...result, status: 'tolerance-not-met' };
    };
    return this.withMember(formulas, async (member, meshed): Promise<Answer | Skipped> => {
      if (figures && !wantsFields) return { result: finished(meshed, figures) };
      const ofCoarse = coarse ? misfitOf(coarse.basis, joined(await member.coarse(coarse.accuracy))) : 0;
      const solved = solveReduced(projection!, member.entries(), member.cases());
      if (solved.misfit === Infinity) return { skipped: 'refused' };
      const [reading, misfit] = [
        await member.read(solved.states),
        coarse ? UNCHECKED_MARGIN * Math.max(ofCoarse, solved.misfit) : solved.misfit,
      ];
      return {
        result: figures ? finished(meshed, figures) : finished(meshed, reading, misfit),
        stored: wantsFields ? reading.store(addedErrorOf(calibration!, misfit)) : undefined,
      };
    });
  }

  private resultOf(
    { model, mesh }: MeshedModel,
    { warnings, unknowns }: Figures,
    outputs: readonly Output[],
    isFull: boolean,
  ): SteppedResult {
    return {
      status: 'converged',
      method: this.opened!.method.name,
      unknowns,
      seconds: 0,
      warnings: [...new Set([...mesh.warnings, ...warnings])],
      ...sectionsOf(outputs, model.studies[0].bodyResults),
      diagnostics: { fullSolves: Number(isFull) },
    };
  }

  private async withMember<Result>(
    formulas: Formulas,
    work: (member: Member, meshed: MeshedModel) => Promise<Result>,
  ): Promise<Result | Skipped> {
    await this.threads.breathe();
    try {
      const meshed = await this.mesh(formulas);
      const { family, method } = this.opened!;
      if (this.solver.linearMethod(meshed.model, meshed.model.studies[0]) !== method) return { skipped: 'topology' };
      const member = family.member(meshed);
      return member ? await work(member, meshed) : { skipped: 'topology' };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { skipped: 'refused', faults: error.faults };
    }
  }
}
