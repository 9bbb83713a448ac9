/** Sums of the potentials of several regions at many targets, on all threads, and the errors of one region's readings. */
import type { Vector } from '../../../model/model.ts';
import { pointAt } from '../../../model/datasets.ts';
import { sharedZeros } from '../../../numerics/arrays.ts';
import type { Task, Threads } from '../../../numerics/threads.ts';
import { boxCenter, boxDiagonal, distance } from '../../../numerics/vector.ts';
import { MISFIT_BLOCK } from '../sources/sampling.ts';
import { nearestOn } from './outline.ts';
import { evaluate, grossOf, type Potential, potentialOf, READING, scaleOf, slackOf } from './potential.ts';
import type { Pair } from './resolution.ts';

const TARGETS_A_RUN = 32;

interface Request {
  readonly targets: Float64Array;
  readonly digits: number;
  readonly readings: Float64Array;
}

export const readPotential: Task<Potential, Request> = {
  name: 'read a filtered potential',
  run(potential: Potential, item: number, { targets, digits, readings }: Request): void {
    for (let target = item * TARGETS_A_RUN; target < Math.min((item + 1) * TARGETS_A_RUN, targets.length / 3); target++)
      readings.set(evaluate(potential, pointAt(targets, target), digits), READING * target);
  },
};

/** `READING` numbers for each target. */
export async function readAll(
  potential: Potential,
  targets: readonly Vector[],
  threads: Threads,
  digits = potential.digits,
  onProgress?: (fraction: number) => void,
): Promise<Float64Array> {
  const request = { targets: Float64Array.from(targets.flat()), digits, readings: sharedZeros(READING * targets.length) };
  await threads.forEach(readPotential, potential, Math.ceil(targets.length / TARGETS_A_RUN), request, onProgress);
  return request.readings;
}

export interface Reading {
  readonly value: number;
  readonly gradient: Vector;
  readonly valueError: number;
  readonly gradientError: number;
  readonly isOnBoundary: boolean;
}

/** The two resolutions may agree by luck, and the finer of a forced grid has an error too. */
const MARGIN = 2;
/** Of the sums on the grid, against the integral of the density's size. */
const ROUNDING = 2e-14;

const misfitOf = ({ main: { density } }: Pair): number => (typeof density === 'number' ? 0 : density.misfit);

export function totalError(pair: Pair): number {
  const { main, check } = pair;
  const { deviation, perimeter } = main.outline;
  const difference = Math.abs(potentialOf(main).total - potentialOf(check).total);
  return MARGIN * difference + misfitOf(pair) + ROUNDING * grossOf(main) + deviation * perimeter * scaleOf(main);
}

/** What the two resolutions cannot show: the misfits of the density and of the boundary, and rounding. For the value and the gradient. */
function sharedErrors(pair: Pair, target: Vector, gap: number, polarMisfit: number): [number, number] {
  const { main } = pair;
  const { exponent, outline, density, spacing, window } = main;
  const size = boxDiagonal(outline.box);
  const errors: [number, number] = [0, 0];
  // The constant of the logarithm multiplies the total, whose error is added apart.
  const add = (amount: number, radius: number): void => {
    errors[0] += amount * (exponent === 0 ? 1 + Math.abs(Math.log(radius / size)) : radius ** -exponent / (1 - exponent / 2));
    errors[1] += (amount * (exponent || 1)) / radius ** (1 + exponent);
  };
  let spread = misfitOf(pair);
  for (let block = 0; typeof density !== 'number' && block < density.misfits.length; block += 4) {
    const [x, y, , amount] = density.misfits.subarray(block, block + 4);
    add(amount, Math.max(spacing, Math.hypot(x - target[0], y - target[1]) - 0.7 * MISFIT_BLOCK * spacing));
    spread -= amount;
  }
  const shift = outline.deviation * scaleOf(main);
  const typical = Math.max(size / 6, distance(target, boxCenter(outline.box)) - size / 2);
  add(Math.max(0, spread) + ROUNDING * grossOf(main) + shift * outline.perimeter, typical);
  add(polarMisfit * window[1] ** 2, window[1] / 2);
  // The nearest stretch of boundary counts most. A target on it moves with it.
  if (gap > slackOf(outline)) add(4 * shift * gap, gap);
  else if (exponent < 1) {
    const moved = gap + outline.deviation;
    errors[0] += (gap * grossOf(main)) / (size / 6) ** (1 + exponent);
    errors[1] +=
      scaleOf(main) *
      (exponent === 0 ? moved * (2 * Math.PI + 2 * Math.log(size / moved)) : (8 * gap ** (1 - exponent)) / (1 - exponent));
  }
  return errors;
}

/**
 * The main resolution's values. As a difference may be small by luck, the largest near by is taken. Without `hasLevel`, only
 * differences of the values count.
 */
export async function readPair(
  pair: Pair,
  targets: readonly Vector[],
  threads: Threads,
  hasLevel: boolean,
  onProgress?: (fraction: number) => void,
): Promise<Reading[]> {
  const { main, check } = pair;
  const { exponent, outline, spacing } = main;
  const offsets = [
    [0, 0],
    [0.9, 0.4],
    [-0.3, -1.1],
  ];
  const sites = targets.flatMap(([x, y]) => offsets.map(([right, up]): Vector => [x + right * spacing, y + up * spacing, 0]));
  const own = await readAll(potentialOf(main), sites, threads, main.digits, (fraction) => onProgress?.(fraction / 2));
  const other = await readAll(potentialOf(check), sites, threads, check.digits, (fraction) => onProgress?.(0.5 + fraction / 2));
  const ofTotal = exponent === 0 && hasLevel ? totalError(pair) * Math.abs(Math.log(boxDiagonal(outline.box))) : 0;
  return targets.map((target, index) => {
    const start = READING * offsets.length * index;
    const { gap } = nearestOn(outline.panels, target[0], target[1]);
    const [ofValue, ofGradient] = sharedErrors(pair, target, gap, own[start + 3]);
    const differenceIn = (part: number): number =>
      Math.max(...offsets.map((_, site) => Math.abs(own[start + READING * site + part] - other[start + READING * site + part])));
    const [value, x, y] = own.subarray(start);
    return {
      value,
      gradient: [x, y, 0],
      valueError: MARGIN * differenceIn(0) + ofValue + ofTotal + ROUNDING * Math.abs(value),
      gradientError: MARGIN * Math.max(differenceIn(1), differenceIn(2)) + ofGradient + ROUNDING * Math.hypot(x, y),
      isOnBoundary: gap <= slackOf(outline),
    };
  });
}
