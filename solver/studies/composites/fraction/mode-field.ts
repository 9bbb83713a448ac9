/** The local field of a truncation, on its grid. Lanczos's sigma factors damp the ripples that a jump leaves. */
import { sinc } from '../../../geometry/solids/primitives.ts';
import { BandTransform, forEachMode } from '../../../grid/band.ts';
import { indexOf, placeOf, voxelAt } from '../../../grid/grid.ts';
import type { Vector } from '../../../model/model.ts';
import { accumulate, innerProduct, range, sharedZeros, sumOf } from '../../../numerics/arrays.ts';
import { complex } from '../../../numerics/complex.ts';
import { applied } from '../../../numerics/small-matrix.ts';
import type { Threads } from '../../../numerics/threads.ts';
import type { CellProblem } from '../posing/problem.ts';
import { meansOver, type LocalField, type Reading, type State } from '../results/outputs.ts';
import type { Sampler } from '../results/sampled-field.ts';
import type { Modes, Operator, Pair } from './lanczos.ts';
import type { Truncation } from './truncation.ts';

/** The modes of the potential, which are those of its gradient over i |g|, and then the damped ones of that gradient. */
function withPotential({ band, directions, wavelengths }: Operator, modes: Modes): Modes {
  const potential = sharedZeros(wavelengths.length);
  forEachMode(band, (place, indices) => {
    const along = (part: number): number =>
      wavelengths[place] * sumOf(modes.keys(), (axis) => directions[axis][place] * modes[axis][part]);
    [potential[place], potential[place + 2]] = [along(place + 2), -along(place)];
    const damping = indices.reduce((product, index, axis) => product * sinc((Math.PI * index) / (band[axis] + 1)), 1);
    for (const values of modes) [values[place], values[place + 2]] = [damping * values[place], damping * values[place + 2]];
  });
  return [potential, ...modes];
}

export async function modeField(
  problem: CellProblem,
  truncation: Truncation,
  pair: Pair,
  mean: readonly number[],
  threads: Threads,
): Promise<LocalField & Sampler> {
  const { physics, geometry } = problem;
  const [{ lattice }, { operator }] = [geometry, truncation];
  const [{ counts }, { dimension }] = [operator.indicator, lattice];
  const both = await truncation.field(
    pair,
    range(dimension).map((axis) => complex(mean[axis], mean[dimension + axis])),
    threads,
  );
  const transform = new BandTransform(counts, operator.band, dimension + 1, threads);
  const grids: Float64Array[][] = [];
  for (const modes of both.slice(0, physics.isComplex ? 2 : 1)) grids.push(await transform.toGrids(withPotential(operator, modes)));
  const { labels, cuts } = await problem.partition(counts, { accuracy: 1e-3, breathe: () => threads.breathe() });
  const fluxOf = (label: number, gradient: readonly number[]): number[] =>
    physics.media[label] ? applied(physics.media[label], gradient) : gradient.map(() => 0);
  const label = (fractions: readonly number[]): number => labels[voxelAt(counts, fractions)];

  function read(fractions: readonly number[], own = label(fractions)): Reading {
    const position = fractions.map((fraction, axis) => fraction * counts[axis]);
    const sums = grids.map((fields) => fields.map(() => 0));
    for (let corner = 0; corner < 2 ** dimension; corner++) {
      const place = position.map((at, axis) => Math.floor(at) + ((corner >> axis) & 1));
      const [node, weight] = [
        indexOf(counts, place),
        position.reduce((product, at, axis) => product * (1 - Math.abs(at - place[axis])), 1),
      ];
      grids.forEach((fields, part) => fields.forEach((values, field) => (sums[part][field] += weight * values[node])));
    }
    const gradient = mean.map((value, index) => value + sums[Math.floor(index / dimension)][1 + (index % dimension)]);
    const linear = (part: number): number =>
      innerProduct(mean.slice(part * dimension, (part + 1) * dimension), lattice.at(fractions));
    return { level: sums.map(([value], part) => value - grids[part][0][0] + linear(part)), gradient, flux: fluxOf(own, gradient) };
  }

  let totals: Float64Array[] | undefined;
  /** The gradient summed over each label's voxels, and then their count. */
  function sumsByLabel(): Float64Array[] {
    const sums = physics.media.map(() => new Float64Array(mean.length + 1));
    labels.forEach((own, voxel) => {
      const shares = cuts.find(voxel)?.shares ?? (own > 0 ? [{ label: own, fraction: 1 }] : []);
      const gradient =
        shares.length > 0
          ? [
              ...read(
                placeOf(counts, voxel).map((place, axis) => (place + 0.5) / counts[axis]),
                own,
              ).gradient,
              1,
            ]
          : [];
      for (const share of shares) accumulate(sums[share.label], gradient, share.fraction);
    });
    return sums;
  }

  const over = (body: number): State | undefined => meansOver(problem, body, (totals ??= sumsByLabel()));

  return { counts, label, read, over, at: (point: Vector) => read(lattice.fractionsOf(point), problem.labelAt(point)) };
}
