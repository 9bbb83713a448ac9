/** The collocation equations e + K (contrast e) = e0, solved for the polarisation at the nodes of the support. */
import { accumulate, innerProduct, normOf, range, sharedZeros, sumOf } from '../../../../numerics/arrays.ts';
import { gmresCycle } from '../../../../numerics/gmres.ts';
import type { Rows } from '../../../../numerics/small-matrix.ts';
import { hostLaw, outputsOf, type Host } from '../../green.ts';
import { polarize, type Contrasts, type Form } from './contrasts.ts';
import type { Convolution } from './convolution.ts';
import { nodeCount, type NodeBox } from './node-box.ts';

export interface System {
  readonly host: Host;
  readonly box: NodeBox;
  readonly contrasts: Contrasts;
  readonly convolution: Convolution;
  readonly form: Form;
  /** Of the residual, against its first size. */
  readonly target: number;
  onStep(residual: number): void;
}

export interface Iterated {
  /** In shared memory. */
  readonly polarization: Float64Array;
  readonly iterations: number;
  readonly residual: number;
}

const MOST_STEPS = 1000;
const RESTART = 60;

/** At each node, values = factor matrix values. */
function transform(matrix: Rows, values: Float64Array, factor = 1): void {
  const [size, entries] = [matrix.length, Float64Array.from(matrix.flat())];
  const own = new Float64Array(size);
  for (let first = 0; first < values.length; first += size) {
    for (let row = 0; row < size; row++) own[row] = values[first + row];
    for (let row = 0; row < size; row++) {
      let sum = 0;
      for (let column = 0; column < size; column++) sum += entries[row * size + column] * own[column];
      values[first + row] = factor * sum;
    }
  }
}

/**
 * The matrix is not symmetric, but K^-1 + contrast is, and is positive. So conjugate gradients apply with K as the preconditioner,
 * and K^-1 is only ever needed of what K gave. In the stress form the unknown is the stress, and C0 - C0 K C0 takes the place of K.
 * `incident` is the gradient without the bodies, and is used up.
 */
export async function conjugateGradients(system: System, incident: Float64Array): Promise<Iterated> {
  const { host, contrasts, convolution, form, target } = system;
  const [stiffness, unknown, count] = [hostLaw(host), incident, incident.length];
  const [residual, smoothed] = [sharedZeros(count), sharedZeros(count)];
  const [direction, undone] = [new Float64Array(count), new Float64Array(count)];
  async function smooth(): Promise<number> {
    if (form === 'strain') await convolution.apply(residual, smoothed);
    else {
      smoothed.set(residual);
      transform(stiffness, smoothed);
      await convolution.apply(smoothed, smoothed);
      accumulate(smoothed, residual, -1);
      transform(stiffness, smoothed, -1);
    }
    return innerProduct(residual, smoothed);
  }
  if (form === 'stress') transform(stiffness, unknown);
  polarize(contrasts, host.size, unknown, 1, residual);
  const first = await smooth();
  let [energy, kept, iterations] = [first, 0, 0];
  for (; energy > target * target * first && first > 0 && iterations < MOST_STEPS; iterations++) {
    system.onStep(Math.sqrt(energy / first));
    for (let index = 0; index < count; index++) {
      direction[index] = smoothed[index] + kept * direction[index];
      undone[index] = residual[index] + kept * undone[index];
    }
    polarize(contrasts, host.size, direction, 0, smoothed, undone);
    const step = energy / innerProduct(direction, smoothed);
    if (!(step > 0)) break;
    accumulate(unknown, direction, -step);
    accumulate(residual, smoothed, -step);
    const next = await smooth();
    [kept, energy] = [next / energy, next];
  }
  polarize(contrasts, host.size, unknown, 1, residual);
  if (form === 'stress') transform(stiffness, residual, -1);
  return { polarization: residual, iterations, residual: first > 0 ? Math.sqrt(Math.abs(energy) / first) : 0 };
}

/** Sums the Gaussians that have these coefficients at every node. */
function blur({ counts }: NodeBox, components: number, values: Float64Array): void {
  const bells = range(5).map((node) => Math.exp(-node * node));
  const mass = 2 * sumOf(bells, Number) - 1;
  for (let axis = 0, stride = components; axis < 3 && counts[axis] > 1; stride *= counts[axis++]) {
    const given = values.slice();
    for (let index = 0; index < values.length; index++) {
      const place = Math.floor(index / stride) % counts[axis];
      let sum = 0;
      for (let step = Math.max(-4, -place); step <= Math.min(4, counts[axis] - 1 - place); step++)
        sum += bells[Math.abs(step)] * given[index + step * stride];
      values[index] = sum / mass;
    }
  }
}

/** The paper's plain scheme, with Gaussians at the nodes inside the bodies alone. It has no symmetry, and takes GMRES. */
export async function plainCollocation(system: System, incident: Float64Array): Promise<Iterated> {
  const { host, box, contrasts, convolution, target } = system;
  const [{ size }, outputs, { support }] = [host, outputsOf(host), contrasts];
  const [polarization, whole] = [sharedZeros(incident.length), sharedZeros(nodeCount(box) * outputs)];
  const placeOf = (index: number): number => support[Math.floor(index / size)] * outputs + (index % size);
  async function multiply([coefficients]: readonly Float64Array[]): Promise<Float64Array[]> {
    polarize(contrasts, size, coefficients, 0, polarization);
    await convolution.apply(polarization, whole, true);
    coefficients.forEach((value, index) => (whole[placeOf(index)] += value));
    blur(box, outputs, whole);
    return [coefficients.map((_, index) => whole[placeOf(index)])];
  }
  const [solution, first] = [new Float64Array(incident.length), normOf(incident)];
  let [left, norm, iterations] = [incident, first, 0];
  while (norm > 1.01 * target * first && iterations < MOST_STEPS) {
    const cycle = await gmresCycle(multiply, [left], [target * first], RESTART, (excess) => system.onStep(excess * target));
    accumulate(solution, cycle.solutions[0]);
    left = (await multiply([solution]))[0].map((value, index) => incident[index] - value);
    [norm, iterations] = [normOf(left), iterations + cycle.iterations];
  }
  polarize(contrasts, size, solution, 0, polarization);
  return { polarization, iterations, residual: first > 0 ? norm / first : 0 };
}
