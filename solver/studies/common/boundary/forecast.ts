/**
 * What a solve is likely to cost. Under refinement in size and degree, the dimension-th root of the unknowns grows by about the
 * same amount for each digit. That growth is guessed from the first mesh, and corrected by any passes that have been solved.
 * The constants are fitted to the models of the benchmark.
 */
import { isBilinear } from '../../../boundary/basis/patch.ts';
import { edgeKeyOf, STRONG_EXPONENT } from '../../../boundary/mesh/cell-mesh.ts';
import type { Space } from '../../../boundary/space.ts';
import type { Forecast, Pass } from '../../../model/results.ts';
import { clamp, range, sumOf } from '../../../numerics/arrays.ts';
import type { Posed } from './posed.ts';
import { innerSettings } from './settings.ts';

/** How far a solve has come: its passes so far, and the size of the next. */
export interface Course {
  readonly passes: readonly Pass[];
  readonly nextCount: number;
}

/** The last pass ends this many digits beyond the tolerance, and each gains about so many. */
const OVERSHOOT = 0.45;
const DIGITS_A_PASS = 1.35;
const PROCESS_BYTES = 9e7;
const START_SECONDS = 0.15;
/** The share of a large pass that more threads do not shorten. */
const SERIAL_SHARE = 0.2;

export class Forecaster {
  private readonly problem: Posed;
  private readonly firstCount: number;
  private readonly curvedShare: number;
  private readonly onlyConductors: boolean;
  /** The edges of panels (in 2D, their ends) that lie on a strong singularity. */
  private readonly singularEdges: number;

  constructor(problem: Posed, { mesh, panels, count }: Space) {
    this.problem = problem;
    this.firstCount = count * problem.layout.components;
    this.curvedShare = sumOf(mesh.cells, ({ patch }) => Number(!isBilinear(patch))) / mesh.cells.length;
    this.onlyConductors = problem.layout.regions.every(({ onlyConductors }) => onlyConductors);
    this.singularEdges = sumOf(panels, (panel) => {
      const cell = mesh.cells[panel.cell];
      const features = range(cell.patch.shape).map((index) =>
        mesh.dimension === 2 ? mesh.corners.get(cell.vertices[index]) : mesh.lines.get(edgeKeyOf(cell, index)),
      );
      return sumOf(features, (feature) => Number(feature !== undefined && feature.exponent < STRONG_EXPONENT));
    });
  }

  /** On one thread of the benchmark's machine. It does not depend on the clock, so choices may rest on it. */
  secondsOfPass(count: number, tolerance = this.problem.study.tolerance): number {
    const { problem, curvedShare } = this;
    const forCases = 1 + (count > 2000 ? 0.04 : 0.004) * problem.extraCases;
    if (problem.firstMesh.dimension === 2) return 0.02 + 2.8e-4 * count * (1 + curvedShare) * forCases;
    const forDigits = (Math.log(this.accuracyFor(count, tolerance).accuracy) / Math.log(1e-5)) ** 1.2;
    const forShape = (1 + 1.1 * curvedShare) * (this.onlyConductors ? 0.65 : 1) * problem.thinness ** 0.12;
    return 0.1 + 6e-4 * count * forDigits * forShape * forCases * (problem.unknownCost ?? 1);
  }

  forecast({ passes, nextCount }: Course, threads: number, tolerance = this.problem.study.tolerance): Forecast {
    const counts = nextCount > 0 ? this.countsToCome(passes, nextCount, tolerance) : [];
    const spent = passes.at(-1)?.seconds ?? 0;
    const onThreads = (count: number): number => {
      const seconds = this.secondsOfPass(count, tolerance);
      return seconds < 0.5 ? seconds : seconds * (SERIAL_SHARE + (1 - SERIAL_SHARE) / threads);
    };
    // Short passes say something of this machine and this model, but not all.
    const pace = clamp((spent + 0.5) / (sumOf(passes, ({ unknowns }) => onThreads(unknowns)) + 0.5), 0.4, 4) ** 0.7;
    const unknowns = Math.round(counts.at(-1) ?? passes.at(-1)!.unknowns);
    return { unknowns, bytes: this.bytesOf(unknowns, tolerance), seconds: START_SECONDS + spent + pace * sumOf(counts, onThreads) };
  }

  bytesOf(count: number, tolerance: number): number {
    const { accuracy, compress, single } = this.accuracyFor(count, tolerance);
    const ofCases = 120 * count * this.problem.extraCases;
    if (!compress) return PROCESS_BYTES + ofCases + 9 * count ** 2 + 4e3 * count;
    const inSpace = (single ? 2.7e4 : 4.5e4) * (this.onlyConductors ? 0.6 : 1) * (Math.log(accuracy) / Math.log(1e-5)) ** 0.7;
    return PROCESS_BYTES + ofCases + count * (this.problem.firstMesh.dimension === 2 ? 1.2e4 : inSpace);
  }

  private accuracyFor(count: number, tolerance: number): ReturnType<typeof innerSettings> {
    return innerSettings({ ...this.problem, study: { ...this.problem.study, tolerance } }, count, 0, 1);
  }

  /** That of the first mesh, before it is solved. */
  private firstError(): number {
    const { study, hasSurfaceGradients } = this.problem;
    if (!this.onlyConductors || hasSurfaceGradients) return 0.07;
    return this.singularEdges > 0 ? 0.02 : study.probes.length > 0 ? 0.01 : 1e-3;
  }

  private countsToCome(passes: readonly Pass[], nextCount: number, tolerance: number): number[] {
    const { firstMesh: mesh, study, hasSurfaceGradients, layout } = this.problem;
    const rootOf = (count: number): number => count ** (1 / mesh.dimension);
    const digitsOf = (error: number): number => -Math.log10(clamp(error, 1e-16, 0.3));
    const forPoints = hasSurfaceGradients ? 1.4 : study.probes.length > 0 ? 1.15 : 0.9;
    const guess = forPoints * rootOf(0.3 ** mesh.dimension * this.firstCount + 2.2 * layout.components * this.singularEdges);
    const [first, last] = [passes[0] ?? { unknowns: nextCount, error: this.firstError() }, passes.at(-1)];
    const start = last ?? first;
    // The guess counts for as much as one digit that has been seen.
    const growth =
      (guess + rootOf(start.unknowns) - rootOf(first.unknowns)) / (1 + Math.max(0, digitsOf(start.error) - digitsOf(first.error)));
    if (!last && start.error <= tolerance) return [nextCount];
    const digits = Math.max(0, digitsOf(tolerance) + OVERSHOOT - digitsOf(start.error));
    const steps = Math.max(1, Math.round(digits / DIGITS_A_PASS));
    const counts = range(steps).map((step) => (rootOf(start.unknowns) + (growth * digits * (step + 1)) / steps) ** mesh.dimension);
    return [nextCount, ...counts.slice(last ? 1 : 0).map((count) => Math.max(count, nextCount))];
  }
}
