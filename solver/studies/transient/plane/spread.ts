/**
 * A function spread over a region, and the field that it becomes by diffusing in the whole plane:
 * the integral over the region of G(x - y, width) f(y) dy. It is sampled once, on patches that are halved until they resolve it.
 * A narrow Gaussian then takes points only near its targets, so the cost is bounded at any width.
 */
import { largestOf, range } from '../../../numerics/arrays.ts';
import { gaussRule, legendreWeights } from '../../../numerics/gauss.ts';
import { gaussTransform } from '../../../numerics/gauss-transform.ts';
import { Lagrange } from '../../../numerics/polynomials.ts';
import { baseOf, type Cell } from './cells.ts';
import type { PlaneProblem } from './problem.ts';

/** From and to in u, then in v. */
type Window = readonly [number, number, number, number];

interface Patch {
  readonly cell: Cell;
  readonly window: Window;
  /** At the Gauss points, by u and then by v. */
  readonly values: Float64Array;
}

/** A circle round a window, and its lengths along u and v. */
interface Extent {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly lengths: readonly [number, number];
}

export interface Sampling {
  /** Relative to the largest value. */
  readonly accuracy: number;
  /** The longest side of a first patch that comes this near to (x, y). Narrower features than a tenth of it may be missed. */
  coarsest(x: number, y: number, radius: number): number;
}

export function samplingOf({ bounds, size }: PlaneProblem, accuracy: number): Sampling {
  const outside = (x: number, y: number): number => Math.max(bounds[0] - x, x - bounds[2], bounds[1] - y, y - bounds[3]);
  return { accuracy, coarsest: (x, y, radius) => size / 3 + Math.max(0, outside(x, y) - radius) };
}

const ORDER = 10;
const RULE = gaussRule(ORDER);
const BASIS = new Lagrange(RULE.nodes);
/** The rows that give the last two Legendre coefficients. */
const TAILS = [ORDER - 2, ORDER - 1].map((degree) => legendreWeights(ORDER, degree));

function extentOf(cell: Cell, [fromU, toU, fromV, toV]: Window): Extent {
  const { apex } = cell;
  const [first, middle, last] = [fromU, (fromU + toU) / 2, toU]
    .map((u) => baseOf(cell, u))
    .map(([x, y]) => [x - apex[0], y - apex[1]]);
  const [x, y] = middle.map((value) => (value * (fromV + toV)) / 2);
  const size = (dx: number, dy: number): number => Math.sqrt(dx * dx + dy * dy);
  const radius = largestOf([first, last], (ray) =>
    Math.max(size(fromV * ray[0] - x, fromV * ray[1] - y), size(toV * ray[0] - x, toV * ray[1] - y)),
  );
  const ray = Math.max(size(first[0], first[1]), size(last[0], last[1]));
  return {
    x: x + apex[0],
    y: y + apex[1],
    radius: 1.05 * radius,
    lengths: [toV * size(last[0] - first[0], last[1] - first[1]), (toV - fromV) * ray],
  };
}

function halves([fromU, toU, fromV, toV]: Window, isAlongU: boolean): Window[] {
  const [u, v] = [(fromU + toU) / 2, (fromV + toV) / 2];
  return [
    [fromU, isAlongU ? u : toU, fromV, isAlongU ? toV : v],
    [isAlongU ? u : fromU, toU, isAlongU ? fromV : v, toV],
  ];
}

/** Visits a tensor rule's points, by u and then by v. */
function forEachPoint(
  cell: Cell,
  [fromU, toU, fromV, toV]: Window,
  counts: readonly number[],
  visit: (x: number, y: number, weight: number, index: number) => void,
): void {
  const { apex } = cell;
  const [alongU, alongV] = counts.map(gaussRule);
  for (let row = 0; row < counts[0]; row++) {
    const [x, y, slopeX, slopeY] = baseOf(cell, fromU + alongU.nodes[row] * (toU - fromU));
    const [rayX, rayY] = [x - apex[0], y - apex[1]];
    const area = (rayX * slopeY - rayY * slopeX) * alongU.weights[row] * (toU - fromU) * (toV - fromV);
    for (let column = 0; column < counts[1]; column++) {
      const v = fromV + alongV.nodes[column] * (toV - fromV);
      visit(apex[0] + v * rayX, apex[1] + v * rayY, area * v * alongV.weights[column], row * counts[1] + column);
    }
  }
}

/** What the samples leave unresolved along u and along v. */
function tailsOf({ values }: Patch): number[] {
  const tailAlong = (step: number, across: number): number => {
    let largest = 0;
    for (const tail of TAILS) {
      for (let line = 0; line < ORDER; line++) {
        let sum = 0;
        for (let node = 0; node < ORDER; node++) sum += tail[node] * values[line * across + node * step];
        largest = Math.max(largest, Math.abs(sum));
      }
    }
    return largest;
  };
  return [tailAlong(ORDER, 1), tailAlong(1, ORDER)];
}

/** The patch's polynomial at a tensor rule's points in a part of its window. */
function interpolated({ window, values }: Patch, part: Window, counts: readonly number[]): Float64Array {
  const shares = new Float64Array(ORDER);
  let table = values;
  // Each round takes the slow index to its new points and makes it the fast one.
  for (const axis of [0, 1]) {
    const [from, length, lines] = [window[2 * axis], window[2 * axis + 1] - window[2 * axis], table.length / ORDER];
    const { nodes } = gaussRule(counts[axis]);
    const next = new Float64Array(lines * nodes.length);
    for (let point = 0; point < nodes.length; point++) {
      BASIS.at((part[2 * axis] + nodes[point] * (part[2 * axis + 1] - part[2 * axis]) - from) / length, shares);
      for (let line = 0; line < lines; line++) {
        let sum = 0;
        for (let node = 0; node < ORDER; node++) sum += shares[node] * table[node * lines + line];
        next[line * nodes.length + point] = sum;
      }
    }
    table = next;
  }
  return table;
}

const sizeOf = ({ values }: Patch): number => largestOf(values, Math.abs);

/** Yields points (x and y of each), a round of halving at a time, and takes the function's values there. */
export function* sampling(cells: readonly Cell[], { accuracy, coarsest }: Sampling): Generator<Float64Array, Spread, Float64Array> {
  const seeds = (cell: Cell, window: Window): Omit<Patch, 'values'>[] => {
    const { x, y, radius, lengths } = extentOf(cell, window);
    return Math.max(...lengths) <= coarsest(x, y, radius)
      ? [{ cell, window }]
      : halves(window, lengths[0] > lengths[1]).flatMap((half) => seeds(cell, half));
  };
  let open = cells.flatMap((cell) => seeds(cell, [0, 1, 0, 1]));
  // Across a jump no patch is ever resolved: the count is limited, and grows with the accuracy that is asked.
  const most = open.length + Math.min(20_000, 30 / accuracy ** 0.33);
  const [patches, area] = [[] as Patch[], ORDER * ORDER];
  let size = 0;
  while (open.length > 0) {
    const points = new Float64Array(2 * area * open.length);
    open.forEach(({ cell, window }, patch) =>
      forEachPoint(cell, window, [ORDER, ORDER], (x, y, _, index) => points.set([x, y], 2 * (patch * area + index))),
    );
    const values = yield points;
    const fresh = open.map((patch, index) => ({ ...patch, values: values.slice(index * area, (index + 1) * area) }));
    size = largestOf(fresh, sizeOf, size);
    const limit = patches.length + fresh.length < most ? 10 * accuracy * size : Infinity;
    open = fresh.flatMap((patch) => {
      const [alongU, alongV] = tailsOf(patch);
      if (Math.max(alongU, alongV) > limit)
        return halves(patch.window, alongU > alongV).map((window) => ({ cell: patch.cell, window }));
      patches.push(patch);
      return [];
    });
  }
  return new Spread(
    patches.filter((patch) => sizeOf(patch) > 1e-3 * accuracy * size),
    accuracy,
  );
}

export function spreadOf(cells: readonly Cell[], valueAt: (x: number, y: number) => number, settings: Sampling): Spread {
  const rounds = sampling(cells, settings);
  for (let round = rounds.next(); ;) {
    if (round.done) return round.value;
    const points = round.value;
    round = rounds.next(new Float64Array(points.length / 2).map((_, index) => valueAt(points[2 * index], points[2 * index + 1])));
  }
}

export class Spread {
  private readonly patches: readonly Patch[];
  private readonly accuracy: number;

  constructor(patches: readonly Patch[], accuracy: number) {
    this.patches = patches;
    this.accuracy = accuracy;
  }

  /** The accuracy; then of each patch its apex, arc and window, its values, and its powers after their count. */
  packed(): Float64Array {
    const rows = this.patches.flatMap(({ cell: { apex, from, to, powers }, window, values }) => [
      ...apex,
      from,
      to,
      ...window,
      ...values,
      powers.length,
      ...powers,
    ]);
    return Float64Array.from([this.accuracy].concat(rows));
  }

  static unpacked(numbers: Float64Array): Spread {
    const patches: Patch[] = [];
    let next = 1;
    const take = (count: number): Float64Array => numbers.subarray(next, (next += count));
    while (next < numbers.length) {
      const [[x, y, from, to, fromU, toU, fromV, toV], values] = [take(8), take(ORDER * ORDER)];
      patches.push({ cell: { apex: [x, y], from, to, powers: take(take(1)[0]) }, window: [fromU, toU, fromV, toV], values });
    }
    return new Spread(patches, numbers[0]);
  }

  get isZero(): boolean {
    return this.patches.length === 0;
  }

  /** The least and the greatest of its samples and zero. */
  range(): number[] {
    return [-1, 1].map((sign) => sign * largestOf(this.patches, ({ values }) => largestOf(values, (value) => sign * value)));
  }

  integral(): number {
    let sum = 0;
    for (const { cell, window, values } of this.patches)
      forEachPoint(cell, window, [ORDER, ORDER], (_x, _y, weight, index) => (sum += weight * values[index]));
    return sum;
  }

  /** `targets` has x and y of each. Gives a value for each or, with the gradient, three. */
  diffused(targets: Float64Array, width: number, withGradient = false, accuracy = this.accuracy): Float64Array {
    const exponent = Math.max(4, -Math.log(accuracy)) + (withGradient ? 2 : 0);
    const reach = 2 * Math.sqrt(width * exponent);
    const sums = new Float64Array((withGradient ? 1.5 : 0.5) * targets.length);
    const sources: number[] = [];
    const flush = (): void =>
      gaussTransform(sources.splice(0), targets, width, exponent, withGradient).forEach((value, index) => (sums[index] += value));
    const visit = (patch: Patch, part: Window, candidates: readonly number[]): void => {
      const { x, y, radius, lengths } = extentOf(patch.cell, part);
      const near = candidates.filter(
        (target) => (targets[2 * target] - x) ** 2 + (targets[2 * target + 1] - y) ** 2 < (reach + radius) ** 2,
      );
      if (near.length === 0) return;
      if (Math.max(...lengths) > 2 * reach)
        return halves(part, lengths[0] > lengths[1]).forEach((half) => visit(patch, half, near));
      const counts = lengths.map((length, axis) => {
        const share = (part[2 * axis + 1] - part[2 * axis]) / (patch.window[2 * axis + 1] - patch.window[2 * axis]);
        return Math.ceil((0.5 * exponent * length) / reach + (exponent / 6) * (1 + Math.sqrt(share)) + 1);
      });
      const values = interpolated(patch, part, counts);
      forEachPoint(patch.cell, part, counts, (atX, atY, weight, index) => sources.push(atX, atY, weight * values[index], 0, 0));
      if (sources.length > 1e6) flush();
    };
    const all = range(targets.length / 2);
    for (const patch of this.patches) visit(patch, patch.window, all);
    flush();
    return sums;
  }
}
