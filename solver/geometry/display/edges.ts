/** The edges of a boundary mesh as the user sees them: to draw, pick, measure and snap to. */
import type { Vector } from '../../model/model.ts';
import type { EdgePreview } from '../../model/operations/geometry.ts';
import { entryOf, range, sumOf } from '../../numerics/arrays.ts';
import { add, cross, distance, dot, length, radiansBetween, scale, subtract } from '../../numerics/vector.ts';
import type { BoundaryMesh, Element } from '../boundary-mesh.ts';
import { REFERENCE_CORNERS } from '../reference-shapes.ts';

/** A noisy scan has a crease at nearly every triangle. Only its longest edges are kept. */
const MOST_EDGES = 20_000;
const CORNER = Math.PI / 6 - 1e-6;
/** The turn from one point of an edge to the next that is aimed for. */
const STEP = Math.PI / 60;

/** One side of an element, on an edge. */
interface Link {
  readonly ends: readonly [number, number];
  readonly faces: readonly number[];
  readonly points: readonly Vector[];
  readonly length: number;
}

const turnAt = (before: Vector, at: Vector, after: Vector): number => radiansBetween(subtract(at, before), subtract(after, at));

function linkOf(mesh: BoundaryMesh, { vertices, chart }: Element, side: number, faces: readonly number[]): Link {
  const next = (side + 1) % vertices.length;
  const ends = [vertices[side], vertices[next]] as const;
  const [from, to] = ends.map((vertex) => mesh.vertices[vertex]);
  if (!chart) return { ends, faces, points: [from, to], length: distance(from, to) };
  const [[u0, v0], [u1, v1]] = [side, next].map((corner) => REFERENCE_CORNERS[vertices.length][corner]);
  const sampled = (count: number): Vector[] =>
    range(count + 1).map((step) => chart(u0 + ((u1 - u0) * step) / count, v0 + ((v1 - v0) * step) / count));
  const chords = (points: Vector[]): number => sumOf(range(points.length - 1), (step) => distance(points[step], points[step + 1]));
  const rough = sampled(4);
  const turn = 4 * Math.max(...range(3).map((step) => turnAt(rough[step], rough[step + 1], rough[step + 2])));
  const count = turn < 1e-7 ? 1 : Math.min(64, Math.max(2, Math.ceil(turn / STEP)));
  const points = sampled(count).with(0, from).with(-1, to);
  // Chords fall short by the square of their count, which Richardson's step removes.
  return { ends, faces, points, length: (4 * chords(sampled(2 * count)) - chords(points)) / 3 };
}

function linksOf(mesh: BoundaryMesh): Link[] {
  if (mesh.dimension === 2) return mesh.elements.map((element) => linkOf(mesh, element, 0, [element.face]));
  const uses = new Map<number, { element: Element; side: number; faces: number[] }>();
  for (const element of mesh.elements) {
    element.vertices.forEach((from, side, vertices) => {
      const to = vertices[(side + 1) % vertices.length];
      const key = Math.min(from, to) * mesh.vertices.length + Math.max(from, to);
      entryOf(uses, key, () => ({ element, side, faces: [] })).faces.push(element.face);
    });
  }
  return [...uses.values()]
    .filter(({ faces }) => faces.length !== 2 || faces[0] !== faces[1])
    .map(({ element, side, faces }) =>
      linkOf(
        mesh,
        element,
        side,
        [...new Set(faces)].sort((a, b) => a - b),
      ),
    );
}

function circleThrough(points: readonly Vector[]): EdgePreview['circle'] {
  if (points.length < 3) return undefined;
  const [start, ...others] = [0, 1, 2].map((third) => points[Math.floor((third * points.length) / 3)]);
  const [a, b] = others.map((point) => subtract(point, start));
  const normal = cross(a, b);
  const offset = scale(cross(subtract(scale(b, dot(a, a)), scale(a, dot(b, b))), normal), 0.5 / dot(normal, normal));
  const [center, radius] = [add(start, offset), length(offset)];
  const onIt = (point: Vector): boolean =>
    Math.abs(distance(point, center) - radius) + Math.abs(dot(subtract(point, center), normal)) / length(normal) < 1e-6 * length(a);
  return points.every(onIt) ? { center, radius } : undefined;
}

function edgeOf(chain: readonly Link[]): EdgePreview {
  const all = [chain[0].points[0], ...chain.flatMap(({ points }) => points.slice(1))];
  const total = sumOf(chain, (link) => link.length);
  const straight = total - distance(all[0], all.at(-1)!) < 1e-13 * total;
  const points = straight ? [all[0], all.at(-1)!] : all;
  // The corners of a faceted rim lie on a circle too, but the rim does not.
  const curved = chain.every((link) => link.points.length > 2);
  return {
    faces: chain[0].faces,
    points: Float64Array.from(points.flat()),
    length: total,
    circle: curved ? circleThrough(points) : undefined,
  };
}

const reversed = (link: Link): Link => ({ ...link, ends: [link.ends[1], link.ends[0]], points: link.points.toReversed() });

export function edgesOf(mesh: BoundaryMesh): EdgePreview[] {
  const links = linksOf(mesh);
  const meeting = new Map<number, number[]>();
  links.forEach(({ ends }, index) => ends.forEach((vertex) => entryOf(meeting, vertex, () => []).push(index)));
  const done = new Uint8Array(links.length);
  const follow = (first: Link): Link[] => {
    const chain: Link[] = [];
    for (let last = first; ; last = chain.at(-1)!) {
      const here = meeting.get(last.ends[1])!;
      const index = here.length === 2 ? here.find((other) => !done[other]) : undefined;
      if (index === undefined || String(links[index].faces) !== String(last.faces)) return chain;
      const next = links[index].ends[0] === last.ends[1] ? links[index] : reversed(links[index]);
      if (mesh.dimension === 3 && turnAt(last.points.at(-2)!, next.points[0], next.points[1]) > CORNER) return chain;
      done[index] = 1;
      chain.push(next);
    }
  };
  const edges = links.flatMap((link, index) => {
    if (done[index]) return [];
    done[index] = 1;
    const ahead = follow(link);
    return [edgeOf([...follow(reversed(link)).map(reversed).reverse(), link, ...ahead])];
  });
  return edges.length > MOST_EDGES ? edges.sort((a, b) => b.length - a.length).slice(0, MOST_EDGES) : edges;
}
