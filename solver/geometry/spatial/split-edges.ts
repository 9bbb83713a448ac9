/** Splits straight facets at vertices that lie on their edges. */
import type { Vector } from '../../model/model.ts';
import { distance } from '../../numerics/vector.ts';
import type { Cell } from './charts.ts';
import { edgeKey } from './edges.ts';

/** The vertices on each edge, by its key, in any order. */
export type EdgeVertices = ReadonlyMap<number, readonly number[]>;

/** The vertices from one end of an edge to the other. */
export function chainAlong(points: readonly Vector[], onEdge: EdgeVertices, from: number, to: number): number[] {
  const inner = [...new Set(onEdge.get(edgeKey(from, to)))];
  return [from, ...inner.sort((a, b) => distance(points[from], points[a]) - distance(points[from], points[b])), to];
}

/** Each split side becomes a fan from a corner across from it. Curved facets stay whole. */
export function splitAtEdges<F extends Cell>(points: readonly Vector[], facets: readonly F[], onEdge: EdgeVertices): F[] {
  const split = (facet: F): F[] => {
    const { vertices, chart } = facet;
    const side = chart
      ? -1
      : vertices.findIndex((from, corner) => onEdge.has(edgeKey(from, vertices[(corner + 1) % vertices.length])));
    if (side < 0) return [facet];
    const [a, b, c, d] = vertices.map((_, corner) => vertices[(side + corner) % vertices.length]);
    const chain = chainAlong(points, onEdge, a, b);
    const fan = chain.slice(1).map((to, index) => [chain[index], to, c]);
    return [...fan, ...(d === undefined ? [] : [[a, c, d]])].map((corners) => ({ ...facet, vertices: corners }));
  };
  // A pass splits one side of each facet.
  return facets.flatMap(split).flatMap(split).flatMap(split).flatMap(split).filter(({ vertices }) => new Set(vertices).size > 2);
}
