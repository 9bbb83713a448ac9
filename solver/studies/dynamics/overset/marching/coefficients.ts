/**
 * The equation of motion in a patch's own numbering q, with every derivative multiplied out:
 *
 *   rho u_i,tt = mu lap u_i + (lambda + mu) (div u),i + lambda,i div u + mu,j (u_i,j + u_j,i) + f_i,   or for sound
 *   p,tt = c^2 (lap p - grad rho . grad p / rho).
 *
 * A node's record has dq_a/dx_i by rows; mu / rho (or c^2), (lambda + mu) / rho and rho; and the factor of du_k/dq_a in the
 * acceleration of u_i, in the order i, a, k. Two nodes' records are interleaved. The map's derivatives are of eighth order.
 */
import type { Vector } from '../../../../model/model.ts';
import { clamp, range, wrapped } from '../../../../numerics/arrays.ts';
import { ZERO } from '../../../../numerics/vector.ts';
import type { Medium } from '../../common/media.ts';
import { Orphan } from '../grids/overlap.ts';
import { CUT_OUT, isPeriodic, lineStarts, nodeCount, strideOf, type Patch } from '../grids/patch.ts';
import { DIFFERENCE_WIDTH, DIFFERENCES, quadrature } from '../lines/stencils.ts';

export const recordLength = (dimension: number, components: number): number => dimension ** 2 + 3 + components ** 2 * dimension;

/** Of three values at each node. Over a period of the axis they gain `jump`. */
function differentiated({ axes }: Patch, values: Float64Array, axis: number, order: 1 | 2, jump: Vector = ZERO): Float64Array {
  const [{ count }, stride, result] = [axes[axis], 3 * strideOf(axes, axis), new Float64Array(values.length)];
  const [lines, half] = [lineStarts(axes, axis), DIFFERENCE_WIDTH >> 1];
  const stencils = range(count).map((index) => {
    const start = isPeriodic(axes[axis]) ? index - half : clamp(index - half, 0, count - DIFFERENCE_WIDTH);
    const weights = DIFFERENCES[order][index - start];
    const offsets = Int32Array.from(weights, (_, node) => stride * (wrapped(start + node, count) - index));
    return { weights, offsets, turns: weights.reduce((sum, weight, node) => sum + weight * Math.floor((start + node) / count), 0) };
  });
  for (const line of lines) {
    for (let index = 0; index < count; index++) {
      const { weights, offsets, turns } = stencils[index];
      for (let part = 0, place = 3 * line + index * stride; part < 3; part++, place++) {
        let sum = turns * jump[part];
        for (let node = 0; node < DIFFERENCE_WIDTH; node++) sum += weights[node] * (values[place + offsets[node]] - values[place]);
        result[place] = sum;
      }
    }
  }
  return result;
}

/** Density, lambda and mu at each node. One that is cut out may lie where the formulas fail, and takes those of the last before it. */
function constantsOf({ places, shares }: Patch, medium: Medium): Float64Array {
  const constants = new Float64Array(places.length);
  const first = shares.findIndex((share) => share !== CUT_OUT);
  let found = medium.at(places[3 * first], places[3 * first + 1], places[3 * first + 2]);
  for (let node = 0; node < shares.length; node++) {
    try {
      if (!medium.isUniform) found = medium.at(places[3 * node], places[3 * node + 1], places[3 * node + 2]);
    } catch (error) {
      if (shares[node] !== CUT_OUT) throw error;
    }
    [constants[3 * node], constants[3 * node + 1], constants[3 * node + 2]] = [found.density, found.lame, found.shear];
  }
  return constants;
}

/** Writes dq_a/dx_i to entry 3 a + i, and gives the determinant of dx/dq. */
function invert(tangents: readonly Float64Array[], place: number, q: Float64Array): number {
  const [a, b, c] = tangents;
  const ax = a[place],
    ay = a[place + 1],
    az = a[place + 2],
    bx = b[place],
    by = b[place + 1],
    bz = b[place + 2];
  const cx = c ? c[place] : 0,
    cy = c ? c[place + 1] : 0,
    cz = c ? c[place + 2] : 1;
  q[0] = by * cz - bz * cy;
  q[1] = bz * cx - bx * cz;
  q[2] = bx * cy - by * cx;
  q[3] = cy * az - cz * ay;
  q[4] = cz * ax - cx * az;
  q[5] = cx * ay - cy * ax;
  q[6] = ay * bz - az * by;
  q[7] = az * bx - ax * bz;
  q[8] = ax * by - ay * bx;
  const determinant = ax * q[0] + ay * q[1] + az * q[2];
  for (let entry = 0; entry < 9; entry++) q[entry] /= determinant;
  return determinant;
}

/** Thrown where a patch's map turns over. */
export class Folded extends Orphan {}

/** How quick the waves are, in nodes a second. */
export interface Pace {
  /** The highest frequency of the patch, over pi. */
  readonly overall: number;
  /** For each axis, the most at each of its nodes. */
  readonly along: readonly Float64Array[];
}

/** Fills the records, and each node's weight in an integral. */
export function fillCoefficients(
  patch: Patch,
  medium: Medium,
  components: number,
  records: Float64Array,
  weights: Float64Array,
): Pace {
  const { axes, points, shares } = patch;
  const [d, total, length] = [axes.length, nodeCount(axes), recordLength(axes.length, components)];
  const tangents = axes.map(({ period }, a) => differentiated(patch, points, a, 1, period));
  const upper = axes.map(({ period }, a) =>
    range(a + 1).map((b) => (a === b ? differentiated(patch, points, a, 2, period) : differentiated(patch, tangents[b], a, 1))),
  );
  const bends = range(d * d).map(
    (pair) => upper[Math.max(Math.floor(pair / d), pair % d)][Math.min(Math.floor(pair / d), pair % d)],
  );
  const constants = constantsOf(patch, medium);
  const changes = medium.isUniform ? [] : axes.map((_, a) => differentiated(patch, constants, a, 1));
  const rules = axes.map((axis) =>
    isPeriodic(axis) ? new Float64Array(axis.count).fill(1) : quadrature(axis.count, ...axis.inside),
  );
  const [along, strides] = [axes.map(({ count }) => new Float64Array(count)), axes.map((_, a) => strideOf(axes, a))];
  const [q, slopes, half, hessian] = range(4).map(() => new Float64Array(9));
  let [overall, sense] = [0, 0];
  for (let node = 0; node < total + (total % 2); node++) {
    const [place, at] = [3 * Math.min(node, total - 1), (node - (node % 2)) * length + (node % 2)];
    const density = constants[place],
      lame = constants[place + 1],
      shear = constants[place + 2];
    const determinant = invert(tangents, place, q);
    const isLive = shares[node] >= 0;
    records[at + 2 * d * d] = (components > 1 ? shear : lame) / density;
    records[at + 2 * d * d + 2] = (lame + shear) / density;
    records[at + 2 * d * d + 4] = density;
    if (!isLive) continue;
    if (!(determinant * (sense ||= Math.sign(determinant)) > 0))
      throw new Folded([points[place], points[place + 1], points[place + 2]]);
    // Entry 3 m + i is the slope along x_i of the density, of lambda and of mu.
    for (let entry = 0; entry < 9 && changes.length > 0; entry++) {
      slopes[entry] = 0;
      for (let a = 0; a < d; a++) slopes[entry] += changes[a][place + Math.floor(entry / 3)] * q[3 * a + (entry % 3)];
    }
    let [weight, stiffness] = [shares[node] * Math.abs(determinant), 0];
    for (let a = 0; a < d; a++) {
      // The second derivatives of q_a in space are -(grad q_a . x,bc) grad q_b grad q_c.
      half.fill(0);
      hessian.fill(0);
      for (let pair = 0; pair < d * d; pair++) {
        const [bend, b, c] = [bends[pair], Math.floor(pair / d), pair % d];
        const symbol = q[3 * a] * bend[place] + q[3 * a + 1] * bend[place + 1] + q[3 * a + 2] * bend[place + 2];
        for (let k = 0; k < d; k++) half[3 * b + k] -= symbol * q[3 * c + k];
      }
      let [laplacian, alongDensity, alongShear, squared] = [0, 0, 0, 0];
      for (let i = 0; i < d; i++) {
        for (let b = 0; b < d; b++) for (let k = 0; k < d; k++) hessian[3 * i + k] += q[3 * b + i] * half[3 * b + k];
        records[at + 2 * (a * d + i)] = q[3 * a + i];
        laplacian += hessian[4 * i];
        alongDensity += slopes[i] * q[3 * a + i];
        alongShear += slopes[6 + i] * q[3 * a + i];
        squared += q[3 * a + i] ** 2;
      }
      const first = at + 2 * (d * d + 3 + a * components);
      if (components === 1) records[first] = (lame / density) * (laplacian - alongDensity / density);
      for (let i = 0; i < d && components > 1; i++) {
        for (let k = 0; k < d; k++) {
          const graded = slopes[3 + i] * q[3 * a + k] + slopes[6 + k] * q[3 * a + i];
          records[first + 2 * (i * d * d + k)] =
            ((lame + shear) * hessian[3 * i + k] + graded + (i === k ? shear * laplacian + alongShear : 0)) / density;
        }
      }
      const index = Math.floor(node / strides[a]) % axes[a].count;
      weight *= rules[a][index];
      along[a][index] = Math.max(along[a][index], Math.sqrt((squared * (lame + 2 * shear)) / density));
      for (let b = 0; b < d && axes[a].count > 1; b++) {
        if (axes[b].count > 1)
          stiffness += Math.abs(q[3 * a] * q[3 * b] + q[3 * a + 1] * q[3 * b + 1] + q[3 * a + 2] * q[3 * b + 2]);
      }
    }
    weights[node] = weight;
    overall = Math.max(overall, Math.sqrt((stiffness * (lame + 2 * shear)) / density));
  }
  return { overall, along };
}
