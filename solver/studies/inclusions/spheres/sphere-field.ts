/** The fields of the model anywhere, with their errors, from one row of numbers for each sphere. That table is what is saved. */
import type { Vector } from '../../../model/model.ts';
import { range } from '../../../numerics/arrays.ts';
import { applied } from '../../../numerics/small-matrix.ts';
import { addScaled, distance, normalize, subtract } from '../../../numerics/vector.ts';
import { matrixOfMandel } from '../../common/elastic-state.ts';
import { addDisplacement, addResponse, hostLaw, setPointRadials } from '../green.ts';
import { across, applyLaw, lawOf, type Law, type State } from '../laws.ts';
import type { Readout } from '../media.ts';
import { answerTo, type Cluster } from './cluster.ts';
import { strainSize } from './energy.ts';
import { sixOf, type Interaction } from './interact.ts';
import { echoOf, type Doubt } from './model-error.ts';

/** The columns. Errors and gains are of the strain, the stress and the polarisation, in that order. */
const [RADIUS, IS_PORE, FACE, STRENGTH, INCIDENT, STATE, ERRORS, GAINS, VARIATION] = [3, 4, 5, 6, 12, 18, 30, 33, 36];
export const COLUMNS = 37;

export interface Surroundings extends Readout {
  /** The strain far away, less the host's free expansion. */
  readonly remote: readonly number[];
}

/** In the units of a state. */
export interface Errors {
  readonly strain: number;
  readonly stress: number;
}

/** A point this close to a sphere's surface, as a share of its radius, lies on it. */
const ON_SURFACE = 1e-6;
/** On a surface the variation of the incident strain is about so many times its root mean square, or so many times what it is there. */
const [AT_SURFACE, LOCAL] = [1.5, 1.5];

export function tableOf(
  { spheres }: Cluster,
  faces: readonly number[],
  { incident }: Interaction,
  doubts: readonly Doubt[],
): Float64Array {
  return Float64Array.from(
    spheres.flatMap(({ center, radius, isPore, volume, strain, stress, polarization }, index) => {
      const [own, doubt] = [sixOf(incident, index), doubts[index]];
      const states = [
        ...answerTo(polarization, own).map((part) => volume * part),
        ...own,
        ...answerTo(strain, own),
        ...answerTo(stress, own),
      ];
      const errors = [doubt.strain, doubt.stress, doubt.polarization, strain.gain, stress.gain, polarization.gain, doubt.variation];
      return [...center, radius, Number(isPore), faces[index], ...states, ...errors];
    }),
  );
}

export class SphereField {
  readonly surroundings: Surroundings;
  readonly table: Float64Array;
  readonly count: number;
  private readonly law: Law;

  constructor(surroundings: Surroundings, table: Float64Array) {
    const matrix = hostLaw(surroundings.host).map((row) => [...row]);
    [this.surroundings, this.table, this.count] = [surroundings, table, table.length / COLUMNS];
    this.law = lawOf(matrix, [0, 0, 0, 0, 0, 0]);
  }

  centerOf = (sphere: number): Vector => [
    this.table[COLUMNS * sphere],
    this.table[COLUMNS * sphere + 1],
    this.table[COLUMNS * sphere + 2],
  ];
  radiusOf = (sphere: number): number => this.table[COLUMNS * sphere + RADIUS];
  isPore = (sphere: number): boolean => this.table[COLUMNS * sphere + IS_PORE] > 0;
  faceOf = (sphere: number): number => this.table[COLUMNS * sphere + FACE];
  meanOf = (sphere: number): State =>
    Float64Array.of(...this.table.subarray(COLUMNS * sphere + STATE, COLUMNS * sphere + STATE + 12), 0);
  /** Just outside a sphere, by the jump from its mean. */
  beside = (sphere: number, normal: Vector): State => across(this.law, normal, this.meanOf(sphere));

  /** The one whose surface is nearest, and the distance to that as a share of its radius, which is negative inside. */
  nearest(point: Vector): { sphere: number; height: number } {
    let [sphere, least] = [0, Infinity];
    for (let other = 0; other < this.count; other++) {
      const gap = distance(point, this.centerOf(other)) - this.radiusOf(other);
      if (gap < least) [sphere, least] = [other, gap];
    }
    return { sphere, height: least / this.radiusOf(sphere) };
  }

  /** The sphere whose material the point has, or -1 for the host. Undefined in a pore. */
  locate(point: Vector): number | undefined {
    const { sphere, height } = this.nearest(point);
    if (!this.isPore(sphere)) return height <= ON_SURFACE ? sphere : -1;
    return height < -ON_SURFACE ? undefined : -1;
  }

  /** In the host. With `without`, that sphere does not count, and the point may lie in it. */
  inHost(point: Vector, without = -1): State {
    const [state, { host, remote }] = [new Float64Array(13), this.surroundings];
    this.forEach(point, without, (x, y, z, start) => addResponse(host, x, y, z, this.table, start, state));
    remote.forEach((part, s) => (state[s] = part - state[s]));
    return applyLaw(this.law, state);
  }

  displacementAt(point: Vector): Vector {
    const { host, remote, free } = this.surroundings;
    const sum = Float64Array.from(applied(matrixOfMandel(remote.map((part, s) => part + free[s])), point));
    this.forEach(point, -1, (x, y, z, start) => addDisplacement(host, x, y, z, this.table, start, sum));
    return [sum[0], sum[1], sum[2]];
  }

  meanErrors(sphere: number): Errors {
    return { strain: this.table[COLUMNS * sphere + ERRORS], stress: this.table[COLUMNS * sphere + ERRORS + 1] };
  }

  /** At a point in a sphere, which the model gives the mean. */
  errorsInside(sphere: number, point: Vector): Errors {
    const [start, mean] = [COLUMNS * sphere, this.meanErrors(sphere)];
    const variation = 1.5 * this.variationAt(sphere, point) + 0.5 * this.table[start + VARIATION];
    return {
      strain: mean.strain + this.table[start + GAINS] * variation,
      stress: mean.stress + this.table[start + GAINS + 1] * variation,
    };
  }

  /** On both sides of a sphere's surface, anywhere; `toward` are the places where it comes closest to others. */
  errorsOnSurface(sphere: number, toward: readonly Vector[]): Errors {
    const start = COLUMNS * sphere;
    const variation = Math.max(
      AT_SURFACE * this.table[start + VARIATION],
      ...toward.map((point) => LOCAL * this.variationAt(sphere, point)),
    );
    const [strain, stress] = range(2).map(
      (kind) => this.table[start + ERRORS + kind] + this.table[start + GAINS + kind] * variation,
    );
    return { strain: Math.max(strain, stress / 2), stress: Math.max(stress, 2 * strain) };
  }

  /** In the host, from the error of each sphere's mean and from the variation that it does not answer; and of the displacement anywhere. */
  errorsInHost(point: Vector): Errors & { readonly displacement: number } {
    const { table } = this;
    let [strain, displacement, scattered, moved] = [0, 0, 0, 0];
    for (let sphere = 0; sphere < this.count; sphere++) {
      const [start, center, radius] = [COLUMNS * sphere, this.centerOf(sphere), this.radiusOf(sphere)];
      const reach = Math.max(radius, distance(point, center));
      const foot = (): Vector =>
        distance(point, center) > 0 ? addScaled(center, normalize(subtract(point, center)), radius) : center;
      const local = reach < 2 * radius ? (LOCAL * this.variationAt(sphere, foot()) * radius) / reach : 0;
      const variation = table[start + GAINS + 2] * Math.max(table[start + VARIATION], local);
      const own = 0.5 * (radius / reach) ** 3 * (table[start + ERRORS + 2] + (variation * radius) / reach);
      [strain, displacement] = [Math.max(strain, own), Math.max(displacement, own * reach)];
      [scattered, moved] = [scattered + own ** 2, moved + (own * reach) ** 2];
    }
    // The largest term counts in full, and the others as if their signs were random.
    const total = (largest: number, squares: number): number => largest + Math.sqrt(Math.max(0, squares - largest ** 2));
    return {
      strain: total(strain, scattered),
      stress: 2.2 * total(strain, scattered),
      displacement: total(displacement, moved) / 3,
    };
  }

  /** How far the strain that a sphere meets at a point is from its mean, with the echo of its narrowest gap. */
  private variationAt(sphere: number, point: Vector): number {
    const [here, center, radius] = [this.inHost(point, sphere), this.centerOf(sphere), this.radiusOf(sphere)];
    const gainOf = (own: number): number => this.table[COLUMNS * own + GAINS + 2];
    let echo = 1;
    for (let other = 0; other < this.count; other++) {
      const gap = distance(center, this.centerOf(other)) - radius - this.radiusOf(other);
      if (other !== sphere) echo = Math.max(echo, echoOf(gap, radius, this.radiusOf(other), gainOf(sphere), gainOf(other)));
    }
    return (
      echo *
      strainSize(
        this.surroundings.host,
        range(6).map((s) => here[s] - this.table[COLUMNS * sphere + INCIDENT + s]),
      )
    );
  }

  /** Sets the radial functions of each sphere in turn. Inside it they are those of its surface. */
  private forEach(point: Vector, without: number, add: (x: number, y: number, z: number, start: number) => void): void {
    const { table } = this;
    for (let sphere = 0, start = 0; sphere < this.count; sphere++, start += COLUMNS) {
      if (sphere === without) continue;
      const x = point[0] - table[start];
      const y = point[1] - table[start + 1];
      const z = point[2] - table[start + 2];
      const own = table[start + RADIUS] ** 2;
      setPointRadials(3, Math.max(own, x * x + y * y + z * z), own);
      add(x, y, z, start + STRENGTH);
    }
  }
}
