/**
 * The densities of a region's layers through time, in spans. After a sudden start they go like powers of the root of the time since,
 * so a step is a polynomial in z = sqrt(t - origin). It holds the density per unit of z, which is finite where the flux is not.
 *
 * Seen from a lag longer than they are, spans act only through their moments, so neighbours merge. The past then takes
 * O(log(steps)) spans.
 */
import { accumulate } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { gaussLagrange } from '../../../numerics/polynomials.ts';

export interface Interval {
  readonly origin: number;
  readonly from: number;
  readonly to: number;
  /** True of merged spans, for which z = t - origin. */
  readonly isLinear?: boolean;
}

export interface Span extends Interval {
  /** The Gauss nodes in z. */
  readonly count: number;
  /** The densities at each. */
  readonly rows: Float64Array;
}

/** z at its two ends. */
export const endsOf = ({ origin, from, to, isLinear }: Interval): [number, number] =>
  isLinear ? [from - origin, to - origin] : [Math.sqrt(from - origin), Math.sqrt(to - origin)];

/** At a share of the way through it, in z. */
export function timeIn(interval: Interval, share: number): number {
  const [low, high] = endsOf(interval);
  const z = low + share * (high - low);
  return share === 1 ? interval.to : interval.origin + (interval.isLinear ? z : z * z);
}

/** The inverse of `timeIn`, for a step. */
export function shareOf(step: Interval, t: number): number {
  const [low, high] = endsOf(step);
  return (Math.sqrt(t - step.origin) - low) / (high - low);
}

/** Per unit of time, within a step. */
export function densitiesAt(step: Span, t: number): Float64Array {
  const size = step.rows.length / step.count;
  const densities = new Float64Array(size);
  gaussLagrange(step.count)
    .at(shareOf(step, t))
    .forEach((share, row) =>
      accumulate(densities, step.rows.subarray(row * size, (row + 1) * size), share / (2 * Math.sqrt(t - step.origin))),
    );
  return densities;
}

/** The polynomial in t with the same first moments. */
function merged(spans: readonly Span[], count: number): Span {
  const [from, to, size] = [spans[0].from, spans.at(-1)!.to, spans[0].rows.length / spans[0].count];
  const rows = new Float64Array(count * size);
  for (const span of spans) {
    const { nodes, weights } = gaussRule(count + span.count);
    const [low, high] = endsOf(span);
    const moments = new Float64Array(count * span.count);
    nodes.forEach((node, index) => {
      const own = gaussLagrange(span.count).at(node);
      gaussLagrange(count)
        .at((timeIn(span, node) - from) / (to - from))
        .forEach((share, row) =>
          accumulate(
            moments.subarray(row * span.count),
            own,
            (share * weights[index] * (high - low)) / (gaussRule(count).weights[row] * (to - from)),
          ),
        );
    });
    moments.forEach((moment, index) => {
      const [row, column] = [Math.floor(index / span.count), index % span.count];
      accumulate(rows.subarray(row * size), span.rows.subarray(column * size, (column + 1) * size), moment);
    });
  }
  return { origin: from, from, to, isLinear: true, count, rows };
}

/** For use from the end of the last span on. `isCalm` says whether the walls move little between two times, seen from a lag. */
export function compressed(
  spans: readonly Span[],
  count: number,
  isCalm: (from: number, to: number, lag: number) => boolean,
): Span[] {
  const now = spans.at(-1)!.to;
  const kept: Span[] = [];
  for (const span of spans) {
    const [last, lag] = [kept.at(-1), now - span.to];
    if (last && span.to - last.from <= lag && isCalm(last.from, span.to, lag)) kept[kept.length - 1] = merged([last, span], count);
    else kept.push(span);
  }
  return kept;
}
