/**
 * The thesis's reflection coefficient of a hole, (4.9) to (4.11). At each probe between the source and the hole, the envelope has one
 * peak as the pulse passes and one as its echo returns. Each set of peaks is fitted by a power of the distance, from the source or from
 * the hole's centre, and the coefficient is the ratio of the two fits at the hole's edge.
 */
import type { ElastodynamicStudy } from '../../../../model/dynamics.ts';
import { refuse } from '../../../../model/refusal.ts';
import type { Quantities } from '../../../../model/results.ts';
import { bestOf, largestOf, range, sumOf } from '../../../../numerics/arrays.ts';
import { ColumnTransform } from '../../../../numerics/fourier.ts';
import { distance } from '../../../../numerics/vector.ts';
import { view, withScratch } from '../../../../numerics/wasm.ts';
import { rivalsOf } from '../../../common/marching/estimates.ts';
import type { Level, Problem } from '../../../common/marching/level.ts';
import type { Ending } from '../../../common/marching/refine.ts';

export interface Station {
  readonly probe: number;
  readonly fromSource: number;
  readonly fromCenter: number;
}

/** The probes on the line from the source to the hole. Refuses a study with fewer than two. */
export function stationsOf({ reflection, probes }: ElastodynamicStudy): Station[] {
  if (!reflection) return [];
  const { source, center, radius, origin } = reflection;
  const stations = probes
    .map(({ at }, probe) => ({ probe, fromSource: distance(at, source), fromCenter: distance(at, center) }))
    .filter(
      ({ fromSource, fromCenter }) =>
        fromSource > 0 && fromCenter > 1.001 * radius && fromSource + fromCenter < 1.001 * distance(source, center),
    );
  if (new Set(stations.map(({ fromSource }) => fromSource)).size < 2)
    refuse(
      origin,
      'This needs two or more probes on the line from its source to the hole. Add them, far enough from the hole for the pulse to pass before its echo.',
    );
  return stations;
}

/** The size of the analytic signal, over all components. */
function envelopeOf(components: readonly (readonly number[])[]): number[] {
  const count = components[0].length;
  const period = 2 ** Math.ceil(Math.log2(1.5 * count));
  const squares = components.map((values) =>
    withScratch(() => {
      const transform = new ColumnTransform(period, 1);
      const data = view(transform.data, 4 * period).fill(0);
      values.forEach((value, row) => (data[4 * row] = value));
      data.set(
        view(transform.run(false), 4 * period).map((value, place) =>
          place < 2 * period ? ((place < 4 ? 1 : 2) * value) / period : 0,
        ),
      );
      const signal = view(transform.run(true), 4 * period);
      return values.map((_, row) => signal[4 * row] ** 2 + signal[4 * row + 2] ** 2);
    }),
  );
  return range(count).map((row) => Math.sqrt(sumOf(squares, (own) => own[row])));
}

/** The straight line of least squares. */
function fitted(xs: readonly number[], ys: readonly number[]): (x: number) => number {
  const [meanX, meanY] = [xs, ys].map((list) => sumOf(list, (value) => value) / list.length);
  const slope = sumOf(xs.keys(), (index) => (xs[index] - meanX) * (ys[index] - meanY)) / sumOf(xs, (x) => (x - meanX) ** 2);
  return (x) => meanY + slope * (x - meanX);
}

/** Undefined where some probe has no echo apart from the pulse. Each station has its components, at evenly spaced times. */
export function reflectionOf(
  stations: readonly Station[],
  traces: readonly (readonly (readonly number[])[])[],
  radius: number,
): number | undefined {
  const envelopes = traces.map(envelopeOf);
  const arrivals = envelopes.map((envelope) => {
    const half = largestOf(envelope, (size) => size) / 2;
    return envelope.findIndex((size, row) => size > half && !(envelope[row + 1] > size));
  });
  const distances = stations.map(({ fromSource }) => fromSource);
  const [rowAt, toEdge] = [fitted(distances, arrivals), stations[0].fromSource + stations[0].fromCenter - radius];
  const echoes = envelopes.map((envelope, index) => {
    const due = rowAt(2 * toEdge - distances[index]);
    const [from, to] = [-0.4, 0.4].map((share) => Math.round(due + share * (due - arrivals[index])));
    const rows = range(envelope.length).slice(from, to + 1);
    const peak = rows.length > 2 ? bestOf(rows, (row) => envelope[row]) : rows[0];
    const isWhole = to < envelope.length || envelope.at(-1)! < envelope[peak] / 3;
    return isWhole && arrivals[index] >= 0 && peak !== rows[0] && peak !== rows.at(-1) ? envelope[peak] : NaN;
  });
  const powerLaw = (xs: readonly number[], ys: readonly number[], at: number): number =>
    Math.exp(fitted(xs.map(Math.log), ys.map(Math.log))(Math.log(at)));
  const pulses = envelopes.map((envelope, index) => envelope[arrivals[index]]);
  const coefficient =
    powerLaw(
      stations.map(({ fromCenter }) => fromCenter),
      echoes,
      radius,
    ) / powerLaw(distances, pulses, toEdge);
  return Number.isFinite(coefficient) ? coefficient : undefined;
}

const NO_ECHO =
  'There is no reflection coefficient, as a probe shows no echo apart from the pulse. Lengthen the run, shorten the pulse, or move the probes further from the hole.';

/** Its error is that of the grids, and says nothing of how well the powers fit. */
export function reflectionOutputs(
  { study, width, fields: [field] }: Problem<ElastodynamicStudy>,
  ending: Ending,
): { values?: Quantities; warnings?: string[] } {
  if (!study.reflection) return {};
  const [stations, { levels, floor = 0 }] = [stationsOf(study), ending.evidence];
  const coefficientOn = ({ trace }: Level): number =>
    reflectionOf(
      stations,
      stations.map(({ probe }) => range(field.components).map((part) => trace!.map((row) => row[width * probe + part]))),
      study.reflection!.radius,
    ) ?? NaN;
  const value = coefficientOn(levels.at(-1)!);
  const rivals = rivalsOf(ending, field.key, 1);
  const error = 100 * floor * value + sumOf(rivals, ({ level, factor }) => factor * Math.abs(value - coefficientOn(level)));
  return Number.isFinite(error) ? { values: { reflectionCoefficient: { value, error, unit: '1' } } } : { warnings: [NO_ECHO] };
}
