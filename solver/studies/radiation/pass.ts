/** One solve on given cells, and the error of each number that it gives. */
import { accumulate, innerProduct, largestOf, range, sumOf } from '../../numerics/arrays.ts';
import { countOf, POWERS } from './cells/basis.ts';
import { depthOf } from './cells/partition.ts';
import { attenuationOf, misfitsOf, SEEN_DEPTH } from './first-cells.ts';
import { type CellDoubts, doubtsAt } from './doubts.ts';
import { Rays } from './lines/rays.ts';
import { transport } from './lines/transport.ts';
import type { Problem } from './problem.ts';
import { monomialsOf, scatteringRule, type Space, testedBy } from './space.ts';
import { factor, lightOfSource, multiply, type Solver, type System, systemOf, type Work } from './system.ts';

/** A number that is `value` at the pass's unknowns, and changes with them by `row`. In scaled units. */
export interface Goal {
  readonly value: number;
  readonly row: Float64Array;
  /** By the degree of the polynomials: each cell's share, and for each slot how that is shared between its axes. */
  readonly cellErrors: Float64Array;
  readonly axisErrors: Float64Array;
  /** By the fit of formulas in each cell round a probe. */
  readonly fitErrors: Float64Array | undefined;
  /** By the rule over lines. Unknown until it has been checked. */
  readonly lineError: number;
  /** By fits elsewhere, chords, and a probe's own rule. */
  readonly otherError: number;
}

export interface Pass {
  readonly system: System;
  readonly solve: Solver;
  readonly effort: number;
  readonly unknowns: Float64Array;
  /** The solution less that of one degree less, and the last change that finer lines made to it. */
  readonly gain: Float64Array;
  readonly change: Float64Array;
  readonly doubts: CellDoubts;
  /** The absorbed power, the mean over each body if those are measured, and the fluence rate at each probe. */
  readonly goals: readonly Goal[];
}

/** The means also guide a study that reports no fluence rate, so that its field is good for pictures and later probes. */
export const measuresBodies = ({ study }: Problem): boolean => study.bodyResults || study.probes.length === 0;

export const errorOf = ({ cellErrors, fitErrors = new Float64Array(0), lineError, otherError }: Goal): number =>
  sumOf(cellErrors, Number) + sumOf(fitErrors, Number) + lineError + otherError;

/** What the tolerance holds each goal against. */
export function scalesOf({ emitted }: Pick<Space, 'emitted'>, values: readonly number[]): number[] {
  const brightest = largestOf(values.slice(1), Math.abs);
  return values.map((_, goal) => (goal === 0 ? emitted : brightest));
}

export const valuesOf = ({ goals }: Pass): number[] => goals.map(({ value }) => value);

export function doubtsOf({ leaves, fits, problem: { outline } }: Space): CellDoubts {
  const column = (valueOf: (cell: number) => number): Float64Array => Float64Array.from(leaves.keys(), valueOf);
  // In a thick cell a probe feels the misfit at its own place, and in a thin one only a mean of it.
  const felt = column((cell) => 3.3 - 30 / (10 + 2 * attenuationOf(fits[cell]) * Math.max(...leaves[cell].frame.reaches)));
  return {
    share: misfitsOf(leaves, fits).total + 2.5 * outline.areaError,
    source: column((cell) => felt[cell] * fits[cell].source.misfit),
    absorption: column((cell) => felt[cell] * fits[cell].absorption.misfit),
    skin: column((cell) => 1 + (attenuationOf(fits[cell]) * depthOf(leaves[cell]).depth) / SEEN_DEPTH),
  };
}

/** Beside a singularity, the degrees that are missing may add up to more than the last one gave. */
const MARGIN = 1.5;

/** A probe's rays are summed to this share of the tolerance. */
export const RAY_SHARE = 0.03;

export async function solvePass(space: Space, effort: number, work: Work): Promise<Pass> {
  const { problem, medium, owners, count, areas } = space;
  const system = await systemOf(space, effort, measuresBodies(problem), work);
  const solve = await factor(system, work);
  const [[unknowns], [rough]] = [solve([system.loads]), solve([system.loads], true)];
  const [residual] = multiply(system, [rough]);
  accumulate(residual, system.loads, -1);
  const doubts = doubtsOf(space);
  const measured: Pick<Goal, 'value' | 'row' | 'fitErrors' | 'otherError'>[] = system.rows.map((row, goal) => {
    const size = goal === 0 ? 1 : areas[goal - 1];
    const value = (system.direct[goal] + innerProduct(row, unknowns)) / size;
    return { value, row: row.map((each) => each / size), fitErrors: undefined, otherError: doubts.share * Math.abs(value) };
  });
  const rays = new Rays(medium, monomialsOf(space, unknowns));
  for (const [index, [x, y]] of problem.probes.entries()) {
    work.report('Evaluating', index / problem.probes.length);
    await work.threads.breathe();
    const { value, error, panels } = rays.resolve(x, y, RAY_SHARE * problem.study.tolerance);
    const row = rays.rowOver(x, y, panels);
    const { fitErrors, otherError } = doubtsAt(medium, doubts, x, y, value, row);
    measured.push({ value, row: testedBy(space, row.scattered), fitErrors, otherError: error + otherError });
  }
  // A goal's change between the degrees is the lower one's residual times the goal's adjoint. Its terms are added without their signs.
  const adjoints = solve(measured.map(({ row }) => row));
  const goals = measured.map((goal, index): Goal => {
    const [cellErrors, axisErrors] = [new Float64Array(medium.cells.length), new Float64Array(2 * owners.length)];
    owners.forEach((cell, slot) => {
      for (let term = countOf(medium.degree - 1); term < count; term++) {
        const error = MARGIN * doubts.skin[cell] * Math.abs(residual[slot * count + term] * adjoints[index][slot * count + term]);
        cellErrors[cell] += error;
        for (const axis of [0, 1]) axisErrors[2 * slot + axis] += (error * POWERS[term][axis]) / medium.degree;
      }
    });
    return { ...goal, cellErrors, axisErrors, lineError: 0 };
  });
  const gain = unknowns.map((value, index) => value - rough[index]);
  return { system, solve, effort, unknowns, gain, change: gain.map(() => 0), doubts, goals };
}

/** Takes the residual on more lines, and corrects the solution by it. The correction's size is the new error of the lines. */
export async function correct(pass: Pass, effort: number, work: Work): Promise<Pass> {
  const { space, rows } = pass.system;
  const { moments, totals } = await lightOfSource(space, effort, work);
  if (space.owners.length > 0) {
    const [rule, field] = [scatteringRule(space, effort), monomialsOf(space, pass.unknowns)];
    const scattered = await transport(space.medium, rule, field, work.threads, (fraction) => work.report('Checking', fraction));
    accumulate(moments, scattered.moments);
    accumulate(totals, scattered.totals);
  }
  const [change] = pass.solve([testedBy(space, moments)]);
  const values = pass.goals.map(
    ({ value, row }, goal) =>
      innerProduct(row, change) + (goal >= rows.length ? value : totals[goal] / (goal ? space.areas[goal - 1] : 1)),
  );
  const steps = values.map((value, goal) => Math.abs(value - pass.goals[goal].value));
  const scales = scalesOf(space, values);
  const inSlot = (vector: Float64Array, slot: number): Float64Array =>
    vector.subarray(slot * space.count, (slot + 1) * space.count);
  // Two rules may agree on one number by chance, but hardly on all of them, in each cell round a probe, or twice running.
  const usual = largestOf(range(values.length), (goal) => scales[goal] && steps[goal] / scales[goal]);
  const goals = pass.goals.map((own, goal) => {
    const size = goal ? Math.abs(values[goal]) : Math.min(values[goal], Math.abs(space.emitted - values[goal]));
    const felt = goal >= rows.length ? Math.min(size, Math.abs(innerProduct(own.row, pass.unknowns))) : size;
    const byCells = sumOf(space.owners.keys(), (slot) => Math.abs(innerProduct(inSlot(own.row, slot), inSlot(change, slot))));
    const lineError = Math.max(steps[goal], goal >= rows.length ? 0.7 * byCells : 0, 0.4 * usual * felt, own.lineError / 8);
    return { ...own, value: values[goal], lineError };
  });
  return { ...pass, effort, unknowns: pass.unknowns.map((value, index) => value + change[index]), change, goals };
}
