/**
 * The last step of meshing in 3D: from faces that know which body is on each side, to connected regions.
 * A shell of positive volume is the outside of a region; any other (a cavity, a loose sheet)
 * belongs to the smallest such shell of its body that encloses it.
 */
import type { Box, Model, Vector } from '../../model/model.ts';
import { refuse } from '../../model/refusal.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { boxAround } from '../../numerics/vector.ts';
import { VOID, type BoundaryMesh, type Element, type Face, type Region } from '../boundary-mesh.ts';
import { boxesMeet } from './box-tree.ts';
import { boxOfCells, chartOf, referenceCenter } from './charts.ts';
import { findShells, type Shell } from './shells.ts';
import { SurfaceTree } from './surface-tree.ts';

/** The owner of space that lies in no body. */
export const OUTSIDE = -1;

/** `back` and `front` are the bodies that win on each side, holes included, as indices into `Model.bodies`, or `OUTSIDE`. */
export interface OwnedFace extends Omit<Face, 'box'> {
  /** Measured on the charts if it is not given. */
  readonly box?: Box;
}

/** Conforming elements, oriented alike on each face. */
export interface OwnedSurface {
  readonly vertices: readonly Vector[];
  readonly elements: readonly Element[];
  readonly faces: readonly OwnedFace[];
  readonly deviation: number;
  readonly warnings: readonly string[];
}

/** What fills a side; undefined where nothing does. */
type Filling = Region['body'] | undefined;
type RegionShell = Shell<Region['body']>;

function fillingOf(model: Model, owner: number): Filling {
  if (owner === OUTSIDE) return model.background && 'background';
  return model.bodies[owner].material && owner;
}

/** False for a face with no material on either side, or the same body on both unless it is a sheet. */
export function isKept(model: Model, face: Pick<OwnedFace, 'back' | 'front' | 'sheet'>): boolean {
  const [back, front] = [fillingOf(model, face.back), fillingOf(model, face.front)];
  return back !== front || (face.sheet && back !== undefined);
}

/** Drops the faces that are not kept and the vertices that nothing uses, and splits a face that borders several regions. */
export function connectRegions(model: Model, surface: OwnedSurface): BoundaryMesh {
  const kept = surface.elements.filter(({ face }) => isKept(model, surface.faces[face]));
  if (kept.length === 0) {
    const cause = 'No surface is left that borders a material.';
    refuse(
      { path: ['bodies'], place: 'bodies' },
      `${cause} Give a body a material or the model a background, and put holes after what they cut.`,
    );
  }
  const fillings = kept.flatMap(({ face }) =>
    [surface.faces[face].back, surface.faces[face].front].map((owner) => fillingOf(model, owner)),
  );
  const { regions, regionOfSide } = findRegions(surface.vertices, kept, findShells(surface.vertices, kept, fillings));

  const used = [...new Set(kept.flatMap((element) => element.vertices))];
  const renumbered = new Map(used.map((vertex, index) => [vertex, index]));
  const pieces = groupBy(kept.keys(), (index) => `${kept[index].face} ${regionOfSide[2 * index]} ${regionOfSide[2 * index + 1]}`);
  const piecesOfFace = groupBy(pieces.values(), ([first]) => kept[first].face);
  const faces: Face[] = [];
  const elements: Element[] = [];
  for (const [source, parts] of [...piecesOfFace].sort(([a], [b]) => a - b)) {
    const { bodies, groups, sheet, box } = surface.faces[source];
    for (const part of parts) {
      const cells = part.map((index) => kept[index]);
      for (const { vertices, chart } of cells) {
        elements.push({ face: faces.length, vertices: vertices.map((vertex) => renumbered.get(vertex)!), chart });
      }
      const [back, front] = [regionOfSide[2 * part[0]], regionOfSide[2 * part[0] + 1]];
      faces.push({
        back,
        front,
        bodies,
        groups,
        sheet,
        box: box && parts.length === 1 ? box : boxOfCells(surface.vertices, cells),
      });
    }
  }
  const vertices = used.map((vertex) => surface.vertices[vertex]);
  const { deviation } = surface;
  const warnings = [...surface.warnings, ...idleBodies(model, faces, regions)];
  return { dimension: 3, vertices, elements, faces, regions, box: boxAround(faces.map(({ box }) => box)), deviation, warnings };
}

/** A sentence for each body that has left no trace, which is seldom what was meant. */
function idleBodies(model: Model, faces: readonly Face[], regions: readonly Region[]): string[] {
  const [filled, drawn] = [new Set(regions.map(({ body }) => body)), new Set(faces.flatMap(({ bodies }) => bodies))];
  return model.bodies.flatMap(({ origin, material }, body) => {
    if ((material ? filled : drawn).has(body)) return [];
    const cause = material
      ? 'later bodies cover all of it, or its Booleans leave nothing'
      : 'it borders no material, or a later body covers it';
    return [`${origin.place} takes no part in the model: ${cause}.`];
  });
}

function findRegions(
  points: readonly Vector[],
  elements: readonly Element[],
  shells: readonly RegionShell[],
): { regions: Region[]; regionOfSide: Int32Array } {
  const regions: Region[] = [];
  const regionOfSide = new Int32Array(2 * elements.length).fill(VOID);
  const assign = (shell: RegionShell, region: number): void => shell.sides.forEach((side) => (regionOfSide[side] = region));
  const rank = (filling: Region['body']): number => (filling === 'background' ? Infinity : filling);
  for (const [body, own] of [...groupBy(shells, ({ filling }) => filling)].sort(([a], [b]) => rank(a) - rank(b))) {
    const unbounded = body === 'background' ? regions.push({ body, unbounded: true }) - 1 : undefined;
    const outer = own.filter(({ volume }) => volume > 0).map((shell) => {
      const region = regions.push({ body, unbounded: false }) - 1;
      assign(shell, region);
      return { region, volume: shell.volume, encloses: enclosureOf(points, elements, shell) };
    });
    outer.sort((a, b) => a.volume - b.volume);
    for (const shell of own.filter(({ volume }) => volume <= 0)) {
      const alone = unbounded === undefined && outer.length === 1;
      const region = alone ? outer[0].region : (outer.find(({ encloses }) => encloses(shell.sides[0]))?.region ?? unbounded);
      if (region === undefined) throw new Error(`A shell of body ${body} lies in no piece of it`);
      assign(shell, region);
    }
  }
  return { regions, regionOfSide };
}

/** Tells whether a side of an element, which is not in the shell, lies inside it. */
function enclosureOf(points: readonly Vector[], elements: readonly Element[], shell: RegionShell): (side: number) => boolean {
  const sides = new Set(shell.sides);
  const cells = shell.sides.filter((side) => !sides.has(side ^ 1)).map((side) => elements[side >> 1]);
  let box: Box | undefined;
  let tree: SurfaceTree | undefined;
  return (side) => {
    if (sides.has(side ^ 1)) return false;
    const point = chartOf(points, elements[side >> 1])(...referenceCenter(elements[side >> 1]));
    box ??= boxOfCells(points, cells);
    return boxesMeet(box, { min: point, max: point }) && (tree ??= new SurfaceTree(points, cells)).encloses(point);
  };
}
