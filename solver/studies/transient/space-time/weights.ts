/**
 * The space half of every integral, kept from pass to pass: for each target and each piece of a region's walls, weights on bands of
 * log r that serve all pairs of times. numerics/kernels/radial-weights.ts has the layouts. Costs O(targets x pieces).
 */
import type { Point } from '../../../geometry/planar/plane.ts';
import { entryOf, range, sharedZeros } from '../../../numerics/arrays.ts';
import type { Task, Threads } from '../../../numerics/threads.ts';
import { type Address, copyIn, kernels, reserve, singleHeap, withScratch } from '../../../numerics/wasm.ts';
import { lengthOf, pointOn } from './curve.ts';
import type { Piece } from './mesh.ts';
import type { Outline } from './problem.ts';

/** Terms on each band. */
export const ORDER = 10;
const CURVE_SIZE = 36;
export const SITE_SIZE = 10;
/** Beyond this many diffusion lengths the kernels are below 1e-13. */
const REACH = 11;

const SITE_KINDS = { value: 0, slopeX: 1, slopeY: 2, content: 3, tilted: 4 } as const;

/** A piece, a point of a wall (`from` equals `to`), or a point off the walls (`wall` is -1). */
export interface Site extends Piece {
  readonly kind?: keyof typeof SITE_KINDS;
  readonly point?: Point;
}

export interface Bands {
  readonly reach: number;
  readonly count: number;
  readonly diffusivity: number;
  /** The grid of kernels/heat-lags.ts. */
  readonly nodes: Float64Array;
}

/** Records for each target: with the pieces from `oldPieces` on for the first `oldTargets`, and with all pieces for the rest. */
interface Block {
  readonly oldTargets: number;
  readonly oldPieces: number;
  readonly offsets: Float64Array;
  readonly records: Float32Array;
}

/** A table as tasks see it. */
export interface Weights {
  readonly bands: Bands;
  readonly pieces: number;
  readonly blocks: readonly Block[];
}

export function bandsOf({ regions, lines, depth }: Outline, region: number): Bands {
  const { diffusivity, isUnbounded } = regions[region];
  const reach = Math.min(isUnbounded ? Infinity : 1.5, REACH * Math.sqrt(diffusivity * lines.at(-1)!));
  const first = lines.reduce((least, line, index) => (index ? Math.min(least, line - lines[index - 1]) : least), Infinity);
  const count = Math.min(60, Math.ceil(depth + Math.log2(reach / Math.min(1, Math.sqrt(diffusivity * first)))));
  const angles = range(ORDER).map((node) => Math.PI * (1 - (node + 0.5) / ORDER));
  const logs = range(count).flatMap((band) =>
    angles.map((angle) => 2 * Math.log(reach) - Math.LN2 * (2 * band + 1 + Math.cos(angle))),
  );
  const transform = range(ORDER).flatMap((term) => angles.map((angle) => ((term ? 2 : 1) * Math.cos(term * angle)) / ORDER));
  return { reach, count, diffusivity, nodes: Float64Array.from([...logs.map(Math.exp), ...logs, ...transform]) };
}

interface FillPlan {
  readonly bands: Bands;
  readonly curves: Float64Array;
  readonly pieces: Float64Array;
  readonly targets: Float64Array;
  readonly block: Block;
}

export const fillWeights: Task<FillPlan> = {
  name: 'fill radial weights',
  run({ bands, curves, pieces, targets, block }: FillPlan, target: number): void {
    const [start, end] = [block.offsets[target], block.offsets[target + 1]];
    const sources = pieces.subarray(target < block.oldTargets ? SITE_SIZE * block.oldPieces : 0);
    const site = copyIn(targets.subarray(SITE_SIZE * target, SITE_SIZE * (target + 1)));
    const records = reserve(end - start);
    kernels.setRadialBands(bands.reach, bands.count);
    kernels.fillRadialWeights(copyIn(curves), site, copyIn(sources), sources.length / SITE_SIZE, records);
    block.records.set(singleHeap.subarray(records / 4, records / 4 + end - start), start);
  },
};

/** One target's records with all pieces, in scratch. */
export function loadRecords({ blocks }: Weights, target: number): Address {
  const sizeIn = ({ offsets }: Block): number => (target + 1 < offsets.length ? offsets[target + 1] - offsets[target] : 0);
  const address = reserve(blocks.reduce((sum, block) => sum + sizeIn(block), 0) / 2);
  let place = address / 4;
  for (const block of blocks) {
    const size = sizeIn(block);
    if (size > 0) singleHeap.set(block.records.subarray(block.offsets[target], block.offsets[target + 1]), place);
    place += size;
  }
  return address;
}

export function siteRecord({ walls }: Outline, { wall, from, to, kind = 'value', point }: Site): number[] {
  if (point) return [SITE_KINDS[kind], -1, 0, 0, ...point, ...point, 0, 0];
  const { curve } = walls[wall];
  const length = lengthOf(curve, from, to);
  const stray = 0.35 * curve.bend * (to - from) * length;
  return [SITE_KINDS[kind], wall, from, to, ...pointOn(curve, from), ...pointOn(curve, to), stray, length];
}

/** With their normals out of the region. */
export function curveRecords({ walls }: Outline, region: number): Float64Array {
  const records = new Float64Array(CURVE_SIZE * walls.length);
  walls.forEach(({ curve: { path, bend, isUniform }, sides }, wall) => {
    const [powers, sign] = [path.powersAt(0), sides.find((side) => side.region === region)?.sign ?? 0];
    records.set([powers.length / 2 - 1, sign, bend, Number(isUniform), ...powers], CURVE_SIZE * wall);
  });
  return records;
}

/** Numbers pieces and points of walls in the order in which they are first asked for. */
export class SiteList {
  readonly sites: Piece[] = [];
  private readonly numbers = new Map<number, Map<number, number>>();

  get count(): number {
    return this.sites.length;
  }

  numberOf({ wall, from, to }: Piece): number {
    const ends = entryOf(this.numbers, 4 * wall + from, () => new Map<number, number>());
    return entryOf(ends, to, () => this.sites.push({ wall, from, to }) - 1);
  }
}

export class WeightTable {
  readonly pieces = new SiteList();
  readonly targets = new SiteList();
  private readonly outline: Outline;
  private readonly bands: Bands;
  private readonly curves: Float64Array;
  private readonly blocks: Block[] = [];
  private filled = { pieces: 0, targets: 0 };

  constructor(outline: Outline, region: number) {
    this.outline = outline;
    this.bands = bandsOf(outline, region);
    this.curves = curveRecords(outline, region);
  }

  /** Computes the pairs that are new. */
  async complete(threads: Threads): Promise<Weights> {
    const { bands, curves, filled } = this;
    if (this.pieces.count > filled.pieces || this.targets.count > filled.targets) {
      const [pieces, targets] = [this.pieces, this.targets].map(({ sites }) =>
        Float64Array.from(sites.flatMap((site) => siteRecord(this.outline, site))),
      );
      const offsets = sharedZeros(this.targets.count + 1);
      withScratch(() => {
        const [sources, sites] = [copyIn(pieces), copyIn(targets)];
        kernels.setRadialBands(bands.reach, bands.count);
        for (let target = 0; target < this.targets.count; target++) {
          const first = target < filled.targets ? filled.pieces : 0;
          const size = kernels.sizeRadialWeights(
            sites + 8 * SITE_SIZE * target,
            sources + 8 * SITE_SIZE * first,
            this.pieces.count - first,
          );
          offsets[target + 1] = offsets[target] + size;
        }
      });
      const records = new Float32Array(new SharedArrayBuffer(4 * offsets[this.targets.count]));
      const block = { oldTargets: filled.targets, oldPieces: filled.pieces, offsets, records };
      await threads.forEach(fillWeights, { bands, curves, pieces, targets, block }, this.targets.count, undefined);
      this.blocks.push(block);
      this.filled = { pieces: this.pieces.count, targets: this.targets.count };
    }
    return { bands, pieces: this.pieces.count, blocks: [...this.blocks] };
  }
}
