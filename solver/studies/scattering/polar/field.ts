/** The scattered field of one level at any point, and far away. */
import { pointAt } from '../../../model/datasets.ts';
import type { Vector } from '../../../model/model.ts';
import type { Complex } from '../../../model/results.ts';
import { entryOf, largestOf, lastAtOrBelow, range } from '../../../numerics/arrays.ts';
import { complex, complexOf, modulus, NOUGHT, polar, product, stretched, sum } from '../../../numerics/complex.ts';
import { gaussLagrange } from '../../../numerics/polynomials.ts';
import { dot } from '../../../numerics/vector.ts';
import { incidentField, sourceFactor, withImages } from '../common/incident.ts';
import type { Saved } from '../common/level.ts';
import type { ElectromagneticMedium, SoundMedium } from '../common/media.ts';
import type { Scene } from '../common/scene.ts';
import { AXIS } from './annulus.ts';
import { besselRatios, type BesselRatios, hankelQuotients, timesEach } from './bessel-ratios.ts';
import { nodeCountOf, type Panel, placeOn } from './panels.ts';

export type ScalarScene = Scene<SoundMedium | ElectromagneticMedium>;

export interface PolarGrid {
  readonly modes: number;
  readonly panels: readonly Panel[];
}

/** As it is saved. A change needs a new `layout`, and a reader for each earlier one. */
export interface PolarSolution extends Saved {
  readonly header: PolarGrid & { readonly layout: 1; readonly center: Vector };
  /** As in plan.ts. */
  readonly arrays: { readonly scattered: Float64Array; readonly edges: Float64Array };
}

/** The orders up to `most` at one radius, into every `step`-th place of the target from `start` on. `starts` are the panels' inner radii. */
export function interpolateOrders(
  { modes, panels }: PolarGrid,
  starts: readonly number[],
  scattered: Float64Array,
  radius: number,
  most: number,
  target: Float64Array,
  { start, step } = { start: 0, step: 2 },
): void {
  const [panel, nodes] = [panels[lastAtOrBelow(starts, radius)], nodeCountOf(panels)];
  const shares = gaussLagrange(panel.count).at(placeOn(panel, radius));
  for (let order = -most, to = start; order <= most; order++, to += step) {
    let re = 0;
    let im = 0;
    for (let node = 0, from = 2 * ((order + modes) * nodes + panel.first); node < shares.length; node++, from += 2) {
      re += shares[node] * scattered[from];
      im += shares[node] * scattered[from + 1];
    }
    target[to] = re;
    target[to + 1] = im;
  }
}

/** Of the orders from -most to most, by Horner's rule. */
function seriesAt(orders: Float64Array, most: number, angle: number): Complex {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  let re = 0;
  let im = 0;
  for (let index = 4 * most; index >= 0; index -= 2) {
    const next = re * cosine - im * sine + orders[index];
    im = re * sine + im * cosine + orders[index + 1];
    re = next;
  }
  return product(complex(re, im), polar(1, -most * angle));
}

export class PolarField {
  readonly solution: PolarSolution;
  private readonly scene: ScalarScene;
  private readonly starts: readonly number[];
  private readonly rims = new Map<string, BesselRatios>();

  constructor(scene: ScalarScene, solution: PolarSolution) {
    [this.scene, this.solution, this.starts] = [scene, solution, solution.header.panels.map(({ from }) => from)];
  }

  private ratiosAt(radius: number, most: number, withProducts = false): BesselRatios {
    return besselRatios(stretched(this.scene.background.wavenumber, radius), most, withProducts);
  }

  /** The waves that leave the annulus outward (side 0) or inward (1), each times the factor of its order's size. */
  private waves(side: 0 | 1, factors: Float64Array): Float64Array {
    const [{ header, arrays }, most] = [this.solution, factors.length / 2 - 1];
    const orders = new Float64Array(2 * (2 * most + 1));
    for (let order = -most; order <= most; order++) {
      const [from, by, to] = [4 * (order + header.modes) + 2 * side, 2 * Math.abs(order), 2 * (order + most)];
      orders[to] = arrays.edges[from] * factors[by] - arrays.edges[from + 1] * factors[by + 1];
      orders[to + 1] = arrays.edges[from] * factors[by + 1] + arrays.edges[from + 1] * factors[by];
    }
    return orders;
  }

  private ordersAt(radius: number, most: number): Float64Array {
    const [inner, outer] = [this.starts[0], this.solution.header.panels.at(-1)!.to];
    const rim = (at: number): BesselRatios => entryOf(this.rims, `${at} ${most}`, () => this.ratiosAt(at, most));
    if (radius >= outer) return this.waves(0, hankelQuotients(this.ratiosAt(radius, most), rim(outer)));
    if (radius <= inner && inner > 2 * AXIS * outer) {
      const here = this.ratiosAt(Math.max(radius, AXIS * inner), most, true);
      return this.waves(1, timesEach(hankelQuotients(rim(inner), here), here.products));
    }
    const orders = new Float64Array(2 * (2 * most + 1));
    interpolateOrders(this.solution.header, this.starts, this.solution.arrays.scattered, radius, most, orders);
    return orders;
  }

  /** The total field at each point, from the orders up to `most`. */
  read(points: Float64Array, most = this.solution.header.modes): Float64Array {
    const [{ center }, incident, states] = [
      this.solution.header,
      incidentField(this.scene),
      new Float64Array((2 * points.length) / 3),
    ];
    for (let index = 0; 3 * index < points.length; index++) {
      const point = pointAt(points, index);
      const [x, y] = [point[0] - center[0], point[1] - center[1]];
      const { re, im } = sum(
        seriesAt(this.ordersAt(Math.hypot(x, y), most), most, Math.atan2(y, x)),
        incident?.(point)[0] ?? NOUGHT,
      );
      states.set([re, im], 2 * index);
    }
    return states;
  }

  /** The orders above which the scattered field has less than this share of its size, at any node. */
  modesFor(share: number): number {
    const [{ modes }, { scattered }] = [this.solution.header, this.solution.arrays];
    const width = scattered.length / (2 * modes + 1);
    const sizeOf = (row: number): number => largestOf(scattered.subarray(row * width, (row + 1) * width), Math.abs);
    const sizes = range(modes + 1).map((order) => sizeOf(modes - order) + sizeOf(modes + order));
    const least = share * largestOf(sizes, Number);
    return Math.max(
      0,
      sizes.findLastIndex((size) => size > least),
    );
  }

  /** As `Level.farField`. H_l(kr) tends to sqrt(2 / (pi k r)) exp(i (kr - pi/4)) (-i)^l. */
  farField(directions: Float64Array): Float64Array {
    const { scene } = this;
    const [{ center, modes, panels }, wavenumber] = [this.solution.header, scene.background.wavenumber.re];
    const inverses = hankelQuotients(undefined, this.ratiosAt(panels.at(-1)!.to, modes));
    const most = range(modes + 1).findLastIndex((order) => modulus(complexOf(inverses, order)) > 0);
    const spread = polar(Math.sqrt(2 / (Math.PI * wavenumber)), -Math.PI / 4);
    const turns = range(most + 1).map((order) => product(spread, polar(1, (-(order % 4) * Math.PI) / 2)));
    const orders = this.waves(0, timesEach(Float64Array.from(turns.flatMap(({ re, im }) => [re, im])), inverses));
    const hidden = withImages(
      scene,
      scene.study.sources.filter((source) => !scene.outerSources.includes(source)),
    );
    const emission = product(product(spread, complex(0, 0.25)), sourceFactor(scene.background, scene.omega));
    const values = range(directions.length / 3).map((index) => {
      const direction = pointAt(directions, index);
      const from = (value: Complex, at: Vector): Complex => product(value, polar(1, -wavenumber * dot(direction, at)));
      const own = from(seriesAt(orders, most, Math.atan2(direction[1], direction[0])), center);
      return hidden.reduce(
        (total, source) => ('at' in source ? sum(total, from(product(emission, source.value[0]), source.at)) : total),
        own,
      );
    });
    return Float64Array.from(values.flatMap(({ re, im }) => [re, im]));
  }
}
