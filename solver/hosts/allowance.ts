/** What the reading of stored solutions may take before the watchdog ends it. */
import type { StoredSolution } from '../model/results.ts';
import { entryOf, sumOf } from '../numerics/arrays.ts';
import { usualMemoryLimit } from '../studies/memory.ts';
import { REDUCED_SWEEP } from '../studies/sweeps/reduced/stored.ts';
import type { Allowance } from './watchdog.ts';

const sizes = new WeakMap<StoredSolution, number>();
const bytesOf = (stored: StoredSolution): number =>
  entryOf(
    sizes,
    stored,
    () => JSON.stringify([stored.header]).length + sumOf(Object.values(stored.arrays), ({ byteLength }) => byteLength),
  );

/** Of a grid as text, with complex vectors, and eight nodes for each that lies in the material. */
const BYTES_A_NODE = 20_000;

/**
 * Far above what a sound solution needs. The work of reading one grows with its size and with the `nodes` of any grids that are
 * wanted, but a reduced sweep may mesh and solve.
 */
export function allowanceFor(solutions: readonly StoredSolution[], threads: number, nodes: number = 0): Allowance {
  const size = sumOf(solutions, bytesOf);
  const bytes = 3e9 + 1e8 * threads + 200 * size + BYTES_A_NODE * nodes;
  if (solutions.some(({ method }) => method === REDUCED_SWEEP)) return { bytes: bytes + usualMemoryLimit(), seconds: Infinity };
  return { bytes, seconds: 120 + 30 * (size / 1e6) };
}
