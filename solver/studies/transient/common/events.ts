/** When things happen on one level, between its nodes. */
import type { TimeEvent, TimeStudy } from '../../../model/transient.ts';
import { bestOf, clamp, range } from '../../../numerics/arrays.ts';
import { chebyshevNodes } from '../../../numerics/polynomials.ts';
import { curveThrough, lagrange, type Curve } from './curves.ts';
import { justAfter, restartsOf } from './grids.ts';
import type { Level } from './level.ts';

export interface Happening {
  readonly time: number;
  readonly value: number;
  /** What finding it has added to the errors of these two. */
  readonly timeDoubt: number;
  readonly valueDoubt: number;
  /** Of the watched curve at a crossing, by which its own error becomes one in time. */
  readonly slope?: number;
}

/** As `findZero`, but a costly curve is asked for fewer digits, and one with gaps or jumps is bisected. */
export function rootBetween(curve: Curve, from: number, to: number, before = curve(from), after = curve(to)): number {
  let [a, b, atA, atB] = [from, to, before, after];
  for (let step = 0; step < 100 && atB !== 0 && Math.abs(b - a) > 1e-13 * to; step++) {
    const secant = b - (atB * (b - a)) / (atB - atA);
    const next = step % 8 === 7 || !Number.isFinite(secant) ? (a + b) / 2 : secant;
    const value = curve(next);
    if (Math.abs(next - b) < 1e-14 * to) return next;
    [a, atA] = value * atB < 0 ? [b, atB] : [a, atA / 2];
    [b, atB] = [next, value];
  }
  return b;
}

function summitOf(curve: Curve, from: number, to: number): number {
  let [low, high] = [from, to];
  const height = (t: number): number => (Number.isNaN(curve(t)) ? -Infinity : curve(t));
  for (let round = 0; round < 24; round++) {
    const step = (high - low) / 8;
    const best = bestOf(range(9), (index) => height(low + index * step));
    [low, high] = [Math.max(low, low + (best - 1) * step), Math.min(high, low + (best + 1) * step)];
  }
  return (low + high) / 2;
}

/** The top of a costly curve, on polynomials through it over two shrinking windows. */
function polishedSummit(curve: Curve, from: number, to: number): Happening {
  let [low, high] = [from, to];
  const found: [number, number][] = [];
  for (let round = 0; round < 3; round++) {
    const times = chebyshevNodes(7).map((node) => low + (high - low) * node);
    const values = times.map(curve);
    const fitted: Curve = (t) => lagrange(times, values, t);
    // The zero of a centred difference is sharper than a search among nearly equal heights.
    const rise: Curve = (t) => fitted(t + 1e-4 * (high - low)) - fitted(t - 1e-4 * (high - low));
    const rough = summitOf(fitted, low, high);
    const [left, right] = [Math.max(low, rough - (high - low) / 50), Math.min(high, rough + (high - low) / 50)];
    const time = rise(left) > 0 && rise(right) < 0 ? rootBetween(rise, left, right) : rough;
    found.push([time, fitted(time)]);
    [low, high] = [Math.max(from, time - (high - low) / 6), Math.min(to, time + (high - low) / 6)];
  }
  const [[earlier, before], [time, value]] = found.slice(1);
  return { time, value, timeDoubt: Math.abs(time - earlier), valueDoubt: Math.abs(value - before) };
}

interface Watched {
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly restarts: readonly number[];
  /** The best that is known, and a rougher one where that is only interpolated. */
  readonly curves: readonly Curve[];
}

/** The top near a node. It may lie on a restart or an end, where the curve has a corner. */
function peakNear({ times, values, restarts, curves }: Watched, node: number): Happening {
  const [from, to] = [node - 1, node + 1].map((index) => times[Number.isNaN(values[index] ?? NaN) ? node : index]);
  const cuts = [from, ...restarts.filter((time) => time > from && time < to), to];
  const tops = curves.map((curve) => {
    const corners = cuts.map((time) => ({
      time,
      value: time === times[node] ? values[node] : curve(time || justAfter(0)),
      timeDoubt: 0,
      valueDoubt: 0,
    }));
    const inner = cuts.slice(1).flatMap((end, index) => (end > cuts[index] ? [polishedSummit(curve, cuts[index], end)] : []));
    const within = inner.filter(({ time }) => cuts.every((cut) => Math.abs(time - cut) > 1e-6 * (to - from)));
    return bestOf([...corners, ...within], ({ value }) => (Number.isNaN(value) ? -Infinity : value));
  });
  const [top, other = top] = tops;
  return {
    ...top,
    timeDoubt: top.timeDoubt + Math.abs(top.time - other.time),
    valueDoubt: top.valueDoubt + Math.abs(top.value - other.value),
  };
}

/** The nodes that stand above their neighbours. */
const crestsOf = (values: readonly number[]): number[] =>
  range(values.length).filter(
    (node) => !Number.isNaN(values[node]) && !(values[node - 1] >= values[node]) && !(values[node + 1] > values[node]),
  );

const MOST_CRESTS = 4;

function peakOf(watched: Watched): Happening | undefined {
  const { values } = watched;
  const crests = crestsOf(values).toSorted((a, b) => values[b] - values[a]);
  if (crests.length === 0) return undefined;
  const headroom = (node: number): number => Math.max(...[node - 1, node + 1].map((other) => values[node] - values[other] || 0));
  const rivals = crests.filter((node) => values[node] + headroom(node) >= values[crests[0]]).slice(0, MOST_CRESTS);
  return bestOf(
    rivals.map((node) => peakNear(watched, node)),
    ({ value }) => value,
  );
}

function crossingOf(original: Watched, target: number): Happening | undefined {
  const { times } = original;
  const start = original.values.find((value) => !Number.isNaN(value));
  if (start === undefined) return undefined;
  // Turned so that the curve rises to zero.
  const sign = start <= target ? 1 : -1;
  const values = original.values.map((value) => sign * (value - target));
  const watched = {
    ...original,
    values,
    curves: original.curves.map(
      (curve): Curve =>
        (t) =>
          sign * (curve(t) - target),
    ),
  };
  const first = values.findIndex((value) => value >= 0);
  const exact = { value: target, valueDoubt: 0 };
  const between = (node: number, to: number, after: number): Happening => {
    const [time, other = time] = watched.curves.map((curve) => {
      const opening = justAfter(times[node]);
      const isSudden = original.restarts.includes(times[node]) && curve(opening) >= 0;
      return isSudden ? times[node] : rootBetween(curve, times[node], to, values[node], after);
    });
    return {
      ...exact,
      time,
      timeDoubt: Math.abs(time - other),
      slope: time === times[node] ? Infinity : (after - values[node]) / (to - times[node]),
    };
  };
  // A crest between two nodes may get there while no node does.
  const grazing = crestsOf(values).filter(
    (node) => node > 0 && (first < 0 || node < first) && 2 * values[node] - Math.min(values[node - 1], values[node + 1]) >= 0,
  );
  for (const node of grazing.slice(0, MOST_CRESTS)) {
    const { time, value } = peakNear(watched, node);
    if (value >= 0) return between(time > times[node] ? node : node - 1, time, value);
  }
  if (first < 0) return undefined;
  if (first > 0 && !Number.isNaN(values[first - 1])) return between(first - 1, times[first], values[first]);
  return { ...exact, time: times[first], timeDoubt: times[first] - times[Math.max(0, first - 1)] };
}

/** Undefined if it does not happen. */
export function happeningOn(level: Level, study: TimeStudy, event: TimeEvent): Happening | undefined {
  const { times, temperatures, depths } = level.history;
  const values = event.type === 'depth' ? depths! : temperatures[event.probe];
  const exact = event.type === 'depth' ? level.depthAt : level.temperatureAt?.bind(level, event.probe);
  const curves = exact
    ? [(t: number): number => exact(clamp(t, justAfter(0), times.at(-1)!))]
    : [6, 5].map((points) => curveThrough(study, times, values, points));
  const watched = { times, values, curves, restarts: restartsOf(study) };
  return event.type === 'peak' ? peakOf(watched) : crossingOf(watched, event.type === 'depth' ? event.depth : event.temperature);
}
