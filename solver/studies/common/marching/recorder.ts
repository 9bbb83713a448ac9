/** Rows at the times that are asked for, interpolated between a method's own steps as it takes them. */
import { accumulate } from '../../../numerics/arrays.ts';
import { lagrangeWeights } from '../../../numerics/polynomials.ts';
import type { Level, Problem } from './level.ts';
import { traceTimes } from './problem.ts';

/** Takes rows at rising times, and gives them at `wanted`, each from `points` neighbours. It holds no more than those. */
export class Resampler {
  readonly rows: Float64Array[] = [];
  private readonly wanted: readonly number[];
  private readonly points: number;
  private readonly times: number[] = [];
  private readonly recent: Float64Array[] = [];

  constructor(wanted: readonly number[], points: number) {
    [this.wanted, this.points] = [wanted, points];
  }

  get isDone(): boolean {
    return this.rows.length === this.wanted.length;
  }

  /** The row is copied. */
  add(t: number, row: Float64Array): void {
    const { times, recent, points } = this;
    const kept = recent.length < points ? new Float64Array(row.length) : recent.shift()!;
    kept.set(row);
    recent.push(kept);
    if (times.push(t) > points) times.shift();
    if (times.length === points) this.emit(times[points >> 1]);
  }

  /** The rest is taken from the last rows, which must reach as far as is wanted. */
  finish(): Float64Array[] {
    this.emit(Infinity);
    return this.rows;
  }

  private emit(until: number): void {
    const { rows, wanted, times, recent } = this;
    while (rows.length < wanted.length && wanted[rows.length] <= until) {
      const row = new Float64Array(recent[0].length);
      lagrangeWeights(times, wanted[rows.length]).forEach((weight, index) => weight && accumulate(row, recent[index], weight));
      rows.push(row);
    }
  }
}

/** Give it the row at t = 0, and then that of each step or of every few, until it `isDone` or at least to the last time. */
export class Recorder {
  private readonly steps: Resampler;
  private readonly trace: Resampler;

  constructor(problem: Problem, points = 8) {
    [this.steps, this.trace] = [new Resampler(problem.study.times, points), new Resampler(traceTimes(problem), points)];
  }

  get isDone(): boolean {
    return this.steps.isDone;
  }

  add(t: number, row: Float64Array): void {
    this.steps.add(t, row);
    this.trace.add(t, row);
  }

  finish(): Pick<Level, 'steps' | 'trace'> {
    return { steps: this.steps.finish(), trace: this.trace.finish() };
  }
}
