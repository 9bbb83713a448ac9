/** Exporters list an assembly's solids one after another. Those that touch are told apart by that order. */
import { edgeKey } from './edges.ts';
import { cornerKey } from './skin.ts';
import { compacted, type Facet, type Surface } from './surface.ts';

/** If the facets fall into successive closed runs, each run gets points of its own. */
export function separateListedSolids(surface: Surface): Surface {
  const runs: Facet[][] = [];
  const open = new Set<number>();
  for (const facet of surface.facets) {
    if (open.size === 0) runs.push([]);
    runs.at(-1)!.push(facet);
    facet.vertices.forEach((vertex, corner) => {
      const key = edgeKey(vertex, facet.vertices.at(corner - 1)!);
      if (!open.delete(key)) open.add(key);
    });
  }
  if (open.size > 0 || runs.length === 1 || runs.some(({ length }) => length < 4)) return surface;
  // A solid that is listed twice is a repeat, which repair drops.
  const distinct = new Set(runs.map((run) => cornerKey([...new Set(run.flatMap(({ vertices }) => vertices))])));
  if (distinct.size < runs.length) return surface;
  const solids = runs.map((run) => compacted(surface.points, run));
  let count = 0;
  const facets = solids.flatMap((solid) => {
    const first = count;
    count += solid.points.length;
    return solid.facets.map((facet) => ({ ...facet, vertices: facet.vertices.map((vertex) => first + vertex) }));
  });
  return { points: solids.flatMap(({ points }) => points), facets };
}
