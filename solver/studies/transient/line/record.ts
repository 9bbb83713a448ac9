/** A march as it is kept: its steps, and its fields before a few of them. Any other field is marched to again from the nearest. */
import { range } from '../../../numerics/arrays.ts';
import { placeAmong } from '../common/grids.ts';
import type { LevelReader, Saved } from '../common/level.ts';
import { initialFormulaOf } from '../common/problem.ts';
import type { Span } from './clock.ts';
import { readAt, type Snapshot } from './outputs.ts';
import { Profile, TERMS } from './profile.ts';
import type { Start } from './start.ts';
import { WallStep, type Field, type Resolution } from './wall-step.ts';
import { layerAt, type Wall } from './wall.ts';

const MOST_KEPT = 256;

/** Profiles as one array: for each its count of panels, its edges and its terms. */
export function packed(profiles: readonly Profile[]): Float64Array {
  return Float64Array.from(profiles.flatMap(({ panels, edges, terms }) => [panels, ...edges, ...terms]));
}

export function unpacked(array: Float64Array): Profile[] {
  const profiles: Profile[] = [];
  for (let at = 0; at < array.length; at += 2 + array[at] * (TERMS + 1)) {
    const terms = at + 2 + array[at];
    profiles.push(new Profile(array.subarray(at + 1, terms), array.subarray(terms, terms + array[at] * TERMS)));
  }
  return profiles;
}

/** The steps of a march, with what stood before every `stride`th. The stride doubles as they pile up. */
export class Trail<State> {
  readonly spans: Span[] = [];
  readonly starts: number[] = [];
  kept: State[] = [];
  stride = 1;
  private latest: { index: number; state: State } | undefined;

  add(span: Span, before: State): void {
    if (this.spans.length % this.stride === 0) this.kept.push(before);
    this.spans.push({ origin: span.origin, from: span.from, to: span.to });
    this.starts.push(span.origin + span.from);
    if (this.kept.length > MOST_KEPT) [this.kept, this.stride] = [this.kept.filter((_, index) => index % 2 === 0), 2 * this.stride];
  }

  get packedSpans(): Float64Array {
    return Float64Array.from(this.spans.flatMap(({ origin, from, to }) => [origin, from, to]));
  }

  static of<State>(spans: ArrayLike<number>, kept: State[], stride: number): Trail<State> {
    const trail = new Trail<State>();
    for (const index of range(spans.length / 3)) {
      trail.spans.push({ origin: spans[3 * index], from: spans[3 * index + 1], to: spans[3 * index + 2] });
      trail.starts.push(spans[3 * index] + spans[3 * index + 1]);
    }
    [trail.kept, trail.stride] = [kept, stride];
    return trail;
  }

  /** The step that holds this time, cut off there, and what stood before it. */
  upTo(t: number, advance: (state: State, index: number) => State): { index: number; span: Span; state: State } {
    const index = Math.max(0, placeAmong(this.starts, t * (1 - 2e-12)));
    const nearest = Math.floor(index / this.stride);
    const isOnTheWay = this.latest && this.latest.index <= index && this.latest.index >= nearest * this.stride;
    let { index: at, state } = isOnTheWay ? this.latest! : { index: nearest * this.stride, state: this.kept[nearest] };
    for (; at < index; at++) state = advance(state, at);
    this.latest = { index, state };
    const span = this.spans[index];
    return { index, span: { ...span, to: Math.min(span.to, t - span.origin) }, state };
  }
}

interface Header {
  readonly resolution: Resolution;
  readonly scale: number;
  readonly reference: number;
  readonly stride: number;
  /** Of each kept field, and the count of each layer's profiles beyond its ends. */
  readonly marks: readonly (readonly number[])[];
  readonly beyond: readonly number[];
}

export class Recorded implements LevelReader {
  private readonly wall: Wall;
  private readonly start: Start;
  private readonly resolution: Resolution;
  private readonly scale: number;
  private readonly trail: Trail<readonly Field[]>;
  private readonly steady = new Map<number, Profile>();
  private latest: (Snapshot & { t: number }) | undefined;

  constructor(wall: Wall, start: Start, resolution: Resolution, scale: number, trail: Trail<readonly Field[]>) {
    [this.wall, this.start, this.resolution, this.scale, this.trail] = [wall, start, resolution, scale, trail];
  }

  static open({ header, arrays }: Saved, wall: Wall): Recorded {
    const { resolution, scale, reference, stride, marks, beyond } = header as Header;
    const [fields, outer] = [
      unpacked(arrays.fields as Float64Array).map((profile, index) => ({ profile, marks: marks[index] })),
      unpacked(arrays.beyond as Float64Array),
    ];
    const kept = range(fields.length / beyond.length).map((index) =>
      fields.slice(index * beyond.length, (index + 1) * beyond.length),
    );
    const start = {
      reference,
      profiles: kept[0].map(({ profile }) => profile),
      beyond: beyond.map((count) => outer.splice(0, count)),
    };
    return new Recorded(wall, start, resolution, scale, Trail.of<readonly Field[]>(arrays.spans, kept, stride));
  }

  save(): Saved {
    const [{ resolution, scale, start, trail }, fields] = [this, this.trail.kept.flat()];
    const beyond = start.beyond.map(({ length }) => length);
    const header: Header = {
      resolution,
      scale,
      reference: start.reference,
      stride: trail.stride,
      marks: fields.map(({ marks }) => marks),
      beyond,
    };
    return {
      header,
      arrays: {
        spans: trail.packedSpans,
        fields: packed(fields.map(({ profile }) => profile)),
        beyond: packed(start.beyond.flat()),
      },
    };
  }

  stepTo(t: number): WallStep {
    const stepOf = (before: readonly Field[], span: Span): WallStep =>
      new WallStep(this.wall, this.start, this.resolution, before, span, this.steady);
    const { span, state } = this.trail.upTo(t, (before, index) => stepOf(before, this.trail.spans[index]).after(this.scale));
    return stepOf(state, span);
  }

  regionAt([x]: readonly number[], t: number): number {
    return layerAt(this.wall, x, this.wall.facesAt(t));
  }

  read(points: Float64Array, regions: Int32Array, t: number): Float64Array {
    if (this.latest?.t !== t) {
      const step = this.stepTo(t);
      this.latest = { t, step, fields: step.after(this.scale, true) };
    }
    const [{ study, layers, window, reach }, snapshot] = [this.wall, this.latest];
    const readings = new Float64Array(4 * regions.length);
    regions.forEach((layer, index) => {
      const x = points[3 * index];
      const [temperature, flux] = readAt(snapshot, layer, x);
      const [below, above] = layers[layer].faces;
      const isFar = (below === undefined && x < window[0] - reach) || (above === undefined && x > window[1] + reach);
      const far = isFar ? initialFormulaOf(study)?.at(x, 0, 0) : undefined;
      // A source at the centre is drawn with the temperature beside it.
      const shown =
        Number.isFinite(temperature) || regions.length === 1
          ? temperature
          : snapshot.fields[layer].profile.at(points[3 * index + 3]);
      readings.set([far ?? this.start.reference + shown, flux], 4 * index);
    });
    return readings;
  }

  marks(t: number): number[] {
    return this.wall.heaters.map(({ at }) => at(t));
  }
}
