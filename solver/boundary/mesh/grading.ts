/**
 * Geometric grading: one more layer of strips along lines, and of small cells round corners. Every edge that leaves a graded
 * vertex is cut at the same fraction from both sides, so the mesh stays conforming.
 */
import { bestOf, groupBy, range } from '../../numerics/arrays.ts';
import { addScaled, cross, dot, length, normalize, scale, subtract } from '../../numerics/vector.ts';
import { areaVector, surfacePoint } from '../basis/patch.ts';
import { degreesFor, MIDDLES, QUADRILATERAL, SEGMENT, TRIANGLE } from '../basis/reference.ts';
import { type Cell, type CellMesh, edgeKeyOf, endsOfEdge, type Feature, isStrong, LEAST_DEGREE } from './cell-mesh.ts';
import { cornerNodes, type Node, Subdivision } from './subdivision.ts';

export const GRADING_RATIO = 0.15;
const LEAST_QUALITY = 0.3;

interface Targets {
  readonly edges: ReadonlySet<number>;
  readonly vertices: ReadonlySet<number>;
  /** Vertices at which the graded edges are themselves cut. */
  readonly corners: ReadonlySet<number>;
  /** Vertices on a strong singularity. */
  readonly strong: ReadonlySet<number>;
}

/** A tip touches a graded vertex, and a strip has its first edge on a graded line. */
interface Part {
  readonly nodes: readonly Node[];
  readonly role: 'tip' | 'strip' | 'rest';
}

/** The lines with all those that meet them, or the points, at corners. Grading all of them leaves quadrilaterals as such. */
function withMeetingLines(mesh: CellMesh, lines: ReadonlySet<Feature>, points: readonly number[]): Set<Feature> {
  const ends = [...mesh.lines].flatMap(([key, line]) =>
    endsOfEdge(key)
      .filter((vertex) => mesh.corners.has(vertex))
      .map((vertex) => ({ vertex, line })),
  );
  const [byVertex, byLine] = [groupBy(ends, ({ vertex }) => vertex), groupBy(ends, ({ line }) => line)];
  const linesAt = (vertex: number): Feature[] => (byVertex.get(vertex) ?? []).map(({ line }) => line);
  const all = new Set([...lines, ...points.flatMap(linesAt)]);
  for (const line of all) for (const { vertex } of byLine.get(line) ?? []) for (const other of linesAt(vertex)) all.add(other);
  return all;
}

function findTargets(mesh: CellMesh, wanted: ReadonlySet<Feature>, points: readonly number[]): Targets {
  const isTensor = mesh.hasThinLayers && mesh.cells.every(({ patch }) => patch.shape === QUADRILATERAL);
  const lines = isTensor ? withMeetingLines(mesh, wanted, points) : wanted;
  const edges = new Set([...mesh.lines].filter(([, feature]) => lines.has(feature)).map(([key]) => key));
  const vertices = new Set([...points, ...[...edges].flatMap(endsOfEdge)]);
  const corners = new Set([...points, ...[...vertices].filter((vertex) => mesh.corners.has(vertex))]);
  for (const cell of mesh.cells) {
    const isGraded = range(cell.patch.shape).map((edge) => edges.has(edgeKeyOf(cell, edge)));
    cell.vertices.forEach((vertex, corner) => isGraded[corner] && isGraded.at(corner - 1) && corners.add(vertex));
  }
  const onStrongLines = [...mesh.lines].filter(([, line]) => isStrong(line)).flatMap(([key]) => endsOfEdge(key));
  return {
    edges,
    vertices,
    corners,
    strong: new Set([...onStrongLines, ...points.filter((vertex) => isStrong(mesh.corners.get(vertex)))]),
  };
}

/** The least sine of a polygon's angles: negative unless it is convex. */
function quality(cell: Cell, outline: readonly Node[]): number {
  const middle = surfacePoint(cell.patch, MIDDLES[cell.patch.shape]);
  const normal = normalize(areaVector(middle));
  // The cell's tangent plane stands in for the surface, so that convex here means convex in reference coordinates.
  const points = outline.map(({ at: [u, v] }) => addScaled(scale(middle.alongU, u), middle.alongV, v));
  const sines = points.map((point, index) => {
    const [back, ahead] = [subtract(point, points.at(index - 1)!), subtract(points[(index + 1) % points.length], point)];
    const sine = dot(cross(back, ahead), normal) / (length(back) * length(ahead));
    // A sharp angle does less harm than a flat one.
    return sine > 0 && dot(back, ahead) < 0 ? Math.sqrt(sine) : sine;
  });
  return Math.min(...sines);
}

/** Cuts a convex polygon into the best triangles and quadrilaterals, the fewer the better. */
export function splitPolygon(
  cell: Cell,
  outline: readonly Node[],
): { readonly parts: (readonly Node[])[]; readonly score: number } {
  const count = outline.length;
  const whole = count > QUADRILATERAL ? [] : [{ parts: [outline], score: quality(cell, outline) }];
  // A skewed quadrilateral costs far more to integrate than the two triangles that it is made of.
  if (count === TRIANGLE || whole[0]?.score > LEAST_QUALITY) return whole[0];
  const size = Math.min(QUADRILATERAL, count - 1);
  const choices = range(count).map((start) => {
    const turned = range(count).map((index) => outline[(start + index) % count]);
    const [first, rest] = [turned.slice(0, size), [...turned.slice(size - 1), turned[0]]].map((part) => splitPolygon(cell, part));
    return { parts: [...first.parts, ...rest.parts], score: Math.min(first.score, rest.score) };
  });
  return bestOf([...whole, ...choices], ({ score, parts }) => Math.min(score, 0.5) * 0.7 ** parts.length + 1e-3 * score);
}

function gradeSurfaceCell(cell: Cell, targets: Targets, subdivision: Subdivision): Part[] {
  const { shape } = cell.patch;
  const isGraded = range(shape).map((edge) => targets.edges.has(edgeKeyOf(cell, edge)));
  const parts: Part[] = [];
  // For each corner: what is left of it in the middle part, and the ends of the strips that arrive and leave.
  const ends = cornerNodes(cell).map((node, corner) => {
    const previous = (corner + shape - 1) % shape;
    if (!targets.vertices.has(node.vertex)) return { inner: [node], arriving: node, leaving: node };
    const isCut = (edge: number): boolean => !isGraded[edge] || targets.corners.has(node.vertex);
    const arriving = isCut(previous) ? subdivision.onEdge(cell, previous, 1 - GRADING_RATIO) : node;
    const leaving = isCut(corner) ? subdivision.onEdge(cell, corner, GRADING_RATIO) : node;
    if (isGraded[previous] && isGraded[corner]) {
      const middle = subdivision.inside([arriving.at[0] + leaving.at[0] - node.at[0], arriving.at[1] + leaving.at[1] - node.at[1]]);
      parts.push({ nodes: [node, leaving, middle, arriving], role: 'tip' });
      return { inner: [middle], arriving, leaving };
    }
    if (arriving !== node && leaving !== node) parts.push({ nodes: [node, leaving, arriving], role: 'tip' });
    return { inner: isGraded[previous] ? [leaving] : isGraded[corner] ? [arriving] : [arriving, leaving], arriving, leaving };
  });
  for (const edge of range(shape).filter((index) => isGraded[index])) {
    const [from, to] = [ends[edge], ends[(edge + 1) % shape]];
    parts.push({ nodes: [from.leaving, to.arriving, to.inner[0], from.inner[0]], role: 'strip' });
  }
  return [
    ...parts,
    ...splitPolygon(
      cell,
      ends.flatMap(({ inner }) => inner),
    ).parts.map((nodes): Part => ({ nodes, role: 'rest' })),
  ];
}

function gradeSegment(cell: Cell, targets: Targets, subdivision: Subdivision): Part[] {
  const [from, to] = cornerNodes(cell);
  const path = [from];
  if (targets.vertices.has(from.vertex)) path.push(subdivision.onEdge(cell, 0, GRADING_RATIO));
  if (targets.vertices.has(to.vertex)) path.push(subdivision.onEdge(cell, 0, 1 - GRADING_RATIO));
  path.push(to);
  return path.slice(1).map((node, index) => {
    const nodes = [path[index], node];
    return { nodes, role: nodes.some(({ vertex }) => targets.vertices.has(vertex)) ? 'tip' : 'rest' };
  });
}

/** Adds one layer along whole lines, and round single vertices, each given with how many layers it is still to get. */
export function grade(mesh: CellMesh, lines: ReadonlySet<Feature>, points: ReadonlyMap<number, number>): CellMesh {
  const targets = findTargets(mesh, lines, [...points.keys()]);
  if (targets.vertices.size === 0) return mesh;
  const subdivision = new Subdivision(mesh);
  for (const cell of mesh.cells) {
    if (!cell.vertices.some((vertex) => targets.vertices.has(vertex))) {
      subdivision.keep(cell);
      continue;
    }
    const parts =
      cell.patch.shape === SEGMENT ? gradeSegment(cell, targets, subdivision) : gradeSurfaceCell(cell, targets, subdivision);
    const layersToCome = Math.max(...cell.vertices.map((vertex) => points.get(vertex) ?? 0));
    for (const { nodes, role } of parts) {
      const part = subdivision.partOf(cell, nodes);
      const [along, across] = part.degrees;
      // Toward a strong singularity more than the least degree gains little. In 2D degrees rise by one a layer outward.
      const isStrong = part.vertices.some((vertex) => targets.strong.has(vertex));
      const inward = (degree: number): number => (isStrong ? LEAST_DEGREE : Math.max(LEAST_DEGREE, Math.ceil(0.5 * degree)));
      const degrees = {
        tip: degreesFor(part.patch.shape, inward(along), inward(across)),
        strip: degreesFor(part.patch.shape, along, inward(across)),
        rest: degreesFor(
          part.patch.shape,
          mesh.dimension === 2 ? Math.max(along, LEAST_DEGREE + 1 + Math.min(4, layersToCome)) : along,
          across,
        ),
      }[role];
      subdivision.keep({ ...part, degrees, home: role === 'rest' && mesh.dimension === 2 ? part.home : cell.home });
    }
  }
  return subdivision.finish();
}
