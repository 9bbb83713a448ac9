/** Small models for the tests of planar geometry, and measures of their meshes that use nothing but the charts. */
import type { Imported } from '../../formats/imported.ts';
import type { Body, Shape, Vector } from '../../model/model.ts';
import { gaussRule } from '../../numerics/gauss.ts';
import { between } from '../../numerics/vector.ts';
import type { BoundaryMesh, Element } from '../boundary-mesh.ts';
import { meshPlanarModel } from './mesh-planar.ts';

export const origin = { path: [], place: 'shape' };
const material = { name: 'steel', origin, properties: {} };
const lift = ([x, y]: readonly number[]): Vector => [x, y, 0];

export const rectangle = (left: number, low: number, right: number, high: number): Shape => ({
  type: 'rectangle',
  min: [left, low, 0],
  max: [right, high, 0],
  origin,
});
export const circle = (x: number, y: number, radius: number): Shape => ({ type: 'circle', center: [x, y, 0], radius, origin });
export const ellipse = (x: number, y: number, a: number, b: number): Shape => ({
  type: 'ellipse',
  center: [x, y, 0],
  radii: [a, b, 0],
  origin,
});
export const polygon = (points: number[][], bulges: number[] = []): Shape => ({
  type: 'polygon',
  points: points.map(lift),
  bulges,
  origin,
});
export const polyline = (...points: number[][]): Shape => ({ type: 'polyline', points: points.map(lift), origin });
export const curve = (at: (s: number) => number[]): Shape => ({ type: 'curve', at: (s) => lift(at(s)), origin });
export const combine = (type: 'union' | 'difference' | 'intersection', ...of: Shape[]): Shape => ({ type, of, origin });
export const imported = (group?: string): Shape => ({ type: 'import', file: 'part', unit: 1, group, origin });
/** A body with no material. */
export const bare = (shape: Shape): Body => ({ name: 'bare', origin, shape, material: undefined });

export function meshOf(
  parts: readonly (Shape | Body)[],
  { background = false, file }: { background?: boolean; file?: Imported } = {},
): BoundaryMesh {
  const bodies = parts.map((part, index) => ('shape' in part ? part : { name: `body ${index}`, origin, shape: part, material }));
  const model = { dimension: 2 as const, bodies, background: background ? material : undefined, boundaries: [], studies: [] };
  return meshPlanarModel(model, new Map(file ? [['part', file]] : []));
}

export const pointOn = (mesh: BoundaryMesh, { chart, vertices }: Element, u: number): Vector =>
  chart?.(u, 0) ?? between(mesh.vertices[vertices[0]], mesh.vertices[vertices[1]], u);

/** The area of each region by Green's theorem, differentiating the polynomial through the Gauss points. */
export function areasOf(mesh: BoundaryMesh): number[] {
  const { nodes, weights } = gaussRule(18);
  const scales = nodes.map((node, i) => nodes.reduce((product, other, j) => (i === j ? product : product * (node - other)), 1));
  const areas = mesh.regions.map(() => 0);
  for (const element of mesh.elements) {
    const points = Array.from(nodes, (u) => pointOn(mesh, element, u));
    const slope = (i: number): number =>
      points.reduce(
        (sum, point, j) => (i === j ? sum : sum + ((point[1] - points[i][1]) * scales[i]) / scales[j] / (nodes[i] - nodes[j])),
        0,
      );
    const swept = points.reduce((sum, point, i) => sum + weights[i] * (point[0] - mesh.box.min[0]) * slope(i), 0);
    const { back, front } = mesh.faces[element.face];
    if (back >= 0) areas[back] += swept;
    if (front >= 0) areas[front] -= swept;
  }
  return areas;
}

export function seeded(seed: number): () => number {
  return () => (seed = (seed * 16807) % 2147483647) / 2147483647;
}
