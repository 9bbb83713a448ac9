/**
 * The front of one window, as the minimiser of J, by BFGS on the adjoint gradient. The problem is causal, so windows are taken in
 * turn. Each weights J by s, the root of the time since its restart, which keeps J finite for a front that starts like s.
 * The unknowns are the speeds at the nodes, scaled so that the Hessian of J is near the identity.
 */
import { innerProduct, range } from '../../../numerics/arrays.ts';
import { applied, identity } from '../../../numerics/small-matrix.ts';
import { updatedInverse } from '../common/bfgs.ts';
import { Clock, gaussNodes } from '../line/clock.ts';
import { StepRules } from '../line/lags.ts';
import { positionAt } from '../line/paths.ts';
import type { Profile } from '../line/profile.ts';
import { adjointOf } from './adjoint.ts';
import type { Melt, WallLaw } from './melt.ts';
import { frontOf, State } from './state.ts';

/** The layer at the start of a window. */
export interface Layer {
  readonly depth: number;
  readonly profile: Profile | undefined;
}

export interface Trial {
  readonly speeds: readonly number[];
  readonly state: State;
  /** At each node: p, and the term whose squares sum to 2 J. */
  readonly mismatches: readonly number[];
  readonly residual: readonly number[];
  readonly size: number;
}

/** Of the adjoint within a descent, whose errors shrink with the mismatch and so cost iterations, not accuracy. */
const ADJOINT_PLAN = { accuracy: 1e-4, quickest: Infinity, peclet: 0 };
const MOST_TRIES = 8;

export class Descent {
  iterations = 0;
  adjointSolves = 0;
  private readonly melt: Melt;
  private readonly rules: StepRules;
  private readonly before: Layer;
  private readonly laws: readonly WallLaw[];
  /** From a speed to an unknown. */
  private readonly factors: readonly number[];
  /** The adjoint's rules, and at its nodes the change of depth for each unknown. */
  private backward: { readonly rules: StepRules; readonly shifts: readonly (readonly number[])[] } | undefined;

  constructor(melt: Melt, rules: StepRules, before: Layer) {
    const { clock } = rules;
    [this.melt, this.rules, this.before] = [melt, rules, before];
    this.laws = clock.times.map((t) => melt.lawAt(t));
    this.factors = clock.roots.map((root, node) => root * Math.sqrt(clock.nodes.weights[node]));
  }

  /** Undefined where the front would pass behind the wall. */
  evaluate(speeds: readonly number[]): Trial | undefined {
    const { melt, rules, before } = this;
    const front = frontOf(rules.clock, before.depth, speeds);
    if (!rules.clock.elapsed.every((elapsed) => positionAt(front, elapsed) > 0)) return undefined;
    const state = new State(melt, rules, front, before.profile, this.laws);
    const mismatches = speeds.map((speed, node) => speed + (melt.thermal.conductivity / melt.latent) * state.slopes[node]);
    const residual = mismatches.map((mismatch, node) => mismatch * this.factors[node]);
    const size = Math.hypot(...residual);
    return Number.isFinite(size) ? { speeds, state, mismatches, residual, size } : undefined;
  }

  gradientAt({ state, mismatches, residual }: Trial): number[] {
    const [{ melt, factors }, { clock }] = [this, this.rules];
    if (!this.backward) {
      const back = new Clock({ origin: 0, from: 0, to: clock.to - clock.from }, gaussNodes(clock.order + 2));
      const fronts = factors.map((factor, unknown) =>
        frontOf(
          clock,
          0,
          factors.map((_, node) => (node === unknown ? 1 / factor : 0)),
        ),
      );
      this.backward = {
        rules: new StepRules(back, ADJOINT_PLAN),
        shifts: fronts.map((front) => back.elapsed.map((each) => front.offset(clock.to - each))),
      };
    }
    const { rules, shifts } = this.backward;
    const adjoint = adjointOf(
      melt,
      state,
      rules,
      (elapsed) => (clock.rateAt(mismatches, elapsed) * Math.sqrt(elapsed)) / (2 * clock.width),
    );
    this.adjointSolves++;
    const products = rules.clock.elapsed.map(
      (back, node) =>
        (melt.thermal.conductivity / melt.latent) * adjoint.slopes[node] * clock.rateAt(state.slopes, clock.to - back),
    );
    return residual.map(
      (own, unknown) => own - rules.clock.total(products.map((product, node) => product * shifts[unknown][node])),
    );
  }

  /** The mismatch is nearly linear along a line, so one trial shows where J is least. Undefined if J does not fall. */
  private search(from: Trial, direction: readonly number[]): Trial | undefined {
    let [length, best] = [1, from];
    for (const _ of range(MOST_TRIES)) {
      const trial = this.evaluate(from.speeds.map((speed, node) => speed + (length * direction[node]) / this.factors[node]));
      if (trial && trial.size < best.size) best = trial;
      const change = trial?.residual.map((own, node) => own - from.residual[node]);
      const share = change ? -innerProduct(from.residual, change) / innerProduct(change, change) : 0.25;
      if (best !== from && (Math.abs(share - 1) < 0.15 || best !== trial)) break;
      length *= Math.min(4, share);
    }
    return best === from ? undefined : best;
  }

  /** Stops at the target for the size of the residual, at the limit of iterations, or where J stalls. */
  descend(first: Trial, targetOf: (trial: Trial) => number, most: number): Trial {
    const count = this.factors.length;
    let [trial, inverseHessian, isFresh] = [first, identity(count), true];
    let previous: { trial: Trial; gradient: number[] } | undefined;
    while (trial.size > targetOf(trial) && this.iterations < most) {
      const gradient = previous?.trial === trial ? previous.gradient : this.gradientAt(trial);
      if (previous && previous.trial !== trial) {
        const step = trial.speeds.map((speed, node) => (speed - previous!.trial.speeds[node]) * this.factors[node]);
        const turn = gradient.map((part, node) => part - previous!.gradient[node]);
        const updated = updatedInverse(inverseHessian, step, turn);
        if (updated) [inverseHessian, isFresh] = [updated, false];
      }
      previous = { trial, gradient };
      const next = this.search(
        trial,
        applied(inverseHessian, gradient).map((part) => -part),
      );
      this.iterations++;
      if (!(next && next.size < 0.9999 * trial.size)) {
        if (isFresh) return next ?? trial;
        [inverseHessian, isFresh] = [identity(count), true];
      } else trial = next;
    }
    return trial;
  }
}
