/** The particles of a packing, each as an ordinary shape. */
import { readTable } from '../../formats/table.ts';
import { formatNumber } from '../../model/format.ts';
import { LIMITS } from '../../model/limits.ts';
import type { LatticeName, Model, Packing, ProjectFiles, Shape, Vector } from '../../model/model.ts';
import { listed, quoted } from '../../model/places.ts';
import { originOfKey, refuse, type Origin } from '../../model/refusal.ts';
import { unitVectors } from '../../model/resolve/cells.ts';
import { range } from '../../numerics/arrays.ts';
import { add, addScaled, boxOf, cross, length, normalize, subtract, ZERO } from '../../numerics/vector.ts';
import { lengthsIn } from '../length-columns.ts';
import { motionOf, move } from '../placement.ts';
import { Lattice } from './lattice.ts';
import { randomPacking } from './random-packing.ts';

export interface Ball {
  readonly center: Vector;
  readonly radius: number;
}

export interface Particle {
  readonly shape: Shape;
  /** Turns x onto the axis of a packing's fibre or spheroid. */
  readonly alignment?: Shape['rotate'];
}

type PackingShape = Extract<Shape, { type: 'packing' }>;

/** In fractions of the unit, and the distance between neighbours in spacings. */
const SITES: Readonly<Record<LatticeName, { readonly sites: readonly Vector[]; readonly nearest: number }>> = {
  square: { sites: [ZERO], nearest: 1 },
  hexagonal: { sites: [ZERO], nearest: 1 },
  'simple-cubic': { sites: [ZERO], nearest: 1 },
  'body-centered-cubic': { sites: [ZERO, [0.5, 0.5, 0.5]], nearest: Math.sqrt(3) / 2 },
  'face-centered-cubic': { sites: [ZERO, [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]], nearest: Math.SQRT1_2 },
};

/** A cell may miss the lattice by this share of a spacing, as where a square root is rounded. The lattice is then fitted to it. */
const MISFIT = 2e-3;

function regularBalls(packing: Extract<Packing, { kind: 'regular' }>, cell: Lattice, origin: Origin): Ball[] {
  const unit = new Lattice(unitVectors(packing.lattice, packing.spacing));
  const { sites, nearest } = SITES[packing.lattice];
  const fitted = cell.vectors.map((vector) => {
    const steps = unit.fractionsOf(vector);
    const site = sites.find((each) =>
      steps.every((step, axis) => Math.abs(step - each[axis] - Math.round(step - each[axis])) < MISFIT),
    );
    if (site) return unit.at(steps.map((step, axis) => site[axis] + Math.round(step - site[axis])));
    return refuse(
      originOfKey(origin, 'spacing'),
      'This lattice does not repeat with the cell. Make the cell a whole number of its units, or remove the cell.',
    );
  });
  const whole = new Lattice(fitted);
  const count = Math.round((sites.length * whole.volume) / unit.volume);
  if (!(count >= 1 && count <= LIMITS.particles)) {
    refuse(
      originOfKey(origin, 'spacing'),
      `The cell would hold ${count} sites, and the limits are 1 and ${LIMITS.particles}. Remove the cell: one unit gives the same result.`,
    );
  }
  const corners = whole.shiftsBetween([0, 0, 0], [1, 1, 1]).map((corner) => unit.fractionsOf(corner));
  const ends = (pick: (...values: number[]) => number, slack: number): number[] =>
    range(cell.dimension).map((axis) => pick(...corners.map((corner) => corner[axis])) + slack);
  const fractions = unit
    .shiftsBetween(ends(Math.min, -1), ends(Math.max, 1))
    .flatMap((shift) => sites.map((site) => whole.fractionsOf(add(shift, unit.at(site)))))
    .filter((site) => site.every((fraction) => fraction > -1e-9 && fraction < 1 - 1e-9));
  const unitBall = cell.dimension === 2 ? Math.PI : (4 * Math.PI) / 3;
  const radius = packing.radius ?? ((packing.fraction! * cell.volume) / (count * unitBall)) ** (1 / cell.dimension);
  const touching = (sites.length * unitBall * ((nearest * packing.spacing) / 2) ** cell.dimension) / unit.volume;
  if (packing.fraction !== undefined && packing.fraction > touching + 1e-4) {
    refuse(
      originOfKey(origin, 'fraction'),
      `On this lattice particles overlap above a fraction of ${formatNumber(touching, 4)}. Lower it, or give a "radius".`,
    );
  }
  return fractions.map((site) => ({ center: cell.at(site), radius }));
}

function listedBalls(
  { file, unit }: Extract<Packing, { kind: 'listed' }>,
  dimension: 2 | 3,
  files: ProjectFiles,
  shape: Origin,
): Ball[] {
  const origin = originOfKey(shape, 'file');
  const bytes = files.get(file) ?? refuse(origin, `The file ${quoted(file)} is not in the project. Import it again.`);
  const names = [...'xyz'.slice(0, dimension), 'radius'];
  const { columns = [] } = readTable(bytes, origin) ?? {};
  const named = (name: string): (typeof columns)[number] | undefined =>
    columns.find((column) => column.name.trim().toLowerCase() === name);
  if (dimension === 2 && named('z')?.values.some((value) => value !== named('z')!.values[0])) {
    refuse(origin, 'This table lists spheres, as its z varies, but the model is 2D. Remove the column, or make the model 3D.');
  }
  const [radii, x, y, z] = [names.at(-1)!, ...names.slice(0, -1)].map((name) => {
    const column =
      named(name) ?? refuse(origin, `This table has no column ${quoted(name)}. Its header must name ${listed(names)}.`);
    return lengthsIn(column, unit, origin);
  });
  if (radii.length > LIMITS.particles)
    refuse(origin, `This lists ${radii.length} particles, past the limit of ${LIMITS.particles}. Use a smaller cell.`);
  return range(radii.length).map((row) => {
    const center: Vector = [x[row], y[row], z?.[row] ?? 0];
    if (radii[row] >= LIMITS.smallestLength && Math.max(radii[row], length(center)) <= LIMITS.largestLength)
      return { center, radius: radii[row] };
    return refuse(
      origin,
      `Particle ${row + 1} of this table needs a position and a positive radius. Fill in its row, or remove it.`,
    );
  });
}

function alignmentOf(axis: Vector): NonNullable<Shape['rotate']> {
  const across = cross([1, 0, 0], axis);
  return { axis: length(across) > 0 ? normalize(across) : [0, 0, 1], angle: Math.atan2(length(across), axis[0]) };
}

const ballShape = (ball: Ball, dimension: 2 | 3, origin: Origin): Shape => ({
  type: dimension === 2 ? 'circle' : 'sphere',
  ...ball,
  origin,
});

function packed(shape: PackingShape, dimension: 2 | 3, files: ProjectFiles, cell: Lattice | undefined): Particle[] {
  const { packing, origin, translate = ZERO } = shape;
  if (packing.kind !== 'random') {
    const balls = packing.kind === 'listed' ? listedBalls(packing, dimension, files, origin) : regularBalls(packing, cell!, origin);
    const motion = motionOf(shape, () =>
      boxOf(balls.flatMap(({ center, radius }) => [-radius, radius].map((by) => add(center, [by, by, by])))),
    );
    return balls.map(({ center, radius }) => ({ shape: ballShape({ center: move(motion, center), radius }, dimension, origin) }));
  }
  return randomPacking(packing, cell!, origin).map(({ center: unmoved, radius, half, axis }) => {
    const [center, alignment] = [add(unmoved, translate), alignmentOf(axis)];
    if (packing.particle === 'sphere') return { shape: ballShape({ center, radius }, dimension, origin) };
    if (packing.particle === 'cylinder') {
      return {
        shape: { type: 'cylinder', from: addScaled(center, axis, -half), to: addScaled(center, axis, half), radius, origin },
        alignment,
      };
    }
    const radii: Vector = [half, radius, dimension === 3 ? radius : 0];
    return { shape: { type: dimension === 2 ? 'ellipse' : 'ellipsoid', center, radii, rotate: alignment, origin }, alignment };
  });
}

/** Any other shape is one particle. Only a listed packing does without a cell. */
export function particlesOf(shape: Shape, dimension: 2 | 3, files: ProjectFiles, cell?: Lattice): Particle[] {
  return shape.type === 'packing' ? packed(shape, dimension, files, cell) : [{ shape }];
}

/** Undefined for any other shape. */
export function ballOf(shape: Shape): Ball | undefined {
  if (shape.type !== 'circle' && shape.type !== 'sphere') return undefined;
  const { center, radius, rotate, translate = ZERO } = shape;
  if (!rotate?.about || length(subtract(rotate.about, center)) === 0) return { center: add(center, translate), radius };
  return {
    center: move(
      motionOf(shape, () => ({ min: center, max: center })),
      center,
    ),
    radius,
  };
}

/** A model without a cell, with each packing as the union of its particles. */
export function withUnpackedBodies(model: Model, files: ProjectFiles): Model {
  const unpacked = (shape: Shape): Shape => ({
    type: 'union',
    of: particlesOf(shape, model.dimension, files).map((particle) => particle.shape),
    origin: shape.origin,
  });
  if (!model.bodies.some(({ shape }) => shape.type === 'packing')) return model;
  return {
    ...model,
    bodies: model.bodies.map((body) => (body.shape.type === 'packing' ? { ...body, shape: unpacked(body.shape) } : body)),
  };
}
