/** A solution on one grid, and its value away from the surfaces: by the Gaussians of the nodes near by, or by the sum over all. */
import type { Vector } from '../../../../model/model.ts';
import { clamp, range } from '../../../../numerics/arrays.ts';
import type { Rows } from '../../../../numerics/small-matrix.ts';
import { hostLaw, isElastic, outputsOf, type Host } from '../../green.ts';
import type { State } from '../../laws.ts';
import { stepsTo, type NodeBox } from '../engine/node-box.ts';
import { incidentAt, type Incident } from '../../media.ts';
import { FarField } from './far-field.ts';

/** Plain data, which is saved too. */
export interface NodeValues {
  readonly host: Host;
  readonly box: NodeBox;
  readonly incident: Incident;
  /** [node][output]: the kernel's sums, in steps of the grid. The disturbance is minus this. */
  readonly response: Float32Array;
  /** [node][component] */
  readonly polarization: Float32Array;
}

/** A weight by the distance in steps along one axis, and the nodes that it takes on each side. */
export interface Window {
  readonly reach: number;
  weightAt(steps: number): number;
}

export const GAUSSIAN: Window = { reach: 3, weightAt: (steps) => Math.exp(-steps * steps) };
const WIDTH = 1.3;
/** A Gaussian less its second derivative, which does not blur a parabola. */
const SHARPENED: Window = { reach: 4, weightAt: (steps) => (1.5 - (steps * steps) / WIDTH) * Math.exp((-steps * steps) / WIDTH) };

/** Steps from a surface beyond which that window no longer sees it. */
export const DEEP = 3.5;

const NOTHING = new Float64Array(7);

export class NodeField {
  readonly values: NodeValues;
  private readonly far: FarField;
  private readonly law: Rows;
  private readonly weights = range(3).map(() => new Float64Array(8));

  constructor(values: NodeValues) {
    [this.values, this.far, this.law] = [values, new FarField(values.host, values.box, values.polarization), hostLaw(values.host)];
  }

  covers(point: Vector): boolean {
    const [{ host, box }, { reach }] = [this.values, SHARPENED];
    return stepsTo(box, point).every(
      (step, axis) => axis >= host.dimension || (step >= reach - 1 && step < box.counts[axis] - reach),
    );
  }

  /** With `isRough`, a point beyond the grid is read quickly, as for a picture. */
  deep(point: Vector, isRough: boolean): State {
    return this.covers(point)
      ? this.smoothed(point, SHARPENED)
      : this.stateOf(point, this.far.responseAt(stepsTo(this.values.box, point), isRough), NOTHING);
  }

  undisturbed(point: Vector): State {
    return this.stateOf(point, NOTHING, NOTHING);
  }

  /** `visit` is told each node and its weight. */
  smoothed(point: Vector, window: Window, visit?: (node: number, weight: number) => void): State {
    const { host, box, response, polarization } = this.values;
    const [size, outputs] = [host.size, outputsOf(host)];
    const [[left, right], [front, back], [bottom, top]] = stepsTo(box, point).map((step, axis) => this.weigh(axis, step, window));
    const [alongX, alongY, alongZ] = this.weights;
    const [sums, own] = [new Float64Array(outputs), new Float64Array(size)];
    for (let z = bottom; z < top; z++) {
      for (let y = front; y < back; y++) {
        const across = alongZ[z - bottom] * alongY[y - front];
        if (Math.abs(across) < 1e-7) continue;
        for (let x = left, node = left + box.counts[0] * (y + box.counts[1] * z); x < right; x++, node++) {
          const weight = across * alongX[x - left];
          for (let output = 0; output < outputs; output++) sums[output] += weight * response[node * outputs + output];
          for (let component = 0; component < size; component++) own[component] += weight * polarization[node * size + component];
          if (visit) visit(node, weight);
        }
      }
    }
    return this.stateOf(point, sums, own);
  }

  /** The coefficients of one node, which lies at this point. */
  atNode(node: number, point: Vector): State {
    const { host, response, polarization } = this.values;
    const outputs = outputsOf(host);
    return this.stateOf(
      point,
      response.subarray(node * outputs, (node + 1) * outputs),
      polarization.subarray(node * host.size, (node + 1) * host.size),
    );
  }

  private weigh(axis: number, step: number, { reach, weightAt }: Window): [number, number] {
    const [weights, last] = [this.weights[axis], this.values.box.counts[axis] - 1];
    const own = clamp(step, 0, last);
    const [from, to] = [Math.max(0, Math.floor(own) + 1 - reach), Math.min(last, Math.floor(own) + reach) + 1];
    let sum = 0;
    for (let node = from; node < to; node++) sum += weights[node - from] = weightAt(node - own);
    for (let node = from; node < to; node++) weights[node - from] /= sum;
    return [from, to];
  }

  private stateOf(point: Vector, response: ArrayLike<number>, polarization: ArrayLike<number>): State {
    const { host, box, incident } = this.values;
    const [size, given] = [host.size, incidentAt(host, incident, point)];
    const state = new Float64Array(2 * size + 1);
    for (let row = 0; row < size; row++) state[row] = given[row] - response[row];
    for (let row = 0; row < size; row++) {
      state[size + row] = polarization[row];
      for (let column = 0; column < size; column++) state[size + row] += this.law[row][column] * state[column];
    }
    if (!isElastic(host)) state[2 * size] = given[size] - box.spacing * response[size];
    return state;
  }
}
