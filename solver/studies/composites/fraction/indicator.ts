/** The Fourier coefficients of the indicator of phase 1, up to twice the band, and the field on a grid that has just those. */
import { BandTransform, forEachMode, modesLength } from '../../../grid/band.ts';
import { sinc } from '../../../geometry/solids/primitives.ts';
import { countOf, type Counts } from '../../../grid/grid.ts';
import type { Vector } from '../../../model/model.ts';
import { sharedZeros, sumOf } from '../../../numerics/arrays.ts';
import { complex, polar, product } from '../../../numerics/complex.ts';
import { smoothLength } from '../../../numerics/fourier.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { addScaled, ZERO } from '../../../numerics/vector.ts';
import { baseOf, multipleOf } from '../posing/grids.ts';
import type { CellProblem } from '../posing/problem.ts';

export interface Indicator {
  /** At least four times the band, so that a product with a field in the band has no aliases there. */
  readonly counts: Counts;
  /** Divided by the count of points, which a transform to modes multiplies by. */
  readonly values: Float64Array;
  readonly fraction: number;
  /** False where the coefficients come from cut cells. */
  readonly isExact: boolean;
}

/** Sines that closed forms may take, and voxels that cut cells may, before the other is used or a coarser grid. */
const [MOST_SINES, MOST_VOXELS] = [4e8, 1.2e7];

export const waveOf = ({ geometry }: CellProblem, indices: readonly number[]): Vector =>
  geometry.lattice.duals.reduce((sum, dual, axis) => addScaled(sum, dual, 2 * Math.PI * indices[axis]), ZERO);

function fromClosedForms(problem: CellProblem, isFirst: readonly boolean[], band: Counts, modes: Float64Array): boolean {
  const { geometry, makeup, overlap } = problem;
  if (geometry.image || overlap || makeup.shells.some((shells) => shells.length > 1)) return false;
  const transforms = geometry.particles
    .filter((_, index) => isFirst[makeup.shells[index][0].label])
    .map(({ solid }) => solid.transform);
  if ((sumOf(transforms, (transform) => transform?.cost ?? Infinity) * modes.length) / 2 > MOST_SINES) return false;
  forEachMode(band, (place, indices) => {
    const wave = waveOf(problem, indices);
    for (const transform of transforms) {
      const { re, im } = transform!.at(wave);
      modes[place] += re / geometry.lattice.volume;
      modes[place + 2] += im / geometry.lattice.volume;
    }
  });
  return true;
}

/**
 * Where no voxel is cut the indicator is a sum of boxes, whose transform is the grid's times that of one box. Otherwise the
 * fractions are its means over boxes, so the grid's transform is divided by that of one. It tells whether it was the first.
 */
async function fromVoxels(
  problem: CellProblem,
  isFirst: readonly boolean[],
  band: Counts,
  modes: Float64Array,
  threads: Threads,
): Promise<boolean> {
  const [base, least] = [baseOf(problem), band.map((most) => 2 * most + 1)];
  const finer = Math.max(1, Math.min(3, (MOST_VOXELS / countOf(least)) ** (1 / band.length)));
  const multiple = smoothLength(Math.max(...least.map((count, axis) => count / base.counts[axis])));
  const counts = base.follows ? multipleOf(base, multiple) : least.map((count) => (count === 1 ? 1 : smoothLength(finer * count)));
  const { labels, cuts } = await problem.partition(counts, {
    accuracy: band.length === 2 ? 1e-6 : 3e-4,
    breathe: () => threads.breathe(),
  });
  const shares = sharedZeros(labels.length);
  for (let voxel = 0; voxel < labels.length; voxel++) shares[voxel] = Number(isFirst[labels[voxel]]);
  for (const cut of cuts) shares[cut.voxel] = sumOf(cut.shares, ({ label, fraction }) => (isFirst[label] ? fraction : 0));
  const raw = sharedZeros(modes.length);
  await new BandTransform(counts, band, 1, threads).toModes([shares], [raw]);
  forEachMode(band, (place, indices) => {
    const angles = indices.map((index, axis) => (Math.PI * index) / counts[axis]);
    const box = angles.reduce((factor, angle) => factor * sinc(angle), 1);
    const turn = polar((cuts.count === 0 ? box : 1 / box) / labels.length, -sumOf(angles, Number));
    const { re, im } = product(turn, complex(raw[place], raw[place + 2]));
    [modes[place], modes[place + 2]] = [re, im];
  });
  return cuts.count === 0;
}

/** `isFirst` tells of each constituent whether it is of phase 1. */
export async function indicatorOf(
  problem: CellProblem,
  isFirst: readonly boolean[],
  band: Counts,
  threads: Threads,
): Promise<Indicator> {
  const [doubled, counts] = [band.map((most) => 2 * most), band.map((most) => smoothLength(4 * most + 1))];
  const modes = sharedZeros(modesLength(doubled));
  const isExact =
    fromClosedForms(problem, isFirst, doubled, modes) || (await fromVoxels(problem, isFirst, doubled, modes, threads));
  const [values] = await new BandTransform(counts, doubled, 1, threads).toGrids([modes]);
  let fraction = 0;
  for (let point = 0; point < values.length; point++) fraction += values[point] /= values.length;
  return { counts, values, fraction, isExact };
}
