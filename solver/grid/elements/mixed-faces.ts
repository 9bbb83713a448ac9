/**
 * The inverse of a uniform grid on a box whose faces are held or free, for each component by itself. Along an axis the modes are
 * cosines from a free face and sines from a held one, with a quarter wave more where the two faces differ.
 */
import { range, sharedZeros } from '../../numerics/arrays.ts';
import { ColumnTransform, moveNumbers } from '../../numerics/fourier.ts';
import type { Rows } from '../../numerics/small-matrix.ts';
import type { Task, Threads } from '../../numerics/threads.ts';
import { copyIn, heap, kernels, reserve, view, type Address } from '../../numerics/wasm.ts';
import { countOf, placeOf, type Counts } from '../grid.ts';
import type { Voxel } from './voxel.ts';

type Field = readonly Float64Array[];

/** Whether the lower and the upper face of an axis are held. */
export type Held = readonly [boolean, boolean];

/** Columns that are transformed together, and about the doubles of one item. */
const [WIDTH, ITEM] = [32, 2 ** 15];

/** From n + 1 nodes to their products with the modes, or with `isInverse` to the sum of the modes, by a transform of length 2 n. */
function modeTransform(n: number, held: Held, isInverse: boolean): (block: Address) => void {
  const [sign, shift] = [held[0] ? -1 : 1, held[0] === held[1] ? 0 : 0.5];
  const [before, after] = isInverse ? [0, shift] : [shift, 0];
  const columns = new ColumnTransform(2 * n, WIDTH / 4);
  const [first, last] = [new Float64Array(4 * n), new Float64Array(2 * n + 2)];
  for (let row = 0; row < 2 * n; row++) {
    const angle = (-Math.PI * before * (row > n ? row - 2 * n : row)) / n;
    // Rows 0 and n are their own mirror images.
    const own = after === 0 && row % n === 0 ? sign : 0;
    [first[2 * row], first[2 * row + 1]] = [(1 + own) * Math.cos(angle), (1 - own) * Math.sin(angle)];
  }
  for (let row = 0; row <= n; row++) {
    const angle = (-Math.PI * after * row) / n + (held[0] ? Math.PI / 2 : 0);
    [last[2 * row], last[2 * row + 1]] = [Math.cos(angle) / 2, Math.sin(angle) / 2];
  }
  const [firstAt, lastAt] = [copyIn(first), copyIn(last)];
  const rowAt = (row: number): Address => columns.data + 8 * WIDTH * row;
  return (block) => {
    const kept = after === 0 ? n + 1 : n;
    moveNumbers(block, rowAt(0), WIDTH * kept);
    heap.fill(0, rowAt(kept) / 8, rowAt(2 * n) / 8);
    for (let row = kept; row < 2 * n; row++) kernels.addScaled(rowAt(row), rowAt(2 * n - 2 * after - row), sign, WIDTH);
    kernels.turnRows(2 * n, WIDTH / 4, rowAt(0), rowAt(0), firstAt, false);
    kernels.turnRows(n + 1, WIDTH / 4, columns.run(false), block, lastAt, false);
  };
}

/** The symbol at mode k of the last axis is `across` mass(k) + `along` stiffness(k), with those two for each column. */
interface ComponentPlan {
  readonly held: readonly Held[];
  readonly across: Float64Array;
  readonly along: Float64Array;
  readonly masses: readonly number[];
  readonly stiffnesses: readonly number[];
  /** What stands for the symbol of a constant, where that is a mode. */
  readonly constant: number;
}

interface Plan {
  readonly nodes: Counts;
  readonly components: readonly ComponentPlan[];
}

interface Pass {
  readonly axis: number;
  readonly isInverse: boolean;
  readonly source: Field;
  readonly target: Field;
}

function blocksOf(nodes: Counts, axis: number): { stride: number; perLayer: number; count: number; perItem: number } {
  const stride = countOf(nodes.slice(0, axis));
  const perLayer = Math.ceil((axis === 0 ? countOf(nodes.slice(1)) : stride) / WIDTH);
  const count = axis === 0 ? perLayer : perLayer * countOf(nodes.slice(axis + 1));
  return { stride, perLayer, count, perItem: Math.max(2, Math.ceil(ITEM / (WIDTH * nodes[axis]))) };
}

function divide(
  block: Address,
  first: number,
  width: number,
  { across, along, masses, stiffnesses, constant }: ComponentPlan,
): void {
  const values = view(block, WIDTH * masses.length);
  for (let row = 0; row < masses.length; row++) {
    const [mass, stiffness] = [masses[row], stiffnesses[row]];
    for (let column = 0; column < width; column++)
      values[WIDTH * row + column] /= across[first + column] * mass + along[first + column] * stiffness || constant;
  }
}

/** Along the last axis it goes there and back, through the symbol. */
export const modesTask: Task<Plan, Pass> = {
  name: 'modes of a box',
  run({ nodes, components }, item, { axis, isInverse, source, target }) {
    const component = item % components.length;
    const [own, from, to, length] = [components[component], source[component], target[component], nodes[axis]];
    const { stride, perLayer, count, perItem } = blocksOf(nodes, axis);
    const transform = modeTransform(length - 1, own.held[axis], isInverse);
    const back = axis === nodes.length - 1 ? modeTransform(length - 1, own.held[axis], true) : undefined;
    const [block, rows] = [reserve(WIDTH * length), reserve(WIDTH * length)];
    const begin = perItem * Math.floor(item / components.length);
    for (let index = begin; index < Math.min(count, begin + perItem); index++) {
      const first = WIDTH * (index % perLayer);
      const width = Math.min(WIDTH, (axis === 0 ? from.length / length : stride) - first);
      if (width < WIDTH) view(block, WIDTH * length).fill(0);
      if (axis === 0) {
        heap.set(from.subarray(first * length, (first + width) * length), rows / 8);
        kernels.transpose(width, length, rows, length, block, WIDTH);
        transform(block);
        kernels.transpose(length, width, block, WIDTH, rows, length);
        to.set(view(rows, width * length), first * length);
        continue;
      }
      const [start, values] = [first + stride * length * Math.floor(index / perLayer), view(block, WIDTH * length)];
      for (let row = 0; row < length; row++)
        for (let column = 0; column < width; column++) values[WIDTH * row + column] = from[start + stride * row + column];
      transform(block);
      if (back) divide(block, first, width, own);
      back?.(block);
      for (let row = 0; row < length; row++)
        for (let column = 0; column < width; column++) to[start + stride * row + column] = values[WIDTH * row + column];
    }
  },
};

/** A mode's products with the mass and the stiffness of linear elements. Both are huge for one that does not exist. */
function symbolsAlong(n: number, [lower, upper]: Held): { masses: number[]; stiffnesses: number[] } {
  const angles = range(n + 1).map((mode) => (Math.PI * (mode + (lower === upper ? 0 : 0.5))) / n);
  const norms = range(n + 1).map((mode) => {
    if (lower !== upper) return mode === n ? MISSING : n / 2;
    return mode % n !== 0 ? n / 2 : lower ? MISSING : n;
  });
  return {
    masses: angles.map((angle, mode) => (norms[mode] * (2 + Math.cos(angle))) / 3),
    stiffnesses: angles.map((angle, mode) => norms[mode] * (norms[mode] === MISSING ? 1 : 4 * Math.sin(angle / 2) ** 2)),
  };
}

/** As good as infinite, but zero times it is zero. */
const MISSING = 1e50;

export class MixedFacesInverse {
  private readonly plan: Plan;
  private readonly threads: Threads;

  /**
   * `held` is by component and axis. `grounding` is, for each component, the energy of a unit constant per voxel; where that is
   * large or zero, the constant is treated as the slowest of the other modes.
   */
  constructor(
    voxel: Voxel,
    medium: Rows,
    counts: Counts,
    held: readonly (readonly Held[])[],
    grounding: readonly number[],
    threads: Threads,
  ) {
    const nodes = counts.map((count) => count + 1);
    const [inner, last] = [nodes.slice(0, -1), counts.length - 1];
    const components = held.map((own, component): ComponentPlan => {
      const strengths = counts.map((_, axis) => {
        const strain = voxel.rises.map((rises) => rises[component][axis]);
        return medium.reduce((sum, row, s) => sum + strain[s] * row.reduce((part, entry, t) => part + entry * strain[t], 0), 0);
      });
      const symbols = counts.map((count, axis) => symbolsAlong(count, own[axis]));
      const [across, along] = [sharedZeros(countOf(inner)), sharedZeros(countOf(inner))];
      for (let column = 0; column < across.length; column++) {
        const place = placeOf(inner, column);
        const mass = place.reduce((product, mode, axis) => product * symbols[axis].masses[mode], 1);
        along[column] = mass * strengths[last];
        place.forEach(
          (mode, axis) =>
            (across[column] += (mass * strengths[axis] * symbols[axis].stiffnesses[mode]) / symbols[axis].masses[mode]),
        );
      }
      const slowest = Math.min(...strengths.map((strength, axis) => strength * (Math.PI / counts[axis]) ** 2));
      return {
        held: own,
        across,
        along,
        ...symbols[last],
        constant: countOf(counts) * Math.min(slowest, grounding[component] || slowest),
      };
    });
    [this.plan, this.threads] = [{ nodes, components }, threads];
  }

  async apply(source: Field, target: Field): Promise<void> {
    const { plan, threads } = this;
    const axes = range(plan.nodes.length);
    for (const [pass, axis] of [...axes, ...axes.toReversed().slice(1)].entries()) {
      const { count, perItem } = blocksOf(plan.nodes, axis);
      const work = { axis, isInverse: pass >= axes.length, source: pass === 0 ? source : target, target };
      await threads.forEach(modesTask, plan, source.length * Math.ceil(count / perItem), work);
    }
  }
}
