/** Plane waves in a uniform background. The grid holds only what is scattered, and these are added to it. */
import type { ElastodynamicStudy } from '../../../model/dynamics.ts';
import type { Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import { largestOf, range } from '../../../numerics/arrays.ts';
import { IN_PLANE, PAIRS } from '../../common/stiffness.ts';
import type { Constants, Medium } from '../common/media.ts';

/** The two axes of each component of a stress, in 2D and in 3D. */
const STRESS_AXES: Readonly<Record<number, readonly (readonly [number, number])[]>> = {
  2: IN_PLANE.map((component) => PAIRS[component]),
  3: PAIRS,
};

type PlaneWave = Extract<ElastodynamicStudy['sources'][number], { type: 'plane-wave' }>;

export class Incident {
  readonly waves: readonly (PlaneWave & { readonly speed: number })[];
  private readonly constants: Constants;
  private readonly dimension: number;
  private readonly end: number;

  private constructor(study: ElastodynamicStudy, waves: readonly PlaneWave[], constants: Constants, dimension: number) {
    const { density, lame, shear } = constants;
    this.waves = waves.map((wave) => ({ ...wave, speed: Math.sqrt((wave.wave === 'shear' ? shear : lame + 2 * shear) / density) }));
    [this.constants, this.dimension, this.end] = [constants, dimension, study.times.at(-1)!];
  }

  /** Undefined where the study has no plane wave. */
  static of(study: ElastodynamicStudy, medium: Medium, dimension: number): Incident | undefined {
    const waves = study.sources.filter((source) => source.type === 'plane-wave');
    if (waves.length > 0 && !medium.isUniform)
      refuse(
        waves[0].origin,
        'A wave does not stay plane in a background that is graded. Make the background uniform, or use a body force.',
      );
    return waves.length > 0 ? new Incident(study, waves, medium.at(0, 0, 0), dimension) : undefined;
  }

  /** Each wave's signal, or its rate, at a point. */
  private signals([x, y, z]: Vector, t: number, isRate: boolean): number[][] {
    const step = 1e-7 * this.end;
    return this.waves.map(({ direction, speed, signal }) => {
      const time = t - (direction[0] * x + direction[1] * y + direction[2] * z) / speed;
      return signal.map((part) =>
        isRate ? (part.at(0, 0, 0, time + step) - part.at(0, 0, 0, time - step)) / (2 * step) : part.at(0, 0, 0, time),
      );
    });
  }

  /** The displacement, or the pressure. */
  valueAt(point: Vector, t: number): number[] {
    return this.signals(point, t, false).reduce((all, own) => all.map((part, index) => part + own[index]));
  }

  /** Of a wave whose signal has this rate. */
  private stressOf(wave: number, rate: readonly number[], i: number, j: number): number {
    const [{ direction, speed }, { lame, shear }] = [this.waves[wave], this.constants];
    const along = i === j ? rate.reduce((sum, part, axis) => sum + part * direction[axis], 0) : 0;
    return -(lame * along + shear * (direction[i] * rate[j] + direction[j] * rate[i])) / speed;
  }

  /** The traction on a face with this normal, or the pressure's slope along it. */
  loadAt(point: Vector, normal: Vector, t: number): number[] {
    const loads = this.waves[0].signal.map(() => 0);
    this.signals(point, t, true).forEach((rate, wave) => {
      const { direction, speed } = this.waves[wave];
      for (let i = 0; i < rate.length; i++) {
        for (let j = 0; j < this.dimension; j++)
          loads[i] += normal[j] * (rate.length > 1 ? this.stressOf(wave, rate, i, j) : (-direction[j] * rate[0]) / speed);
      }
    });
    return loads;
  }

  /** Adds to what a probe reports. */
  addState(point: Vector, t: number, state: Float64Array): void {
    const values = this.valueAt(point, t);
    values.forEach((value, part) => (state[part] += value));
    if (values.length === 1) return;
    this.signals(point, t, true).forEach((rate, wave) => {
      rate.forEach((value, part) => (state[rate.length + part] += value));
      STRESS_AXES[this.dimension].forEach(([i, j], part) => (state[2 * rate.length + part] += this.stressOf(wave, rate, i, j)));
    });
  }

  /** The largest size that each number of a state has, at a point, within the run. */
  largestAt(point: Vector, width: number): number[] {
    const states = range(2001).map((step) => {
      const state = new Float64Array(width);
      this.addState(point, (this.end * step) / 2000, state);
      return state;
    });
    return range(width).map((part) => largestOf(states, (state) => Math.abs(state[part])));
  }
}
