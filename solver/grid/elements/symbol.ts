/**
 * The stiffness matrix of a uniform grid at each frequency. Along one axis a linear element has the symbols
 * mass (2 + cos t) / 3, stiffness 2 - 2 cos t and slope sin t, and the grid's are their products.
 */
import { range, sharedZeros, sumOf } from '../../numerics/arrays.ts';
import { pairsOf } from '../../numerics/fourier.ts';
import type { Rows } from '../../numerics/small-matrix.ts';
import { layered, type Counts } from '../grid.ts';
import type { Voxel } from './voxel.ts';

/** Sines hold the nodes on the faces, and cosines leave them free. */
export type Parity = 'periodic' | 'sine' | 'cosine';

/** As `divideBySymbol` in numerics/kernels/voxels.ts reads it. It includes the scale of the transforms. */
export interface Symbol {
  /** Doubles in one row of a spectrum. */
  readonly rowLength: number;
  readonly factors: Float64Array;
  readonly terms: Float64Array;
}

const symbolsAt = (angle: number): [number, number, number] => [
  (2 + Math.cos(angle)) / 3,
  4 * Math.sin(angle / 2) ** 2,
  Math.sin(angle),
];

/** With sines and cosines only the terms that those make diagonal are kept, which is all of them in isotropic conduction. */
export function symbolOf(voxel: Voxel, medium: Rows, counts: Counts, parity: Parity): Symbol {
  const { components, rises } = voxel;
  const [width, height, layers] = layered(counts, 1);
  const isPeriodic = parity === 'periodic';
  const periods = layered(
    counts.map((count) => (isPeriodic ? count : 2 * (parity === 'sine' ? count : count - 1))),
    1,
  );
  const axes = layered(range(counts.length), -1);
  const coupling = (a: number, first: number, b: number, second: number): number => {
    if (axes[first] < 0 || axes[second] < 0 || (!isPeriodic && (a !== b || first !== second))) return 0;
    const energy = sumOf(medium.entries(), ([s, row]) =>
      sumOf(row.entries(), ([t, entry]) => rises[s][a][axes[first]] * entry * rises[t][b][axes[second]]),
    );
    return energy * periods[0] * periods[1] * periods[2];
  };
  const entries = range(components).flatMap((a) =>
    range(a + 1).map((b) =>
      [
        [0, 0],
        [1, 1],
        [2, 2],
        [1, 2],
        [0, 2],
        [0, 1],
      ].map(([i, j]) => coupling(a, i, b, j) + (i === j ? 0 : coupling(a, j, b, i))),
    ),
  );
  const rowLength = 4 * (isPeriodic ? pairsOf(width) : Math.ceil(width / 4));
  const perVector = 2 + 6 * entries.length;
  const terms = sharedZeros((rowLength / 2) * height * perVector);
  const isEnd = (index: number, axis: number): boolean => axes[axis] >= 0 && (index === 0 || 2 * index === periods[axis]);
  for (let y = 0; y < height; y++) {
    const [massY, stiffY, slopeY] = symbolsAt((2 * Math.PI * y) / periods[1]);
    for (let column = 0; column < rowLength; column++) {
      const x = isPeriodic ? 2 * (column >> 2) + (column & 1) : column;
      if (2 * x > periods[0] || x >= width) continue;
      const [massX, stiffX, slopeX] = symbolsAt((2 * Math.PI * x) / periods[0]);
      const start = ((y * rowLength + column) >> 1) * perVector + (column & 1);
      // By Parseval's theorem these weights make the product of two spectra that of their fields.
      terms[start] = (isEnd(x, 0) ? 0.5 : 1) * (isPeriodic ? 2 : isEnd(y, 1) ? 0.5 : 1);
      entries.forEach(([xx, yy, zz, yz, xz, xy], entry) => {
        terms[start + 2 + 6 * entry] = xx * stiffX * massY + yy * massX * stiffY + xy * slopeX * slopeY;
        terms[start + 4 + 6 * entry] = zz * massX * massY;
        terms[start + 6 + 6 * entry] = xz * slopeX * massY + yz * massX * slopeY;
      });
    }
  }
  return { rowLength, terms, factors: Float64Array.from(range(layers).flatMap((z) => symbolsAt((2 * Math.PI * z) / periods[2]))) };
}
