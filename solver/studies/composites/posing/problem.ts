/** A study of a cell, posed: what every method starts from. */
import type { CellGeometry, CellParticle } from '../../../geometry/cell/cell-geometry.ts';
import { nearPairs, type NearPair } from '../../../geometry/cell/lattice.ts';
import { boxesMeet } from '../../../geometry/spatial/box-tree.ts';
import { cutGrid } from '../../../grid/cutting/cut-grid.ts';
import { cutImage } from '../../../grid/cutting/cut-image.ts';
import { distanceTo, type Piece } from '../../../grid/cutting/cut-voxel.ts';
import type { Partition, WantsWeights } from '../../../grid/cutting/partition.ts';
import { gridOver, indexOf, type Counts } from '../../../grid/grid.ts';
import { formatNumber } from '../../../model/format.ts';
import { LIMITS } from '../../../model/limits.ts';
import type { CellStudy, Model, Vector } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import { groupBy, largestOf, leastOf, range } from '../../../numerics/arrays.ts';
import {
  add,
  addScaled,
  boxCenter,
  boxCorners,
  boxDiagonal,
  cross,
  distance,
  dot,
  length,
  scale,
} from '../../../numerics/vector.ts';
import { IN_A_HOLE } from '../../common/warnings.ts';
import type { MeshedModel } from '../../method.ts';
import { FILM, makeupOf, resistancesOf, type Makeup } from './constituents.ts';
import { physicsOf, type Physics } from './physics.ts';

export interface Cutting {
  /** See `VoxelCutter`. */
  readonly accuracy: number;
  readonly wantsWeights?: WantsWeights;
  breathe(): Promise<void>;
}

export class CellProblem {
  readonly meshed: MeshedModel;
  readonly model: Model;
  readonly study: CellStudy;
  readonly geometry: CellGeometry;
  readonly makeup: Makeup;
  readonly physics: Physics;
  private found: { pieces?: Piece[]; overlap?: NearPair | null } = {};

  /** With `changed`, a variant of a problem that has been checked already. */
  constructor(meshed: MeshedModel, study: CellStudy, changed?: Pick<CellProblem, 'makeup' | 'physics'>) {
    [this.meshed, this.model, this.study, this.geometry] = [meshed, meshed.model, study, meshed.cell!];
    const { lattice } = this.geometry;
    this.makeup = changed?.makeup ?? makeupOf(this.model, this.geometry, resistancesOf(meshed, study.conditions));
    this.physics = changed?.physics ?? physicsOf(this.makeup.constituents, study, lattice.dimension, FILM * lattice.side);
    if (changed) return;
    this.checkImage();
    if (!this.physics.media.some(Boolean))
      refuse(study.origin, 'Nothing in this cell carries any flux or stress. Give a body or the background a material that does.');
    for (const { at, origin } of study.probes) {
      if (study.cellBoundary !== 'periodic' && lattice.fractionsOf(at).some((fraction) => Math.abs(fraction - 0.5) > 0.5 + 1e-9)) {
        refuse(origin, 'This point lies outside the cell, which does not repeat under a uniform "cellBoundary". Move it inside.');
      }
      if (!this.makeup.constituents[this.labelAt(at)].material) refuse(origin, IN_A_HOLE);
    }
  }

  /** Each shell of each copy that reaches into the cell. A body's outer shells all come before its inner ones, so that its cores unite. */
  get pieces(): readonly Piece[] {
    const { particles, lattice } = this.geometry;
    let count = 0;
    const shiftsOf = ({ solid, shape, joints }: CellParticle): Vector[] => {
      const corners = boxCorners(solid.box).map((corner) => lattice.fractionsOf(corner));
      const least = range(lattice.dimension).map((axis) => leastOf(corners, (corner) => -corner[axis]) + 1e-12);
      const most = range(lattice.dimension).map((axis) => largestOf(corners, (corner) => 1 - corner[axis], -Infinity) - 1e-12);
      count += most.reduce((product, end, axis) => product * (Math.floor(end) - Math.ceil(least[axis]) + 1), 1);
      if (count > 4 * LIMITS.particles)
        refuse(shape.origin, 'This is far larger than the cell, so that too many of its copies reach in. Check the units of both.');
      // One endless copy stands for all those in line with it.
      const across = (shift: Vector): string =>
        joints
          .reduce((left, joint) => addScaled(left, joint, -dot(left, joint) / dot(joint, joint)), shift)
          .map((part) => Math.round((1e6 * part) / lattice.side + 0.3))
          .join();
      return [...new Map(lattice.shiftsBetween(least, most).map((shift) => [across(shift), shift])).values()];
    };
    return (this.found.pieces ??= [...groupBy(particles.keys(), (index) => particles[index].body).values()].flatMap((own) => {
      const shifts = own.map((index) => shiftsOf(particles[index]));
      return this.makeup.shells[own[0]].flatMap((_, depth) =>
        own.flatMap((index, place) =>
          shifts[place].map((shift) => ({ solid: particles[index].endless, shift, ...this.makeup.shells[index][depth] })),
        ),
      );
    }));
  }

  /** On an interface, that of the later body, unless it is a hole or a film. */
  labelAt(point: Vector): number {
    const { lattice, image } = this.geometry;
    const [[x, y, z], slack] = [lattice.wrapped(point), 1e-12 * lattice.side];
    const { constituents } = this.makeup;
    const piece = this.pieces.findLast((each) => {
      const { material, resistance } = constituents[each.label];
      return !resistance && distanceTo(each, x, y, z, true) <= (material ? slack : -slack);
    });
    if (piece || !image) return piece?.label ?? 0;
    const place = [x, y, z].map((coordinate, axis) =>
      axis < lattice.dimension ? Math.floor(coordinate / image.voxelSize[axis] + 1e-9) : 0,
    );
    return place.every((index, axis) => index < image.size[axis]) ? 1 + image.phases[indexOf(image.size, place)] : 0;
  }

  /** For each of the cell's vectors, whether nothing changes along it. */
  get flatAxes(): boolean[] {
    const { lattice, particles, image } = this.geometry;
    return lattice.vectors.map((vector, axis) => {
      const isAlong = (joint: Vector): boolean => length(cross(joint, vector)) < 1e-9 * length(joint) * length(vector);
      const isImageFlat = !image || (image.size[axis] === 1 && length(vector) < (1 + 1e-9) * image.voxelSize[axis]);
      return isImageFlat && particles.every(({ joints }) => joints.some(isAlong));
    });
  }

  /** Two particles that may overlap, copies included: for circles and spheres, that do. They may touch. */
  get overlap(): NearPair | undefined {
    if (this.found.overlap !== undefined) return this.found.overlap ?? undefined;
    const { particles, lattice } = this.geometry;
    const slack = 1e-12 * lattice.side;
    const centers = particles.map(({ solid }) => boxCenter(solid.box));
    const reach = largestOf(particles, ({ ball, solid }) => (ball ? 2 * ball.radius : boxDiagonal(solid.box)));
    const mayOverlap = ({ first, second, shift }: NearPair): boolean => {
      const [a, b, { shape }] = [particles[first], particles[second], this.model.bodies[particles[first].body]];
      if (a.ball && b.ball) return distance(a.ball.center, add(b.ball.center, shift)) < a.ball.radius + b.ball.radius - slack;
      if (a.body === b.body && shape.type === 'packing') return false;
      const thickness: Vector = [0, 0, lattice.dimension === 2 ? lattice.side : 0];
      const moved = {
        min: add(add(b.solid.box.min, shift), scale(thickness, -1)),
        max: add(add(b.solid.box.max, shift), thickness),
      };
      return boxesMeet(a.solid.box, moved, -slack);
    };
    // A particle that is much longer than the cell is wide need not be searched for.
    const isHuge = lattice.duals.reduce((copies, dual) => copies * (1 + reach * length(dual)), 1) > 1e4;
    const self = { first: 0, second: 0, shift: lattice.vectors[0] };
    return (this.found.overlap = isHuge ? self : (nearPairs(lattice, centers, reach).find(mayOverlap) ?? null)) ?? undefined;
  }

  /** Such as `"fibre"`, or `particle 12 of "fibres"`. */
  nameOf(particle: number): string {
    const { body, number } = this.geometry.particles[particle];
    return `${number > 0 ? `particle ${number} of ` : ''}${quoted(this.model.bodies[body].name)}`;
  }

  async partition(counts: Counts, cutting: Cutting): Promise<Partition> {
    const { lattice, image } = this.geometry;
    const grid = gridOver(lattice, counts);
    const ground = image && (await cutImage(image, grid, cutting.breathe, cutting.wantsWeights));
    // Along a flat axis a thin slice tells all, and keeps the voxels from being long.
    const [shortest, flat] = [leastOf(grid.edges, length), this.flatAxes];
    const edges = grid.edges.map((edge, axis) => (flat[axis] && counts[axis] === 1 ? scale(edge, shortest / length(edge)) : edge));
    return cutGrid({ ...cutting, grid: { counts, edges }, pieces: this.pieces, ground });
  }

  private checkImage(): void {
    const { lattice, image } = this.geometry;
    if (!image) return;
    const extent = range(lattice.dimension).map((axis) => image.size[axis] * image.voxelSize[axis]);
    if (lattice.vectors.every((vector, axis) => vector[axis] === length(vector) && vector[axis] > (1 - 1e-9) * extent[axis]))
      return;
    const cause = `The cell must be a box that holds the whole image, which measures ${extent.map((side) => formatNumber(side)).join(' x ')} m.`;
    refuse(this.model.cell!.origin, `${cause} Remove the cell, or give the image a "crop".`);
  }
}

/** The last problem that was posed, since choosing a method and solving each ask for it. */
const posed = new WeakMap<CellStudy, CellProblem>();

export function poseCell(meshed: MeshedModel, study: CellStudy): CellProblem {
  if (posed.get(study)?.meshed !== meshed) posed.set(study, new CellProblem(meshed, study));
  return posed.get(study)!;
}
