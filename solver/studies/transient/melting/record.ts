/** A front as it is kept: its speeds in every window, and its layer before a few of them. Any other layer is solved for again. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { placeAmong } from '../common/grids.ts';
import type { LevelReader, Saved } from '../common/level.ts';
import { Clock, radauRule, type Span } from '../line/clock.ts';
import { StepRules } from '../line/lags.ts';
import { positionAt, type Path } from '../line/paths.ts';
import type { Profile } from '../line/profile.ts';
import { packed, Trail, unpacked } from '../line/record.ts';
import type { Resolution } from '../line/wall-step.ts';
import type { Melt } from './melt.ts';
import { depthOf, readAt, type Snapshot } from './outputs.ts';
import { frontOf, State } from './state.ts';

/** `speed` is about the front's greatest in the window. */
export function rulesOf({ thermal }: Melt, { order, accuracy }: Resolution, span: Span, speed: number): StepRules {
  const plan = { accuracy: Math.max(1e-15, 1e-3 * accuracy), quickest: Infinity, peclet: speed ** 2 / thermal.diffusivity };
  return new StepRules(new Clock(span, radauRule(order)), plan);
}

interface Header {
  readonly resolution: Resolution;
  readonly scale: number;
  readonly stride: number;
}

export class Recorded implements LevelReader {
  readonly trail: Trail<Profile | undefined>;
  /** For each window: the depth at its start, and the speeds at its nodes. */
  readonly fronts: number[];
  /** The range of temperature. */
  scale: number;
  private readonly melt: Melt;
  private readonly resolution: Resolution;
  private latest: (Snapshot & { t: number }) | undefined;

  constructor(melt: Melt, resolution: Resolution, scale = 0, trail = new Trail<Profile | undefined>(), fronts: number[] = []) {
    [this.melt, this.resolution, this.scale, this.trail, this.fronts] = [melt, resolution, scale, trail, fronts];
  }

  static open({ header, arrays }: Saved, melt: Melt): Recorded {
    const { resolution, scale, stride } = header as Header;
    const trail = Trail.of(arrays.spans, [undefined, ...unpacked(arrays.profiles as Float64Array)], stride);
    return new Recorded(melt, resolution, scale, trail, Array.from(arrays.fronts));
  }

  save(): Saved {
    const { resolution, scale, trail, fronts } = this;
    const header: Header = { resolution, scale, stride: trail.stride };
    return {
      header,
      arrays: {
        spans: trail.packedSpans,
        profiles: packed(trail.kept.filter((each) => each !== undefined)),
        fronts: Float64Array.from(fronts),
      },
    };
  }

  private frontIn(window: number): Path {
    const { order } = this.resolution;
    const [depth, ...speeds] = this.fronts.slice(window * (order + 1), (window + 1) * (order + 1));
    return frontOf(new Clock(this.trail.spans[window], radauRule(order)), depth, speeds);
  }

  private hasStarted(t: number): boolean {
    return t * (1 - 2e-12) > this.trail.starts[0];
  }

  depthAt(t: number): number {
    if (!this.hasStarted(t)) return 0;
    const window = placeAmong(this.trail.starts, t);
    return positionAt(this.frontIn(window), t - this.trail.spans[window].origin);
  }

  /** The window that ends at this time. Undefined before the front starts. */
  stateAt(t: number): State | undefined {
    const { melt, resolution, trail, scale } = this;
    if (!this.hasStarted(t)) return undefined;
    const stateOf = (before: Profile | undefined, window: number, span: Span): State => {
      const front = this.frontIn(window);
      const rules = rulesOf(melt, resolution, span, front.speed(span.to));
      return new State(
        melt,
        rules,
        front,
        before,
        rules.clock.times.map((time) => melt.lawAt(time)),
      );
    };
    const { index, span, state } = trail.upTo(t, (before, window) =>
      stateOf(before, window, trail.spans[window]).profile(resolution.accuracy, scale),
    );
    return stateOf(state, index, span);
  }

  regionAt([x]: readonly number[]): number {
    return depthOf(this.melt, x) === undefined ? VOID : 0;
  }

  read(points: Float64Array, regions: Int32Array, t: number): Float64Array {
    if (this.latest?.t !== t) {
      const state = this.stateAt(t);
      this.latest = state && { t, state, profile: state.profile(this.resolution.accuracy, this.scale, true) };
    }
    const { melt } = this;
    const readings = new Float64Array(4 * regions.length);
    regions.forEach((_, index) =>
      readings.set(readAt(melt, this.latest, Math.max(0, melt.direction * (points[3 * index] - melt.wall))), 4 * index),
    );
    return readings;
  }

  marks(t: number): number[] {
    return [this.melt.wall + this.melt.direction * this.depthAt(t)];
  }
}
