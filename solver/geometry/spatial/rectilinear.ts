/**
 * Parts whose faces all lie square to three common axes, such as boxes, cut each other on the grid of all their planes.
 * A grid line that no face needs is then taken out again, all the way round, so the rectangles stay conforming.
 */
import type { Vector } from '../../model/model.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { ZERO, between, boxOf, cross, distance, dot, length, normalize, subtract } from '../../numerics/vector.ts';
import type { Element } from '../boundary-mesh.ts';
import { AT_REST, move, moveBack, type Motion } from '../placement.ts';
import { cornerAreaVector } from './charts.ts';
import { componentsOf, edgesOf, type Edge } from './edges.ts';
import { Levels } from './levels.ts';
import { faceKey, type Contact, type Ownership } from './ownership.ts';
import type { Part } from './parts.ts';
import type { OwnedFace, OwnedSurface } from './regions.ts';

/** The most cells of the grid that the parts' surfaces may cover. */
const CELL_LIMIT = 200_000;
const AXES = [0, 1, 2];

/** A part in the grid's frame. */
interface Aligned {
  readonly part: Part;
  readonly points: readonly Vector[];
  /** The axis to which each facet is square. */
  readonly axes: readonly number[];
  readonly creases: readonly Edge[];
}

/** A cell of the grid, whose normal is the positive axis. Its corners are triples of levels, anticlockwise from the lowest. */
interface GridCell {
  readonly axis: number;
  readonly corners: readonly (readonly number[])[];
  readonly contacts: Contact[];
}

/** Undefined if the parts are not of that kind, or the grid would be too large. */
export function meshRectilinear(parts: readonly Part[], ownership: Ownership): OwnedSurface | undefined {
  if (parts.some(({ facets }) => facets.some(({ chart }) => chart))) return undefined;
  const tolerance = parts.reduce((most, part) => Math.max(most, part.tolerance), 0);
  for (const frame of [AT_REST, frameOf(parts)]) {
    const aligned = frame ? parts.map((part) => alignedIn(frame, part, tolerance)) : [undefined];
    if (frame && aligned.every((part) => part !== undefined)) return meshOnGrid(aligned, frame, tolerance, ownership);
  }
  return undefined;
}

/** The frame of the largest box among the parts. */
function frameOf(parts: readonly Part[]): Motion | undefined {
  const boxes = parts.filter(({ shape }) => shape.type === 'box');
  if (boxes.length === 0) return undefined;
  const { points } = boxes.reduce((a, b) => (distance(b.points[0], b.points[7]) > distance(a.points[0], a.points[7]) ? b : a));
  const [x, y] = [1, 2].map((corner) => normalize(subtract(points[corner], points[0])));
  const z = normalize(cross(x, y));
  return { axes: [x, cross(z, x), z], offset: ZERO };
}

function alignedIn(frame: Motion, part: Part, tolerance: number): Aligned | undefined {
  const points = part.points.map((point) => moveBack(frame, point));
  const levelAxes = (vertices: readonly number[]): number[] =>
    AXES.filter((axis) => vertices.every((vertex) => Math.abs(points[vertex][axis] - points[vertices[0]][axis]) <= tolerance));
  const axes: number[] = [];
  for (const { vertices } of part.facets) {
    const level = levelAxes(vertices);
    if (level.length !== 1) return undefined;
    axes.push(level[0]);
  }
  const kindOf = (cell: number): string => JSON.stringify([axes[cell], part.facets[cell].groups]);
  const creases = [...edgesOf(part.facets).values()].filter(
    ({ uses }) => uses.length !== 2 || kindOf(uses[0].cell) !== kindOf(uses[1].cell),
  );
  return creases.every(({ low, high }) => levelAxes([low, high]).length === 2) ? { part, points, axes, creases } : undefined;
}

function meshOnGrid(parts: readonly Aligned[], frame: Motion, tolerance: number, ownership: Ownership): OwnedSurface | undefined {
  // The most exact parts come first, so that a mesh's rounded planes give way to a box's.
  const byTrust = parts.toSorted((a, b) => a.part.tolerance - b.part.tolerance);
  const levels = AXES.map((axis) => {
    const values = byTrust.flatMap(({ points, creases }) =>
      creases.flatMap(({ low, high }) =>
        Math.abs(points[low][axis] - points[high][axis]) <= tolerance ? [points[low][axis]] : [],
      ),
    );
    return new Levels(values, tolerance);
  });
  const covered = coveredCells(parts, levels);
  if (!covered) return undefined;

  const indices = new Map<string, number>();
  const nodes: (readonly number[])[] = [];
  const vertexOf = (node: readonly number[]): number =>
    indices.get(node.join()) ?? indices.set(node.join(), nodes.push(node) - 1).size - 1;
  const pointOf = ([i, j, k]: readonly number[]): Vector =>
    move(frame, [levels[0].values[i], levels[1].values[j], levels[2].values[k]]);
  const cells = covered.cells.flatMap(({ axis, corners, contacts }) => {
    const face = ownership.faceAt(between(pointOf(corners[0]), pointOf(corners[2]), 0.5), contacts);
    return ownership.keeps(face) ? [{ axis, face, key: `${axis} ${faceKey(face)}`, vertices: corners.map(vertexOf) }] : [];
  });
  const edges = edgesOf(cells);
  const faceOf = componentsOf(cells.length, edges, (a, b) => cells[a.cell].key === cells[b.cell].key);

  // In each plane of the grid, edges that hang together stay or go as one. They stay if any is the border of a face.
  const tracks = AXES.map(() => new DisjointSets(nodes.length));
  const isBorder = ({ uses }: Edge): boolean => uses.length !== 2 || cells[uses[0].cell].key !== cells[uses[1].cell].key;
  const planesOf = (edge: Edge): number[] =>
    AXES.filter(
      (axis) => nodes[edge.low][axis] === nodes[edge.high][axis] && (isBorder(edge) || axis !== cells[edge.uses[0].cell].axis),
    );
  for (const edge of edges.values()) for (const axis of planesOf(edge)) tracks[axis].join(edge.low, edge.high);
  const needed = AXES.map(() => new Set<number>());
  for (const edge of edges.values())
    if (isBorder(edge)) for (const axis of planesOf(edge)) needed[axis].add(tracks[axis].find(edge.low));
  const merged = new DisjointSets(cells.length);
  for (const edge of edges.values()) {
    const [axis] = planesOf(edge);
    if (!needed[axis].has(tracks[axis].find(edge.low))) merged.join(edge.uses[0].cell, edge.uses[1].cell);
  }

  const faces: OwnedFace[] = [];
  const elements: Element[] = [];
  for (const own of groupBy(cells.keys(), (cell) => faceOf[cell]).values()) {
    for (const block of groupBy(own, (cell) => merged.find(cell)).values()) {
      const [first, second] = [1, 2].map((step) => (cells[block[0]].axis + step) % 3);
      const vertices = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([a, b], corner) => {
        const reach = (vertex: number): number => a * nodes[vertex][first] + b * nodes[vertex][second];
        return block
          .map((cell) => cells[cell].vertices[corner])
          .reduce((best, vertex) => (reach(vertex) > reach(best) ? vertex : best));
      });
      elements.push({ face: faces.length, vertices, chart: undefined });
    }
    faces.push(cells[own[0]].face);
  }
  return { vertices: nodes.map(pointOf), elements, faces, deviation: covered.moved, warnings: [] };
}

/** The cells whose centres lie on the parts' facets, and how far those facets are from the grid's planes. */
function coveredCells(parts: readonly Aligned[], levels: readonly Levels[]): { cells: GridCell[]; moved: number } | undefined {
  const cells = new Map<string, GridCell>();
  let [moved, work] = [0, 0];
  for (const { part, points, axes } of parts) {
    for (const [index, { vertices, groups }] of part.facets.entries()) {
      const axis = axes[index];
      const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
      const outline = vertices.map((vertex) => points[vertex]);
      const { min, max } = boxOf(outline);
      const level = levels[axis].nearest(min[axis]);
      moved = Math.max(moved, ...[min, max].map((end) => Math.abs(end[axis] - levels[axis].values[level])));
      const normal = normalize(cornerAreaVector(points, vertices));
      const covers = (point: Vector): boolean =>
        outline.every((from, side) => {
          const along = subtract(outline[(side + 1) % outline.length], from);
          return dot(cross(along, subtract(point, from)), normal) >= -1e-3 * part.tolerance * length(along);
        });
      const nodeAt = (i: number, j: number): number[] => AXES.map((each) => (each === axis ? level : each === first ? i : j));
      for (const i of levels[first].spansCenteredIn(min[first], max[first])) {
        for (const j of levels[second].spansCenteredIn(min[second], max[second])) {
          if (cells.size > CELL_LIMIT || work++ > 20 * CELL_LIMIT) return undefined;
          const [x, y, z] = nodeAt(i, j).map((at, each) => (each === axis ? min[axis] : levels[each].middle(at)));
          if (!covers([x, y, z])) continue;
          const key = `${axis} ${level} ${i} ${j}`;
          const cell = cells.get(key) ?? {
            axis,
            corners: [nodeAt(i, j), nodeAt(i + 1, j), nodeAt(i + 1, j + 1), nodeAt(i, j + 1)],
            contacts: [],
          };
          cells.set(key, cell);
          const aligned = normal[axis] > 0;
          const own = cell.contacts.find((contact) => contact.part === part);
          // Both sides of a part in one plane: it is thinner than the rounding of its neighbours.
          if (own && own.aligned !== aligned) return undefined;
          if (!own) cell.contacts.push({ part, aligned, groups });
        }
      }
    }
  }
  return { cells: [...cells.values()], moved };
}
