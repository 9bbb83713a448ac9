/** A patch of a stored reel. A point is found in it from the positions of its nodes alone, by Newton's method. */
import type { Box, Vector } from '../../../../model/model.ts';
import { pointAt } from '../../../../model/datasets.ts';
import { clamp, range } from '../../../../numerics/arrays.ts';
import { lagrangeWeights } from '../../../../numerics/polynomials.ts';
import { boxDiagonal, boxOf, cross, dot, subtract } from '../../../../numerics/vector.ts';
import { grown } from '../../../../geometry/spatial/box-tree.ts';
import { isNear } from '../grids/collar.ts';
import { CUT_OUT } from '../grids/patch.ts';
import type { KeptAxis } from './reel.ts';

/** Nodes of the reel, and their weights. */
export interface Blend {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

export interface Place {
  /** In the numbering of the kept nodes. */
  readonly index: readonly number[];
  /** How far it lies outside the patch's material, in cells. */
  readonly outside: number;
  /** In integrals, which is greatest deep in the patch. It is negative beside nodes that are cut out. */
  readonly share: number;
}

const WIDEST = 6;

export class KeptPatch {
  readonly size: number;
  private readonly axes: readonly KeptAxis[];
  private readonly first: number;
  private readonly points: Float64Array;
  private readonly shares: Float64Array;
  private readonly box: Box;
  private readonly seeds: readonly { readonly index: number[]; readonly at: Vector }[];

  /** Its nodes begin at `first` in the reel's arrays. */
  constructor(axes: readonly KeptAxis[], first: number, points: Float64Array, shares: Float64Array) {
    [this.axes, this.first, this.points, this.shares] = [axes, first, points, shares];
    this.size = axes.reduce((all, { nodes }) => all * nodes.length, 1);
    const box = boxOf(range(this.size).map((node) => pointAt(points, first + node)));
    this.box = grown(box, 0.02 * boxDiagonal(box));
    const indices = axes.reduce(
      (all: number[][], { nodes, isPeriodic }) => {
        const count = Math.min(nodes.length - 1, isPeriodic ? 64 : axes.length > 2 ? 3 : 8);
        return all.flatMap((index) => range(count).map((part) => [...index, ((part + 0.5) * (nodes.length - 1)) / count]));
      },
      [[]],
    );
    this.seeds = indices.map((index) => ({ index, at: this.pointOf(this.blendOf(index, 2)) }));
  }

  /** Of a straight block: the box of its material, without the cells of any absorbing layer. */
  get extent(): Box {
    const lows = this.axes.map(({ nodes, inside }) =>
      Math.max(
        0,
        nodes.findLastIndex((node) => node <= inside[0]),
      ),
    );
    const highs = this.axes.map(({ nodes, inside }) =>
      Math.min(nodes.length - 1, 1 + nodes.findLastIndex((node) => node < inside[1])),
    );
    return boxOf([lows, highs].map((index) => this.pointOf(this.blendOf(index, 2))));
  }

  private numberOf(axis: number, at: number): number {
    const { nodes } = this.axes[axis];
    const cell = clamp(Math.floor(at), 0, nodes.length - 2);
    return nodes[cell] + (at - cell) * (nodes[cell + 1] - nodes[cell]);
  }

  /** With `slopeAxis` and a width of 2, the change across the cell along that axis. */
  private blendOf(index: readonly number[], most: number, shift?: readonly number[], slopeAxis?: number): Blend {
    let [nodes, weights, stride] = [[this.first], [1], 1];
    this.axes.forEach((axis, along) => {
      const width = Math.min(most, axis.nodes.length);
      const start = clamp(Math.floor(index[along]) - (width >> 1) + 1 + (shift?.[along] ?? 0), 0, axis.nodes.length - width);
      const own =
        along === slopeAxis ? [-1, 1] : lagrangeWeights(axis.nodes.slice(start, start + width), this.numberOf(along, index[along]));
      const [moreNodes, moreWeights] = [[] as number[], [] as number[]];
      for (let offset = 0; offset < width; offset++) {
        for (let earlier = 0; earlier < nodes.length; earlier++) {
          moreNodes.push(nodes[earlier] + stride * (start + offset));
          moreWeights.push(weights[earlier] * own[offset]);
        }
      }
      [nodes, weights, stride] = [moreNodes, moreWeights, stride * axis.nodes.length];
    });
    return { nodes, weights };
  }

  private pointOf({ nodes, weights }: Blend): Vector {
    const { points } = this;
    let [x, y, z] = [0, 0, 0];
    for (let each = 0; each < nodes.length; each++) {
      x += weights[each] * points[3 * nodes[each]];
      y += weights[each] * points[3 * nodes[each] + 1];
      z += weights[each] * points[3 * nodes[each] + 2];
    }
    return [x, y, z];
  }

  /** One step towards a point. It stays within the patch, and also gives how far it moved and how far it was held back. */
  private stepped(index: readonly number[], point: Vector, width: number): { index: number[]; moved: number; held: number } {
    const [a, b, c = [0, 0, 1]] = this.axes.map((_, axis) => this.pointOf(this.blendOf(index, 2, undefined, axis)));
    const [gap, duals] = [subtract(point, this.pointOf(this.blendOf(index, width))), [cross(b, c), cross(c, a), cross(a, b)]];
    let [moved, held] = [0, 0];
    const next = this.axes.map(({ nodes, isPeriodic }, axis) => {
      const cells = nodes.length - 1;
      const step = dot(gap, duals[axis]) / dot(a, duals[0]);
      const wanted = index[axis] + clamp(step, -1 - cells / 8, 1 + cells / 8);
      const kept = clamp(wanted, 0, cells);
      // Round a loop it goes on from the other end.
      const isLoop = isPeriodic && wanted !== kept && this.isClosed(axis);
      [moved, held] = [
        Math.max(moved, Math.abs((isLoop ? wanted : kept) - index[axis])),
        Math.max(held, isLoop ? 0 : Math.abs(wanted - kept)),
      ];
      return isLoop ? wanted - Math.sign(wanted) * cells : kept;
    });
    return { index: next, moved, held };
  }

  private isClosed(axis: number): boolean {
    const stride = this.axes.slice(0, axis).reduce((all, { nodes }) => all * nodes.length, 1);
    const last = this.first + stride * (this.axes[axis].nodes.length - 1);
    return range(3).every((part) => this.points[3 * this.first + part] === this.points[3 * last + part]);
  }

  /** Undefined if the point is far from the patch. */
  placeOf(point: Vector, isExact: boolean): Place | undefined {
    if (!isNear(this.box, point)) return undefined;
    let [nearest, least] = [this.seeds[0].index, Infinity];
    for (const { index, at } of this.seeds) {
      const squared = (at[0] - point[0]) ** 2 + (at[1] - point[1]) ** 2 + (at[2] - point[2]) ** 2;
      if (squared < least) [nearest, least] = [index, squared];
    }
    let found = { index: nearest, moved: Infinity, held: 0 };
    for (let step = 0; step < 30 && found.moved > 0.02; step++) found = this.stepped(found.index, point, 2);
    if (!(found.moved < 0.5)) return undefined;
    for (let step = 0; found.held < 1 && step < (isExact ? 8 : 1) && (step === 0 || found.moved > 1e-8); step++)
      found = this.stepped(found.index, point, isExact ? WIDEST : 4);
    const { index, held } = found;
    const past = this.axes.map(({ inside }, axis) =>
      Math.max(inside[0] - this.numberOf(axis, index[axis]), this.numberOf(axis, index[axis]) - inside[1], 0),
    );
    const { nodes, weights } = this.blendOf(index, 2);
    const cut = nodes.filter((node) => this.shares[node] === CUT_OUT).length;
    const share = cut > 0 ? -cut / nodes.length : nodes.reduce((sum, node, each) => sum + weights[each] * this.shares[node], 0);
    return { index, outside: held + Math.max(...past), share };
  }

  /** The widest polynomial that uses no node that is cut out, or else the mean of what is left of the cell. */
  blendAt({ index }: Place, isExact: boolean): Blend {
    const isLive = (node: number): boolean => this.shares[node] !== CUT_OUT;
    for (let width = isExact ? WIDEST : 4; width >= 2; width -= 2) {
      const reach = width / 2 - 1;
      for (let code = 0; code < (reach ? 3 ** index.length : 1); code++) {
        const blend = this.blendOf(
          index,
          width,
          index.map((_, axis) => [0, -reach, reach][Math.floor(code / 3 ** axis) % 3]),
        );
        if (blend.nodes.every(isLive)) return blend;
      }
    }
    const nodes = this.blendOf(index, 2).nodes.filter(isLive);
    return { nodes, weights: nodes.map(() => 1 / nodes.length) };
  }
}
