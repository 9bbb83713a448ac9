/**
 * Which faces carry which currents, found from the geometry. Lengths are scaled, and H and J are multiplied by the impedance of
 * vacuum, so that all fields are in V/m and all properties are relative ones.
 */
import { type Patch, positionAt, sizeOf } from '../../../boundary/basis/patch.ts';
import { integrate, surfaceRule } from '../../../boundary/basis/surface-rule.ts';
import type { CurrentFace, GroundFinder } from '../../../boundary/current-space.ts';
import type { CellMesh, Feature } from '../../../boundary/mesh/cell-mesh.ts';
import { fansAround, type Layout, withFeatures } from '../../../boundary/mesh/features.ts';
import type { Scaling } from '../../../boundary/mesh/first-mesh.ts';
import { angleAbout, findRidges, pageDirection, pointOnRidge, ridgeDirection } from '../../../boundary/mesh/ridges.ts';
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY } from '../../../model/measures.ts';
import type { Complex } from '../../../model/results.ts';
import { bestOf, entryOf, largestOf, leastOf, range } from '../../../numerics/arrays.ts';
import { modulus, stretched } from '../../../numerics/complex.ts';
import type { ElectromagneticMedium } from '../common/media.ts';
import type { WaveProblem } from '../common/problem.ts';
import type { Scene } from '../common/scene.ts';

export const VACUUM_IMPEDANCE = Math.sqrt(VACUUM_PERMEABILITY / VACUUM_PERMITTIVITY);

export type Problem = WaveProblem<ElectromagneticMedium>;

export interface RelativeMedium {
  readonly permittivity: Complex;
  readonly permeability: Complex;
  readonly wavenumber: Complex;
  readonly impedance: Complex;
}

/** All that the fields of currents depend on. */
export interface Surroundings {
  readonly scaling: Scaling;
  /** In vacuum. */
  readonly wavenumber: number;
  readonly media: readonly RelativeMedium[];
  /** The height of the ground, for each region whose currents have images in it. */
  readonly mirrors: readonly (number | undefined)[];
}

export interface Arrangement extends Surroundings {
  readonly faces: readonly CurrentFace[];
  readonly ground: number | undefined;
  /** The width of the thinnest dielectric over its thickness, or 0 if there is none. */
  readonly thinness: number;
}

export function surroundingsOf(scene: Scene<ElectromagneticMedium>, scaling: Scaling, mirrored: readonly number[]): Surroundings {
  const { omega, study } = scene;
  const ground = study.ground && (study.ground.level - scaling.origin[2]) / scaling.unit;
  const media = scene.media.map((medium) => ({
    permittivity: stretched(medium.permittivity, 1 / VACUUM_PERMITTIVITY),
    permeability: stretched(medium.permeability, 1 / VACUUM_PERMEABILITY),
    wavenumber: stretched(medium.wavenumber, scaling.unit),
    impedance: stretched(medium.impedance, 1 / VACUUM_IMPEDANCE),
  }));
  const mirrors = media.map((_, region) => (mirrored.includes(region) ? ground : undefined));
  return { scaling, wavenumber: omega * scaling.unit * VACUUM_IMPEDANCE * VACUUM_PERMITTIVITY, media, mirrors };
}

/** Summed over a surface that is closed, or that the plane z = `floor` closes, it is the volume behind that surface. */
export function volumeUnder(patch: Patch, floor = 0): number {
  const rule = surfaceRule(patch, [2, 2], false);
  return integrate(rule, (point) => (rule.positions[point][2] - floor) * rule.normals[point][2]);
}

/** Of a spherical shell it is the radius over the thickness. */
function thinnessOf({ meshed: { mesh } }: Problem, { cells }: CellMesh): number {
  const [volumes, areas] = [mesh.regions.map(() => 0), mesh.regions.map(() => 0)];
  for (const { patch, face } of cells) {
    const volume = volumeUnder(patch);
    [mesh.faces[face].back, mesh.faces[face].front].forEach((region, side) => {
      if (region === VOID) return;
      volumes[region] += side === 0 ? volume : -volume;
      areas[region] += sizeOf(patch).area;
    });
  }
  return largestOf(mesh.regions.keys(), (region) =>
    mesh.regions[region].unbounded
      ? 0
      : (Math.sqrt(areas[region] / (8 * Math.PI)) * areas[region]) / (2 * Math.abs(volumes[region])),
  );
}

/** A region that reaches the ground has images in place of its faces there, unless a cable ends on one of those. */
export function arrangementOf(problem: Problem, scaling: Scaling, base: CellMesh): Arrangement {
  const { meshed, study, groundFaces } = problem;
  const { faces } = meshed.mesh;
  const regionsOn = (list: Iterable<number>): number[] => [...list].flatMap((face) => [faces[face].back, faces[face].front]);
  const portFaces = study.ports.flatMap((port) =>
    port.type === 'coax' ? port.on.flatMap((name) => meshed.boundaryFaces.get(name)!) : [],
  );
  const walled = regionsOn(portFaces.filter((face) => groundFaces.has(face)));
  const mirrored = study.ground
    ? [problem.outerRegion, ...regionsOn(groundFaces).filter((region) => !walled.includes(region))]
    : [];
  const surroundings = surroundingsOf(problem, scaling, mirrored);
  return {
    ...surroundings,
    thinness: thinnessOf(problem, base),
    ground: surroundings.mirrors[problem.outerRegion],
    faces: faces.map(({ back, front, sheet }, face) => {
      if (!groundFaces.has(face)) return { back, front, isMetal: sheet || back === VOID || front === VOID };
      const [behind, ahead] = [back, front].map((region) => (mirrored.includes(region) ? VOID : region));
      return { back: behind, front: ahead, isMetal: true };
    }),
  };
}

/** The ground lies in the wedge that holds the way down. */
export function groundFinder(mesh: CellMesh, ground: number | undefined): GroundFinder {
  return (pages) => {
    const heightAt = (fraction: number): number =>
      positionAt(mesh.cells[pages[0].cell].patch, pointOnRidge(mesh, pages[0], fraction))[2];
    if (ground === undefined || [0, 0.5, 1].some((fraction) => Math.abs(heightAt(fraction) - ground) > 1e-10 + 1e3 * mesh.noise))
      return -1;
    const axis = ridgeDirection(mesh, pages[0], 0.5);
    return bestOf(range(pages.length), (place) => -angleAbout(axis, pageDirection(mesh, pages[place]), [0, 0, -1]));
  };
}

/**
 * Near an edge E and H are static: the first has a fixed potential on metal and the permittivities for its conductivities, and the
 * second a free one and the permeabilities. A face and its image in the ground make no reentrant wedge.
 */
export function withEdges(first: CellMesh, arrangement: Arrangement, faces: Layout['faces']): CellMesh {
  const layoutFor = (wall: 'fixed' | 'free', property: 'permittivity' | 'permeability'): Layout => ({
    faces,
    walls: arrangement.faces.map(({ isMetal }) => (isMetal ? wall : 'bonded')),
    conditions: arrangement.faces.map(({ isMetal }) => Number(isMetal)),
    regions: arrangement.media.map((medium) => ({ conductivity: modulus(medium[property]) })),
    components: 1,
  });
  const magnetic = layoutFor('free', 'permeability');
  const mesh = withFeatures(first, layoutFor('fixed', 'permittivity'), (pages) =>
    leastOf(fansAround(first, magnetic, pages), ({ exponent }) => exponent),
  );
  if (arrangement.ground === undefined) return mesh;
  const [findGround, ridges, softened] = [groundFinder(mesh, arrangement.ground), findRidges(mesh), new Map<Feature, Feature>()];
  const lines = [...mesh.lines].map(([key, line]) =>
    findGround(ridges.get(key)!) < 0
      ? ([key, line] as const)
      : ([key, entryOf(softened, line, () => ({ ...line, exponent: 1 }))] as const),
  );
  return { ...mesh, lines: new Map(lines) };
}
