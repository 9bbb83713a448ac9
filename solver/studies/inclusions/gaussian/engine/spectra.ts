/**
 * The spectrum of the kernel between Gaussians on a zero-padded grid. Each entry is even or odd along each axis, so one octant is
 * tabulated, by sine and cosine transforms. It is divided by the spectrum of the Gaussian itself, which is the first term of the
 * collocation, so that a product gives the coefficients of the disturbance. A 2D grid counts as layers of one row.
 */
import { layered } from '../../../../grid/grid.ts';
import { range, sharedZeros, sumOf } from '../../../../numerics/arrays.ts';
import { MirroredTransform, mirroredRows, pairsOf, smoothLength } from '../../../../numerics/fourier.ts';
import { identity } from '../../../../numerics/small-matrix.ts';
import type { Task, Threads } from '../../../../numerics/threads.ts';
import { copyIn, heap, reserve, view, withScratch } from '../../../../numerics/wasm.ts';
import { addResponse, isElastic, outputsOf, setGaussianRadials, type Host } from '../../green.ts';
import type { NodeBox } from './node-box.ts';

export interface Entry {
  readonly target: number;
  readonly source: number;
  /** One bit for each axis along which it is odd. */
  readonly odd: number;
}

export interface Layout {
  readonly host: Host;
  /** The papers' H. */
  readonly bell: number;
  /** Of the nodes, and with the padding. */
  readonly counts: readonly [number, number, number];
  readonly lengths: readonly [number, number, number];
  /** Frequencies along x are taken in so many blocks of so many pairs, which fit the cache. */
  readonly blocks: number;
  readonly pairs: number;
  /** The lower triangle, as the kernel is symmetric. */
  readonly entries: readonly Entry[];
}

export interface Spectra extends Layout {
  /** [y][block][entry][z][x], for the lower half of the frequencies. */
  readonly table: Float64Array;
}

const PAIRS_IN_CACHE = 6000;

export const halfOf = (length: number): number => (length >> 1) + 1;

export function layoutOf(host: Host, box: NodeBox, bell: number): Layout {
  const counts = layered(box.counts.slice(0, host.dimension), 1);
  // No source lies deeper in the margin than its second node.
  const padded = (count: number): number => (count === 1 ? 1 : 2 * smoothLength(Math.max(8, count - Math.max(0, box.margin - 2))));
  const lengths = [padded(counts[0]), padded(counts[1]), padded(counts[2])] as const;
  const blocks = Math.ceil(pairsOf(lengths[0]) / Math.max(8, PAIRS_IN_CACHE / lengths[2]));
  const parities = isElastic(host) ? [0, 0, 0, 6, 5, 3] : host.dimension === 3 ? [1, 2, 4, 0] : [1, 4, 0];
  const entries = range(outputsOf(host)).flatMap((target) =>
    range(Math.min(target + 1, host.size)).map((source) => ({ target, source, odd: parities[target] ^ parities[source] })),
  );
  return { host, bell, counts, lengths, blocks, pairs: 2 * Math.ceil(pairsOf(lengths[0]) / blocks / 2), entries };
}

export const tableSize = ({ lengths, blocks, pairs, entries }: Layout): number =>
  halfOf(lengths[1]) * blocks * entries.length * halfOf(lengths[2]) * 2 * pairs;

/** Of the Gaussian at the nodes of one axis, times the length, by which the inverse transform is too large. */
function divisor({ bell }: Layout, length: number, frequency: number): number {
  if (length === 1) return 1;
  const terms = sumOf(
    range(8),
    (node) => (node ? 2 : 1) * Math.exp((-node * node) / bell) * Math.cos((2 * Math.PI * node * frequency) / length),
  );
  return (length * terms) / Math.sqrt(Math.PI * bell);
}

/** A sine column lacks the last entry of a cosine column, which is zero. */
const kindOf = (isOdd: number, length: number): ['sine' | 'cosine', number] =>
  isOdd ? ['sine', length / 2] : ['cosine', halfOf(length)];

/** Rows of a 2D grid that are taken at once. */
export const slabOf = ({ host }: Layout): number => (host.dimension === 2 ? 32 : 1);

const layerTask: Task<Spectra> = {
  name: 'kernel layers',
  run(spectra, slab) {
    const { host, lengths, blocks, pairs, entries, table } = spectra;
    const [across, along, up] = lengths.map(halfOf);
    const [first, width] = [slab * slabOf(spectra), 2 * pairs * blocks];
    const rows = along * Math.min(slabOf(spectra), up - first);
    const planes = entries.map(() => reserve(rows * width));
    for (const plane of planes) view(plane, rows * width).fill(0);
    const [units, found] = [Float64Array.from(identity(host.size).flat()), range(host.size).map(() => new Float64Array(7))];
    for (let row = 0; row < rows; row++) {
      const y = host.dimension === 2 ? first + row : row;
      const z = host.dimension === 2 ? 0 : first;
      for (let x = 0; x < across; x++) {
        setGaussianRadials(host.dimension, x * x + y * y + z * z, spectra.bell);
        for (let source = 0; source < host.size; source++) {
          for (let target = 0; target < 7; target++) found[source][target] = 0;
          addResponse(host, x, y, z, units, source * host.size, found[source]);
        }
        for (let entry = 0; entry < entries.length; entry++)
          heap[planes[entry] / 8 + row * width + x] = found[entries[entry].source][entries[entry].target];
      }
    }
    const factors = range(width).map((x) => 1 / divisor(spectra, lengths[0], x));
    entries.forEach(({ odd }, entry) =>
      withScratch(() => {
        const plane = planes[entry];
        mirroredRows(...kindOf(odd & 1, lengths[0]))(rows, plane, width, plane, width, 1);
        if (along > 1) new MirroredTransform(...kindOf(odd & 2, lengths[1]), width).inPlace(plane, 1);
        for (let row = 0; row < rows; row++) {
          const [y, z] = along > 1 ? [row, first] : [0, first + row];
          if (odd & 1) heap[plane / 8 + row * width + across - 1] = 0;
          if ((odd & 2 && y === along - 1) || (odd & 4 && z === up - 1)) continue;
          for (let block = 0, x = 0; block < blocks; block++) {
            let place = (((y * blocks + block) * entries.length + entry) * up + z) * 2 * pairs;
            for (const end = x + 2 * pairs; x < end; x++) table[place++] = factors[x] * heap[plane / 8 + row * width + x];
          }
        }
      }),
    );
  },
};

const columnTask: Task<Spectra> = {
  name: 'kernel columns',
  run(spectra, line) {
    const { lengths, blocks, pairs, entries, table } = spectra;
    const [up, width] = [halfOf(lengths[2]), 2 * pairs];
    const transforms = [0, 1].map((isOdd) => new MirroredTransform(...kindOf(isOdd, lengths[2]), width));
    const ofLine = divisor(spectra, lengths[1], Math.floor(line / blocks));
    const factors = range(up).map((z) => 1 / (ofLine * divisor(spectra, lengths[2], z)));
    entries.forEach(({ odd }, entry) => {
      const start = (line * entries.length + entry) * up * width;
      const plane = copyIn(table.subarray(start, start + up * width));
      transforms[odd >> 2].inPlace(plane, 1);
      for (let z = 0, place = 0; z < up; z++)
        for (const end = place + width; place < end; place++) table[start + place] = factors[z] * heap[plane / 8 + place];
    });
  },
};

export const SPECTRA_TASKS = [layerTask, columnTask];

export async function spectraOf(layout: Layout, threads: Threads): Promise<Spectra> {
  const spectra = { ...layout, table: sharedZeros(tableSize(layout)) };
  await threads.forEach(layerTask, spectra, Math.ceil(halfOf(layout.lengths[2]) / slabOf(layout)), undefined);
  await threads.forEach(columnTask, spectra, halfOf(layout.lengths[1]) * layout.blocks, undefined);
  return spectra;
}
