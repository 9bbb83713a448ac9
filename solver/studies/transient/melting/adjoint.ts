/**
 * Lujano and Tausch's gradient. With the mismatch p = r' + (k / latent) u_x on the front, J = 1/2 of the integral of w p^2 dt.
 * The adjoint field v runs backward in time from zero, equals w p on the front, and obeys the wall's law without its data. Then
 * adding phi to the depth changes J by the integral of (w p phi' - (k / latent) v_x u_x phi) dt: one solve serves every phi.
 */
import type { Run } from '../../../model/results.ts';
import type { TimeField } from '../../../model/transient.ts';
import { largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { breather } from '../line/breather.ts';
import { Clock, radauRule } from '../line/clock.ts';
import { StepRules } from '../line/lags.ts';
import { Pacer } from '../line/pacer.ts';
import { positionAt, type Path } from '../line/paths.ts';
import type { Profile } from '../line/profile.ts';
import type { Melt, WallLaw } from './melt.ts';
import { State } from './state.ts';

/** What the adjoint needs of a window. The lists are at its nodes. */
export interface Traced {
  readonly clock: Clock;
  readonly front: Path;
  readonly slopes: ArrayLike<number>;
  readonly mismatches: readonly number[];
}

/** The rules are in the time back from the window's end. `dataAt` gives w p at a time elapsed in the window. */
export function adjointOf(
  melt: Melt,
  { clock, front }: Pick<Traced, 'clock' | 'front'>,
  rules: StepRules,
  dataAt: (elapsed: number) => number,
  before?: Profile,
): State {
  const last = front.offset(clock.to);
  const reversed: Path = {
    moves: front.moves,
    base: positionAt(front, clock.to),
    offset: (back) => front.offset(Math.max(clock.from, clock.to - back)) - last,
    speed: (back) => -front.speed(clock.to - back),
  };
  const forward = rules.clock.elapsed.map((back) => clock.to - back);
  const laws = forward.map((elapsed): WallLaw => {
    const law = melt.lawAt(clock.timeOf(elapsed));
    return law.type === 'held' ? { ...law, temperature: 0 } : { ...law, flux: 0, ambient: 0 };
  });
  return new State(melt, rules, reversed, before, laws, forward.map(dataAt));
}

const [ORDER, ACCURACY] = [10, 1e-6];
/** The front shrinks to a point at its start, so the adjoint stops this share of the first window short of that. */
const SHORT = 1e-8;

/** The sum of a rate over a step, by a finer rule than its nodes. */
function summed(clock: Clock, rateAt: (elapsed: number) => number): number {
  const { nodes, weights } = gaussRule(40);
  return sumOf(nodes.entries(), ([index, node]) => {
    const root = clock.start + node * clock.width;
    return 2 * root * clock.width * weights[index] * rateAt(root * root);
  });
}

/** The derivatives of the unweighted J of a whole run along each direction. */
export async function gradientOf(
  melt: Melt,
  windows: readonly Traced[],
  directions: readonly TimeField[],
  run: Run,
): Promise<number[]> {
  const [gradient, breathe] = [directions.map(() => 0), breather(run, 'Solving the adjoint')];
  const scale = largestOf(windows, ({ mismatches }) => largestOf(mismatches.slice(2), Math.abs));
  let profile: Profile | undefined;
  for (const index of scale > 0 ? range(windows.length).toReversed() : []) {
    const { clock, slopes, mismatches } = windows[index];
    const mismatchAt = (elapsed: number): number => clock.rateAt(mismatches, elapsed);
    const shifts = directions.map(
      (direction) =>
        (elapsed: number): number =>
          direction.at(0, 0, 0, clock.timeOf(elapsed)),
    );
    shifts.forEach((shiftAt, which) => {
      const gapAt = (elapsed: number): number => 1e-3 * Math.min(elapsed - clock.from, clock.to - elapsed);
      gradient[which] += summed(
        clock,
        (at) => (mismatchAt(at) * (shiftAt(at + gapAt(at)) - shiftAt(at - gapAt(at)))) / (2 * gapAt(at)),
      );
    });
    const length = (clock.to - clock.from) * (clock.from === 0 ? 1 - SHORT : 1);
    const pacer = new Pacer({ restarts: [0], stops: [length], order: ORDER, accuracy: ACCURACY, shortest: 1e-5 });
    while (!pacer.isDone) {
      await breathe(1 - index / windows.length);
      const back = new Clock(pacer.next(), radauRule(ORDER));
      const adjoint = adjointOf(
        melt,
        windows[index],
        new StepRules(back, { accuracy: 1e-9, quickest: Infinity, peclet: 0 }),
        mismatchAt,
        profile,
      );
      if (!pacer.judge(back, adjoint.error, scale)) continue;
      profile = adjoint.profile(ACCURACY, scale);
      shifts.forEach((shiftAt, which) => {
        const product = (at: number): number =>
          back.rateAt(adjoint.slopes, at) * clock.rateAt(slopes, clock.to - at) * shiftAt(clock.to - at);
        gradient[which] -= (melt.thermal.conductivity / melt.latent) * summed(back, product);
      });
    }
  }
  return gradient;
}
