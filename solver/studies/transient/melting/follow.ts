/** A whole run of a front at one resolution, window by window. */
import { SAME_TIME } from '../../../model/formula/breaks.ts';
import type { Run } from '../../../model/results.ts';
import { largestOf, leastOf, range } from '../../../numerics/arrays.ts';
import { rootBetween } from '../common/events.ts';
import type { Level, Step } from '../common/level.ts';
import { breather } from '../line/breather.ts';
import type { Span } from '../line/clock.ts';
import { Pacer } from '../line/pacer.ts';
import { positionAt } from '../line/paths.ts';
import type { Resolution } from '../line/wall-step.ts';
import type { Watch } from '../line/watch.ts';
import type { Traced } from './adjoint.ts';
import { Descent, type Layer, type Trial } from './descent.ts';
import { steadySpeeds, trialSpeeds } from './guess.ts';
import type { Melt } from './melt.ts';
import { depthOf, outputsOf } from './outputs.ts';
import { Recorded, rulesOf } from './record.ts';

export interface Plan {
  readonly resolution: Resolution;
  /** When the front leaves the wall. */
  readonly opening: number;
  readonly watch: Watch;
  /** The range of temperature and the greatest depth, where an earlier run has shown them. */
  readonly scales?: readonly [number, number];
  /** In each window. */
  readonly maxIterations?: number;
}

export interface Followed extends Level {
  readonly windows: readonly Traced[];
  readonly scales: readonly [number, number];
  readonly iterations: number;
  readonly adjointSolves: number;
  /** Why and when the run ended early. A front is lost where no speed brings J down. */
  readonly stop?: { readonly cause: 'through' | 'returned' | 'lost'; readonly time: number };
  /** When the layer first lay on the wrong side of the melting point. */
  readonly overshoot?: number;
}

const USUAL_LIMIT = 60;
/** The residual that a window may keep, as a share of its accuracy. */
const RESIDUAL_SHARE = 0.002;

class Follower {
  private readonly melt: Melt;
  private readonly plan: Plan;
  private readonly record: Recorded;
  private readonly steps: Step[] = [];
  private readonly windows: Traced[] = [];
  private readonly history: { times: number[]; depths: number[]; temperatures: number[][] };
  private readonly counts = { iterations: 0, adjointSolves: 0 };
  private layer: Layer = { depth: 0, profile: undefined };
  private speed = 0;
  private heat = 0;
  private deepest = 0;
  /** Of the temperature above the melting point. */
  private extremes = [0, 0];
  private overshoot: number | undefined;

  constructor(melt: Melt, plan: Plan) {
    [this.melt, this.plan, this.record] = [melt, plan, new Recorded(melt, plan.resolution)];
    const { times, probes } = melt.study;
    const idle = times.filter((time) => time <= plan.opening * (1 + 2 * SAME_TIME));
    const waited = [...new Set([0, ...idle, Math.min(plan.opening, times.at(-1)!)])];
    this.steps.push(...idle.map(() => outputsOf(melt, undefined, 0)));
    const temperatures = probes.map(({ at: [x] }) => waited.map(() => (depthOf(melt, x) === undefined ? NaN : melt.meltingPoint)));
    this.history = { times: waited, depths: waited.map(() => 0), temperatures };
  }

  /** The best front for this window, and whether it makes J vanish. */
  private optimized(span: Span): { trial: Trial | undefined; isMinimum: boolean } {
    const [{ melt, layer, speed }, { resolution, maxIterations, opening }] = [this, this.plan];
    const rules = rulesOf(melt, resolution, span, speed);
    const [{ clock }, descent, { trialFront }] = [rules, new Descent(melt, rules, layer), melt.study.settings];
    const isGuess = maxIterations !== 0;
    const coasting = (): number[] =>
      layer.depth > 0 && isGuess ? clock.roots.map(() => speed) : steadySpeeds(melt, clock, layer.depth);
    const first =
      (trialFront && descent.evaluate(trialSpeeds(melt, trialFront, clock, layer.depth, isGuess))) ??
      descent.evaluate(coasting()) ??
      descent.evaluate(clock.roots.map(() => (layer.depth > 0 ? 0 : steadySpeeds(melt, clock, 0).at(-1)!)));
    if (!first) return { trial: undefined, isMinimum: false };
    const typical = (trial: Trial): number =>
      (Math.max(this.deepest, trial.state.depth) / (span.origin + span.to - opening)) * Math.sqrt(span.to);
    const targetOf = (trial: Trial): number => RESIDUAL_SHARE * resolution.accuracy * typical(trial);
    const trial = descent.descend(first, targetOf, maxIterations ?? USUAL_LIMIT);
    this.counts.iterations = Math.max(this.counts.iterations, descent.iterations);
    this.counts.adjointSolves += descent.adjointSolves;
    return { trial, isMinimum: trial.size <= Math.max(300 * targetOf(trial), 1e-10 * typical(trial)) };
  }

  private scalesWith({ state }: Trial): [number, number] {
    const [known, temperatures] = [this.plan.scales ?? [0, 0], [...this.extremes, ...state.wall.temperatures]];
    const { conductivity, diffusivity } = this.melt.thermal;
    // The potentials of a thin layer are far larger than its temperature, and so is their rounding.
    const potential =
      (largestOf(state.wall.fluxes, Math.abs) * Math.sqrt(diffusivity * (state.clock.to - state.clock.from))) / conductivity;
    const least = Math.max(known[0], (1e-13 * potential) / this.plan.resolution.accuracy);
    return [
      Math.max(least, largestOf(temperatures, Number) - leastOf(temperatures, Number)),
      Math.max(known[1], this.deepest, state.depth),
    ];
  }

  /** As a share of the scales. */
  private errorOf(trial: Trial): number {
    const [{ clock, error }, [spread, depth]] = [trial.state, this.scalesWith(trial)];
    return this.plan.watch.isMissedBy(clock)
      ? Infinity
      : Math.max(error / spread, (clock.rateTail(trial.speeds) * (clock.to - clock.from)) / depth);
  }

  private take(trial: Trial): void {
    const [{ melt, record, history, steps }, { state, speeds, mismatches }] = [this, trial];
    const [{ clock, front, wall, slopes }, [spread], { times, probes, tolerance }] = [state, this.scalesWith(trial), melt.study];
    record.trail.add(clock, this.layer.profile);
    record.fronts.push(this.layer.depth, ...speeds);
    const isOutput = clock.times.at(-1)! >= times[steps.length] * (1 - 2 * SAME_TIME);
    const profile = state.profile(this.plan.resolution.accuracy, spread, isOutput);
    this.windows.push({ clock, front, slopes, mismatches });
    [this.layer, this.speed, record.scale] = [{ depth: state.depth, profile }, speeds.at(-1)!, spread];
    this.heat += clock.total(wall.fluxes);
    this.extremes = [Math.min(this.extremes[0], ...wall.temperatures), Math.max(this.extremes[1], ...wall.temperatures)];
    this.overshoot ??= clock.times.find((_, node) => wall.temperatures[node] < -tolerance * spread);

    history.times.push(...clock.times.slice(0, -1), isOutput ? times[steps.length] : clock.times.at(-1)!);
    history.depths.push(...clock.elapsed.map((elapsed) => positionAt(front, elapsed)));
    this.deepest = Math.max(this.deepest, ...history.depths.slice(-clock.order));
    probes.forEach(({ at: [x] }, probe) => {
      const depth = depthOf(melt, x);
      history.temperatures[probe].push(
        ...range(clock.order).map((node) =>
          depth === undefined ? NaN : melt.meltingPoint + melt.sign * state.temperatureAt(node, depth),
        ),
      );
    });
    if (isOutput) steps.push(outputsOf(melt, { state, profile }, this.heat));
  }

  /** The part of a window before the front reaches the far end, if it does. */
  private cutAtFarEnd({ state: { clock, front } }: Trial): Span | undefined {
    const beyond = (elapsed: number): number => positionAt(front, elapsed) - this.melt.thickness;
    const node = clock.elapsed.findIndex((elapsed) => beyond(elapsed) > 0);
    return node < 0 ? undefined : { ...clock, to: rootBetween(beyond, clock.elapsed[node - 1] ?? clock.from, clock.elapsed[node]) };
  }

  async run(run: Run): Promise<Followed['stop']> {
    const [{ study, thickness }, { resolution, opening, scales, maxIterations }] = [this.melt, this.plan];
    if (this.steps.length === study.times.length) return undefined;
    const restarts = [opening, ...study.breaks.map(({ time }) => time).filter((time) => time > opening)];
    const pacer = new Pacer({
      ...resolution,
      restarts,
      stops: study.times,
      shortest: scales ? 0.01 * resolution.accuracy : Math.max(0.01 * resolution.accuracy, 1e-7),
    });
    const breathe = breather(run, 'Following the front');
    while (!pacer.isDone) {
      const span = pacer.next();
      const now = span.origin + span.from;
      await breathe(now / study.times.at(-1)!);
      const { trial, isMinimum } = this.optimized(span);
      const isFound = trial && (isMinimum || maxIterations !== undefined);
      if (!isFound && pacer.isShortest(span)) {
        const hasReturned = this.speed < 0 && this.layer.depth < 0.1 * this.deepest;
        return { cause: hasReturned ? 'returned' : 'lost', time: now };
      }
      if (!pacer.judge(span, isFound ? this.errorOf(trial) : Infinity, 1)) continue;
      const cut = this.cutAtFarEnd(trial!);
      this.take((cut && cut.to > cut.from * (1 + 1e-9) && this.optimized(cut).trial) || trial!);
      if (cut) {
        // So that an event at the whole depth is found.
        this.history.depths[this.history.depths.length - 1] = thickness * (1 + 1e-13);
        return { cause: 'through', time: cut.origin + cut.to };
      }
      const left = this.layer.depth / -this.speed;
      if (left > 0 && left < 1e-6 * (now - opening) && this.layer.depth < 0.1 * this.deepest)
        return { cause: 'returned', time: span.origin + span.to + left };
    }
    return undefined;
  }

  level(stop: Followed['stop']): Followed {
    const { melt, record, steps, history, windows, extremes, overshoot } = this;
    const last = this.plan.resolution.order - 1;
    const [low, high] = extremes.map((above) => melt.meltingPoint + melt.sign * above);
    return {
      unknowns: 3 * this.plan.resolution.order * windows.length,
      steps,
      history,
      range: [Math.min(low, high), Math.max(low, high)],
      temperatureAt: (probe, t) =>
        melt.meltingPoint +
        melt.sign * (record.stateAt(t)?.temperatureAt(last, depthOf(melt, melt.study.probes[probe].at[0]) ?? NaN) ?? 0),
      depthAt: (t) => record.depthAt(t),
      save: () => record.save(),
      windows,
      scales: [extremes[1] - extremes[0], this.deepest],
      ...this.counts,
      stop,
      overshoot,
    };
  }
}

export async function follow(melt: Melt, plan: Plan, run: Run): Promise<Followed> {
  const follower = new Follower(melt, plan);
  return follower.level(await follower.run(run));
}
