/**
 * The semi-Lagrangian part of a step: where the fluid at each node was one and two steps before, by the midpoint rule with Picard's
 * passes, and its velocity there, by cubics that see the flow continued behind the walls. Places are in spacings from the first node
 * of pressure.
 *
 * Fluid that was still outside is given the wall's velocity at the time that it came in, less its acceleration over the time before.
 * The acceleration is that of the last step a little way downstream; the wall's own would feed on itself.
 */
import { clamp } from '../../../numerics/arrays.ts';
import { lagrangeWeights } from '../../../numerics/polynomials.ts';
import { BAND, cubicAt, SHIFT_X, SHIFT_Y, type Box } from './box.ts';
import type { Embedding, Flow, Force } from './embedded.ts';
import { fitted } from './jumps.ts';

/** A flow at one time. */
export interface Moment extends Flow {
  readonly t: number;
}

type WallMoment = Pick<Moment, 't' | 'velocities'>;

/** Further behind a wall than this, the continued flow is not to be trusted. */
const DEEPEST = 0.35;
const PASSES = 2;
/** A wall whose velocity has less than this share across it lets nothing in. */
const SEALED = 1e-3;

/** Turns each point (x, y) into where it was before. `carrier` has how far the fluid goes meanwhile, along x and y, at each node. */
function traceBack({ wide, tall }: Box, carrier: Float64Array, points: Float64Array): void {
  for (let point = 0; point < points.length; point += 2) {
    let u = 0;
    let v = 0;
    for (let pass = 0; pass <= PASSES; pass++) {
      let x = points[point] - u / 2;
      let y = points[point + 1] - v / 2;
      x = x > 0 ? (x < wide - 1.01 ? x : wide - 1.01) : 0;
      y = y > 0 ? (y < tall - 1.01 ? y : tall - 1.01) : 0;
      const a = x - (x | 0);
      const b = y - (y | 0);
      const at = 2 * ((y | 0) * wide + (x | 0));
      const up = at + 2 * wide;
      const low = carrier[at] + a * (carrier[at + 2] - carrier[at]);
      const lowV = carrier[at + 1] + a * (carrier[at + 3] - carrier[at + 1]);
      u = low + b * (carrier[up] + a * (carrier[up + 2] - carrier[up]) - low);
      v = lowV + b * (carrier[up + 1] + a * (carrier[up + 3] - carrier[up + 1]) - lowV);
    }
    points[point] -= u;
    points[point + 1] -= v;
  }
}

/** Adds the velocity at each node's point where that is well within the fluid, and lists the others. */
function addDeep(
  { box, cut, fluidNodes }: Embedding,
  points: Float64Array,
  values: Float64Array,
  sums: Float64Array,
  factor: number,
): number[] {
  const [{ wide, tall, count }, { depths }, others] = [box, cut, [] as number[]];
  for (let node = 0; node < fluidNodes.length; node++) {
    const index = fluidNodes[node];
    const axis = index < count ? 0 : 1;
    const x = points[2 * node];
    const y = points[2 * node + 1];
    if (x > 0 && x < wide && y > 0 && y < tall && depths[(y | 0) * wide + (x | 0)] > 1.5)
      sums[index] += factor * cubicAt(values, axis * count, wide, x + (1 - axis) / 2, y + axis / 2);
    else others.push(node);
  }
  return others;
}

function bilinear({ wide, tall }: Box, values: ArrayLike<number>, start: number, x: number, y: number): number {
  const px = clamp(x, 0, wide - 1.01);
  const py = clamp(y, 0, tall - 1.01);
  const a = px - (px | 0);
  const b = py - (py | 0);
  const at = start + (py | 0) * wide + (px | 0);
  return (
    (1 - b) * (values[at] + a * (values[at + 1] - values[at])) +
    b * (values[at + wide] + a * (values[at + wide + 1] - values[at + wide]))
  );
}

export class Trajectories {
  /** Of the fluid, at the nodes of u and v, after the last step. */
  acceleration: Float64Array | undefined;
  private readonly embedding: Embedding;
  /** For each node of pressure, the nearest sample of the walls, or -1 far from them. */
  private readonly samples: Int32Array;
  /** The nodes that are far enough behind a wall to be carried by its velocity. */
  private readonly behind: Int32Array;
  /** x and y of each of the fluid's nodes, and then of each sample. */
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  private readonly carrier: Float64Array;

  /** No fluid comes from further than `reach` behind a wall. */
  constructor(embedding: Embedding, reach: number) {
    const { box, cut, jumps, fluidNodes } = embedding;
    const { wide, count, spacing, origin } = box;
    const samples = new Int32Array(count).fill(-1);
    for (const node of cut.near)
      if (node.index >= 2 * count) samples[node.index - 2 * count] = jumps.samples.fit(node, 1).points[0];
    let front = cut.near.map(({ index }) => index - 2 * count).filter((node) => node >= 0);
    for (let ring = BAND; ring < reach; ring++)
      front = front.flatMap((node) => {
        const fresh = [node - 1, node + 1, node - wide, node + wide].filter((next) => cut.depths[next] < 0 && samples[next] < 0);
        for (const next of fresh) samples[next] = samples[node];
        return fresh;
      });
    [this.embedding, this.samples, this.carrier] = [embedding, samples, new Float64Array(2 * count)];
    this.behind = new Int32Array(count).map((_, node) => node).filter((node) => cut.depths[node] < -1.5 && samples[node] >= 0);
    this.starts = new Float64Array(2 * (fluidNodes.length + jumps.samples.points.length));
    fluidNodes.forEach((index, node) => {
      const axis = Math.floor(index / count);
      this.starts[2 * node] = (index % wide) + SHIFT_X[axis] - 0.5;
      this.starts[2 * node + 1] = Math.floor((index % count) / wide) + SHIFT_Y[axis] - 0.5;
    });
    jumps.samples.points.forEach(({ x, y }, sample) =>
      this.starts.set([(x - origin[0]) / spacing - 0.5, (y - origin[1]) / spacing - 0.5], 2 * (fluidNodes.length + sample)),
    );
    this.ends = this.starts.slice();
  }

  private addToCarrier({ values, velocities }: Flow, factor: number): void {
    const [{ wide, count }, { carrier, samples }, { depths }] = [this.embedding.box, this, this.embedding.cut];
    for (let node = 0; node < count - wide; node++) {
      if (depths[node] < -1.5) continue;
      carrier[2 * node] += (factor * (values[node] + values[node + 1])) / 2;
      carrier[2 * node + 1] += (factor * (values[count + node] + values[count + node + wide])) / 2;
    }
    for (const node of this.behind) {
      carrier[2 * node] += factor * velocities[2 * samples[node]];
      carrier[2 * node + 1] += factor * velocities[2 * samples[node] + 1];
    }
  }

  /** A coordinate at this share of the way back along a point's path. */
  private along(point: number, axis: number, share: number): number {
    return this.starts[2 * point + axis] + share * (this.ends[2 * point + axis] - this.starts[2 * point + axis]);
  }

  private depthAt(point: number, share: number): number {
    return bilinear(this.embedding.box, this.embedding.cut.depths, 0, this.along(point, 0, share), this.along(point, 1, share));
  }

  private shareTo(depth: number, point: number): number {
    let [low, high, above, below] = [0, 1, this.depthAt(point, 0) - depth, this.depthAt(point, 1) - depth];
    if (above <= 0) return 0;
    for (let halving = 0; halving < 5; halving++) {
      const middle = (low + high) / 2;
      const gap = this.depthAt(point, middle) - depth;
      if (gap > 0) [low, above] = [middle, gap];
      else [high, below] = [middle, gap];
    }
    return low + ((high - low) * above) / (above - below);
  }

  /** One component of the velocity at `moments[steps]`, if the point's fluid has come in since. The first moment is the one to come. */
  private entered(axis: number, point: number, steps: number, moments: readonly WallMoment[]): number | undefined {
    const { box, jumps, problem } = this.embedding;
    const { wide, count, spacing, origin } = box;
    const share = this.shareTo(0, point);
    const [x, y] = [this.along(point, 0, share), this.along(point, 1, share)];
    const sample = this.samples[Math.round(y) * wide + Math.round(x)];
    if (!(sample >= 0) || isAtRest(moments, sample)) return undefined;
    const near = jumps.samples.points[sample];
    const { length, isClosed } = problem.walls.pieces[near.piece];
    const s = near.s + (origin[0] + spacing * (x + 0.5) - near.x) * near.tx + (origin[1] + spacing * (y + 0.5) - near.y) * near.ty;
    const fit = jumps.samples.fit({ piece: near.piece, s: isClosed ? s : clamp(s, 0, length) });
    const [times, span] = [moments.map(({ t }) => t), moments[0].t - moments[steps].t];
    let [u, v] = [0, 0];
    lagrangeWeights(times, times[0] - share * span).forEach((weight, moment) => {
      u += weight * fitted(fit, moments[moment].velocities, 0);
      v += weight * fitted(fit, moments[moment].velocities, 1);
    });
    if (v * near.tx - u * near.ty <= SEALED * Math.sqrt(u * u + v * v)) return undefined;
    const reach = (2 * (times[0] - times[1])) / spacing;
    const [aheadX, aheadY] = [x + reach * u - 1.5 * near.ty + (1 - axis) / 2, y + reach * v + 1.5 * near.tx + axis / 2];
    const rate = this.acceleration ? bilinear(box, this.acceleration, axis * count, aheadX, aheadY) : 0;
    return (axis ? v : u) - (1 - share) * span * rate;
  }

  /**
   * Adds to the force, for each of the one or two `past` flows from the latest back, its factor times the velocity that the fluid had
   * in it. `next` is the time to come, with the walls' velocities then.
   */
  addHistory(force: Force, next: WallMoment, past: readonly Moment[], factors: readonly number[]): void {
    const { box, fluidNodes } = this.embedding;
    const { wide, count, spacing } = box;
    const [scale, moments] = [(next.t - past[0].t) / spacing, [next, ...past]];
    past.forEach(({ values }, back) => {
      // The flow halfway through one step is extrapolated. That halfway through two is the latest.
      const shares = past.length === 1 ? [1] : back === 0 ? [1.5, -0.5] : [2];
      this.carrier.fill(0);
      shares.forEach((share, moment) => this.addToCarrier(past[moment], share * scale));
      this.ends.set(this.starts);
      traceBack(box, this.carrier, this.ends);
      const before = (axis: number, point: number): number => {
        const depth = this.depthAt(point, 1);
        const entered = depth < 0 ? this.entered(axis, point, back + 1, moments) : undefined;
        if (entered !== undefined) return entered;
        const share = depth < -DEEPEST ? this.shareTo(-DEEPEST, point) : 1;
        return cubicAt(
          values,
          axis * count,
          wide,
          this.along(point, 0, share) + (1 - axis) / 2,
          this.along(point, 1, share) + axis / 2,
        );
      };
      for (const node of addDeep(this.embedding, this.ends, values, force.inside, factors[back]))
        force.inside[fluidNodes[node]] += factors[back] * before(Number(fluidNodes[node] >= count), node);
      for (let part = 0; part < force.onWalls.length; part++)
        if (!isAtRest(moments, part >> 1)) force.onWalls[part] += factors[back] * before(part & 1, fluidNodes.length + (part >> 1));
    });
  }
}

const isAtRest = (moments: readonly WallMoment[], sample: number): boolean =>
  moments.every(({ velocities }) => velocities[2 * sample] === 0 && velocities[2 * sample + 1] === 0);
