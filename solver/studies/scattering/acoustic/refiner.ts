/**
 * Solve, estimate, mark, refine. By default each pass solves three nested degrees, and refines in size and degree. With the paper's
 * options it solves one degree, bisects, and is held against earlier meshes.
 */
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { refineToward } from '../../../boundary/mesh/first-mesh.ts';
import type { Progress } from '../../../boundary/waves/operator.ts';
import type { Run, StudyResult } from '../../../model/results.ts';
import { clamp, range, sumOf } from '../../../numerics/arrays.ts';
import { Threads } from '../../../numerics/threads.ts';
import type { Assessment } from '../common/estimates.ts';
import type { Evidence, Level } from '../common/level.ts';
import { firstCells } from './first-cells.ts';
import { bisectMarked, doerflerSet, estimatorSlope, type Step } from './marking.ts';
import { assemble, type Assembled, type Solved, solveOn } from './pass.ts';
import type { Posed } from './posing.ts';
import { accuracyOf, FINEST_ACCURACY, fixedDegreeOf, magnificationOf } from './resolution.ts';
import { buildSpace } from './spaces.ts';
import { probeClearance, steer } from './steering.ts';

const PAPERS_MARKING = 0.9;
/** An earlier mesh counts as a coarser level once its estimator is this much larger. */
const ESTIMATOR_STEP = 1.4;
/** An estimator that falls less than this is one of rounding, or of a mesh that is far too coarse. */
const SLOWEST = 0.7;
/** Away from the surface, outputs that are seen to close in quickly keep this share of what the estimator leaves of the whole step. */
const LEAST_SHARE = 0.3;

interface Kept extends Assembled {
  readonly domains: string;
  readonly estimators: readonly number[];
}

export class Refiner {
  private readonly posed: Posed;
  private readonly isPapers: boolean;
  private readonly threads: Threads;
  private readonly history: (Step & { readonly level: Level })[] = [];
  private mesh: CellMesh;
  private dataError = 0;
  private accuracy: number;
  private assembled: Assembled | undefined;
  private solved: Solved | undefined;
  private solves = 0;
  /** Of the nested levels. A sample that shares an operator takes those of the one that made it. */
  private estimators: readonly number[] = [];

  constructor(posed: Posed, run: Run) {
    const { problem, surroundings, sourcePoints } = posed;
    this.posed = posed;
    this.isPapers = fixedDegreeOf(problem.study, surroundings.dimension) !== undefined;
    const kept = this.isShareable ? problem.reuse.kept<Kept>() : undefined;
    const mesh = kept?.equations.space.mesh;
    // A source near a wall needs cells of its own.
    this.assembled = mesh && kept.domains === this.domains && refineToward(mesh, sourcePoints) === mesh ? kept : undefined;
    this.threads = this.assembled?.threads ?? new Threads(run);
    this.accuracy = this.assembled?.accuracy ?? accuracyOf(posed);
    if (this.assembled) [this.mesh, this.estimators] = [mesh!, kept!.estimators];
    else ({ mesh: this.mesh, dataError: this.dataError } = firstCells(posed));
  }

  /** Whether other samples of a sweep may have the same operator. The data of walls that move or push are part of it. */
  private get isShareable(): boolean {
    return !this.posed.problem.isDrivenByWalls && !this.isPapers;
  }

  private get domains(): string {
    return [...this.posed.domains.keys()].join();
  }

  async next(last: Assessment | undefined, run: Run): Promise<Evidence | string> {
    const onProgress: Progress = (stage, fraction) => run.progress({ stage, fraction });
    // Of the error that no level shows, only the operator's own part can be lessened.
    const roughExcess = last ? (last.floorExcess * magnificationOf(this.posed) * this.solved!.roughness) / this.floor : 0;
    const isTooRough = roughExcess > 0.3 && this.accuracy > FINEST_ACCURACY[this.mesh.dimension];
    if (isTooRough) this.accuracy = Math.max(FINEST_ACCURACY[this.mesh.dimension], (0.05 * this.accuracy) / roughExcess);
    const isRefined = last !== undefined && (this.isPapers || last.excess - roughExcess > 0.7 || !isTooRough);
    const obstacle = await this.pass(isRefined ? await this.refined(last) : this.mesh, last !== undefined, onProgress);
    if (obstacle || !this.isPapers) return obstacle ?? this.evidenceOf(this.solved!.levels, this.estimators);
    return (this.history.length < 2 && (await this.pass(await this.refined(), true, onProgress))) || this.papersEvidence();
  }

  finish(): StudyResult['diagnostics'] {
    const { problem } = this.posed;
    const { iterations, fields } = this.solved!;
    const { assembled, domains, estimators } = this;
    if (assembled && this.isShareable && this.dataError === 0)
      problem.reuse.keep({ ...assembled, domains, estimators } satisfies Kept);
    const slope = estimatorSlope(this.history);
    return {
      elements: fields[0].solvedCells,
      iterations,
      ...(this.solves > 0 && { estimator: estimators.at(-1)! * this.posed.scaling.unit ** (this.mesh.dimension / 2 - 1) }),
      ...(slope !== undefined && { estimatorSlope: slope }),
      ...(problem.reuse.isInSweep && { fullSolves: Math.min(1, this.solves) }),
    };
  }

  close(): void {
    this.threads.close();
  }

  private async refined(last?: Assessment): Promise<CellMesh> {
    const { posed, mesh } = this;
    const squares = await this.solved!.indicators();
    if (last && !this.isPapers) return steer(posed, mesh, squares, this.solved!.fields, last);
    const ofCells = range(mesh.cells.length).map((cell) => squares[0][2 * cell]);
    return bisectMarked(mesh, doerflerSet(ofCells, posed.problem.study.settings.marking ?? PAPERS_MARKING));
  }

  /** Gives the obstacle, if the mesh cannot be solved. */
  private async pass(mesh: CellMesh, isNew: boolean, onProgress: Progress): Promise<string | undefined> {
    const { posed, accuracy, threads } = this;
    if (isNew || !this.assembled) {
      this.assembled = undefined;
      const assembled = await assemble(posed, buildSpace(posed, mesh, !this.isPapers), accuracy, threads, onProgress);
      if (typeof assembled === 'string') return assembled;
      this.assembled = assembled;
      this.solves++;
    }
    [this.mesh, this.solved] = [mesh, await solveOn(posed, this.assembled, onProgress)];
    if (this.solves === 0) return undefined;
    this.estimators = (await this.solved.indicators()).map((squares) => Math.sqrt(sumOf(squares, Number)));
    this.history.push({ elements: mesh.cells.length, estimator: this.estimators.at(-1)!, level: this.solved.levels.at(-1)! });
    return undefined;
  }

  /** A wall that is moved changes a wave's phase, and the field round a small body by its share of the size. */
  private get floor(): number {
    const { posed } = this;
    return magnificationOf(posed) * this.solved!.roughness + this.dataError + 4 * posed.kappa * posed.deviation;
  }

  /**
   * The estimator says how quickly the levels close in. An error goes as the estimator close to the surface, and up to its square
   * further off. The step from the coarsest of three levels counts too, as the last one may be small by symmetry or by luck.
   */
  private evidenceOf(levels: readonly Level[], estimators: readonly number[]): Evidence {
    const nearness = clamp((2.5 - probeClearance(this.posed, this.mesh)) / 2, 0, 1);
    const leftOf = (level: number): number => {
      const contraction = Math.min(SLOWEST, (estimators.at(-1)! / estimators.at(level)! || 0) ** (1.5 - nearness / 2));
      return ((1 + nearness / 2) * contraction) / (1 - contraction);
    };
    const gain = Math.max(leftOf(-2), this.solves === 0 || this.isPapers ? 0.7 : 0.2 + nearness / 2);
    if (levels.length < 3) return { levels, gain: 2 * gain, floor: this.floor };
    const factor = leftOf(0);
    const leastFactor = nearness < 1 && !this.isPapers ? LEAST_SHARE * factor : factor;
    return { levels, gain, checks: [{ level: levels[0], factor, leastFactor }], floor: this.floor };
  }

  private papersEvidence(): Evidence {
    const { history } = this;
    const { stopAtElements } = this.posed.problem.study.settings;
    const coarser = (step: Step): (typeof history)[number] | undefined =>
      history.findLast(({ elements, estimator }) => elements < step.elements && estimator >= ESTIMATOR_STEP * step.estimator);
    const finest = history.at(-1)!;
    const middle = coarser(finest) ?? history[0];
    const steps = [coarser(middle) ?? [], middle, finest].flat();
    const evidence = this.evidenceOf(
      steps.map(({ level }) => level),
      steps.map(({ estimator }) => estimator),
    );
    if (stopAtElements === undefined) return evidence;
    return finest.elements < stopAtElements
      ? { ...evidence, goesOn: true }
      : { ...evidence, limit: 'stopAtElements ends the refinement' };
  }
}
