/**
 * What a method in time hands over. It computes plain numbers at some resolutions, and never builds a result:
 *
 *   async solve(meshed, study, run) {
 *     const problem = await poseInTime(meshed, study, run);            // problem.ts: the initial field, materials, conditions
 *     const ending = await converge(problem, (pass) => levelAt(pass)); // converge.ts: finer levels until the tolerance is met
 *     return solutionOf(problem, ending, { method, diagnostics });     // report.ts: steps, events, histories, warnings
 *   },
 *   open: (stored) => openInTime(stored, (saved, context) => reader),  // stored.ts: pictures and probes at any time
 *
 * A method with a loop of its own calls `assess` (estimates.ts) on its levels, reads there which numbers miss the tolerance,
 * and gives the last assessment to `solutionOf`. grids.ts has time grids that restart at jumps. All numbers are in SI.
 */
import type { Vector } from '../../../model/model.ts';
import type { Run, StoredSolution, SurfaceDataset } from '../../../model/results.ts';

/**
 * Numbers by their keys in the result format, which kinds.ts lists. A vector has three parts, whatever the dimension.
 * An unbounded number is given as Infinity, and is left out with a warning. One that has no meaning is not given.
 */
export type Outputs = Readonly<Record<string, number | readonly number[] | undefined>>;

/** At one output time; at a jump in the data, the limit from before. */
export interface Step {
  /** For each of the study's probes: `temperature` and `heatFlux`. Undefined where there is no material then. */
  readonly probes: readonly (Outputs | undefined)[];
  /** For each named boundary: `heatFlow`, `heat`, `meanTemperature`, `minTemperature`, `maxTemperature`. */
  readonly boundaries: ReadonlyMap<string, Outputs>;
  /** For each body that has material left: `meanTemperature`, and what `bodyResults` adds; of a fibre also `axisTemperature` and `axialHeatFlow`. */
  readonly bodies: ReadonlyMap<string, Outputs>;
  /** `storedHeat`, and `heatBalance`: all heat that was put or swept in, less that. */
  readonly values: Outputs;
}

/** For charts and events. It is interpolated by local polynomials that cross no break in the data. */
export interface History {
  /** Rising from 0 to the last time: the method's own nodes, with the output times and the study's jumps if it has those. */
  readonly times: readonly number[];
  /** For each probe, at each time. NaN where it lies in no material. At 0 it is the initial temperature. */
  readonly temperatures: readonly (readonly number[])[];
  /** Of a melting front. */
  readonly depths?: readonly number[];
}

/** What a method needs, beyond the model's formulas, to give its field at any point and time. */
export type Saved = Pick<StoredSolution, 'header' | 'arrays'>;

/** A whole run at one resolution. */
export interface Level {
  readonly unknowns: number;
  /** One for each of `study.times`, or fewer if the run ends early. */
  readonly steps: readonly Step[];
  readonly history: History;
  /** The least and the greatest temperature over the whole run, as far as seen. Those of the steps and the history are added. */
  readonly range?: readonly [number, number];
  /** With this, events are found on the solution itself, in some tens of calls each, and not just on its history. */
  temperatureAt?(probe: number, t: number): number;
  depthAt?(t: number): number;
  /** Called only for the reported level and the one that it is held against. */
  save(): Saved;
}

/** A saved level, reopened. Regions are those of the model's mesh, and `t` lies after 0 and not after the last time. */
export interface LevelReader {
  /** `VOID` where there is no material at that time. On an interface, the later body's. */
  regionAt(point: Vector, t: number): number;
  /**
   * For each point (x, y, z each): the temperature, and the heat flux along x, y and z. A flux that is unbounded or has no
   * one value is NaN. A point on the surface of its region, or just outside it, gets the values of that surface.
   */
  read(points: Float64Array, regions: Int32Array, t: number): Float64Array;
  /** The same for thousands of points, to picture accuracy, where threads or shortcuts pay. */
  sample?(points: Float64Array, regions: Int32Array, t: number, run: Run): Promise<Float64Array>;
  /** The faces to draw, with their fields (`fieldsOf` in pictures.ts). Without this, the model's faces are drawn through `read`. */
  surface?(t: number): SurfaceDataset;
  nearestOnSurface?(point: Vector, t: number): Vector;
  /** In 1D: the x of kinks in the field that are no faces, such as a front. */
  marks?(t: number): readonly number[];
}
