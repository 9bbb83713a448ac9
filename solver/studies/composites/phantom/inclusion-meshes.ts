/** The meshes of the `phantom` rule: one for each piece of a body, as fine as the grid, and a surface for a coat thinner than that. */
import { NORMAL, setNormal } from '../../../geometry/solids/solid.ts';
import { boxesMeet } from '../../../geometry/spatial/box-tree.ts';
import { distanceTo, type Piece } from '../../../grid/cutting/cut-voxel.ts';
import { meshRegion, type RegionMesh } from '../../../grid/cutting/simplex-mesh.ts';
import { Laminator } from '../../../grid/elements/laminate.ts';
import { boxRule, simplexRule, type PhantomMesh } from '../../../grid/elements/substitution.ts';
import { unpacked } from '../../../grid/elements/voxel.ts';
import { gridOver, type Counts } from '../../../grid/grid.ts';
import type { Box, Vector } from '../../../model/model.ts';
import { largestOf, leastOf, range } from '../../../numerics/arrays.ts';
import { eigenpairs, largestEntry, plus, scaled, submatrix, type Rows } from '../../../numerics/small-matrix.ts';
import { add, addScaled, boxCorners, length, scale, ZERO } from '../../../numerics/vector.ts';
import type { CellProblem } from '../posing/problem.ts';

/** What the meshes need of a cell, or of a box. Label 0 is the host. */
export interface Host extends Pick<CellProblem, 'pieces'> {
  readonly geometry: Pick<CellProblem['geometry'], 'lattice' | 'image'>;
  readonly makeup: Pick<CellProblem['makeup'], 'shells'>;
  readonly physics: Pick<CellProblem['physics'], 'media' | 'size' | 'isComplex' | 'strains'>;
}

/** Why phantom terms cannot be used, to follow "as"; undefined if they can. */
export function phantomObstacle({ physics, geometry, makeup }: Host): string | undefined {
  const { media, size } = physics;
  if (geometry.image) return 'an image has no inclusion meshes';
  if (physics.isComplex) return 'the materials are lossy';
  const isStiffer = (label: number, host: Rows | undefined): boolean =>
    media[label] !== undefined &&
    host !== undefined &&
    eigenpairs(submatrix(plus(media[label], host, -1), range(size))).values[0] >= -1e-12 * largestEntry(host);
  const isFit = makeup.shells.every((shells) =>
    shells.every(({ label }, depth) => isStiffer(label, media[0]) && (depth === 0 || isStiffer(shells[0].label, media[label]))),
  );
  return isFit ? undefined : 'a body or a coat is softer than what it replaces, which would make the matrix indefinite';
}

export const exactInstead = (obstacle: string): string =>
  `The cut rule "exact", which is the limit of "phantom" for fine inclusion meshes, was used in its place, as ${obstacle}.`;

const boxOfPiece = ({ solid, shift }: Piece): Box => ({ min: add(solid.box.min, shift), max: add(solid.box.max, shift) });

/** Of what `covers` leave of a piece in the cell. `margin` is in spacings. */
function meshOf(
  { geometry: { lattice } }: Host,
  counts: Counts,
  piece: Piece,
  covers: readonly Piece[],
  margin: number,
): RegionMesh & { edges: Vector[] } {
  const corners = boxCorners(boxOfPiece(piece)).map((corner) => lattice.fractionsOf(corner));
  const from = counts.map((count, axis) => Math.max(0, leastOf(corners, (corner) => corner[axis]) - margin / count));
  const to = counts.map((count, axis) => Math.min(1, largestOf(corners, (corner) => corner[axis]) + margin / count));
  const own = counts.map((count, axis) => Math.max(1, Math.ceil((to[axis] - from[axis]) * count - 1e-9)));
  const edges = lattice.vectors.map((vector, axis) => scale(vector, (to[axis] - from[axis]) / own[axis]));
  const levelAt = ([x, y, z]: Vector): number => {
    let [level, [a, b, c]] = [distanceTo(piece, x, y, z, true), NORMAL];
    for (const cover of covers) {
      const depth = -distanceTo(cover, x, y, z, true);
      if (depth > level) [level, a, b, c] = [depth, -NORMAL[0], -NORMAL[1], -NORMAL[2]];
    }
    setNormal(a, b, c);
    return Math.max(-lattice.side, Math.min(lattice.side, level));
  };
  return { ...meshRegion(lattice.at(from), { counts: own, edges }, levelAt), edges };
}

/** `media` are those of the system, and none is a hole. */
export function inclusionMeshes(problem: Host, counts: Counts, media: readonly Rows[]): PhantomMesh[] {
  const { geometry, makeup, physics } = problem;
  const spacing = leastOf(gridOver(geometry.lattice, counts).edges, length);
  const thin = makeup.shells.filter((shells) => shells.length === 2 && shells[1].inset < spacing);
  const [coats, cores] = [new Map(thin.map(([coat, core]) => [coat.label, core])), new Set(thin.map(([, core]) => core.label))];
  // Under a thin coat the core fills the whole shape.
  const pieces = problem.pieces.filter(({ label }) => !cores.has(label));
  const laminator = new Laminator(physics.strains);
  const alongSurface = (label: number, normal: Vector): Rows =>
    unpacked(
      laminator.medium(
        [
          { medium: media[label], fraction: 1 },
          { medium: undefined, fraction: 0 },
        ],
        normal,
      ),
      physics.strains.length,
    );
  return pieces.flatMap((piece, index) => {
    const isNear = (other: Piece): boolean => other !== piece && boxesMeet(boxOfPiece(piece), boxOfPiece(other), spacing);
    const [covers, core] = [pieces.slice(index + 1).filter(isNear), coats.get(piece.label)];
    const { nodes, boxes, simplices, edges } = meshOf(problem, counts, piece, covers, 0);
    const [medium, rule] = [plus(media[core?.label ?? piece.label], media[0], -1), boxRule(edges)];
    const elements = [
      ...boxes.map((own) => ({ nodes: own, rule, medium })),
      ...simplices.map((own) => ({ nodes: own, rule: simplexRule(own.map((node) => nodes[node])), medium })),
    ];
    if (!core) return [{ nodes, elements }];
    const skin = meshOf(problem, counts, piece, [], 0.45);
    const earlier = pieces.slice(0, index).filter((other) => other.label === piece.label && isNear(other));
    const facets = skin.facets.flatMap((own) => {
      const corners = own.map((node) => skin.nodes[node]);
      const [x, y, z] = corners.reduce((sum, corner) => addScaled(sum, corner, 1 / own.length), ZERO);
      const level = distanceTo(piece, x, y, z, true);
      const normal: Vector = [NORMAL[0], NORMAL[1], NORMAL[2]];
      const isUnder = (other: Piece, slack: number): boolean => distanceTo(other, x, y, z, true) < level + slack * spacing;
      if (covers.some((other) => isUnder(other, 1e-9)) || earlier.some((other) => isUnder(other, -1e-9))) return [];
      return [
        {
          nodes: own,
          rule: simplexRule(corners),
          medium: scaled(plus(alongSurface(piece.label, normal), alongSurface(core.label, normal), -1), core.inset),
        },
      ];
    });
    return [
      { nodes, elements },
      { nodes: skin.nodes, elements: facets },
    ];
  });
}
