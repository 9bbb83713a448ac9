/**
 * An approximate inverse of the system on each level. A dense operator is factored whole. A compressed one gets exact solves
 * on patches, plus one on a coarse space of functions that are constant over aggregates of cells.
 */
import { entryOf, range, sumOf } from '../../numerics/arrays.ts';
import { entriesOf, zeros } from '../../numerics/matrix.ts';
import type { SharedStore } from '../../numerics/shared-store.ts';
import type { Threads } from '../../numerics/threads.ts';
import { clearTiles, factorTiles, solveFactored, type TiledMatrix, tiledMatrix } from '../../numerics/tiled-factor.ts';
import { withScratch } from '../../numerics/wasm.ts';
import { groupsOf, partition } from '../operator/clusters.ts';
import { restrictFarField } from '../operator/far-restriction.ts';
import { cellItems } from '../operator/leaves.ts';
import type { Operator } from '../operator/operator.ts';
import { placesOf, type Space } from '../space.ts';
import { addPatchSolutions, factorPatches } from './patches.ts';
import { addRestricted } from './restriction.ts';
import type { LocalBlock, Unknowns } from './unknowns.ts';

export type Preconditioner = (residuals: readonly Float64Array[], levels: readonly number[]) => Promise<Float64Array[]>;

interface Subspace {
  /** For each unknown, or -1. */
  readonly positions: Int32Array;
  /** The count of positions on each level. */
  readonly sizes: readonly number[];
}

const AGGREGATES = 700;
const LEAST_AGGREGATE_WEIGHT = 60;
/** The patches solve for part of the smooth modes already. */
const COARSE_SHARE = 0.5;

/** A vertex goes with the best conductor that it touches, so that each region's constant lies in the coarse space. */
function coarseSpace(space: Space, unknowns: Unknowns): Subspace {
  const items = cellItems(space);
  const aggregates = groupsOf(
    partition(items, Math.max(LEAST_AGGREGATE_WEIGHT, (1.5 * sumOf(items, ({ weight }) => weight)) / AGGREGATES)),
  );
  const { regions, components } = space.layout;
  const positions = new Int32Array(unknowns.count).fill(-1);
  const numbers = new Map<number, number>();
  const numberOf = (key: number): number => entryOf(numbers, key, () => numbers.size);
  const owners = new Map<number, { readonly key: number; readonly conductivity: number }>();
  aggregates.forEach((aggregate, index) => {
    for (const { region, firstFlux, sides, cell } of aggregate.flatMap(({ panels }) => panels)) {
      const keyOf = (place: number): number => (index * regions.length + region) * components + (place % components);
      const { conductivity } = regions[region];
      for (const place of placesOf([firstFlux], components)) positions[unknowns.numbers[place]] = numberOf(2 * keyOf(place));
      for (const { coefficients } of sides) {
        for (const place of placesOf(coefficients.subarray(0, space.mesh.cells[cell].patch.shape), components)) {
          const unknown = unknowns.numbers[place];
          if (unknown >= 0 && !unknowns.shared.has(unknown) && conductivity > (owners.get(unknown)?.conductivity ?? 0))
            owners.set(unknown, { key: keyOf(place), conductivity });
        }
      }
    }
  });
  for (const [unknown, { key }] of owners) positions[unknown] = numberOf(2 * key + 1);
  for (const unknown of unknowns.shared) positions[unknown] = numberOf(-1 - unknown);
  return { positions, sizes: unknowns.sizes.map(() => numbers.size) };
}

const MOST_LINEAR = 6000;

/** Constants leave out the rotations of a displacement. So where it is not too large, that has all linear functions instead. */
function linearSpace(space: Space, unknowns: Unknowns): Subspace | undefined {
  const { components } = space.layout;
  if (components === 1) return undefined;
  const kept = placesOf(
    [...space.panels.map(({ firstFlux }) => firstFlux), ...range(space.count).filter((index) => space.isCorner[index])],
    components,
  )
    .map((place) => unknowns.numbers[place])
    .filter((unknown) => unknown >= 0);
  if (kept.length > MOST_LINEAR) return undefined;
  const positions = new Int32Array(unknowns.count).fill(-1);
  kept.forEach((unknown, position) => (positions[unknown] = position));
  return { positions, sizes: unknowns.sizes.map(() => kept.length) };
}

function restrictSystem(
  operator: Operator,
  unknowns: Unknowns,
  localBlocks: readonly LocalBlock[],
  { positions, sizes }: Subspace,
  store: SharedStore,
): TiledMatrix {
  const { leaves, clusters, near, far, space } = operator;
  const matrix = clearTiles(tiledMatrix(Math.max(...sizes), store));
  const positionOf = (coefficient: number): number => positions[unknowns.numbers[coefficient]] ?? -1;
  const ofEntries = operator.coefficientOf.map(positionOf);
  const ofLeaf = leaves.map(({ offset, size }) => ofEntries.subarray(offset, offset + size));
  const conductivityOf = (cluster: number): number => space.layout.regions[clusters[cluster].region].conductivity;
  for (const { row, column, values } of near.blocks) {
    addRestricted(matrix, values, ofLeaf[row], ofLeaf[column], conductivityOf(row), row !== column);
  }
  if (far)
    restrictFarField(far, ofEntries, (cluster, values, rows, columns) =>
      addRestricted(matrix, values, rows, columns, conductivityOf(cluster), true),
    );
  for (const { coefficients, values } of localBlocks) {
    const own = coefficients.map(positionOf);
    addRestricted(matrix, values, own, own, 1, false);
  }
  return matrix;
}

function solveOn(
  { positions, sizes }: Subspace,
  matrix: TiledMatrix,
  residuals: readonly Float64Array[],
  levels: readonly number[],
  share: number,
): Float64Array[] {
  return withScratch(() => {
    const width = residuals.length;
    const columns = zeros(matrix.size, width);
    const values = entriesOf(columns);
    residuals.forEach((residual, column) => {
      for (let row = 0; row < positions.length; row++)
        if (positions[row] >= 0) values[positions[row] * width + column] += residual[row];
    });
    solveFactored(
      matrix,
      columns,
      levels.map((level) => sizes[level]),
    );
    return range(width).map((column) => {
      const solution = new Float64Array(positions.length);
      for (let row = 0; row < positions.length; row++)
        if (positions[row] >= 0) solution[row] = share * values[positions[row] * width + column];
      return solution;
    });
  });
}

export async function buildPreconditioner(
  operator: Operator,
  unknowns: Unknowns,
  localBlocks: readonly LocalBlock[],
  threads: Threads,
  onProgress: (fraction: number) => void,
): Promise<Preconditioner> {
  const subspace = operator.isCompressed
    ? (linearSpace(operator.space, unknowns) ?? coarseSpace(operator.space, unknowns))
    : { positions: Int32Array.from(range(unknowns.count)), sizes: unknowns.sizes };
  onProgress(0);
  const restricted = threads.meanwhile(() => restrictSystem(operator, unknowns, localBlocks, subspace, threads.store));
  const patches = operator.isCompressed ? await factorPatches(operator, unknowns, localBlocks, threads) : undefined;
  const matrix = restricted();
  await factorTiles(matrix, threads, onProgress);
  return async (residuals, levels) => {
    const corrections = solveOn(subspace, matrix, residuals, levels, patches ? COARSE_SHARE : 1);
    if (patches) await addPatchSolutions(patches, residuals, levels, corrections, threads);
    return corrections;
  };
}
