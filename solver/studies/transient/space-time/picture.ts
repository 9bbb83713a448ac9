/**
 * The field at thousands of points, to picture accuracy. The pieces of each wall form a tree, whose every node has the mean and the
 * tilt of the past of all pieces that it overlaps. A point takes the largest nodes that are small for their distance.
 */
import type { Point } from '../../../geometry/planar/plane.ts';
import { groupBy, range, sharedZeros } from '../../../numerics/arrays.ts';
import type { Task, Threads } from '../../../numerics/threads.ts';
import { copyIn, heap, kernels, reserve, view, withScratch } from '../../../numerics/wasm.ts';
import type { LayerField } from './field.ts';
import type { Piece } from './mesh.ts';
import { type Contact, inModel, type Readings } from './readings.ts';
import { type Bands, ORDER, SITE_SIZE, SiteList, siteRecord } from './weights.ts';

export interface Place {
  readonly point: Point;
  readonly region: number;
  readonly contact: Contact | undefined;
}

/** Length over distance, up to which a node stands for its parts. */
const OPENING = 0.4;
const BATCH = 256;

interface Tree {
  readonly bands: Bands;
  readonly curves: Float64Array;
  readonly roots: readonly number[];
  /** For each node, the first of its two halves, or 0. */
  readonly halves: readonly number[];
  /** For each node, plain and then tilted. */
  readonly sites: Float64Array;
  readonly profiles: Float64Array;
}

interface PicturePlan extends Tree {
  readonly points: Float64Array;
  /** The layers and their two slopes at each point. */
  readonly sums: Float64Array;
}

export const paintLayers: Task<PicturePlan> = {
  name: 'paint heat layers',
  run({ bands, curves, roots, halves, sites, profiles, points, sums }: PicturePlan, item: number): void {
    const [ownCurves, ownProfiles, chosen, terms] = [
      copyIn(curves),
      copyIn(profiles),
      reserve(sites.length),
      reserve(sites.length),
    ];
    const [target, places, sum] = [reserve(SITE_SIZE), reserve(2 * halves.length), reserve(1)];
    const records = reserve(2 * halves.length * (1 + ORDER * bands.count));
    kernels.setRadialBands(bands.reach, bands.count);
    for (let point = BATCH * item; point < Math.min(points.length / 2, BATCH * (item + 1)); point++) {
      const [x, y] = [points[2 * point], points[2 * point + 1]];
      let count = 0;
      for (const open = [...roots]; open.length > 0;) {
        const node = open.pop()!;
        const at = 2 * SITE_SIZE * node;
        const gap = Math.hypot(x - (sites[at + 4] + sites[at + 6]) / 2, y - (sites[at + 5] + sites[at + 7]) / 2);
        if (gap - sites[at + 9] > bands.reach) continue;
        if (halves[node] && sites[at + 9] > OPENING * gap) open.push(halves[node], halves[node] + 1);
        else {
          heap.set(sites.subarray(at, at + 2 * SITE_SIZE), chosen / 8 + SITE_SIZE * count);
          heap.set([count, 2 * node, 0, 1, 1, count + 1, 2 * node + 1, 0, 1, 1], terms / 8 + 5 * count);
          count += 2;
        }
      }
      for (const kind of range(3)) {
        heap.set([kind, -1, 0, 0, x, y, x, y, 0, 0], target / 8);
        heap[sum / 8] = 0;
        kernels.fillRadialWeights(ownCurves, target, chosen, count, records);
        kernels.addProfileTerms(records, count, places, ownProfiles, bands.count, terms, count, sum);
        sums[3 * point + kind] = heap[sum / 8];
      }
    }
  },
};

function treeOf({ outline }: Readings, field: LayerField, time: number): Tree {
  const nodes = new SiteList();
  const halves: number[] = [];
  const halvesOf = ({ wall, from, to }: Piece): Piece[] => [
    { wall, from, to: (from + to) / 2 },
    { wall, from: (from + to) / 2, to },
  ];
  const roots = [...new Set(field.pieces.sites.map(({ wall }) => nodes.numberOf({ wall, from: -1, to: 1 })))];
  const owners = field.pieces.sites.map(({ wall, from, to }) => {
    let node = nodes.numberOf({ wall, from: -1, to: 1 });
    for (let own = nodes.sites[node]; own.to - own.from > to - from; own = nodes.sites[node]) {
      halves[node] ??= halvesOf(own).map((half) => nodes.numberOf(half))[0];
      node = halves[node] + Number(from >= (own.from + own.to) / 2);
    }
    return node;
  });
  const size = field.profileSize;
  const profiles = withScratch(() => {
    const [own, all] = [field.profilesAt(time), reserve(2 * size * nodes.count)];
    const [mean, tilt] = [0, 1].map(
      (part) =>
        (node: number): number =>
          all + 8 * size * (2 * node + part),
    );
    const add = (to: number, from: number, factor: number): void => kernels.addScaled(to, from, factor, size);
    view(all, 2 * size * nodes.count).fill(0);
    owners.forEach((node, piece) => {
      add(mean(node), own + 8 * size * piece, 1);
      add(tilt(node), own + 8 * size * (owners.length + piece), 1);
    });
    const parents = range(nodes.count).filter((node) => halves[node]);
    for (const node of parents) {
      for (const half of [0, 1]) {
        add(mean(halves[node] + half), mean(node), 1);
        add(mean(halves[node] + half), tilt(node), half - 0.5);
        add(tilt(halves[node] + half), tilt(node), 0.5);
      }
    }
    for (const node of parents.toReversed()) {
      view(mean(node), 2 * size).fill(0);
      for (const half of [0, 1]) {
        add(mean(node), mean(halves[node] + half), 0.5);
        add(tilt(node), mean(halves[node] + half), 1.5 * (half - 0.5));
        add(tilt(node), tilt(halves[node] + half), 0.25);
      }
    }
    const copy = sharedZeros(2 * size * nodes.count);
    copy.set(view(all, copy.length));
    return copy;
  });
  const sites = nodes.sites.flatMap((piece) => [
    ...siteRecord(outline, piece),
    ...siteRecord(outline, { ...piece, kind: 'tilted' }),
  ]);
  const { bands, curves } = field;
  return {
    bands,
    curves,
    roots,
    halves: range(nodes.count).map((node) => halves[node] ?? 0),
    sites: Float64Array.from(sites),
    profiles,
  };
}

export class Picture {
  private readonly readings: Readings;

  constructor(readings: Readings) {
    this.readings = readings;
  }

  /** Fills the rows of places on walls, and gives the work that the others need in each region. */
  private prepare(
    places: readonly Place[],
    time: number,
    rows: number[][],
  ): { plan: PicturePlan; count: number; finish(): void }[] {
    const { readings } = this;
    const { outline, setting } = readings;
    places.forEach(({ contact }, index) => contact && (rows[index] = readings.onWall({ ...contact, isCorner: false }, time)));
    const inside = groupBy(
      range(places.length).filter((index) => !rows[index]),
      (index) => places[index].region,
    );
    return [...inside].map(([region, indices]) => {
      const points = Float64Array.from(indices.flatMap((index) => places[index].point));
      const plan = { ...treeOf(readings, readings.field(region), time), points, sums: sharedZeros(3 * indices.length) };
      const finish = (): void => {
        const [free, { conductivity }] = [setting.free[region], outline.regions[region]];
        const targets = Float64Array.from(indices.flatMap((index) => inModel(setting, places[index].point)));
        const [known, base] = [free.isEmpty ? undefined : free.watch(targets, true)(time), free.baseAt(time)];
        indices.forEach((index, point) => {
          const [value, x, y] = range(3).map(
            (part) => plan.sums[3 * point + part] + (known?.[3 * point + part] ?? 0) * (part ? setting.size : 1),
          );
          rows[index] = [base + value, -conductivity * x, -conductivity * y];
        });
      };
      return { plan, count: Math.ceil(indices.length / BATCH), finish };
    });
  }

  /** For each place: the temperature, and the heat flux along x and y. */
  read(places: readonly Place[], time: number): number[][] {
    const rows: number[][] = [];
    for (const { plan, count, finish } of this.prepare(places, time, rows)) {
      for (const item of range(count)) withScratch(() => paintLayers.run(plan, item, undefined));
      finish();
    }
    return rows;
  }

  async sample(places: readonly Place[], time: number, threads: Threads): Promise<number[][]> {
    const rows: number[][] = [];
    for (const { plan, count, finish } of this.prepare(places, time, rows)) {
      await threads.forEach(paintLayers, plan, count, undefined);
      finish();
    }
    return rows;
  }
}
