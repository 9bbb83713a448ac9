/** A study of waves on its mesh, checked once for all methods. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { formatNumber } from '../../../model/format.ts';
import type { Condition, Model, Vector } from '../../../model/model.ts';
import { listed, quoted } from '../../../model/places.ts';
import { refuse, type Origin } from '../../../model/refusal.ts';
import type { ComplexField, ScatteringStudy, WallForm, WallHeatForm } from '../../../model/scattering.ts';
import { range } from '../../../numerics/arrays.ts';
import { modulus } from '../../../numerics/complex.ts';
import { addScaled, between } from '../../../numerics/vector.ts';
import { refuseProperty } from '../../common/stiffness.ts';
import type { MeshedModel } from '../../method.ts';
import { gradedKeys, type Medium } from './media.ts';
import { placed, type Places, placesOf, regionOfProbe, slackOf } from './places.ts';
import { Reuse } from './reuse.ts';
import { type Scene, sceneOf } from './scene.ts';

export interface WaveProblem<Kind extends Medium = Medium> extends Scene<Kind> {
  readonly meshed: MeshedModel;
  /** For each face. Undefined where it has the default, or is no wall. A condition on a sheet holds on both its sides. */
  readonly walls: readonly (Condition<WallForm> | undefined)[];
  readonly wallHeat: readonly (Condition<WallHeatForm> | undefined)[];
  /** Those in the ground's plane, such as the base of a body. Only a sheet in a rigid ground of sound takes a condition. */
  readonly groundFaces: ReadonlySet<number>;
  /** For each of the study's probes. On an interface it is the later body's. */
  readonly probeRegions: readonly number[];
  /** Whether a wall moves, pushes or heats. */
  readonly isDrivenByWalls: boolean;
  readonly places: Places;
  readonly reuse: Reuse;
  readonly warnings: readonly string[];
  /** From `performance.now()`. */
  readonly started: number;
}

const within = ({ path, place }: Origin, ...keys: (string | number)[]): Origin => ({
  path: [...path, ...keys],
  place: `${place}, ${keys[0]}`,
});

function groundFacesOf({ model, mesh }: MeshedModel, study: ScatteringStudy, slack: number): Set<number> {
  const [{ ground }, axis] = [study, model.dimension - 1];
  if (!ground) return new Set();
  const sunk = mesh.faces.find(({ box }) => box.min[axis] < ground.level - slack);
  if (sunk) {
    const depth = formatNumber(ground.level - sunk.box.min[axis], 3);
    const name = quoted(model.bodies[sunk.bodies.at(-1)!].name);
    refuse(ground.origin, `The body ${name} reaches ${depth} m below the ground. Raise it, cut it off there, or lower the ground.`);
  }
  const below = study.directions.findIndex((direction) => direction[axis] < -1e-9);
  if (below >= 0)
    refuse(
      within(study.origin, 'directions', below),
      'This direction points into the ground, where there is no far field. Look along it, or upward.',
    );
  return new Set(range(mesh.faces.length).filter((face) => mesh.faces[face].box.max[axis] <= ground.level + slack));
}

const isHeat = (condition: Condition<WallForm | WallHeatForm>): condition is Condition<WallHeatForm> =>
  condition.type === 'insulated' || condition.type === 'heat-flux';

function wallsOf(
  { mesh, boundaryFaces }: MeshedModel,
  study: ScatteringStudy,
  groundFaces: ReadonlySet<number>,
): Pick<WaveProblem, 'walls' | 'wallHeat'> {
  const walls = mesh.faces.map((): Condition<WallForm> | undefined => undefined);
  const wallHeat = mesh.faces.map((): Condition<WallHeatForm> | undefined => undefined);
  const marksGround = study.type === 'acoustic-scattering' && !study.ground?.soft;
  for (const condition of study.conditions) {
    const faces = condition.on
      .flatMap((name) => boundaryFaces.get(name)!)
      .filter((face) => {
        const { back, front, sheet } = mesh.faces[face];
        return (back === VOID || front === VOID || sheet) && (!groundFaces.has(face) || (marksGround && sheet && back === front));
      });
    if (faces.length === 0) {
      const cause = `${listed(condition.on)} has no wall for this condition to act on: it lies between two materials${study.ground ? ', or in the ground' : ''}`;
      refuse(within(condition.origin, 'on'), `${cause}. Name the surface of a body with no material, or a sheet.`);
    }
    for (const face of faces) {
      if (isHeat(condition)) wallHeat[face] = condition;
      else walls[face] = condition;
    }
  }
  return { walls, wallHeat };
}

function drives(condition: WallForm | WallHeatForm | undefined): boolean {
  if (!condition || !('value' in condition) || condition.type === 'impedance') return false;
  return ([condition.value].flat() as ComplexField[]).some(({ constant }) => constant === undefined || modulus(constant) > 0);
}

function checkBackground(model: Model, study: ScatteringStudy): void {
  const [key] = gradedKeys(model.background!, study);
  if (key)
    refuseProperty(
      model.background!,
      key,
      'This varies with position, and the background of waves is uniform. Draw the graded part as a body.',
    );
}

/** A medium that gives power may be meant, inside a body. More often the sign is that of the other time factor. */
function checkMedia({ media, background }: Scene): string[] {
  const warnings = media.flatMap((medium) => {
    if (medium.physics !== 'electromagnetic') return [];
    const parts = [['relativePermittivity', medium.permittivity] as const, ['relativePermeability', medium.permeability] as const];
    return parts.flatMap(([key, value]) => {
      if (medium.isUniform && modulus(value) === 0)
        refuseProperty(medium.material, key, 'It cannot be zero. Give a small value, or add some loss.');
      if (value.im >= -1e-9 * modulus(value)) return [];
      const words =
        'has a negative imaginary part, so it amplifies waves. With the time factor exp(-i omega t), loss is a positive "im".';
      if (medium === background) refuseProperty(medium.material, key, `The background ${words}`);
      return [`The ${key} of ${quoted(medium.material.name)} ${words}`];
    });
  });
  if (background.wavenumber.re < 0)
    refuseProperty(
      background.material,
      'relativePermeability',
      'Waves run backward in a background whose permittivity and permeability are both negative. Draw this material as a body.',
    );
  return [...new Set(warnings)];
}

/** The points just behind and just in front of the middle of a piece of outline. */
export function besideOutline(from: Vector, to: Vector, middle: Vector): Vector[] {
  return [-1e-6, 1e-6].map((share) => addScaled(middle, [to[1] - from[1], from[0] - to[0], 0], share));
}

/** In 2D, where media may be graded, each lies just inside its region: a formula need not hold on the outline. */
function marksOf({ mesh }: MeshedModel): Vector[] {
  const marks = mesh.regions.map(() => mesh.vertices[0]);
  for (const { face, vertices, chart } of mesh.elements) {
    const [{ back, front }, from, to] = [mesh.faces[face], mesh.vertices[vertices[0]], mesh.vertices[vertices[1]]];
    const sides = mesh.dimension === 2 ? besideOutline(from, to, chart?.(0.5, 0) ?? between(from, to, 0.5)) : [from, from];
    for (const [side, region] of [back, front].entries()) if (region !== VOID) marks[region] = sides[side];
  }
  return marks;
}

/** Refuses a study that is ill posed. The caller says which kind of medium its study has. */
export function poseWaves<Kind extends Medium = Medium>(meshed: MeshedModel, study: ScatteringStudy): WaveProblem<Kind> {
  const [{ model, mesh }, started] = [meshed, performance.now()];
  checkBackground(model, study);
  if (mesh.faces.length === 0)
    refuse({ path: ['bodies'], place: 'bodies' }, 'The model has nothing for waves to meet. Add a body, a hole or a sheet.');
  const places = placesOf(mesh);
  const groundFaces = groundFacesOf(meshed, study, slackOf(places));
  const { walls, wallHeat } = wallsOf(meshed, study, groundFaces);
  const isDrivenByWalls = [...walls, ...wallHeat].some(drives);
  if (!isDrivenByWalls && study.ports.length === 0 && !study.sources.some(({ value }) => value.some((part) => modulus(part) > 0))) {
    const other =
      study.type !== 'electromagnetic-scattering' ? ', or a wall that moves' : model.dimension === 3 ? ', or a port' : '';
    refuse(
      within(study.origin, 'sources'),
      `Nothing drives the waves. Add a plane wave or a point source that is not zero${other}.`,
    );
  }
  const sourceRegions = study.sources.map((source) => {
    if (source.type === 'plane-wave') return mesh.regions.findIndex(({ unbounded }) => unbounded);
    const { region, isOnSurface } = placed(places, study, source, 'source');
    if (isOnSurface) refuse(source.origin, 'This source lies on the surface of a body. Move it a little into a material.');
    return region;
  });
  const scene = sceneOf<Kind>(model, study, { regions: mesh.regions, marks: marksOf(meshed), sourceRegions });
  return {
    ...scene,
    warnings: checkMedia(scene),
    meshed,
    walls,
    wallHeat,
    groundFaces,
    probeRegions: study.probes.map((probe) => regionOfProbe(places, model, study, probe)),
    isDrivenByWalls,
    places,
    reuse: new Reuse(meshed.memory, study),
    started,
  };
}

/** For a method that joins some regions: each source then belongs to the one that stands for its own. */
export function withJoinedRegions<Kind extends Medium>(
  problem: WaveProblem<Kind>,
  standing: (region: number) => number,
): WaveProblem<Kind> {
  const sourceRegions = problem.sourceRegions.map(standing);
  return { ...problem, ...sceneOf<Kind>(problem.model, problem.study, { ...problem, sourceRegions }) };
}
