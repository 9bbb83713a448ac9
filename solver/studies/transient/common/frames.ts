/** The fields of a reopened solution at any time. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { tessellate } from '../../../geometry/display/tessellate.ts';
import { meshFlatModel } from '../../../geometry/mesh-bodies.ts';
import { pointAt } from '../../../model/datasets.ts';
import { formatNumber, formatPoint } from '../../../model/format.ts';
import { type Box, type Probe, type Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Dataset, Quantities, Run, SurfaceDataset } from '../../../model/results.ts';
import { hasMotion, modelAt } from '../../../model/transient.ts';
import { isWall } from '../../../model/walls.ts';
import { clamp, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { boxOf } from '../../../numerics/vector.ts';
import { regionsOfPoints } from '../../common/kept-project.ts';
import type { SolvedFields } from '../../method.ts';
import { placeAmong } from './grids.ts';
import { quantityOf } from './kinds.ts';
import type { LevelReader } from './level.ts';
import { fieldsOf, heaterPicture, linePicture, windowPicture } from './pictures.ts';
import { initialFormulaOf, regionThermals } from './problem.ts';
import type { Header, Reopened } from './stored.ts';

/** A level is opened when it is first read. */
export type Opened = () => LevelReader;

interface Source extends Reopened {
  readonly header: Header;
  readonly level: Opened;
  readonly rivals: readonly { readonly factor: number; readonly level: Opened }[];
  solid(): SurfaceDataset;
}

/** Points that are read between two chances to cancel. */
const BATCH = 500;
/** An initial field that is no formula is shown this share of the first output time after the start. */
const FIRST_INSTANT = 1e-6;
/** A difference between levels may vanish by chance at one point, so no error is less than this share of the probes' then. */
const PROBES_SHARE = 0.2;
const SWEEP_STEPS = 16;

export class Frames {
  private readonly source: Source;
  private window: Dataset | undefined;
  private box: Box | undefined;

  constructor(source: Source) {
    this.source = source;
  }

  private get reader(): LevelReader {
    return this.source.level();
  }

  private later(t: number): number {
    return t || FIRST_INSTANT * this.source.study.times[0];
  }

  /** The initial formula, with its flux by differences where the regions' materials are at hand. */
  private start(points: Float64Array, regions: Int32Array): Float64Array | undefined {
    const { study, model, meshed } = this.source;
    const formula = initialFormulaOf(study);
    if (!formula) return undefined;
    const thermals = formula.constant === undefined && model.dimension < 3 ? regionThermals(meshed()) : undefined;
    const readings = new Float64Array(4 * regions.length);
    regions.forEach((region, index) => {
      const point = pointAt(points, index);
      readings[4 * index] = formula.at(...point);
      if (formula.constant !== undefined) return;
      const { conductivity, diffusivity } = thermals?.[region] ?? { conductivity: NaN, diffusivity: 1 };
      const step = 1e-5 * Math.sqrt(diffusivity * study.times[0]);
      for (let axis = 0; axis < model.dimension; axis++) {
        const [before, after] = [-step, step].map((shift) =>
          formula.term!.evaluate(...(point.with(axis, point[axis] + shift) as unknown as Vector)),
        );
        readings[4 * index + 1 + axis] = (conductivity * (before - after)) / (2 * step);
      }
    });
    return readings;
  }

  private read(level: Opened, points: Float64Array, regions: Int32Array, t: number): Float64Array {
    return (t === 0 && this.start(points, regions)) || level().read(points, regions, this.later(t));
  }

  private async sample(points: Float64Array, regions: Int32Array, t: number, run: Run): Promise<Float64Array> {
    if (this.reader.sample && t > 0) return this.reader.sample(points, regions, t, run);
    const readings = new Float64Array(4 * regions.length);
    for (let first = 0; first < regions.length; first += BATCH) {
      await nextTurn(undefined, { signal: run.signal });
      readings.set(
        this.read(this.source.level, points.subarray(3 * first, 3 * (first + BATCH)), regions.subarray(first, first + BATCH), t),
        4 * first,
      );
    }
    return readings;
  }

  private probe({ at, origin }: Probe, t: number): Quantities {
    const { model, study, header, level, rivals } = this.source;
    const region = this.reader.regionAt(at, this.later(t));
    if (region === VOID)
      refuse(
        origin,
        `The point ${formatPoint(at, model.dimension)} lies in no material at t = ${formatNumber(t)} s. Move it into the model.`,
      );
    const readAt = (own: Opened): Float64Array => this.read(own, Float64Array.from(at), Int32Array.of(region), t);
    const values = readAt(level);
    const gaps = rivals.map((rival) => readAt(rival.level).map((value, index) => rival.factor * Math.abs(value - values[index])));
    const step = Math.min(placeAmong(study.times, t * (1 - 1e-12)) + 1, header.probeErrors.length - 1);
    const least = t > 0 ? PROBES_SHARE * (header.probeErrors[step] ?? 0) : 0;
    const errors = [
      header.floors[0] +
        Math.max(
          least,
          sumOf(gaps, ([gap]) => gap),
        ),
      header.floors[1] + sumOf(gaps, (gap) => largestOf(gap.subarray(1), (part) => part)),
    ];
    const entries = [
      { key: 'temperature', value: values[0], error: errors[0] },
      { key: 'heatFlux', value: [...values.subarray(1)], error: t > 0 ? errors[1] : NaN },
    ];
    const known = entries.filter(({ value, error }) => [value, error].flat().every(Number.isFinite));
    return Object.fromEntries(known.map((entry) => [entry.key, quantityOf(model, entry)]));
  }

  private faces(t: number): SurfaceDataset {
    const { model, study, files, meshed, solid } = this.source;
    if (model.dimension === 3) return solid();
    if (!isWall(model) && model.bodies.length === 0) return heaterPicture(model, study, files, t);
    const mesh = hasMotion(model) ? meshFlatModel(modelAt(model, t), files) : meshed().mesh;
    return isWall(model) ? linePicture(model, study, mesh, this.reader.marks?.(this.later(t)) ?? []) : tessellate(mesh);
  }

  private surface(t: number): SurfaceDataset {
    const own = this.reader.surface?.(this.later(t));
    if (own && t > 0) return own;
    const faces = own ?? this.faces(t);
    return { ...faces, fields: fieldsOf(this.read(this.source.level, faces.points, regionsOfPoints(faces), t)) };
  }

  private domain(t: number): Dataset {
    const { model, study, files, level } = this.source;
    const { points } = (this.window ??= windowPicture(model, study, files));
    return { ...this.window, fields: fieldsOf(this.read(level, points, new Int32Array(points.length / 3), t)) };
  }

  private swept(): Box {
    const { model, files, header } = this.source;
    const boxAt = (step: number): Box => meshFlatModel(modelAt(model, (header.reached * step) / SWEEP_STEPS), files).box;
    return (this.box ??= boxOf(
      range(SWEEP_STEPS + 1)
        .map(boxAt)
        .flatMap(({ min, max }) => [min, max]),
    ));
  }

  atTime(time: number): SolvedFields {
    const { model, header } = this.source;
    const t = clamp(time, 0, header.reached);
    return {
      surface: () => this.surface(t),
      probe: async (probe) => this.probe(probe, t),
      sample: async (points, regions, run) => fieldsOf(await this.sample(points, regions, t, run)),
      ...(model.dimension === 2 && model.bodies.length === 0 && { domain: () => this.domain(t) }),
      ...(hasMotion(model) && { swept: () => this.swept() }),
      nearestOnSurface: (point) => this.reader.nearestOnSurface?.(point, this.later(t)) ?? point,
      at: (step) => this.atTime(header.times[step] ?? header.reached),
      atTime: (other) => this.atTime(other),
    };
  }
}
