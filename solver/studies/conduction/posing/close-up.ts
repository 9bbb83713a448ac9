/** By how much the tiny cells of a graded mesh magnify the operator's error in what is read on them. */
import { sizeOf } from '../../../boundary/basis/patch.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import type { Layout } from '../../../boundary/mesh/features.ts';
import { clamp, leastOf } from '../../../numerics/arrays.ts';

/** The equations of a cell at a tip have almost no weight, so quadrature moves the value there by as much on any size of cell. */
const AT_TIP = 30;

/** `hasPeak` tells the regions whose peak gradient is reported, which may lie in a corner that is singular only beyond them. */
export function closeUpFor(
  { faces }: Layout,
  hasPeak: (region: number) => boolean,
  isProbedAtTip: boolean,
): (mesh: CellMesh) => number {
  const isRead = faces.map(({ back, front }) => [back, front].some((region) => region >= 0 && hasPeak(region)));
  return ({ dimension, cells }) => {
    if (dimension === 3) return isProbedAtTip ? AT_TIP : 1;
    return clamp(1e-4 / leastOf(cells, ({ face, patch }) => (isRead[face] ? sizeOf(patch).width : Infinity)), 1, 1e6);
  };
}
