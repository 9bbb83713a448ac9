/** The share of the cell that each constituent has, as posed. */
import { fractionsOf } from '../../../grid/cutting/partition.ts';
import { clamp, largestGap, sumOf } from '../../../numerics/arrays.ts';
import { boxDiagonal, length, ZERO } from '../../../numerics/vector.ts';
import type { CellProblem } from './problem.ts';

export interface Fractions {
  /** For each constituent. */
  readonly shares: readonly number[];
  readonly error: number;
}

/** Where nothing overlaps and every volume has a closed form. */
export function summedFractions({ geometry, makeup, model, overlap }: CellProblem): Fractions | undefined {
  const { lattice, particles, image } = geometry;
  const shares = makeup.constituents.map(() => 0);
  if (image && particles.length > 0) return undefined;
  const voxel = image?.voxelSize.slice(0, lattice.dimension).reduce((product, side) => product * side);
  image?.counts.forEach((count, phase) => (shares[1 + phase] = (count * voxel!) / lattice.volume));
  if (overlap || particles.some(({ ball, solid, body }) => !solid.transform || (model.bodies[body].coating && !ball)))
    return undefined;
  particles.forEach(({ solid, ball }, index) => {
    const shells = makeup.shells[index].filter(({ label }) => !makeup.constituents[label].resistance);
    const within = (depth: number): number => {
      if (depth === shells.length) return 0;
      const shrunk = depth === 0 ? 1 : Math.max(0, 1 - (shells[depth].inset - shells[0].inset) / ball!.radius);
      return (solid.transform!.at(ZERO).re * shrunk ** lattice.dimension) / lattice.volume;
    };
    shells.forEach(({ label }, depth) => (shares[label] += within(depth) - within(depth + 1)));
  });
  const rest = 1 - sumOf(shares, (share) => share);
  return { shares: shares.with(0, rest < 1e-12 ? 0 : rest), error: 1e-14 };
}

async function measured(problem: CellProblem, breathe: () => Promise<void>): Promise<Fractions> {
  const { lattice, particles } = problem.geometry;
  const { dimension, side, vectors } = lattice;
  const along = clamp(4 * particles.length ** (1 / dimension), dimension === 2 ? 61 : 13, dimension === 2 ? 500 : 40);
  const flat = problem.flatAxes;
  const sharesAt = async (factor: number): Promise<number[]> => {
    const counts = vectors.map((vector, axis) => (flat[axis] ? 1 : Math.ceil((factor * along * length(vector)) / side)));
    const partition = await problem.partition(counts, {
      accuracy: dimension === 2 ? 1e-9 : particles.length > 20 ? 1e-3 : 1e-5,
      breathe,
    });
    return [...fractionsOf(partition, problem.makeup.constituents.length)];
  };
  const [coarse, shares] = [await sharesAt(1), await sharesAt(2)];
  // A surface is taken to be no larger than a sphere round it.
  const chords =
    sumOf(particles, ({ solid }) => solid.deviation * Math.PI * boxDiagonal(solid.box) ** (dimension - 1)) / lattice.volume;
  return { shares, error: 2 * largestGap(shares, coarse) + chords + 1e-10 };
}

export async function constituentFractions(problem: CellProblem, breathe: () => Promise<void>): Promise<Fractions> {
  const { memory } = problem.meshed;
  const key = `fractions of ${problem.makeup.constituents.length}`;
  if (memory?.has(key)) return memory.get(key) as Fractions;
  const fractions = summedFractions(problem) ?? (await measured(problem, breathe));
  memory?.set(key, fractions);
  return fractions;
}
