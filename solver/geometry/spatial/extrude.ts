/** A profile drawn out along z: a stretched quadrilateral for each stretch of its outline, and two caps with curved rims. */
import type { Vector } from '../../model/model.ts';
import { ZERO, addScaled, between, boxOf, distance, subtract } from '../../numerics/vector.ts';
import type { Chart } from '../boundary-mesh.ts';
import type { ProfilePart, ProfilePiece } from '../planar/profile.ts';
import { BoxTree } from './box-tree.ts';
import { areaVector, chartOf, cornerAreaVector, reversed, type Cell } from './charts.ts';
import { edgeKey } from './edges.ts';
import { pairTriangles, triangulateRegion, wishesOf, type Segment } from './flat-mesh.ts';
import type { Facet, Surface } from './surface.ts';
import { angleBetween, trianglesApart, type Triangle } from './triangles.ts';

/** A part of a piece of the outline, between two of its parameters and two vertices. */
interface Stretch {
  readonly piece: ProfilePiece;
  readonly start: number;
  readonly end: number;
  readonly segment: Segment;
}

/** In degrees: the most that a stretch turns, away from its chord at either end. */
const LARGEST_LEAN = 46;
const ROUNDS = 60;
const STRETCH_LIMIT = 20_000;
const UP: Vector = [0, 0, 1];

const isCurved = ({ piece }: Stretch): boolean => piece.type !== 'line';
const pointOn = ({ piece, start, end }: Stretch, t: number): Vector => [...piece.at(start + t * (end - start)), 0];

/** Undefined where no unfolded caps are found, as at a cusp of the outline. `height` may be negative. */
export function extruded(parts: readonly ProfilePart[], height: number): Surface | undefined {
  const points: Vector[] = [];
  const indices = new Map<string, number>();
  const vertexAt = ([x, y]: ProfilePiece['from']): number => {
    if (!indices.has(`${x} ${y}`)) indices.set(`${x} ${y}`, points.push([x, y, 0]) - 1);
    return indices.get(`${x} ${y}`)!;
  };
  const outlines = parts.map(({ outer, holes }) =>
    [outer, ...holes]
      .flat()
      .map((piece): Stretch => ({ piece, start: 0, end: 1, segment: [vertexAt(piece.from), vertexAt(piece.to)] })),
  );
  const caps = outlines.map((outline) => capOf(points, outline));
  const [low, high] = [Math.min(0, height), Math.max(0, height)];
  const top = points.length;
  const raised = ([x, y]: Vector, z: number): Vector => [x, y, z];
  const facets: Facet[] = [];
  for (const [part, cap] of caps.entries()) {
    if (!cap) return undefined;
    for (const { vertices, chart } of cap.cells) {
      const at = (z: number): Chart | undefined => chart && ((u, v): Vector => raised(chart(u, v), z));
      facets.push(reversed({ vertices, chart: at(low), patch: -1 - 2 * part, groups: [] }));
      facets.push({ vertices: vertices.map((vertex) => vertex + top), chart: at(high), patch: -2 - 2 * part, groups: [] });
    }
    for (const stretch of cap.outline) {
      const [from, to] = stretch.segment;
      const chart: Chart = (u, v) => raised(pointOn(stretch, u), low + v * (high - low));
      const { edge, groups } = stretch.piece;
      facets.push({
        vertices: [from, to, to + top, from + top],
        chart: isCurved(stretch) ? chart : undefined,
        patch: edge,
        groups,
      });
    }
  }
  return { points: [low, high].flatMap((z) => points.map((point) => raised(point, z))), facets };
}

/** Splits stretches until the triangles on their chords stay sound when they are bent to the curves. */
function capOf(points: Vector[], given: readonly Stretch[]): { outline: readonly Stretch[]; cells: Cell[] } | undefined {
  let outline = given;
  const inner: number[] = [];
  for (let round = 0; round < ROUNDS && outline.length < STRETCH_LIMIT; round++) {
    const segments = outline.map(({ segment }) => segment);
    const stretchAt = new Map(outline.map((stretch) => [edgeKey(...stretch.segment), stretch]));
    const region = { origin: ZERO, normal: UP, segments, inner };
    const cuts = new Map(unsoundStretches(points, outline).map((stretch) => [stretch, 0.5]));
    if (cuts.size === 0 && round < ROUNDS / 2) {
      const wishes = wishesOf(points, region);
      for (const point of wishes.inner) inner.push(points.push(point) - 1);
      if (wishes.cuts.length === 0 && wishes.inner.length > 0) continue;
      for (const { segment, foot } of wishes.cuts) {
        const stretch = stretchAt.get(edgeKey(...segment))!;
        cuts.set(stretch, isCurved(stretch) ? Math.min(0.75, Math.max(0.25, foot)) : foot);
      }
    }
    if (cuts.size === 0) {
      const count = points.length;
      const triangles = triangulateRegion(points, region, true);
      if (!triangles) return undefined;
      const sidesOf = (vertices: readonly number[]): (Stretch | undefined)[] =>
        vertices.map((from, side) => stretchAt.get(edgeKey(from, vertices[(side + 1) % vertices.length])));
      const cells = pairTriangles(points, segments, triangles).flatMap((vertices) => soundCells(points, vertices, sidesOf));
      for (const cell of cells) {
        if (!isSound(points, cell)) for (const side of sidesOf(cell.vertices)) if (side && isCurved(side)) cuts.set(side, 0.5);
      }
      if (cuts.size === 0) return { outline, cells };
      points.length = count;
    }
    outline = outline.flatMap((stretch) => {
      const fraction = cuts.get(stretch);
      if (fraction === undefined) return [stretch];
      const [at, middle] = [stretch.start + fraction * (stretch.end - stretch.start), points.push(pointOn(stretch, fraction)) - 1];
      return [
        { ...stretch, end: at, segment: [stretch.segment[0], middle] },
        { ...stretch, start: at, segment: [middle, stretch.segment[1]] },
      ];
    });
  }
  return undefined;
}

/** Curved stretches that turn too far, or whose bulge may reach another stretch. */
function unsoundStretches(points: readonly Vector[], outline: readonly Stretch[]): Stretch[] {
  const hulls = outline.map((stretch): Triangle => {
    const [from, to] = stretch.segment.map((vertex) => points[vertex]);
    return [from, to, isCurved(stretch) ? between(between(from, to, 0.5), pointOn(stretch, 0.5), 2.5) : to];
  });
  const boxes = hulls.map(boxOf);
  const tree = new BoxTree(boxes);
  const bulge = ([from, to, apex]: Triangle): number => (apex === to ? 0 : distance(apex, between(from, to, 0.5)));
  return outline.filter((stretch, index) => {
    if (!isCurved(stretch)) return false;
    const chord = subtract(hulls[index][1], hulls[index][0]);
    const leans = [0, 0.25, 0.5, 0.75, 0.999].map((t) =>
      angleBetween(chord, subtract(pointOn(stretch, t + 0.001), pointOn(stretch, t))),
    );
    if (Math.max(...leans) > LARGEST_LEAN) return true;
    return tree.near(boxes[index]).some((other) => {
      if (other === index || bulge(hulls[other]) > 2 * bulge(hulls[index])) return false;
      const shared = outline[other].segment.filter((vertex) => stretch.segment.includes(vertex)).length;
      return shared === 2 || (shared === 0 && !trianglesApart(hulls[index], hulls[other], 0));
    });
  });
}

/** The polygon bent to its curved sides; a quadrilateral that this spoils is tried as two triangles. */
function soundCells(
  points: readonly Vector[],
  vertices: readonly number[],
  sidesOf: (vertices: readonly number[]) => (Stretch | undefined)[],
): Cell[] {
  const cell = { vertices, chart: bentChart(points, vertices, sidesOf(vertices)) };
  if (vertices.length === 3 || isSound(points, cell)) return [cell];
  const [a, b, c, d] = vertices;
  return [[a, b, c], [c, d, a]].flatMap((half) => soundCells(points, half, sidesOf));
}

/** Adds each curved side's departure from its chord, faded smoothly to nothing on the other sides. */
function bentChart(
  points: readonly Vector[],
  vertices: readonly number[],
  sides: readonly (Stretch | undefined)[],
): Chart | undefined {
  if (!sides.some((side) => side && isCurved(side))) return undefined;
  const straight = chartOf(points, { vertices, chart: undefined });
  const corners = vertices.map((vertex) => points[vertex]);
  return (u, v) => {
    const shares = [1 - u - v, u, v];
    let point = straight(u, v);
    sides.forEach((stretch, side) => {
      if (!stretch || !isCurved(stretch)) return;
      const next = (side + 1) % corners.length;
      const t = corners.length === 3 ? (1 + shares[next] - shares[side]) / 2 : [u, v, 1 - u, 1 - v][side];
      if (t <= 0 || t >= 1) return;
      const weight = corners.length === 3 ? (shares[side] * shares[next]) / (t * (1 - t)) : [1 - v, u, v, 1 - u][side];
      point = addScaled(point, subtract(pointOn(stretch, t), between(corners[side], corners[next], t)), weight);
    });
    return point;
  };
}

/** Whether the Jacobian keeps a fair share of its straight value all over the cell. */
function isSound(points: readonly Vector[], { vertices, chart }: Cell): boolean {
  if (!chart) return true;
  const triangle = vertices.length === 3;
  const least = 0.15 * cornerAreaVector(points, vertices)[2] * (triangle ? 2 : 1);
  for (let row = 0; row <= 4; row++) {
    for (let column = 0; column <= (triangle ? 4 - row : 4); column++) {
      if (!(areaVector(chart, 1e-4 + 0.2499 * row, 1e-4 + 0.2499 * column)[2] > least)) return false;
    }
  }
  return true;
}
