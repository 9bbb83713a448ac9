/**
 * Adams and Bashforth's method of fourth order, in its form for equations of second order (Stoermer's). With v the mean velocity
 * over a step, v gains the integral of the acceleration under the hat function of a time, and the acceleration is the cubic through
 * its last four values. It takes three times the step that the same method does on displacement and velocity apart.
 * A run starts with short steps that double, and so needs no values from before t = 0.
 */
import { clamp, range } from '../../../../numerics/arrays.ts';
import { gaussRule } from '../../../../numerics/gauss.ts';
import { lagrangeWeights } from '../../../../numerics/polynomials.ts';

export const STARTING_STEPS = 7;
/** The least number of times at which a run is observed. */
const FEWEST_LOOKS = 12;

/** The weights of four accelerations; the step; those of three accelerations in the velocity; the newest one's slot; the step before. */
export const [CLOCK_LENGTH, STEP_ENTRY] = [10, 4];

export class Clock {
  readonly step: number;
  /** The number of the step that begins at the end of the run, and is the last. */
  readonly last: number;
  /** From one observed step to the next. */
  readonly stride: number;
  private weighted = -1;

  /** The run is observed about every `interval`, and at its end. */
  constructor(end: number, longestStep: number, interval: number) {
    const steps = Math.max(end / longestStep, FEWEST_LOOKS);
    this.stride = clamp(Math.floor(interval / longestStep), 1, Math.floor(steps / FEWEST_LOOKS));
    const whole = this.stride * Math.ceil(steps / this.stride);
    this.step = end / (whole - 2 ** -STARTING_STEPS);
    this.last = whole + STARTING_STEPS - 1;
  }

  timeOf(number: number): number {
    const steps = number < STARTING_STEPS ? 2 ** (number - STARTING_STEPS) : number - STARTING_STEPS + 1;
    return this.step * (steps - 2 ** -STARTING_STEPS);
  }

  isObserved(number: number): boolean {
    return number === 0 || (number >= STARTING_STEPS && (number - STARTING_STEPS + 1) % this.stride === 0);
  }

  /** The numbers of the observed steps are those of the looks 0, 1, 2 and so on. */
  numberOf(look: number): number {
    return look && look * this.stride + STARTING_STEPS - 1;
  }

  get looks(): number {
    return (this.last - STARTING_STEPS + 1) / this.stride + 1;
  }

  /** For the kernels, before each step. */
  set(entries: Float64Array, given: number): void {
    entries[8] = given % 3;
    // From here on the weights stay as they are.
    const number = Math.min(given, STARTING_STEPS + 3);
    if (number === this.weighted) return;
    this.weighted = number;
    const now = this.timeOf(number);
    const [ahead, behind] = [this.timeOf(number + 1) - now, number && this.timeOf(number - 1) - now];
    const halfHat = (reach: number, most: number): number[] => {
      const [nodes, rule] = [range(Math.min(most, number + 1)).map((back) => this.timeOf(number - back) - now), gaussRule(3)];
      const rows = [...rule.nodes].map((node) => lagrangeWeights(nodes, node * reach));
      return range(most).map((back) =>
        rows.reduce(
          (sum, row, point) => sum + (row[back] ?? 0) * (1 - rule.nodes[point]) * rule.weights[point] * Math.abs(reach),
          0,
        ),
      );
    };
    const rising = halfHat(behind, 4);
    entries.set([...halfHat(ahead, 4).map((weight, back) => weight + rising[back]), ahead, ...halfHat(ahead, 3)]);
    entries[9] = -behind;
  }
}
