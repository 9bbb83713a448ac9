/**
 * Solves a wave system on its nested levels, by GMRES on the scaled matrix. The preconditioner is the factored matrix where that
 * pays; otherwise a factored coarse space, followed by overlapping patches. An iteration that has cost as much as the factors would
 * gives way to them.
 */
import { accumulate, innerProduct, largestOf, range, sumOf } from '../../numerics/arrays.ts';
import { solveWithFactor } from '../../numerics/complex-factor.ts';
import { complexZeros } from '../../numerics/complex-matrix.ts';
import { entriesOf } from '../../numerics/matrix.ts';
import type { Threads } from '../../numerics/threads.ts';
import { withScratch } from '../../numerics/wasm.ts';
import { storeDistant } from './coarse.ts';
import { type Factored, factorEntries } from './direct.ts';
import { bytesToFactor, COARSE_COPIES, MOST_COARSE, secondsToFactor, STREAMING, USUAL_ITERATIONS } from './forecast.ts';
import { type ComplexVector, GIVEN } from './form.ts';
import { iterate, type VectorMap, type WaveSolutions } from './iteration.ts';
import { applyWaves, type Progress, type WaveOperator } from './operator.ts';
import { buildPatches, type Patches, solveWavePatch } from './patches.ts';
import { inGroups, interleave, separate } from './products.ts';

export interface SolveOptions {
  /** By default the finest. */
  readonly level?: number;
  /** For the relative error that the iteration leaves. */
  readonly tolerance: number;
  readonly isTransposed?: boolean;
  /** Such as a coarser level's solutions: one for each right-hand side, or none. */
  readonly starts?: readonly ComplexVector[];
  readonly onProgress?: Progress;
}

/** Factors of fewer unknowns are quick enough in f64. */
const LEAST_ROUGH = 1200;
const MOST_ITERATIONS = 1500;
/** Right-hand sides that iterate together. */
const MOST_TOGETHER = 16;

/** In place of the unknowns that it has; the others become zero. */
function solveDirectly(
  { unknowns, factor }: Factored,
  count: number,
  vectors: readonly ComplexVector[],
  isTransposed: boolean,
): ComplexVector[] {
  return withScratch(() => {
    const [values, own] = [complexZeros(count, vectors.length), unknowns.subarray(0, count)];
    interleave(vectors, entriesOf(values), own);
    solveWithFactor(factor, values, isTransposed);
    return separate(entriesOf(values), vectors.length, vectors[0].length / 2, own);
  });
}

export class WaveSolver {
  private readonly operator: WaveOperator;
  private readonly threads: Threads;
  /** The unknowns by level, and within one as the leaves have them; and how many each level has. */
  private readonly order: Int32Array;
  private readonly ends: readonly number[];
  private whole: Factored | undefined;
  private parts: { readonly coarse: Factored | undefined; readonly patches: Patches } | undefined;
  /** Forecast, not measured, so that choices never depend on the machine. */
  private secondsIterated = 0;

  constructor(operator: WaveOperator, threads: Threads) {
    this.operator = operator;
    this.threads = threads;
    const { size, levels = new Uint8Array(size) } = operator.system;
    const all = [...new Set([...operator.stored.leaves.flatMap(({ rows }) => [...rows]), ...range(size)])].filter(
      (each) => levels[each] !== GIVEN,
    );
    this.order = Int32Array.from(all.sort((a, b) => levels[a] - levels[b]));
    this.ends = range(largestOf(all, (each) => levels[each]) + 1).map((level) =>
      sumOf(all, (each) => Number(levels[each] <= level)),
    );
  }

  async solve(rightSides: readonly ComplexVector[], options: SolveOptions): Promise<WaveSolutions> {
    const outcomes: WaveSolutions[] = [];
    for (let first = 0; first < rightSides.length; first += MOST_TOGETHER) {
      const starts = options.starts?.slice(first, first + MOST_TOGETHER);
      outcomes.push(
        await this.solveTogether(rightSides.slice(first, first + MOST_TOGETHER), { ...options, starts }, rightSides.length - first),
      );
    }
    return {
      solutions: outcomes.flatMap(({ solutions }) => solutions),
      iterations: largestOf(outcomes, ({ iterations }) => iterations),
      residual: largestOf(outcomes, ({ residual }) => residual),
    };
  }

  private async solveTogether(
    rightSides: readonly ComplexVector[],
    options: SolveOptions,
    remaining: number,
  ): Promise<WaveSolutions> {
    const { tolerance, isTransposed = false, onProgress } = options;
    const level = Math.min(options.level ?? Infinity, this.ends.length - 1);
    const [count, multiply] = [this.ends[level], this.productOn(level, isTransposed)];
    const scaled = rightSides.map((vector) => this.scaled(vector, level, 1));
    const secondsEach = (vectors: number): number => 2 * STREAMING * this.operator.bytes * (0.7 + 0.3 * vectors);
    const budget = this.secondsToFactor() - this.secondsIterated;
    let outcome: WaveSolutions | undefined;
    if (!this.whole && budget > (this.parts ? 0 : USUAL_ITERATIONS * secondsEach(remaining))) {
      const precondition = await this.preconditionerOn(level, isTransposed, onProgress);
      const mostIterations = Math.min(MOST_ITERATIONS, Math.ceil(budget / secondsEach(rightSides.length)));
      const onIteration = (excess: number): void =>
        onProgress?.('Iterating', Math.max(0, 1 - Math.log(excess) / Math.log(1 / tolerance)));
      const starts = options.starts?.map((vector) => this.scaled(vector, level, -1));
      outcome = await iterate({ multiply, precondition, tolerance, mostIterations, onIteration }, scaled, starts);
      this.secondsIterated += (outcome.iterations + 2) * secondsEach(rightSides.length);
    }
    if (!outcome || (outcome.residual > tolerance && budget < Infinity)) {
      const whole = (this.whole ??= await this.factorWhole(onProgress));
      const precondition: VectorMap = async (vectors) => solveDirectly(whole, count, vectors, isTransposed);
      outcome = await iterate({ multiply, precondition, tolerance, mostIterations: 40 }, scaled);
    }
    return { ...outcome, solutions: outcome.solutions.map((vector) => this.scaled(vector, level, 1)) };
  }

  /** Infinite where the factors do not fit, or the entries are not at hand. */
  private secondsToFactor(): number {
    const { system, bytes, memory, isCompressed } = this.operator;
    const fits = this.order.length < 3000 || bytes + bytesToFactor(this.order.length, system.isSymmetric) < memory;
    return fits && !isCompressed ? secondsToFactor(this.order.length, system.isSymmetric) : Infinity;
  }

  /** Times a power of the scales, and zero outside the level. */
  private scaled(vector: ComplexVector, level: number, power: 1 | -1): ComplexVector {
    const [result, { scales }] = [new Float64Array(vector.length), this.operator];
    for (const unknown of this.order.subarray(0, this.ends[level])) {
      const factor = power > 0 ? scales[unknown] : 1 / scales[unknown];
      result[2 * unknown] = factor * vector[2 * unknown];
      result[2 * unknown + 1] = factor * vector[2 * unknown + 1];
    }
    return result;
  }

  private productOn(level: number, isTransposed: boolean): VectorMap {
    const scale = (vector: ComplexVector): ComplexVector => this.scaled(vector, level, 1);
    return async (vectors) => (await applyWaves(this.operator, vectors.map(scale), this.threads, isTransposed)).map(scale);
  }

  /** In f32 if refinement then converges quickly from a rough vector, which has a part in every direction. */
  private async factorWhole(onProgress?: Progress): Promise<Factored> {
    const { operator, order, ends, threads } = this;
    const factor = (isRough: boolean): Promise<Factored> =>
      factorEntries(operator, order, ends, isRough, threads, (fraction) => onProgress?.('Factoring', fraction));
    const hasRoomFor = (copies: number): boolean =>
      operator.bytes + copies * bytesToFactor(order.length, operator.system.isSymmetric) < operator.memory;
    if (order.length < LEAST_ROUGH || (operator.isPrecise && hasRoomFor(2))) return factor(false);
    const rough = await factor(true);
    let error: ComplexVector = new Float64Array(2 * operator.system.size);
    for (const unknown of order) error.set([Math.sin(unknown * unknown), Math.cos(3 * unknown * unknown)], 2 * unknown);
    for (let step = 0; step < 3; step++) {
      const [missed] = solveDirectly(rough, order.length, await this.productOn(ends.length - 1, false)([error]), false);
      accumulate(missed, error, -1);
      if (innerProduct(missed, missed) < 0.01) return rough;
      error = missed;
    }
    return hasRoomFor(3) ? factor(false) : rough;
  }

  /** The largest of the coarser levels, or else the marked unknowns, that costs less than it is likely to save. */
  private async factorCoarse(onProgress?: Progress): Promise<Factored | undefined> {
    const { operator, order, ends, threads } = this;
    const { system, bytes, stored, isCompressed, isSingle, scales } = operator;
    const marked = order.subarray(0, ends[0]).filter((unknown) => system.coarse?.[unknown]);
    const unknowns = [
      ...ends
        .slice(0, -1)
        .reverse()
        .map((end) => order.subarray(0, end)),
      marked,
    ].find(
      ({ length }, index) =>
        length <= MOST_COARSE &&
        bytes + (isSingle ? 1 : 2) * COARSE_COPIES * bytesToFactor(length, system.isSymmetric) < 0.9 * operator.memory &&
        (index === ends.length - 1 || secondsToFactor(length, system.isSymmetric) < 1.2 * USUAL_ITERATIONS * STREAMING * bytes),
    );
    if (!unknowns?.length) return undefined;
    const distant = isCompressed
      ? await storeDistant(operator, unknowns, threads, (fraction) => onProgress?.('Preconditioning', fraction))
      : undefined;
    const cuts = [...ends.filter((end) => end < unknowns.length && unknowns !== marked), unknowns.length];
    return factorEntries({ stored, distant, scales }, unknowns, cuts, isSingle, threads, (fraction) =>
      onProgress?.('Factoring', fraction),
    );
  }

  private async preconditionerOn(level: number, isTransposed: boolean, onProgress?: Progress): Promise<VectorMap> {
    const { operator, threads, ends } = this;
    this.parts ??= {
      coarse: await this.factorCoarse(onProgress),
      patches: await buildPatches(operator, ends.length, threads, (fraction) => onProgress?.('Preconditioning', fraction)),
    };
    const { coarse, patches } = this.parts;
    const onPatches: VectorMap = (vectors) =>
      inGroups(vectors, async (group) => {
        interleave(group, patches.input);
        patches.output.fill(0, 0, group.length * group[0].length);
        await threads.forEach(solveWavePatch, patches, patches.patches.length, { width: group.length, isTransposed, level });
        return separate(patches.output, group.length, operator.system.size);
      });
    if (!coarse) return onPatches;
    const [count, multiply] = [Math.min(coarse.unknowns.length, ends[level]), this.productOn(level, isTransposed)];
    const onCoarse: VectorMap = async (vectors) => solveDirectly(coarse, count, vectors, isTransposed);
    if (count === ends[level]) return onCoarse;
    return async (vectors) => {
      const guesses = await onCoarse(vectors);
      const rests = (await multiply(guesses)).map((product, system) =>
        vectors[system].map((value, index) => value - product[index]),
      );
      (await onPatches(rests)).forEach((change, system) => accumulate(guesses[system], change));
      return guesses;
    };
  }
}
