/** The surface of an imported mesh: its triangles and quadrilaterals, or the outer faces of its volume cells. */
import type { CellBlock, CellShape, ImportedMesh } from '../../formats/imported.ts';
import type { Vector } from '../../model/model.ts';
import { add, between, distance, scale, subtract } from '../../numerics/vector.ts';
import type { Chart } from '../boundary-mesh.ts';
import type { Facet, Surface } from './surface.ts';
import { weld } from './weld.ts';

/** Each face as Gmsh numbers a cell's nodes: its corners, the middles of its sides, and the centre of a quadrilateral. */
const FACES: Readonly<Record<CellShape, readonly (readonly number[])[]>> = {
  line: [],
  triangle: [[0, 1, 2, 3, 4, 5]],
  quadrilateral: [[0, 1, 2, 3, 4, 5, 6, 7, 8]],
  tetrahedron: [[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 9, 7], [0, 3, 2, 7, 8, 6], [1, 2, 3, 5, 8, 9]],
  hexahedron: [
    [0, 3, 2, 1, 9, 13, 11, 8, 20], [0, 1, 5, 4, 8, 12, 16, 10, 21], [0, 4, 7, 3, 10, 17, 15, 9, 22],
    [1, 2, 6, 5, 11, 14, 18, 12, 23], [2, 3, 7, 6, 13, 15, 19, 14, 24], [4, 5, 6, 7, 16, 18, 19, 17, 25],
  ],
  prism: [
    [0, 2, 1, 7, 9, 6], [3, 4, 5, 12, 14, 13],
    [0, 1, 4, 3, 6, 10, 12, 8, 15], [0, 3, 5, 2, 8, 13, 11, 7, 16], [1, 2, 5, 4, 9, 11, 14, 10, 17],
  ],
  pyramid: [[0, 1, 4, 5, 9, 7], [3, 0, 4, 6, 7, 12], [1, 2, 4, 8, 11, 9], [2, 3, 4, 10, 12, 11], [0, 3, 2, 1, 6, 10, 8, 5, 13]],
};

export const isVolumeBlock = ({ shape }: CellBlock): boolean => FACES[shape].length > 1;
export const isSurfaceBlock = ({ shape }: CellBlock): boolean => FACES[shape].length === 1;

/** A face of a cell: 3, 4, 6, 8 or 9 nodes. */
interface CellFace {
  readonly nodes: readonly number[];
  readonly block: CellBlock;
}

const cornersOf = ({ nodes }: CellFace): number[] => nodes.slice(0, nodes.length % 3 === 0 && nodes.length < 9 ? 3 : 4);
export const cornerKey = (corners: readonly number[]): string => corners.toSorted((a, b) => a - b).join();

/**
 * The surface of the given blocks, with equal points joined. Of volume cells it is the faces that only one has, named by
 * the file's surface cells that lie on them and by the cell's own groups. Second-order faces that depart from straight
 * ones by no more than `straight` count as first-order.
 */
export function skinOf(mesh: ImportedMesh, blocks: readonly CellBlock[], straight: number): Surface {
  const coordinates = mesh.points;
  const points = Array.from({ length: coordinates.length / 3 }, (_, node): Vector => {
    return [coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]];
  });
  const joined = weld(points, 0);
  const facetOf = (face: CellFace, groups: readonly string[]): Facet => {
    const vertices = cornersOf(face);
    const curved = face.nodes.length > 4;
    const chart = curved ? quadraticChart(face.nodes.map((node) => points[node]), vertices.length, straight) : undefined;
    return { vertices, chart, patch: 0, groups };
  };
  if (!blocks.some(isVolumeBlock)) {
    return { points, facets: Array.from(facesOf(blocks, joined), (face) => facetOf(face, face.block.groups)) };
  }
  const surfaceBlocks = mesh.blocks.filter(isSurfaceBlock);
  const names = new Map<string, readonly string[]>();
  for (const face of facesOf(surfaceBlocks, joined)) {
    const key = cornerKey(cornersOf(face));
    names.set(key, [...(names.get(key) ?? []), ...face.block.groups]);
  }
  // Gmsh numbers groups in each dimension apart: as the name of a face, "1" means the surface.
  const surfaceNames = new Set(surfaceBlocks.flatMap(({ groups }) => groups));
  const facets = outerFaces(blocks.filter(isVolumeBlock), joined).map((face) => {
    const own = face.block.groups.filter((name) => !surfaceNames.has(name));
    return facetOf(face, [...new Set([...(names.get(cornerKey(cornersOf(face))) ?? []), ...own])].sort());
  });
  return { points, facets };
}

function* facesOf(blocks: readonly CellBlock[], joined: Int32Array): Generator<CellFace> {
  for (const block of blocks) {
    const { nodes, nodesPerCell, shape } = block;
    const faces = FACES[shape].map((face) => face.filter((node) => node < nodesPerCell));
    for (let start = 0; start < nodes.length; start += nodesPerCell) {
      for (const face of faces) yield { nodes: face.map((node) => joined[nodes[start + node]]), block };
    }
  }
}

/** Faces are matched in lists by their lowest corner, which hold little but the front between met and unmet cells. */
function outerFaces(blocks: readonly CellBlock[], joined: Int32Array): CellFace[] {
  const waiting = Array.from(joined, (): { corners: number[]; face: CellFace }[] | undefined => undefined);
  for (const face of facesOf(withoutRepeats(blocks, joined), joined)) {
    const corners = [...new Set(cornersOf(face))];
    if (corners.length < 3) continue;
    const list = (waiting[Math.min(...corners)] ??= []);
    const twin = list.findIndex(
      (other) => other.corners.length === corners.length && other.corners.every((at) => corners.includes(at)),
    );
    if (twin < 0) list.push({ corners, face });
    else list.splice(twin, 1);
  }
  return waiting.flatMap((list = []) => list.map(({ face }) => face));
}

/** A cell that is listed in two blocks, once for each of its groups, would cancel its own faces. */
function withoutRepeats(blocks: readonly CellBlock[], joined: Int32Array): readonly CellBlock[] {
  if (blocks.length === 1) return blocks;
  const seen = new Set<string>();
  return blocks.map((block) => {
    const kept: number[] = [];
    for (let start = 0; start < block.nodes.length; start += block.nodesPerCell) {
      const nodes = Array.from(block.nodes.subarray(start, start + block.nodesPerCell), (node) => joined[node]);
      const key = cornerKey(nodes);
      if (!seen.has(key)) kept.push(...nodes);
      seen.add(key);
    }
    return { ...block, nodes: new Uint32Array(kept) };
  });
}

/** The corners' interpolant, plus a bubble for each side's bulge and one for the centre's. Undefined if none bulges. */
function quadraticChart(nodes: readonly Vector[], count: number, straight: number): Chart | undefined {
  const corners = nodes.slice(0, count);
  const offset = (node: Vector, from: Vector): Vector => (distance(node, from) <= straight ? [0, 0, 0] : subtract(node, from));
  const bulges = corners.map((corner, side) => offset(nodes[count + side], between(corner, corners[(side + 1) % count], 0.5)));
  if (nodes.length === 9) bulges.push(offset(nodes[8], add(scale(corners.reduce(add), 1 / 4), scale(bulges.reduce(add), 1 / 2))));
  if (bulges.every((bulge) => bulge.every((value) => value === 0))) return undefined;
  const terms = [...corners, ...bulges];
  return (u, v) => {
    const [w, across, along] = [1 - u - v, 4 * u * (1 - u), 4 * v * (1 - v)];
    const weights =
      count === 3
        ? [w, u, v, 4 * w * u, 4 * u * v, 4 * v * w]
        : [
            (1 - u) * (1 - v),
            u * (1 - v),
            u * v,
            (1 - u) * v,
            across * (1 - v),
            along * u,
            across * v,
            along * (1 - u),
            across * along,
          ];
    const point: [number, number, number] = [0, 0, 0];
    for (let term = 0; term < terms.length; term++)
      for (let axis = 0; axis < 3; axis++) point[axis] += weights[term] * terms[term][axis];
    return point;
  };
}
