/** The strain that each sphere meets in Rodin's model, and how it would change if polarisations could vary across their spheres. */
import { accumulate, normOf, range, sumOf } from '../../../numerics/arrays.ts';
import { gmresCycle } from '../../../numerics/gmres.ts';
import { applied } from '../../../numerics/small-matrix.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { answerTo, type Cluster } from './cluster.ts';
import { strainSize } from './energy.ts';
import { pairSums, shared } from './pairs.ts';

export interface Interaction {
  /** Six for each sphere: the mean strain that the load and all others cause in it, and its change at the next order. */
  readonly incident: Float64Array;
  readonly correction: Float64Array | undefined;
  /** For each sphere, the mean square of the part of that strain which is linear across it. */
  readonly linear: readonly number[] | undefined;
  readonly iterations: number;
  /** Against the incident strain. */
  readonly residual: number;
}

const MOST_STEPS = 200;
/** Slopes are differences over this share of a radius, each way. */
const STEP = 0.1;

export const sixOf = (values: Float64Array, sphere: number): Float64Array => values.subarray(6 * sphere, 6 * sphere + 6);

/** As if each sphere were alone. */
export function withoutInteraction({ media, spheres }: Cluster): Interaction {
  return {
    incident: Float64Array.from(spheres.flatMap(() => media.incident.gradient)),
    correction: undefined,
    linear: undefined,
    iterations: 0,
    residual: 0,
  };
}

export async function interact(
  cluster: Cluster,
  tolerance: number,
  threads: Threads,
  report: (fraction: number) => void,
): Promise<Interaction> {
  const { media, spheres } = cluster;
  const places = shared(spheres.flatMap(({ center, radius }, index) => [...center, radius ** 2, index]));
  const sums = (strengthOf: (sphere: number) => readonly number[], targets = places): Promise<Float64Array> =>
    pairSums(
      media.host,
      targets,
      places,
      spheres.flatMap(({ volume }, index) => strengthOf(index).map((part) => volume * part)),
      threads,
    );
  /** The change of the incident strains that follows from a first change of minus `response`. */
  async function settled(response: Float64Array, relative: number, from: number, to: number): ReturnType<typeof gmresCycle> {
    const multiply = async ([change]: readonly Float64Array[]): Promise<Float64Array[]> => [
      (await sums((index) => applied(spheres[index].polarization.matrix, sixOf(change, index)))).map(
        (part, place) => part + change[place],
      ),
    ];
    const target = relative * normOf(response);
    const onStep = (excess: number): void => report(to + ((to - from) * Math.log(excess)) / Math.log(relative));
    return gmresCycle(multiply, [response.map((part) => -part)], [target], MOST_STEPS, onStep);
  }
  const { incident } = withoutInteraction(cluster);
  const polarizationOf = (index: number): number[] => answerTo(spheres[index].polarization, sixOf(incident, index));
  const response = await sums(polarizationOf);
  const relative = Math.max(1e-13, Math.min(spheres.length < 500 ? 1e-11 : 1e-5, 1e-3 * tolerance));
  const { solutions, residualNorms, iterations } = await settled(response, relative, 0, 0.5);
  accumulate(incident, solutions[0]);

  // A slope of the incident strain polarises a sphere in proportion to x, which acts as three pairs of opposite sources.
  const offsets = shared(
    spheres.flatMap(({ center, radius }, index) =>
      range(6).flatMap((end) => [
        ...center.map((part, axis) => part + (axis === end >> 1 ? (end & 1 ? -STEP : STEP) * radius : 0)),
        radius ** 2,
        index,
      ]),
    ),
  );
  const around = await sums(polarizationOf, offsets);
  report(0.7);
  const dipoles = spheres.flatMap(({ volume, polarization }, index) =>
    range(6).flatMap((end) => {
      const [here, there] = [end, end ^ 1].map((own) => sixOf(around, 6 * index + own));
      // The mean of x^2 over a sphere is a fifth of its radius squared.
      return applied(
        polarization.matrix,
        there.map((part, s) => part - here[s]),
      ).map((part) => (volume * part) / (20 * STEP ** 2));
    }),
  );
  const correction = (await settled(await pairSums(media.host, places, offsets, dipoles, threads), 0.03, 0.9, 1)).solutions[0];
  const linear = spheres.map((_, index) =>
    sumOf(range(3), (axis) => {
      const [here, there] = [0, 1].map((end) => sixOf(around, 6 * index + 2 * axis + end));
      return (
        strainSize(
          media.host,
          there.map((part, s) => part - here[s]),
        ) **
          2 /
        (20 * STEP ** 2)
      );
    }),
  );
  return {
    incident,
    correction,
    linear,
    iterations,
    residual: residualNorms[0] / normOf(incident) || 0,
  };
}
