/** The point of a face that is nearest to a given one, by Gauss-Newton steps on the charts of its elements. */
import type { Vector } from '../../model/model.ts';
import { isWall } from '../../model/walls.ts';
import { addScaled, distance, dot, scale, subtract, ZERO } from '../../numerics/vector.ts';
import type { BoundaryMesh, Chart, Element } from '../boundary-mesh.ts';
import { chartOf as chartAmong } from '../spatial/charts.ts';

type Reference = readonly [number, number];

export interface Nearest {
  readonly point: Vector;
  readonly distance: number;
}

export const chartOf = (mesh: BoundaryMesh, element: Element): Chart => chartAmong(mesh.vertices, element);

const middleOf = (corners: number): Reference => (corners === 3 ? [1 / 3, 1 / 3] : [0.5, corners === 2 ? 0 : 0.5]);

function clamped([u, v]: Reference, corners: number): Reference {
  const unit = (value: number): number => Math.min(1, Math.max(0, value));
  const excess = corners === 3 ? Math.max(0, unit(u) + unit(v) - 1) / 2 : 0;
  return [unit(u) - excess, corners === 2 ? 0 : unit(v) - excess];
}

/** Exact for a point on or just off the element. Beyond its rim, it gives some point of the rim nearby. */
function nearestOnElement(mesh: BoundaryMesh, element: Element, target: Vector): Nearest {
  const chart = chartOf(mesh, element);
  const corners = element.vertices.length;
  const middle = middleOf(corners);
  let [u, v] = middle;
  let best: Nearest = { point: ZERO, distance: Infinity };
  for (let step = 0; step < 20; step++) {
    const point = chart(u, v);
    if (distance(point, target) < best.distance) best = { point, distance: distance(point, target) };
    // Differences are taken a little towards the middle, since a chart need not exist outside its element.
    const [innerU, innerV] = [u + 1e-4 * (middle[0] - u), v + 1e-4 * (middle[1] - v)];
    const base = chart(innerU, innerV);
    const alongU = scale(subtract(chart(innerU + 1e-6, innerV), base), 1e6);
    const alongV = corners === 2 ? ZERO : scale(subtract(chart(innerU, innerV + 1e-6), base), 1e6);
    const miss = subtract(target, point);
    const [uu, uv, vv] = [dot(alongU, alongU), dot(alongU, alongV), corners === 2 ? 1 : dot(alongV, alongV)];
    const determinant = uu * vv - uv * uv;
    const [missU, missV] = [dot(miss, alongU), dot(miss, alongV)];
    const [nextU, nextV] = clamped(
      [u + (vv * missU - uv * missV) / determinant, v + (uu * missV - uv * missU) / determinant],
      corners,
    );
    if (!(Math.abs(nextU - u) + Math.abs(nextV - v) > 1e-12)) break;
    [u, v] = [nextU, nextV];
  }
  return best;
}

const elementsByFace = new WeakMap<BoundaryMesh, Element[][]>();

function elementsOf(mesh: BoundaryMesh, face: number): Element[] {
  if (!elementsByFace.has(mesh)) {
    const lists = mesh.faces.map((): Element[] => []);
    for (const element of mesh.elements) lists[element.face].push(element);
    elementsByFace.set(mesh, lists);
  }
  return elementsByFace.get(mesh)![face];
}

/** Points of the face, three from each of its elements, or of some where they are many. */
export function samplesOnFace(mesh: BoundaryMesh, face: number): Vector[][] {
  if (isWall(mesh)) return [[mesh.vertices[face]]];
  const elements = elementsOf(mesh, face);
  const stride = Math.ceil(elements.length / 200);
  return elements
    .filter((_, index) => index % stride === 0)
    .map((element) => chartOf(mesh, element))
    .map((chart) => [chart(0.21, 0.17), chart(0.58, 0.23), chart(0.27, 0.61)]);
}

/** The middles of up to `most` of the face's elements, if it has more than two. */
export function pointsOverFace(mesh: BoundaryMesh, face: number, most: number): Vector[] {
  const elements = elementsOf(mesh, face);
  const stride = Math.ceil(elements.length / most);
  return elements.length > 2
    ? elements.filter((_, index) => index % stride === 0).map((element) => ballOf(mesh, element).center)
    : [];
}

/** The middle of an element, and the distance from there to its farthest corner. */
function ballOf(mesh: BoundaryMesh, element: Element): { center: Vector; radius: number } {
  const center = chartOf(mesh, element)(...middleOf(element.vertices.length));
  return { center, radius: Math.max(...element.vertices.map((index) => distance(center, mesh.vertices[index]))) };
}

export function nearestOnFace(mesh: BoundaryMesh, face: number, target: Vector): Nearest {
  if (isWall(mesh)) return { point: mesh.vertices[face], distance: distance(mesh.vertices[face], target) };
  const candidates = elementsOf(mesh, face).map((element) => {
    const { center, radius } = ballOf(mesh, element);
    return { element, least: distance(center, target) - 2 * radius };
  });
  let best: Nearest = { point: ZERO, distance: Infinity };
  for (const { element, least } of candidates.toSorted((a, b) => a.least - b.least)) {
    if (least > best.distance) break;
    const found = nearestOnElement(mesh, element, target);
    if (found.distance < best.distance) best = found;
  }
  return best;
}

/** A point of the face well away from its rim: the middle of its stoutest element. */
export function pointOnFace(mesh: BoundaryMesh, face: number): Vector {
  if (isWall(mesh)) return mesh.vertices[face];
  const scored = elementsOf(mesh, face).map((element) => {
    const { center } = ballOf(mesh, element);
    const corners = element.vertices.map((index) => mesh.vertices[index]);
    const toSide = (corner: Vector, index: number): number => {
      const side = subtract(corners[(index + 1) % corners.length], corner);
      return distance(center, addScaled(corner, side, dot(subtract(center, corner), side) / dot(side, side)));
    };
    return { center, room: corners.length === 2 ? distance(corners[0], corners[1]) : Math.min(...corners.map(toSide)) };
  });
  return scored.reduce((best, next) => (next.room > best.room ? next : best)).center;
}
