/** The temperature and its gradient anywhere in one region, right up to its walls, from the densities of its layers. */
import { distance, type Point } from '../../../geometry/planar/plane.ts';
import type { Vector } from '../../../model/model.ts';
import { accumulate, entryOf, leastOf, range, sumOf } from '../../../numerics/arrays.ts';
import { scale } from '../../../numerics/vector.ts';
import { copyIn, view, withScratch } from '../../../numerics/wasm.ts';
import { backward, forward, type Isotropy } from '../common/isotropy.ts';
import type { FreeField } from '../plane/free-field.ts';
import { feetWithin, type Foot, nearestFoot, type PathPoint } from '../plane/path.ts';
import type { Watch } from '../plane/supplies.ts';
import { intoView, outOfView } from '../plane/view.ts';
import { densitiesAt, type Span } from './history.ts';
import { type Rung, rungOf, rungsBetween, weightsOf } from './lags.ts';
import { type Layers, type Side, weighted } from './layers.ts';
import { cloudField, type Past } from './past.ts';
import { tipFactors, tipShare, tipSlope } from './tips.ts';

export type Placed = Side & { readonly index: number };

/** One region at one resolution, in its own view. Its paths are measured from `origin`, which keeps the digits of small panels. */
export interface Medium {
  readonly layers: Layers;
  readonly free: FreeField;
  readonly isotropy: Isotropy | undefined;
  readonly origin: Point;
  /** A point this near to a wall or a heater lies on it. */
  readonly touch: number;
  /** The option: the nodes of one rung over the whole newest step. */
  readonly lagNodes?: number;
}

/** A point of a path in the model's coordinates, with the length that the view has there for each true one. */
export function placeOf(
  { origin, isotropy }: Medium,
  { x, y, normalX, normalY }: PathPoint,
): { at: Vector; normal: Vector; ratio: number } {
  const normal = forward(isotropy, [normalX, normalY, 0]);
  const ratio = isotropy ? 1 / Math.hypot(...normal) : 1;
  return { at: backward(isotropy, [x + origin[0], y + origin[1], 0]), normal: scale(normal, ratio), ratio };
}

/** Gaussians wider than this share of the mean panel go through the fast transform. */
const WIDE = 0.3;

/** A density and its derivative by p: the single layer's (0) or the double layer's (1). */
export function densityOn(densities: Float64Array, order: number, side: number, layer: number, p: number): [number, number] {
  let [value, slope] = [0, 0];
  for (let power = order - 1; power >= 0; power--) {
    slope = slope * p + value;
    value = value * p + densities[2 * (side * order + power) + layer];
  }
  return [value, slope];
}

/** The tips of the panels at these feet: the value, and on a heater the gradient. `densityOf` is as `densityOn`. */
export function tipsAt(
  feet: readonly Foot<Placed>[],
  x: number,
  y: number,
  width: number,
  diffusivity: number,
  densityOf: (foot: Foot<Placed>, layer: number) => readonly number[],
): number[] {
  const sums = [0, 0, 0];
  for (const foot of feet) {
    const { p, point, height } = foot;
    const { normalX, normalY, speed } = point;
    const along = (y - point.y) * normalX - (x - point.x) * normalY;
    const share = tipShare((1 + p) * speed + along, (1 - p) * speed - along, width);
    const [single, double] = tipFactors(point, height, width, diffusivity);
    const [value, slope] = densityOf(foot, 0);
    sums[0] += share * (single * value + double * densityOf(foot, 1)[0]);
    const [across, ahead] = [share * single * value * tipSlope(point, diffusivity), (share * single * slope) / speed];
    sums[1] += across * normalX - ahead * normalY;
    sums[2] += across * normalY + ahead * normalX;
  }
  return sums;
}

/** The free field in each corner at rest, which reuses its work from time to time. */
const cornerWatches = new WeakMap<Medium, Map<number, Watch>>();

/** The region at one time, given its past up to then. */
export class Instant {
  readonly medium: Medium;
  readonly t: number;
  readonly walls: readonly Placed[];
  private readonly sides: readonly Placed[];
  private readonly spans: readonly Span[];
  private readonly clouds: Past['clouds'];
  private readonly densities: Float64Array;
  private readonly base: number;
  private readonly cornerTemperatures = new Map<number, number>();
  /** The lag nodes over the newest step, at the last reading. */
  lagCount = 0;

  constructor(medium: Medium, spans: readonly Span[], t: number, clouds: Past['clouds'] = []) {
    [this.medium, this.t, this.clouds] = [medium, t, clouds];
    this.spans = spans.filter(({ from }) => from < t);
    this.sides = medium.layers.sides.map((side, index) => ({ ...side, index }));
    this.walls = this.sides.filter(({ law }) => law);
    this.densities = densitiesAt(this.spans.at(-1)!, t);
    this.base = medium.free.baseAt(t);
  }

  private densityOf = ({ item, p }: { item: Placed; p: number }, layer: number): [number, number] =>
    densityOn(this.densities, this.medium.layers.order, item.index, layer, p);

  temperatureOn(item: Placed, p: number): number {
    const { law, sign, path } = item;
    if (law?.type !== 'temperature') return this.base - sign * this.densityOf({ item, p }, 1)[0];
    const { at, normal } = placeOf(this.medium, path.at(p, this.t));
    return law.value.at(...at, this.t, scale(normal, sign || 1));
  }

  private gradientOn(foot: Foot<Placed>): number[] {
    const { normalX, normalY, speed, normalSpeed } = foot.point;
    const { sign } = foot.item;
    const [[single], [double, slope]] = [this.densityOf(foot, 0), this.densityOf(foot, 1)];
    const [across, ahead] = [sign * (single + (normalSpeed * double) / this.medium.layers.diffusivity), (-sign * slope) / speed];
    return [across * normalX - ahead * normalY, across * normalY + ahead * normalX];
  }

  /**
   * A panel's polynomial is at its worst in a corner. Green's identity gives a far better temperature: there the layers and the
   * free field make up the share of it that the region has of a small circle.
   */
  private inCorner(feet: readonly Foot<Placed>[]): number {
    const { layers, free, origin } = this.medium;
    const corner = leastOf(feet, ({ item, p }) => 2 * item.index + Number(p > 0));
    return entryOf(this.cornerTemperatures, corner, () => {
      // Going round the corner, the region begins at a wall that leaves with it on its left, and ends at one that has it on its right.
      const turns = sumOf(feet, ({ item, p, point }) => {
        const end = Math.sign(p);
        return (item.sign * end * Math.atan2(-end * point.normalX, end * point.normalY)) / (2 * Math.PI);
      });
      const { x, y } = feet[0].item.path.at(Math.sign(feet[0].p), this.t);
      const [layered] = this.layersAt(Float64Array.of(x, y), layers.tipLag(this.t, this.t - this.spans.at(-1)!.from, 1.5), true);
      const watches = feet[0].item.path.moves ? new Map<number, Watch>() : entryOf(cornerWatches, this.medium, () => new Map());
      const [given] = entryOf(watches, corner, () => free.watch(Float64Array.of(x + origin[0], y + origin[1])))(this.t);
      return this.base + (layered + given) / (turns - Math.floor(turns));
    });
  }

  /** The temperature and gradient at a point of the walls. At a corner, or on a sheet, the gradient has no one value. */
  onWall({ x, y }: PathPoint): number[] {
    const { touch } = this.medium;
    const feet = feetWithin(this.walls, x, y, this.t, touch);
    const held = feet.filter(({ item }) => item.law!.type === 'temperature');
    const mean = (own: readonly Foot<Placed>[], valueOf: (foot: Foot<Placed>) => number): number =>
      sumOf(own, valueOf) / own.length;
    const isCorner = feet.some(
      ({ item, p, point }) => item.sign === 0 || ((1 - Math.abs(p)) * point.speed <= touch && item.corners[Number(p > 0)] > 0),
    );
    const isFreeCorner =
      isCorner &&
      held.length === 0 &&
      feet.length === 2 &&
      feet.every(({ item }) => item.sign !== 0 && item.law!.type !== 'floating');
    return [
      isFreeCorner ? this.inCorner(feet) : mean(held.length > 0 ? held : feet, ({ item, p }) => this.temperatureOn(item, p)),
      ...[0, 1].map((axis) => (isCorner ? NaN : mean(feet, (foot) => this.gradientOn(foot)[axis]))),
    ];
  }

  /**
   * The temperature, and the flux over minus the conductivity, at points (x and y each) in the model's coordinates.
   * Keep `watch`, that of the free field, where the same are read often.
   */
  read(points: ArrayLike<number>, watch?: Watch): Float64Array {
    const { isotropy } = this.medium;
    const readings = this.readInView(intoView(isotropy, points), watch);
    for (let at = 1; isotropy && at < readings.length; at += 3)
      readings.set(outOfView(isotropy, readings.subarray(at, at + 2)), at);
    return readings;
  }

  private readInView(points: Float64Array, watch?: Watch): Float64Array {
    const { origin, touch, layers, free } = this.medium;
    const count = points.length / 2;
    const readings = new Float64Array(3 * count);
    const [targets, owners, beside] = [
      [] as number[],
      [] as number[],
      [] as { index: number; first: number; share: number; wall: number[] }[],
    ];
    let lag = layers.tipLag(this.t, this.t - this.spans.at(-1)!.from, 1.5);
    const keepOff = (gap: number): number => (lag = Math.min(lag, gap ** 2 / (4 * layers.exponent * layers.diffusivity)));
    const onHeaters = new Map<number, Foot<Placed>[]>();
    const heaters = this.sides.slice(this.walls.length);
    for (const index of range(count)) {
      let [x, y] = [points[2 * index] - origin[0], points[2 * index + 1] - origin[1]];
      const foot = nearestFoot(this.walls, x, y, this.t);
      if (foot && (foot.distance <= touch || foot.item.sign * foot.height > 0)) {
        readings.set(this.onWall(foot.point), 3 * index);
        continue;
      }
      const heater = nearestFoot(heaters, x, y, this.t);
      if (heater && heater.distance <= touch) {
        ({ x, y } = heater.point);
        onHeaters.set(index, feetWithin(heaters, x, y, this.t, touch));
      } else if (heater) keepOff(heater.distance);
      owners.push(index);
      targets.push(x, y);
      if (!foot) continue;
      const step = this.nearness(foot);
      keepOff(Math.max(step, foot.distance));
      if (foot.distance >= step) continue;
      // The gradient of a double layer loses its digits this close, so it is interpolated from the wall's and two further off.
      lag = Math.min(lag, layers.tipLag(this.t, this.t - this.spans.at(-1)!.from, 1));
      beside.push({ index, first: owners.length, share: foot.distance / step, wall: this.onWall(foot.point) });
      for (const far of [step, 2 * step].map((length) => -foot.item.sign * length)) {
        owners.push(-1);
        targets.push(foot.point.x + far * foot.point.normalX, foot.point.y + far * foot.point.normalY);
      }
    }
    if (owners.length === 0) return readings;
    const sums = this.layersAt(Float64Array.from(targets), lag);
    const watched = beside.length === 0 ? watch?.(this.t) : undefined;
    if (!watched && !free.isEmpty)
      accumulate(
        sums,
        free.watch(
          Float64Array.from(targets, (value, index) => value + origin[index & 1]),
          true,
        )(this.t),
      );
    owners.forEach((index, target) => {
      for (let part = 0; part < 3 && index >= 0; part++)
        readings[3 * index + part] = sums[3 * target + part] + (watched?.[3 * index + part] ?? 0) + (part ? 0 : this.base);
    });
    for (const { index, first, share, wall } of beside) {
      for (const part of [1, 2])
        readings[3 * index + part] =
          (wall[part] * (1 - share) * (2 - share)) / 2 +
          sums[3 * first + part] * share * (2 - share) -
          (sums[3 * first + 3 + part] * share * (1 - share)) / 2;
    }
    for (const [index, feet] of onHeaters) if (isKink(feet, touch)) readings.fill(NaN, 3 * index + 1, 3 * index + 3);
    return readings;
  }

  /** Within this of a wall, and away from its corners, the gradient is interpolated. */
  private nearness({ item, point, distance: gap }: Foot<Placed>): number {
    const { layers } = this.medium;
    const skin = Math.sqrt(layers.diffusivity * (this.t - this.spans.at(-1)!.origin));
    // Rounding leaves gaps between panels, whose gradients grow as the inverse square of the distance. So it is never very small.
    const step = Math.min(Math.max(2e-3, 6 * Math.exp(-layers.exponent / 3)) * Math.min(point.speed, skin), layers.clearance / 4);
    const corner =
      gap < step &&
      leastOf([0, 1], (end) =>
        item.corners[end] > 0 ? distance(item.path.pointAt(2 * end - 1, this.t), [point.x, point.y]) : Infinity,
      );
    return item.sign === 0 || (corner !== false && corner < 10 * step) ? 0 : step;
  }

  private rungs(tip: number): Rung[] {
    const { layers, lagNodes } = this.medium;
    const { from, origin } = this.spans.at(-1)!;
    const [t, newest, oldest] = [this.t, this.t - from, this.t - this.spans[0].from];
    const rungs = lagNodes
      ? [...rungsBetween(layers, t, newest, oldest, 0), rungOf(tip, newest, lagNodes)]
      : rungsBetween(layers, t, tip, oldest, Math.min((t - origin) / 3, this.spans.at(-1)!.to - from));
    this.lagCount = sumOf(rungs, ({ lags }) => lags.filter((lag) => lag < newest).length);
    return rungs;
  }

  /** The value and the gradient of the layers, at targets that are measured from the origin. */
  layersAt(targets: Float64Array, tip: number, isOnWall = false): Float64Array {
    const { layers } = this.medium;
    const { diffusivity, exponent } = layers;
    const [t, count] = [this.t, targets.length / 2];
    const sums = cloudField(layers, this.clouds, targets, t, true);
    if (layers.size === 0) return sums;
    const reach = 2 * Math.sqrt(diffusivity * tip * exponent);
    for (const target of range(count)) {
      const [x, y] = targets.subarray(2 * target);
      const feet = feetWithin(this.sides, x, y, t, reach).map((foot) =>
        Math.abs(foot.height) < (isOnWall ? 1 : 1e-7) * this.medium.touch ? { ...foot, height: 0 } : foot,
      );
      accumulate(sums.subarray(3 * target), tipsAt(feet, x, y, diffusivity * tip, diffusivity, this.densityOf));
    }
    withScratch(() => {
      const [rows, places, totals] = [layers.stacked(this.spans), copyIn(targets), copyIn(sums)];
      for (const rung of this.rungs(tip)) {
        withScratch(() => {
          const weights = weightsOf(rung, t, this.spans, diffusivity);
          if (!weights) return;
          const { address } = weighted(weights, rows);
          rung.lags.forEach((lag, node) => {
            const densities = address + 8 * node * layers.size;
            if (diffusivity * lag > (WIDE * layers.meanLength) ** 2) layers.addWide(t, lag, densities, places, count, true, totals);
            else layers.addNarrow(t, lag, densities, places, count, totals);
          });
        });
      }
      sums.set(view(totals, sums.length));
    });
    return sums;
  }
}

/** At an end or a corner of a heater the flux is unbounded: the directions in which it leaves the point do not cancel. */
function isKink(feet: readonly Foot<Placed>[], touch: number): boolean {
  const ends = feet.filter(({ p, point }) => (1 - Math.abs(p)) * point.speed <= touch);
  return (
    Math.hypot(
      sumOf(ends, ({ p, point }) => Math.sign(p) * point.normalX),
      sumOf(ends, ({ p, point }) => Math.sign(p) * point.normalY),
    ) > 1e-5
  );
}
