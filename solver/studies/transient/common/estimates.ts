/**
 * Errors from the differences between levels, and how each number stands to the tolerance.
 *
 * If errors shrink by the ratio r from level to level, the last has the error d r / (1 - r), where d is the last change. One
 * number's change may be small by chance, so r is taken over all numbers of a kind, and d counts as no less than r times the
 * change before it, nor than a share of the changes of its kind at that time. These are estimates, not bounds.
 */
import { clamp, entryOf, groupBy, largestOf, leastOf, sumOf } from '../../../numerics/arrays.ts';
import { happeningOn } from './events.ts';
import { KINDS, scaleOf, slackOf, type Kind } from './kinds.ts';
import type { Level, Outputs } from './level.ts';
import type { TimeProblem } from './problem.ts';

/** The levels from which errors are estimated. */
export interface Evidence {
  /** From coarse to fine. The last is reported, and the two before it count. One alone needs `checks`. */
  readonly levels: readonly Level[];
  /**
   * The least ratio of one level's error to the one before that is to be believed, such as 1/4 for a method of second order.
   * Three levels may show that it is larger; two are taken at its word. The default is 1/2.
   */
  readonly contraction?: number;
  /**
   * Other runs, whose difference from the reported one, times the factor, is added to its errors: one that is coarser in what the
   * levels did not refine, or a finer one where an option holds the resolution.
   */
  readonly checks?: readonly { readonly level: Level; readonly factor: number }[];
  /** What no difference shows, such as the accuracy of quadrature, as a share of each kind's scale. Rates get ten times it. */
  readonly floor?: number;
  /**
   * A lower floor for the numbers that are not rough (see `isRough`), in a method whose high order makes those far more accurate.
   * The changes of rough numbers then count for less in their errors too.
   */
  readonly smoothFloor?: number;
}

/** Where a number stands in the result. An event has no step. `name` is empty under `values`. */
export interface Place {
  readonly step: number | undefined;
  readonly section: 'probes' | 'boundaries' | 'bodies' | 'values' | 'events';
  readonly name: string;
  readonly key: string;
}

interface Entry extends Place {
  readonly value: number | readonly number[];
  readonly doubt?: number;
  /** Of a crossing: the kind of the curve that crosses, and its slope. */
  readonly lever?: { readonly kind: Kind; readonly slope: number };
}

export interface Estimate extends Entry {
  readonly kind: Kind;
  readonly error: number;
  /** Its error over what the tolerance allows it. Above 1 it misses. */
  readonly share: number;
}

export interface Assessment {
  readonly evidence: Evidence;
  /** Of all bounded numbers of the reported level. */
  readonly estimates: readonly Estimate[];
  readonly unbounded: readonly Place[];
  /** Those that miss the tolerance, the worst first. */
  readonly misses: readonly Estimate[];
  /** The largest share. The tolerance is met if this is at most 1. */
  readonly worst: number;
  readonly range: readonly [number, number];
  readonly scales: Readonly<Partial<Record<Kind, number>>>;
  /** What the last change of a kind is multiplied by, to give an error. */
  readonly gains: Readonly<Partial<Record<Kind, number>>>;
}

/** They need the scales of others. */
const LAST_KINDS: readonly Kind[] = ['speed', 'time'];
const SAFETY = 1.5;
const SLOWEST_RATIO = 0.85;
/** Of the largest change beside a number; and the same for a rough change beside a smooth number. */
const [NEIGHBOURS_SHARE, ROUGH_SHARE] = [0.2, 0.04];
const ROUNDING = 1e-13;

const partsOf = (value: Entry['value']): readonly number[] => (typeof value === 'number' ? [value] : value);
export const keyOf = ({ step, section, name, key }: Place): string => JSON.stringify([step, section, name, key]);
const entriesOfLevel = new WeakMap<Level, Map<string, Entry>>();

function entriesOf({ study }: TimeProblem, level: Level): Map<string, Entry> {
  return entryOf(entriesOfLevel, level, () => {
    const entries: Entry[] = [];
    const add = (step: number, section: Place['section'], name: string, outputs: Outputs = {}): void => {
      for (const [key, value] of Object.entries(outputs))
        if (value !== undefined) entries.push({ step, section, name, key, value });
    };
    level.steps.forEach(({ probes, boundaries, bodies, values }, step) => {
      study.probes.forEach(({ name }, probe) => add(step, 'probes', name, probes[probe]));
      for (const [name, outputs] of boundaries) add(step, 'boundaries', name, outputs);
      for (const [name, outputs] of bodies) add(step, 'bodies', name, outputs);
      add(step, 'values', '', values);
    });
    for (const event of study.events) {
      const found = happeningOn(level, study, event);
      if (!found) continue;
      const place = { step: undefined, section: 'events', name: event.name } as const;
      const lever = found.slope
        ? ({ kind: event.type === 'depth' ? 'length' : 'temperature', slope: found.slope } as const)
        : undefined;
      entries.push({ ...place, key: 'time', value: found.time, doubt: found.timeDoubt, lever });
      if (event.type !== 'depth') entries.push({ ...place, key: 'temperature', value: found.value, doubt: found.valueDoubt });
    }
    return new Map(entries.map((entry) => [keyOf(entry), entry]));
  });
}

/** Undefined where either level lacks the number. */
function changeOf(a: Entry | undefined, b: Entry | undefined): number | undefined {
  if (!a || !b) return undefined;
  const other = partsOf(b.value);
  const change = largestOf(partsOf(a.value).entries(), ([index, part]) => Math.abs(part - other[index]));
  return Number.isFinite(change) ? change : undefined;
}

function rangeOf(level: Level, entries: readonly Entry[]): [number, number] {
  const reported = entries.flatMap(({ key, value }) => (KINDS[key] === 'temperature' ? partsOf(value) : []));
  const all = [...(level.range ?? []), ...level.history.temperatures.flat(), ...reported].filter(Number.isFinite);
  return all.length > 0 ? [leastOf(all, (value) => value), largestOf(all, (value) => value, -Infinity)] : [0, 0];
}

/**
 * Whether a number converges less steadily than the field at an output time does: an event, a heat that is summed over all steps,
 * an extreme, which tends to lie in a corner, or a probe there, which has no flux.
 */
function isRough({ meshed }: TimeProblem, entries: ReadonlyMap<string, Entry>, entry: Entry): boolean {
  const { section, key } = entry;
  if (section === 'events' || KINDS[key] === 'heat' || key === 'peakHeatFlux') return true;
  if (section === 'probes') return !entries.has(keyOf({ ...entry, key: 'heatFlux' }));
  return meshed.model.dimension > 1 && ['minTemperature', 'maxTemperature', 'axisTemperature'].includes(key);
}

/** Each of some changes, raised to a share of the largest. One that is as large as the scale stands for a missing number. */
function withNeighbours(changes: readonly number[], isSmooth: readonly boolean[], scale: number): number[] {
  const largest = largestOf(changes, (change) => (change < scale ? change : 0));
  const smooth = largestOf(changes.entries(), ([index, change]) => (isSmooth[index] && change < scale ? change : 0));
  return changes.map((change, index) =>
    Math.max(change, NEIGHBOURS_SHARE * (isSmooth[index] ? smooth : largest), ROUGH_SHARE * largest),
  );
}

export function assess(problem: TimeProblem, evidence: Evidence): Assessment {
  const { levels, contraction = 0.5, checks = [], floor = 0, smoothFloor } = evidence;
  const [fine, middle, coarse] = levels
    .slice(-3)
    .toReversed()
    .map((level) => entriesOf(problem, level));
  const isBounded = ({ value }: Entry): boolean => partsOf(value).every(Number.isFinite);
  const bounded = [...fine.values()].filter(isBounded);
  const range = rangeOf(levels.at(-1)!, bounded);
  const level = Math.max(-range[0], range[1]);
  // A field that never changes has no range, and is held against its own size.
  const isFlat = range[1] - range[0] <= 1e-11 * level;
  const spread = isFlat ? level || 1 : range[1] - range[0];
  const unseenOf = (isSmooth: boolean): number => problem.initial.error / spread + (isFlat ? 0 : isSmooth ? smoothFloor! : floor);
  const [scales, gains, estimates] = [{ temperature: spread }, {}, []] as [
    Partial<Record<Kind, number>>,
    Partial<Record<Kind, number>>,
    Estimate[],
  ];
  for (const [kind, own] of [...groupBy(bounded, ({ key }) => KINDS[key])].toSorted(
    ([a], [b]) => LAST_KINDS.indexOf(a) - LAST_KINDS.indexOf(b),
  )) {
    const sized = own.filter(({ key }) => key !== 'heatBalance');
    const scale = (scales[kind] = scaleOf(
      problem,
      kind,
      scales,
      largestOf(sized, ({ value }) => largestOf(partsOf(value), Math.abs)),
    ));

    const noiseOf = (isSmooth: boolean): number =>
      scale * (slackOf(kind) * unseenOf(isSmooth) + (ROUNDING * Math.max(level, spread)) / spread);
    const changes = own.map((entry) => {
      const key = keyOf(entry);
      const last = middle && (changeOf(entry, middle.get(key)) ?? scale);
      return { entry, key, last: last ?? 0, before: changeOf(middle?.get(key), coarse?.get(key)) ?? 0 };
    });
    const [last, before] = [largestOf(changes, (each) => each.last), largestOf(changes, (each) => each.before)];
    // Changes that are down to noise no longer shrink, and no longer add up either.
    const seen = coarse && before > 0 ? last / before : 0;
    const ratio = clamp(seen, contraction, Math.max(contraction, last < 10 * noiseOf(false) ? 0.5 : SLOWEST_RATIO));
    const gain = (gains[kind] = (SAFETY * ratio) / (1 - ratio));
    for (const together of groupBy(changes, ({ entry }) => entry.step ?? entry.name).values()) {
      const isSmooth = together.map(({ entry }) => smoothFloor !== undefined && !isRough(problem, fine, entry));
      const guarded = (changeIn: (each: (typeof together)[number]) => number): number[] =>
        withNeighbours(together.map(changeIn), isSmooth, scale);
      const lasts = guarded((each) => each.last);
      const gaps = checks.map((check) =>
        guarded(({ entry, key }) => changeOf(entry, entriesOf(problem, check.level).get(key)) ?? scale),
      );
      together.forEach(({ entry, before: earlier }, index) => {
        const refining = gain * Math.max(lasts[index], Math.min(seen, ratio) * earlier);
        const beside = sumOf(checks.entries(), ([check, { factor }]) => factor * gaps[check][index]);
        const passed = entry.lever ? (unseenOf(false) * (scales[entry.lever.kind] ?? 0)) / entry.lever.slope : 0;
        const summed = refining + beside + noiseOf(isSmooth[index]) + passed + (entry.doubt ?? 0);
        // The true balance is zero, and what it lacks of that may all lie in the stored heat.
        const balance = entry.section === 'values' && kind === 'heat' && fine.get(keyOf({ ...entry, key: 'heatBalance' }))?.value;
        const error = Math.max(summed, Number.isFinite(balance) ? Math.abs(Number(balance)) : 0);
        estimates.push({ ...entry, kind, error, share: error && error / (problem.study.tolerance * slackOf(kind) * scale) });
      });
    }
  }
  const rank = new Map([...fine.keys()].map((key, index) => [key, index]));
  const ordered = estimates.map((each) => ({ each, rank: rank.get(keyOf(each))! })).toSorted((a, b) => a.rank - b.rank);
  return {
    evidence,
    estimates: ordered.map(({ each }) => each),
    unbounded: [...fine.values()].filter((entry) => !isBounded(entry)),
    misses: estimates.filter(({ share }) => share > 1).toSorted((a, b) => b.share - a.share),
    worst: largestOf(estimates, ({ share }) => share),
    range,
    scales,
    gains,
  };
}

/** For a list of `timeSteps`: log2 of the ratio of the last two changes in the probes' temperatures. Empty where they show none. */
export function convergenceOrder(levels: readonly Level[]): { convergenceOrder?: number } {
  if (levels.length < 3) return {};
  const [coarse, middle, fine] = levels
    .slice(-3)
    .map(({ steps }) => steps.flatMap(({ probes }) => probes.map((each) => Number(each?.temperature))));
  const change = (a: number[], b: number[]): number => largestOf(a.entries(), ([index, value]) => Math.abs(value - b[index]) || 0);
  const order = Math.log2(change(coarse, middle) / change(middle, fine));
  return Number.isFinite(order) ? { convergenceOrder: order } : {};
}
