/**
 * A scalar wave round walls and screens, in scaled lengths: the pressure or, in 2D, the electric field along metal, which is a
 * soft wall. Regions that are open to each other form one domain, and a domain that nothing drives is silent.
 */
import type { Cell, CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { firstMesh, type Scaling, toMetres } from '../../../boundary/mesh/first-mesh.ts';
import { type BoundaryMesh, type Face, VOID } from '../../../geometry/boundary-mesh.ts';
import { formatPoint } from '../../../model/format.ts';
import type { Condition, Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Complex } from '../../../model/results.ts';
import type { ScatteringStudy, WallForm } from '../../../model/scattering.ts';
import { entryOf, largestOf, range } from '../../../numerics/arrays.ts';
import { complex, modulus, NOUGHT, quotient, stretched, sum, timesI } from '../../../numerics/complex.ts';
import { DisjointSets } from '../../../numerics/disjoint-sets.ts';
import { boxDiagonal } from '../../../numerics/vector.ts';
import { dataOf } from '../../common/boundary/posed.ts';
import type { MeshedModel } from '../../method.ts';
import { sourcePointsOf } from '../common/boundary.ts';
import { type FreeField, incidentIn } from '../common/incident.ts';
import { slackOf } from '../common/places.ts';
import { poseWaves, type WaveProblem, withJoinedRegions } from '../common/problem.ts';
import type { Surroundings } from './operators.ts';

/** With nu into the fluid, the value is p for a `pressure`, dp/dnu for a `velocity`, and dp/dnu over p for an `impedance`. */
export interface Law {
  readonly type: 'pressure' | 'velocity' | 'impedance';
  readonly constant: Complex | undefined;
  readonly at: (position: Vector) => Complex;
}

/** A wall has the fluid on one side of its cells, and a screen on both. A flush face lies in the ground. */
export type Stance = 'front' | 'back' | 'screen' | 'flush';

export interface Posed {
  readonly problem: WaveProblem;
  readonly geometry: BoundaryMesh;
  readonly scaling: Scaling;
  readonly surroundings: Surroundings;
  /** The regulariser's scale: |k|, but no less than 1 over the diameter. */
  readonly kappa: number;
  /** Burton and Miller's factor: |k|, until that is too small to fix a constant pressure. */
  readonly coupling: number;
  readonly isDirect: boolean;
  /** For each face. Faces with the same condition share one object. */
  readonly laws: readonly Law[];
  /** For each face, the driven domain on each side, or VOID. */
  readonly faces: readonly Pick<Face, 'back' | 'front'>[];
  /** For each region, the one that stands for its domain. */
  readonly domainOf: readonly number[];
  readonly regions: readonly { readonly rank: number; readonly unbounded: boolean }[];
  /** The driven domains, each with what its sources give alone. */
  readonly domains: ReadonlyMap<number, FreeField | undefined>;
  readonly sourcePoints: readonly Vector[];
  /** The geometry's own cells: those that bound a driven domain, and those that only show in pictures. */
  readonly coarseMesh: CellMesh;
  readonly idleCells: readonly Cell[];
  /** How far the geometry's charts may lie from the true surface. */
  readonly deviation: number;
}

/** Times the diameter. A larger one would mix the static error into the small power of a small body. */
export const LEAST_COUPLING = 0.03;

const uniform = (type: Law['type'], constant: Complex): Law => ({ type, constant, at: () => constant });
const [RIGID, SOFT] = [uniform('velocity', NOUGHT), uniform('pressure', NOUGHT)];

export const isDriving = ({ type, constant }: Law): boolean => type !== 'impedance' && (!constant || modulus(constant) > 0);

function lawOf(
  { meshed, background, omega, dimension }: WaveProblem,
  scaling: Scaling,
  wall: Condition<WallForm> | undefined,
): Law {
  if (background.physics !== 'sound') return SOFT;
  if (wall?.type !== 'pressure' && wall?.type !== 'velocity' && wall?.type !== 'impedance') return RIGID;
  const { type, value, origin } = wall;
  if (value.constant && modulus(value.constant) === 0) return type === 'velocity' ? RIGID : SOFT;
  const inertia = omega * background.density * scaling.unit;
  const converted = (given: Complex): Complex =>
    type === 'pressure' ? given : type === 'velocity' ? stretched(timesI(given), inertia) : quotient(complex(0, -inertia), given);
  if (value.constant) return uniform(type, converted(value.constant));
  const [re, im] = [value.re, value.im].map((field) => dataOf(field, meshed.mesh, scaling, Number));
  const at = (position: Vector): Complex => {
    const given = complex(re.at(position), im.at(position));
    if (type === 'impedance' && modulus(given) === 0) {
      const place = formatPoint(toMetres(scaling, position), dimension);
      refuse(origin, `This impedance is zero at ${place}. Make the soft part a boundary of its own, with a pressure of 0.`);
    }
    return converted(given);
  };
  return { type, constant: undefined, at };
}

/** Between two pieces of the same fluid there is nothing for a wave to meet. */
const isOpen = ({ back, front, sheet }: Face): boolean => back !== VOID && front !== VOID && !sheet;

function domainsOf({ meshed, outerRegion }: WaveProblem): number[] {
  const { faces, regions } = meshed.mesh;
  const sets = new DisjointSets(regions.length);
  for (const face of faces) if (isOpen(face)) sets.join(face.back, face.front);
  return range(regions.length).map((region) => (sets.find(region) === sets.find(outerRegion) ? outerRegion : sets.find(region)));
}

/** What a lossy body absorbs is known only from what enters it, through walls. */
function checkLossyBodies({ isLossy, regions, model }: WaveProblem, domainOf: readonly number[]): void {
  for (const [region, { body }] of isLossy ? regions.entries() : []) {
    if (body === 'background' || regions.every((other, place) => domainOf[place] !== domainOf[region] || other.body === body))
      continue;
    refuse(
      model.bodies[body].origin,
      'This body is open to more of the same lossy material, so the power that it absorbs cannot be told apart. Remove it, and cut any room out of its walls with a "difference".',
    );
  }
}

/** The domain on each side of a face. One in the ground has only its upper side, and only if it differs from the ground. */
function sidesOf(
  problem: WaveProblem,
  domainOf: readonly number[],
  laws: readonly Law[],
  face: number,
): Pick<Face, 'back' | 'front'> {
  const own = problem.meshed.mesh.faces[face];
  const [back, front] = [own.back, own.front].map((region) => domainOf[region] ?? VOID);
  const isUnseen = problem.groundFaces.has(face) && (back !== front || laws[face] === RIGID || !problem.walls[face]);
  return isOpen(own) || isUnseen ? { back: VOID, front: VOID } : { back, front };
}

export function stanceOf({ faces, problem }: Posed, face: number, domain: number): Stance | undefined {
  const [isBehind, isBefore] = [faces[face].back === domain, faces[face].front === domain];
  if (isBehind && isBefore) return problem.groundFaces.has(face) ? 'flush' : 'screen';
  return isBefore ? 'front' : isBehind ? 'back' : undefined;
}

/** A domain's incident field, and its derivative along a vector. */
export function incidentAlong(
  { domains, scaling }: Posed,
  domain: number,
  position: Vector,
  along: Vector,
): readonly [Complex, Complex] {
  const [value, ...slopes] = domains.get(domain)?.(toMetres(scaling, position)) ?? [NOUGHT];
  return [value, slopes.reduce((total, slope, axis) => sum(total, stretched(slope, scaling.unit * along[axis])), NOUGHT)];
}

export function pose(meshed: MeshedModel, study: ScatteringStudy): Posed {
  const [{ model, mesh: geometry }, plain] = [meshed, poseWaves(meshed, study)];
  const domainOf = domainsOf(plain);
  checkLossyBodies(plain, domainOf);
  const problem = withJoinedRegions(plain, (region) => domainOf[region]);
  const { scaling } = problem.places;
  const known = new Map<Condition<WallForm> | undefined, Law>();
  const laws = problem.walls.map((wall) => entryOf(known, wall, () => lawOf(problem, scaling, wall)));
  const sides = laws.map((_, face) => sidesOf(problem, domainOf, laws, face));
  const driven = new Set([
    ...problem.sourceRegions,
    ...sides.flatMap(({ back, front }, face) => (isDriving(laws[face]) ? [back, front] : [])),
  ]);
  driven.delete(VOID);
  const faces = sides.map(({ back, front }) => ({ back: driven.has(back) ? back : VOID, front: driven.has(front) ? front : VOID }));
  const isSolved = ({ face }: Cell): boolean => faces[face].back !== VOID || faces[face].front !== VOID;
  const whole = firstMesh(geometry, scaling, Math.min(1e-6, 0.01 * study.tolerance));
  const [wavenumber, axis] = [stretched(problem.background.wavenumber, scaling.unit), model.dimension - 1];
  // A ground that all but touches the bodies, as after rounding in a file, is moved to meet them.
  const clearance = geometry.box.min[axis] - (study.ground?.level ?? Infinity);
  const shift = Math.abs(clearance) <= slackOf(problem.places) ? clearance : 0;
  const ground = study.ground && {
    level: (study.ground.level + shift - scaling.origin[axis]) / scaling.unit,
    soft: study.ground.soft || problem.physics !== 'sound',
  };
  return {
    problem,
    geometry,
    scaling,
    surroundings: { dimension: model.dimension, wavenumber, ground },
    kappa: Math.max(modulus(wavenumber), scaling.unit / boxDiagonal(geometry.box)),
    coupling: Math.max(modulus(wavenumber), (LEAST_COUPLING * scaling.unit) / boxDiagonal(geometry.box)),
    isDirect: study.settings.formulation !== 'indirect',
    laws,
    faces,
    domainOf,
    regions: geometry.regions.map(({ unbounded }) => ({ rank: 0, unbounded })),
    domains: new Map([...driven].map((domain) => [domain, incidentIn(problem, domain)])),
    sourcePoints: sourcePointsOf(study.sources, scaling),
    coarseMesh: { ...whole, cells: whole.cells.filter(isSolved) },
    idleCells: whole.cells.filter((cell) => !isSolved(cell) && !isOpen(geometry.faces[cell.face])),
    deviation: (geometry.deviation + Math.abs(shift)) / scaling.unit + largestOf(whole.cells, ({ deviation }) => deviation),
  };
}
