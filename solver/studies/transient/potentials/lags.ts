/**
 * The rule in time of Wang and Greengard: Gauss nodes in log(lag), between a tip that has formulas and the whole past.
 * With K(s) the integral along the walls at the lag s, s K(s) is smooth in log(s) however long the step. It is interpolated on
 * rungs of at most a decade, and integrated exactly against each span's polynomials. For a constant density that is the Gauss rule.
 */
import { largestOf } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { gaussLagrange } from '../../../numerics/polynomials.ts';
import type { Path } from '../plane/path.ts';
import { nodeTimes, pieceAt } from '../plane/smooth-times.ts';
import { endsOf, type Span } from './history.ts';

export interface Rung {
  readonly from: number;
  readonly to: number;
  readonly lags: Float64Array;
}

export const rungOf = (from: number, to: number, count: number): Rung => ({
  from,
  to,
  lags: gaussRule(count).nodes.map((node) => from * (to / from) ** node),
});

/**
 * For a rung that is this share of a decade. The kernel is analytic within pi/2 of the real log(s), which sets the rate.
 * Against a smooth density the error of interpolation is squared, so half the nodes do.
 */
export function nodesFor(share: number, exponent: number, isSmooth: boolean): number {
  return Math.ceil((isSmooth ? exponent / 2 : (exponent - 2) / 1.15) / Math.asinh(1.25 / share)) + 1;
}

/** How far the fastest point of some paths has come, by time. */
export class Travel {
  /** Where the motion may not be smooth. */
  readonly stops: readonly number[];
  private readonly times: readonly number[];
  private readonly distances = [0];

  constructor(paths: readonly Path[]) {
    const moving = paths.filter(({ moves }) => moves);
    this.stops = [...new Set([...new Set(moving.map(({ stops }) => stops))].flat())].sort((a, b) => a - b);
    this.times = nodeTimes(this.stops);
    const pointsAt = (t: number): (readonly number[])[] => moving.flatMap((path) => [path.pointAt(-1, t), path.pointAt(0, t)]);
    let before = pointsAt(0);
    for (let node = 1; node < this.times.length; node++) {
      const points = pointsAt(this.times[node]);
      const step = largestOf(points.keys(), (index) =>
        Math.hypot(points[index][0] - before[index][0], points[index][1] - before[index][1]),
      );
      // A heater may leap at a stop, where rungs end anyway.
      this.distances.push(
        this.distances[node - 1] + (this.times[node] - this.times[node - 1] > 1e-11 * this.times[node] ? step : 0),
      );
      before = points;
    }
  }

  get moves(): boolean {
    return this.stops.length > 0;
  }

  between(from: number, to: number): number {
    const { times, distances } = this;
    const at = (t: number): number => {
      const node = pieceAt(times, t);
      return distances[node] + ((distances[node + 1] - distances[node]) * (t - times[node])) / (times[node + 1] - times[node]);
    };
    return this.moves ? at(to) - at(from) : 0;
  }

  /** The first stop after a time; infinite if there is none. */
  stopAfter(t: number): number {
    if (!this.moves) return Infinity;
    const piece = pieceAt(this.stops, t);
    return this.stops[this.stops[piece + 1] > t ? piece + 1 : piece + 2] ?? Infinity;
  }
}

export interface Ladder {
  readonly travel: Travel;
  readonly diffusivity: number;
  readonly exponent: number;
}

/** Over one rung a wall moves by at most this many diffusion lengths. */
const STRIDE = 3;

/** Rungs between two lags before the time t. Up to `smooth`, the density is smooth in log(lag). */
export function rungsBetween(
  { travel, diffusivity, exponent }: Ladder,
  t: number,
  least: number,
  most: number,
  smooth: number,
): Rung[] {
  const rungs: Rung[] = [];
  for (let to = most; to > least * (1 + 1e-9);) {
    let from = to * (least / to) ** (1 / Math.ceil(Math.log10(to / least) - 1e-9));
    // Stops that crowd toward a root of the motion are too close to matter.
    from = Math.max(from, t - travel.stopAfter(t - to * (1 - 1e-6)));
    const stride = (): number => travel.between(t - to, t - from) / (STRIDE * Math.sqrt(diffusivity * to));
    while (stride() > 1) from = to - (to - from) * Math.max(0.3, 0.95 / stride());
    const isPiece = from === t - travel.stopAfter(t - to * (1 - 1e-6)) && to - from > 0.01 * to;
    rungs.push(rungOf(from, to, nodesFor(Math.max(Math.log10(to / from), stride(), isPiece ? 0.5 : 0), exponent, to <= smooth)));
    to = from;
  }
  return rungs;
}

/** The shares of some successive rows of the spans in the density that each lag of a rung acts on, times the lag's weight. */
export interface Weights {
  readonly firstRow: number;
  readonly rowCount: number;
  /** By lag, then by row. */
  readonly entries: Float64Array;
}

/** Undefined where the rung reaches none of the spans. */
export function weightsOf(rung: Rung, t: number, spans: readonly Omit<Span, 'rows'>[], diffusivity: number): Weights | undefined {
  const reached: Omit<Span, 'rows'>[] = [];
  let [firstRow, rowCount] = [0, 0];
  for (const span of spans) {
    if (t - span.to >= rung.to) firstRow += span.count;
    else if (t - span.from > rung.from) [reached[reached.length], rowCount] = [span, rowCount + span.count];
  }
  if (rowCount === 0) return undefined;
  const { lags } = rung;
  const [entries, lagShares, length] = [
    new Float64Array(lags.length * rowCount),
    new Float64Array(lags.length),
    Math.log(rung.to / rung.from),
  ];
  let row = 0;
  for (const span of reached) {
    // In v, with lag = age exp(-v^2), both log(lag) and the root of the time since the origin are smooth.
    const age = t - span.origin;
    const top = Math.log(age / rung.from);
    const low = Math.sqrt(Math.max(-Math.log1p((span.origin - span.from) / age), top - length));
    const high = Math.sqrt(span.to >= t ? top : Math.min(-Math.log1p((span.origin - span.to) / age), top));
    const { nodes, weights } = gaussRule(
      Math.ceil(span.count + 2 + lags.length * Math.sqrt(Math.max(0, high * high - low * low) / length) * (length > 3 ? 4 : 0.7)),
    );
    const [[first, last], rowShares, lagBasis, rowBasis] = [
      endsOf(span),
      new Float64Array(span.count),
      gaussLagrange(lags.length),
      gaussLagrange(span.count),
    ];
    for (let node = 0; node < nodes.length && high > low; node++) {
      const v = low + nodes[node] * (high - low);
      const since = -age * Math.expm1(-v * v);
      const z = span.isLinear ? since : Math.sqrt(since);
      const weight = weights[node] * (high - low) * v * (span.isLinear ? 2 : 1 / z) * diffusivity;
      lagBasis.at((top - v * v) / length, lagShares);
      rowBasis.at((z - first) / (last - first), rowShares);
      for (let lag = 0; lag < lags.length; lag++) {
        const factor = weight * lagShares[lag] * lags[lag];
        for (let own = 0, entry = lag * rowCount + row; own < span.count; own++) entries[entry++] += factor * rowShares[own];
      }
    }
    row += span.count;
  }
  return { firstRow, rowCount, entries };
}
