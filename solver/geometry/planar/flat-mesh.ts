/** The outline of a mesh that lies in a plane of constant z, in the file's own numbers. */
import type { CellBlock, ImportedMesh } from '../../formats/imported.ts';
import type { Origin } from '../../model/refusal.ts';
import { type Curve, line } from './curve.ts';
import type { Trace } from './figure.ts';
import { along, boundsOf, clusterPoints, cross, diagonal, minus, mix, type Point, roundingIn } from './plane.ts';
import { straightened } from './smooth-pieces.ts';
import { gentlePieces } from './strokes.ts';

/** Nodes nearer than this share of the mesh's size are welded. */
const WELD = 1e-7;

const CORNERS: Partial<Record<CellBlock['shape'], number>> = { line: 2, triangle: 3, quadrilateral: 4 };

export function isFlat({ points, blocks }: ImportedMesh): boolean {
  const [min, max] = [
    [Infinity, Infinity, Infinity],
    [-Infinity, -Infinity, -Infinity],
  ];
  for (const { shape, nodes } of blocks) {
    if (!CORNERS[shape] && nodes.length > 0) return false;
    for (const node of nodes) {
      for (let axis = 0; axis < 3; axis++) {
        min[axis] = Math.min(min[axis], points[3 * node + axis]);
        max[axis] = Math.max(max[axis], points[3 * node + axis]);
      }
    }
  }
  return !(max[2] - min[2] > 1e-6 * Math.hypot(max[0] - min[0], max[1] - min[1]));
}

/** The nodes inside each side of a cell, which is complete or has nodes on its sides alone. */
function innerNodes({ shape, nodesPerCell }: CellBlock): number {
  if (shape === 'line') return nodesPerCell - 2;
  const complete = shape === 'triangle' ? (Math.sqrt(8 * nodesPerCell + 1) - 3) / 2 : Math.sqrt(nodesPerCell) - 1;
  return (Number.isInteger(complete) ? complete : Math.floor(nodesPerCell / CORNERS[shape]!)) - 1;
}

/**
 * With cells in the group (or the file, if none is given), the traces are `filled`: they run anticlockwise round the cells
 * and carry the names of the lines on them. Otherwise they are the group's lines.
 */
export function tracesOfMesh(
  mesh: ImportedMesh,
  group: string | undefined,
  origin: Origin,
): { traces: Trace[]; filled: boolean } {
  const all = Array.from({ length: mesh.points.length / 3 }, (_, node): Point => [
    mesh.points[3 * node],
    mesh.points[3 * node + 1],
  ]);
  const keyOf = (a: number, b: number): number => Math.min(a, b) * all.length + Math.max(a, b);
  const chosen = mesh.blocks.filter(({ groups, nodes }) => nodes.length > 0 && (group === undefined || groups.includes(group)));
  const cells = chosen.filter(({ shape }) => shape !== 'line');
  const lines = mesh.blocks.filter(({ shape }) => shape === 'line');
  const filled = cells.length > 0;
  const sides = filled ? unsharedSides(cells, all, keyOf) : chosen.flatMap(pathsOfLines);

  const named = lines.flatMap((block) => pathsOfLines(block).map((path) => ({ path, groups: block.groups })));
  const ends = [...new Set([...sides, ...named.map(({ path }) => path)].flatMap((path) => [path[0], path.at(-1)!]))];
  const bounds = boundsOf(ends.map((node) => all[node]));
  const firsts = clusterPoints(
    ends.map((node) => all[node]),
    WELD * diagonal(bounds) + roundingIn(bounds),
  );
  const welded = new Map(ends.map((node, index) => [node, ends[firsts[index]]]));
  const weld = (path: readonly number[]): number[] => path.map((node) => welded.get(node) ?? node);
  const names = new Map<number, string[]>();
  for (const { path, groups } of named) {
    const key = keyOf(welded.get(path[0])!, welded.get(path.at(-1)!)!);
    names.set(key, [...(names.get(key) ?? []), ...groups]);
  }
  const open = new Map<number, number[][]>();
  for (const path of sides.map(weld)) if (path[0] !== path.at(-1)) cancel(open, keyOf(path[0], path.at(-1)!), path, filled);
  const traces = [...open].flatMap(([key, paths]) =>
    paths.flatMap((path) =>
      curvesThrough(
        path.map((node) => all[node]),
        origin,
      ).map((curve) => ({ curve, side: 0, groups: names.get(key) ?? [] })),
    ),
  );
  return { traces, filled };
}

function pathsOfLines({ nodes, nodesPerCell }: CellBlock): number[][] {
  return Array.from({ length: nodes.length / nodesPerCell }, (_, cell) => {
    const [from, to, ...inner] = nodes.subarray(cell * nodesPerCell, (cell + 1) * nodesPerCell);
    return [from, ...inner, to];
  });
}

/** Notes a side, or strikes out its opposite. */
function cancel(open: Map<number, number[][]>, key: number, path: number[], opposites: boolean): void {
  const others = open.get(key);
  if (!others) open.set(key, [path]);
  else if (!opposites || others[0][0] === path[0]) others.push(path);
  else if (others.length > 1) others.pop();
  else open.delete(key);
}

/** Each cell is turned anticlockwise, so a side that two cells share runs both ways. A repeated cell only winds twice. */
function unsharedSides(
  blocks: readonly CellBlock[],
  points: readonly Point[],
  keyOf: (a: number, b: number) => number,
): number[][] {
  const open = new Map<number, number[][]>();
  for (const block of blocks) {
    const { nodes, nodesPerCell } = block;
    const [corners, inner] = [CORNERS[block.shape]!, innerNodes(block)];
    for (let first = 0; first < nodes.length; first += nodesPerCell) {
      const paths: number[][] = [];
      const base = points[nodes[first]];
      let area = 0;
      for (let corner = 0; corner < corners; corner++) {
        const path = [nodes[first + corner]];
        for (let index = 0; index < inner; index++) path.push(nodes[first + corners + corner * inner + index]);
        path.push(nodes[first + ((corner + 1) % corners)]);
        for (let index = 0; index <= inner; index++)
          area += cross(minus(points[path[index]], base), minus(points[path[index + 1]], base));
        paths.push(path);
      }
      for (const path of paths) cancel(open, keyOf(path[0], path.at(-1)!), area < 0 ? path.toReversed() : path, true);
    }
  }
  return [...open.values()].flat();
}

/** The polynomial through evenly spaced nodes. */
function curvesThrough(nodes: readonly Point[], origin: Origin): Curve[] {
  const [from, to] = [nodes[0], nodes.at(-1)!];
  const order = nodes.length - 1;
  if (order === 1) return [line(from, to)];
  if (order === 2)
    return gentlePieces({ type: 'bezier', points: [from, mix(mix(from, to, 0.5), nodes[1], 2), to], weights: [1, 1, 1] }, origin);
  const basis = (node: number, t: number): number =>
    nodes.reduce((product, _, other) => (other === node ? product : (product * (t * order - other)) / (node - other)), 1);
  return [
    straightened({
      type: 'formula',
      at: (t) => nodes.reduce((sum, node, index) => along(sum, minus(node, from), basis(index, t)), from),
    }),
  ];
}
