/** What a filtering must hold when it comes back from a file. */
import { checkGrid, refuseStored } from '../../common/packing.ts';
import { PANEL } from './outline.ts';
import type { Filtering } from './potential.ts';
import { isAffordable } from './resolution.ts';

export function checkFiltering(filtering: Filtering | undefined): void {
  const { outline, spacing = 0, window, digits = 0, density } = filtering ?? {};
  const hasOutline =
    outline?.panels instanceof Float64Array && outline.panels.length % PANEL === 0 && outline.box?.min && outline.box.max;
  if (!hasOutline || !(spacing > 0 && digits > 0 && digits < 16 && window && window[1] > window[0])) refuseStored();
  if (!isAffordable(outline, { spacing, window, digits })) refuseStored();
  // A panel's powers cancel one another, but never by so much.
  const reach = 1e6 * Math.max(...[...outline.box.min, ...outline.box.max].map(Math.abs));
  if (!outline.panels.every((value) => Math.abs(value) <= reach)) refuseStored();
  if (typeof density !== 'number') checkGrid(density?.grid);
}
