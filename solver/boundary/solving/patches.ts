/** Exact solves on patches: all the unknowns of one group of cells. Neighbouring patches overlap in the trace between them. */
import { entryOf, groupBy, range } from '../../numerics/arrays.ts';
import { entriesOf, zeros } from '../../numerics/matrix.ts';
import { MOST_WIDTH } from '../../numerics/symmetric-blocks.ts';
import type { Task, Threads } from '../../numerics/threads.ts';
import { clearTiles, reduceTile, solveFactored, type TiledMatrix, tiledMatrix } from '../../numerics/tiled-factor.ts';
import { withScratch } from '../../numerics/wasm.ts';
import type { Leaf } from '../operator/leaves.ts';
import { blockBetween, type NearField } from '../operator/near-field.ts';
import type { Operator } from '../operator/operator.ts';
import { addRestricted } from './restriction.ts';
import type { LocalBlock, Unknowns } from './unknowns.ts';

interface Patch {
  /** In rising order, and so by level. */
  readonly unknowns: Int32Array;
  readonly sizes: readonly number[];
  readonly matrix: TiledMatrix;
  readonly output: Float64Array;
}

export interface Patches {
  readonly patches: readonly Patch[];
  readonly input: Float64Array;
  /** For each unknown, one over the number of patches that hold it. */
  readonly shares: Float64Array;
}

interface PatchSources extends Patches {
  readonly conductivities: readonly number[];
  readonly unknownOfEntry: Int32Array;
  /** For each patch: the leaves that hold any of its unknowns, and the near block of each pair of them, or -1. */
  readonly neighbourhoods: readonly { readonly leaves: readonly number[]; readonly blocks: readonly (readonly number[])[] }[];
}

function positionsIn(unknowns: Int32Array): (unknown: number) => number {
  const positions = new Map(Array.from(unknowns, (unknown, position) => [unknown, position]));
  return (unknown) => positions.get(unknown) ?? -1;
}

export const factorPatch: Task<NearField, PatchSources> = {
  name: 'factor patch',
  run({ leaves, blocks, digits }: NearField, item: number, sources: PatchSources): void {
    const { matrix, unknowns } = sources.patches[item];
    const near = sources.neighbourhoods[item];
    const positionOf = positionsIn(unknowns);
    const positions = near.leaves.map((leaf) =>
      sources.unknownOfEntry.subarray(leaves[leaf].offset, leaves[leaf].offset + leaves[leaf].size).map(positionOf),
    );
    const involved = (place: number): Leaf => {
      const leaf = leaves[near.leaves[place]];
      return {
        ...leaf,
        panels: leaf.panels.filter(
          ({ terms }) => terms.some((entry, index) => index % 4 === 1 && positions[place][entry] >= 0) || positions[place][0] >= 0,
        ),
      };
    };
    near.leaves.forEach((leaf, row) => {
      const { region } = leaves[leaf];
      for (let column = row; column < near.leaves.length; column++) {
        if (leaves[near.leaves[column]].region !== region) continue;
        withScratch(() => {
          // Two neighbours on opposite sides of a patch may be far from each other, and then have no stored block.
          const values =
            blocks[near.blocks[row][column - row]]?.values ?? entriesOf(blockBetween(involved(row), involved(column), digits));
          addRestricted(matrix, values, positions[row], positions[column], sources.conductivities[region], row !== column);
        });
      }
    });
    reduceTile.run(matrix, 0, 0);
  },
};

export async function factorPatches(
  operator: Operator,
  unknowns: Unknowns,
  localBlocks: readonly LocalBlock[],
  threads: Threads,
): Promise<Patches> {
  const { leaves, near, space } = operator;
  const { store } = threads;
  const unknownOfEntry = operator.coefficientOf.map((coefficient) =>
    unknowns.shared.has(unknowns.numbers[coefficient]) ? -1 : unknowns.numbers[coefficient],
  );
  const unknownsOf = leaves.map(({ offset, size }) =>
    [...unknownOfEntry.subarray(offset, offset + size)].filter((unknown) => unknown >= 0),
  );
  const leavesAt = new Map<number, number[]>();
  unknownsOf.forEach((own, leaf) => own.forEach((unknown) => unknown >= 0 && entryOf(leavesAt, unknown, () => []).push(leaf)));
  const localAt = groupBy(
    localBlocks.flatMap((block) => Array.from(block.coefficients, (index) => ({ block, index }))),
    ({ index }) => unknowns.numbers[index],
  );
  const blockAt = new Map(near.blocks.map(({ row, column }, index) => [row * leaves.length + column, index]));
  const patches = operator.groups.map((group): Patch => {
    const own = Int32Array.from(new Set(group.flatMap((leaf) => unknownsOf[leaf]))).sort();
    const matrix = clearTiles(tiledMatrix(own.length, store, own.length));
    const positionOf = positionsIn(own);
    for (const { coefficients, values } of new Set(
      [...own].flatMap((unknown) => (localAt.get(unknown) ?? []).map(({ block }) => block)),
    )) {
      const positions = coefficients.map((coefficient) => positionOf(unknowns.numbers[coefficient]));
      addRestricted(matrix, values, positions, positions, 1, false);
    }
    const sizes = unknowns.sizes.map((size) => own.filter((unknown) => unknown < size).length);
    return { unknowns: own, sizes, matrix, output: store.doubles(MOST_WIDTH * own.length) };
  });
  const neighbourhoods = patches.map((patch) => {
    const around = [...new Set([...patch.unknowns].flatMap((unknown) => leavesAt.get(unknown)!))].sort((a, b) => a - b);
    return {
      leaves: around,
      blocks: around.map((row, place) => around.slice(place).map((column) => blockAt.get(row * leaves.length + column) ?? -1)),
    };
  });
  const counts = new Float64Array(unknowns.count);
  for (const patch of patches) for (const unknown of patch.unknowns) counts[unknown]++;
  const plan = { patches, input: store.doubles(MOST_WIDTH * unknowns.count), shares: counts.map((count) => 1 / count) };
  const conductivities = space.layout.regions.map(({ conductivity }) => conductivity);
  await threads.forEach(factorPatch, near, patches.length, { ...plan, conductivities, unknownOfEntry, neighbourhoods });
  return plan;
}

export const solvePatch: Task<Patches, readonly number[]> = {
  name: 'solve patch',
  run({ patches, input }: Patches, item: number, levels: readonly number[]): void {
    const { unknowns, sizes, matrix, output } = patches[item];
    const width = levels.length;
    const columns = zeros(unknowns.length, width);
    const values = entriesOf(columns);
    for (let row = 0; row < unknowns.length; row++)
      for (let column = 0; column < width; column++) values[row * width + column] = input[unknowns[row] * width + column];
    solveFactored(
      matrix,
      columns,
      levels.map((level) => sizes[level]),
    );
    output.set(values);
  },
};

/** Adds the patches' solutions for the residuals, each on its own level, to the corrections. Overlaps are averaged. */
export async function addPatchSolutions(
  plan: Patches,
  residuals: readonly Float64Array[],
  levels: readonly number[],
  corrections: readonly Float64Array[],
  threads: Threads,
): Promise<void> {
  for (let start = 0; start < residuals.length; start += MOST_WIDTH) {
    const width = Math.min(MOST_WIDTH, residuals.length - start);
    for (const column of range(width)) {
      const residual = residuals[start + column];
      for (let row = 0; row < residual.length; row++) plan.input[row * width + column] = residual[row];
    }
    await threads.forEach(solvePatch, plan, plan.patches.length, levels.slice(start, start + width));
    for (const column of range(width)) {
      const correction = corrections[start + column];
      for (const { unknowns, output } of plan.patches)
        for (let row = 0; row < unknowns.length; row++)
          correction[unknowns[row]] += output[row * width + column] * plan.shares[unknowns[row]];
    }
  }
}
