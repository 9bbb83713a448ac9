/** Values and errors from a series of grids. */
import { extrapolate, extrapolateScattered, settle, type Extrapolated, type Level } from '../../../grid/extrapolate.ts';
import type { Quantities, Quantity } from '../../../model/results.ts';
import { largestOf, range } from '../../../numerics/arrays.ts';
import type { Measured, Measurement } from './measuring/measurement.ts';

export interface Rung extends Measured {
  readonly resolution: number;
  /** Whether no voxel is cut and no patch ends between nodes, so that errors fall evenly. */
  readonly isEven: boolean;
  /** What the differences between grids do not show, against the scale of each kind. */
  readonly hidden: number;
}

export interface Estimate extends Measurement {
  readonly error: number;
  /** Against the scale of its kind. */
  readonly share: number;
  /** True of a peak on a cut interface, which no grid here can be trusted for. */
  readonly isDoubted: boolean;
}

export interface Estimates {
  readonly kept: readonly Estimate[];
  /** Those that rise with the grid as an infinite value does. */
  readonly growing: readonly Measurement[];
  readonly scales: Readonly<Record<string, number>>;
}

/** A slope on an interface that cuts voxels is doubted by this share of itself, unless the grids agree far better. */
const INTERFACE_DOUBT = { peak: 0.4, probe: 0.15 };

/** Where a misfit does not fall, grids agree on a wrong value. It is doubted by this many misfits; a corner itself has no one value. */
const CORNER_DOUBT = { peak: 3, probe: 40 };

const isStuck = (misfits: readonly number[]): boolean =>
  misfits.length >= 3 && misfits.at(-1)! > 0.8 * Math.max(...misfits.slice(-3, -1));

/** Coarser grids than this resolution are far from their limit, and may agree by chance. A series that rests on them is doubted more. */
const COARSE = { resolution: 7.75, margin: 2 };

const sizeOf = (values: readonly number[]): number => largestOf(values, Math.abs);

/** At a singular point a slope rises as a power of the resolution, so its steps against the logarithm of that do not shrink. */
function isGrowing(levels: readonly Level[], scale: number): boolean {
  if (levels.length < 3) return false;
  const picks = levels.length >= 5 ? [-5, -3, -1] : [0, levels.length - 2, -1];
  const [first, second, third] = picks.map((index) => levels.at(index)!);
  const rateOf = (from: Level, to: Level): number =>
    (sizeOf(to.values) - sizeOf(from.values)) / Math.log(to.resolution / from.resolution);
  const [early, late] = [rateOf(first, second), rateOf(second, third)];
  return early > 0 && late > 0.9 * early && late > 0.02 * sizeOf(third.values) && late > 1e-4 * scale;
}

function estimateOf(levels: readonly Level[], { roughness, peak }: Measurement, isEven: boolean): Extrapolated {
  if (isEven) {
    const found = extrapolate(levels, 2);
    // Where a point lies among the nodes changes from grid to grid, and scatters its values.
    return roughness === 'integral' ? found : { ...found, error: (peak ? 3 : 2) * found.error };
  }
  if (roughness === 'integral' && levels.length >= 4) {
    const found = extrapolateScattered(levels, [1, 2]);
    return { ...found, error: 1.5 * found.error };
  }
  // The last three may agree by chance, so the two before them count too.
  const [found, earlier] = [levels, [...levels.slice(-5, -3), levels.at(-1)!]].map(settle);
  return { ...found, error: Math.max(1.5 * found.error, earlier.error) };
}

export function estimatesOf(rungs: readonly Rung[]): Estimates {
  const finest = rungs.at(-1)!;
  const isEven = rungs.every((rung) => rung.isEven);
  const margin = rungs.at(-Math.min(5, rungs.length))!.resolution < COARSE.resolution ? COARSE.margin : 1;
  const byPlace = rungs.map(({ measurements }) => new Map(measurements.map((each) => [JSON.stringify(each.place), each])));
  const all = finest.measurements.map((measurement) => {
    const levels = rungs.flatMap(({ resolution }, index) => {
      const own = byPlace[index].get(JSON.stringify(measurement.place));
      return own ? [{ resolution, values: own.values, misfit: (own.spot?.misfit ?? 0) * sizeOf(own.values) }] : [];
    });
    return { measurement, levels, misfits: levels.map(({ misfit }) => misfit) };
  });
  const scalesOf = (measurements: readonly Measurement[]): Record<string, number> => {
    const scales = { ...finest.floors };
    for (const { kind, values } of measurements) if (kind !== 'level') scales[kind] = Math.max(scales[kind] ?? 0, sizeOf(values));
    return scales;
  };
  const first = scalesOf(finest.measurements);
  const growing = all
    .filter(({ measurement, levels }) => measurement.spot?.isAtJunction && isGrowing(levels, first[measurement.kind]))
    .map(({ measurement }) => measurement);
  // Where one slope at a probe is infinite, or a boundary's first peak, so are the others there.
  const isLost = ({ place, roughness }: Measurement): boolean =>
    roughness === 'slope' && growing.some((other) => other.place[0] === place[0] && other.place[1] === place[1]);
  const finite = all.filter(({ measurement }) => !isLost(measurement));
  const scales = scalesOf(finite.map(({ measurement }) => measurement));
  const kept = finite.map(({ measurement, levels, misfits }): Estimate => {
    const scale = scales[measurement.kind];
    const found = levels.length > 1 ? estimateOf(levels, measurement, isEven) : { values: measurement.values, error: scale };
    const where = measurement.peak ? 'peak' : 'probe';
    const atCorner = isStuck(misfits) ? CORNER_DOUBT[where] * misfits.at(-1)! : 0;
    const onInterface = measurement.spot?.isOnInterface
      ? Math.min(INTERFACE_DOUBT[where] * sizeOf(found.values), 100 * found.error)
      : 0;
    const doubt = Math.max(atCorner, onInterface);
    const error = margin * Math.max(found.error, doubt) + finest.hidden * scale + 4 * Number.EPSILON * sizeOf(found.values);
    return {
      ...measurement,
      values: found.values,
      error,
      share: error === 0 ? 0 : error / scale,
      isDoubted: (measurement.peak ? doubt : atCorner) > 1e-6 * scale,
    };
  });
  return { kept, growing: all.map(({ measurement }) => measurement).filter(isLost), scales };
}

export function quantityOf({ values, shape, unit }: Measurement, error: number): Quantity {
  const side = Math.sqrt(values.length);
  const plain = values.map((value) => value + 0);
  const value =
    shape === 'number'
      ? plain[0]
      : shape === 'list'
        ? plain
        : range(side).map((row) => range(side).map((column) => plain[column * side + row]));
  return { value, error, unit };
}

/** By their keys. A peak brings its place, which is good to about `spacing`. */
export function quantitiesOf(estimates: readonly Estimate[], dimension: number, spacing: number): Quantities {
  return Object.fromEntries([
    ...estimates.map((each) => [each.place.at(-1), quantityOf(each, each.error)]),
    ...estimates.flatMap(({ peak, spot }) =>
      peak?.isPlaced ? [['peakAt', { value: spot!.at.slice(0, dimension), error: spacing, unit: 'm' }]] : [],
    ),
  ]);
}
