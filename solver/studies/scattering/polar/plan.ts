/**
 * The polar operator at one resolution, as the threads see it. A field is a row of complex numbers at the radial nodes for each
 * order from -modes to modes.
 */
import type { Complex } from '../../../model/results.ts';
import type { Panel } from './panels.ts';

/** The contrast in one panel. */
export interface PanelMedium {
  /** As contrast.ts lays them out, circle after circle; and where each circle's begin, with the end last. */
  readonly pieces: Float64Array;
  readonly starts: Int32Array;
  /** For each node, the weight of each circle. Undefined where the circles are those of the nodes. */
  readonly projection: Float64Array | undefined;
  /** The contrast's orders up to twice the modes, summed at each of the `angles`, in pairs of nodes. Undefined if it has only order 0. */
  readonly grid: Float64Array | undefined;
}

export interface PolarPlan {
  readonly wavenumber: Complex;
  readonly modes: number;
  /** More than four times the modes, so that products by Fourier transform are exact. */
  readonly angles: number;
  readonly digits: number;
  readonly panels: readonly Panel[];
  readonly nodes: number;
  readonly media: readonly PanelMedium[];
  /** The contrast's order 0 at each node. */
  readonly means: Float64Array;
  /** Up to this order the maps are those of the layered medium of the means. Above it, where that is weak, of the background. */
  readonly layeredModes: number;
  /** For each order from 0, the panels' maps in a row: see `fillPanelMap` in kernels/polar.ts. */
  readonly maps: readonly Float64Array[];
  /** Where each panel's map begins in that row. */
  readonly mapStarts: readonly number[];
  /** Fields that the tasks read and write. */
  readonly field: Float64Array;
  readonly density: Float64Array;
  readonly response: Float64Array;
  /** For each order: the waves that leave the annulus outward and inward. */
  readonly edges: Float64Array;
}

export const mapSizeOf = ({ count }: Panel): number => 2 * (count + 2) ** 2;
export const pairsIn = ({ count }: Panel): number => Math.ceil(count / 2);
