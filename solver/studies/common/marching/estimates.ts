/**
 * Errors from the differences between grids, and how each number stands to the tolerance.
 *
 * If errors go like the spacing to a power, the finest grid has the error d r / (1 - r), where d is the last change and r the ratio of
 * the last two errors. Three grids show the power, for all numbers of a key together. One number's change may be small by chance,
 * so d is the largest within a radian of its swing, and no less than a share of the changes of its key, at that time and at others.
 * These are estimates, not bounds.
 */
import { clamp, groupBy, largestOf, range } from '../../../numerics/arrays.ts';
import { findSwitch } from '../../../numerics/roots.ts';
import type { Entry, Level, Problem } from './level.ts';

export type Grid = Level & { readonly spacing: number };

/** Another run, whose difference from the reported one, times the factor, is added to its errors. */
export interface Check {
  readonly level: Level;
  readonly factor: number;
}

export interface Evidence {
  /** From coarse to fine. The last is reported, and the two before it count. One alone needs `checks`. */
  readonly levels: readonly Grid[];
  /** The highest power of the spacing that is to be believed. */
  readonly order: number;
  readonly checks?: readonly Check[];
  /** What no difference shows, such as the echo of an absorbing layer, as a share of each scale. */
  readonly floor?: number;
  /**
   * Likewise what terms of different orders may hide, by cancelling between two grids. They do not also cancel between the two before,
   * so with three grids it counts only as far as those differed.
   */
  readonly doubt?: number;
}

export interface Estimate {
  readonly entry: Entry;
  /** An index into `Level.steps`. */
  readonly step: number;
  readonly error: number;
  readonly scale: number;
  /** Its error over what the tolerance allows it. Above 1 it misses. */
  readonly share: number;
}

export interface Assessment {
  readonly evidence: Evidence;
  /** Of all numbers that the reported level has. */
  readonly estimates: readonly Estimate[];
  /** The largest share. The tolerance is met if this is at most 1. */
  readonly worst: number;
  readonly scales: Readonly<Record<string, number>>;
  /** By key: the power that is believed, and what the last change is multiplied by. */
  readonly orders: Readonly<Record<string, number>>;
  readonly gains: Readonly<Record<string, number>>;
}

/** The runs that the reported one is held against in a key: the grid before it, with a factor of at least `least`, and the checks. */
export function rivalsOf({ evidence: { levels, checks = [] }, gains }: Assessment, key: string, least = 0): Check[] {
  return [...levels.slice(-2, -1).map((level) => ({ level, factor: Math.max(least, gains[key]) })), ...checks];
}

const SAFETY = 1.5;
const LOWEST_ORDER = 0.5;
/** Two grids do not show their order, and rough data lower it. */
const UNSEEN_ORDER = 2;
const NEIGHBOURS_SHARE = 0.3;
const OTHER_TIMES_SHARE = 0.05;
/** Of the largest change between the two coarser grids: see `Evidence.doubt`. */
const HIDDEN_SHARE = 0.2;
export const ROUNDING = 2e-13;

/** Of the worst component. NaN counts as no difference. */
export function gapOf({ offset, components }: Entry, row: Float64Array, other?: Float64Array): number {
  let gap = 0;
  for (let index = offset; index < offset + components; index++)
    gap = Math.max(gap, Math.abs(row[index] - (other ? other[index] : 0)) || 0);
  return gap;
}

/** The rows of a trace that one radian of its swing takes. */
export function swingOf(entries: readonly Entry[], trace: readonly Float64Array[]): number {
  const steepest = largestOf(entries, (entry) =>
    largestOf(trace.keys(), (row) => gapOf(entry, trace[row], trace[row - 1] ?? trace[0])),
  );
  const height = largestOf(entries, (entry) => largestOf(trace, (row) => gapOf(entry, row, trace.at(-1))));
  return clamp(Math.ceil(height / steepest) || 1, 1, Math.ceil(trace.length / 32));
}

/** For each step and each of the entries. */
function changesOf({ study, end }: Problem, entries: readonly Entry[], swing: number, a: Level, b: Level): number[][] {
  const all = a.steps.map((row, step) => {
    const last = (a.trace?.length ?? 0) - 1;
    const middle = Math.round((last * study.times[step]) / end);
    return entries.map((entry) => {
      let change = gapOf(entry, row, b.steps[step]);
      for (let near = Math.max(0, middle - swing); near <= Math.min(last, middle + swing); near++)
        change = Math.max(change, gapOf(entry, a.trace![near], b.trace![near]));
      return change;
    });
  });
  const sizes = entries.map((entry) => a.scaleOf?.(entry) || 1);
  const largest = all.map((own) => largestOf(own.keys(), (index) => own[index] / sizes[index]));
  const ever = OTHER_TIMES_SHARE * largestOf(largest, (change) => change);
  return all.map((own, step) =>
    own.map((change, index) => Math.max(change, Math.max(NEIGHBOURS_SHARE * largest[step], ever) * sizes[index])),
  );
}

/** The power, up to `most`, at which the changes between three spacings shrink as they were seen to. */
function orderSeen([coarse, middle, fine]: readonly number[], shrinking: number, most: number): number {
  const expected = (power: number): number => (1 - (fine / middle) ** power) / ((coarse / middle) ** power - 1);
  return findSwitch((power) => expected(power) > shrinking, Math.min(LOWEST_ORDER, most), most, 30);
}

/** The part of the doubt that is left for these entries, as a share of their scale. */
function doubtOf({ levels, doubt = 0 }: Evidence, entries: readonly Entry[], scale: number): number {
  const [, middle, coarse] = levels.toReversed();
  if (!coarse?.trace || doubt === 0 || scale === 0) return doubt;
  const change = largestOf(entries, (entry) =>
    largestOf(coarse.trace!.keys(), (row) => gapOf(entry, middle.trace![row], coarse.trace![row]) / entry.slack),
  );
  return Math.min(doubt, (HIDDEN_SHARE * change) / scale);
}

export function assess(problem: Problem, given: Evidence): Assessment {
  const levels = given.levels.slice(-3);
  const [fine, middle, coarse] = levels.toReversed();
  const [order, shared] = [Math.min(given.order, fine.order ?? Infinity), Math.max(given.floor ?? 0, fine.floor ?? 0)];
  // The entries say nothing of probes that are added later, so what is stored keeps the whole doubt.
  const [evidence, { checks = [] }] = [{ ...given, order, floor: Math.max(shared, given.doubt ?? 0) }, given];
  const [scales, orders, gains]: Record<string, number>[] = [{}, {}, {}];
  const estimates: Estimate[] = [];
  for (const [key, entries] of groupBy([...problem.entries, ...problem.witnesses], (entry) => entry.key)) {
    const reached = largestOf([...fine.steps, ...(fine.trace ?? [])], (row) => largestOf(entries, (entry) => gapOf(entry, row)));
    const scale = (scales[key] = Math.max(fine.scales[key] ?? 0, reached));
    const floor = Math.max(shared, doubtOf(given, entries, scale));
    const swing = fine.trace ? swingOf(entries, fine.trace) : 0;
    const changes = (a: Level, b: Level): number[][] => changesOf(problem, entries, swing, a, b);
    const [last, before] = [middle && changes(fine, middle), coarse && changes(middle, coarse)];
    const [latest, earlier] = [last, before].map((all = []) => largestOf(all.flat(), (change) => change));
    const spacings = levels.map(({ spacing }) => spacing);
    // Changes that are down to noise no longer shrink, and no longer add up either.
    const isNoise = latest <= 10 * (ROUNDING + floor) * scale;
    const power = coarse && !isNoise ? orderSeen(spacings, latest / earlier, order) : Math.min(order, UNSEEN_ORDER);
    const ratio = middle ? (fine.spacing / middle.spacing) ** power : 0;
    const gain = (SAFETY * ratio) / (1 - ratio);
    // What the change before would have shrunk to, at best.
    const carried = coarse ? (1 - (fine.spacing / middle.spacing) ** order) / ((coarse.spacing / middle.spacing) ** order - 1) : 0;
    // At a low order the changes are small beside the error, and scatter with the way that the grid cuts the walls.
    const trust = order <= 2 ? 1 : 0.5;
    [orders[key], gains[key]] = [power, gain];
    const checked = checks.map(({ level, factor }) => ({ factor, gaps: changes(fine, level) }));
    for (const step of range(fine.steps.length))
      entries.forEach((entry, index) => {
        if (problem.witnesses.includes(entry)) return;
        if (fine.steps[step].subarray(entry.offset, entry.offset + entry.components).some(Number.isNaN)) return;
        const size = fine.scaleOf?.(entry) ?? scale;
        const refining = gain * Math.max(last?.[step][index] ?? 0, trust * carried * (before?.[step][index] ?? 0));
        const beside = checked.reduce((sum, { factor, gaps }) => sum + factor * gaps[step][index], 0);
        const error = refining + beside + size * (floor + ROUNDING) * entry.slack;
        estimates.push({ entry, step, error, scale: size, share: error && error / (problem.study.tolerance * entry.slack * size) });
      });
  }
  return { evidence, estimates, worst: largestOf(estimates, ({ share }) => share), scales, orders, gains };
}
