/**
 * What a method for waves hands over. It computes plain numbers at some resolutions, and never builds a result:
 *
 *   forecast: (meshed, study) => costOf(poseWaves(meshed, study)),      // problem.ts: media, walls, sources; refuses the ill posed
 *   async solve(meshed, study, run) {
 *     const problem = poseWaves(meshed, study);
 *     const ending = await converge(problem, run, (last) => next(last)); // converge.ts: more evidence until the tolerance is met
 *     return solutionOf(problem, ending, { method, diagnostics });       // report.ts: errors, warnings, the stored solution
 *   },
 *   open: (stored) => openWaves(stored, (saved, scene) => reader),       // stored.ts: pictures, patterns and later probes
 *
 * incident.ts has the fields of sources. All numbers are in SI, and in 2D per metre of depth. Arrays of complex numbers hold
 * the real and the imaginary part of each in turn. The *state* at a point is the **total** field, as `scene.stateSize` of them:
 *
 *   sound: the pressure                      electromagnetics in 2D: Ez       in 3D: Ex, Ey, Ez, Hx, Hy, Hz
 *   elastic waves: ux, uy, uz, the stresses xx, yy, zz, yz, xz, xy, and with heat the temperature
 */
import type { Complex, PointField, Run, StoredSolution, SurfaceDataset } from '../../../model/results.ts';

/** What a method needs, beyond the `Scene`, to give its field anywhere. Arrays that levels share are stored once. */
export type Saved = Pick<StoredSolution, 'header' | 'arrays'>;

export interface StateReader {
  /**
   * The state at each point (x, y, z each), which lies in the given region of the model's mesh. A point on the surface of its
   * region, or just outside it, gets the values of that surface. What is unbounded there, as at an edge, is NaN.
   * The levels of one piece of evidence are handed the very same `points`, so they can share one evaluation.
   */
  read(points: Float64Array, regions: Int32Array, run: Run): Float64Array | Promise<Float64Array>;
}

/** For each of as many independent ways to drive the ports as there are ports: the value at each port. */
export interface PortStates {
  readonly voltages: readonly (readonly Complex[])[];
  /** Into the model. */
  readonly currents: readonly (readonly Complex[])[];
}

/** A whole solution at one resolution. With ports, its fields and powers are those that `portWeights` in ports.ts gives. */
export interface Level extends StateReader {
  readonly unknowns: number;
  /**
   * At each unit direction (x, y, z each), with r from the origin: one complex number for a scalar field, three for the electric
   * field, and for elastic waves the three of the longitudinal displacement and then the three of the shear.
   * It leaves out the plane waves and what `scene.outerSources` give by themselves, with their images.
   * With a ground it is that of the bodies and their images, and is asked only above. A lossy background never asks.
   * As with `read`, the levels are handed the very same `directions`.
   */
  farField(directions: Float64Array, run: Run): Float64Array | Promise<Float64Array>;
  /** For each face of the model's mesh, the power into the medium, from both sides of a sheet. Without it, all are zero. */
  readonly facePowers?: ArrayLike<number>;
  /** For each region of the model's mesh, the power that it absorbs. Only those of lossy, bounded regions are read. Without it they are left out. */
  readonly absorbedPowers?: ArrayLike<number>;
  readonly ports?: PortStates;
  /** Called only for the reported level and those that it is held against. */
  save(): Saved;
}

/** A level whose difference from the last, times the factor, adds to the errors. */
export interface Check {
  readonly level: Level;
  readonly factor: number;
  /** Of the coarsest of three levels: the factor falls toward this where the last step of all outputs is small against this one. */
  readonly leastFactor?: number;
}

/** What one pass of a method has found. */
export interface Evidence {
  /** Two or more, from coarse to fine; the last is reported. With three, the errors follow the rate at which they converge. */
  readonly levels: readonly Level[];
  /** The error of the last level over its change from the one before, where the method knows that. */
  readonly gain?: number;
  /** The last change over the one before, as theory has it. A change that is far smaller is taken for luck, and a larger one raises the gain. */
  readonly ratio?: number;
  /** Coarser levels again, or those that differ from the last in some other way, such as the quadrature. */
  readonly checks?: readonly Check[];
  /** The relative error that no difference shows: of the geometry, quadrature, compression and iteration. */
  readonly floor?: number;
  /** True to go on even if the tolerance is met, as an option may ask. */
  readonly goesOn?: boolean;
  /** Why no pass can follow, to complete "The tolerance was not met, as ...". */
  readonly limit?: string;
}

/** The faces of the model, finely divided, with the field on them. `divideSurface` in common/boundary/surface.ts makes one. */
export interface SurfaceStates {
  readonly surface: Omit<SurfaceDataset, 'fields'>;
  /** At each point. */
  readonly states: Float64Array;
  /** In 3D electromagnetics: the three complex components of the electric surface current at each point, in A/m. */
  readonly currents?: Float64Array;
  /** Any other fields at the same points, shown as they are. */
  readonly extras?: readonly PointField[];
}

/** A saved level, reopened. */
export interface LevelReader extends StateReader {
  /** As `read`, for thousands of points and to picture accuracy, where threads or shortcuts pay. */
  sample?(points: Float64Array, regions: Int32Array, run: Run): Promise<Float64Array>;
  surface(): SurfaceStates;
}
