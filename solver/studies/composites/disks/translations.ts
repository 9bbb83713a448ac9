/** Rayleigh's sums: the Taylor series, about each disk, of the multipoles of all others and of all copies. */
import { sharedZeros } from '../../../numerics/arrays.ts';
import type { Task, Threads } from '../../../numerics/threads.ts';
import { copyIn, kernels, reserve, view, withScratch } from '../../../numerics/wasm.ts';
import type { Arrangement } from './arrangement.ts';
import { forEachNearCopy, latticeSums } from './lattice-sums.ts';

interface TranslationPlan {
  readonly modes: number;
  /** For each disk, the records of `addTranslations` in numerics/kernels/translations.ts. */
  readonly records: readonly Float64Array[];
  readonly weights: Float64Array;
  readonly multipoles: Float64Array;
  readonly locals: Float64Array;
}

const TARGETS = 16;

export const translationTask: Task<TranslationPlan> = {
  name: 'disk translations',
  run({ modes, records, weights, multipoles, locals }, item) {
    const [sources, factors, local] = [copyIn(multipoles), copyIn(weights), reserve(4 * modes)];
    records.slice(TARGETS * item, TARGETS * (item + 1)).forEach((own, index) =>
      withScratch(() => {
        const start = copyIn(own);
        view(local, 4 * modes).fill(0);
        kernels.addTranslations(start, start + 8 * own.length, modes, sources, factors, local);
        locals.set(view(local, 4 * modes), 4 * modes * (TARGETS * item + index));
      }),
    );
  },
};

/** The highest order at which any copy beyond `excluded` still counts. */
export function ordersNeeded(
  x: number,
  y: number,
  { tau }: Arrangement,
  scale: number,
  excluded: number,
  accuracy: number,
): number {
  let nearest = tau ? 1.6 ** 2 : Infinity;
  forEachNearCopy(x, y, tau, (re, im) => {
    if (re * re + im * im > excluded * excluded) nearest = Math.min(nearest, re * re + im * im);
  });
  return nearest === Infinity ? 0 : 2 + Math.ceil(Math.log(accuracy) / Math.log(scale / Math.sqrt(nearest)));
}

/** From two sets of multipoles to their Taylor coefficients from order 1. Each is [disk][order] as re, im. */
export type Translation = (multipoles: readonly Float64Array[]) => Promise<Float64Array[]>;

/** Copies of a source that lie within `excluded(target, source)` of the target are left out. */
export async function translationOf(
  arrangement: Arrangement,
  modes: number,
  excluded: (target: number, source: number) => number,
  accuracy: number,
  threads: Threads,
): Promise<Translation> {
  const { disks, tau } = arrangement;
  const [sums, list, records] = [
    new Float64Array(4 * modes + 2),
    new Float64Array(disks.length * (4 * modes + 3)),
    [] as Float64Array[],
  ];
  for (const [target, own] of disks.entries()) {
    let used = 0;
    disks.forEach(({ center, radius }, source) => {
      const [x, y, scale, reach] = [
        own.center.re - center.re,
        own.center.im - center.im,
        own.radius + radius,
        excluded(target, source),
      ];
      const highest = Math.min(2 * modes, ordersNeeded(x, y, arrangement, scale, reach, accuracy));
      if (highest < 2) return;
      latticeSums(x, y, tau, scale, highest, reach, sums);
      [list[used], list[used + 1], list[used + 2]] = [source, own.radius / scale, highest];
      list.set(sums.subarray(4, 2 * highest + 2), used + 3);
      used += 1 + 2 * highest;
    });
    records.push(sharedZeros(used));
    records[target].set(list.subarray(0, used));
    await threads.breathe();
  }
  // Pascal's rule, halved at each step so that nothing overflows.
  const weights = sharedZeros(modes * modes);
  for (let j = 0; j < modes; j++) {
    for (let n = 0; n < modes; n++)
      weights[j * modes + n] =
        ((j > 0 ? weights[(j - 1) * modes + n] : 2 ** -(n + 1)) + (n > 0 ? weights[j * modes + n - 1] : 0)) / 2;
  }
  const plan = {
    modes,
    records,
    weights,
    multipoles: sharedZeros(4 * modes * disks.length),
    locals: sharedZeros(4 * modes * disks.length),
  };
  return async (multipoles) => {
    multipoles.forEach((own, lane) => own.forEach((value, place) => (plan.multipoles[2 * place + lane] = value)));
    await threads.forEach(translationTask, plan, Math.ceil(disks.length / TARGETS), undefined);
    return multipoles.map((own, lane) => own.map((_, place) => plan.locals[2 * place + lane]));
  };
}
