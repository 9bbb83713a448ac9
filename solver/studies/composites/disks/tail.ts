/** The error of ending the multipoles at some order, from the energy n |b_n|^2 that the higher ones would have. */
import { clamp, largestGap, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { modulus } from '../../../numerics/complex.ts';
import type { Judge } from '../results/ladder.ts';
import type { Output } from '../results/outputs.ts';
import type { Arrangement } from './arrangement.ts';
import { copiesNear, isSame, type Hosted } from './neighbours.ts';
import type { DiskSolution } from './solve-disks.ts';

/** Orders are taken so many at a time, as a hexagonal array has only two of every six. */
const RUN = 6;
const SLOWEST = 0.995;

/**
 * For each disk, the factor by which its multipoles fall from one order to the next in the end. The images of a pair gather at a
 * fixed point, and this is the farthest of those from the centre, in radii. Pairs that have chains do not count.
 */
export function lastingRates(arrangement: Arrangement, chains: readonly (readonly Hosted[])[]): number[] {
  const { disks } = arrangement;
  return disks.map(({ center, radius }, own) =>
    largestOf(disks.keys(), (other) =>
      largestOf(copiesNear(arrangement, center, other, 2 * radius + disks[other].radius), (offset) => {
        const apart = modulus(offset);
        if (apart === 0 || chains[own].some(({ partner }) => partner.disk === other && isSame(partner.offset, offset))) return 0;
        return Math.exp(-Math.acosh(Math.max(1, (apart ** 2 + radius ** 2 - disks[other].radius ** 2) / (2 * apart * radius))));
      }),
    ),
  );
}

export interface Tail {
  /** By order from 1, over all disks. */
  readonly energies: Float64Array;
  /** Of all higher orders. */
  readonly beyond: number;
}

/** A disk's last orders go on as a geometric series, no quicker than its lasting rate: a small neighbour shows only at high orders. */
export function tailOf({ modes, fields }: DiskSolution, rates: readonly number[]): Tail {
  const [energies, harmonics] = [new Float64Array(modes), fields.flat()];
  const beyond = sumOf(rates.keys(), (disk) => {
    const own = range(modes).map((order) => {
      const place = 2 * (modes * disk + order);
      return (order + 1) * sumOf(harmonics, ({ coefficients }) => coefficients[place] ** 2 + coefficients[place + 1] ** 2);
    });
    own.forEach((energy, order) => (energies[order] += energy));
    const [last, before] = [own.slice(-RUN), own.slice(-2 * RUN, -RUN)].map((run) => sumOf(run, Number));
    const ratio = Math.min(SLOWEST, Math.max(before > 0 ? last / before : 0, rates[disk] ** (2 * RUN)));
    return (last * ratio) / (1 - ratio);
  });
  return { energies, beyond };
}

/** Of the whole cell or cluster. Its error is an energy, and so has twice the digits of a local one. */
export const isOverall = ({ section }: Output): boolean => section === 'values';

/** Orders of opposite sign may have cancelled in the last changes. */
const MARGIN = 5;

/**
 * An overall value changes in proportion to the energy that each step adds, which tells what those to come would add. Local values,
 * and all where chains carry most of the field, are less even: they are doubted by the last change too, or by the sum of those to come.
 */
export function judgeBy({ energies, beyond }: Tail, isChained: boolean): Judge {
  const remaining = beyond / sumOf(energies, Number) || 0;
  return (levels, output) => {
    const [late, early] = [-1, -2].map((back) => {
      const [from, to] = [levels.at(back - 1), levels.at(back)];
      if (!from || !to) return undefined;
      const added = sumOf(energies.subarray(from.resolution, to.resolution), Number);
      return { change: largestGap(from.values, to.values), share: beyond / added || 0 };
    });
    const { values, resolution } = levels.at(-1)!;
    const ratio = early && late!.change > 1e-11 * output.scale ? clamp(late!.change / early.change, 0, 0.95) : 0;
    const summed = late!.change * Math.max(1, ratio / (1 - ratio));
    // A step that added no energy, by symmetry or as all is rounding, gives no proportion. The caps are for that.
    if (!isOverall(output)) {
      const carried = MARGIN * late!.change * Math.max(late!.share, Math.sqrt(late!.share) / 2) || 0;
      return { values, error: Math.max(summed, Math.min(carried, 100 * Math.sqrt(remaining) * output.scale || 0)) };
    }
    const carried = MARGIN * largestOf([late, early], (step) => (step && step.change * step.share) || 0);
    const isEven = early && resolution >= 3 * RUN && !isChained;
    return { values, error: Math.max(isEven ? 0 : summed, Math.min(carried, 1e4 * remaining * output.scale)) };
  };
}
