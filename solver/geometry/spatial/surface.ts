/** The surface of one shape, before it meets any other. */
import type { Vector } from '../../model/model.ts';
import type { Cell } from './charts.ts';

export interface Facet extends Cell {
  /** Facets with different numbers never share a face. In an imported mesh all have 0, and creases decide. */
  readonly patch: number;
  /** Its names in an imported file. */
  readonly groups: readonly string[];
}

/** Conforming facets. Those of a solid face outward. */
export interface Surface {
  readonly points: readonly Vector[];
  readonly facets: readonly Facet[];
}

/** The surface under a map that keeps orientation and flatness. */
export function mapped({ points, facets }: Surface, map: (point: Vector) => Vector): Surface {
  const mapFacet = ({ chart, ...facet }: Facet): Facet => ({ ...facet, chart: chart && ((u, v): Vector => map(chart(u, v))) });
  return { points: points.map(map), facets: facets.map((facet) => (facet.chart ? mapFacet(facet) : facet)) };
}

/** The facets with only the points that they use. */
export function compacted<F extends Cell>(points: readonly Vector[], facets: readonly F[]): { points: Vector[]; facets: F[] } {
  const indices = new Map<number, number>();
  const indexOf = (vertex: number): number => indices.get(vertex) ?? indices.set(vertex, indices.size).size - 1;
  const renumbered = facets.map((facet) => ({ ...facet, vertices: facet.vertices.map(indexOf) }));
  return { points: [...indices.keys()].map((vertex) => points[vertex]), facets: renumbered };
}

/** For a message: "(1.5, 0, 20)". */
export const pointInWords = (point: Vector): string => `(${point.map((value) => Number(value.toPrecision(6))).join(', ')})`;
