/** An ordinary study, posed on the box round its material. */
import { VOID, type BoundaryMesh } from '../../../geometry/boundary-mesh.ts';
import { readCellImage, type CellImage } from '../../../geometry/cell/cell-image.ts';
import { Lattice } from '../../../geometry/cell/lattice.ts';
import { particlesOf } from '../../../geometry/cell/packing.ts';
import { meshBodies, mesherOf } from '../../../geometry/mesh-bodies.ts';
import { selectBoundaries } from '../../../geometry/selectors.ts';
import { solidOf, type Made } from '../../../geometry/solids/solid-of.ts';
import { distanceTo, type Piece } from '../../../grid/cutting/cut-voxel.ts';
import type { Strains } from '../../../grid/elements/voxel.ts';
import { indexOf } from '../../../grid/grid.ts';
import type { Body, Box, Field, Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import { boxVectors } from '../../../model/resolve/cells.ts';
import { isSheet } from '../../../model/resolve/shapes.ts';
import type { Run } from '../../../model/results.ts';
import { clamp, largestOf, range } from '../../../numerics/arrays.ts';
import { add, boxDiagonal, distance, scale, subtract, ZERO } from '../../../numerics/vector.ts';
import { turnOf } from '../../common/orientation.ts';
import type { MeshedModel } from '../../method.ts';
import type { Shell } from '../posing/constituents.ts';
import { clashesOf, faceLawsOf, type FaceLaw } from './faces.ts';
import { lawOf, strainsOf, varyingFields, type BoxStudy, type Constituent, type Law } from './laws.ts';

/** A probe this far outside the material, as a share of the box's diagonal, counts as on its surface. */
const SLACK = 1e-6;

interface Contents {
  readonly constituents: readonly Constituent[];
  /** In the grid's coordinates, which start at the box's lower corner. */
  readonly pieces: readonly Piece[];
  readonly shells: readonly (readonly Shell[])[];
  readonly image: CellImage | undefined;
  /** How far the solids may lie from the shapes. */
  readonly deviation: number;
}

export class BoxProblem {
  readonly meshed: MeshedModel;
  readonly mesh: BoundaryMesh;
  readonly study: BoxStudy;
  readonly contents: Contents;
  readonly dimension: 2 | 3;
  readonly box: Box;
  readonly size: number;
  readonly lattice: Lattice;
  readonly strains: Strains;
  readonly faceLaws: readonly FaceLaw[];
  readonly clashes: ReturnType<typeof clashesOf>;
  /** These three are for each label. A hole has no law. */
  readonly laws: readonly (((point: Vector) => Law) | undefined)[];
  readonly graded: readonly (readonly Field[])[];
  readonly sources: readonly (readonly Field[])[];
  readonly pointSources: readonly { readonly at: Vector; readonly value: number; readonly label: number }[];
  readonly probes: readonly { readonly name: string; readonly at: Vector; readonly label: number }[];

  constructor(meshed: MeshedModel, study: BoxStudy, contents: Contents) {
    const { mesh } = meshed;
    [this.meshed, this.mesh, this.study, this.contents] = [meshed, mesh, study, contents];
    [this.dimension, this.box, this.size] = [mesh.dimension, mesh.box, boxDiagonal(mesh.box)];
    this.lattice = new Lattice(boxVectors(subtract(mesh.box.max, mesh.box.min), mesh.dimension));
    this.strains = strainsOf(study, mesh.dimension);
    this.faceLaws = faceLawsOf(meshed, study);
    this.clashes = clashesOf(mesh, this.faceLaws);
    const [{ constituents }, given] = [contents, study.type === 'elasticity' ? [] : study.sources];
    this.laws = constituents.map((each) => each.material && lawOf(study, each, mesh.dimension));
    this.graded = constituents.map(({ material }) => (material ? varyingFields(study, material) : []));
    this.sources = constituents.map(({ body, material }) =>
      given.flatMap((each) => (material && each.type === 'volume' && each.body === body ? [each.value] : [])),
    );
    const placed = ({ at, origin }: { at: Vector; origin: Body['origin'] }): number =>
      this.labelNear(at) ?? refuse(origin, 'This point lies in no material. Move it.');
    this.pointSources = given.flatMap((each) => (each.type === 'point' ? [{ ...each, label: placed(each) }] : []));
    this.probes = study.probes.map((probe) => {
      if (this.pointSources.some(({ at }) => distance(at, probe.at) <= SLACK * this.size))
        refuse(probe.origin, 'This is on a point source, where the field is infinite. Move it off.');
      return { ...probe, label: placed(probe) };
    });
  }

  get isElastic(): boolean {
    return this.study.type === 'elasticity';
  }

  /** On an interface, that of the later body. `reach` widens materials and narrows holes. */
  labelAt(point: Vector, reach = 1e-12 * this.size): number {
    const [{ pieces, constituents }, [x, y, z]] = [this.contents, subtract(point, this.box.min)];
    const piece = pieces.findLast(
      (each) => distanceTo(each, x, y, z, true) <= (constituents[each.label].material ? reach : -reach),
    );
    return piece?.label ?? this.groundAt(point, reach);
  }

  /** The label of a body at a point on or near it. */
  labelIn(body: number, point: Vector): number {
    const { pieces, constituents, image } = this.contents;
    if (image && body === 0) return this.groundAt(point, 1e-9 * this.size);
    const label = constituents.findIndex((each) => each.body === body);
    if (constituents[label + 1]?.body !== body) return label;
    const [x, y, z] = subtract(point, this.box.min);
    return label + Number(pieces.some((each) => each.label === label + 1 && distanceTo(each, x, y, z, true) <= 0));
  }

  /** The bodies on the sides of a face that have material, with the later one last. */
  bodiesBeside(face: number): number[] {
    const { back, front } = this.mesh.faces[face];
    return [back, front]
      .flatMap((region) => (region === VOID ? [] : [this.mesh.regions[region].body as number]))
      .toSorted((a, b) => a - b);
  }

  /** Of an image: a voxel with material, if one is within reach. */
  private groundAt(point: Vector, reach: number): number {
    const { image, constituents } = this.contents;
    if (!image) return 0;
    const labels = range(2 ** this.dimension).map((corner) => {
      const place = range(this.dimension).map((axis) =>
        clamp(Math.floor((point[axis] + ((corner >> axis) & 1 ? -reach : reach)) / image.voxelSize[axis]), 0, image.size[axis] - 1),
      );
      return 1 + image.phases[indexOf(image.size.slice(0, this.dimension), place)];
    });
    return labels.find((label) => constituents[label].material) ?? labels[0];
  }

  private labelNear(point: Vector): number | undefined {
    const slack = SLACK * this.size + this.contents.deviation;
    if (point.some((part, axis) => part < this.box.min[axis] - slack || part > this.box.max[axis] + slack)) return undefined;
    return [this.labelAt(point), this.labelAt(point, slack)].find((label) => this.laws[label]);
  }
}

/** Label 0 is the first body where that fills the box, and else the space round the bodies. Those of an image follow it. */
async function contentsOf({ model, mesh, files }: MeshedModel, run: Run): Promise<Contents> {
  const [{ bodies, dimension }, meshOf, slack] = [model, mesherOf(model, files, run), 1e-9 * boxDiagonal(mesh.box)];
  const fills = ({ min, max }: Box, shift: Vector = ZERO): boolean =>
    distance(add(min, shift), mesh.box.min) + distance(add(max, shift), mesh.box.max) <= slack;
  const first = bodies[0].shape;
  const image = first.type === 'image' ? await readCellImage(first, dimension, files) : undefined;
  if (
    image &&
    !fills({
      min: ZERO,
      max: [image.size[0] * image.voxelSize[0], image.size[1] * image.voxelSize[1], image.size[2] * image.voxelSize[2]],
    })
  )
    refuse(
      bodies[0].origin,
      'The material must fill just the box of this image, but a body reaches out of it, or a hole takes a whole side. Trim that body, or "crop" the image.',
    );
  const isFilled = (first.type === 'box' || first.type === 'rectangle') && !first.rotate && fills(first, first.translate);
  const constituents: Constituent[] = isFilled ? [] : [{ body: -1, material: undefined }];
  const [pieces, shells, solids] = [[] as Piece[], [] as Shell[][], [] as Made[]];
  for (const [body, { shape, material, coating, orientation }] of bodies.entries()) {
    const turn = turnOf(orientation);
    if (shape.type === 'image') {
      for (const phase of shape.phases.values()) constituents.push({ body, material: phase, turn });
      continue;
    }
    const faces = mesh.faces.filter((face) => face.bodies.includes(body));
    if (isSheet(shape) || (!material && faces.length > 0 && faces.every(({ sheet }) => sheet))) continue;
    if (coating && !material)
      refuse(bodies[body].origin, 'A hole cannot have a coating here. Draw the lining as a body, and the hole as a later one.');
    const own: Made[] = [];
    for (const particle of particlesOf(shape, dimension, files)) own.push(await solidOf(particle.shape, dimension, meshOf));
    const layers = [...(coating ? [{ material: coating.material, inset: 0 }] : []), { material, inset: coating?.thickness ?? 0 }];
    const labelled = layers.map((layer) => ({
      label: constituents.push({ body, material: layer.material, turn }) - 1,
      inset: layer.inset,
    }));
    for (const shell of labelled)
      for (const solid of shell.label > 0 ? own : []) pieces.push({ solid, shift: scale(mesh.box.min, -1), ...shell });
    if (labelled.at(-1)!.label > 0) shells.push(labelled);
    solids.push(...own);
  }
  return { constituents, pieces, shells, image, deviation: largestOf(solids, ({ deviation }) => deviation, mesh.deviation) };
}

/** The mesh of an image that is also a cell is only for showing, so its bodies are cut by each other here. */
export async function poseBox(given: MeshedModel, study: BoxStudy, run: Run): Promise<BoxProblem> {
  let meshed = given;
  if (given.mesh.cell) {
    const mesh = await meshBodies({ ...given.model, cell: undefined }, given.files, run);
    meshed = { ...given, mesh, boundaryFaces: selectBoundaries(given.model, mesh) };
  }
  return new BoxProblem(meshed, study, await contentsOf(meshed, run));
}
