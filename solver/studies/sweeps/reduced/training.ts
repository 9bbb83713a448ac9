/**
 * The coarse-proxy reduced basis of Etter, Fan and Ying. Pivoted QR of the coarse solutions picks the skeletons, and that of the sampled
 * entries adds to them. Only those are solved in full. Beyond the paper, fresh samples are then solved both ways; if they miss, they
 * join the skeletons and the threshold falls. The survey covers as many samples, spread over the sweep, as its skeletons call for.
 */
import type { Sample } from '../../../model/model.ts';
import { Random } from '../../../model/random.ts';
import type { Run } from '../../../model/results.ts';
import { clamp, largestOf, range } from '../../../numerics/arrays.ts';
import { pivotedBasis } from '../../../numerics/low-rank.ts';
import type { Resolution } from '../../common/linear-family.ts';
import type { MeshedModel } from '../../method.ts';
import { isOfSample, type Solver } from '../samples.ts';
import { type Formulas, isSkipped, type Question, type Setup, type Skipped, type Survey } from './bench.ts';
import type { Crew } from './crew.ts';
import { type Calibration, excessOf, type Figures, missesOf, sharesOf } from './errors.ts';
import { basesOf, companionsOf, mixingOf, type Projection, type Snapshot } from './projection.ts';
import { spreadOrder } from './spread.ts';

export interface Trained {
  readonly setup: Setup & { readonly projection: Projection; readonly calibration: Calibration };
  /** With the resolution that it is for. */
  readonly coarse: Question['coarse'];
  /** The skeletons and the checks. */
  readonly solved: ReadonlyMap<number, Figures>;
  readonly checks: number;
}

/** Shares of the tolerance: what the shared mesh is refined to, and the most that a full solve may show before it is refined again. */
const [AIM, ROUGH] = [0.3, 0.5];
/** The first threshold of the pivots, against the tolerance. */
const THRESHOLD = 0.3;
/** Against that threshold: those of the entries' pivots, of the bases, and of the skeletons that are mixed. */
const [OF_ENTRIES, OF_BASES, OF_MIXING] = [1.5, 0.3, 0.1];
const NEAR_MISS = 2;
const [RANDOM_CHECKS, WORST_CHECKS] = [12, 4];
const [LEAST_SURVEYED, MOST_SURVEYED, SURVEYED_A_SKELETON] = [80, 3000, 4];
const [MOST_ROUNDS, MOST_SKELETONS, MOST_REFINEMENTS, REFINED_AT_ONCE] = [6, 700, 8, 6];
/** Outputs that cancel more than this are left to full solves. */
const MOST_MAGNIFICATION = 1000;

export class Training {
  /** Those that the family has no answer for. */
  readonly skipped = new Map<number, Skipped>();
  /** Those at which a full-size operator was built. */
  readonly built = new Set<number>();
  private readonly crew: Crew;
  private readonly samples: readonly Sample[];
  private readonly indices: readonly number[];
  private readonly run: Run;
  private readonly order: Generator<number, undefined>;
  private readonly random = new Random(1);
  private readonly surveys = new Map<number, Survey>();
  private readonly solved = new Map<number, Snapshot & Figures>();
  private readonly stubborn = new Set<number>();
  private refinements = 0;
  private tolerance: number;
  private setup!: Setup;
  private surveyedAt: Resolution | undefined;

  constructor(crew: Crew, samples: readonly Sample[], indices: readonly number[], tolerance: number, run: Run) {
    [this.crew, this.samples, this.indices, this.tolerance, this.run] = [crew, samples, indices, tolerance, run];
    this.order = spreadOrder(samples, indices);
  }

  /** Undefined where no sample can be posed, or where the skeletons would be more than `most`. */
  async train(solver: Solver, most: number): Promise<Trained | undefined> {
    const spread = await this.begin(solver);
    if (!spread) return undefined;
    const accuracy = 0.1 * THRESHOLD * this.tolerance;
    let [threshold, skeletons] = [
      THRESHOLD * this.tolerance,
      spread.slice(0, Math.min(REFINED_AT_ONCE, Math.ceil(spread.length / 2))),
    ];
    let trained: Trained | undefined;
    await this.solveAll(skeletons);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      // Surveys can be compared only at one resolution.
      const surveyed = [...new Set([...spread, ...this.surveys.keys()])];
      if (this.setup.resolution !== this.surveyedAt) this.surveys.clear();
      this.surveyedAt = this.setup.resolution;
      await this.survey(surveyed, accuracy);
      const drawn = this.draw(new Set(skeletons), Math.min(RANDOM_CHECKS, Math.ceil(this.indices.length / 4)));
      let choice = await this.pick(skeletons, drawn, threshold, accuracy, most);
      // While the skeletons are fewer than the checks, a few more cost less than another round would.
      if (choice.picked.length < RANDOM_CHECKS + WORST_CHECKS)
        choice = await this.pick(skeletons, drawn, (threshold /= 8), accuracy, most);
      const { picked, worst, basis } = choice;
      if (picked.length > most || (trained && picked.length > MOST_SKELETONS)) break;
      await this.solveAll(picked.slice(0, 2 * REFINED_AT_ONCE));
      await this.solveAll([...picked, ...drawn, ...worst]);
      const [own, checks] = [picked, [...drawn, ...worst]].map((each) => each.filter((index) => this.solved.has(index)));
      if (own.length === 0) break;
      const setup = { ...this.setup, projection: await this.project(own, threshold) };
      const { calibration, excess } = await this.check(setup, checks);
      // With no fresh sample left, all have been solved in full, and the last checks stand.
      const known = checks.length > 0 || !trained ? calibration : trained.setup.calibration;
      trained = {
        setup: { ...setup, calibration: known },
        coarse: { basis, accuracy },
        solved: new Map(this.solved),
        checks: checks.length,
      };
      if (excess <= 1 && (checks.length > 0 || drawn.length === 0)) break;
      // A near miss is mostly cured by the checks themselves, as the worst samples are among them.
      const fall = excess < NEAR_MISS ? 0.8 : clamp(0.7 / excess ** 1.3, 0.03, 0.65);
      [threshold, skeletons] = [threshold * fall, [...own, ...checks]];
    }
    return trained;
  }

  private formulasOf(index: number): Formulas {
    return [...this.samples[index].formulas];
  }

  private take(count: number): number[] {
    return range(count).flatMap(() => this.order.next().value ?? []);
  }

  /** Notes those that were skipped, and hands on the others. */
  private sift<Outcome extends object>(
    indices: readonly number[],
    outcomes: readonly (Outcome | Skipped)[],
    kept: Map<number, Outcome>,
  ): void {
    outcomes.forEach((outcome, place) =>
      isSkipped(outcome) ? this.skipped.set(indices[place], outcome) : kept.set(indices[place], outcome),
    );
  }

  /** Makes the first resolution. Returns the reference, and some other samples. */
  private async begin(solver: Solver): Promise<number[] | undefined> {
    const [{ bench }, meshes] = [this.crew, new Map<number, MeshedModel>()];
    const unlessRefused = async <Result>(index: number, work: () => Promise<Result>): Promise<Result | undefined> => {
      try {
        return await work();
      } catch (error) {
        if (!isOfSample(error)) throw error;
        return void this.skipped.set(index, { skipped: 'refused' });
      }
    };
    this.run.progress({ stage: 'Meshing' });
    for (;;) {
      while (meshes.size < 10) {
        const index = this.order.next().value;
        if (index === undefined) break;
        await unlessRefused(index, async () => meshes.set(index, await bench.mesh(this.formulasOf(index))));
      }
      if (meshes.size === 0) return undefined;
      const [[index, reference], ...others] = meshes;
      const isBegun = await unlessRefused(index, async () => {
        const { reduction } = solver.linearMethod(reference.model, reference.model.studies[0]);
        const resolution = reduction!.begin(
          reference,
          others.map(([, other]) => other),
        );
        this.setup = { reference: this.formulasOf(index), resolution };
        await this.refineAt(index);
        await this.solveAll([index]);
        if (!this.solved.has(index)) return false;
        const magnification = await bench.magnification(this.formulasOf(index), this.solved.get(index)!);
        if (magnification > 1 && magnification < MOST_MAGNIFICATION) {
          this.tolerance /= 1.5 * magnification;
          await this.refineAt(index);
        }
        return true;
      });
      if (isBegun) break;
      meshes.delete(index);
    }
    return [...meshes.keys()];
  }

  private draw(taken: Set<number>, count: number): number[] {
    const left = this.indices.filter((index) => !taken.has(index) && !this.skipped.has(index));
    return range(Math.min(count, left.length)).flatMap(() => left.splice(Math.floor(this.random.between(0, left.length)), 1));
  }

  private async survey(indices: readonly number[], accuracy: number): Promise<void> {
    const fresh = indices.filter((index) => !this.surveys.has(index) && !this.skipped.has(index));
    if (fresh.length === 0) return;
    await this.crew.prepare(this.setup);
    const outcomes = await this.crew.map(
      'Solving coarsely',
      'survey',
      fresh.map((index) => [this.formulasOf(index), accuracy]),
    );
    const checked = outcomes.map((each) =>
      isSkipped(each) || each.every((part) => part.every(Number.isFinite)) ? each : { skipped: 'refused' as const },
    );
    this.sift(fresh, checked, this.surveys);
  }

  /** The skeletons, with these first, and the samples that they fit least well. None of `reserved` is taken. */
  private async pick(
    known: readonly number[],
    reserved: readonly number[],
    threshold: number,
    accuracy: number,
    most: number,
  ): Promise<{ picked: number[]; worst: number[]; basis: readonly Float64Array[] }> {
    await this.survey(known, accuracy);
    for (let wanted = LEAST_SURVEYED; ;) {
      const more = this.take(Math.max(0, wanted - this.surveys.size));
      await this.survey(more, accuracy);
      const picked = new Set(known.filter((index) => this.surveys.has(index) && !this.skipped.has(index)));
      const candidates = [...this.surveys.keys()].filter((index) => !reserved.includes(index) && !this.skipped.has(index));
      const misfits = new Map<number, number>();
      const [basis] = [1, OF_ENTRIES, OF_ENTRIES].map((share, kind) => {
        const ordered = [...picked, ...candidates.filter((index) => !picked.has(index))];
        const found = pivotedBasis(
          ordered.map((index) => this.surveys.get(index)![kind]),
          share * threshold,
          picked.size,
        );
        for (const pivot of found.pivots) picked.add(ordered[pivot]);
        ordered.forEach((index, place) => misfits.set(index, (misfits.get(index) ?? 0) + found.remainders[place]));
        return found.basis;
      });
      const isExhausted = more.length === 0 && wanted > this.surveys.size;
      wanted = Math.min(MOST_SURVEYED, Math.max(LEAST_SURVEYED, SURVEYED_A_SKELETON * picked.size));
      if (this.surveys.size < 0.8 * wanted && !isExhausted && picked.size <= Math.min(most, MOST_SKELETONS)) continue;
      const worst = candidates.filter((index) => !picked.has(index)).sort((a, b) => misfits.get(b)! - misfits.get(a)!);
      return { picked: [...picked], worst: worst.slice(0, WORST_CHECKS), basis };
    }
  }

  /** Whether the resolution has changed. */
  private async refineAt(index: number): Promise<boolean> {
    const last = this.setup;
    await this.crew.prepare(last);
    const [resolution] = await this.crew.map('Refining the shared mesh', 'refine', [
      [this.formulasOf(index), AIM * this.tolerance],
    ]);
    if (isSkipped(resolution)) return false;
    this.built.add(index);
    if (isSame(resolution, last.resolution)) return false;
    this.setup = { ...last, resolution };
    this.solved.clear();
    return true;
  }

  /** Refines the shared mesh where it does not serve them, and then solves them again. */
  private async solveAll(indices: readonly number[]): Promise<void> {
    for (;;) {
      const fresh = indices.filter((index) => !this.solved.has(index) && !this.skipped.has(index));
      await this.crew.prepare(this.setup);
      this.sift(
        fresh,
        await this.crew.map(
          'Solving in full',
          'solve',
          fresh.map((index) => [this.formulasOf(index)]),
        ),
        this.solved,
      );
      for (const index of this.solved.keys()) this.built.add(index);
      const shares = [...this.solved].map(([index, { outputs }]) => ({ index, share: sharesOf(outputs).worst / this.tolerance }));
      const rough = shares.filter(({ index, share }) => share > AIM && !this.stubborn.has(index)).sort((a, b) => b.share - a.share);
      if (!(rough[0]?.share > ROUGH) || this.refinements++ >= MOST_REFINEMENTS) return;
      // Where some sample cannot be helped, those that are about as good are not tried.
      if (largestOf(shares, ({ index, share }) => (this.stubborn.has(index) ? share : 0)) > 0.7 * rough[0].share) return;
      for (const { index } of rough.slice(0, REFINED_AT_ONCE)) {
        await this.refineAt(index);
        this.stubborn.add(index);
      }
    }
  }

  private async project(skeletons: readonly number[], threshold: number): Promise<Projection> {
    const [{ crew }, snapshots] = [this, skeletons.map((index) => this.solved.get(index)!)];
    this.run.progress({ stage: 'Building the basis' });
    const { blocks, anchors = [] } = crew.bench.family;
    const bases = basesOf(blocks, snapshots, anchors, OF_BASES * threshold);
    const { pivots, ...mixing } = mixingOf(snapshots, OF_MIXING * threshold);
    await crew.prepare({ ...this.setup, bases });
    const operators = await crew.map(
      'Projecting',
      'project',
      pivots.map((pivot) => [this.formulasOf(skeletons[pivot])]),
    );
    if (operators.some(isSkipped)) throw new Error('A skeleton that was solved could not be projected.');
    return { bases, mixing, operators: operators as Float64Array[], companions: companionsOf(bases, snapshots) };
  }

  private async check(setup: Setup, checks: readonly number[]): Promise<{ calibration: Calibration; excess: number }> {
    await this.crew.prepare(setup);
    const outcomes = await this.crew.map(
      'Checking',
      'reduce',
      checks.map((index) => [this.formulasOf(index)]),
    );
    const discretisation = sharesOf([...this.solved.values()].flatMap(({ outputs }) => outputs));
    const misses = outcomes.flatMap((reduced, place) => {
      const full = this.solved.get(checks[place])!;
      if (!isSkipped(reduced) && reduced.misfit < Infinity) return missesOf(full.outputs, reduced.outputs);
      return full.outputs.map((output) => ({ ...output, quantity: { ...output.quantity, error: Math.min(output.scale, 1e300) } }));
    });
    const misfit = largestOf(outcomes, (reduced) => (isSkipped(reduced) || reduced.misfit === Infinity ? 0 : reduced.misfit));
    return {
      calibration: { discretisation, reduction: sharesOf(misses), misfit },
      excess: excessOf(misses, discretisation, this.tolerance),
    };
  }
}

function isSame(first: Resolution, second: Resolution): boolean {
  const textOf = ({ header, arrays }: Resolution): string =>
    JSON.stringify([header, Object.values(arrays).map((array) => array.join())]);
  return first === second || textOf(first) === textOf(second);
}
