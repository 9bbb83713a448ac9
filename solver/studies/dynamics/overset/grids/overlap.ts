/**
 * Ties overlapping patches together. The outer layers at an edge that is no face take their values from a polynomial through
 * seven nodes each way of another patch, and never from nodes that are themselves interpolated.
 */
import { pointAt } from '../../../../model/datasets.ts';
import type { Vector } from '../../../../model/model.ts';
import { clamp, range, sumOf, wrapped } from '../../../../numerics/arrays.ts';
import { centeredStart, weightsAt } from '../lines/stencils.ts';
import { CUT_OUT, isPeriodic, nodeCount, segmentsOf, strideOf, type Patch } from './patch.ts';

export const STENCIL_WIDTH = 7;
/** Of a run of nodes between cuts. A continuation needs ten. */
const SHORTEST_SEGMENT = 12;

export interface Stencil {
  readonly patch: number;
  /** For each axis. The nodes of a periodic one wrap round. */
  readonly starts: readonly number[];
  readonly weights: readonly Float64Array[];
}

export interface Receiver extends Stencil {
  readonly node: number;
}

export interface Grid {
  readonly patches: readonly Patch[];
  /** Of each patch. */
  readonly receivers: readonly (readonly Receiver[])[];
}

/** Thrown where a node has no donor. */
export class Orphan extends Error {
  override readonly name = 'Orphan';
  readonly point: Vector;

  constructor(point: Vector) {
    super('A node of a patch has no donor.');
    this.point = point;
  }
}

function cutShortSegments(patch: Patch): void {
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    patch.axes.forEach(({ count }, axis) => {
      const stride = strideOf(patch.axes, axis);
      for (const { start, length } of segmentsOf(patch, axis)) {
        if (length >= Math.min(count, SHORTEST_SEGMENT)) continue;
        for (let node = 0; node < length; node++) patch.shares[start + node * stride] = CUT_OUT;
        isChanged = true;
      }
    });
  }
}

/** 1 at the nodes that are solved for. */
function solvedNodes(patch: Patch, layers: number): Uint8Array {
  const isSolved = new Uint8Array(nodeCount(patch.axes)).map((_, node) => Number(patch.shares[node] !== CUT_OUT));
  patch.axes.forEach(({ count, ends }, axis) => {
    const stride = strideOf(patch.axes, axis);
    for (const { start, first, length } of segmentsOf(patch, axis)) {
      for (let layer = 0; layer < layers; layer++) {
        if (first > 0 || ends[0] === 'fringe') isSolved[start + layer * stride] = 0;
        if (first + length < count || ends[1] === 'fringe') isSolved[start + (length - 1 - layer) * stride] = 0;
      }
    }
  });
  return isSolved;
}

/** For each axis, the steps from a patch's first node to those of a stencil. There are always three axes. */
export function offsetsOf({ axes }: Pick<Patch, 'axes'>, starts: readonly number[], widths: readonly number[]): number[][] {
  return range(3).map((axis) => {
    if (axis >= axes.length) return [0];
    const [stride, offsets] = [strideOf(axes, axis), [] as number[]];
    for (let node = 0; node < widths[axis]; node++) offsets.push(stride * wrapped(starts[axis] + node, axes[axis].count));
    return offsets;
  });
}

/** The ways to move a stencil off centre, by how far. */
const SHIFTS = [2, 3].map((dimension) =>
  range(5 ** dimension)
    .map((code) => range(dimension).map((axis) => (Math.floor(code / 5 ** axis) % 5) - 2))
    .sort((a, b) => sumOf(a, (part) => part ** 2) - sumOf(b, (part) => part ** 2)),
);

/** A point may lie this many cells outside a wall, as where a curve was smoothed. */
const OUTSIDE = 0.5;

/** The most central stencil round a point, in the patch where it lies deepest. */
export function stencilAt(
  patches: readonly Patch[],
  point: Vector,
  isUsable: (patch: number, node: number) => boolean,
): Stencil | undefined {
  const candidates = patches.flatMap(({ axes, shares, indexOf }, patch) => {
    const index = indexOf(point);
    if (!index?.every((at, axis) => isPeriodic(axes[axis]) || (at > -OUTSIDE && at < axes[axis].count - 1 + OUTSIDE))) return [];
    const nearest = sumOf(range(axes.length), (axis) => strideOf(axes, axis) * wrapped(Math.round(index[axis]), axes[axis].count));
    const widths = index.map((at, axis) => (axes[axis].count === 1 || Math.abs(at - Math.round(at)) < 1e-9 ? 1 : STENCIL_WIDTH));
    return isUsable(patch, nearest) ? [{ patch, index, widths, share: shares[nearest] }] : [];
  });
  candidates.sort((a, b) => b.share - a.share);
  for (const shift of SHIFTS[patches[0].axes.length - 2]) {
    for (const { patch, index, widths } of candidates) {
      const { axes } = patches[patch];
      const starts = index.map((at, axis) => {
        const start = centeredStart(widths[axis], at) + (widths[axis] > 1 ? shift[axis] : 0);
        return isPeriodic(axes[axis]) ? start : clamp(start, 0, axes[axis].count - widths[axis]);
      });
      const [is, js, ks] = offsetsOf({ axes }, starts, widths);
      if (!ks.every((k) => js.every((j) => is.every((i) => isUsable(patch, i + j + k))))) continue;
      return { patch, starts, weights: index.map((at, axis) => weightsAt(widths[axis], at - starts[axis])) };
    }
  }
  return undefined;
}

/** It may cut more nodes out of the patches. */
export function overlapped(patches: readonly Patch[], layers: number): Grid {
  patches.forEach(cutShortSegments);
  const solved = patches.map((patch) => solvedNodes(patch, layers));
  const receivers = patches.map(({ points, shares }, patch) => {
    const found: Receiver[] = [];
    solved[patch].forEach((isSolved, node) => {
      if (isSolved || shares[node] === CUT_OUT) return;
      const stencil = stencilAt(patches, pointAt(points, node), (donor, each) => solved[donor][each] === 1);
      if (!stencil) throw new Orphan(pointAt(points, node));
      found.push({ patch: stencil.patch, starts: stencil.starts, weights: stencil.weights, node });
    });
    return found;
  });
  return { patches, receivers };
}
