/** The edges of a set of cells, and which cells use each. */
import { groupBy } from '../../numerics/arrays.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';

export interface EdgeUse {
  readonly cell: number;
  /** The edge runs from this corner of the cell to the next. */
  readonly side: number;
  /** True where the cell runs along it from `low` to `high`. */
  readonly forward: boolean;
}

export interface Edge {
  readonly low: number;
  readonly high: number;
  readonly uses: EdgeUse[];
}

/** Exact for indices below 2^26. */
export const edgeKey = (a: number, b: number): number => (a < b ? a * 2 ** 26 + b : b * 2 ** 26 + a);

export function edgesOf(cells: readonly { readonly vertices: readonly number[] }[]): Map<number, Edge> {
  const edges = new Map<number, Edge>();
  cells.forEach(({ vertices }, cell) => {
    vertices.forEach((from, side) => {
      const to = vertices[(side + 1) % vertices.length];
      const use = { cell, side, forward: from < to };
      const edge = edges.get(edgeKey(from, to));
      if (edge) edge.uses.push(use);
      else edges.set(edgeKey(from, to), { low: Math.min(from, to), high: Math.max(from, to), uses: [use] });
    });
  });
  return edges;
}

/** The items whose indices share each label, in the order in which the labels first appear. */
export function groupByIndex<Item, Label>(items: Iterable<Item>, labelOf: (index: number) => Label): Map<Label, Item[]> {
  let index = 0;
  return groupBy(items, () => labelOf(index++));
}

/** For each cell, the lowest of those that it reaches across edges of just two cells, where `joins` allows. */
export function componentsOf(
  count: number,
  edges: ReadonlyMap<number, Edge>,
  joins: (first: EdgeUse, second: EdgeUse) => boolean = () => true,
): Int32Array {
  const sets = new DisjointSets(count);
  for (const { uses } of edges.values()) if (uses.length === 2 && joins(uses[0], uses[1])) sets.join(uses[0].cell, uses[1].cell);
  return new Int32Array(count).map((_, cell) => sets.find(cell));
}
