/** A study of elastic waves in the units of solid.ts, with what holds on each face. */
import { type Scaling, scalingFor } from '../../../boundary/mesh/first-mesh.ts';
import { type BoundaryMesh, VOID } from '../../../geometry/boundary-mesh.ts';
import type { Vector } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Complex } from '../../../model/results.ts';
import type { ComplexField, ScatteringStudy } from '../../../model/scattering.ts';
import { entryOf } from '../../../numerics/arrays.ts';
import { complex, NOUGHT, ONE, product, reciprocal, stretched, sum } from '../../../numerics/complex.ts';
import { type Data, dataOf } from '../../common/boundary/posed.ts';
import type { Formula } from '../../common/boundary/rough-data.ts';
import type { MeshedModel } from '../../method.ts';
import type { ElasticMedium } from '../common/media.ts';
import { poseWaves, type WaveProblem, withJoinedRegions } from '../common/problem.ts';
import { componentsOf, type Solid, solidOf } from './solid.ts';

export interface Wall {
  /** 1 where the solid is in front, -1 where it is behind, and 0 on a sheet. */
  readonly side: number;
  readonly isHeld: boolean;
  /** Of a wall that is held anywhere but at rest. */
  readonly displacementAt?: (position: Vector) => Complex[];
  /** Of a wall with a load: the traction, and with heat the slope of the temperature, along a unit normal that points into the solid. */
  readonly fluxAt?: (position: Vector, normal: Vector) => Complex[];
}

export interface ElasticProblem extends WaveProblem<ElasticMedium> {
  readonly scaling: Scaling;
  readonly solid: Solid;
  /** The walls and sheets alone, with all solid in the outer region. A body of the background's material is part of that. */
  readonly geometry: BoundaryMesh;
  /** For each face. */
  readonly laws: readonly Wall[];
  readonly formulas: readonly Formula[];
}

/** For the two sides of a cell together: the jump of the flux along the cell's normal, and its mean. */
export function fluxesOn({ side, fluxAt }: Wall, position: Vector, normal: Vector): { jump: Complex[]; mean: Complex[] } {
  const sides = side === 0 ? [1, -1] : [side];
  const own = sides.map((sign) => fluxAt!(position, [sign * normal[0], sign * normal[1], sign * normal[2]]));
  const weighted = (weightOf: (sign: number) => number): Complex[] =>
    own[0].map((_, j) => own.reduce((total, fluxes, index) => sum(total, stretched(fluxes[j], weightOf(sides[index]))), NOUGHT));
  return { jump: weighted(() => 1), mean: weighted((sign) => sign / 2) };
}

const isZero = ({ constant }: ComplexField): boolean => constant?.re === 0 && constant.im === 0;

function geometryOf({ meshed: { mesh }, outerRegion }: WaveProblem): BoundaryMesh {
  const joined = (region: number): number => (region === VOID ? VOID : outerRegion);
  const faces = mesh.faces.map((face) => ({ ...face, back: joined(face.back), front: joined(face.front) }));
  const elements = mesh.elements.filter(({ face }) => faces[face].sheet || faces[face].back !== faces[face].front);
  if (elements.length === 0)
    refuse(
      { path: ['bodies'], place: 'bodies' },
      'The waves meet nothing but more of the same solid. Remove the material of a body, to make it a cavity.',
    );
  return { ...mesh, faces, elements };
}

function absorptionWarnings({ isLossy, regions, model }: WaveProblem): string[] {
  const names = new Set(regions.flatMap(({ body }) => (isLossy && body !== 'background' ? [model.bodies[body].name] : [])));
  return [...names].map(
    (name) => `The body ${quoted(name)} is part of the solid round it, so the power that it absorbs is left out.`,
  );
}

export function poseElasticWaves(meshed: MeshedModel, study: ScatteringStudy): ElasticProblem {
  const plain = poseWaves<ElasticMedium>(meshed, study);
  // One field serves all the solid, even a pocket of it within a cavity, and holds all its sources.
  const problem = withJoinedRegions(plain, () => plain.outerRegion);
  const scaling = scalingFor(meshed.mesh, 1);
  const solid = solidOf(problem, scaling.unit);
  const formulas = new Map<ComplexField, { readonly parts: Data[]; readonly faces: Set<number>; readonly isLevel: boolean }>();
  const laws = meshed.mesh.faces.map(({ back, front }, face): Wall => {
    const [wall, heating] = [problem.walls[face], problem.wallHeat[face]];
    const isHeld = wall?.type === 'displacement';
    const reader = (
      fields: readonly ComplexField[],
      factor: Complex,
      isLevel = false,
    ): ((position: Vector) => Complex[]) | undefined => {
      if (fields.every(isZero)) return undefined;
      const entries = fields.map((field) =>
        entryOf(formulas, field, () => ({
          parts: [field.re, field.im].map((part) => dataOf(part, meshed.mesh, scaling, Number)),
          faces: new Set<number>(),
          isLevel,
        })),
      );
      for (const { faces } of entries) faces.add(face);
      return (position) => entries.map(({ parts: [re, im] }) => product(factor, complex(re.at(position), im.at(position))));
    };
    const perStress = stretched(reciprocal(solid.stressUnit), -1);
    const traction = reader(wall?.type === 'traction' ? wall.value : [], perStress);
    const pressure = reader(wall?.type === 'pressure' ? [wall.value] : [], perStress);
    const slope =
      solid.heat && reader(heating?.type === 'heat-flux' ? [heating.value] : [], stretched(reciprocal(solid.heat.fluxUnit), -1));
    const fluxAt = (position: Vector, normal: Vector): Complex[] => {
      const [pushing] = pressure?.(position) ?? [NOUGHT];
      const own = traction?.(position) ?? normal.map((part) => stretched(pushing, part));
      return [...own, ...(slope?.(position) ?? [NOUGHT])].slice(0, componentsOf(solid));
    };
    return {
      side: Number(back === VOID) - Number(front === VOID),
      isHeld,
      displacementAt: reader(isHeld ? wall.value : [], ONE, true),
      fluxAt: (traction ?? pressure ?? slope) && fluxAt,
    };
  });
  return {
    ...problem,
    warnings: [...problem.warnings, ...absorptionWarnings(problem)],
    scaling,
    solid,
    geometry: geometryOf(problem),
    laws,
    formulas: [...formulas.values()].flatMap(({ parts, faces, isLevel }) =>
      parts.map((data) => ({ data, isLevel, isOn: (face: number) => faces.has(face) })),
    ),
  };
}
