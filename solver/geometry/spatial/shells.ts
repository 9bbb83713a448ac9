/** Sides of elements that face each other round an edge bound the same piece of space. Together they form a shell. */
import type { Vector } from '../../model/model.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { dot, subtract } from '../../numerics/vector.ts';
import { frameAlong } from '../placement.ts';
import { chartOf, measureCell, referenceBetween, referenceCenter, referenceOnSide, type Cell } from './charts.ts';
import { edgesOf, type Edge } from './edges.ts';

export interface Shell<Filling> {
  readonly filling: Filling;
  /** A side is 2 element for its back, and 2 element + 1 for its front. */
  readonly sides: readonly number[];
  /** Positive where the space that it bounds is inside it. */
  readonly volume: number;
}

/** `fillings` tells what is on each side, or undefined for a side that is in no shell. */
export function findShells<Filling>(
  points: readonly Vector[],
  elements: readonly Cell[],
  fillings: readonly (Filling | undefined)[],
): Shell<Filling>[] {
  const sets = new DisjointSets(fillings.length);
  for (const edge of edgesOf(elements).values()) {
    const uses = edge.uses.length > 2 ? sortedRound(points, elements, edge) : edge.uses;
    uses.forEach((use, index) => {
      // An element that runs along the edge has its front towards the next one round it.
      const next = uses[(index + 1) % uses.length];
      const [first, second] = [2 * use.cell + Number(use.forward), 2 * next.cell + Number(!next.forward)];
      if (fillings[first] === fillings[second]) sets.join(first, second);
    });
    // Where tangent faces defeat the sorting, a body that is on just two sides still joins them.
    if (uses.length <= 2) continue;
    const sides = uses.flatMap(({ cell }) => [2 * cell, 2 * cell + 1]);
    for (const alike of groupBy(sides, (side) => fillings[side]).values()) if (alike.length === 2) sets.join(alike[0], alike[1]);
  }
  return [...groupBy(fillings.keys(), (side) => sets.find(side)).values()].flatMap((sides) => {
    const filling = fillings[sides[0]];
    if (filling === undefined) return [];
    const bounding = sides.filter((side) => sets.find(side) !== sets.find(side ^ 1));
    const origin = points[elements[sides[0] >> 1].vertices[0]];
    const volume = bounding.reduce(
      (sum, side) => sum + (side % 2 ? -1 : 1) * measureCell(points, elements[side >> 1], origin).volume,
      0,
    );
    return [{ filling, sides, volume }];
  });
}

/** The uses of an edge, anticlockwise about its direction from `low` to `high`. */
function sortedRound(points: readonly Vector[], elements: readonly Cell[], { uses }: Edge): Edge['uses'] {
  const first = elements[uses[0].cell];
  const [before, middle, after] = [0.499, 0.5, 0.501].map((at) =>
    chartOf(points, first)(...referenceOnSide(first, uses[0].side, at)),
  );
  const { axes } = frameAlong(uses[0].forward ? subtract(after, before) : subtract(before, after), middle);
  const angled = uses.map((use) => {
    const element = elements[use.cell];
    const inside = referenceBetween(referenceOnSide(element, use.side, 0.5), referenceCenter(element), 1e-3);
    const inward = subtract(chartOf(points, element)(...inside), middle);
    return { use, angle: Math.atan2(dot(inward, axes[1]), dot(inward, axes[0])) };
  });
  return angled.sort((a, b) => a.angle - b.angle).map(({ use }) => use);
}
