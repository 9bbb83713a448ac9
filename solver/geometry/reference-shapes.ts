/** The reference shapes of `Element` in boundary-mesh.ts, by their number of corners. */

export const REFERENCE_CORNERS: Readonly<Record<number, readonly (readonly [number, number])[]>> = {
  2: [
    [0, 0],
    [1, 0],
  ],
  3: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  4: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
};

/** The weights of the corners in the linear or bilinear interpolant. */
export function cornerWeights(count: number, [u, v]: readonly [number, number]): number[] {
  if (count === 2) return [1 - u, u];
  return count === 3 ? [1 - u - v, u, v] : [(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v];
}
