/** The state equation: the temperature behind a given front, over one window of time. Its adjoint is the same run backward. */
import { largestOf } from '../../../numerics/arrays.ts';
import { solveChain } from '../line/chain.ts';
import type { Clock } from '../line/clock.ts';
import type { StepRules } from '../line/lags.ts';
import { LayerStep, type Trace } from '../line/layer-step.ts';
import { pathThrough, positionAt, restingAt, type Path } from '../line/paths.ts';
import { carriedEdges, fitted, type Profile } from '../line/profile.ts';
import { fitAccuracy } from '../line/wall-step.ts';
import type { Melt, WallLaw } from './melt.ts';

/** From its speeds at the nodes. */
export const frontOf = (clock: Clock, depth: number, speeds: ArrayLike<number>): Path =>
  pathThrough(clock, depth, clock.totals(speeds));

export class State {
  readonly clock: Clock;
  readonly front: Path;
  readonly wall: Trace;
  /** u_x on the front, at each node. */
  readonly slopes: Float64Array;
  private readonly step: LayerStep;
  private readonly traces: readonly (Trace | undefined)[];
  private readonly fields = new Map<number, (x: number) => number>();

  /** `before` is undefined where the layer has no heat yet. `onFront` has the front's temperature at each node, if that is not zero. */
  constructor(
    { thermal }: Melt,
    rules: StepRules,
    front: Path,
    before: Profile | undefined,
    laws: readonly WallLaw[],
    onFront?: readonly number[],
  ) {
    [this.clock, this.front] = [rules.clock, front];
    this.step = new LayerStep({ thermal, power: 0, ends: [restingAt(0), front], start: before ? [before] : [], base: 0 }, rules);
    const held = laws.map((_, node): WallLaw => ({ type: 'held', temperature: onFront?.[node] ?? 0 }));
    [this.traces] = solveChain(
      [this.step],
      [
        { sides: [undefined, 0], laws },
        { sides: [0, undefined], laws: held },
      ],
      this.clock.to - this.clock.from,
    );
    this.wall = this.traces[0]!;
    this.slopes = this.traces[1]!.fluxes.map((flux) => flux / thermal.conductivity);
  }

  get depth(): number {
    return positionAt(this.front, this.clock.to);
  }

  /** Zero beyond the front. */
  temperatureAt(node: number, x: number): number {
    if (x > positionAt(this.front, this.clock.elapsed[node])) return 0;
    if (!this.fields.has(node)) this.fields.set(node, this.step.fieldAt(node, this.traces));
    return this.fields.get(node)!(x);
  }

  private get reach(): number {
    return Math.min(this.depth, Math.sqrt(this.step.data.thermal.diffusivity * (this.clock.to - this.clock.from)));
  }

  /** What its polynomials leave unresolved, as a temperature. */
  get error(): number {
    const { clock, reach, step } = this;
    return largestOf(this.traces, (trace) =>
      Math.max(clock.levelTail(trace!.temperatures), (clock.rateTail(trace!.fluxes) * reach) / step.data.thermal.conductivity),
    );
  }

  /** When the window is over. `isRead` where results are taken from it. */
  profile(accuracy: number, scale: number, isRead = false): Profile {
    const [[before], marks] = [this.step.data.start, [0, this.depth]];
    const edges = before ? carriedEdges(before.coarseEdges((accuracy * scale) / 160, []), [0, before.to], marks) : marks;
    return fitted((x) => this.temperatureAt(this.clock.order - 1, x), edges, {
      accuracy: fitAccuracy(accuracy, isRead),
      scale,
      narrowest: 1e-3 * this.reach,
    });
  }
}
