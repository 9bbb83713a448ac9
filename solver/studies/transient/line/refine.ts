/** The resolutions at which walls and fronts are marched, and the errors of a run that an option holds. */
import { clamp } from '../../../numerics/arrays.ts';
import { converge, type Ending } from '../common/converge.ts';
import { assess, type Evidence } from '../common/estimates.ts';
import type { Level } from '../common/level.ts';
import type { TimeProblem } from '../common/problem.ts';
import type { Resolution } from './wall-step.ts';

/** Rounding leaves no more of a step's polynomials. */
const FINEST = 1e-12;

/** Each level is a thirtieth finer, and of a higher order, so that it differs even where stops leave the steps no choice. */
export function resolutionOf(tolerance: number, pass: number): Resolution {
  const first = clamp(tolerance, 30 * FINEST, 1e-3);
  return { order: Math.min(18, Math.round(4.5 - 0.8 * Math.log10(first)) + pass), accuracy: Math.max(FINEST, first / 30 ** pass) };
}

/** How far a difference between two levels is believed. */
export interface Trust {
  /** See `Evidence`. */
  readonly contraction: number;
  /** The share of the floor that smooth numbers have. */
  readonly smoothShare: number;
}

/**
 * What two levels may have in common: the error of the initial field, and what each step and search is allowed. Values at the
 * output times have little of that, until it is down to the rounding of the potentials.
 */
function floorsOf(tolerance: number, smoothShare: number): Pick<Evidence, 'floor' | 'smoothFloor'> {
  const floor = 0.1 * resolutionOf(tolerance, 1).accuracy;
  return { floor, smoothFloor: clamp(1e-10, smoothShare * floor, floor) };
}

/** `levelAt` is also given the level before, whose scales it may use. */
export function refined<Run extends Level>(
  problem: TimeProblem,
  { contraction, smoothShare }: Trust,
  levelAt: (resolution: Resolution, before: Run | undefined) => Promise<Run>,
): Promise<Ending> {
  const { tolerance } = problem.study;
  let last: Run | undefined;
  return converge(
    problem,
    async (pass) => {
      if (pass > 2 && resolutionOf(tolerance, pass - 2).accuracy <= FINEST) return 'rounding leaves no more digits';
      return (last = await levelAt(resolutionOf(tolerance, pass), last));
    },
    { most: 7, contraction, ...floorsOf(tolerance, smoothShare) },
  );
}

/** Its errors are its distances from the last two levels of a solution that is free of the option. */
export function heldAgainst(problem: TimeProblem, level: Level, { evidence }: Ending, obstacle: string): Ending {
  const checks = evidence.levels.slice(-2).map((other, index) => ({ level: other, factor: index === 0 ? 0.5 : 1.2 }));
  return { ...assess(problem, { levels: [level], checks, floor: evidence.floor }), obstacle };
}
