/**
 * Each method trusts its stored solution, but one from a file may hold anything. So what a method makes of it is checked before
 * anything is drawn, and an exception of its becomes a refusal. hosts/watchdog.ts sees to one that never ends.
 */
import type { GridDataset } from '../../model/datasets.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Box } from '../../model/model.ts';
import { quoted } from '../../model/places.ts';
import { type Origin, refuse, Refusal } from '../../model/refusal.ts';
import type { Dataset, PointField, SurfaceDataset } from '../../model/results.ts';

export const RESULTS: Origin = { path: [], place: 'results' };

export const damageWords = (cause: string): string =>
  `A stored solution cannot be read, so it is probably damaged: ${cause}. The model is unharmed, so solve it again. ` +
  'If the solution is just as Greenfield made it, please report this.';

/** Of an exception that was thrown while a solution was read. */
export const asRefusal = (error: unknown, origin: Origin): Refusal =>
  error instanceof Refusal ? error : new Refusal([{ ...origin, message: damageWords(`it fails with ${quoted(String(error))}`) }]);

/** Pictures reach some way beyond a model, and a model lies within the limit on lengths. */
const FURTHEST = 1000 * LIMITS.largestLength;
/** Viewers make lists as long as the highest number of a face or a region. */
const MOST_LABELS = 2 ** 22;

function allWithin(values: ArrayLike<number>, least: number, most: number): boolean {
  for (let index = 0; index < values.length; index++) if (!(values[index] >= least && values[index] <= most)) return false;
  return true;
}

const arePlaces = (coordinates: ArrayLike<number>): boolean =>
  coordinates.length % 3 === 0 && allWithin(coordinates, -FURTHEST, FURTHEST);

function check(holds: boolean, part: string): void {
  if (!holds) refuse(RESULTS, damageWords(`its ${part} make no sense`));
}

function checkFields(fields: readonly PointField[], points: number): void {
  const fits = ({ name, label, unit, components, values, imaginary = values }: PointField): boolean =>
    [name, label, unit].every((text) => typeof text === 'string') &&
    [1, 3].includes(components) &&
    [values, imaginary].every(({ length }) => length === components * points);
  check(fields.every(fits), 'fields');
}

export function checkedBox<Given extends Box | undefined>(box: Given): Given {
  check(!box || [box.min, box.max].every((corner) => corner.length === 3 && arePlaces(corner)), 'bounds');
  return box;
}

export function checkedDataset<Data extends Dataset>(dataset: Data): Data {
  const { points, cells, cornersPerCell, fields } = dataset;
  check(arePlaces(points), 'points');
  check([2, 3].includes(cornersPerCell) && cells.length % cornersPerCell === 0, 'cells');
  check(allWithin(cells, 0, points.length / 3 - 1), 'cells');
  checkFields(fields, points.length / 3);
  return dataset;
}

export function checkedSurface(surface: SurfaceDataset): SurfaceDataset {
  const { cells, cornersPerCell, faces, frontRegions, backRegions, unboundedRegion, ground = 0 } = checkedDataset(surface);
  const fits = (labels: ArrayLike<number>): boolean =>
    labels.length === cells.length / cornersPerCell && allWithin(labels, -1, MOST_LABELS);
  check([faces, frontRegions, backRegions].every(fits) && Number.isInteger(unboundedRegion), 'faces and regions');
  check(arePlaces([ground, 0, 0]), 'bounds');
  return surface;
}

export function checkedGrid(grid: GridDataset): GridDataset {
  const { origin, spacing, size, regions, fields } = grid;
  const isWhole = size.length === 3 && size.every((count) => Number.isInteger(count) && count > 0);
  check(isWhole && regions.length === size[0] * size[1] * size[2] && arePlaces([...origin, ...spacing]), 'nodes');
  checkFields(fields, regions.length);
  return grid;
}
