/**
 * Where metal needs the combined field equation. The electric one alone fails where the inside of a closed metal surface would
 * resonate. Testing n x H as well, with the weight b, makes its wall absorb, and leaves a quality factor of about k V / (b A).
 * So b = k V / A, up to 1, damps every such mode, and on thin plates and wires costs little of the electric equation's accuracy.
 */
import { sizeOf } from '../../../boundary/basis/patch.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { entryOf, groupBy, range, sumOf } from '../../../numerics/arrays.ts';
import { modulus } from '../../../numerics/complex.ts';
import { DisjointSets } from '../../../numerics/disjoint-sets.ts';
import { boxAround, boxDiagonal } from '../../../numerics/vector.ts';
import { type Arrangement, volumeUnder } from './layout.ts';

/** A convex cavity has no mode below k = pi / diameter. */
const LEAST_RESONANT_SIZE = 2.8;
/** With less metal than this share of its area, a surface lets its modes out. Sheets have sharp rims, where n x H is a poor test. */
const LEAST_METAL = { solid: 0.6, sheet: 0.9 };

/** The weight b for each face, on its back and on its front. */
export function combinedWeights(mesh: CellMesh, { faces, media, mirrors }: Arrangement): [number, number][] {
  const weights = faces.map((): [number, number] => [0, 0]);
  const sides = mesh.cells.flatMap((cell) =>
    [faces[cell.face].back, faces[cell.face].front].flatMap((region, side) => (region === VOID ? [] : { cell, region, side })),
  );
  const shells = new DisjointSets(sides.length);
  const firstAt = new Map<number, number>();
  sides.forEach(({ cell, region }, index) => {
    for (const vertex of cell.vertices)
      shells.join(
        index,
        entryOf(firstAt, vertex * media.length + region, () => index),
      );
  });
  for (const members of groupBy(range(sides.length), (index) => shells.find(index)).values()) {
    const shell = members.map((index) => sides[index]);
    const walls = shell.filter(({ cell }) => faces[cell.face].back !== faces[cell.face].front);
    if (walls.length === 0) continue;
    const { region } = walls[0];
    const wavenumber = modulus(media[region].wavenumber);
    const floor = mirrors[region] ?? 0;
    const box = boxAround(walls.map(({ cell }) => sizeOf(cell.patch).box));
    const size = boxDiagonal(box) + (mirrors[region] !== undefined && box.min[2] < floor + 1e-9 ? box.max[2] - floor : 0);
    const volume = sumOf(walls, ({ cell, side }) => (2 * side - 1) * volumeUnder(cell.patch, floor));
    const area = sumOf(walls, ({ cell }) => sizeOf(cell.patch).area);
    const metal = walls.filter(({ cell }) => faces[cell.face].isMetal);
    const share = sumOf(metal, ({ cell }) => sizeOf(cell.patch).area) / area;
    if (volume <= 0 || wavenumber * size < LEAST_RESONANT_SIZE) continue;
    for (const { cell, side } of metal) {
      const { back, front } = faces[cell.face];
      if (share > LEAST_METAL[back === VOID || front === VOID ? 'solid' : 'sheet'])
        weights[cell.face][side] = Math.min(1, (wavenumber * volume) / area);
    }
  }
  return weights;
}
