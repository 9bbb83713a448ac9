/** A flow as both of its solvers start from it. Inside them, pressures and forces are per density. */
import type { FlowStudy } from '../../model/dynamics.ts';
import { formatPoint } from '../../model/format.ts';
import type { Field, Material, Model } from '../../model/model.ts';
import { quoted } from '../../model/places.ts';
import { Random } from '../../model/random.ts';
import { refuse, type Origin } from '../../model/refusal.ts';
import type { Run } from '../../model/results.ts';
import type { Problem } from '../common/marching/level.ts';
import { DERIVATIVE_SLACK, problemOf, type Layout } from '../common/marching/problem.ts';
import { refuseProperty } from '../common/stiffness.ts';
import type { MeshedModel } from '../method.ts';
import type { Point } from './arcs.ts';
import { WallMotion, type Corner } from './wall-motion.ts';
import { wallsOf, type Walls } from './walls.ts';

export interface Fluid {
  /** 1 where a Stokes flow has none. */
  readonly density: number;
  /** Kinematic. */
  readonly viscosity: number;
  /** That over the permeability, or 0. */
  readonly drag: number;
}

export interface FlowProblem extends Problem<FlowStudy> {
  readonly fluid: Fluid;
  readonly walls: Walls;
  readonly motion: WallMotion;
  /** In the coordinates of the walls, with the witnesses after them. */
  readonly probes: readonly Point[];
  readonly gauge: Point | undefined;
  /** Those at which the stress is unbounded. */
  readonly singular: readonly Corner[];
  /** The uniform part of the body force per density, if there is any. A pressure balances it exactly, and it moves nothing. */
  readonly weight: ((t: number) => Point) | undefined;
  /** The rest of it, along an axis. */
  readonly force: ((axis: number, x: number, y: number, t: number) => number) | undefined;
}

const WITNESSES = 12;

const LAYOUT: Layout = {
  fields: [
    { key: 'velocity', unit: 'm/s', components: 2, slack: 1 },
    { key: 'pressure', unit: 'Pa', components: 1, slack: DERIVATIVE_SLACK },
    { key: 'vorticity', unit: '1/s', components: 1, slack: DERIVATIVE_SLACK },
  ],
  boundaries: [
    { key: 'force', unit: 'N/m', components: 2, slack: 1 },
    { key: 'torque', unit: 'N m/m', components: 1, slack: 1 },
    { key: 'flowRate', unit: 'm^2/s', components: 1, slack: 1 },
    { key: 'meanPressure', unit: 'Pa', components: 1, slack: DERIVATIVE_SLACK },
  ],
};

/** A point this near a wall, against the model's size, lies on it. */
export const ON_WALL = 1e-6;
const KEYS = ['density', 'viscosity', 'darcyPermeability'];

function constantsOf(material: Material): (number | undefined)[] {
  return KEYS.map((key) => {
    const field = material.properties[key] as Field | undefined;
    if (field && field.constant === undefined) refuseProperty(material, key, 'A flow needs one value throughout. Give a constant.');
    return field?.constant;
  });
}

function fluidOf({ bodies }: Model, { regions }: MeshedModel['mesh']): Fluid {
  const [first, ...others] = regions.map(({ body }) => bodies[body as number].material!);
  const [density = 1, viscosity, permeability = Infinity] = constantsOf(first);
  for (const other of others) {
    const key = KEYS.find((_, index) => constantsOf(other)[index] !== constantsOf(first)[index]);
    const cause = `This differs from that of ${quoted(first.name)}, and a flow has one fluid throughout.`;
    if (key) refuseProperty(other, key, `${cause} Give all bodies one material. An obstacle is a hole: a body with none.`);
  }
  return { density, viscosity: viscosity! / density, drag: viscosity! / density / permeability };
}

function forcesOf(
  meshed: MeshedModel,
  study: FlowStudy,
  { center }: Walls,
  { density }: Fluid,
): Pick<FlowProblem, 'force' | 'weight'> {
  const vectors = study.sources.flatMap((source) => {
    if (source.type !== 'body-force') return [];
    if (source.body !== undefined && meshed.mesh.regions.some(({ body }) => body !== source.body))
      refuse(source.origin, 'In a flow a body force acts in all the fluid. Remove "body", and let its formula fade out smoothly.');
    return [source.value];
  });
  const [force, weight] = [true, false].map((varies): FlowProblem['force'] => {
    const parts = [0, 1].map((axis) =>
      vectors.map((value) => value[axis]).filter(({ variesInSpace, constant }) => variesInSpace === varies && constant !== 0),
    );
    if (parts.flat().length === 0) return undefined;
    return (axis, x, y, t) => {
      let sum = 0;
      for (const part of parts[axis]) sum += part.at(x + center[0], y + center[1], 0, t);
      return sum / density;
    };
  });
  return { force, weight: weight && ((t): Point => [weight(0, 0, 0, t), weight(1, 0, 0, t)]) };
}

/** Points all over the fluid, clear of singular corners. Without them a lone probe of a steady flow could hold still by chance. */
function witnessesOf({ outline, sides, size }: Walls, singular: readonly Corner[]): Point[] {
  const random = new Random(1);
  const points: Point[] = [];
  for (let tries = 0; tries < 100 * WITNESSES && points.length < WITNESSES; tries++) {
    const point: Point = [random.between(-0.5, 0.5) * sides[0], random.between(-0.5, 0.5) * sides[1]];
    if (outline.holds(...point, 0) && !isAtCorner(singular, point, size, 0.15)) points.push(point);
  }
  return points;
}

export function poseFlow(meshed: MeshedModel, study: FlowStudy, run: Run): FlowProblem {
  const [fluid, walls] = [fluidOf(meshed.model, meshed.mesh), wallsOf(meshed, study)];
  const motion = new WallMotion(walls, study);
  const singular = motion.corners.filter(({ isJump, angle }) => isJump || angle > Math.PI + 0.2);
  const placed = ({ at, origin }: { at: readonly number[]; origin: Origin }): Point => {
    const [x, y] = [at[0] - walls.center[0], at[1] - walls.center[1]];
    if (!walls.outline.holds(x, y, ON_WALL * walls.size))
      refuse(origin, `The point ${formatPoint(at, 2)} lies in no fluid. Move it into the model.`);
    return [x, y];
  };
  const gauge = study.zeroPressureAt && placed(study.zeroPressureAt);
  if (gauge && isAtCorner(singular, gauge, walls.size))
    refuse(study.zeroPressureAt!.origin, 'The pressure is unbounded at this corner. Move the point away from it.');
  const forces = forcesOf(meshed, study, walls, fluid);
  const witnesses = study.regime === 'transient' ? [] : witnessesOf(walls, singular);
  return {
    ...problemOf(meshed, study, run, { ...LAYOUT, witnesses: witnesses.length }),
    fluid,
    walls,
    motion,
    probes: [...study.probes.map(placed), ...witnesses],
    gauge,
    singular,
    ...forces,
  };
}

export const isAtCorner = (corners: readonly Pick<Corner, 'x' | 'y'>[], [px, py]: Point, size: number, share = ON_WALL): boolean =>
  corners.some(({ x, y }) => Math.hypot(px - x, py - y) <= share * size);
