/**
 * Where flat patches of different parts lie in one plane, their rims cut each other and one triangulation serves them
 * all. Parts that stand on each other then meet in matching facets.
 */
import type { PlanePoint } from '../../formats/imported.ts';
import type { Box, Vector } from '../../model/model.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { between, boxAround, boxDiagonal, boxOf, cross, distance, dot, subtract } from '../../numerics/vector.ts';
import { frameAlong, moveBack } from '../placement.ts';
import { CrossingSegmentsError, triangulatePolygon } from '../planar/triangulate.ts';
import { BoxTree } from './box-tree.ts';
import { edgeKey, edgesOf, groupByIndex } from './edges.ts';
import type { Segment } from './flat-mesh.ts';
import { flatPatches } from './flat-patches.ts';
import { chainAlong, splitAtEdges, type EdgeVertices } from './split-edges.ts';
import type { Facet } from './surface.ts';
import { distanceToSegment } from './triangles.ts';
import { weld } from './weld.ts';

export interface PartFacet extends Facet {
  /** Which of the parts it is of. */
  readonly part: number;
}

interface Plate {
  readonly facets: readonly PartFacet[];
  readonly rim: readonly Segment[];
  readonly origin: Vector;
  readonly normal: Vector;
  readonly box: Box;
  readonly thickness: number;
}

/** Appends the points where rims cross to `points`. Undefined where the rims cannot be told apart within the tolerance. */
export function imprint(
  points: Vector[],
  facets: readonly PartFacet[],
  tolerance: number,
): { facets: PartFacet[]; moved: number } | undefined {
  const { planes, moved: offPlane } = sharedPlanes(points, platesOf(points, facets, tolerance), tolerance);
  const { onEdge, moved: offEdge } = rimContacts(points, planes, tolerance);
  const replaced = new Set(planes.flat().flatMap((plate) => plate.facets));
  const others = facets.filter((facet) => !replaced.has(facet));
  const overlays = planes.map((plates) => overlay(points, plates, onEdge));
  if (!overlays.every((found) => found !== undefined)) return undefined;
  return { facets: [...splitAtEdges(points, others, onEdge), ...overlays.flat()], moved: offPlane + offEdge };
}

function platesOf(points: readonly Vector[], facets: readonly PartFacet[], tolerance: number): Plate[] {
  return [...groupBy(facets, ({ part, patch, groups }) => JSON.stringify([part, patch, groups])).values()].flatMap((alike) => {
    const { patches } = flatPatches(points, alike, edgesOf(alike), tolerance, () => true);
    return patches.filter(({ flat }) => flat).map(({ cells, origin, normal, thickness }) => {
      const own = cells.map((cell) => alike[cell]);
      const rim = [...edgesOf(own).values()].flatMap(({ low, high, uses }): Segment[] => (uses.length === 1 ? [[low, high]] : []));
      return { facets: own, rim, origin, normal, thickness, box: boxOf(rim.flat().map((vertex) => points[vertex])) };
    });
  });
}

/** Sets of plates that lie in one plane and may meet there, each with its largest first. */
function sharedPlanes(points: readonly Vector[], given: readonly Plate[], tolerance: number): { planes: Plate[][]; moved: number } {
  const plates = given.toSorted((a, b) => boxDiagonal(b.box) - boxDiagonal(a.box));
  const tree = new BoxTree(plates.map(({ box }) => box));
  const sets = new DisjointSets(plates.length);
  let moved = 0;
  plates.forEach(({ facets, origin, normal, box, thickness }, index) => {
    for (const near of tree.near(box, tolerance)) {
      const other = plates[near];
      if (near <= index || other.facets[0].part === facets[0].part || Math.abs(dot(normal, other.normal)) < 0.99) continue;
      const gap = other.rim
        .flat()
        .reduce((most, vertex) => Math.max(most, Math.abs(dot(subtract(points[vertex], origin), normal))), 0);
      if (gap > tolerance) continue;
      sets.join(index, near);
      moved = Math.max(moved, gap + thickness + other.thickness);
    }
  });
  return { planes: [...groupByIndex(plates, (index) => sets.find(index)).values()].filter(({ length }) => length > 1), moved };
}

/** The vertices that one part's rims put on the edges of another's. */
function rimContacts(points: Vector[], planes: readonly Plate[][], tolerance: number): { onEdge: EdgeVertices; moved: number } {
  const contacts: { key: number; vertex: number }[] = [];
  const crossings: { keys: number[]; point: Vector }[] = [];
  let moved = 0;
  for (const plates of planes) {
    const sides = plates.flatMap(({ rim, facets }) => rim.map((ends) => ({ ends, part: facets[0].part })));
    const boxes = sides.map(({ ends }) => boxOf(ends.map((vertex) => points[vertex])));
    const tree = new BoxTree(boxes);
    const touches = (vertex: number, ends: Segment): boolean => {
      if (ends.includes(vertex)) return true;
      const gap = distanceToSegment(points[vertex], points[ends[0]], points[ends[1]]);
      if (gap > tolerance) return false;
      contacts.push({ key: edgeKey(...ends), vertex });
      moved = Math.max(moved, gap);
      return true;
    };
    sides.forEach(({ ends, part }, index) => {
      for (const near of tree.near(boxes[index], tolerance)) {
        const other = sides[near].ends;
        if (near <= index || sides[near].part === part) continue;
        if ([...ends.map((vertex) => touches(vertex, other)), ...other.map((vertex) => touches(vertex, ends))].includes(true))
          continue;
        const leftOf = ([from, to]: Segment, vertex: number): number =>
          dot(cross(subtract(points[to], points[from]), subtract(points[vertex], points[from])), plates[0].normal);
        const [start, end] = ends.map((vertex) => leftOf(other, vertex));
        if (start * end >= 0 || leftOf(ends, other[0]) * leftOf(ends, other[1]) >= 0) continue;
        const point = between(points[ends[0]], points[ends[1]], start / (start - end));
        // Rounding gives the sides of a line at random to points that are on it.
        if (distanceToSegment(point, points[other[0]], points[other[1]]) > 2 * tolerance) continue;
        crossings.push({ keys: [edgeKey(...ends), edgeKey(...other)], point });
      }
    });
  }
  const first = points.length;
  weld(crossings.map(({ point }) => point), tolerance).forEach((target, index) => {
    points.push(crossings[index].point);
    moved = Math.max(moved, distance(crossings[index].point, crossings[target].point));
    for (const key of crossings[index].keys) contacts.push({ key, vertex: first + target });
  });
  return {
    onEdge: new Map([...groupBy(contacts, ({ key }) => key)].map(([key, own]) => [key, own.map(({ vertex }) => vertex)])),
    moved,
  };
}

/** Triangulates a frame round all the rims, and gives each plate the triangles that are inside its own. */
function overlay(points: readonly Vector[], plates: readonly Plate[], onEdge: EdgeVertices): PartFacet[] | undefined {
  const chains = plates.map(({ rim }) => rim.map(([from, to]) => chainAlong(points, onEdge, from, to)));
  const vertices = [...new Set(chains.flat(2))];
  const local = new Map(vertices.map((vertex, index) => [vertex, index]));
  const rims = chains.map((own) =>
    own.flatMap((chain) => chain.slice(1).map((to, at): Segment => [local.get(chain[at])!, local.get(to)!])),
  );
  const frame = frameAlong(plates[0].normal, plates[0].origin);
  const reach = 3 * boxDiagonal(boxAround(plates.map(({ box }) => box)));
  const flat = vertices.map((vertex) => moveBack(frame, points[vertex])).map(([x, y]): PlanePoint => [x, y]);
  flat.push([-reach, -reach], [reach, -reach], [reach, reach], [-reach, reach]);
  const outer = [0, 1, 2, 3].map((corner): Segment => [vertices.length + corner, vertices.length + ((corner + 1) % 4)]);
  let triangles: number[][];
  try {
    // A segment that is given twice is an edge, but no border.
    const mesh = triangulatePolygon(flat, [...outer, ...rims.flat(), ...rims.flat()]);
    if (mesh.chains.some(({ length }) => length !== 2)) return undefined;
    triangles = mesh.triangles.filter((corners) => corners.every((corner) => corner < vertices.length));
  } catch (error) {
    if (error instanceof CrossingSegmentsError) return undefined;
    throw error;
  }
  const centers = triangles.map(([a, b, c]): Vector => [
    (flat[a][0] + flat[b][0] + flat[c][0]) / 3,
    (flat[a][1] + flat[b][1] + flat[c][1]) / 3,
    0,
  ]);
  const tree = new BoxTree(centers.map((center) => ({ min: center, max: center })));
  return plates.flatMap(({ facets, normal }, plate) => {
    const isInside = ([x, y]: Vector): boolean =>
      rims[plate].reduce((odd, [from, to]) => {
        const [[ax, ay], [bx, by]] = [flat[from], flat[to]];
        return odd !== (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay));
      }, false);
    const box = boxOf(rims[plate].flat().map((vertex): Vector => [...flat[vertex], 0]));
    return tree.near(box).filter((triangle) => isInside(centers[triangle])).map((triangle) => {
      const corners = triangles[triangle].map((corner) => vertices[corner]);
      return { ...facets[0], vertices: dot(normal, plates[0].normal) > 0 ? corners : corners.toReversed() };
    });
  });
}
