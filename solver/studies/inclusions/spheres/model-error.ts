/**
 * What the model leaves out: the incident strain varies across each sphere, which answers that variation as it does the mean, and
 * so changes the others. Its linear part is solved for (interact.ts). The higher ones are summed by their sizes alone, from the
 * mean of r^-6 over a sphere of radius a at a distance d, which is (d^2 - a^2)^-3. Sizes are those of energy.ts.
 */
import { applied } from '../../../numerics/small-matrix.ts';
import { distance } from '../../../numerics/vector.ts';
import { answerTo, type Cluster, type Sphere } from './cluster.ts';
import { polarizationSize } from './energy.ts';
import { sixOf, type Interaction } from './interact.ts';

/** The errors of one sphere's means, and the root mean square of the variation of its incident strain. */
export interface Doubt {
  readonly strain: number;
  readonly stress: number;
  readonly polarization: number;
  readonly variation: number;
}

/** The strain at a distance of 1 from a unit polarisation of unit volume is about this. */
const KERNEL = 2 / (4 * Math.PI);
/** Each order of the variation is answered in its own way, and not quite as the mean is. */
const MARGIN = 1.6;

/** No echo reaches spheres whose squared distance is so many times the sum of their squared radii. */
const NEAR = 8;
/** The gain of the polarisation of a rigid sphere, or of a pore, is about this. */
const FULL_GAIN = 4;

/**
 * How much a narrow gap multiplies what one sphere causes in the other, by passing it to and fro. Between rigid spheres that grows as
 * their reduced radius over the gap; between others it levels off. The factor is fitted to glass beads in epoxy.
 */
export function echoOf(gap: number, radius: number, otherRadius: number, gain: number, otherGain: number): number {
  const narrowness = 0.75 * ((radius * otherRadius) / (radius + otherRadius) / gap - 0.25);
  if (!(narrowness > 0)) return 1;
  const strength = Math.min(1, gain / FULL_GAIN) * Math.min(1, otherGain / FULL_GAIN);
  return (1 + narrowness) / (1 + (1 - strength) * narrowness);
}

/** Yields after each sphere, as the work grows with the square of their number. */
export function* doubtsOf(
  { spheres, media: { host } }: Cluster,
  { incident, correction, linear, residual }: Interaction,
): Generator<void, Doubt[]> {
  const count = spheres.length;
  const places = Float64Array.from(spheres.flatMap(({ center, radius }) => [...center, radius ** 2]));
  const strengths = Float64Array.from(
    spheres,
    ({ volume, polarization }, index) => KERNEL * volume * polarizationSize(host, answerTo(polarization, sixOf(incident, index))),
  );
  const squaredApart = (first: number, second: number): number =>
    (places[4 * first] - places[4 * second]) ** 2 +
    (places[4 * first + 1] - places[4 * second + 1]) ** 2 +
    (places[4 * first + 2] - places[4 * second + 2]) ** 2;
  /** The mean square of the variation of a field 1 / r^3 from one sphere over another, but for what is solved for. */
  function variance(source: number, target: number): number {
    const squared = squaredApart(source, target);
    const ratio = places[4 * target + 3] / squared;
    const left = squared * (1 - ratio);
    const over = 1 / (left * left * left);
    return over * ratio * (correction ? ratio * (6 - ratio * (8 - 3 * ratio)) : 3 - ratio * (3 - ratio));
  }
  const unsolved = new Float64Array(count);
  for (let target = 0; target < count; target++) {
    for (let source = 0; source < count; source++) {
      if (source !== target) unsolved[target] += strengths[source] * strengths[source] * variance(source, target);
    }
    yield;
  }
  const answers = Float64Array.from(spheres, ({ volume, polarization }) => KERNEL * volume * polarization.gain);
  const doubts: Doubt[] = [];
  for (let target = 0; target < count; target++) {
    // A sphere's own field comes back from all others with one sign. The rest have no common sign.
    let [own, rest, echo] = [0, 0, 1];
    const { center, radius, strain, stress, polarization } = spheres[target];
    for (let other = 0; other < count; other++) {
      if (other === target) continue;
      const square = variance(target, other);
      if (squaredApart(target, other) < NEAR * (places[4 * target + 3] + places[4 * other + 3])) {
        const near = spheres[other];
        const gap = distance(center, near.center) - radius - near.radius;
        echo = Math.max(echo, echoOf(gap, radius, near.radius, polarization.gain, near.polarization.gain));
      }
      own += answers[other] * strengths[target] * square;
      rest +=
        answers[other] * answers[other] * square * Math.max(0, unsolved[other] - strengths[target] * strengths[target] * square);
    }
    const unknown = own + Math.sqrt(rest) + 3 * residual * Math.hypot(...sixOf(incident, target));
    // The force across a gap grows only as the logarithm of the stress in it.
    const ofMeans = 1 + 0.3 * Math.log(echo);
    const errorOf = ({ matrix, gain }: Sphere['strain'], sizeOf = (values: number[]): number => Math.hypot(...values)): number =>
      ofMeans * (gain * unknown + (correction ? MARGIN * sizeOf(applied(matrix, sixOf(correction, target))) : 0));
    doubts.push({
      strain: errorOf(strain),
      stress: errorOf(stress),
      polarization: errorOf(polarization, (values) => polarizationSize(host, values)),
      variation: Math.sqrt((linear?.[target] ?? 0) + unsolved[target]),
    });
    yield;
  }
  return doubts;
}
